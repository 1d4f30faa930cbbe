"""1/x: the denominator is cleared of algebraic atoms, one at a time from the top of the tower, and factored."""

from __future__ import annotations

from functools import lru_cache

from symctrl.algebra.divisors import divisor_of, factorise, primitive
from symctrl.algebra.exact import ONE, ZERO, Exact, I, dot, product, total
from symctrl.algebra.exponential_sums import split_sum
from symctrl.algebra.generators import Exponential, Gate, Generator, Root, exponential
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial, coefficients_in, linear
from symctrl.algebra.terms import Monomial, Terms, without
from symctrl.errors import CheckFailed, Refusal


def invert(value: Exact) -> Exact:
    if not value:
        raise ZeroDivisionError("division by zero")
    return _proved_inverse(value.numerator) * value.denominator


@lru_cache(maxsize=1 << 9)
def _proved_inverse(value: Exact) -> Exact:
    """The checker divides too, so a fault here would pass it unseen. Multiplying back rules that out."""
    inverse = _invert_polynomial(value)
    if value * inverse.numerator != inverse.denominator:
        raise CheckFailed("a division failed its check, so no solution is given; please report it")
    return inverse


def _invert_polynomial(value: Exact) -> Exact:
    if value.holds(Gate):
        raise Refusal("a step or an impulse cannot stand in a denominator")
    if value.holds(Exponential):
        groups = by_exponent(value)
        roots = [atom for atom in value.atoms if isinstance(atom, Root)]
        if len(groups) > 1 and len(roots) == 1 and not any(roots[0] in exponent.atoms for exponent in groups):
            return _invert_by_norm(value, roots[0])
        if len(groups) > 1:
            turn = _turn_to_real(value)
            return product(map(_invert_sum, split_sum((value * turn).terms))) * turn
        [(exponent, coefficient)] = groups.items()
        return coefficient.inverse() * Exact.atom(exponential(-exponent))
    if (top := top_algebraic(value)) is None:
        content, divisors = factorise(value.terms)
        return Exact({(): 1}, 1, divisors) / content
    if top.degree == 2:
        plain, weight = coefficients_in(value, top)
        conjugate = plain - weight * Exact.atom(top)
        # Radicals that depend on each other can make the conjugate zero, and then both halves are equal.
        return (plain * 2).inverse() if conjugate.is_zero else conjugate * (value * conjugate).inverse()
    return _invert_modulo(Polynomial(coefficients_in(value, top)), top, defining_polynomial(top, value))


def _turn_to_real(value: Exact) -> Exact:
    """A factor of size 1 that makes a sum real, if there is one: i − ie²ⁱ becomes 2 sin 1. Otherwise 1."""
    from symctrl.algebra.complex_parts import imaginary_part

    if value.is_real:
        return ONE
    exponents = by_exponent(value)
    angle = total(map(imaginary_part, exponents)) / len(exponents)
    back = Exact.atom(exponential(-angle * I)) if angle.terms else ONE
    return next((turn for turn in (back, back * I) if (value * turn).is_real), ONE)


def _invert_sum(terms: Terms) -> Exact:
    if len(by_exponent(Exact(terms))) == 1:
        return Exact(terms).inverse()
    content, rest = primitive(terms)
    return Exact({(): 1}, 1, {divisor_of(rest): 1}) / content


def _invert_by_norm(value: Exact, root: Root) -> Exact:
    """All the roots of one polynomial then share a denominator, which keeps sums over them short."""
    powers = [Exact.atom(root) ** power for power in range(root.degree)]
    columns = [Polynomial(coefficients_in(value * power, root)) for power in powers]
    times_value = Matrix([column[row] for column in columns] for row in range(root.degree))
    return dot(powers, times_value.adjugate().column(0)) / times_value.det()


def _invert_modulo(element: Polynomial, atom: Generator, modulus: Polynomial) -> Exact:
    """The extended Euclidean algorithm."""
    previous, current = modulus, element
    before, multiplier = Polynomial([]), Polynomial([1])
    while current.degree > 0:
        quotient, remainder = divmod(previous, current)
        if remainder.degree < 0:
            return _invert_modulo(element, atom, modulus // current.monic())
        previous, current = current, remainder
        before, multiplier = multiplier, before - quotient * multiplier
    return multiplier.at(Exact.atom(atom)) / current.lead


def top_algebraic(value: Exact) -> Generator | None:
    return max([atom for atom in value.atoms if atom.degree], key=lambda atom: atom.serial, default=None)


def defining_polynomial(atom: Generator, value: Exact) -> Polynomial:
    """A polynomial that `atom` is a root of, with the sibling roots that occur in `value` divided out."""
    if not isinstance(atom, Root):
        return Polynomial([-Exact(atom.overflow), 0, 1])
    polynomial = Polynomial(atom.coefficients)
    for other in value.atoms - {atom}:
        if isinstance(other, Root) and other.family == atom.family:
            polynomial //= linear(Exact.atom(other))
    return polynomial


def by_exponent(value: Exact) -> dict[Exact, Exact]:
    """The numerator's exponentials, as exponent → coefficient."""
    return {atom.exponent if atom else ZERO: factor for atom, factor in by_exponential(value).items()}


def by_exponential(value: Exact) -> dict[Exponential | None, Exact]:
    groups: dict[Exponential | None, Terms] = {}
    for monomial, weight in value.terms.items():
        found, rest = _exponential_in(monomial)
        groups.setdefault(found, {})[rest] = weight
    return {atom: Exact.reduced(terms, value.scale, value.divisors) for atom, terms in groups.items()}


@lru_cache(maxsize=1 << 12)
def _exponential_in(monomial: Monomial) -> tuple[Exponential | None, Monomial]:
    for atom, _ in monomial:
        if isinstance(atom, Exponential):
            return atom, without(monomial, atom)[0]
    return None, monomial
