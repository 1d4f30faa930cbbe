"""The characteristic polynomial, and the resolvent (sI − A)⁻¹."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import mul

from symctrl.algebra.build import det, identity, named, number, plus, times
from symctrl.algebra.exact import ONE, Exact
from symctrl.algebra.expression import Call, Expr, Inverse, Name, Product, Quotient, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show, show_factors, show_polynomial
from symctrl.solvers.shared.determinant import determinant, expands_easily
from symctrl.solvers.shared.inverse import adjugate
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step, collect


class CompanionPolynomial(Step):
    matrix: Name
    work: Equal

    def holds(self) -> bool:
        return is_companion(matrix_of(self.matrix))


class TraceRecursion(Step):
    matrix: Name
    rounds: tuple[tuple[Equal, ...], ...]
    work: Equal


class PolynomialRecalled(Step):
    part: str
    work: Equal


class AdjugateByRecursion(Step):
    rounds: tuple[Equal, ...]
    work: Equal


class Resolvent(Step):
    matrix: Equal
    determinant: tuple[Step, ...]
    adjugate: Step
    inverse: Equal


class ResolventRecalled(Step):
    part: str
    inverse: Equal


def is_companion(A: Matrix) -> bool:
    return A.height > 1 and A.rows[:-1] == Matrix.identity(A.height).rows[1:]


def shifted(name: Name, point: Expr) -> Expr:
    """point·I − A, as written."""
    return point * identity(matrix_of(name).height) - name


def shift(A: Matrix, point: Exact) -> Matrix:
    return (-A).plus_diagonal(point)


def adjugate_at(layers: list[Matrix], point: Exact) -> Matrix:
    """adj(point·I − A), from the coefficients that `Matrix.resolvent_parts` gives."""
    return combination(list(accumulate([point] * (len(layers) - 1), mul, initial=ONE)), layers[::-1])


def factored(polynomial: Polynomial, variable: str) -> Expr:
    return show_factors(irreducible_factors(polynomial), variable)


def characteristic_polynomial(name: Name, variable: str) -> Derivation[Polynomial]:
    """det(variable·I − name), down to its factors. It yields one untitled step."""

    def cite(part: str, polynomial: Polynomial) -> Step:
        return PolynomialRecalled(part, equal(det(shifted(name, Symbol(variable))), factored(polynomial, variable)))

    return (yield from once(("characteristic", name.value), _characteristic(name, variable), cite))


def _characteristic(name: Name, variable: str) -> Derivation[Polynomial]:
    A, written = matrix_of(name), shifted(name, Symbol(variable))
    polynomial = A.characteristic()
    matrix, factors = shift(A, Exact.symbol(variable)), factored(polynomial, variable)
    if is_companion(A) and A.height > 3:
        yield CompanionPolynomial(name, equal(det(written), show_polynomial(polynomial, variable), factors))
    elif expands_easily(matrix):
        yield determinant(matrix, written, factors)[0]
    else:
        yield TraceRecursion(name, _rounds(name), equal(det(written), show_polynomial(polynomial, variable), factors))
    return polynomial


def _rounds(name: Name) -> tuple[tuple[Equal, ...], ...]:
    A = matrix_of(name)
    polynomial, adjugates = A.resolvent_parts()
    size, rounds = A.height, []
    for k in range(1, size + 1):
        product = name if k == 1 else name * named("F", adjugates[k - 1], k - 1)
        coefficient = named("c", polynomial[size - k], k)
        following = adjugates[k] if k < size else Matrix.zeros(size, size)
        lines = [equal(product, grid(following.plus_diagonal(-polynomial[size - k])))] if k > 1 else []
        lines.append(define(coefficient, times(show(Exact.of(-1) / k), Call("trace", product))))
        if k < size:
            lines.append(equal(named("F", adjugates[k], k), product + coefficient * identity(size)))
        rounds.append(tuple(lines))
    return tuple(rounds)


@dataclass(frozen=True)
class ResolventParts:
    """(sI − A)⁻¹ = adjugate/determinant."""

    adjugate: Matrix
    determinant: Polynomial
    variable: str

    @cached_property
    def value(self) -> Matrix:
        return self.adjugate / self.determinant.in_terms_of(self.variable)

    @property
    def written(self) -> Expr:
        if self.adjugate.height == 1:
            return grid(self.value)
        return Product((Quotient(number(1), factored(self.determinant, self.variable)), grid(self.adjugate)))


def resolvent(A: Matrix, variable: str = "s", name: Name | None = None) -> Derivation[ResolventParts]:
    name = name or named("A", A)
    written = shifted(name, Symbol(variable))

    def cite(part: str, found: ResolventParts) -> Step:
        return ResolventRecalled(part, equal(Inverse(written, found.value), found.written))

    return (yield from once(("resolvent", A, variable), _resolvent(name, variable), cite))


def _resolvent(name: Name, variable: str) -> Derivation[ResolventParts]:
    A, point, written = matrix_of(name), Exact.symbol(variable), shifted(name, Symbol(variable))
    steps, polynomial = collect(characteristic_polynomial(name, variable))
    layers = A.resolvent_parts()[1]
    found = ResolventParts(adjugate_at(layers, point), polynomial, variable)
    cofactors = (
        adjugate(shift(A, point), written)
        if A.height <= 3
        else _adjugate_by_recursion(name, layers, found, shown=isinstance(steps[0], TraceRecursion))
    )
    ratio = Quotient(Call("adj", written), det(written))
    inverse = equal(Inverse(written, found.value), ratio, found.written)
    yield Resolvent(equal(written, grid(shift(A, point))), steps, cofactors, inverse)
    return found


def _adjugate_by_recursion(name: Name, layers: list[Matrix], found: ResolventParts, *, shown: bool) -> Step:
    size, variable = len(layers), Symbol(found.variable)
    names = [identity(size), *(named("F", F, k) for k, F in enumerate(layers) if k)]
    rounds = [
        define(
            names[k],
            None
            if shown
            else plus([name * names[k - 1] if k > 1 else name, times(show(found.determinant[size - k]), names[0])]),
        )
        for k in range(1, size)
    ]
    series = plus(F if k == size - 1 else variable ** (size - 1 - k) * F for k, F in enumerate(names))
    return AdjugateByRecursion(tuple(rounds), equal(Call("adj", shifted(name, variable)), series, grid(found.adjugate)))
