"""The one scalar type: rationals, surds, parameters, functions of s and functions of t.

A value is a polynomial in atoms over a denominator that is kept factored. Only a sum of exponentials can
keep an algebraic atom below the line. Sums and products need no gcd, and a value is zero exactly when its numerator
is, save for the relations between atoms that `zero` knows.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from math import gcd, lcm
from operator import attrgetter
from typing import TypeAlias

from symctrl.algebra.denominators import Divisors, cancelled, cofactor, expanded, least_common, merged
from symctrl.algebra.generators import IMAGINARY, Generator, variable
from symctrl.algebra.terms import Terms, add_into, add_product, multiply, page_order

Scalar: TypeAlias = "Exact | int | Fraction"
_NO_DIVISORS: Divisors = {}
_NO_NAMES = frozenset[str]()
_is_independent = attrgetter("independent")
_is_plainly_real = attrgetter("plainly_real")
_symbols_of = attrgetter("symbols")


class Exact:
    """terms / (scale · Π divisor^power), in lowest terms. Immutable.

    Most values are rational. For those, `top` is the whole number over `scale`; for the others it is None.
    The busiest methods read `self._atoms or self.atoms`, which spares a call once the atoms are known.
    """

    __slots__ = ("_atoms", "_key", "_symbols", "divisors", "scale", "terms", "top")

    def __init__(self, terms: Terms, scale: int = 1, divisors: Divisors = _NO_DIVISORS) -> None:
        self.terms = terms
        self.scale = scale
        self.divisors = divisors
        self.top = 0 if not terms else None if divisors or len(terms) > 1 else terms.get(())
        self._atoms: frozenset[Generator] | None = None
        self._key: Hashable = None
        self._symbols: frozenset[str] | None = None

    @staticmethod
    def of(value: Scalar) -> Exact:
        if isinstance(value, Exact):
            return value
        return whole(value) if isinstance(value, int) else ratio(value.numerator, value.denominator)

    @staticmethod
    @lru_cache(maxsize=1 << 8)
    def symbol(name: str) -> Exact:
        return Exact.atom(variable(name))

    @staticmethod
    @lru_cache(maxsize=1 << 10)
    def atom(atom: Generator) -> Exact:
        return Exact({((atom, 1),): 1})

    @staticmethod
    def reduced(terms: Terms, scale: int = 1, divisors: Divisors = _NO_DIVISORS) -> Exact:
        """In lowest terms, and without the terms that are zero."""
        if 0 in terms.values():
            terms = {monomial: weight for monomial, weight in terms.items() if weight}
        if not terms:
            return ZERO
        if divisors:
            terms, divisors = cancelled(terms, divisors)
        if len(terms) == 1 and not divisors and () in terms:
            return whole(terms[()]) if scale == 1 else ratio(terms[()], scale)
        if scale != 1 and (common := gcd(scale, *terms.values())) != 1:
            terms, scale = {monomial: weight // common for monomial, weight in terms.items()}, scale // common
        return Exact(terms, scale, divisors)

    @property
    def key(self) -> Hashable:
        if self._key is None:
            self._key = frozenset([*self.terms.items(), *self.divisors.items(), self.scale])
        return self._key

    @property
    def atoms(self) -> frozenset[Generator]:
        if self._atoms is None:
            above = frozenset([atom for monomial in self.terms for atom, _ in monomial])
            self._atoms = above.union(*[divisor.atoms for divisor in self.divisors]) if self.divisors else above
        return self._atoms

    @property
    def symbols(self) -> frozenset[str]:
        """The names of all the variables and parameters that it depends on."""
        if self._symbols is None:
            self._symbols = _NO_NAMES.union(*map(_symbols_of, self._atoms or self.atoms))
        return self._symbols

    def holds(self, kind: type[Generator]) -> bool:
        """Whether some atom is of this kind."""
        return self.top is None and kind in map(type, self._atoms or self.atoms)

    @property
    def rational(self) -> Fraction | None:
        return None if self.top is None else Fraction(self.top, self.scale)

    @property
    def numerator(self) -> Exact:
        return Exact(self.terms) if self.divisors or self.scale != 1 else self

    @property
    def denominator(self) -> Exact:
        return Exact(expanded(*self.divisors.items())) * self.scale if self.divisors else whole(self.scale)

    def denominator_factors(self) -> list[Exact]:
        return [Exact(divisor.terms) for divisor in self.divisors]

    @property
    def is_zero(self) -> bool:
        """Whether it is identically zero. A parameter counts as a free variable."""
        return not self

    @property
    def is_canonical(self) -> bool:
        """Whether its atoms are known to satisfy no relation beyond their own."""
        return self.top is not None or all(map(_is_independent, self._atoms or self.atoms))

    @property
    def is_real(self) -> bool:
        """Parameters and variables count as real."""
        if all(map(_is_plainly_real, self.atoms)):
            return True
        from symctrl.algebra.complex_parts import conjugate

        return conjugate(self) == self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Exact):
            if not isinstance(other, (int, Fraction)):
                return NotImplemented
            other = Exact.of(other)
        if self.terms == other.terms and self.scale == other.scale and self.divisors == other.divisors:
            return True
        # Where each value has only one form, different forms are different values.
        if self.top is not None and other.top is not None:
            return False
        if self.is_canonical and other.is_canonical and self.divisors == other.divisors:
            return False
        return not self - other

    def __hash__(self) -> int:
        return hash(self._key or self.key) if self.top is None else hash(self.top * self.scale)

    def __bool__(self) -> bool:
        if self.top is not None:
            return self.top != 0
        if all(map(_is_independent, self._atoms or self.atoms)):
            return True
        from symctrl.algebra.zero import vanishes

        return not vanishes(self)

    def __neg__(self) -> Exact:
        if self.top is not None:
            return whole(-self.top) if self.scale == 1 else Exact({(): -self.top}, self.scale)
        return Exact({monomial: -weight for monomial, weight in self.terms.items()}, self.scale, self.divisors)

    def __add__(self, other: Scalar) -> Exact:
        return self.plus(other if isinstance(other, Exact) else Exact.of(other), 1)

    def __sub__(self, other: Scalar) -> Exact:
        return self.plus(other if isinstance(other, Exact) else Exact.of(other), -1)

    def __rsub__(self, other: Scalar) -> Exact:
        return Exact.of(other).plus(self, -1)

    def plus(self, other: Exact, weight: int) -> Exact:
        """self + weight·other."""
        if self.top is not None and other.top is not None:
            return ratio(self.top * other.scale + weight * other.top * self.scale, self.scale * other.scale)
        if not other.terms:
            return self
        if self.divisors or other.divisors or not self.terms:
            return total((self, other.scaled(weight, 1)))
        scale = lcm(self.scale, other.scale)
        lift = scale // self.scale
        terms = self.terms.copy() if lift == 1 else {monomial: own * lift for monomial, own in self.terms.items()}
        add_into(terms, other.terms, weight * scale // other.scale)
        return Exact.reduced(terms, scale)

    def plus_product(self, left: Exact, right: Exact) -> Exact:
        """self + left·right, the step of elimination and of Horner's rule."""
        scale = left.scale * right.scale
        if self.top is not None and left.top is not None and right.top is not None:
            top, scale = self.top * scale + left.top * right.top * self.scale, self.scale * scale
            return whole(top) if scale == 1 else ratio(top, scale)
        if self.divisors or left.divisors or right.divisors or self.scale % scale:
            return dot((ONE, left), (self, right))
        terms = self.terms.copy()
        add_product(terms, left.terms, right.terms, self.scale // scale)
        return Exact.reduced(terms, self.scale)

    def __mul__(self, other: Scalar) -> Exact:
        if not isinstance(other, Exact):
            if not isinstance(other, (int, Fraction)):
                return NotImplemented
            return self.scaled(other.numerator, other.denominator)
        if other.top is not None:
            if self.top is not None:
                return ratio(self.top * other.top, self.scale * other.scale)
            return self.scaled(other.top, other.scale)
        if self.top is not None:
            return other.scaled(self.top, self.scale)
        terms: Terms = {}
        add_product(terms, self.terms, other.terms, 1)
        divisors = merged(self.divisors, other.divisors) if other.divisors else self.divisors
        return Exact.reduced(terms, self.scale * other.scale, divisors)

    def scaled(self, top: int, bottom: int) -> Exact:
        """self·top/bottom, for a positive `bottom`."""
        if self.top is not None:
            return ratio(self.top * top, self.scale * bottom)
        if top == bottom or not top:
            return self if top else ZERO
        scale = self.scale * bottom
        common = 1 if scale == 1 else gcd(scale, top * gcd(*self.terms.values()))
        terms = {monomial: weight * top // common for monomial, weight in self.terms.items()}
        return Exact(terms, scale // common, self.divisors)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Scalar) -> Exact:
        if isinstance(other, int) and other > 0:
            return self.scaled(1, other)
        return self * Exact.of(other).inverse()

    def __rtruediv__(self, other: Scalar) -> Exact:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Exact:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else ONE
        if self.top is not None:
            return ratio(self.top**exponent, self.scale**exponent)
        half = self ** (exponent // 2) if exponent > 3 else self
        return half * half * self if exponent % 2 else half * half

    def inverse(self) -> Exact:
        if self.top:
            return ratio(self.scale if self.top > 0 else -self.scale, abs(self.top))
        from symctrl.algebra.inversion import invert

        return invert(self)

    def __repr__(self) -> str:
        if self.top is not None:
            return str(self.top) if self.scale == 1 else f"({self.top})/{self.scale}"
        written = [
            "*".join([str(self.terms[monomial]), *sorted(f"{atom!r}**{power}" for atom, power in monomial)])
            for monomial in sorted(self.terms, key=page_order)
        ]
        below = sorted(f"/({Exact(divisor.terms)})**{power}" for divisor, power in self.divisors.items())
        if self.scale != 1:
            below.append(f"/{self.scale}")
        text = " + ".join(written) or "0"
        return f"({text}){''.join(below)}" if below else text


class _WholeNumbers(dict[int, Exact]):
    """Small ones exist once, so that most matrices are made and compared without a call for each entry."""

    def __missing__(self, number: int) -> Exact:
        return Exact({(): number})


_SMALL = _WholeNumbers({number: Exact({(): number} if number else {}) for number in range(-256, 257)})
whole: Callable[[int], Exact] = _SMALL.__getitem__
ZERO, ONE = whole(0), whole(1)
I = Exact.atom(IMAGINARY)


def ratio(top: int, bottom: int) -> Exact:
    """For a positive `bottom`."""
    if bottom == 1:
        return whole(top)
    common = gcd(top, bottom)
    return whole(top // common) if common == bottom else Exact({(): top // common}, bottom // common)


def total(values: Iterable[Exact]) -> Exact:
    """A sum over one common denominator, cancelled once."""
    kept, scale, divided = [], 1, False
    for value in values:
        if value.terms:
            kept.append(value)
            if scale % value.scale:
                scale = lcm(scale, value.scale)
            if value.divisors:
                divided = True
    if len(kept) <= 1:
        return kept[0] if kept else ZERO
    if divided:
        return _over_one_denominator([(value.terms, value.scale, value.divisors) for value in kept])
    terms: Terms = {}
    for value in kept:
        add_into(terms, value.terms, scale // value.scale)
    return Exact.reduced(terms, scale)


def dot(left: Iterable[Exact], right: Iterable[Exact]) -> Exact:
    pairs, scale, divided = [], 1, False
    for a, b in zip(left, right):
        if a.terms and b.terms:
            pairs.append((a, b))
            if scale % (a.scale * b.scale):
                scale = lcm(scale, a.scale * b.scale)
            if a.divisors or b.divisors:
                divided = True
    if len(pairs) <= 1:
        return pairs[0][0] * pairs[0][1] if pairs else ZERO
    if divided:
        return _over_one_denominator(
            [(multiply(a.terms, b.terms), a.scale * b.scale, merged(a.divisors, b.divisors)) for a, b in pairs]
        )
    terms: Terms = {}
    for a, b in pairs:
        add_product(terms, a.terms, b.terms, scale // (a.scale * b.scale))
    return Exact.reduced(terms, scale)


def _over_one_denominator(fractions: list[tuple[Terms, int, Divisors]]) -> Exact:
    scale = lcm(*[scale for _, scale, _ in fractions])
    divisors = least_common([divisors for _, _, divisors in fractions])
    top: Terms = {}
    for terms, below, own in fractions:
        add_product(top, ONE.terms if own == divisors else cofactor(own, divisors), terms, scale // below)
    return Exact.reduced(top, scale, divisors)


def product(values: Iterable[Exact]) -> Exact:
    values = iter(values)
    return reduce(Exact.__mul__, values, next(values, ONE))


def common_divisors(values: Iterable[Exact]) -> Divisors:
    return least_common([value.divisors for value in values])


def common_denominator(values: Iterable[Exact]) -> Exact:
    values = list(values)
    return Exact(expanded(*common_divisors(values).items())) * lcm(*[value.scale for value in values])
