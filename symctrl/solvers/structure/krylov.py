"""The controllability matrix (4.2.8) and its dual, and finding their rank by hand."""

from __future__ import annotations

from symctrl.algebra.build import det, number
from symctrl.algebra.elimination import independent_columns, null_space, solve
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show
from symctrl.solvers.shared.determinant import determinant
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.reduction import has_rank, row_reduction
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.structure.duality import Pair
from symctrl.trace.claims import Compare, Equal, RowReduction, equal
from symctrl.trace.step import Check, Derivation, Step

LARGEST_WRITTEN_PRODUCT = 4
MOST_WRITTEN_COLUMNS = 12
MOST_COLUMNS_REDUCED = 6


class KrylovMatrix(Step):
    dual: bool
    dynamics: Name
    products: tuple[Equal, ...]
    matrix: Equal


class KrylovMatrixRecalled(Step):
    dual: bool
    part: str
    matrix: Equal


class RankWorking(Step):
    """A determinant that is not zero settles the rank; otherwise the rows are reduced, of the `leading` blocks only
    where these have the rank of the whole. `earlier` is the rank that all but the last of them have."""

    name: Name
    determinant: Step | None
    singular: bool
    reduction: RowReduction | None
    rank: Equal
    order: int
    leading: Equal | None = None
    earlier: Equal | None = None


class RankRecalled(Step):
    part: str
    rank: Equal


class HiddenDirection(Check):
    dual: bool
    vector: Equal
    product: Equal


class IndependentLines(Check):
    dual: bool
    name: Name
    lines: tuple[int, ...]
    minor: Equal | None
    nonzero: Compare


class ReductionAgrees(Check):
    reduction: RowReduction | None
    rank: Equal


def krylov_blocks(pair: Pair) -> list[Matrix]:
    A, blocks = pair.A, [pair.B]
    while len(blocks) < pair.order:
        blocks.append(A * blocks[-1])
    return blocks


def _written_blocks(pair: Pair) -> list[Expr]:
    return [pair.port, *(pair.times(pair.dynamics**k, pair.port) for k in range(1, pair.order))]


def krylov_name(pair: Pair) -> Name:
    """Q_c or Q_o. That of a part has the part's number, and that of one combined input b has a 0."""
    mark = "0" if pair.port.letter.islower() else pair.dynamics.sub[:1]
    return pair.named("Q", Matrix.beside(krylov_blocks(pair)), pair.subscript + mark, pair.dynamics.accent)


def krylov_definition(pair: Pair) -> Equal:
    """A matrix that is too long for the page is left as its blocks."""
    name, blocks = krylov_name(pair), pair.joined(_written_blocks(pair))
    long = pair.B.width > 1 and pair.order * pair.B.width > MOST_WRITTEN_COLUMNS
    return equal(name, blocks) if long else define(name, blocks)


def krylov_matrix(pair: Pair) -> Derivation[Name]:
    def worked() -> Derivation[Name]:
        blocks, written = [pair.grid(block) for block in krylov_blocks(pair)], _written_blocks(pair)
        small = pair.order <= LARGEST_WRITTEN_PRODUCT
        products = (
            equal(written[k], pair.times(pair.grid(pair.A), blocks[k - 1]) if k == 1 or small else None, blocks[k])
            for k in range(1, pair.order)
        )
        yield KrylovMatrix(pair.dual, pair.dynamics, tuple(products), krylov_definition(pair))
        return krylov_name(pair)

    def cite(part: str, _name: Name) -> Step:
        return KrylovMatrixRecalled(pair.dual, part, krylov_definition(pair))

    return (yield from once(("krylov", pair.key), worked(), cite))


def rank_test(pair: Pair) -> Derivation[tuple[Name, int]]:
    """Q_c or Q_o and its rank."""
    name = yield from krylov_matrix(pair)

    def worked() -> Derivation[int]:
        step, rank = _leading_rank(pair, name) or rank_working(name, pair.order)
        yield step
        return rank

    rank = yield from once(("rank", pair.key), worked(), lambda part, rank: RankRecalled(part, has_rank(name, rank)))
    return name, rank


def by_determinant(matrix: Matrix) -> bool:
    return matrix.height == matrix.width and matrix.height <= (4 if matrix.symbols else 3)


def rank_working(name: Name, order: int) -> tuple[RankWorking, int]:
    matrix = matrix_of(name)
    step, singular = None, False
    if by_determinant(matrix):
        step, value = determinant(matrix, name)
        if value:
            return RankWorking(name, step, False, None, has_rank(name, matrix.height), order), matrix.height
        singular = True
    reduction, form = row_reduction(matrix, reduced=False)
    return RankWorking(name, step, singular, reduction, has_rank(name, len(form.pivots)), order), len(form.pivots)


def _leading_rank(pair: Pair, name: Name) -> tuple[RankWorking, int] | None:
    """The rank grows with each block until it stops for good, so the blocks after that need no reducing."""
    Q, width = pair.value(name), pair.B.width
    if Q.symbols or width == 1 or Q.width <= MOST_COLUMNS_REDUCED or not (pivots := independent_columns(Q)):
        return None
    rank, growing = len(pivots), pivots[-1] // width + 1
    count = growing if rank == pair.order else growing + 1
    if count >= pair.order:
        return None
    blocks = _written_blocks(pair)
    leading = pair.joined(blocks[:count]) if count > 1 else pair.port
    earlier = has_rank(pair.joined(blocks[:growing]) if growing > 1 else pair.port, rank) if count > growing else None
    reduction = row_reduction(matrix_of(leading), reduced=False)[0]
    whole = has_rank(name, rank)
    return RankWorking(name, None, False, reduction, whole, pair.order, has_rank(leading, rank), earlier), rank


def hidden_direction(pair: Pair, Q: Matrix) -> Name | None:
    """A row that annihilates Q_c, or a column that Q_o annihilates. Q is as computed with."""
    vectors = null_space(Q.T)
    return pair.named("v" if pair.dual else "w", vectors[0].T) if vectors else None


def hidden_polynomial(pair: Pair) -> Polynomial:
    """The factor of the characteristic polynomial whose roots are the uncontrollable, or unobservable, modes."""
    vectors = null_space(Matrix.beside(krylov_blocks(pair)).T)
    if not vectors:
        return Polynomial([1])
    basis = Matrix.beside(vectors)
    restricted = solve(basis, pair.A.T * basis)
    assert restricted is not None, "these vectors span an invariant subspace"
    return restricted.characteristic()


def rank_check(pair: Pair, rank: int) -> Check:
    """Another way to the rank than the one that `rank_test` took."""
    name = krylov_name(pair)
    Q = pair.value(name)
    if rank < pair.order and (vector := hidden_direction(pair, Q)):
        return HiddenDirection(pair.dual, define(vector), equal(pair.times(vector, name), pair.zeros(1, Q.width)))
    if by_determinant(Q) and not Q.symbols:
        return ReductionAgrees(row_reduction(matrix_of(name), reduced=False)[0], has_rank(name, rank))
    return independent_lines(name, pair.dual)


def independent_lines(name: Name, dual: bool = False) -> Check:
    """A minor that shows the rank to be full: of columns, or of rows if `dual`."""
    Q = matrix_of(name)
    lines = independent_columns(Q.T if dual else Q)
    square = Q.part(lines, range(Q.width)) if dual else Q.part(range(Q.height), lines)
    minor = det(grid(square)) if len(lines) > 1 else show(square[0, 0])
    value = equal(minor, show(square.det())) if len(lines) > 1 else None
    return IndependentLines(dual, name, tuple(line + 1 for line in lines), value, Compare(minor, "!=", number(0)))


def rank_in(claim: Equal) -> int:
    """The number at the end of a claim about a rank."""
    return int(scalar_of(claim.last).rational or 0)
