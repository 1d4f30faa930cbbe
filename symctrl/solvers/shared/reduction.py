"""Row reduction, written out."""

from __future__ import annotations

from symctrl.algebra.build import number, rank_of
from symctrl.algebra.elimination import Echelon, Operation, echelon
from symctrl.algebra.expression import Expr
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grids, show
from symctrl.trace.claims import Equal, RowOperation, RowReduction, RowStage, equal


def row_reduction(
    matrix: Matrix, *, reduced: bool = True, split: int = 0, pivots_everywhere: bool = False
) -> tuple[RowReduction | None, Echelon]:
    """The claim is None if the matrix is in that form already. `split` draws the bar of an augmented matrix."""
    form = echelon(matrix, reduced=reduced, columns=None if pivots_everywhere else split or None)
    if not form.stages:
        return None, form
    start, *results = grids([matrix, *(result for _, result in form.stages)], split)
    written = [tuple(map(_written, operations)) for operations, _ in form.stages]
    return RowReduction(start, tuple(map(RowStage, written, results))), form


def has_rank(matrix: Expr, rank: int) -> Equal:
    return equal(rank_of(matrix), number(rank))


def _written(operation: Operation) -> RowOperation:
    if operation.action == "swap":
        return RowOperation("swap", operation.row + 1, operation.other + 1)
    other = operation.other + 1 if operation.action == "add" else 0
    return RowOperation(operation.action, operation.row + 1, other, show(operation.factor))
