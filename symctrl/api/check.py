"""Checking an answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from symctrl.api.values import checked_timeout

if TYPE_CHECKING:
    from symctrl.teaching.marking.marks import Mark, Outcome


@dataclass(frozen=True, repr=False)
class Feedback:
    """True if the answer is right. `marks` has the finding on each key, in the order of the working."""

    outcome: Outcome
    marks: dict[str, Mark]
    first_wrong: str | None
    text: str

    def __bool__(self) -> bool:
        return self.outcome == "right"

    def __repr__(self) -> str:
        return self.text


def check(task: str, /, answer: Any, *, partial: bool = False, timeout: float = 0, **keys: Any) -> Feedback:
    """Mark an answer by its meaning. It is one value, or a mapping from the keys of the task's answer.

    `keys` pose the problem, as for `solve`. With `partial`, what is left out does not count. Raises SymctrlError if
    the problem or the answer cannot be read.

    >>> bool(check("expm", "[1, t; 0, 1]", A="[0 1; 0 0]"))
    True
    >>> check("transfer-function", "1/(s + 1)", A=-1, B=1, C=1, D=2).marks["G"].slip
    'forgotten_D'
    """
    from symctrl.problems.problem import Problem
    from symctrl.teaching.marking import mark_problem
    from symctrl.teaching.marking.report import Report

    problem = Problem({**keys, "task": task, "answer": _spelt(answer)})
    marked = mark_problem(problem, checked_timeout(timeout), partly=partial)
    marks = {mark.key: mark for mark in marked.marks}
    return Feedback(marked.outcome, marks, marked.first_wrong, Report().problem(marked))


def _spelt(answer: Any) -> Any:
    """In a problem None is a key left out, but in an answer it says that there is no such thing."""
    if isinstance(answer, dict):
        return {key: _spelt(value) for key, value in answer.items() if key != "cases" or value}
    if isinstance(answer, list | tuple):
        return [_spelt(item) for item in answer] or "none"
    return "none" if answer is None else answer
