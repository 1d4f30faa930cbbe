"""How the numbers of the problem in hand are written."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVarTuple

from symctrl.algebra.assumptions import current
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr
from symctrl.algebra.scope import holding

Ts = TypeVarTuple("Ts")


@dataclass
class Notation:
    decimals: bool = False
    taken: Collection[str] = ()
    """The names that the problem uses, which a root must not be given."""
    names: dict[Exact, str] = field(default_factory=dict)
    """Roots that have no short closed form, and their real and imaginary parts: value → `lambda_1`."""
    written: dict[Hashable, Expr] = field(default_factory=dict)
    """The trees made so far. A value that is shown again gets the same tree, which the checker then knows."""


_current: ContextVar[Notation | None] = ContextVar("notation", default=None)


def notation() -> Notation:
    return _current.get() or Notation()


def writing(style: Notation) -> AbstractContextManager[Notation]:
    return holding(_current, style)


def remembered(what: Hashable, write: Callable[[*Ts], Expr], *arguments: *Ts) -> Expr:
    """What `write` makes of the arguments, for as long as nothing changes that bears on how values are written."""
    style = _current.get() or Notation()
    key = (what, style.decimals, len(style.names), *current().variables)
    if (written := style.written.get(key)) is None:
        written = style.written[key] = write(*arguments)
    return written
