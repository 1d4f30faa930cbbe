"""Adjugates and inverses, written out."""

from __future__ import annotations

from symctrl.algebra.build import det, number
from symctrl.algebra.elimination import solve
from symctrl.algebra.expression import Call, Expr, Grid, Inverse, Negative, Product, Quotient
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_pulled
from symctrl.algebra.show_constant import has_named_roots
from symctrl.solvers.shared.determinant import determinant
from symctrl.solvers.shared.reduction import row_reduction
from symctrl.trace.claims import Equal, RowReduction, equal
from symctrl.trace.step import Step

LARGEST_WRITTEN_ELIMINATION = 6


class Adjugate(Step):
    size: int
    work: Equal


class InverseByAdjugate(Step):
    determinant: Step
    adjugate: Step


class InverseByElimination(Step):
    reduction: RowReduction


def adjugate(matrix: Matrix, name: Expr) -> Adjugate:
    """For sizes up to 3."""
    size = matrix.height
    cofactors = None
    if size == 3:
        minors = [[det(grid(matrix.minor(i, j))) for j in range(size)] for i in range(size)]
        signed = (tuple(Negative(m) if (i + j) % 2 else m for j, m in enumerate(row)) for i, row in enumerate(minors))
        cofactors = Grid(tuple(signed)).T
    return Adjugate(size, equal(Call("adj", name), cofactors, grid(matrix.adjugate())))


def invert(matrix: Matrix) -> Matrix:
    """Raises ZeroDivisionError if there is no inverse."""
    if matrix.symbols or matrix.height <= 3:
        return matrix.inverse()
    if (found := solve(matrix, Matrix.identity(matrix.height))) is None:
        raise ZeroDivisionError("the matrix is singular")
    return found


def is_inverted_by_hand(matrix: Matrix) -> bool:
    return matrix.height <= LARGEST_WRITTEN_ELIMINATION and not any(map(has_named_roots, matrix))


def inverse_working(matrix: Matrix, name: Expr, inverse: Matrix) -> tuple[Step | None, tuple[Expr, ...]]:
    """How a person gets the inverse, and the end of a chain: name⁻¹ = … = the inverse.

    There is no working for a matrix of named roots or a very large one; its inverse is proved by multiplying out.
    """
    start, end = Inverse(name, inverse), show_pulled(inverse)
    size = matrix.height
    if not is_inverted_by_hand(matrix) or size == 1 or matrix == Matrix.identity(size):
        return None, (start, end)
    if size > 3:
        reduction, _ = row_reduction(Matrix.beside([matrix, Matrix.identity(size)]), split=size)
        return InverseByElimination(reduction) if reduction else None, (start, end)
    step, value = determinant(matrix, name)
    cofactors = adjugate(matrix, name)
    scaled = -cofactors.work.last if value == -1 else Product((Quotient(number(1), show(value)), cofactors.work.last))
    return InverseByAdjugate(step, cofactors), (start, end) if value == 1 else (start, scaled, end)
