"""e^{At}, or another function of A, as a polynomial in A, by the Cayley–Hamilton theorem (3.2.19) to (3.2.25)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import comb, factorial

from symctrl.algebra.build import det, identity, named, number, plus, t, times, zero_matrix
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Grid, Inverse, Name, Product, Symbol
from symctrl.algebra.integration import T
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.polynomial import Polynomial, linear, series_quotient
from symctrl.algebra.show import grid, show, show_polynomial, show_pulled
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.characteristic import shifted
from symctrl.solvers.shared.eigenvalues import Eigenvalue, eigenvalues, spectral_variable
from symctrl.solvers.shared.writing import matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class ReduceSeries(Step):
    characteristic: Equal
    theorem: Equal
    polynomial: Equal


class CoefficientEquations(Step):
    repeated: bool
    equations: tuple[Equal, ...]
    real_equations: tuple[Equal, ...]
    solution: Equal


class AssemblePolynomial(Step):
    work: Equal


@dataclass(frozen=True)
class MatrixFunction:
    """A function f(λ) that also depends on `time`, such as e^{λt} or λᵏ, and how it is written."""

    time: Symbol
    taylor: Callable[[Exact, int], Exact]
    """f⁽ʲ⁾(λ)/j!, from λ and j."""
    lettered: Callable[[Eigenvalue, int], Expr]
    """The same, written with the letter of the eigenvalue."""
    show: Callable[[Exact], Expr]
    of_matrix: Callable[[Matrix], Expr]
    """f(A) as written, from its value."""


@dataclass(frozen=True)
class Interpolation:
    """f(A), and the lines that lead to it."""

    value: Matrix
    theorem: Equal
    polynomial: Equal
    equations: tuple[Equal, ...]
    real_equations: tuple[Equal, ...]
    solution: Equal
    assembly: AssemblePolynomial


@dataclass(frozen=True)
class Condition:
    """One equation weights·a = target, with the column of the inverse matrix that belongs to it."""

    weights: Matrix
    target: Exact
    dual: Matrix


def by_polynomial(A: Matrix) -> Derivation[Matrix]:
    roots = yield from eigenvalues(A)
    exponential = MatrixFunction(
        t,
        taylor=lambda value, order: T**order / factorial(order) * exp(value * T),
        lettered=lambda root, order: times(show(T**order / factorial(order)), Call("exp", root.name * t)),
        show=show,
        of_matrix=lambda phi: exponential_of(A, phi),
    )
    found = interpolation(A, roots, exponential)
    variable = spectral_variable(A.symbols)
    expanded = show_polynomial(A.characteristic(), variable)
    yield ReduceSeries(equal(det(shifted(named("A", A), Symbol(variable))), expanded), found.theorem, found.polynomial)
    repeated = any(root.multiplicity > 1 for root in roots)
    yield CoefficientEquations(repeated, found.equations, found.real_equations, found.solution)
    yield found.assembly
    return found.value


def interpolation(A: Matrix, roots: list[Eigenvalue], f: MatrixFunction) -> Interpolation:
    """f(A) is the polynomial in A that agrees with f at the eigenvalues."""
    size, characteristic = A.height, A.characteristic()
    name = named("A", A)
    written = [identity(size), *(name**k for k in range(1, size))]
    powers = [A**k for k in range(size)]
    orders = [(root, k) for root in roots if root.side >= 0 for k in reversed(range(root.multiplicity))]
    conditions = [c for root, k in orders for c in _in_real_terms(_condition(characteristic, root, k, f), root)]
    values = combination([condition.target for condition in conditions], [condition.dual for condition in conditions])
    a = [named("a", value, k, of=(f.time,)) for k, value in enumerate(values)]
    result = combination(list(values), powers)

    lower = plus(times(show(-characteristic[k]), written[k]) for k in reversed(range(size)))
    complex_pairs = any(root.side for root in roots)
    return Interpolation(
        result,
        equal(name**size, zero_matrix(size, size) if lower == number(0) else lower),
        equal(f.of_matrix(result), plus(map(times, a, written))),
        tuple(equal(f.lettered(root, k), _lettered_side(root, k, a)) for root, k in orders),
        tuple(equal(f.show(c.target), plus(map(times, map(show, c.weights), a))) for c in conditions if complex_pairs),
        _solution(conditions, a, f),
        AssemblePolynomial(equal(f.of_matrix(result), plus(map(times, a, map(grid, powers))))),
    )


def _condition(characteristic: Polynomial, root: Eigenvalue, order: int, f: MatrixFunction) -> Condition:
    """Derivative number `order` at a root. The inverse's column holds Hermite's basis polynomial for it."""
    size, count = characteristic.degree, root.multiplicity
    weights = Matrix([[root.value ** max(k - order, 0) * comb(k, order) for k in range(size)]])
    others = characteristic // linear(root.value) ** count
    unit = [Exact.of(k == 0) for k in range(count - order)]
    correction = Polynomial(series_quotient(unit, others.taylor(root.value, count))).shifted(-root.value)
    basis = others * linear(root.value) ** order * correction
    return Condition(weights, f.taylor(root.value, order), Matrix.column_of(basis[k] for k in range(size)))


def _in_real_terms(condition: Condition, root: Eigenvalue) -> list[Condition]:
    if not root.side:
        return [condition]
    return [
        Condition(condition.weights.map(part), part(condition.target), condition.dual.map(part) * weight)
        for part, weight in ((real_part, 2), (imaginary_part, -2))
    ]


def _lettered_side(root: Eigenvalue, order: int, a: list[Name]) -> Expr:
    terms: list[Expr] = [
        times(number(comb(k, order)), a[k], root.name ** (k - order) if k > order else number(1))
        for k in range(order, len(a))
    ]
    return plus(terms)


def _solution(conditions: list[Condition], a: list[Name], f: MatrixFunction) -> Equal:
    matrix = Matrix.stacked(condition.weights for condition in conditions)
    inverse = Matrix.beside(condition.dual for condition in conditions)
    targets = Grid(tuple((f.show(condition.target),) for condition in conditions))
    unknowns = Grid(tuple((name,) for name in a))
    inverted = Product((Inverse(grid(matrix), inverse), targets))
    found = Grid(tuple((f.show(value),) for value in matrix_of(unknowns)))
    return equal(unknowns, inverted, show_pulled(inverse) * targets, found)
