"""Polynomials in one unnamed variable, with exact coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import zip_longest

from symctrl.algebra.exact import ONE, ZERO, Exact, Scalar, dot
from symctrl.algebra.generators import Generator, variable
from symctrl.algebra.terms import Terms, without
from symctrl.errors import Refusal


class Polynomial:
    """`coefficients` ascend, and the last is not zero. Indexing past the degree gives 0."""

    __slots__ = ("_hash", "coefficients", "degree")

    def __init__(self, coefficients: Iterable[Scalar]) -> None:
        kept = [each if type(each) is Exact else Exact.of(each) for each in coefficients]
        while kept and not kept[-1]:
            kept.pop()
        self.coefficients = tuple(kept)
        self.degree = len(kept) - 1
        """−1 for the zero polynomial."""
        self._hash = 0

    @staticmethod
    @lru_cache(maxsize=1 << 6)
    def of(value: Exact, name: str) -> Polynomial:
        """The value as a polynomial in the variable `name`."""
        atom = variable(name)
        if value.top is not None:
            return Polynomial([value])
        hidden = [other for other in value.atoms if other is not atom and name in other.symbols]
        if hidden or (value.divisors and any(name in divisor.symbols for divisor in value.divisors)):
            raise Refusal(f"a polynomial in {name} is needed here")
        return Polynomial(coefficients_in(value, atom))

    @property
    def lead(self) -> Exact:
        return self[self.degree]

    def __getitem__(self, power: int) -> Exact:
        return self.coefficients[power] if 0 <= power <= self.degree else ZERO

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        self._hash = self._hash or hash(self.coefficients)
        return self._hash

    def __repr__(self) -> str:
        return f"Polynomial({list(self.coefficients)})"

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial(a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO))

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + other * -1

    def __mul__(self, other: Polynomial | Scalar) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial([coefficient * other for coefficient in self.coefficients])
        ours, theirs = self.coefficients, other.coefficients
        rising = [dot(ours, theirs[power::-1]) for power in range(other.degree + 1)]
        return Polynomial(rising + [dot(ours[start:], theirs[::-1]) for start in range(1, self.degree + 1)])

    def __pow__(self, exponent: int) -> Polynomial:
        if exponent <= 1:
            return self if exponent else Polynomial([1])
        return self * self ** (exponent - 1)

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        remainder, quotient = list(self.coefficients), []
        reciprocal, lower = divisor.lead.inverse(), [-coefficient for coefficient in divisor.coefficients[:-1]]
        for shift in reversed(range(self.degree - divisor.degree + 1)):
            weight = remainder.pop() * reciprocal
            quotient.append(weight)
            for power, coefficient in enumerate(lower, shift):
                remainder[power] = remainder[power].plus_product(weight, coefficient)
        return Polynomial(reversed(quotient)), Polynomial(remainder)

    def __floordiv__(self, divisor: Polynomial) -> Polynomial:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Polynomial) -> Polynomial:
        return divmod(self, divisor)[1]

    def at(self, point: Scalar) -> Exact:
        value, point = ZERO, Exact.of(point)
        for coefficient in reversed(self.coefficients):
            value = coefficient.plus_product(value, point)
        return value

    def in_terms_of(self, name: str) -> Exact:
        atom = variable(name)
        powers = [Exact({((atom, power),): 1}) if power else ONE for power in range(self.degree + 1)]
        return dot(self.coefficients, powers)

    def monic(self) -> Polynomial:
        return self if self.lead is ONE else self * self.lead.inverse()

    def derivative(self) -> Polynomial:
        return Polynomial(self[power] * power for power in range(1, self.degree + 1))

    def taylor(self, point: Exact, count: int | None = None) -> list[Exact]:
        """The first `count` coefficients of p(point + h) in powers of h; all of them by default."""
        remaining, found = list(self.coefficients), []
        for _ in range(len(remaining) if count is None else count):
            for power in reversed(range(len(remaining) - 1)):
                remaining[power] = remaining[power].plus_product(remaining[power + 1], point)
            found.append(remaining.pop(0) if remaining else ZERO)
        return found

    def shifted(self, point: Exact) -> Polynomial:
        """p(x + point)."""
        return Polynomial(self.taylor(point))

    def gcd(self, other: Polynomial) -> Polynomial:
        while other.degree > 0:
            other = other.monic()
            self, other = other, self % other
        return Polynomial([1]) if other.degree == 0 else self.monic()


def linear(root: Exact) -> Polynomial:
    return Polynomial([-root, ONE])


def series_quotient(top: list[Exact], bottom: list[Exact]) -> list[Exact]:
    """The power series top/bottom, to as many terms as `top` has."""
    reciprocal = bottom[0].inverse()
    quotient: list[Exact] = []
    for coefficient in top:
        quotient.append((coefficient - dot(bottom[1:], reversed(quotient))) * reciprocal)
    return quotient


def coefficients_in(value: Exact, atom: Generator) -> list[Exact]:
    """The ascending coefficients of the powers of one atom in the numerator."""
    groups: dict[int, Terms] = {}
    for monomial, weight in value.terms.items():
        rest, power = without(monomial, atom)
        groups.setdefault(power, {})[rest] = weight
    powers = range(max(groups, default=-1) + 1)
    return [Exact.reduced(groups.get(power, {}), value.scale, value.divisors) for power in powers]
