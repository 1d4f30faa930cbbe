"""Irreducible factors of a polynomial, over the field that its coefficients lie in."""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from math import lcm

from symctrl.algebra.dense_factors import small_factors
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact, total
from symctrl.algebra.exponential_sums import split_sum
from symctrl.algebra.generators import Exponential, Generator, Root
from symctrl.algebra.inversion import top_algebraic
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.rewriting import replace_atoms

UNKNOWN = "(x)"  # no parameter can have this name


def irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Monic factors with their multiplicities, in no particular order."""
    return list(_irreducible_factors(polynomial))


@lru_cache(maxsize=1 << 6)
def _irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    if polynomial.degree <= 1:
        return [(polynomial.monic(), 1)] if polynomial.degree == 1 else []
    if factors := _found_by_search(polynomial):
        return factors
    value = polynomial.in_terms_of(UNKNOWN).numerator
    if value.holds(Exponential) or value.holds(Root):
        return [(factor, power) for part, power in _square_free(polynomial) for factor in _real_factors(part)]
    if top_algebraic(value) is None:
        found = factorise(value.terms)[1].items()
        return [(Polynomial.of(Exact(part.terms), UNKNOWN).monic(), k) for part, k in found if UNKNOWN in part.symbols]
    return [(factor, power) for part, power in _square_free(polynomial) for factor in _split_over_surds(part)]


def _found_by_search(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """The factors of a rational polynomial with a constant term, if they are small. Otherwise none."""
    if not polynomial[0].terms or any(each.top is None for each in polynomial.coefficients):
        return []
    scale = lcm(*[each.scale for each in polynomial.coefficients])
    factors, complete = small_factors([(each.top or 0) * scale // each.scale for each in polynomial.coefficients])
    return [(Polynomial(rising).monic(), power) for rising, power in factors if complete]


def _square_free(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    parts = []
    repeated = polynomial.gcd(polynomial.derivative())
    distinct = (polynomial // repeated).monic()
    for multiplicity in range(1, polynomial.degree + 1):
        further = distinct.gcd(repeated)
        if further.degree < distinct.degree:
            parts.append((distinct // further, multiplicity))
        distinct, repeated = further, repeated // further
    return parts


def split_over_exponentials(polynomial: Polynomial) -> list[Polynomial]:
    """The factors that show when the exponentials in the coefficients count as variables. They may be complex."""
    parts = split_sum(polynomial.in_terms_of(UNKNOWN).terms, real=False)
    factors = [Polynomial.of(Exact(terms), UNKNOWN) for terms in parts]
    return [factor.monic() for factor in factors if factor.degree > 0]


def _real_factors(polynomial: Polynomial) -> list[Polynomial]:
    """λ − cos a is split off, but z² − 2z cos T + 1 stays whole."""
    if polynomial.degree == 1 or any(coefficient.holds(Root) for coefficient in polynomial.coefficients):
        return [polynomial.monic()]
    real, others = [], Polynomial([1])
    for factor in split_over_exponentials(polynomial):
        if all(coefficient.is_real for coefficient in factor.coefficients):
            real.append(factor)
        else:
            others *= factor
    return [*real, others] if others.degree else real


def _split_over_surds(polynomial: Polynomial) -> list[Polynomial]:
    """Trager's method: factor the norm, after a shift that makes it square-free, and take gcds."""
    if polynomial.degree == 1:
        return [polynomial]
    surds = sorted(_surds(polynomial.in_terms_of(UNKNOWN)), key=lambda atom: atom.key)
    for attempt in count():
        shift = total(Exact.atom(atom) * attempt**place for place, atom in enumerate(surds, 1))
        shifted = polynomial.shifted(shift)
        parts = irreducible_factors(_norm(shifted, surds))
        if all(multiplicity == 1 for _, multiplicity in parts) or attempt > polynomial.degree**2:
            break
    factors = []
    for part, _ in parts:
        if (common := shifted.gcd(part)).degree > 0:
            factors.append(common.shifted(-shift))
            shifted //= common
    return factors


def _surds(value: Exact) -> set[Generator]:
    found = {atom for atom in value.atoms if atom.degree}
    return found.union(*(_surds(Exact(atom.overflow)) for atom in found))


def _norm(polynomial: Polynomial, surds: list[Generator]) -> Polynomial:
    value = polynomial.in_terms_of(UNKNOWN)
    for atom in sorted(surds, key=lambda atom: -atom.serial):
        value *= replace_atoms(value, {atom: -Exact.atom(atom)})
    return Polynomial.of(value, UNKNOWN)
