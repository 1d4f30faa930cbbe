"""The line of one parameter, cut at the real roots of some polynomials. Each has one sign in each piece."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key, lru_cache

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.generators import Variable
from symctrl.algebra.numeric import decimal_digits, estimate
from symctrl.algebra.polynomial import Polynomial

HIGHEST_DEGREE = 8


@dataclass(frozen=True)
class Cell:
    """A root, or else the open interval between two roots, of which `point` is a sample."""

    point: Exact
    is_root: bool


def is_polynomial(value: Exact) -> bool:
    """Whether it is real, with no parameter in a denominator, a root or a function."""
    plain = all(isinstance(atom, Variable) or not atom.symbols for atom in value.atoms)
    return plain and not any(divisor.symbols for divisor in value.divisors) and value.is_real


def is_on_a_line(value: Exact) -> bool:
    """Whether it is a polynomial in one parameter whose roots are quick to find."""
    if len(value.symbols) != 1 or not is_polynomial(value):
        return False
    degree = _polynomial(value).degree
    surds = sum(not atom.symbols for atom in value.atoms)
    return degree == 1 or degree * 2**surds <= HIGHEST_DEGREE


def constant_sign(value: Exact) -> int:
    if value.top is not None:
        return (value.top > 0) - (value.top < 0)
    if value.is_zero:
        return 0
    number = estimate(value)
    return 1 if number is not None and number.real > 0 else -1


@lru_cache(maxsize=1 << 12)
def sign_at(value: Exact, point: Exact) -> int:
    return constant_sign(_polynomial(value).at(point) if value.symbols else value)


@lru_cache(maxsize=1 << 9)
def real_roots(value: Exact) -> tuple[Exact, ...]:
    from symctrl.algebra.roots import zeros

    with assuming(Assumptions()):
        return tuple(_ascending(zero.value for zero in zeros(_polynomial(value)) if zero.value.is_real))


@lru_cache(maxsize=1 << 9)
def cells(values: tuple[Exact, ...]) -> tuple[Cell, ...]:
    """From left to right: an interval, a root, an interval, and so on."""
    roots = _ascending(root for value in values for root in real_roots(value))
    if not roots:
        return (Cell(ZERO, False),)
    first, last = _near(roots[0]), _near(roots[-1])
    samples = [*map(_between, roots, roots[1:]), Exact.of(last + abs(last) + 1)]
    found = [Cell(Exact.of(first - abs(first) - 1), False)]
    for root, sample in zip(roots, samples):
        found += [Cell(root, True), Cell(sample, False)]
    return tuple(found)


def _polynomial(value: Exact) -> Polynomial:
    return Polynomial.of(value, min(value.symbols))


def _ascending(points: Iterable[Exact]) -> list[Exact]:
    ordered = sorted(dict.fromkeys(points), key=cmp_to_key(_compare))
    return [point for place, point in enumerate(ordered) if not place or _compare(point, ordered[place - 1])]


def _compare(left: Exact, right: Exact) -> int:
    return constant_sign(left - right)


def _near(point: Exact) -> Fraction:
    if point.is_zero:
        return Fraction(0)
    return point.rational if point.rational is not None else Fraction(decimal_digits(estimate(point)))


def _between(left: Exact, right: Exact) -> Exact:
    """A rational, unless the two agree to nearly all the digits that are known."""
    low, high = _near(left), _near(right)
    return Exact.of((low + high) / 2) if (high - low) * 10**20 > abs(high) else (left + right) / 2
