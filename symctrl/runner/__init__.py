"""From problems to checked traces."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from pathlib import Path

from symctrl.errors import SymctrlError
from symctrl.problems.file import ProblemSheet, read_sheet, unused_keys
from symctrl.problems.problem import Problem
from symctrl.runner.budget import within_budget
from symctrl.runner.cases import CasesLeftOpen
from symctrl.runner.methods import checked, heading_of, solve_problem
from symctrl.solvers.shared.memory import Memory
from symctrl.trace.solution import Failure, Sheet, Trace


def solve_file(path: str | Path) -> Sheet:
    return solve_sheet(read_sheet(path))


def solve_sheet(sheet: ProblemSheet, timeout: float = 0) -> Sheet:
    """A problem that fails keeps its place, and the others are still solved. `timeout` is for each; 0 is none."""
    groups = (list(parts) for _, parts in groupby(sheet.problems, key=lambda problem: problem.number))
    entries = tuple(entry for parts in groups for entry in _solve_parts(parts, timeout))
    return Sheet(entries, sheet.title, sheet.course, sheet.author, sheet.date)


def _solve_parts(parts: list[Problem], timeout: float) -> Iterator[Trace | Failure]:
    memory = Memory()
    stray = stray_key(parts)
    for problem in parts:
        try:
            if stray:
                raise stray
            trial = memory.for_part(problem.part)
            yield from within_budget(partial(solve_problem, problem, trial), timeout)
            memory = trial
        except SymctrlError as error:
            yield Failure(heading_of(problem), problem.task, str(error))


def stray_key(parts: Iterable[Problem]) -> SymctrlError | None:
    """A key that no part takes is most likely a misspelling, and every part would be solved without it."""
    try:
        errors = unused_keys([checked(problem)[1] for problem in parts if problem.part])
    except SymctrlError:
        return None
    return errors[0] if errors else None


def solve_one(problem: Problem, timeout: float = 0) -> list[Trace]:
    """One problem on its own. Raises SymctrlError if it is not solved."""
    traces = within_budget(partial(solve_problem, problem), timeout)
    for _, message in failures_in(Sheet(tuple(traces))):
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    return traces


def failures_in(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """The label and the message of each problem that failed, wholly or in a special case."""
    for entry in sheet.entries:
        if isinstance(entry, Failure):
            yield entry.heading.label, entry.error
        elif any(isinstance(step, CasesLeftOpen) and step.fault for step in entry.summary):
            yield entry.heading.label, "a special case failed its check and is left out; please report it"
