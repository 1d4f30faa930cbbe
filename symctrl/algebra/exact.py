"""The one scalar type: rationals, surds, parameters, functions of s and functions of t.

A value is a polynomial in atoms over a denominator that is kept factored and free of algebraic atoms. Sums and
products therefore need no gcd, and a value is zero exactly when its numerator is, save for the relations between
atoms that `zero` knows.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from math import gcd, lcm
from typing import TypeAlias

from symctrl.algebra.divisors import Divisor
from symctrl.algebra.generators import IMAGINARY, Generator, variable
from symctrl.algebra.terms import Terms, add_into, atoms_of, multiply, page_order, sum_of_products, without_zeros

Scalar: TypeAlias = "Exact | int | Fraction"
Divisors: TypeAlias = Mapping[Divisor, int]
_NO_DIVISORS: Divisors = {}


class Exact:
    """terms / (scale · Π divisor^power), in lowest terms. Immutable."""

    __slots__ = ("_atoms", "_key", "_symbols", "divisors", "scale", "terms")

    def __init__(self, terms: Terms, scale: int = 1, divisors: Divisors = _NO_DIVISORS) -> None:
        self.terms = terms
        self.scale = scale
        self.divisors = divisors
        self._atoms: frozenset[Generator] | None = None
        self._key: Hashable = None
        self._symbols: frozenset[str] | None = None

    @staticmethod
    def of(value: Scalar) -> Exact:
        if isinstance(value, Exact):
            return value
        return ONE if value == 1 else Exact({(): value.numerator}, value.denominator) if value else ZERO

    @staticmethod
    def symbol(name: str) -> Exact:
        return Exact.atom(variable(name))

    @staticmethod
    def atom(atom: Generator) -> Exact:
        return Exact({((atom, 1),): 1})

    @staticmethod
    def reduced(terms: Terms, scale: int = 1, divisors: Divisors = _NO_DIVISORS) -> Exact:
        if not terms:
            return ZERO
        if divisors:
            terms, divisors = _cancel(terms, divisors)
        if scale != 1 and (common := gcd(scale, *terms.values())) != 1:
            terms, scale = {monomial: weight // common for monomial, weight in terms.items()}, scale // common
        return Exact(terms, scale, divisors)

    @property
    def key(self) -> Hashable:
        if self._key is None:
            self._key = (frozenset(self.terms.items()), self.scale, frozenset(self.divisors.items()))
        return self._key

    @property
    def atoms(self) -> frozenset[Generator]:
        if self._atoms is None:
            above = atoms_of(self.terms)
            self._atoms = above.union(*[divisor.atoms for divisor in self.divisors]) if self.divisors else above
        return self._atoms

    @property
    def symbols(self) -> frozenset[str]:
        """The names of all the variables and parameters that it depends on."""
        if self._symbols is None:
            self._symbols = frozenset([name for atom in self.atoms for name in atom.symbols])
        return self._symbols

    @property
    def rational(self) -> Fraction | None:
        if not self.terms:
            return Fraction(0)
        if len(self.terms) == 1 and () in self.terms and not self.divisors:
            return Fraction(self.terms[()], self.scale)
        return None

    @property
    def numerator(self) -> Exact:
        return Exact(self.terms)

    @property
    def denominator(self) -> Exact:
        return Exact(_expand(self.divisors)) * self.scale

    def denominator_factors(self) -> list[Exact]:
        return [Exact(divisor.terms) for divisor in self.divisors]

    @property
    def is_zero(self) -> bool:
        """Whether it is identically zero. A parameter counts as a free variable."""
        if not self.terms:
            return True
        if all(atom.independent for atom in self.atoms):
            return False
        from symctrl.algebra.zero import vanishes

        return vanishes(self)

    @property
    def is_real(self) -> bool:
        """Parameters and variables count as real."""
        from symctrl.algebra.complex_parts import conjugate

        return conjugate(self) == self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Exact):
            if not isinstance(other, int | Fraction):
                return NotImplemented
            other = Exact.of(other)
        if self.terms == other.terms and self.scale == other.scale and self.divisors == other.divisors:
            return True
        canonical = not self.divisors and not other.divisors and all(a.independent for a in self.atoms | other.atoms)
        return not canonical and (self - other).is_zero

    def __hash__(self) -> int:
        return hash(self.key)

    def __bool__(self) -> bool:
        return not self.is_zero

    def __neg__(self) -> Exact:
        return Exact({monomial: -weight for monomial, weight in self.terms.items()}, self.scale, self.divisors)

    def __add__(self, other: Scalar) -> Exact:
        return total((self, Exact.of(other)))

    def __sub__(self, other: Scalar) -> Exact:
        return total((self, -Exact.of(other)))

    def __rsub__(self, other: Scalar) -> Exact:
        return -self + other

    def __mul__(self, other: Scalar) -> Exact:
        if not isinstance(other, Exact):
            if not isinstance(other, int | Fraction):
                return NotImplemented
            other = Exact.of(other)
        if not self.terms or not other.terms:
            return ZERO
        if self is ONE or other is ONE:
            return self if other is ONE else other
        terms, scale = multiply(self.terms, other.terms), self.scale * other.scale
        if not self.divisors and not other.divisors:
            return Exact.reduced(terms, scale)
        divisors = _merged(self.divisors, other.divisors)
        if not self.atoms or not other.atoms:  # a rational factor cancels no divisor
            lowest = Exact.reduced(terms, scale)
            return Exact(lowest.terms, lowest.scale, divisors)
        return Exact.reduced(terms, scale, divisors)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Scalar) -> Exact:
        return self * Exact.of(other).inverse()

    def __rtruediv__(self, other: Scalar) -> Exact:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Exact:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def inverse(self) -> Exact:
        if (rational := self.rational) is not None:
            return Exact.of(1 / rational)
        from symctrl.algebra.inversion import invert

        return invert(self)

    def __repr__(self) -> str:
        written = [
            "*".join([str(self.terms[monomial]), *sorted(f"{atom!r}**{power}" for atom, power in monomial)])
            for monomial in sorted(self.terms, key=page_order)
        ]
        below = sorted(f"/({Exact(divisor.terms)})**{power}" for divisor, power in self.divisors.items())
        below += [f"/{self.scale}"] * (self.scale != 1)
        text = " + ".join(written) or "0"
        return f"({text}){''.join(below)}" if below else text


ZERO = Exact({})
ONE = Exact({(): 1})
I = Exact.atom(IMAGINARY)


def total(values: Iterable[Exact]) -> Exact:
    """A sum over one common denominator, cancelled once."""
    values = [value for value in values if value.terms]
    if len(values) <= 1:
        return values[0] if values else ZERO
    scale = lcm(*[value.scale for value in values])
    divisors = common_divisors(values)
    terms: Terms = {}
    for value in values:
        lifted = value.terms
        if divisors and value.divisors != divisors:
            missing = {divisor: power - value.divisors.get(divisor, 0) for divisor, power in divisors.items()}
            lifted = multiply(lifted, _expand(missing))
        add_into(terms, lifted, scale // value.scale)
    return Exact.reduced(without_zeros(terms), scale, divisors)


def dot(left: Iterable[Exact], right: Iterable[Exact]) -> Exact:
    pairs = [(a, b) for a, b in zip(left, right) if a.terms and b.terms]
    if len(pairs) <= 1:
        return pairs[0][0] * pairs[0][1] if pairs else ZERO
    if any(a.divisors or b.divisors for a, b in pairs):
        products = [
            Exact(multiply(a.terms, b.terms), a.scale * b.scale, _merged(a.divisors, b.divisors)) for a, b in pairs
        ]
        return total(products)
    scale = lcm(*[a.scale * b.scale for a, b in pairs])
    return Exact.reduced(sum_of_products((a.terms, b.terms, scale // (a.scale * b.scale)) for a, b in pairs), scale)


def product(values: Iterable[Exact]) -> Exact:
    values = iter(values)
    return reduce(Exact.__mul__, values, next(values, ONE))


def common_divisors(values: Iterable[Exact]) -> Divisors:
    common: dict[Divisor, int] = {}
    for value in values:
        for divisor, power in value.divisors.items():
            common[divisor] = max(power, common.get(divisor, 0))
    return common


def common_denominator(values: Iterable[Exact]) -> Exact:
    values = list(values)
    return Exact(_expand(common_divisors(values))) * lcm(*(value.scale for value in values))


def _merged(left: Divisors, right: Divisors) -> Divisors:
    if not left or not right:
        return left or right
    return {divisor: left.get(divisor, 0) + right.get(divisor, 0) for divisor in {**left, **right}}


def _expand(divisors: Divisors) -> Terms:
    terms = ONE.terms
    for divisor, power in divisors.items():
        for _ in range(power):
            terms = multiply(terms, divisor.terms)
    return terms


def _cancel(terms: Terms, divisors: Divisors) -> tuple[Terms, Divisors]:
    left = {}
    for divisor, power in divisors.items():
        while power and (quotient := divisor.divide(terms)) is not None:
            terms, power = quotient, power - 1
        if power:
            left[divisor] = power
    return terms, left
