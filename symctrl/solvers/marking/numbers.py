"""Numbers and matrices to 100 digits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import mpmath

mp: Any = mpmath.mp.clone()
mp.dps = 100

Number: TypeAlias = Any
"""An mpmath number, real or complex."""
Numbers: TypeAlias = Any
"""An mpmath matrix."""
TOLERANCE = mp.mpf("1e-40")
"""Two values are the same if they differ by less than this part of their size, or by less than `NOISE`."""
NOISE = mp.mpf("1e-70")
_CANCELLED_BITS = 290
_ONE_CLUSTER = mp.mpf("1e-9")


def total(terms: Sequence[Number]) -> Number:
    """A sum that cancels is exactly zero, so that dividing by it is noticed."""
    found = mp.fsum(terms)
    return found if found and mp.mag(found) > max(map(mp.mag, terms)) - _CANCELLED_BITS else mp.zero


def close(left: Number, right: Number) -> bool:
    return bool(abs(left - right) <= TOLERANCE * max(abs(left), abs(right)) + NOISE)


def real_if_close(number: Number) -> Number:
    return number.real if abs(number.imag) <= TOLERANCE * abs(number.real) + NOISE else number


def as_numbers(value: Number | Numbers | list[Number]) -> Numbers:
    return value if isinstance(value, mp.matrix) else mp.matrix(value if isinstance(value, list) else [value])


def places(matrix: Numbers) -> list[tuple[int, int]]:
    return [(i, j) for i in range(matrix.rows) for j in range(matrix.cols)]


def part(matrix: Numbers, rows: Iterable[int], columns: Iterable[int]) -> Numbers:
    columns = list(columns)
    return mp.matrix([[matrix[i, j] for j in columns] for i in rows])


def joined(rows: Sequence[Sequence[Numbers]]) -> Numbers:
    return mp.matrix([[x for block in row for x in block.tolist()[i]] for row in rows for i in range(row[0].rows)])


def reversal(size: int) -> Numbers:
    """The permutation that numbers the states from the other end."""
    return mp.matrix(mp.eye(size).tolist()[::-1])


def distance(left: Numbers, right: Numbers) -> Number:
    return mp.mnorm(left - right, "f")


def is_invertible(matrix: Numbers) -> bool:
    sizes = [mp.norm(matrix[i, :]) for i in range(matrix.rows)]
    return all(sizes) and bool(abs(mp.det(mp.diag([1 / size for size in sizes]) * matrix)) > NOISE)


def krylov(A: Numbers, B: Numbers) -> Numbers:
    blocks = [B]
    while len(blocks) < A.rows:
        blocks.append(A * blocks[-1])
    return joined([blocks])


def resolvent_parts(A: Numbers) -> tuple[list[Number], list[Numbers]]:
    """The coefficients of det(sI − A) and of adj(sI − A), the highest power first."""
    coefficients, adjugates = [mp.one], [mp.eye(A.rows)]
    for k in range(1, A.rows + 1):
        product = A * adjugates[-1]
        coefficients.append(-total([product[i, i] for i in range(A.rows)]) / k)
        adjugates.append(product + mp.eye(A.rows) * coefficients[-1])
    return coefficients, adjugates[:-1]


def characteristic(A: Numbers) -> list[Number]:
    return resolvent_parts(A)[0]


def times(left: Sequence[Number], right: Sequence[Number]) -> list[Number]:
    """The product of two polynomials."""
    degrees = range(len(left) + len(right) - 1)
    return [total([a * right[n - i] for i, a in enumerate(left) if 0 <= n - i < len(right)]) for n in degrees]


def eigenvalues(A: Numbers) -> list[Number]:
    """Each as often as it is repeated. Rounding scatters the copies of one, but their mean is accurate."""
    scattered = mp.eig(A, left=False, right=False) if A.rows > 1 else [A[0, 0]]
    reach = _ONE_CLUSTER * mp.mnorm(A, 1)
    clusters = ([other for other in scattered if abs(other - value) <= _reach(value, reach)] for value in scattered)
    return [real_if_close(mp.fsum(cluster) / len(cluster)) for cluster in clusters]


def _reach(value: Number, widest: Number) -> Number:
    """The slow modes of a stiff system are near each other on the scale of A, but not on their own."""
    return widest if abs(value) <= widest * _ONE_CLUSTER**0.5 else min(widest, _ONE_CLUSTER * abs(value))


def roots(coefficients: Sequence[Number]) -> list[Number]:
    """Of a polynomial, the highest power first."""
    while coefficients and close(coefficients[0], 0):
        coefficients = coefficients[1:]
    if (degree := len(coefficients) - 1) < 1:
        return []
    top = [-coefficient / coefficients[0] for coefficient in coefficients[1:]]
    return eigenvalues(mp.matrix([top, *mp.eye(degree).tolist()[:-1]]))
