"""Small operations on exact values that many topics need."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from math import prod

from symctrl.algebra.calculus import substitution
from symctrl.algebra.exact import Exact
from symctrl.algebra.generators import Exponential, Gate
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial


def substituted(matrix: Matrix, values: Mapping[str, Exact]) -> Matrix:
    return matrix.map(substitution(values))


def has_exponentials(value: Exact) -> bool:
    """Sines and cosines count, and so do constants such as e²."""
    return value.holds(Exponential)


def has_gates(value: Exact) -> bool:
    """Whether it holds a step or an impulse."""
    return value.holds(Gate)


def has_parameters(polynomial: Polynomial) -> bool:
    return any(coefficient.symbols for coefficient in polynomial.coefficients)


def multiplied_out(factors: Iterable[tuple[Polynomial, int]]) -> Polynomial:
    return prod((factor**power for factor, power in factors), start=Polynomial([1]))


def hurwitz_minors(monic: Polynomial) -> Iterator[Matrix]:
    """Every other leading corner of the Hurwitz matrix, the largest first.

    The roots all lie on the left just when these determinants and the coefficients are positive (Liénard and Chipart).
    """
    for size in range(monic.degree - 1, 1, -2):
        yield Matrix([monic[monic.degree - 1 - 2 * j + i] for j in range(size)] for i in range(size))


def companion(polynomial: Polynomial) -> Matrix:
    """Of a monic polynomial: ones above the diagonal, and the negated coefficients in the last row."""
    size = polynomial.degree
    return Matrix([*Matrix.identity(size).rows[1:], [-polynomial[power] for power in range(size)]])


def last_unit(size: int) -> Matrix:
    return Matrix.identity(size).column(size - 1)
