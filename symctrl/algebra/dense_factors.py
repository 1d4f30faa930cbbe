"""Factoring a polynomial over the integers.

Coursework has linear and quadratic factors, which a short search finds sooner than SymPy can, or can even be loaded.
What the search neither splits nor proves irreducible goes to SymPy.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import gcd, isqrt, prod
from typing import Any

from symctrl.algebra.terms import Dense, divide_dense, divide_rising

LARGEST_SEARCHED = 10**6
MOST_CANDIDATES = 20_000


def factor_dense(dense: Dense) -> list[tuple[Dense, int]]:
    """The irreducible factors, up to sign, of a primitive polynomial that no variable divides."""
    if max(map(sum, dense)) <= 1:
        return [(dense, 1)] if len(dense) > 1 else []
    width = len(next(iter(dense)))
    found, searched = [], []
    for axis in range(width):
        # A factor in this variable alone divides each of its slices.
        factors, complete = small_factors(min(_slices(dense, axis), key=len))
        if complete and width == 1:
            return [(_along(factor, axis, width), power) for factor, power in factors]
        searched.append(complete)
        for factor, most in factors:
            power, divisor = 0, _along(factor, axis, width)
            while power < most and (quotient := divide_dense(dense, divisor)) is not None:
                dense, power = quotient, power + 1
            if power:
                found.append((divisor, power))
    if len(dense) == 1:
        return found
    if width > 1 and any(
        _in_every_factor(dense, axis, searched) and _stays_whole(dense, axis) for axis in range(width)
    ):
        return [*found, (dense, 1)]
    return found + [(dict(factor), power) for factor, power in as_sympy(dense).factor_list()[1]]


def as_sympy(dense: Dense) -> Any:
    from sympy.polys.domains import ZZ
    from sympy.polys.rings import PolyRing

    width = len(next(iter(dense)))
    return PolyRing([f"x{place}" for place in range(width)], ZZ).from_dict(dense)


def _along(rising: list[int], axis: int, width: int) -> Dense:
    return {(0,) * axis + (power,) + (0,) * (width - axis - 1): weight for power, weight in enumerate(rising) if weight}


def _slices(dense: Dense, axis: int) -> list[list[int]]:
    """The polynomials in one variable that multiply each monomial in the others, without their powers of it."""
    groups: dict[tuple[int, ...], dict[int, int]] = {}
    for exponents, weight in dense.items():
        groups.setdefault(exponents[:axis] + exponents[axis + 1 :], {})[exponents[axis]] = weight
    return [[group.get(power, 0) for power in range(min(group), max(group) + 1)] for group in groups.values()]


def _in_every_factor(dense: Dense, axis: int, searched: list[bool]) -> bool:
    """Whether each factor must hold this variable. A `searched` variable has no factor of its own left."""
    if len(searched) == 2 and searched[1 - axis]:
        return True
    # A factor without it would divide the coefficient of each of its powers, which a single term rules out.
    powers = [exponents[axis] for exponents in dense]
    return 1 in map(powers.count, set(powers))


def _stays_whole(dense: Dense, axis: int) -> bool:
    """Whether it is irreducible with numbers for the other variables. Then at most one factor holds this one."""
    image = [0] * (max(exponents[axis] for exponents in dense) + 1)
    for exponents, weight in dense.items():
        others = [(2 * place + 3) ** power for place, power in enumerate(exponents) if place != axis]
        image[exponents[axis]] += weight * prod(others)
    if len(image) == 2:
        return True
    if len(image) == 1 or not image[0] or not image[-1]:
        return False
    factors, complete = small_factors(image)
    return complete and [power for _, power in factors] == [1]


def small_factors(rising: list[int]) -> tuple[list[tuple[list[int], int]], bool]:
    """Irreducible factors of a polynomial with a constant term, and whether they are all."""
    found: list[tuple[list[int], int]] = []
    content = gcd(*rising)
    rest = [weight // content for weight in rising]
    for degree, search in ((1, _linear_candidates), (2, _quadratic_candidates)):
        if len(rest) <= 2 * degree:  # too short to be the product of two that are not yet ruled out
            break
        if (candidates := search(rest)) is None:
            return found, False
        for candidate in candidates:
            power = 0
            while (quotient := divide_rising(rest, candidate)) is not None:
                rest, power = quotient, power + 1
            if power:
                found.append((candidate, power))
                if len(rest) <= 2 * degree:
                    break
    if len(rest) > 6:  # it may be a product of two cubics
        return found, False
    return [*found, (rest, 1)] if len(rest) > 1 else found, True


def _linear_candidates(rising: list[int]) -> Iterator[list[int]] | None:
    """A factor divides the polynomial at every point, so at 0, 1 and infinity. None if there are too many."""
    leads, constants, at_one = _divisors(rising[-1]), _divisors(rising[0]), sum(rising)
    if not 0 < len(leads) * len(constants) <= MOST_CANDIDATES:
        return None
    return (
        [signed, lead]
        for lead, constant in product(leads, constants)
        for signed in (constant, -constant)
        if _divides(lead + signed, at_one) and gcd(lead, constant) == 1
    )


def _quadratic_candidates(rising: list[int]) -> Iterator[list[int]] | None:
    """For a polynomial without linear factors. Its values at 0, 1 and infinity fix a candidate, and −1 tests it."""
    leads, constants, sums = _divisors(rising[-1]), _divisors(rising[0]), _divisors(sum(rising))
    if not 0 < 4 * len(leads) * len(constants) * len(sums) <= MOST_CANDIDATES:
        return None
    at_minus_one = sum(rising[::2]) - sum(rising[1::2])
    constants, sums = ([signed for each in sizes for signed in (each, -each)] for sizes in (constants, sums))
    return (
        [constant, at_one - lead - constant, lead]
        for lead, constant, at_one in product(leads, constants, sums)
        if (value := 2 * (lead + constant) - at_one) and not at_minus_one % value
    )


def _divides(divisor: int, number: int) -> bool:
    return not (number % divisor if divisor else number)


def _divisors(number: int) -> list[int]:
    """The positive ones; none for a number too large to search."""
    number = abs(number)
    small = [k for k in range(1, isqrt(number) + 1) if not number % k] if number <= LARGEST_SEARCHED else []
    return sorted({*small, *[number // k for k in small]})
