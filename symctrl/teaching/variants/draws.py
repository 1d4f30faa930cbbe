"""Random draws from SHA-256, so that a seed means the same on every machine and in every version of Python."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import sha256
from typing import TypeVar

T = TypeVar("T")


class Rejected(Exception):
    """A draw that is not handed out. The message completes “so many draws …”."""

    effort = 100


class OutOfBounds(Rejected):
    """A draw that breaks a constraint, which is seen without solving it."""

    effort = 1


def hashed(*labels: object) -> int:
    return int.from_bytes(sha256("\0".join(map(str, labels)).encode("utf-8", "replace")).digest(), "big")


class Draws:
    def __init__(self, *labels: object) -> None:
        self._key, self._count = hashed(*labels), 0

    def between(self, least: int, most: int) -> int:
        self._count += 1
        return least + hashed(self._key, self._count) % (most - least + 1)

    def one_of(self, options: Sequence[T]) -> T:
        return options[self.between(0, len(options) - 1)]

    def several(self, options: Sequence[T], count: int) -> list[T]:
        """None is taken twice."""
        left = list(options)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(count)]


def shuffled(index: int, size: int, *labels: object) -> int:
    """Entry `index` of a shuffle of range(size), which is never stored: a Feistel network, run until it lands."""
    half = (size.bit_length() + 1) // 2
    while True:
        left, right = divmod(index, 1 << half)
        for turn in range(4):
            left, right = right, left ^ hashed(*labels, turn, right) % (1 << half)
        if (index := left << half | right) < size:
            return index
