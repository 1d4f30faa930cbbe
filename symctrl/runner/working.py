"""One run of a solver under one set of assumptions, checked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.notation import Notation, writing
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.memory import Memory, remembering
from symctrl.solvers.task import Task
from symctrl.trace.checking import check
from symctrl.trace.claims import Claim, RowOperation, RowStage, Statement
from symctrl.trace.solution import Case
from symctrl.trace.step import Answer, Derivation, Record, Result, Step

COMPOUND = (Record, Claim, Statement, RowStage, RowOperation)


@dataclass(frozen=True)
class Working:
    steps: tuple[Step, ...]
    answer: Mapping[str, Result]
    checks_passed: int

    def own_cases(self) -> tuple[Case, ...] | None:
        """The exceptions to the answer, if the solver has settled every value of the parameters itself."""
        found = (step.cases() for step in self.steps if isinstance(step, Answer))
        return next((cases for cases in found if cases is not None), None)

    def with_role(self, role: str) -> tuple[Step, ...]:
        return tuple(step for step in self.steps if step.role == role)


def work(task: Task, problem: Problem, method: str, assumptions: Assumptions, memory: Memory) -> Working:
    """What the working rests on is left in `assumptions`, even if it ends in a refusal."""
    if not problem.is_discrete:
        assumptions.variables.discard("z")
    with assuming(assumptions), writing(Notation(problem.uses_decimals, problem.names_met)), remembering(memory):
        steps: tuple[Step, ...] = ()
        try:
            for step in task.solve(problem, method):
                steps += (step,)
        except Refusal:
            check(steps)  # the refusal rests on whatever these lines rest on
            for pivot in assumptions.pivots:
                rely_on_nonzero(pivot)
            raise
        passed = check(steps)
        answer = {key: value for step in steps if isinstance(step, Answer) for key, value in step.results().items()}
    return Working(steps, answer, passed)


def question_of(task: Task, problem: Problem, method: str) -> tuple[Step, ...]:
    """The first step alone, for a problem whose generic case is refused."""
    first = replace(task, solve=lambda *given: _first_step(task.solve(*given)))
    try:
        return work(first, problem, method, Assumptions(problem.assumptions()), Memory()).steps
    except Refusal:
        return ()


def _first_step(steps: Derivation[None]) -> Derivation[None]:
    yield next(steps)


def parts_of(whole: object) -> Iterator[object]:
    """It and everything in it, down to whole formulas."""
    yield whole
    if isinstance(whole, COMPOUND):
        whole = tuple(vars(whole).values())
    if isinstance(whole, tuple | list):
        for part in whole:
            yield from parts_of(part)


def nodes_of(whole: object) -> Iterator[Expr]:
    return (node for part in parts_of(whole) if isinstance(part, Expr) for node in part.walk())


def symbols_in(whole: object) -> set[str]:
    return {node.name for node in nodes_of(whole) if isinstance(node, Symbol)}


def size_of(whole: object) -> int:
    """The number of symbols and operations written: a measure of effort that is the same on every machine."""
    return sum(1 for _ in nodes_of(whole))
