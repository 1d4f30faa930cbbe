"""Denominators that are kept in factors."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import TypeAlias

from symctrl.algebra.divisors import Divisor
from symctrl.algebra.terms import Terms, multiply, probe

Divisors: TypeAlias = Mapping[Divisor, int]
"""Each factor with its power."""


def least_common(denominators: list[Divisors]) -> Divisors:
    common: dict[Divisor, int] = {}
    for divisors in denominators:
        for divisor, power in divisors.items():
            if power > common.get(divisor, 0):
                common[divisor] = power
    return common


def merged(left: Divisors, right: Divisors) -> Divisors:
    if not left or not right:
        return left or right
    powers = dict(left)
    for divisor, power in right.items():
        powers[divisor] = powers.get(divisor, 0) + power
    return powers


def cofactor(part: Divisors, every: Divisors) -> Terms:
    """What the divisors in `part` lack of `every`, multiplied out."""
    lacking = [(divisor, power - part.get(divisor, 0)) for divisor, power in every.items()]
    return expanded(*[pair for pair in lacking if pair[1]])


@lru_cache(maxsize=1 << 8)
def expanded(*powers: tuple[Divisor, int]) -> Terms:
    terms: Terms = {(): 1}
    for divisor, power in powers:
        for _ in range(power):
            terms = multiply(terms, divisor.terms)
    return terms


def cancelled(terms: Terms, divisors: Divisors) -> tuple[Terms, Divisors]:
    left, sample = {}, probe(terms)
    for divisor, power in divisors.items():
        while power and not sample % divisor.probe and (quotient := divisor.divide(terms)) is not None:
            terms, power, sample = quotient, power - 1, probe(quotient)
        if power:
            left[divisor] = power
    return terms, left
