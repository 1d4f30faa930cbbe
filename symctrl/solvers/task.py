"""What a solver module tells the rest of the program."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias, cast

from symctrl.problems.problem import Problem
from symctrl.trace.step import Derivation, Step

if TYPE_CHECKING:
    from symctrl.solvers.marking import rules

Marking: TypeAlias = "rules.Marking"


class Choice(Step):
    """Says why a method was taken when the problem names none. Each task words its own subclass."""

    method: str


@dataclass(frozen=True)
class Task:
    solve: Callable[[Problem, str], Derivation[None]]
    """Given the problem and a method, yields a Question, the work, an Answer and a Check."""
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    choose: Callable[[Problem], Choice] | None = None
    agree_on: tuple[str, ...] = ()
    """The answer keys that every method must give alike."""
    marking: Callable[[Problem, str], Marking] = lambda _problem, _method: ()
    """Given the problem and the method, the rules for which answers are right. See `rules_in`."""


def rules_in(place: str) -> Callable[[Problem, str], Marking]:
    """The function `marking` of a module in `marking.tasks`, or the one named after a colon, imported when called."""
    module, _, name = place.partition(":")

    def marking(problem: Problem, method: str) -> Marking:
        found = import_module(f"symctrl.solvers.marking.tasks.{module}")
        return cast("Marking", getattr(found, name or "marking")(problem, method))

    return marking
