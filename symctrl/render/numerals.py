"""Numbers as decimals: exact where the digits end soon, and rounded to significant digits where they run on."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

EXACT_DIGITS = 8
_POSITIONAL = range(-5, 9)
"""The powers of ten that are written out, with no × 10ⁿ."""
_LARGEST_EXPONENT = 100
"""Beyond it a number is never made a fraction, since 10ⁿ could fill the memory."""


def exact_decimal(value: Fraction, digits: int) -> str | None:
    """The value in LaTeX, if it has few enough digits to be shown whole."""
    if value.denominator == 1:
        return str(value)
    decimal = Context(max(digits, EXACT_DIGITS)).divide(value.numerator, value.denominator)
    return _written(decimal) if Fraction(decimal) == value else None


def rounded_decimal(value: Fraction, digits: int) -> str:
    """The value in LaTeX. Trailing zeros stay, and no digit before the point is replaced by a zero."""
    if not value:
        return "0"
    magnitude = _significant(value, digits).adjusted()
    return _written(_significant(value, max(digits, magnitude + 1) if magnitude in _POSITIONAL else digits))


@lru_cache(maxsize=4096)
def rounded_digits(written: str, digits: int) -> str:
    mantissa, _, exponent = written.partition("e")
    if exponent and abs(int(exponent)) > _LARGEST_EXPONENT:
        mantissa, carried = f"{_significant(Fraction(mantissa), digits):e}".split("e")
        return rf"{mantissa} \times 10^{{{int(exponent) + int(carried)}}}"
    return rounded_decimal(Fraction(*Decimal(written).as_integer_ratio()), digits)


def _significant(value: Fraction, digits: int) -> Decimal:
    context = Context(digits, ROUND_HALF_UP)
    decimal = context.divide(value.numerator, value.denominator)
    return context.quantize(decimal, Decimal((0, (1,), decimal.adjusted() - digits + 1)))


def _written(decimal: Decimal) -> str:
    if decimal.adjusted() in _POSITIONAL:
        return f"{decimal:f}"
    mantissa, exponent = f"{decimal:e}".split("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}"
