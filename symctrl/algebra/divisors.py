"""The factors of a denominator, and finding them."""

from __future__ import annotations

from functools import cached_property, lru_cache
from itertools import repeat
from math import gcd, prod
from operator import sub

from symctrl.algebra.dense_factors import factor_dense
from symctrl.algebra.generators import Exponential, Generator
from symctrl.algebra.interning import unique
from symctrl.algebra.terms import (
    Monomial,
    Terms,
    atoms_of,
    divide_dense,
    divide_rising,
    from_dense,
    page_order,
    probe,
    split_by,
    with_power,
    without,
)


class Divisor:
    """A primitive polynomial with a positive leading term. It is irreducible, unless it holds exponentials.

    Each exists once, through `divisor_of`, so identity is equality.
    """

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.atoms = _in_order(terms)
        self.symbols = frozenset([name for atom in self.atoms for name in atom.symbols])
        self.transcendental = Exponential in map(type, self.atoms)
        self.probe = 1 if self.transcendental else probe(terms) or 1
        """It divides the probe of every multiple."""
        self._dense = split_by(terms, self.atoms)[()]
        self.sign = 1 if self._dense[max(self._dense)] > 0 else -1
        """Of the lexicographically first term. Unlike that of the first on the page, it is multiplicative."""

    def divide(self, terms: Terms) -> Terms | None:
        """The exact quotient, or None."""
        if self.transcendental:
            from symctrl.algebra.exponential_sums import divide_sums

            return divide_sums(terms, self.terms)
        if len(self.atoms) == 1:
            return self._divide_in(self.atoms[0], terms)
        quotient: Terms = {}
        for rest, dense in split_by(terms, self.atoms).items():
            if (part := divide_dense(dense, self._dense)) is None:
                return None
            quotient |= from_dense(part, self.atoms, rest)
        return quotient

    @cached_property
    def _rising(self) -> list[int]:
        return [self._dense.get((power,), 0) for power in range(max(self._dense)[0] + 1)]

    def _divide_in(self, atom: Generator, terms: Terms) -> Terms | None:
        groups: dict[Monomial, dict[int, int]] = {}
        for monomial, weight in terms.items():
            rest, power = without(monomial, atom)
            groups.setdefault(rest, {})[power] = weight
        quotient: Terms = {}
        for rest, group in groups.items():
            rising = list(map(group.get, range(max(group) + 1), repeat(0)))
            if (part := divide_rising(rising, self._rising)) is None:
                return None
            for power in reversed(range(len(part))):
                if part[power]:
                    quotient[with_power(rest, atom, power)] = part[power]
        return quotient


def divisor_of(terms: Terms) -> Divisor:
    return unique(Divisor, frozenset(terms.items()), terms)


def primitive(terms: Terms) -> tuple[int, Terms]:
    """The content, with the sign of the leading term, and what is left."""
    content = gcd(*terms.values())
    if min(terms.values()) < 0 and terms[min(terms, key=page_order)] < 0:
        content = -content
    return content, terms if content == 1 else {monomial: weight // content for monomial, weight in terms.items()}


def factorise(terms: Terms) -> tuple[int, dict[Divisor, int]]:
    """The signed content and the irreducible factors, with every atom taken as a free variable."""
    content, factors = _factorised(frozenset(terms.items()))
    return content, dict(factors)


@lru_cache(maxsize=1 << 10)
def _factorised(frozen: frozenset[tuple[Monomial, int]]) -> tuple[int, list[tuple[Divisor, int]]]:
    terms = dict(frozen)
    atoms, content = _in_order(terms), gcd(*terms.values())
    dense = split_by(terms, atoms)[()]
    lowest = [min(column) for column in zip(*dense)]
    found = [(divisor_of({((atom, 1),): 1}), power) for atom, power in zip(atoms, lowest) if power]
    rest = {tuple(map(sub, exponents, lowest)): weight // content for exponents, weight in dense.items()}
    found += [(divisor_of(primitive(from_dense(factor, atoms))[1]), power) for factor, power in factor_dense(rest)]
    # The page's leading term of a product need not be the product of its factors' leading terms: π² − 1.
    sign = prod([part.sign**power for part, power in found])
    return content * (sign if dense[max(dense)] > 0 else -sign), found


def _in_order(terms: Terms) -> list[Generator]:
    atoms = list(atoms_of(terms))
    return sorted(atoms, key=lambda atom: (atom.key, repr(atom))) if len(atoms) > 1 else atoms
