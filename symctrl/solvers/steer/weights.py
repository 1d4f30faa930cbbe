"""The weights η of the steering input: a solution of W_c·η = d."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from symctrl.algebra.build import named
from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Expr, Grid, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import at_precision
from symctrl.algebra.show import grid, show_pulled
from symctrl.algebra.show_constant import has_named_roots, show_rounded
from symctrl.solvers.shared.forms import size_of
from symctrl.solvers.shared.inverse import inverse_working, invert
from symctrl.solvers.shared.signals import in_decimals
from symctrl.solvers.shared.values import has_exponentials
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step

LARGEST_EXACT_WITH_EXPONENTIALS = 2
LONGEST_EXACT_WEIGHT = 70
WORKING_DIGITS, KEPT_DIGITS = 256, 80


class IndependentEquations(Record):
    """The equations of a singular Gramian that imply the others, and what they solve for."""

    rows: tuple[int, ...]
    matrix: Equal
    right: Equal


class ExactWeights(Step):
    reduced: IndependentEquations | None
    working: Step | None
    inverse: Equal
    solution: Equal
    padded: Equal | None
    solves: Equal


class RoundedWeights(Step):
    """The weights are not exact, so nothing is claimed of them here. The closing check bounds the miss."""

    free: bool
    data: tuple[Equal, ...]
    solution: Equal


@dataclass(frozen=True)
class Weights:
    name: Name
    exact: bool


def weights(W: Name, d: Name, Q: Matrix) -> Derivation[Weights]:
    """W_c has the independent rows of Q_c, and being positive semidefinite it is nonsingular on those."""
    rows = independent_columns(Q.T)
    block, right = matrix_of(W).part(rows, rows), matrix_of(d).part(rows, [0])
    numeric = not block.symbols and not right.symbols and any(entry.rational is None for entry in block)
    size, whole = Q.height, len(rows) == Q.height
    inverse = None if numeric and _is_unwieldy(block) else invert(block)
    if inverse is None or (numeric and max(map(size_of, _entries(inverse * right))) > LONGEST_EXACT_WEIGHT):
        eta = named("eta", _padded(_solved_numerically(block, right), rows, size))
        rounded = Grid(tuple((show_rounded(entry),) for entry in matrix_of(eta)))
        yield RoundedWeights(not whole, in_decimals(W, d), equal(eta, rounded))
        return Weights(eta, exact=False)
    found = inverse * right
    eta = named("eta", _padded(found, rows, size))
    matrix, side, unknown = W, d, eta
    reduced = None
    if not whole:
        matrix, side = named("W", block, accent="tilde"), named("d", right, accent="tilde")
        unknown = named("eta", found, accent="tilde")
        reduced = IndependentEquations(tuple(row + 1 for row in rows), define(matrix), define(side))
    working, chain = inverse_working(block, matrix, inverse)
    solution = define(unknown, chain[0] * side, Product((show_pulled(inverse), grid(right))))
    yield ExactWeights(reduced, working, equal(*chain), solution, None if whole else define(eta), equal(W * eta, d))
    return Weights(eta, exact=True)


def _entries(column: Matrix) -> list[Expr]:
    return [entry for (entry,) in grid(column).rows]


def _is_unwieldy(block: Matrix) -> bool:
    exponentials = any(map(has_exponentials, block))
    return any(map(has_named_roots, block)) or (exponentials and block.height > LARGEST_EXACT_WITH_EXPONENTIALS)


def _padded(found: Matrix, rows: tuple[int, ...], size: int) -> Matrix:
    entries = dict(zip(rows, found))
    return Matrix.column_of(entries.get(row, ZERO) for row in range(size))


def _solved_numerically(block: Matrix, right: Matrix) -> Matrix:
    """With many spare digits, since Gramians are badly conditioned."""
    from mpmath import mp

    with mp.workdps(WORKING_DIGITS):
        rows, column = (
            mp.matrix([[mp.convert(at_precision(entry, WORKING_DIGITS)).real for entry in row] for row in matrix.rows])
            for matrix in (block, right)
        )
        return Matrix.column_of(Exact.of(Fraction(mp.nstr(entry, KEPT_DIGITS))) for entry in mp.lu_solve(rows, column))
