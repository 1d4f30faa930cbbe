"""The controllability Gramian (4.2.1), and the observability Gramian."""

from __future__ import annotations

from functools import cache

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import det, named, negated, number
from symctrl.algebra.calculus import substitute
from symctrl.algebra.elimination import solve
from symctrl.algebra.exact import ONE, ZERO, Exact
from symctrl.algebra.expression import At, Grid, Integral, Name, Product, Rounded
from symctrl.algebra.generators import Exponential
from symctrl.algebra.integration import antiderivative
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.numeric import decimal_digits, numeric_det
from symctrl.algebra.show import grid, show
from symctrl.algebra.show_constant import has_named_roots
from symctrl.solvers.exponential import transition_matrix
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.determinant import Determinant, determinant
from symctrl.solvers.shared.letters import integration_variable
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import hidden_direction, krylov_name
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class GramianIntegrand(Step):
    dual: bool
    column: Equal
    integrand: Equal


class GramianIntegral(Step):
    work: Equal


class GramianByLyapunov(Step):
    dual: bool
    equation: Equal
    solution: Equal
    flow: Equal | None
    work: Equal


class GramianRecalled(Step):
    part: str
    result: Equal


class SingularGramian(Step):
    dual: bool
    vector: Equal
    product: Equal


class RegularGramian(Step):
    """Its determinant, exactly or as a figure at one horizon. With parameters and exponentials, `rank` stands in."""

    dual: bool
    determinant: Determinant | None = None
    figure: Equal | None = None
    any_horizon: bool = False
    rank: Equal | None = None

    def holds(self) -> bool:
        return self.determinant is None or bool(scalar_of(self.determinant.work.last))


def gramian(pair: Pair, t1: Exact) -> Derivation[Name]:
    """W_c runs the transition matrix backwards in time, as the notes have it; W_o runs it forwards."""
    key = ("gramian", pair.key, t1)
    return (yield from once(key, _gramian(pair, t1), lambda part, W: GramianRecalled(part, gramian_value(W))))


def _gramian(pair: Pair, t1: Exact) -> Derivation[Name]:
    A = matrix_of(pair.dynamics)
    phi = yield from transition_matrix(A)
    if any(map(has_named_roots, phi)) and (X := _lyapunov_solution(pair)):
        return (yield from _by_lyapunov(pair, phi, X, t1))
    tau = integration_variable(A, pair.B, t1)
    variable, time = tau.name, tau if pair.dual else -tau
    flow = pair.turned(substituted(phi, {"t": scalar_of(time)}))
    column = flow * pair.B
    integrand = column * column.T
    written = pair.times(exponential_of(A, phi, time), pair.port)
    product = Product((written.T, written) if pair.dual else (written, written.T))
    worked = equal(written, pair.times(pair.grid(flow), pair.grid(pair.B)), pair.grid(column))
    yield GramianIntegrand(pair.dual, worked, equal(product, grid(integrand)))
    primitive = integrand.map(cache(lambda entry: antiderivative(entry, variable)))  # symmetric, so half are repeats
    value = primitive.map(cache(lambda e: substitute(e, {variable: t1}) - substitute(e, {variable: ZERO})))
    W = named("W", value, pair.subscript, of=(number(0), show(t1)))
    integral = Integral(product, tau, number(0), show(t1))
    yield GramianIntegral(define(W, integral, At(grid(primitive), tau, show(t1), number(0))))
    return W


def _lyapunov_solution(pair: Pair) -> Matrix | None:
    """A symmetric X with AX + XAᵀ = BBᵀ, or AᵀX + XA = −CᵀC. There may be none if two eigenvalues add up to 0."""
    A, size = -pair.A if pair.dual else pair.A, pair.order
    places = [(i, j) for i in range(size) for j in range(i, size)]
    units = [Matrix([int({i, j} == {*place}) for j in range(size)] for i in range(size)) for place in places]
    images = [product + product.T for product in (A * unit for unit in units)]
    right = pair.B * pair.B.T
    found = solve(Matrix([image[place] for image in images] for place in places), Matrix([right[p]] for p in places))
    return found and combination(list(found), units)


def _by_lyapunov(pair: Pair, phi: Matrix, solution: Matrix, t1: Exact) -> Derivation[Name]:
    """Entry by entry, the integral would divide by sums of named roots, which is slow and fills pages."""
    A, port, X = pair.dynamics, pair.port, named("X", solution)
    flow = exponential_of(matrix_of(A), phi, show(t1) if pair.dual else negated(show(t1)))
    at_end = substituted(phi, {"t": t1 if pair.dual else -t1})
    F = pair.turned(at_end)
    W = named("W", solution - F * solution * F.T, pair.subscript, of=(number(0), show(t1)))
    source = grid(pair.B * pair.B.T * (-1 if pair.dual else 1))
    if pair.dual:
        equation, formula = equal(A.T * X + X * A, -(port.T * port), source), X - flow.T * X * flow
    else:
        equation, formula = equal(A * X + X * A.T, port * port.T, source), X - flow * X * flow.T
    numbers = None if t1.symbols else equal(flow, grid(at_end))
    yield GramianByLyapunov(pair.dual, equation, define(X), numbers, equal(W, formula, _symmetric(matrix_of(W))))
    return W


def _symmetric(matrix: Matrix) -> Grid:
    """Each entry is written once, and so is evaluated once."""
    size = range(matrix.height)
    upper = {(i, j): show(matrix[i, j]) for i in size for j in size if i <= j}
    return Grid(tuple(tuple(upper[min(i, j), max(i, j)] for j in size) for i in size))


def gramian_value(W: Name) -> Equal:
    return equal(W, _symmetric(matrix_of(W)))


def gramian_rank(pair: Pair, W: Name) -> Derivation[None]:
    """Whether the Gramian is singular. What annihilates the controllability matrix annihilates it too."""
    value, Q = matrix_of(W), krylov_name(pair)
    if vector := hidden_direction(pair, pair.value(Q)):
        yield SingularGramian(pair.dual, define(vector), equal(pair.times(vector, W), pair.zeros(1, pair.order)))
        return
    horizons = value.symbols & current().variables
    modes = {atom for entry in value for atom in entry.atoms if isinstance(atom, Exponential)}
    plain = not any(has_named_roots(entry) for entry in value)
    if plain and value.height <= (2 if modes else 4) and (len(modes) <= 3 or value.symbols - horizons):
        yield RegularGramian(pair.dual, determinant=determinant(value, W)[0], any_horizon=bool(horizons))
        return
    at_one = substituted(value, dict.fromkeys(horizons, ONE))
    if at_one.symbols or (figure := numeric_det(at_one.rows)) is None:
        yield RegularGramian(pair.dual, rank=has_rank(Q, pair.order))
        return
    name = named("W", at_one, pair.subscript, of=(number(0), number(1))) if horizons else W
    yield RegularGramian(
        pair.dual, figure=equal(det(name), Rounded(decimal_digits(figure))), any_horizon=bool(horizons)
    )
