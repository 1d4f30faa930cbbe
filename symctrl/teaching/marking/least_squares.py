"""Linear least squares within bounds, in plain floats, since NumPy is not a dependency."""

from __future__ import annotations

from math import sqrt
from operator import mul

Vector = list[float]
_RIDGE = 1e-8


def dot(left: Vector, right: Vector) -> float:
    return float(sum(map(mul, left, right)))


def length(vector: Vector) -> float:
    return sqrt(dot(vector, vector))


def plus(vector: Vector, factor: float, other: Vector) -> Vector:
    return [a + factor * b for a, b in zip(vector, other)]


def bounded_least_squares(columns: list[Vector], misses: Vector, lower: Vector, upper: Vector) -> Vector:
    """The x between the bounds that makes misses + Σ xⱼ·columnⱼ shortest, by an active set. 0 must be allowed."""
    rows = [i for i in range(len(misses)) if any(abs(column[i]) > 1e-30 for column in columns)]
    columns, misses = [[column[i] for i in rows] for column in columns], [misses[i] for i in rows]
    x, free = [0.0] * len(columns), list(range(len(columns)))
    while free:  # a first guess, which holds at once every x that would pass a bound
        step = dict(zip(free, _least_squares([columns[j] for j in free], misses)))
        if not (outside := [j for j in free if not lower[j] <= step[j] <= upper[j]]):
            break
        for j in outside:
            x[j] = min(max(step[j], lower[j]), upper[j])
            misses = plus(misses, x[j], columns[j])
        free = [j for j in free if j not in outside]
    for _ in range(3 * len(columns) + 5):
        step = dict(zip(free, _least_squares([columns[j] for j in free], misses)))
        room = {j: ((upper if change > 0 else lower)[j] - x[j]) / change for j, change in step.items() if change}
        share = min([1.0, *room.values()])
        for j, change in step.items():
            x[j] += share * change
            misses = plus(misses, share * change, columns[j])
        if share < 1:
            free = [j for j in free if room.get(j, 1) > share]
            continue
        held = (j for j in range(len(x)) if j not in free)
        pulls = {j: dot(columns[j], misses) * (1 if upper[j] - x[j] < x[j] - lower[j] else -1) for j in held}
        if not pulls or max(pulls.values()) < 1e-20:
            break
        free.append(max(pulls, key=pulls.__getitem__))
    return x


def _least_squares(columns: list[Vector], misses: Vector) -> Vector:
    """By Gram and Schmidt. A slight ridge picks a short solution where there are many."""
    count = len(columns)
    work = [[*column, *(_RIDGE * (i == j) for i in range(count))] for j, column in enumerate(columns)]
    work.append([-miss for miss in misses] + [0.0] * count)
    weights = [[0.0] * (count + 1) for _ in range(count)]
    for j in range(count):
        square = dot(work[j], work[j])
        for later in range(j + 1, count + 1):
            weights[j][later] = dot(work[j], work[later]) / square
            work[later] = plus(work[later], -weights[j][later], work[j])
    x = [0.0] * count
    for j in reversed(range(count)):
        x[j] = weights[j][count] - dot(weights[j], x)
    return x
