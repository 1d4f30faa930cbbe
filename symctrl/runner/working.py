"""One run of a solver under one set of assumptions, checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.exact import Exact
from symctrl.algebra.notation import Notation, writing
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.memory import Memory, remembering
from symctrl.solvers.task import Task
from symctrl.trace.checking import check
from symctrl.trace.step import Answer, Result, Step


@dataclass(frozen=True)
class Working:
    steps: tuple[Step, ...]
    answer: Mapping[str, Result]
    checks_passed: int
    assumptions: Assumptions


def work(task: Task, problem: Problem, method: str, facts: Sequence[tuple[Exact, str]], memory: Memory) -> Working:
    with (
        assuming(Assumptions(list(facts))) as assumptions,
        writing(Notation(problem.uses_decimals)),
        remembering(memory),
    ):
        steps = tuple(task.solve(problem, method))
        passed = check(steps)
        answer = {key: value for step in steps if isinstance(step, Answer) for key, value in step.results().items()}
    return Working(steps, answer, passed, assumptions)
