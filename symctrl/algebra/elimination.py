"""Gaussian elimination: echelon forms, ranks and null spaces."""

from __future__ import annotations

from dataclasses import dataclass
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

    def by(self, factor: Exact) -> Operation:
        return Operation(self.action, self.row, self.other, factor)

    @property
    def reversible(self) -> bool:
        return bool(self.factor) if self.action == "scale" else self.row != self.other

    def apply(self, matrix: Matrix) -> Matrix:
        rows = list(matrix.rows)
        if self.action == "swap":
            rows[self.row], rows[self.other] = rows[self.other], rows[self.row]
        elif self.action == "scale":
            rows[self.row] = tuple([entry * self.factor if entry.terms else entry for entry in rows[self.row]])
        else:
            pairs = zip(rows[self.row], rows[self.other])
            rows[self.row] = tuple([a.plus_product(b, self.factor) if b.terms else a for a, b in pairs])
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
    pivots: list[int] = []
    stages = []
    for column in range(matrix.width if columns is None else columns):
        top = len(pivots)
        candidates = [row for row in range(top, matrix.height) if matrix[row, column]]
        if not candidates:
            continue
        best = min(candidates, key=lambda row: awkwardness(matrix[row, column]))
        current().pivots.append(matrix[best, column])
        preparing = [Operation("swap", top, best)] * (best != top)
        if reduced and matrix[best, column] != 1:
            preparing.append(Operation("scale", top, factor=matrix[best, column].inverse()))
        for operation in preparing:
            matrix = operation.apply(matrix)
        if preparing:
            stages.append((tuple(preparing), matrix))
        others = [row for row in range(0 if reduced else top, matrix.height) if row != top and matrix[row, column]]
        clearing = [Operation("add", row, top, -matrix[row, column] / matrix[top, column]) for row in others]
        for operation in clearing:
            matrix = operation.apply(matrix)
        if clearing:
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
    while places := [(i, j) for i in range(matrix.height) for j in range(matrix.width) if matrix[i, j]]:
        i, j = min(places, key=lambda place: awkwardness(matrix[place]))
        pivots.append(matrix[i, j])
        if min(matrix.shape) == 1:
            break
        for row in (row for row, column in places if column == j and row != i):
            matrix = Operation("add", row, i, -matrix[row, j] / pivots[-1]).apply(matrix)
        matrix = matrix.minor(i, j)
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
