"""Whether a symmetric matrix is positive definite."""

from __future__ import annotations

from itertools import combinations

from symctrl.algebra.build import det, named
from symctrl.algebra.expression import Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show
from symctrl.algebra.signs import rely_on_nonzero, sign
from symctrl.errors import Refusal
from symctrl.solvers.shared.comparing import against_zero
from symctrl.solvers.shared.determinant import cross_product
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.step import Step


class SylvesterTest(Step):
    """The leading principal minors, up to the first that is not positive."""

    matrix: Name
    minors: tuple[Equal, ...]
    signs: tuple[Compare, ...]
    definite: bool

    def holds(self) -> bool:
        matrix = matrix_of(self.matrix)
        minors = [matrix.part(range(k), range(k)).det() for k in range(1, len(self.signs) + 1)]
        passed = len(minors) == matrix.height and all(each.relation == ">" for each in self.signs)
        return minors == [scalar_of(each.left) for each in self.signs] and self.definite == passed


def sylvester(name: Name) -> SylvesterTest:
    matrix, minors, signs = matrix_of(name), [], []
    for size in range(1, matrix.height + 1):
        corner = matrix.part(range(size), range(size))
        minor = named("Delta", value := corner.det(), size)
        bars, crossed = det(grid(corner)) if size > 1 else None, cross_product(corner) if size == 2 else None
        minors.append(equal(minor, bars, crossed, show(value)))
        signs.append(against_zero(minor))
        if signs[-1].relation != ">":
            break
    return SylvesterTest(name, tuple(minors), tuple(signs), signs[-1].relation == ">")


def definiteness(matrix: Matrix) -> int:
    """1 if it is positive definite, 0 if only semidefinite, and −1 otherwise. By completing squares."""
    found = 1
    while matrix.height:
        pivot, rest = matrix[0, 0], matrix.minor(0, 0)
        if sign(pivot) < 0:
            return -1
        if pivot:
            row = matrix.part([0], range(1, matrix.width))
            matrix = rest - row.T * row / pivot if rest.height else rest
        elif entry := next(filter(None, matrix.row(0)), None):
            rely_on_nonzero(entry)
            return -1
        else:
            matrix, found = rest, 0
    return found


def require_symmetric(letter: str, matrix: Matrix) -> None:
    for j, i in combinations(range(matrix.height), 2):
        if difference := matrix[i, j] - matrix[j, i]:
            rely_on_nonzero(difference)
            raise Refusal(
                f"{letter} must be symmetric, but its entries ({j + 1}, {i + 1}) and ({i + 1}, {j + 1}) differ; "
                "their mean in both places gives the same quadratic form"
            )
