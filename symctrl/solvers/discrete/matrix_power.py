"""The power Aᵏ, which is the transition matrix of a discrete-time system."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import identity, named, number
from symctrl.algebra.expression import At, Power
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid
from symctrl.algebra.show_sequence import k
from symctrl.problems.problem import Problem
from symctrl.solvers.discrete.powers import derive, power_of, usual_method
from symctrl.solvers.discrete.sequences import SequenceLegend, count_in_k, legend, require_constant, sequence_grid
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, convention
from symctrl.solvers.shared.writing import define
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result

HIGHEST_POWER = 200


class PowerQuestion(Question):
    method: str
    matrix: Equal
    exponent: int | None


class PowerChoice(Choice):
    pass


class PowerAnswer(Answer):
    powers: Equal
    legend: SequenceLegend
    particular: Equal | None

    def results(self) -> Mapping[str, Result]:
        particular = {"power": self.particular.last} if self.particular else {}
        return {"Phi": self.legend.spelt_out(self.powers.last), **particular}


class PowerCheck(Check):
    start: Equal
    first: Equal
    second: Equal
    square: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    A, exponent = problem.square("A"), problem.integer("k") if "k" in problem else None
    if not 0 <= (exponent or 0) <= HIGHEST_POWER:
        raise problem.error("k", f"k must be from 0 to {HIGHEST_POWER}")
    require_constant(problem, A=A)
    count_in_k()
    name = named("A", A)
    yield PowerQuestion(problem.method, define(name), exponent)
    powers = yield from derive(A, method, convention(problem, NEW_FROM_OLD))
    written, entries = power_of(name, powers), sequence_grid(powers)
    particular = None if exponent is None else equal(Power(name, number(exponent), powers), grid(_power(A, exponent)))
    yield PowerAnswer(equal(written, entries), legend([entries]), particular)
    start, first, second = (At(entries, k, number(instant)) for instant in range(3))
    square = equal(name**2, grid(A * A))
    yield PowerCheck(equal(start, identity(A.height)), equal(first, name), equal(second, name**2), square)


def _power(A: Matrix, exponent: int) -> Matrix:
    if exponent < 2:
        return A**exponent
    half = _power(A, exponent // 2)
    return half * half * A ** (exponent % 2)


TASK = Task(
    solve,
    required=("A",),
    optional=("k",),
    methods=("z-transform", "cayley-hamilton", "jordan"),
    choose=lambda problem: PowerChoice(usual_method(problem.square("A"))),
    agree_on=("Phi",),
    marking=rules_in("discrete:powers"),
)
