"""The roots of a polynomial: surds where they are short, named roots otherwise."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import lcm

from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.exact import Exact, I, common_denominator
from symctrl.algebra.factoring import irreducible_factors, split_over_exponentials
from symctrl.algebra.generators import Exponential, root
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.radicals import prime_powers, sqrt
from symctrl.algebra.signs import sign


@dataclass(frozen=True)
class Zero:
    """A root of a polynomial. `side` is 0 for a real one; a complex pair has side 1 and then side −1."""

    value: Exact
    multiplicity: int
    factor: Polynomial = field(compare=False)
    side: int

    @property
    def sigma(self) -> Exact:
        return real_part(self.value)

    @property
    def omega(self) -> Exact:
        return imaginary_part(self.value)


def zeros(polynomial: Polynomial) -> list[Zero]:
    """The distinct roots, those nearest the imaginary axis first. The sign of a discriminant may go on record."""
    return zeros_of_factors(irreducible_factors(polynomial))


def zeros_of_factors(factors: list[tuple[Polynomial, int]]) -> list[Zero]:
    groups = []
    for factor, multiplicity in sorted(factors, key=lambda pair: (pair[0].degree, repr(pair[0]))):
        values = _solve(factor)
        while values:
            value = values.pop(0)
            mirror = conjugate(value)
            if mirror == value or mirror not in values:
                groups.append([Zero(value, multiplicity, factor, 0)])
                continue
            values.remove(mirror)
            if not value.symbols and approximate(value).imag < 0:
                value, mirror = mirror, value
            groups.append([Zero(value, multiplicity, factor, 1), Zero(mirror, multiplicity, factor, -1)])
    return [zero for group in sorted(groups, key=_place) for zero in group]


def mode_order(rate: Exact) -> tuple[bool, float, bool, float]:
    """The fixed order of eigenvalues and of the terms that they give. Numbers come before parameters."""
    point = approximate(rate)
    return bool(rate.symbols), float(f"{abs(point.real):.10g}"), point.real > 1e-25, abs(point.imag)


def _place(group: list[Zero]) -> tuple[bool, float, bool, float]:
    zero = group[0]
    if zero.value.symbols and zero.factor.degree > 1:  # the roots of one formula stay together, + before −
        return mode_order(zero.factor[0])
    return mode_order(zero.value)


def _solve(factor: Polynomial) -> list[Exact]:
    degree = factor.degree
    centre = -factor[degree - 1] / degree
    if degree == 1:
        return [centre]
    if any(coefficient.holds(Exponential) for coefficient in factor.coefficients):
        parts = split_over_exponentials(factor)  # a sampled oscillator has the roots e^{±iωT}
        if len(parts) > 1:
            return [value for part in parts for value in _solve(part)]
    centred = factor.shifted(centre)
    if any(centred.coefficients[1::2]):
        return _named_roots(factor)
    squares = _solve(Polynomial(centred.coefficients[::2]))
    return [centre + offset * side for offset in map(_square_root, squares) for side in (1, -1)]


def _square_root(square: Exact) -> Exact:
    if not square.is_real:
        return sqrt(square)
    return sqrt(square, either_sign=True) if sign(square) >= 0 else I * sqrt(-square, either_sign=True)


def _named_roots(factor: Polynomial) -> list[Exact]:
    """Atoms need integral coefficients, so they stand for the roots times a small multiplier."""
    degree = factor.degree
    multiplier = common_denominator(factor.coefficients)
    if multiplier.rational is not None:
        multiplier = Exact.of(lcm(*(_root_up(factor[power].scale, degree - power) for power in range(degree))))
    coefficients = tuple(factor[power] * multiplier ** (degree - power) for power in range(degree + 1))
    return [Exact.atom(root(coefficients, index)) / multiplier for index in range(degree)]


def _root_up(number: int, degree: int) -> int:
    """A small m with mᵈᵉᵍʳᵉᵉ divisible by the number."""
    return lcm(*(prime ** -(-power // degree) for prime, power in prime_powers(number).items()))
