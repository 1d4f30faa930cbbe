"""One derivation for (A, B) and for (A, C).

The second is the first with every matrix transposed. So a solver computes with `Pair.A` and `Pair.B` alone, and the
pair turns each line back as it is written: rows for columns, products in reverse, C for B.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import reduce
from operator import mul

from symctrl.algebra.build import named, zero_matrix
from symctrl.algebra.expression import Accent, Blocks, Expr, Grid, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal

STATE = Name("x", bold=True)


@dataclass(frozen=True)
class Pair:
    """`port` is the input matrix, or the output matrix if the pair is `dual`."""

    dynamics: Name
    port: Name
    dual: bool = False
    state: Name = STATE

    @staticmethod
    def of(A: Matrix, port: Matrix, dual: bool = False) -> Pair:
        return Pair(named("A", A), named(port_letter(dual), port), dual)

    @staticmethod
    def read(problem: Problem, dual: bool) -> Pair:
        A = problem.square("A")
        return Pair.of(A, problem.matrix("C", columns=A.height) if dual else problem.matrix("B", rows=A.height), dual)

    @property
    def A(self) -> Matrix:
        return self.turned(matrix_of(self.dynamics))

    @property
    def B(self) -> Matrix:
        return self.turned(matrix_of(self.port))

    @property
    def order(self) -> int:
        return matrix_of(self.dynamics).height

    @property
    def key(self) -> Hashable:
        """For the memory. Names alone compare equal whatever their values."""
        return self, self.A, self.B

    @property
    def subscript(self) -> str:
        return "o" if self.dual else "c"

    @property
    def given(self) -> tuple[Equal, Equal]:
        return define(self.dynamics), define(self.port)

    def turned(self, matrix: Matrix) -> Matrix:
        """From the matrix that is computed with to the one on the page, or back."""
        return matrix.T if self.dual else matrix

    def named(self, letter: str, value: Matrix, sub: str | int = "", accent: Accent = "") -> Name:
        return named(letter, self.turned(value), sub, accent=accent)

    def value(self, written: Expr) -> Matrix:
        return self.turned(matrix_of(written))

    def grid(self, matrix: Matrix) -> Grid:
        return grid(self.turned(matrix))

    def zeros(self, height: int, width: int) -> Name:
        return zero_matrix(width, height) if self.dual else zero_matrix(height, width)

    def times(self, *factors: Expr) -> Expr:
        return reduce(mul, factors[::-1] if self.dual else factors)

    def closed_by(self, gain: Expr) -> Expr:
        """A − BK, or A − LC."""
        return self.dynamics - self.times(self.port, gain)

    def joined(self, blocks: Iterable[Expr]) -> Blocks:
        """Side by side, or for a dual pair one below the other."""
        return Blocks(tuple((block,) for block in blocks) if self.dual else (tuple(blocks),))


def port_letter(dual: bool) -> str:
    return "C" if dual else "B"
