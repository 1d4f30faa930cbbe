"""The factors of a denominator, and finding them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import gcd, isqrt, prod
from typing import Any

from symctrl.algebra.generators import Exponential, Generator
from symctrl.algebra.terms import Dense, Monomial, Terms, atoms_of, divide_dense, from_dense, page_order, split_by

LARGEST_SEARCHED = 50_000


class Divisor:
    """A primitive polynomial with a positive leading term. It is irreducible, unless it holds exponentials."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.atoms = sorted(atoms_of(terms), key=lambda atom: (atom.key, repr(atom)))
        self.symbols = frozenset[str]().union(*(atom.symbols for atom in self.atoms))
        self.transcendental = any(isinstance(atom, Exponential) for atom in self.atoms)
        self._dense = split_by(terms, self.atoms)[()]
        self._key = frozenset(terms.items())
        self.sign = 1 if self._dense[max(self._dense)] > 0 else -1
        """Of the lexicographically first term. Unlike that of the first on the page, it is multiplicative."""

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Divisor) and self._key == other._key

    def divide(self, terms: Terms) -> Terms | None:
        """The exact quotient, or None."""
        if self.transcendental:
            from symctrl.algebra.exponential_sums import divide_sums

            return divide_sums(terms, self.terms)
        if len(self.terms) == 1:
            return _lowered(terms, self.atoms[0])
        quotient: Terms = {}
        for rest, dense in split_by(terms, self.atoms).items():
            if (part := divide_dense(dense, self._dense)) is None:
                return None
            quotient |= from_dense(part, self.atoms, rest)
        return quotient


def _lowered(terms: Terms, atom: Generator) -> Terms | None:
    if not all(any(other is atom for other, _ in monomial) for monomial in terms):
        return None
    return {
        tuple([(other, power - (other is atom)) for other, power in monomial if other is not atom or power > 1]): weight
        for monomial, weight in terms.items()
    }


def primitive(terms: Terms) -> tuple[int, Terms]:
    """The content, with the sign of the leading term, and what is left."""
    content = gcd(*terms.values())
    if terms[min(terms, key=page_order)] < 0:
        content = -content
    return content, {monomial: weight // content for monomial, weight in terms.items()}


def factorise(terms: Terms) -> tuple[int, dict[Divisor, int]]:
    """The signed content and the irreducible factors, with every atom taken as a free variable."""
    content, factors = _factorised(frozenset(terms.items()))
    return content, dict(factors)


@lru_cache(maxsize=1 << 10)
def _factorised(frozen: frozenset[tuple[Monomial, int]]) -> tuple[int, list[tuple[Divisor, int]]]:
    content, rest = primitive(dict(frozen))
    factors = _irreducibles(rest)
    # The page's leading term of a product need not be the product of its factors' leading terms: π² − 1.
    return content * prod(part.sign**power for part, power in [(Divisor(rest), 1), *factors]), factors


def _irreducibles(terms: Terms) -> list[tuple[Divisor, int]]:
    atoms = sorted(atoms_of(terms), key=lambda atom: (atom.key, repr(atom)))
    dense = split_by(terms, atoms)[()]
    lowest = [min(column) for column in zip(*dense)]
    found = [(Divisor({((atom, 1),): 1}), power) for atom, power in zip(atoms, lowest) if power]
    dense = {tuple(a - b for a, b in zip(exponents, lowest)): weight for exponents, weight in dense.items()}
    for factor, power in _factor_dense(dense):
        found.append((Divisor(primitive(from_dense(factor, atoms))[1]), power))
    return found


def _factor_dense(dense: Dense) -> list[tuple[Dense, int]]:
    """Rational roots settle most coursework, which then never waits for SymPy to load."""
    degree = max(map(sum, dense))
    if degree <= 1:
        return [(dense, 1)] * degree
    found: list[tuple[Dense, int]] = []
    if len(next(iter(dense))) == 1 and max(abs(dense[(0,)]), abs(dense[(degree,)])) <= LARGEST_SEARCHED:
        for candidate in _linear_candidates(dense[(0,)], dense[(degree,)]):
            power = 0
            while degree > 1 and (quotient := divide_dense(dense, candidate)) is not None:
                dense, degree, power = quotient, degree - 1, power + 1
            if power:
                alike = degree == 1 and divide_dense(dense, candidate) is not None
                found.append((candidate, power + alike))
                degree -= alike
            if degree <= 1:
                break
        if degree <= 3:
            return found + [(dense, 1)] * (degree > 0)
    return found + [(dict(factor), power) for factor, power in as_sympy(dense).factor_list()[1]]


def _linear_candidates(constant: int, lead: int) -> Iterator[Dense]:
    """qx ± p, for p a divisor of the constant term and q one of the leading coefficient."""

    def divisors_of(number: int) -> list[int]:
        small = [k for k in range(1, isqrt(abs(number)) + 1) if number % k == 0]
        return sorted({*small, *(abs(number) // k for k in small)})

    for q, p in product(divisors_of(lead), divisors_of(constant)):
        if gcd(p, q) == 1:
            yield {(1,): q, (0,): p}
            yield {(1,): q, (0,): -p}


def as_sympy(dense: Dense) -> Any:
    from sympy.polys.domains import ZZ
    from sympy.polys.rings import PolyRing

    width = len(next(iter(dense)))
    return PolyRing([f"x{place}" for place in range(width)], ZZ).from_dict(dense)
