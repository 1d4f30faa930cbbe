"""How the numbers of the problem in hand are written."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import ParamSpec

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr
from symctrl.algebra.scope import holding

P = ParamSpec("P")


@dataclass
class Notation:
    decimals: bool = False
    names: dict[Exact, str] = field(default_factory=dict)
    """Roots that have no short closed form, and their real and imaginary parts: value → `lambda_1`."""
    written: dict[Hashable, Expr] = field(default_factory=dict)
    """The trees made so far. A value that is shown again gets the same tree, which the checker then knows."""


_current: ContextVar[Notation | None] = ContextVar("notation", default=None)


def notation() -> Notation:
    return _current.get() or Notation()


def writing(style: Notation) -> AbstractContextManager[Notation]:
    return holding(_current, style)


def remembered(what: Hashable, write: Callable[P, Expr], *arguments: P.args, **keywords: P.kwargs) -> Expr:
    style = notation()
    key = (what, style.decimals, len(style.names))
    if (written := style.written.get(key)) is None:
        written = style.written[key] = write(*arguments, **keywords)
    return written
