"""Rectangles of characters, and ways of putting them together."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


def columns(text: str) -> int:
    """How many columns of a terminal the text fills."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


@dataclass(frozen=True)
class Patch:
    """Lines of equal width. Patches side by side are level at their `baseline`."""

    lines: tuple[str, ...]
    baseline: int = 0

    @property
    def width(self) -> int:
        return columns(self.lines[0])

    @property
    def height(self) -> int:
        return len(self.lines)

    def padded(self, width: int, align: str = "c") -> Patch:
        spare = max(0, width - self.width)
        left = {"l": 0, "c": (spare + 1) // 2, "r": spare}[align]
        return Patch(tuple(" " * left + line + " " * (spare - left) for line in self.lines), self.baseline)


def patch(text: str) -> Patch:
    return Patch((text,))


def beside(patches: Iterable[Patch]) -> Patch:
    parts = list(patches) or [patch("")]
    above = max(part.baseline for part in parts)
    below = max(part.height - part.baseline for part in parts)
    strips = [
        [" " * part.width] * (above - part.baseline)
        + [*part.lines]
        + [" " * part.width] * (below - part.height + part.baseline)
        for part in parts
    ]
    return Patch(tuple(map("".join, zip(*strips))), above)


def stacked(patches: Sequence[Patch], align: str = "c", level_with: int | None = None) -> Patch:
    """One above another. The baseline is that of the patch `level_with`, or else the middle."""
    width = max(part.width for part in patches)
    lines = tuple(line for part in patches for line in part.padded(width, align).lines)
    if level_with is None:
        return Patch(lines, (len(lines) - 1) // 2)
    return Patch(lines, sum(part.height for part in patches[:level_with]) + patches[level_with].baseline)


def framed(inner: Patch) -> Patch:
    rule = "─" * (inner.width + 2)
    return Patch((f"┌{rule}┐", *(f"│ {line} │" for line in inner.lines), f"└{rule}┘"), inner.baseline + 1)


def bracket(sign: str, body: Patch) -> Patch:
    """A bracket as tall as the body."""
    if body.height == 1 or not sign:
        return patch(sign)
    top, side, bottom = list(_PIECES.get(sign, sign * 3))
    lines = [top, *side * (body.height - 2), bottom]
    if sign in "{}" and body.height > 2:
        lines[(body.height - 1) // 2] = "⎨" if sign == "{" else "⎬"
    return Patch(tuple(lines), body.baseline)


_PIECES = {"(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎪⎩", "}": "⎫⎪⎭", "|": "│││", "∫": "⌠⎮⌡"}
