"""Rational functions of one variable, in lowest terms over the field of their coefficients."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from symctrl.algebra.exact import Exact
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.inversion import by_exponent
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.roots import Zero, zeros_of_factors
from symctrl.errors import Refusal


@dataclass(frozen=True)
class RationalFunction:
    """numerator/denominator, where the denominator is monic and is the product of the irreducible `factors`."""

    numerator: Polynomial
    factors: tuple[tuple[Polynomial, int], ...]

    @staticmethod
    def of(value: Exact, name: str = "s") -> RationalFunction:
        try:
            below = [(Polynomial.of(Exact(part.terms), name), power) for part, power in value.divisors.items()]
            top = Polynomial.of(value.numerator, name) * (1 / Exact.of(value.scale))
        except Refusal:
            raise Refusal(f"a ratio of polynomials in {name} is needed here") from None
        for polynomial, power in below:
            top *= polynomial.lead**-power
        factors = tuple((polynomial.monic(), power) for polynomial, power in below if polynomial.degree > 0)
        if not any(atom.degree for atom in value.atoms):
            return RationalFunction(top, factors)
        return _cancelled(top, factors)

    @property
    def denominator(self) -> Polynomial:
        whole = Polynomial([1])
        for factor, power in self.factors:
            whole *= factor**power
        return whole

    def poles(self) -> list[Zero]:
        return zeros_of_factors(list(self.factors))


def _cancelled(top: Polynomial, factors: tuple[tuple[Polynomial, int], ...]) -> RationalFunction:
    """A rationalised denominator hides common factors: (s − √2)/(s² − 2) is 1/(s + √2)."""
    left: dict[Polynomial, int] = {}
    for factor, power in factors:
        for _ in range(power):
            common = reduce(Polynomial.gcd, _without_exponentials(top), factor)
            top //= common
            for part, multiplicity in irreducible_factors(factor // common):
                left[part] = left.get(part, 0) + multiplicity
    return RationalFunction(top, tuple(left.items()))


def _without_exponentials(top: Polynomial) -> list[Polynomial]:
    """The factor of each constant eᶜ. Euclid's algorithm on their sum would divide by sums of exponentials."""
    groups = [by_exponent(coefficient) for coefficient in top.coefficients]
    exponents = dict.fromkeys(exponent for group in groups for exponent in group)
    return [Polynomial(group.get(exponent, 0) for group in groups) for exponent in exponents]
