"""e^{At} from its series (3.2.1), where that ends or has a known sum."""

from __future__ import annotations

from math import factorial

from symctrl.algebra.build import identity, named, plus, t, times, zero_matrix
from symctrl.algebra.elementary import exp
from symctrl.algebra.elimination import awkwardness
from symctrl.algebra.exact import dot
from symctrl.algebra.expression import Expr, MatrixExp, Name, Product
from symctrl.algebra.integration import T
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.show import grid, show
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.solvers.exponential.common import block_exponential, exponential_of
from symctrl.solvers.shared.eigenbasis import banded
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step


class KnownBlock(Record):
    block: Equal
    exponential: Equal


class KnownForm(Step):
    chained: bool
    paired: bool
    blocks: tuple[KnownBlock, ...]


class SplitOffIdentity(Step):
    split: Equal
    rest: Equal


class VanishingPowers(Step):
    index: int
    powers: tuple[Equal, ...]

    def holds(self) -> bool:
        return matrix_of(self.powers[-1].last).is_zero


class SumSeries(Step):
    work: Equal


def series_kind(A: Matrix) -> str:
    """`form` (diagonal, Jordan or modal), `nilpotent`, `shifted` (λI + nilpotent), or nothing."""
    if form_blocks(A):
        return "form"
    rest = _traceless(A)
    if dot(rest, rest.T) or not (rest**A.height).is_zero:  # the trace of its square tells most that are not nilpotent
        return ""
    return "shifted" if A.trace() else "nilpotent"


def by_series(A: Matrix) -> Derivation[Matrix]:
    kind = series_kind(A)
    if not kind:
        rely_on_nonzero(min((entry for entry in _traceless(A) ** A.height if entry), key=awkwardness))
        for entry in (A[i, j] for i in range(A.height) for j in range(A.height) if i != j):
            rely_on_nonzero(entry)
        raise Refusal(
            "the series has no evident sum, since A is not in diagonal, Jordan or modal form and no power of "
            "A − λI vanishes; use the method laplace, cayley-hamilton or transform"
        )
    nilpotent = A.trace().is_zero and (A**A.height).is_zero and not A.is_zero
    return (yield from (_known_form(A) if kind == "form" and not nilpotent else _finite_series(A)))


def _traceless(A: Matrix) -> Matrix:
    """A − λI, for the one λ that could make it nilpotent."""
    return A.plus_diagonal(-A.trace() / A.height)


def _known_form(A: Matrix) -> Derivation[Matrix]:
    blocks = form_blocks(A)
    exponentials = [block_exponential(cell, size) for cell, size in blocks]
    chained, paired = any(size > 1 for _, size in blocks), any(cell.height == 2 for cell, _ in blocks)
    shown = []
    if len(blocks) > 1 and (chained or paired):
        for index, ((cell, size), exponential) in enumerate(zip(blocks, exponentials), 1):
            name = named("A", _block(cell, size), index)
            shown.append(KnownBlock(define(name), equal(MatrixExp(name, t, exponential), grid(exponential))))
    yield KnownForm(chained, paired, tuple(shown))
    return Matrix.block_diagonal(exponentials)


def _finite_series(A: Matrix) -> Derivation[Matrix]:
    size, centre = A.height, A.trace() / A.height
    N = A.plus_diagonal(-centre)
    name: Name = named("N" if centre else "A", N)
    if centre:
        yield SplitOffIdentity(equal(named("A", A), times(show(centre), identity(size)) + name), define(name))
    powers = [Matrix.identity(size), N]
    while not powers[-1].is_zero:
        powers.append(powers[-1] * N)
    index = len(powers) - 1
    lines = [equal(name**k, Product((grid(powers[k - 1]), grid(N))), grid(powers[k])) for k in range(2, index)]
    last = Product((grid(powers[-2]), grid(N))) if index > 1 else None
    yield VanishingPowers(index, (*lines, equal(name**index, last, zero_matrix(size, size))))
    weights = [T**k / factorial(k) for k in range(index)]
    phi = combination(weights, powers[:index]) * exp(centre * T)

    def series(matrices: list[Expr]) -> Expr:
        return times(show(exp(centre * T)), plus(map(times, map(show, weights), matrices)))

    letters = [identity(size), *(name**k for k in range(1, index))]
    yield SumSeries(equal(exponential_of(A, phi), series(letters), series([grid(power) for power in powers])))
    return phi


def _block(cell: Matrix, size: int) -> Matrix:
    return banded([cell, Matrix.identity(cell.height)], size)


def form_blocks(A: Matrix) -> list[tuple[Matrix, int]]:
    """(cell, size) for each block of a matrix in Jordan or real modal form; nothing for any other matrix."""
    outside_the_band = (entry for i, row in enumerate(A.rows) for entry in row[: max(i - 1, 0)] + row[i + 3 :])
    if any(outside_the_band):
        return []
    blocks: list[tuple[Matrix, int]] = []
    start = 0
    while start < A.height:
        width = 2 if start + 1 < A.height and A[start + 1, start] else 1
        cell, size = A.part(range(start, start + width), range(start, start + width)), 1
        if width == 2 and (cell[0, 0] != cell[1, 1] or cell[0, 1] != -cell[1, 0]):
            return []
        while (end := start + width * (size + 1)) <= A.height and (
            A.part(range(start, end), range(start, end)) == _block(cell, size + 1)
        ):
            size += 1
        blocks.append((cell, size))
        start += width * size
    return blocks if Matrix.block_diagonal([_block(*block) for block in blocks]) == A else []
