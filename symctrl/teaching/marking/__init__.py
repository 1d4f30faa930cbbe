"""Marking typed answers by their meaning, under the rules that each task declares.

`paper` solves the problem and has `reading` read the answer. In each of the `situations` that the parameters allow,
`judging` passes each rule to `values` or to `jointly`, and both allow for `rounding`. `report` words the `marks`.
"""

from __future__ import annotations

from functools import partial

from symctrl.errors import CheckFailed, SymctrlError
from symctrl.problems.file import ProblemSheet
from symctrl.problems.problem import Problem
from symctrl.runner import stray_key
from symctrl.runner.budget import within_budget
from symctrl.runner.methods import checked
from symctrl.teaching.marking.marks import Mark, Marked, Outcome
from symctrl.teaching.marking.paper import marks_of

__all__ = ["Mark", "Marked", "mark_problem", "mark_sheet"]


def mark_problem(problem: Problem, timeout: float = 0, *, partly: bool = False) -> Marked:
    """With `partly`, what is left out does not count. Raises SymctrlError if the answer cannot be marked."""
    label = problem.number + problem.part
    if "answer" not in checked(problem)[1] or not problem.raw("answer"):
        return Marked(label, problem.task, "unanswered")
    try:
        marks = within_budget(partial(marks_of, problem, partly=partly), timeout)
    except SymctrlError:
        raise
    except Exception as error:
        raise CheckFailed(f"symctrl could not mark this answer ({error!r}); please report it") from error
    statuses = {mark.status for mark in marks}
    outcome: Outcome = "wrong" if "wrong" in statuses else "right" if statuses == {"right"} else "incomplete"
    return Marked(label, problem.task, outcome, tuple(marks))


def mark_sheet(sheet: ProblemSheet, timeout: float = 0, *, partly: bool = False) -> list[Marked]:
    """A problem that cannot be marked keeps its place."""
    found = []
    for problem in sheet.problems:
        try:
            if stray := stray_key(part for part in sheet.problems if part.number == problem.number):
                raise stray
            found.append(mark_problem(problem, timeout, partly=partly))
        except SymctrlError as error:
            found.append(Marked(problem.number + problem.part, problem.task, "error", error=str(error)))
    return found
