"""An input that drives the state to a target in a given time (4.2.4), perhaps against a disturbance (4.1.6)."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from typing import TypeVar

from symctrl.algebra.assumptions import assuming, current
from symctrl.algebra.build import named, number, plus, t, times
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Call, Expr, Grid, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_plain
from symctrl.algebra.show_constant import show_rounded
from symctrl.problems.problem import Problem
from symctrl.solvers.exponential import TransitionRecalled, transition_matrix
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.forms import as_grid, column_of
from symctrl.solvers.shared.signals import real_modes, signal, time_plot
from symctrl.solvers.shared.writing import define, given, matrix_of
from symctrl.solvers.steer.journey import Journey, integration_lines, read_journey
from symctrl.solvers.steer.reach import offset, out_of_reach, within_reach
from symctrl.solvers.steer.weights import Weights, weights
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.gramian import gramian
from symctrl.solvers.structure.krylov import rank_test
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.figures import TimePlot
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step, collect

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


class SteerCheck(Check):
    """A rounded input misses the target: by `miss`, which is within `bound`."""

    effect: Equal
    arrival: Equal
    miss: Equal | None
    bound: Compare | None


def solve(problem: Problem, _method: str) -> Derivation[None]:
    journey = read_journey(problem)
    A, B, f = journey.A, journey.B, journey.f
    disturbance = None if f.is_zero else equal(named("f", f, of=(t,)), problem.typed_matrix("f", A.height, 1, "t"))
    yield SteerQuestion(given(A=A, B=B), define(journey.start), define(journey.target), show(journey.t1), disturbance)
    yield SteeringPlan(not journey.x1.is_zero, not f.is_zero)
    Q, rank = yield from rank_test(Pair.of(A, B))
    # Where d is x(0), a target out of reach shows without e^{At}, so those steps are held back until they are needed.
    held_back, phi = collect(transition_matrix(A))
    d = journey.start
    if not (journey.x1.is_zero and f.is_zero):
        yield from held_back
        held_back = ()
        d = yield from offset(journey, phi)
    if rank < A.height:
        yield (reach := within_reach(Q, d))
        if not reach.reachable:
            yield from out_of_reach(journey, reach.rows[0])
            return
    yield from held_back
    if matrix_of(d).is_zero:
        found = Weights(named("eta", matrix_of(d)), exact=True)
    else:
        steps, W = collect(gramian(Pair.of(A, B), journey.t1))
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


def _input(journey: Journey, phi: Matrix, found: Weights) -> Derivation[Matrix]:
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


def _check(journey: Journey, phi: Matrix, u: Matrix, exact: bool) -> SteerCheck:
    integrand = exponential_of(journey.A, phi, -journey.tau) * named("B", journey.B)
    integral = journey.integral(integrand * signal("u", journey.in_tau(u), of=journey.tau))
    effect = matrix_of(integral)
    q = named("q", effect)
    pushes = [q] if journey.f.is_zero else [q, journey.drift(phi)]
    formula = exponential_of(journey.A, phi, show(journey.t1)) * plus([journey.start, *pushes])
    reached = named("x", matrix_of(formula), of=(show(journey.t1),))
    if exact:
        lines = integration_lines(journey, matrix_of(integral.integrand))
        worked = equal(q, integral, *lines, grid(effect))
        return SteerCheck(worked, equal(reached, formula, grid(journey.x1)), None, None)
    gap = matrix_of(reached) - journey.x1
    misses = [named("epsilon", entry, index) for index, entry in enumerate(gap, 1)]
    return SteerCheck(
        equal(q, integral),
        equal(reached, formula),
        equal(reached - journey.target, Grid(tuple((miss,) for miss in misses))),
        Compare(plus(Call("abs", miss) for miss in misses), "<", TOLERANCE),
    )


TASK = Task(solve, required=("A", "B", "x0", "t1"), optional=("x1", "f"), marking=rules_in("steer"))
