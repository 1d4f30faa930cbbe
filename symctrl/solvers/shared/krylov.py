"""The controllability matrix (4.2.8), and finding a rank by hand."""

from __future__ import annotations

from symctrl.algebra.build import beside, named
from symctrl.algebra.expression import Expr, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid
from symctrl.solvers.shared.determinant import determinant
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.reduction import has_rank, row_reduction
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal, RowReduction, equal
from symctrl.trace.step import Derivation, Step


class ControllabilityMatrix(Step):
    products: tuple[Equal, ...]
    matrix: Equal


class ControllabilityMatrixRecalled(Step):
    part: str
    matrix: Equal


class RankWorking(Step):
    """A determinant that is not zero settles the rank; otherwise the rows are reduced."""

    name: Name
    determinant: Step | None
    singular: bool
    reduction: RowReduction | None
    rank: Equal
    order: int


def krylov(A: Matrix, B: Matrix) -> tuple[Matrix, list[Expr]]:
    """[B AB … Aⁿ⁻¹B], and its blocks as written."""
    blocks = [B]
    while len(blocks) < A.height:
        blocks.append(A * blocks[-1])
    return Matrix.beside(blocks), [named("B", B), *(named("A", A) ** k * named("B", B) for k in range(1, A.height))]


def controllability_matrix(A: Matrix, B: Matrix) -> Derivation[Name]:
    def worked() -> Derivation[Name]:
        Q, written = krylov(A, B)
        blocks = [Q.part(range(A.height), range(k * B.width, (k + 1) * B.width)) for k in range(A.height)]
        products = (
            equal(
                written[k],
                Product((grid(A), grid(blocks[k - 1]))) if k == 1 or A.height <= 4 else None,
                grid(blocks[k]),
            )
            for k in range(1, A.height)
        )
        name = named("Q", Q, "c")
        yield ControllabilityMatrix(tuple(products), define(name, beside(written)))
        return name

    key = ("controllability matrix", A, B)
    return (yield from once(key, worked(), lambda part, name: ControllabilityMatrixRecalled(part, define(name))))


def rank_working(name: Name, order: int) -> tuple[RankWorking, int]:
    matrix = matrix_of(name)
    step, singular = None, False
    if matrix.height == matrix.width and matrix.height <= (4 if matrix.symbols else 3):
        step, value = determinant(matrix, name)
        if value:
            return RankWorking(name, step, False, None, has_rank(name, matrix.height), order), matrix.height
        singular = True
    reduction, form = row_reduction(matrix, reduced=False)
    return RankWorking(name, step, singular, reduction, has_rank(name, len(form.pivots)), order), len(form.pivots)
