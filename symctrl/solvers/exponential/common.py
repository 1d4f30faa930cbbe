"""What the methods share: the written e^{At}, and the exponential of a block."""

from __future__ import annotations

from math import factorial

from symctrl.algebra.build import named, t
from symctrl.algebra.elementary import cos, exp, sin
from symctrl.algebra.expression import Expr, MatrixExp
from symctrl.algebra.integration import T
from symctrl.algebra.matrix import Matrix
from symctrl.solvers.shared.eigenbasis import banded


def exponential_of(A: Matrix, phi: Matrix, time: Expr = t) -> MatrixExp:
    """e^{A·time}, where `phi` is e^{At}."""
    return MatrixExp(named("A", A), time, phi)


def block_exponential(cell: Matrix, size: int) -> Matrix:
    """(3.2.11) for a 1×1 cell, and the same with (3.2.30) for the 2×2 cell of a complex pair."""
    turn = Matrix([[1]])
    if cell.height == 2:
        angle = cell[0, 1] * T
        turn = Matrix([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])
    return banded([turn * (exp(cell[0, 0] * T) * T**k / factorial(k)) for k in range(size)], size)
