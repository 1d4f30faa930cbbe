"""Sparse polynomials with integer coefficients, in atoms that reduce by their own relations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import prod
from operator import add, mul, sub
from typing import TypeAlias

from symctrl.algebra.generators import Exponential, Generator, exponential

Monomial: TypeAlias = tuple[tuple[Generator, int], ...]
Terms: TypeAlias = dict[Monomial, int]
Dense: TypeAlias = dict[tuple[int, ...], int]
"""Terms keyed by exponents, in an agreed order of the atoms."""


def monomial_of(powers: Iterable[tuple[Generator, int]]) -> Monomial:
    kept = [pair for pair in powers if pair[1]]
    return tuple(sorted(kept, key=lambda pair: pair[0].serial) if len(kept) > 1 else kept)


@lru_cache(maxsize=1 << 13)
def without(monomial: Monomial, atom: Generator) -> tuple[Monomial, int]:
    """The rest of the monomial, and the power of the atom in it."""
    for place, (other, power) in enumerate(monomial):
        if other is atom:
            return monomial[:place] + monomial[place + 1 :], power
    return monomial, 0


@lru_cache(maxsize=1 << 13)
def with_power(rest: Monomial, atom: Generator, power: int) -> Monomial:
    return monomial_of((*rest, (atom, power)))


def atoms_of(terms: Terms) -> frozenset[Generator]:
    return frozenset([atom for monomial in terms for atom, _ in monomial])


@lru_cache(maxsize=1 << 12)
def page_order(monomial: Monomial) -> tuple[int, list[tuple[tuple[int, str], int, str]]]:
    """Sorts by descending degree in the parameters, then alphabetically."""
    degree = sum([power for atom, power in monomial if atom.symbols])
    return -degree, sorted([(atom.key, -power, repr(atom)) for atom, power in monomial])


@lru_cache(maxsize=1 << 15)
def _times(left: Monomial, right: Monomial) -> tuple[Monomial, int]:
    """The product and its factor, as −1 for i·i. A factor 0 says that the product has yet to be reduced to a sum."""
    powers, exponentials, overflows = dict(left), [], False
    for atom, power in right:
        powers[atom] = powers.get(atom, 0) + power
    for atom, _ in left + right:
        if isinstance(atom, Exponential):
            exponentials.append(atom)
        elif 0 < atom.degree <= powers[atom]:
            overflows = True
    if len(exponentials) == 2:
        powers.update(dict.fromkeys(exponentials, 0))
        if (total := exponentials[0].exponent + exponentials[1].exponent).terms:
            powers[exponential(total)] = 1
    product = monomial_of(powers.items())
    if not overflows:
        return product, 1
    terms = _reduced(product)
    return next(iter(terms.items())) if len(terms) == 1 else (product, 0)


@lru_cache(maxsize=1 << 12)
def _reduced(monomial: Monomial) -> Terms:
    """With its algebraic atoms brought below their degrees, from the top of the tower down."""
    atom = next(atom for atom, power in reversed(monomial) if 0 < atom.degree <= power)
    rest = monomial_of((other, power - atom.degree if other is atom else power) for other, power in monomial)
    overflows = any(0 < other.degree <= power for other, power in rest)
    return multiply(_reduced(rest) if overflows else {rest: 1}, atom.overflow)


def multiply(left: Terms, right: Terms) -> Terms:
    if len(left) == 1 and () in left:
        left, right = right, left
    if len(right) == 1 and () in right:
        factor = right[()]
        return left if factor == 1 else {monomial: weight * factor for monomial, weight in left.items()}
    total: Terms = {}
    add_product(total, left, right, 1)
    return {monomial: weight for monomial, weight in total.items() if weight} if 0 in total.values() else total


def add_product(total: Terms, left: Terms, right: Terms, weight: int) -> None:
    """Adds weight·left·right. Terms that cancel are left in `total` as zeros."""
    overflowing: Terms = {}
    for first, a in left.items():
        a *= weight
        for second, b in right.items():
            if first and second:
                monomial, factor = _times(first, second)
                if not factor:
                    overflowing[monomial] = overflowing.get(monomial, 0) + a * b
                    continue
                b *= factor
            else:
                monomial = first or second
            total[monomial] = total.get(monomial, 0) + a * b
    if overflowing:
        for monomial, a in overflowing.items():
            add_into(total, _reduced(monomial), a)


def add_into(total: Terms, terms: Terms, weight: int) -> None:
    for monomial, coefficient in terms.items():
        total[monomial] = total.get(monomial, 0) + coefficient * weight


def split_by(terms: Terms, atoms: Sequence[Generator]) -> dict[Monomial, Dense]:
    """For each monomial in the other atoms, its coefficient as a polynomial in `atoms`."""
    places = {atom: place for place, atom in enumerate(atoms)}
    groups: dict[Monomial, Dense] = {}
    for monomial, weight in terms.items():
        exponents = [0] * len(atoms)
        rest = []
        for pair in monomial:
            if pair[0] in places:
                exponents[places[pair[0]]] = pair[1]
            else:
                rest.append(pair)
        groups.setdefault(tuple(rest), {})[tuple(exponents)] = weight
    return groups


def from_dense(dense: Dense, atoms: Sequence[Generator], rest: Monomial = ()) -> Terms:
    return {monomial_of((*rest, *zip(atoms, exponents))): int(weight) for exponents, weight in dense.items()}


def divide_dense(dividend: Dense, divisor: Dense) -> Dense | None:
    """The exact quotient by a primitive polynomial, or None if there is a remainder."""
    remainder, quotient = dict(dividend), {}
    lead = max(divisor)
    while remainder:
        top = max(remainder)
        shift = tuple(map(sub, top, lead))
        weight, left_over = divmod(remainder[top], divisor[lead])
        if left_over or min(shift) < 0:
            return None
        quotient[shift] = weight
        for exponents, coefficient in divisor.items():
            place = tuple(map(add, exponents, shift))
            if value := remainder.get(place, 0) - weight * coefficient:
                remainder[place] = value
            else:
                del remainder[place]
    return quotient


def divide_rising(dividend: list[int], divisor: list[int]) -> list[int] | None:
    """The same in one variable, by rising coefficients."""
    remainder, quotient = dividend.copy(), []
    *lower, lead = divisor
    for shift in reversed(range(len(dividend) - len(lower))):
        weight, left_over = divmod(remainder.pop(), lead)
        if left_over:
            return None
        quotient.append(weight)
        for place, coefficient in enumerate(lower, shift):
            remainder[place] -= weight * coefficient
    return None if any(remainder) else quotient[::-1]


def probe(terms: Terms) -> int:
    """The value with an integer for each atom. Most divisions that fail, fail there already."""
    return sum(map(mul, terms.values(), map(_probe, terms)))


@lru_cache(maxsize=1 << 13)
def _probe(monomial: Monomial) -> int:
    return prod([pow(101 + atom.serial**2 % 9973, power) for atom, power in monomial])
