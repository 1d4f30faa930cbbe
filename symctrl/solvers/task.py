"""What a solver module tells the rest of the program."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from symctrl.problems.problem import Problem
from symctrl.trace.step import Derivation, Step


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
