"""The Lyapunov equation, and what its solution says about stability."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import det, named, times
from symctrl.algebra.expression import Expr, Name, Product, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_polynomial
from symctrl.problems.problem import Problem
from symctrl.solvers.equations.deduction import EntryEquations, Position, eliminate, spent, upper_entries
from symctrl.solvers.equations.unknowns import by_terms, grid_by_terms, symbol_of, symmetric_unknowns
from symctrl.solvers.shared.characteristic import shifted
from symctrl.solvers.shared.definiteness import SylvesterTest, definiteness, require_symmetric, sylvester
from symctrl.solvers.shared.eigenvalues import roots_of, spectral_variable
from symctrl.solvers.shared.letters import time_index
from symctrl.solvers.shared.values import has_parameters, substituted
from symctrl.solvers.shared.writing import define, given, matrix_of
from symctrl.solvers.stability.dynamics import mirrored_factor
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step

LARGEST_WRITTEN_OUT = 4


class LyapunovQuestion(Question):
    discrete: bool
    chosen: bool
    matrices: tuple[Equal, ...]
    time: Symbol


class LyapunovEntries(Step):
    discrete: bool
    unknown: Equal
    product: Equal
    entries: EntryEquations


class LyapunovSolved(Step):
    """`working` is left out for a large system. `solution` has the `free` entries in it, and is None if none exists."""

    working: tuple[Step, ...]
    free: tuple[Symbol, ...]
    solution: Equal | None


class LyapunovDefinite(Step):
    test: SylvesterTest


class LyapunovAnswer(Answer):
    """`weight` is the definiteness of Q: 1, 0 for semidefinite, or −1. `stable` is None if the test does not decide."""

    discrete: bool
    solution: Equal
    Q: Name
    weight: int
    definite: bool
    stable: bool | None

    def holds(self) -> bool:
        shape = definiteness(matrix_of(self.solution.last))
        found = definiteness(matrix_of(self.Q)), shape == 1, _conclusion(self.weight, shape)
        return (self.weight, self.definite, self.stable) == found

    def results(self) -> Mapping[str, Result]:
        return {"P": self.solution.last, "asymptotically_stable": self.stable}


class LyapunovSingular(Answer):
    """`family` is the general solution, if there is any."""

    discrete: bool
    A: Name
    family: Equal | None

    def holds(self) -> bool:
        return mirrored_factor(matrix_of(self.A).characteristic(), self.discrete).degree > 0

    def results(self) -> Mapping[str, Result]:
        family = self.family.last if self.family else None
        return {"P": None, "family": family, "asymptotically_stable": False}


class LyapunovCheck(Check):
    product: Equal


class MirroredEigenvalues(Check):
    discrete: bool
    polynomial: Equal
    factor: Expr
    roots: Step | None


def solve(problem: Problem, _method: str) -> Derivation[None]:
    A, discrete = problem.square("A"), problem.flag("discrete")
    Q = problem.matrix("Q", A.height, A.height) if "Q" in problem else Matrix.identity(A.height)
    yield LyapunovQuestion(discrete, "Q" not in problem, given(A=A, Q=Q), time_index(A, Q))
    require_symmetric("Q", Q)
    unknown, names = symmetric_unknowns(A.height, A.symbols | Q.symbols)
    left = matrix_of(_left_side(named("A", A), named("P", unknown), discrete))
    if A.height <= LARGEST_WRITTEN_OUT:
        yield _entries(A, Q, unknown, names, discrete)
    steps, position = eliminate(Position.of(upper_entries(left + Q), names))
    leftovers = [spent(position, equation) for equation in position.equations]
    values = position.values()
    P = named("P", substituted(unknown, values))
    solution = equal(P, grid_by_terms(matrix_of(P), names)) if all(step.true for step in leftovers) else None
    working = (*steps, *leftovers, *(position.back_substitution() if solution else ()))
    free = tuple(symbol_of(name) for name in names if name not in values)
    yield LyapunovSolved(working if A.height <= LARGEST_WRITTEN_OUT else (), free, solution)
    if free:
        yield LyapunovSingular(discrete, named("A", A), solution)
        yield _mirrored(A, discrete)
        return
    weight, test = definiteness(Q), sylvester(P)
    yield LyapunovDefinite(test)
    stable = _conclusion(weight, definiteness(matrix_of(P)))
    yield LyapunovAnswer(discrete, define(P), named("Q", Q), weight, test.definite, stable)
    formula = _left_side(named("A", A), P, discrete)
    yield LyapunovCheck(equal(formula, _in_two_parts(A, matrix_of(P), [], discrete), grid(-Q), -named("Q", Q)))


def _conclusion(weight: int, shape: int) -> bool | None:
    """From the definiteness of Q and of P. A unique solution already rules out eigenvalues on the boundary."""
    return None if weight < 0 or weight == shape == 0 else shape == 1


def _left_side(A: Name, P: Name, discrete: bool) -> Expr:
    return A.T * P * A - P if discrete else A.T * P + P * A


def _in_two_parts(A: Matrix, P: Matrix, names: list[str], discrete: bool) -> Expr:
    if discrete:
        return Product((grid(A.T), grid_by_terms(P * A, names))) - grid_by_terms(P, names)
    return grid_by_terms(A.T * P, names) + grid_by_terms(P * A, names)


def _entries(A: Matrix, Q: Matrix, unknown: Matrix, names: list[str], discrete: bool) -> LyapunovEntries:
    P = named("P", unknown)
    formula, written = _left_side(named("A", A), P, discrete), grid_by_terms(unknown, names)
    product = equal(P * named("A", A), Product((written, grid(A))), grid_by_terms(unknown * A, names))
    sides = zip(upper_entries(matrix_of(formula)), upper_entries(-Q))
    equations = tuple(Statement(by_terms(left, names), "=", by_terms(right, names)) for left, right in sides)
    return LyapunovEntries(discrete, equal(P, written), product, EntryEquations(formula, -named("Q", Q), equations))


def _mirrored(A: Matrix, discrete: bool) -> MirroredEigenvalues:
    variable, polynomial = spectral_variable(A.symbols), A.characteristic()
    shared = mirrored_factor(polynomial, discrete)
    factors = times(*(show_polynomial(part, variable) for part in (shared, polynomial // shared)))
    line = equal(det(shifted(named("A", A), Symbol(variable))), show_polynomial(polynomial, variable), factors)
    numeric = not has_parameters(shared)
    roots = roots_of(shared, variable, "root")[0] if numeric else None
    return MirroredEigenvalues(discrete, line, show_polynomial(shared, variable), roots)


TASK = Task(solve, required=("A",), optional=("Q", "discrete"), marking=rules_in("lyapunov"))
