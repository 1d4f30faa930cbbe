"""The factors of a denominator, and finding them."""

from __future__ import annotations

from functools import lru_cache
from math import gcd, isqrt, prod
from typing import Any

from symctrl.algebra.generators import Exponential
from symctrl.algebra.terms import Dense, Monomial, Terms, atoms_of, divide_dense, from_dense, page_order, split_by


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
        quotient: Terms = {}
        for rest, dense in split_by(terms, self.atoms).items():
            if (part := divide_dense(dense, self._dense)) is None:
                return None
            quotient |= from_dense(part, self.atoms, rest)
        return quotient


def primitive(terms: Terms) -> tuple[int, Terms]:
    """The content, with the sign of the leading term, and what is left."""
    content = gcd(*terms.values())
    if terms[min(terms, key=page_order)] < 0:
        content = -content
    return content, {monomial: weight // content for monomial, weight in terms.items()}


def factorise(terms: Terms) -> tuple[int, dict[Divisor, int]]:
    """The signed content and the irreducible factors, with every atom taken as a free variable."""
    content, rest = primitive(terms)
    factors = dict(_irreducibles(frozenset(rest.items())))
    # The page's leading term of a product need not be the product of its factors' leading terms: π² − 1.
    return content * prod(part.sign**power for part, power in [(Divisor(rest), 1), *factors.items()]), factors


@lru_cache(maxsize=1 << 10)
def _irreducibles(frozen: frozenset[tuple[Monomial, int]]) -> list[tuple[Divisor, int]]:
    terms = dict(frozen)
    atoms = sorted(atoms_of(terms), key=lambda atom: (atom.key, repr(atom)))
    dense = split_by(terms, atoms)[()]
    lowest = [min(column) for column in zip(*dense)]
    found = [(Divisor({((atom, 1),): 1}), power) for atom, power in zip(atoms, lowest) if power]
    dense = {tuple(a - b for a, b in zip(exponents, lowest)): weight for exponents, weight in dense.items()}
    for factor, power in _factor_dense(dense):
        found.append((Divisor(primitive(from_dense(factor, atoms))[1]), power))
    return found


def _factor_dense(dense: Dense) -> list[tuple[Dense, int]]:
    """The plain cases are settled here, so that a 2×2 problem never waits for SymPy to load."""
    degree = max(map(sum, dense))
    if degree <= 1:
        return [(dense, 1)] * degree
    if degree == 2 and len(next(iter(dense))) == 1:
        c, b, a = (dense.get((power,), 0) for power in range(3))
        gap = isqrt(max(b * b - 4 * a * c, 0))
        if gap * gap != b * b - 4 * a * c:
            return [(dense, 1)]
        if not gap:
            return [({(1,): 2 * a, (0,): b}, 2)]
        return [({(1,): 2 * a, (0,): b + side * gap}, 1) for side in (-1, 1)]
    return [(dict(factor), power) for factor, power in as_sympy(dense).factor_list()[1]]


def as_sympy(dense: Dense) -> Any:
    from sympy.polys.domains import ZZ
    from sympy.polys.rings import PolyRing

    width = len(next(iter(dense)))
    return PolyRing([f"x{place}" for place in range(width)], ZZ).from_dict(dense)
