"""The linear-quadratic regulator: u = −Kx minimizes the integral of xᵀQx + uᵀRu."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import count

from symctrl.algebra.build import named, plus, s, times, zero_matrix
from symctrl.algebra.expression import Expr, Name, Product
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show, show_polynomial
from symctrl.algebra.signs import known_sign
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.lqr.entries import by_entries, hand_solution
from symctrl.solvers.lqr.hamiltonian import Near, by_hamiltonian, near
from symctrl.solvers.lqr.numerical import decimal, decimals, largest, rounded
from symctrl.solvers.lqr.regulator import Regulator, existence
from symctrl.solvers.shared.definiteness import SylvesterTest, sylvester
from symctrl.solvers.shared.forms import power_or_one
from symctrl.solvers.shared.writing import define, given, matrix_of, scalar_of
from symctrl.solvers.stability.places import count_roots
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step


class RegulatorQuestion(Question):
    matrices: tuple[Equal, ...]
    with_cost: bool


class RegulatorChoice(Choice):
    pass


class RiccatiDefinite(Step):
    test: SylvesterTest


class OptimalGain(Step):
    gain: Equal
    closed: Equal
    polynomial: Expr
    order: int
    cost: Equal | None

    def holds(self) -> bool:
        polynomial = matrix_of(self.closed.last).characteristic()
        shown = Polynomial.of(scalar_of(self.polynomial), "s")
        if polynomial != shown or polynomial.degree != self.order:
            return False
        if self.order <= 2:
            return all(known_sign(coefficient) == 1 for coefficient in polynomial.coefficients)
        return count_roots(polynomial) == (0, 0)


class RegulatorAnswer(Answer):
    gain: Equal
    solution: Equal
    cost: Equal | None
    exact: bool

    def results(self) -> Mapping[str, Result]:
        found: dict[str, Result] = {"K": self.gain.last, "P": self.solution.last}
        return found | ({"cost": self.cost.last} if self.cost else {}) | ({} if self.exact else {"approximate": True})


class RiccatiCheck(Check):
    residual: Equal


class RiccatiResidual(Check):
    """With all the digits of P, no entry of the `residual` reaches 10 to the power `exponent`."""

    sides: tuple[Near, ...]
    residual: Expr
    exponent: int

    def holds(self) -> bool:
        return largest(matrix_of(self.residual)) < Fraction(10) ** self.exponent


def solve(problem: Problem, method: str) -> Derivation[None]:
    regulator = _read(problem)
    start = problem.matrix("x0", regulator.A.height, 1) if "x0" in problem else None
    matrices = given(A=regulator.A, B=regulator.B, Q=regulator.Q, R=regulator.R)
    x0 = named("x", start, 0) if start else None
    yield RegulatorQuestion((*matrices, *([define(x0)] if x0 else [])), bool(x0))
    exists = existence(regulator)
    yield exists
    if method == "hamiltonian":
        P, exact = yield from by_hamiltonian(regulator)
    elif found := hand_solution(regulator):
        P, exact = (yield from by_entries(regulator, *found)), True
    else:
        raise Refusal(
            "the equations for the entries of P cannot be solved one after another; use the method hamiltonian"
        )
    if exact and not regulator.symbols and exists.unweighted is None:
        yield RiccatiDefinite(sylvester(P))
    step = _gain(regulator, P, x0, exact)
    yield step
    solution = equal(P, (grid if exact else decimals)(matrix_of(P)))
    yield RegulatorAnswer(step.gain.ends, solution, step.cost.ends if step.cost else None, exact)
    yield _check(regulator, P) if exact else _residual(regulator, P)


def _read(problem: Problem) -> Regulator:
    A = problem.square("A")
    B = problem.matrix("B", rows=A.height)
    return Regulator(A, B, problem.matrix("Q", A.height, A.height), problem.matrix("R", B.width, B.width))


def _gain(regulator: Regulator, P: Name, x0: Name | None, exact: bool) -> OptimalGain:
    factor, written = regulator.R_inverse * regulator.B.T, grid if exact else decimals
    K = named("K", factor * matrix_of(P))
    gain = equal(K, regulator.gain_factor * P, Product((grid(factor), written(matrix_of(P)))), written(matrix_of(K)))
    loop = regulator.name("A") - regulator.name("B") * K
    polynomial = matrix_of(loop).characteristic()
    terms = (times(decimal(c), power_or_one(s, k)) for k, c in enumerate(polynomial.coefficients))
    shown = show_polynomial(polynomial, "s") if exact else plus(reversed(list(terms)))
    cost = None
    if x0:
        value = scalar_of(x0.T * P * x0)
        cost = equal(
            named("J", value, star=True), x0.T * P * x0, show(value) if exact or value.symbols else decimal(value)
        )
    return OptimalGain(gain, equal(loop, written(matrix_of(loop))), shown, polynomial.degree, cost)


def _check(regulator: Regulator, name: Name) -> RiccatiCheck:
    A, P = regulator.A, matrix_of(name)
    parts = grid(A.T * P + P * A) - grid(P * regulator.S * P) + grid(regulator.Q)
    return RiccatiCheck(equal(regulator.riccati(name), parts, zero_matrix(*P.shape)))


def _residual(regulator: Regulator, P: Name) -> RiccatiResidual:
    A, residual = regulator.name("A"), regulator.riccati(P)
    sides = A.T * P + P * A + regulator.name("Q"), P * regulator.name("B") * regulator.gain_factor * P
    size = largest(matrix_of(residual))
    exponent = next(k for k in count(-30) if size < Fraction(10) ** k)
    both = decimals(rounded(matrix_of(sides[1])))
    return RiccatiResidual(tuple(near(side, both) for side in sides), residual, exponent)


def _choose(problem: Problem) -> Choice:
    regulator = _read(problem)
    try:
        existence(regulator)
    except Refusal:
        return RegulatorChoice("entries")
    return RegulatorChoice("entries" if hand_solution(regulator) else "hamiltonian")


TASK = Task(
    solve,
    required=("A", "B", "Q", "R"),
    optional=("x0",),
    methods=("entries", "hamiltonian"),
    choose=_choose,
    marking=rules_in("lqr"),
)
