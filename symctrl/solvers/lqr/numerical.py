"""The Riccati equation in many digits. The results are rational numbers, whose residual is then found exactly."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Grid, Number, Rounded
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import DIGITS, at_precision, decimal_digits, estimate
from symctrl.errors import Refusal
from symctrl.solvers.lqr.regulator import Regulator

WORKING_DIGITS = 100
ILL_CONDITIONED = "the Riccati equation is too ill-conditioned to be solved; rescale the states or the weights"
MOST_ROUNDS = 200
NOISE = Fraction(1, 10**60)


@cache
def _context() -> Any:
    from mpmath import mp

    context = mp.clone()
    context.dps = WORKING_DIGITS
    return context


def _numbers(matrix: Matrix) -> Any:
    mp = _context()
    return mp.matrix([[mp.convert(at_precision(entry, WORKING_DIGITS)).real for entry in row] for row in matrix.rows])


def _rationals(rows: list[list[Any]]) -> Matrix:
    """To `DIGITS` digits, with zeros where there is only rounding noise."""
    entries = [[Fraction(_context().nstr(entry, DIGITS)) for entry in row] for row in rows]
    floor = NOISE * max(Fraction(1, 10**30), *(abs(entry) for row in entries for entry in row))
    return Matrix([entry if abs(entry) > floor else 0 for entry in row] for row in entries)


def rounded(matrix: Matrix) -> Matrix:
    return _rationals(_numbers(matrix).tolist())


def stabilizing_solution(regulator: Regulator) -> Matrix:
    return _rationals(_solution(regulator).tolist())


@lru_cache(maxsize=4)
def _solution(regulator: Regulator) -> Any:
    """By the matrix sign function, which unlike an eigenvector basis is indifferent to repeated eigenvalues."""
    mp, n = _context(), regulator.A.height
    sign = _numbers(regulator.hamiltonian)
    try:
        for _ in range(MOST_ROUNDS):
            inverse = mp.inverse(sign)
            scale = mp.sqrt(mp.mnorm(inverse, "f") / mp.mnorm(sign, "f"))
            previous, sign = sign, (sign * scale + inverse / scale) / 2
            if mp.mnorm(sign - previous, 1) < mp.mnorm(sign, 1) / 10**45:
                # The stable subspace is the null space of sign + I, and [I; P] spans it.
                shifted = sign + mp.eye(2 * n)
                left, right = shifted[:, :n], shifted[:, n:]
                P = -mp.inverse(right.T * right) * (right.T * left)
                return (P + P.T) / 2
    except ZeroDivisionError:
        pass
    raise Refusal(ILL_CONDITIONED)


def stable_basis(regulator: Regulator) -> tuple[Matrix, Matrix]:
    """V and Λ with HV ≈ VΛ, for distinct eigenvalues. A complex pair gives its real and imaginary parts."""
    mp, P, n = _context(), _solution(regulator), regulator.A.height
    values, vectors = mp.eig(_numbers(regulator.A) - _numbers(regulator.S) * P)[:2]
    columns, blocks = [], []
    for k in sorted(range(n), key=lambda k: (float(-values[k].real), float(abs(values[k].imag)))):
        value, top = values[k], vectors[:, k] / max(vectors[:, k], key=lambda entry: float(abs(entry)))
        vector = [*top, *(P * top)]
        if abs(value.imag) < abs(value) / 10**40:
            columns.append([entry.real for entry in vector])
            blocks.append(_rationals([[value.real]]))
        elif value.imag > 0:
            columns += [[entry.real for entry in vector], [entry.imag for entry in vector]]
            blocks.append(_rationals([[value.real, value.imag], [-value.imag, value.real]]))
    return _rationals(columns).T, Matrix.block_diagonal(blocks)


def largest(matrix: Matrix) -> Fraction:
    return max(abs(Fraction(_context().nstr(entry, DIGITS))) for entry in _numbers(matrix))


def decimal(value: Exact) -> Expr:
    """A short number as it is; a long one as a rounded decimal."""
    size = value.rational
    if size is not None and 10**6 % size.denominator == 0:
        return Number(size, size.denominator != 1)
    return Rounded(decimal_digits(estimate(value)), "", value)


def decimals(matrix: Matrix) -> Grid:
    return Grid(tuple(tuple(map(decimal, row)) for row in matrix.rows))
