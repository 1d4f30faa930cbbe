"""Dividing and factoring sums of exponentials, by writing them as ordinary polynomials: e³ − e is x³ − x."""

from __future__ import annotations

from fractions import Fraction
from math import lcm, prod

from symctrl.algebra.dense_factors import as_sympy
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.generators import Exponential, exponential
from symctrl.algebra.terms import Dense, Monomial, Terms, atoms_of, divide_dense, monomial_of

HIGHEST_DEGREE_FACTORED = 40
HIGHEST_DEGREE_PROBED = 10_000


class _Lattice:
    """Coordinates for the monomials of some sums: the powers of plain atoms, then multiples of base exponents."""

    def __init__(self, *sums: Terms) -> None:
        atoms = sorted({atom for terms in sums for atom in atoms_of(terms)}, key=lambda atom: (atom.key, repr(atom)))
        self.plain = [atom for atom in atoms if not isinstance(atom, Exponential)]
        self.parts = {atom: _parts(atom.exponent) for atom in atoms if isinstance(atom, Exponential)}
        self.scales: dict[Exact, int] = {}
        for parts in self.parts.values():
            for base, multiple in parts.items():
                self.scales[base] = lcm(self.scales.get(base, 1), multiple.denominator)

    def dense(self, terms: Terms) -> tuple[Dense, tuple[int, ...]]:
        """The polynomial with no negative power of an exponential, and the shift that was taken out for that."""
        points = {self._point(monomial): weight for monomial, weight in terms.items()}
        shift = tuple(0 if axis < len(self.plain) else min(column) for axis, column in enumerate(zip(*points)))
        return {tuple(a - b for a, b in zip(point, shift)): weight for point, weight in points.items()}, shift

    def terms(self, dense: Dense, shift: tuple[int, ...]) -> Terms:
        return {self._monomial([a + b for a, b in zip(point, shift)]): int(weight) for point, weight in dense.items()}

    def _point(self, monomial: Monomial) -> tuple[int, ...]:
        powers = dict(monomial)
        parts = next((self.parts[atom] for atom in powers if isinstance(atom, Exponential)), {})
        multiples = (int(parts.get(base, 0) * scale) for base, scale in self.scales.items())
        return (*(powers.get(atom, 0) for atom in self.plain), *multiples)

    def _monomial(self, point: list[int]) -> Monomial:
        multiples = zip(self.scales.items(), point[len(self.plain) :])
        exponent = sum((base * Fraction(multiple, scale) for (base, scale), multiple in multiples), ZERO)
        return monomial_of([*zip(self.plain, point), *([(exponential(exponent), 1)] if exponent.terms else [])])


def _parts(exponent: Exact) -> dict[Exact, Fraction]:
    return {
        Exact.reduced({monomial: 1}, 1, exponent.divisors): Fraction(weight, exponent.scale)
        for monomial, weight in exponent.terms.items()
    }


def divide_sums(dividend: Terms, divisor: Terms) -> Terms | None:
    lattice = _Lattice(dividend, divisor)
    (top, top_shift), (bottom, bottom_shift) = lattice.dense(dividend), lattice.dense(divisor)
    probed = len(top) > 2 and max(map(sum, [*top, *bottom])) < HIGHEST_DEGREE_PROBED
    if probed and (below := _probe(bottom)) and _probe(top) % below:
        return None
    quotient = divide_dense(top, bottom)
    shift = tuple(a - b for a, b in zip(top_shift, bottom_shift))
    return None if quotient is None else lattice.terms(quotient, shift)


def _probe(dense: Dense) -> int:
    """The value at one integer point: most failing divisions fail there already."""
    point = [101 + 36 * place * place for place in range(len(next(iter(dense))))]
    return sum(weight * prod(map(pow, point, exponents)) for exponents, weight in dense.items())


def split_sum(terms: Terms, *, real: bool = True) -> list[Terms]:
    """Factors whose product is the sum. If they must be `real`, one with sines and cosines stays whole."""
    lattice = _Lattice(terms)
    dense, shift = lattice.dense(terms)
    algebraic = any(atom.degree for base in lattice.scales for atom in base.atoms) or any(
        atom.degree for atom in lattice.plain
    )
    if (algebraic and real) or max(map(sum, dense)) > HIGHEST_DEGREE_FACTORED:
        return [terms]
    origin = (0,) * len(shift)
    content, factors = as_sympy(dense).factor_list()
    unit = lattice.terms({origin: content}, shift)
    return [unit, *(lattice.terms(dict(factor), origin) for factor, power in factors for _ in range(power))]
