"""Work that an earlier part of the same problem did is cited, not done again."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from symctrl.algebra.assumptions import current
from symctrl.algebra.exact import Exact
from symctrl.algebra.notation import notation
from symctrl.algebra.scope import holding
from symctrl.trace.step import Derivation, Step

T = TypeVar("T")


@dataclass(frozen=True)
class _Finding:
    part: str
    value: Any
    nonzero: dict[Exact, None]
    guessed_positive: list[Exact]
    names: dict[Exact, str]


@dataclass
class Memory:
    part: str = ""
    findings: dict[Hashable, _Finding] = field(default_factory=dict)

    def for_part(self, part: str) -> Memory:
        """A copy, so that a part that fails leaves nothing behind to be cited."""
        return Memory(part, dict(self.findings))


_current: ContextVar[Memory | None] = ContextVar("memory", default=None)


def remembering(memory: Memory) -> AbstractContextManager[Memory]:
    return holding(_current, memory)


def _in_context(key: Hashable) -> Hashable:
    return key, notation().decimals, tuple(current().given)


def remember(key: Hashable, value: object) -> None:
    if (memory := _current.get()) is not None:
        state = current()
        finding = _Finding(memory.part, value, dict(state.nonzero), list(state.guessed_positive), notation().names)
        memory.findings.setdefault(_in_context(key), finding)


def once(key: Hashable, derivation: Derivation[T], cite: Callable[[str, T], Step]) -> Derivation[T]:
    """Run the derivation, unless its result is known. Then `cite(part, result)` gives the step that recalls it.

    `part` is empty when the result stands higher up in the same part.
    """
    memory = _current.get()
    finding = memory.findings.get(_in_context(key)) if memory else None
    if memory is None or finding is None:
        value = yield from derivation
        remember(key, value)
        return value
    state = current()
    state.nonzero |= finding.nonzero
    state.guessed_positive += [guess for guess in finding.guessed_positive if guess not in state.guessed_positive]
    notation().names |= finding.names
    yield cite("" if finding.part == memory.part else finding.part, finding.value)
    return cast(T, finding.value)
