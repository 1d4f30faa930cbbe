"""The matrix exponential (3.2)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import identity, named, negated, number, plus, t
from symctrl.algebra.expression import At, Derivative, Expr, Grid
from symctrl.algebra.integration import T
from symctrl.algebra.show import grid, show, show_since
from symctrl.problems.problem import Problem
from symctrl.solvers.exponential import derive, usual_method
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.memory import remember
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, convention
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import define
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step


class ExpmQuestion(Question):
    method: str
    matrix: Equal
    start: Equal | None


class ExpmChoice(Choice):
    pass


class LateStart(Step):
    from_zero: Equal
    elapsed: Expr


class ExpmAnswer(Answer):
    phi: Equal

    def results(self) -> Mapping[str, Result]:
        return {"Phi": self.phi.last}


class ExpmCheck(Check):
    instant: Statement
    start: Equal
    slope: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    A, t0 = problem.square("A"), problem.scalar("t0", 0)
    yield ExpmQuestion(problem.method, define(named("A", A)), define(named("t", t0, 0)) if t0 else None)
    phi = yield from derive(A, method, convention(problem, NEW_FROM_OLD))
    remember(("exponential", A), phi)
    written = exponential_of(A, phi)
    result = equal(written, grid(phi))
    if t0:
        elapsed = plus([t, negated(show(t0))])
        yield LateStart(result, elapsed)
        late = substituted(phi, {"t": T - t0})
        written = exponential_of(A, phi, elapsed)
        entries = Grid(tuple(tuple(show_since(entry, t0) for entry in row) for row in late.rows))
        result = equal(named("Phi", late, of=(elapsed,)), entries)
    yield ExpmAnswer(result)
    start = show(t0) if t0 else number(0)
    yield ExpmCheck(
        Statement(t, "=", start),
        equal(At(written, t, start), identity(A.height)),
        equal(At(Derivative(written, t), t, start), named("A", A)),
    )


TASK = Task(
    solve,
    required=("A",),
    optional=("t0",),
    methods=("laplace", "cayley-hamilton", "transform", "series"),
    choose=lambda problem: ExpmChoice(usual_method(problem.square("A"))),
    agree_on=("Phi",),
    marking=rules_in("expm"),
)
