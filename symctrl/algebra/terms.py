"""Sparse polynomials with integer coefficients, in atoms that reduce by their own relations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import prod
from operator import add, sub
from typing import TypeAlias

from symctrl.algebra.generators import Exponential, Generator, exponential

Monomial: TypeAlias = tuple[tuple[Generator, int], ...]
Terms: TypeAlias = dict[Monomial, int]
Dense: TypeAlias = dict[tuple[int, ...], int]
"""Terms keyed by exponents, in an agreed order of the atoms."""
HIGHEST_DEGREE_PROBED = 10_000
_PROBE_POINT = [101 + 36 * place * place for place in range(256)]


def monomial_of(powers: Iterable[tuple[Generator, int]]) -> Monomial:
    return tuple(sorted((pair for pair in powers if pair[1]), key=lambda pair: pair[0].serial))


def atoms_of(terms: Terms) -> frozenset[Generator]:
    return frozenset([atom for monomial in terms for atom, _ in monomial])


def page_order(monomial: Monomial) -> tuple[int, list[tuple[tuple[int, str], int, str]]]:
    """Sorts by descending degree in the parameters, then alphabetically."""
    degree = sum(power for atom, power in monomial if atom.symbols)
    return -degree, sorted((atom.key, -power, repr(atom)) for atom, power in monomial)


@lru_cache(maxsize=1 << 15)
def _times(left: Monomial, right: Monomial) -> tuple[Monomial, bool]:
    """The product, and whether an algebraic atom in it has reached its degree."""
    powers = dict(left)
    for atom, power in right:
        powers[atom] = powers.get(atom, 0) + power
    exponents = [atom.exponent for atom, _ in left + right if isinstance(atom, Exponential)]
    if len(exponents) == 2:
        powers = {atom: power for atom, power in powers.items() if not isinstance(atom, Exponential)}
        if (total := exponents[0] + exponents[1]).terms:
            powers[exponential(total)] = 1
    return monomial_of(powers.items()), any(0 < atom.degree <= power for atom, power in powers.items())


@lru_cache(maxsize=1 << 12)
def _reduced(monomial: Monomial) -> Terms:
    atom = next(atom for atom, power in reversed(monomial) if 0 < atom.degree <= power)
    rest = monomial_of((other, power - atom.degree * (other is atom)) for other, power in monomial)
    overflows = any(0 < other.degree <= power for other, power in rest)
    return sum_of_products([(_reduced(rest) if overflows else {rest: 1}, atom.overflow, 1)])


def multiply(left: Terms, right: Terms) -> Terms:
    if len(left) == 1 and () in left:
        left, right = right, left
    if len(right) == 1 and () in right:
        factor = right[()]
        return left if factor == 1 else {monomial: weight * factor for monomial, weight in left.items()}
    return sum_of_products([(left, right, 1)])


def sum_of_products(products: Iterable[tuple[Terms, Terms, int]]) -> Terms:
    """Σ weight·left·right, reduced once at the end."""
    total: Terms = {}
    overflowing: Terms = {}
    for left, right, weight in products:
        for first, a in left.items():
            a *= weight
            for second, b in right.items():
                if first and second:
                    monomial, overflows = _times(first, second)
                    if overflows:
                        overflowing[monomial] = overflowing.get(monomial, 0) + a * b
                        continue
                else:
                    monomial = first or second
                total[monomial] = total.get(monomial, 0) + a * b
    for monomial, weight in overflowing.items():
        if weight:
            add_into(total, _reduced(monomial), weight)
    return without_zeros(total)


def without_zeros(terms: Terms) -> Terms:
    return terms if all(terms.values()) else {monomial: weight for monomial, weight in terms.items() if weight}


def add_into(total: Terms, terms: Terms, weight: int) -> None:
    """Terms that cancel are left in `total` as zeros."""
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
    cheap = len(dividend) > 2 and max(map(sum, [*dividend, *divisor])) < HIGHEST_DEGREE_PROBED
    if cheap and (probe := _probe(divisor)) and _probe(dividend) % probe:
        return None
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


def _probe(dense: Dense) -> int:
    """The value at one integer point: most failing divisions fail there already."""
    return sum(weight * prod(map(pow, _PROBE_POINT, exponents)) for exponents, weight in dense.items())
