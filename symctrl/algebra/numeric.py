"""Numerical values. They order and round for the page and show that a value is not zero; they never prove equality."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any, TypeAlias
from zlib import crc32

from symctrl.algebra.exact import Exact
from symctrl.algebra.generators import IMAGINARY, PI, Exponential, Gate, Generator, Logarithm, Radical, Root, Variable
from symctrl.algebra.terms import Monomial, Terms

Real: TypeAlias = Any
"""An mpmath number, real or complex."""
DIGITS = 30
GUARD_BITS = 16
BITS_PER_DIGIT = 3.3
_LARGEST_IN_FLOATS = 20
_PRECISIONS = (64, 192, 768)


def estimate(value: Exact, precisions: tuple[int, ...] = _PRECISIONS) -> Real | None:
    """The value to `DIGITS` digits, or None if it cannot be told from zero. Parameters get fixed sample values."""
    for digits in precisions:
        top, size = _sum(value.terms, digits)
        if top and _context(digits).mag(top) > size - (digits - DIGITS - 8) * BITS_PER_DIGIT:
            return top / _denominator(value, digits)
    return None


@lru_cache(maxsize=1 << 8)
def approximate(value: Exact) -> complex:
    if value.top is not None:
        return complex(value.top / value.scale)
    return _in_floats(value) or complex(estimate(value) or 0)


def _in_floats(value: Exact) -> complex | None:
    """For small multiples of 1, i and one square root. Floats then lose few digits, and mpmath need not be loaded."""
    surds = [atom for atom in value.atoms if atom is not IMAGINARY]
    if value.divisors or len(surds) > 1 or max(value.scale, *map(abs, value.terms.values())) > _LARGEST_IN_FLOATS:
        return None
    points: dict[Generator, complex] = {IMAGINARY: 1j}
    for atom in surds:
        radicand = atom.radicand.top if isinstance(atom, Radical) else None
        if radicand is None or not 0 < radicand <= _LARGEST_IN_FLOATS:
            return None
        points[atom] = radicand**0.5
    terms = [weight * prod([points[atom] for atom, _ in monomial]) for monomial, weight in value.terms.items()]
    return complex(sum(terms) / value.scale)


def looks_zero(value: Exact) -> bool:
    """A guess, in floats. It only tells which of two proofs to try first."""
    try:
        terms = [weight * _roughly(monomial) for monomial, weight in value.terms.items()]
        return abs(sum(terms)) < 1e-9 * max(map(abs, terms))
    except OverflowError:
        return False


@lru_cache(maxsize=1 << 12)
def _roughly(monomial: Monomial) -> complex:
    if len(monomial) == 1:
        [(atom, power)] = monomial
        return complex(_atom(atom, _PRECISIONS[0])) ** power
    return prod([_roughly((pair,)) for pair in monomial])


def at_precision(value: Exact, digits: int) -> Real:
    return _sum(value.terms, digits)[0] / _denominator(value, digits)


def numeric_det(rows: Sequence[Sequence[Exact]]) -> Real | None:
    """The determinant, once more digits no longer change it; None if they always do, as for a singular matrix."""
    previous = None
    for digits in (64, 128, 256, 512, 1024):
        mp = _context(digits)
        entries = [[at_precision(entry, digits) for entry in row] for row in rows]
        sizes = [max(map(abs, row)) or 1 for row in entries]
        found = mp.det(mp.matrix([[entry / size for entry in row] for row, size in zip(entries, sizes)]))
        found *= mp.fprod(sizes)
        if previous and abs(found - previous) < abs(found) / 10 ** (DIGITS + 5):
            return found
        previous = found
    return None


def decimal_digits(number: Real) -> str:
    return str(_context(64).nstr(number.real, DIGITS))


@lru_cache(maxsize=16)
def _context(digits: int) -> Any:
    from mpmath import mp

    context = mp.clone()
    context.dps = digits
    return context


def _sum(terms: Terms, digits: int) -> tuple[Real, int]:
    """The sum, and the bit length of its largest term, which tells how many digits have cancelled.

    It is taken in whole numbers over one power of two, many times faster than mpmath would add.
    """
    mp = _context(digits)
    parts = [(_monomial(monomial, digits), weight) for monomial, weight in terms.items()]
    top = max((shift + weight.bit_length() for (_, _, shift), weight in parts), default=0) - GUARD_BITS
    real = imaginary = 0
    for (a, b, shift), weight in parts:
        up, down = max(shift - top, 0), max(top - shift, 0)
        real += (a * weight << up) >> down
        imaginary += (b * weight << up) >> down
    value = mp.mpc(mp.mpf((real, top)), mp.mpf((imaginary, top))) if imaginary else mp.mpf((real, top))
    return value, top + GUARD_BITS + mp.prec


def _denominator(value: Exact, digits: int) -> Real:
    if not value.divisors:
        return value.scale
    factors = (_sum(divisor.terms, digits)[0] ** power for divisor, power in value.divisors.items())
    return _context(digits).fprod(factors) * value.scale


@lru_cache(maxsize=1 << 12)
def _monomial(monomial: Monomial, digits: int) -> tuple[int, int, int]:
    """(a, b, shift) for the value (a + bi)·2^shift, where the larger of a and b fills the precision."""
    mp = _context(digits)
    if len(monomial) <= 1:
        value = mp.fprod(_atom(atom, digits) ** power for atom, power in monomial)
        shift = (int(mp.mag(value)) if value else 0) - mp.prec
        return int(mp.ldexp(value.real, -shift)), int(mp.ldexp(value.imag, -shift)), shift
    (a, b, first), (c, d, second) = _monomial(monomial[:-1], digits), _monomial(monomial[-1:], digits)
    real, imaginary = a * c - b * d, a * d + b * c
    excess = max(real.bit_length(), imaginary.bit_length(), mp.prec) - mp.prec
    return real >> excess, imaginary >> excess, first + second + excess


@lru_cache(maxsize=1 << 10)
def _atom(atom: Generator, digits: int) -> Real:
    mp = _context(digits)
    match atom:
        case Variable():
            return _sample(atom.name, mp)
        case Gate():
            return _sample(repr(atom), mp)
        case Radical():
            return mp.sqrt(mp.convert(_snapped(at_precision(atom.radicand, 2 * digits), digits)))
        case Logarithm():
            return mp.log(mp.convert(_snapped(at_precision(atom.argument, 2 * digits), digits)))
        case Exponential():
            return mp.exp(mp.convert(at_precision(atom.exponent, 2 * digits)))
        case Root():
            return _refined(atom.coefficients, numeric_roots(atom.coefficients)[atom.index], digits)
    return {PI: +mp.pi, IMAGINARY: mp.j}[atom]


def _snapped(number: Real, digits: int) -> Real:
    """Rounding noise must not decide on which side of a branch cut a real number lies."""
    return number.real if abs(number.imag) * 10**digits < abs(number.real) else number


def _sample(name: str, mp: Any) -> Real:
    return 0.5 + mp.sqrt(mp.mpf(crc32(name.encode()) | 1) / 2**30)


@lru_cache(maxsize=1 << 6)
def numeric_roots(coefficients: tuple[Exact, ...]) -> list[Real]:
    """The roots of a monic square-free polynomial. Real ones are exactly real, and conjugates are neighbours."""
    mp = _context(48)
    descending = [mp.convert(at_precision(coefficient, 64)) for coefficient in reversed(coefficients)]
    radius = max(abs(coefficient) ** (mp.one / power) for power, coefficient in enumerate(descending) if power)
    scaled = [coefficient / radius**power for power, coefficient in enumerate(descending)]
    found = [root * radius for root in mp.polyroots(scaled, maxsteps=2000, extraprec=200, cleanup=False)]
    roots = []
    for root in sorted(found, key=lambda root: (root.real, abs(root.imag))):
        if min(found, key=lambda other: abs(other - mp.conj(root))) is root:
            roots.append(root.real)
        elif root.imag > 0:
            roots += [root, mp.conj(root)]
    return roots


def _refined(coefficients: tuple[Exact, ...], start: Real, digits: int) -> Real:
    """Newton's method, which doubles the digits each time."""
    mp = _context(digits + 40)
    descending = [mp.convert(at_precision(coefficient, digits + 40)) for coefficient in reversed(coefficients)]
    root = mp.convert(start)
    for _ in range((digits // 16).bit_length() + 1):
        value, slope = mp.polyval(descending, root, derivative=True)
        root -= value / slope
    return _context(digits).convert(root)
