"""What is known about the parameters while a problem is worked, and what the working has come to rest on."""

from __future__ import annotations

from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field

from symctrl.algebra.exact import Exact
from symctrl.algebra.scope import holding

VARIABLES = frozenset({"s", "t", "z"})


@dataclass
class Assumptions:
    facts: list[tuple[Exact, str]] = field(default_factory=list)
    """Given: each (value, relation) says that value > 0, value >= 0 or value != 0."""
    variables: set[str] = field(default_factory=lambda: set(VARIABLES))
    """Names that are not parameters. An expression in one of them is a function, and is not zero by accident."""
    nonzero: dict[Exact, None] = field(default_factory=dict)
    """Irreducible expressions that the working took to be nonzero, in the order in which it met them."""
    guessed_positive: list[Exact] = field(default_factory=list)
    """Expressions of unknown sign that the working took to be positive."""
    pivots: list[Exact] = field(default_factory=list)
    """Pivots of every elimination, shown or not. A refusal may rest on them, with no line that says so."""

    def __post_init__(self) -> None:
        self.given = tuple(self.facts)
        """The facts at the start. A solver may add its own, such as t₁ > 0."""


_current: ContextVar[Assumptions | None] = ContextVar("assumptions", default=None)


def current() -> Assumptions:
    return _current.get() or Assumptions()


def assuming(assumptions: Assumptions) -> AbstractContextManager[Assumptions]:
    return holding(_current, assumptions)


def fresh_variable(*candidates: str, avoiding: frozenset[str]) -> str:
    """The first candidate that is not a parameter's name. It counts as a variable from here on."""
    numbered = (f"{candidates[0]}_{index}" for index in range(len(avoiding) + 1))
    name = next(name for name in (*candidates, *numbered) if name not in avoiding)
    current().variables.add(name)
    return name
