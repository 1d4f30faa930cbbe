"""The resultant, which is zero exactly where two polynomials share a root."""

from __future__ import annotations

from symctrl.algebra.exact import ONE, ZERO, Exact
from symctrl.algebra.polynomial import Polynomial


def resultant(first: Polynomial, second: Polynomial) -> Exact:
    """By Euclid's algorithm, which the constant factors of each remainder are carried through."""
    value = ONE
    while second.degree > 0:
        remainder = first % second
        if remainder.degree < 0:
            return ZERO
        value *= second.lead ** (first.degree - remainder.degree) * (-1) ** (first.degree * second.degree)
        first, second = second, remainder
    return value * second.lead ** max(first.degree, 0)
