"""What is tested for stability, and the map that turns the unit circle into the imaginary axis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.solvers.shared.values import substituted

STABLE, MARGINAL, UNSTABLE = "asymptotically stable", "marginally stable", "unstable"


@dataclass(frozen=True)
class Dynamics:
    """A characteristic polynomial. Without its matrix, each root is taken to have a single Jordan block."""

    polynomial: Polynomial
    matrix: Matrix | None
    discrete: bool

    @property
    def variable(self) -> str:
        return variable_for(self.discrete)

    @property
    def values(self) -> list[Exact]:
        return [*self.polynomial.coefficients, *(self.matrix or ())]

    @property
    def parameters(self) -> list[str]:
        return sorted({name for value in self.values for name in value.symbols})

    def at(self, values: Mapping[str, Exact]) -> Dynamics:
        """Raises ZeroDivisionError where the problem is not defined."""
        matrix = self.matrix and substituted(self.matrix, values)
        polynomial = Polynomial(substitute(coefficient, values) for coefficient in self.polynomial.coefficients)
        return Dynamics(polynomial, matrix, self.discrete)


def variable_for(discrete: bool) -> str:
    return "z" if discrete else "s"


def bilinear(polynomial: Polynomial, degree: int) -> Polynomial:
    """(w − 1)ᵈᵉᵍʳᵉᵉ·p((w + 1)/(w − 1)). The map is its own inverse; each root at 1 lowers the degree."""
    image = Polynomial([])
    for power, coefficient in enumerate(polynomial.coefficients):
        image += Polynomial([1, 1]) ** power * Polynomial([-1, 1]) ** (degree - power) * coefficient
    return image


def for_half_plane(polynomial: Polynomial, discrete: bool) -> Polynomial:
    """The polynomial whose roots must lie in the left half-plane."""
    return bilinear(polynomial, polynomial.degree) if discrete else polynomial


def mirrored_factor(polynomial: Polynomial, discrete: bool) -> Polynomial:
    """The factor with the roots whose mirror images in the boundary are roots too. It has all those on the boundary."""
    coefficients = polynomial.coefficients
    mirror = reversed(coefficients) if discrete else (c * (-1) ** power for power, c in enumerate(coefficients))
    return polynomial.gcd(Polynomial(mirror))
