"""Gaussian elimination: echelon forms, ranks and null spaces."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import gcd
from typing import Literal

from symctrl.algebra.assumptions import current
from symctrl.algebra.divisors import Divisor, factorise
from symctrl.algebra.exact import ONE, ZERO, Exact, common_denominator, product
from symctrl.algebra.generators import Variable
from symctrl.algebra.immutable import immutable
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import approximate
from symctrl.algebra.signs import rely_on_nonzero


@immutable
class Operation:
    """Swap `row` and `other`, scale `row` by `factor`, or add `factor` times `other` to `row`."""

    action: Literal["swap", "scale", "add"]
    row: int
    other: int = 0
    factor: Exact = ONE

    @property
    def reversible(self) -> bool:
        return bool(self.factor) if self.action == "scale" else self.row != self.other


def applied(operations: Iterable[Operation], matrix: Matrix) -> Matrix:
    rows = list(matrix.rows)
    for operation in operations:
        row, other, factor = operation.row, operation.other, operation.factor
        if operation.action == "swap":
            rows[row], rows[other] = rows[other], rows[row]
        elif operation.action == "scale":
            rows[row] = tuple([entry * factor if entry.terms else entry for entry in rows[row]])
        else:
            rows[row] = tuple([a.plus_product(b, factor) if b.terms else a for a, b in zip(rows[row], rows[other])])
    return Matrix.of(rows)


@dataclass(frozen=True)
class Echelon:
    """`stages` are the groups of operations that a person would write on one arrow, each with its result."""

    matrix: Matrix
    pivots: tuple[int, ...]
    stages: tuple[tuple[tuple[Operation, ...], Matrix], ...]

    @property
    def free(self) -> list[int]:
        return [column for column in range(self.matrix.width) if column not in self.pivots]

    def null_vector(self, free: int) -> Matrix:
        """The solution with this free unknown 1 and the others 0. The form must be the reduced one."""
        entries = {free: ONE} | {pivot: -self.matrix[row, free] for row, pivot in enumerate(self.pivots)}
        return Matrix.column_of(entries.get(column, ZERO) for column in range(self.matrix.width))


def echelon(matrix: Matrix, *, reduced: bool = True, columns: int | None = None) -> Echelon:
    """Row reduction with the simplest pivot of each column; only the first `columns` can hold pivots."""
    return (_echelon if matrix.symbols else _numeric_echelon)(matrix, reduced, columns)


@lru_cache(maxsize=4)
def _numeric_echelon(matrix: Matrix, reduced: bool, columns: int | None) -> Echelon:
    """One elimination is often both solved and shown. Without parameters, it puts nothing that matters on record."""
    return _echelon(matrix, reduced, columns)


def _echelon(matrix: Matrix, reduced: bool, columns: int | None) -> Echelon:
    pivots: list[int] = []
    stages = []
    for column in range(matrix.width if columns is None else columns):
        top = len(pivots)
        candidates = [(i, row[column]) for i, row in enumerate(matrix.rows[top:], top) if row[column]]
        if not candidates:
            continue
        best, pivot = min(candidates, key=lambda candidate: awkwardness(candidate[1]))
        current().pivots.append(pivot)
        preparing = [Operation("swap", top, best)] if best != top else []
        if reduced and pivot != ONE:
            preparing.append(Operation("scale", top, factor=pivot.inverse()))
        if preparing:
            matrix = applied(preparing, matrix)
            stages.append((tuple(preparing), matrix))
        others = [(i, row[column]) for i, row in enumerate(matrix.rows) if (reduced or i > top) and i != top]
        clearing = [Operation("add", i, top, -entry if reduced else -entry / pivot) for i, entry in others if entry]
        if clearing:
            matrix = applied(clearing, matrix)
            stages.append((tuple(clearing), matrix))
        pivots.append(column)
    return Echelon(matrix, tuple(pivots), tuple(stages))


def awkwardness(entry: Exact) -> tuple[int, int, int, int]:
    """Orders pivots: numbers before parameters, short before long, 1 before the rest."""
    if entry.top is not None:
        return 0, len(entry.terms), 0, abs(entry.top) * entry.scale
    return len(entry.numerator.symbols), len(entry.terms), len(entry.atoms), 0


def rank(matrix: Matrix) -> int:
    """The generic rank. The minor that shows it goes on record as nonzero."""
    pivots = []
    while places := [(i, j) for i, row in enumerate(matrix.rows) for j, entry in enumerate(row) if entry]:
        i, j = min(places, key=lambda place: awkwardness(matrix[place]))
        pivots.append(matrix[i, j])
        if min(matrix.shape) == 1:
            break
        others = [row for row, column in places if column == j and row != i]
        clearing = [Operation("add", row, i, -matrix[row, j] / pivots[-1]) for row in others]
        matrix = applied(clearing, matrix).minor(i, j)
    rely_on_nonzero(product(pivot for pivot in pivots if pivot.symbols))
    return len(pivots)


def null_space(matrix: Matrix) -> list[Matrix]:
    form = echelon(matrix)
    return [smallest_multiple(form.null_vector(free)) for free in form.free]


def independent_columns(matrix: Matrix) -> tuple[int, ...]:
    return echelon(matrix, reduced=False).pivots


def solve(matrix: Matrix, right: Matrix) -> Matrix | None:
    """A solution of matrix·x = right, with its free unknowns 0; None if there is none."""
    form = echelon(Matrix.beside([matrix, right]), columns=matrix.width)
    reduced = form.matrix.part(range(matrix.height), range(matrix.width, form.matrix.width))
    if not Matrix(reduced.rows[len(form.pivots) :]).is_zero:
        return None
    rows = dict(zip(form.pivots, reduced.rows))
    return Matrix(rows.get(unknown, (ZERO,) * right.width) for unknown in range(matrix.width))


def smallest_multiple(vectors: Matrix) -> Matrix:
    """The multiple with no fractions and no common factor, whose first nonzero entry is positive."""
    whole = vectors * common_denominator(vectors)
    entries = [entry for entry in whole if entry]
    common = Exact.of(gcd(*(weight for entry in entries for weight in entry.terms.values())))
    for divisor, power in _shared_factors(entries).items():
        common *= Exact(divisor.terms) ** power
    first = approximate(entries[0] / common)
    return whole / (common if (first.real or first.imag) > 0 else -common)


def _shared_factors(entries: list[Exact]) -> dict[Divisor, int]:
    simplest = min(entries, key=awkwardness)
    if not simplest.symbols or not all(isinstance(atom, Variable) for atom in simplest.atoms):
        return {}
    shared = factorise(simplest.terms)[1]
    for entry in entries:
        left = (entry * Exact({(): 1}, 1, shared)).divisors
        shared = {part: power - left.get(part, 0) for part, power in shared.items() if power > left.get(part, 0)}
    return shared
