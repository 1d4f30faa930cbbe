"""An input that drives the state to a target in a given time (4.2.4), perhaps against a disturbance (4.1.6)."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from typing import TypeVar

from symctrl.algebra.assumptions import assuming, current, fresh_variable
from symctrl.algebra.build import named, number, plus, t, times, zero_matrix
from symctrl.algebra.elimination import null_space
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import At, Call, Expr, Grid, Integral, Name, Product, Symbol
from symctrl.algebra.integration import antiderivative
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_plain
from symctrl.algebra.show_constant import show_rounded
from symctrl.problems.problem import Problem
from symctrl.solvers.exponential import TransitionRecalled, transition_matrix
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.forms import as_grid, column_of, size_of
from symctrl.solvers.shared.signals import real_modes, require_elementary, signal, time_plot
from symctrl.solvers.shared.values import has_exponentials, has_gates, substituted
from symctrl.solvers.shared.writing import define, given, matrix_of
from symctrl.solvers.steer.weights import Weights, weights
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.gramian import gramian, horizon
from symctrl.solvers.structure.krylov import rank_test
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.figures import TimePlot
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step, collect

LONGEST_WRITTEN_INTEGRAND = 120
T = TypeVar("T")
TOLERANCE = number(10) ** -20


class SteerQuestion(Question):
    matrices: tuple[Equal, ...]
    start: Equal
    target: Equal
    horizon: Expr
    disturbance: Equal | None


class SteeringPlan(Step):
    target: bool
    disturbed: bool


class SteeringOffset(Step):
    parts: tuple[Equal, ...]
    offset: Equal


class BlindRow(Record):
    """A row that annihilates Q_c, so that no input changes its product with the state's offset."""

    row: Equal
    annihilates: Equal
    component: Equal
    verdict: Compare


class WithinReach(Step):
    rows: tuple[BlindRow, ...]
    reachable: bool

    def holds(self) -> bool:
        return self.reachable == all(row.verdict.relation == "=" for row in self.rows)


class SteeringInput(Step):
    factor: Equal
    work: Equal


class SteerAnswer(Answer):
    horizon: Expr
    exact: bool
    u: Equal
    decimals: Equal | None
    figure: TimePlot | None

    def results(self) -> Mapping[str, Result]:
        return {"reachable": True, "u": as_grid(self.u.last)}


class UnreachableAnswer(Answer):
    obstacle: Compare
    reachable: bool = False

    def holds(self) -> bool:
        return self.reachable == (self.obstacle.relation == "=")

    def results(self) -> Mapping[str, Result]:
        return {"reachable": self.reachable, "u": None}


class SteerCheck(Check):
    """A rounded input misses the target: by `miss`, which is within `bound`."""

    effect: Equal
    arrival: Equal
    miss: Equal | None
    bound: Compare | None


class UnreachableCheck(Check):
    products: tuple[Equal, ...]


@dataclass(frozen=True)
class _Journey:
    A: Matrix
    B: Matrix
    x0: Matrix
    x1: Matrix
    f: Matrix
    t1: Exact
    tau: Symbol

    @property
    def start(self) -> Name:
        return named("x", self.x0, of=(number(0),))

    @property
    def target(self) -> Name:
        return named("x", self.x1, 1)

    def in_tau(self, function: Matrix) -> Matrix:
        return substituted(function, {"t": Exact.symbol(self.tau.name)})

    def integral(self, integrand: Expr) -> Integral:
        return Integral(integrand, self.tau, number(0), show(self.t1))

    def drift(self, phi: Matrix) -> Integral:
        """What the disturbance does, referred back to t = 0."""
        return self.integral(exponential_of(self.A, phi, -self.tau) * named("f", self.in_tau(self.f), of=(self.tau,)))


def solve(problem: Problem, _method: str) -> Derivation[None]:
    journey = _read(problem)
    A, B, f = journey.A, journey.B, journey.f
    disturbance = None if f.is_zero else equal(named("f", f, of=(t,)), problem.typed_matrix("f", A.height, 1, "t"))
    yield SteerQuestion(given(A=A, B=B), define(journey.start), define(journey.target), show(journey.t1), disturbance)
    yield SteeringPlan(not journey.x1.is_zero, not f.is_zero)
    Q, rank = yield from rank_test(Pair.of(A, B))
    derivation, phi = collect(transition_matrix(A))
    d = journey.start
    if not (journey.x1.is_zero and f.is_zero):
        yield from derivation
        derivation = ()
        d = yield from _offset(journey, phi)
    if rank < A.height:
        rows = tuple(_blind_rows(Q, d))
        obstacle = next((row for row in rows if row.verdict.relation == "!="), None)
        yield WithinReach(rows if obstacle is None else (obstacle,), obstacle is None)
        if obstacle:
            yield UnreachableAnswer(obstacle.verdict)
            yield _unreachable_check(journey, obstacle.row.first)
            return
    yield from derivation
    if matrix_of(d).is_zero:
        found = Weights(named("eta", matrix_of(d)), exact=True)
    else:
        steps, W = collect(gramian(A, B, journey.t1))
        yield from (step for step in steps if not isinstance(step, TransitionRecalled))
        found = yield from _as_constant(journey.t1, weights(W, d, matrix_of(Q)))
    u = yield from _as_constant(journey.t1, _input(journey, phi, found))
    yield _check(journey, phi, u, found.exact)


def _as_constant(t1: Exact, derivation: Derivation[T]) -> Derivation[T]:
    """Written in powers and modes of t₁, a ratio would repeat its denominator under every term."""
    state = copy(current())
    state.variables = state.variables - t1.symbols
    state.nonzero = {}  # the checker records what matters, with t₁ a variable again
    with assuming(state):
        steps, result = collect(derivation)
    yield from steps
    return result


def _read(problem: Problem) -> _Journey:
    A = problem.square("A")
    B, nothing = problem.matrix("B", rows=A.height), Matrix.zeros(A.height, 1)
    x0, x1 = (problem.matrix(key, A.height, 1) if key in problem else nothing for key in ("x0", "x1"))
    f = problem.matrix("f", A.height, 1, "t") if "f" in problem else nothing
    require_elementary(problem, "f", f)
    taken = A.symbols | B.symbols | x0.symbols | x1.symbols | f.symbols
    switches = any(map(has_gates, f))
    # Whether f switches before or after t₁ is a case, and cases are split on parameters only.
    t1 = horizon(problem, taken | problem.scalar("t1").symbols if switches else taken)
    return _Journey(A, B, x0, x1, f, t1, Symbol(fresh_variable("tau", "eta", "xi", avoiding=taken | t1.symbols)))


def _offset(journey: _Journey, phi: Matrix) -> Derivation[Name]:
    terms: list[Expr] = [journey.start]
    parts = []
    if not journey.x1.is_zero:
        back = exponential_of(journey.A, phi, show(-journey.t1))
        target = back * journey.target
        parts.append(equal(target, Product((grid(matrix_of(back)), grid(journey.x1))), grid(matrix_of(target))))
        terms.append(-target)
    if not journey.f.is_zero:
        drift = journey.drift(phi)
        parts.append(equal(drift, *_integrated(journey, matrix_of(drift.integrand)), grid(matrix_of(drift))))
        terms.append(drift)
    d = named("d", matrix_of(plus(terms)))
    yield SteeringOffset(tuple(parts), define(d, plus(terms)))
    return d


def _integrated(journey: _Journey, integrand: Matrix) -> list[Expr]:
    """The lines between an integral and its value, where they are short enough to help."""
    fractions = any(has_exponentials(entry.denominator) for entry in integrand)
    if fractions or integrand.symbols & journey.t1.symbols or size_of(grid(integrand)) > LONGEST_WRITTEN_INTEGRAND:
        return []
    lines: list[Expr] = [journey.integral(grid(integrand))]
    if not any(map(has_gates, integrand)):
        primitive = integrand.map(lambda entry: antiderivative(entry, journey.tau.name))
        lines.append(At(grid(primitive), journey.tau, show(journey.t1), number(0)))
    return lines


def _blind_rows(Q: Name, d: Name) -> list[BlindRow]:
    vectors, rows = null_space(matrix_of(Q).T), []
    for index, vector in enumerate(vectors, 1):
        a = named("a", vector.T, index if len(vectors) > 1 else "")
        component = vector.T * matrix_of(d)
        rows.append(
            BlindRow(
                define(a),
                equal(a * Q, zero_matrix(1, matrix_of(Q).width)),
                equal(a * d, Product((grid(vector.T), grid(matrix_of(d)))), show_plain(component)),
                Compare(a * d, "=" if component.is_zero else "!=", number(0)),
            )
        )
    return rows


def _unreachable_check(journey: _Journey, row: Expr) -> UnreachableCheck:
    A, B, zero = named("A", journey.A), named("B", journey.B), zero_matrix(1, journey.B.width)
    return UnreachableCheck(tuple(equal(row * A**k * B if k else row * B, zero) for k in range(journey.A.height)))


def _input(journey: _Journey, phi: Matrix, found: Weights) -> Derivation[Matrix]:
    factor = Product((exponential_of(journey.A, phi, -t), named("B", journey.B))).T
    row, eta = matrix_of(factor), matrix_of(found.name)
    u = -(row * eta)
    name, parts = signal("u", u), real_modes(u)

    def written(rounded: bool) -> Expr:
        """As a function of t, whatever else its coefficients depend on."""
        if not rounded and all(weight.rational is not None for column in parts.values() for weight in column):
            return show_plain(u)
        coefficient = show_rounded if rounded else show
        terms = [[times(coefficient(weight), show(mode)) for weight in column] for mode, column in parts.items()]
        return column_of([plus(entry) for entry in zip(*terms)])

    result = equal(name, written(not found.exact))
    if not eta.is_zero:
        yield SteeringInput(equal(factor, grid(row)), equal(name, -(factor * found.name)))
    irrational = u.symbols <= {"t"} and any(weight.rational is None for column in parts.values() for weight in column)
    decimals = equal(name, written(True)) if irrational and written(True) != result.last else None
    yield SteerAnswer(show(journey.t1), found.exact, result, decimals, time_plot([name], ZERO, journey.t1))
    return u


def _check(journey: _Journey, phi: Matrix, u: Matrix, exact: bool) -> SteerCheck:
    integrand = exponential_of(journey.A, phi, -journey.tau) * named("B", journey.B)
    integral = journey.integral(integrand * signal("u", journey.in_tau(u), of=journey.tau))
    effect = matrix_of(integral)
    pushes = [named("q", effect), *[journey.drift(phi)] * (not journey.f.is_zero)]
    formula = exponential_of(journey.A, phi, show(journey.t1)) * plus([journey.start, *pushes])
    reached = named("x", matrix_of(formula), of=(show(journey.t1),))
    if exact:
        lines = _integrated(journey, matrix_of(integral.integrand))
        worked = equal(pushes[0], integral, *lines, grid(effect))
        return SteerCheck(worked, equal(reached, formula, grid(journey.x1)), None, None)
    gap = matrix_of(reached) - journey.x1
    misses = [named("epsilon", entry, index) for index, entry in enumerate(gap, 1)]
    return SteerCheck(
        equal(pushes[0], integral),
        equal(reached, formula),
        equal(reached - journey.target, Grid(tuple((miss,) for miss in misses))),
        Compare(plus(Call("abs", miss) for miss in misses), "<", TOLERANCE),
    )


TASK = Task(solve, required=("A", "B", "x0", "t1"), optional=("x1", "f"), marking=rules_in("steer"))
