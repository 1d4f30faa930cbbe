"""The criteria that judge each eigenvalue on its own: PBH (4.2.16), and the Jordan form."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show
from symctrl.problems.system import System
from symctrl.solvers.shared.characteristic import shift, shifted
from symctrl.solvers.shared.eigenbasis import eigenbasis
from symctrl.solvers.shared.eigenvalues import Eigenvalue, eigenvalues
from symctrl.solvers.shared.forms import name_in
from symctrl.solvers.shared.reduction import has_rank, row_reduction
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import rank_in
from symctrl.trace.claims import Equal, RowReduction, equal
from symctrl.trace.step import Derivation, Record, Step

LARGEST_REDUCTION_IN_DECIMALS = 4


class ModeVerdict(Record):
    """The mode passes if `rank` is the one `needed`. A `paired` one stands for its conjugate too."""

    eigenvalue: Expr | Equal
    name: Name
    paired: bool
    rank: Equal
    needed: int
    passes: bool

    def holds(self) -> bool:
        return self.passes == (rank_in(self.rank) == self.needed)


class PbhTest(Record):
    matrix: Equal
    reduction: RowReduction | None
    verdict: ModeVerdict

    def holds(self) -> bool:
        return self.verdict.needed == min(matrix_of(self.matrix.last).shape)


class PbhTests(Step):
    dual: bool
    order: int
    tests: tuple[PbhTest, ...]


class JordanPair(Step):
    dual: bool
    lines: tuple[Equal, ...]


class JordanTest(Record):
    """`lines` number the last row of each of the eigenvalue's blocks; in the dual, the first column."""

    lines: tuple[int, ...]
    verdict: ModeVerdict


class JordanTests(Step):
    dual: bool
    as_given: bool
    form: Name
    port: Name
    tests: tuple[JordanTest, ...]

    def holds(self) -> bool:
        pair = Pair(self.form, self.port, self.dual)
        ends = _block_ends(pair)
        return sum(1 + test.verdict.paired for test in self.tests) == len(ends) and all(
            [line - 1 for line in test.lines] == ends.get(scalar_of(test.verdict.name))
            and test.verdict.needed == len(test.lines)
            and rank_in(test.verdict.rank) == len(independent_columns(_lines(pair, test.lines)))
            for test in self.tests
        )


@dataclass(frozen=True)
class Judged:
    root: Eigenvalue
    verdict: ModeVerdict


def pbh_criterion(pair: Pair) -> Derivation[list[Judged]]:
    roots = yield from eigenvalues(matrix_of(pair.dynamics))
    tests = {root: _pbh_test(pair, root) for root in roots if root.side >= 0}
    yield PbhTests(pair.dual, pair.order, tuple(tests.values()))
    return [Judged(root, test.verdict) for root, test in tests.items()]


def _pbh_test(pair: Pair, root: Eigenvalue) -> PbhTest:
    matrix = pair.turned(Matrix.beside([shift(pair.A, root.value), pair.B]))
    written, bar = pair.joined([shifted(pair.dynamics, root.name), pair.port]), 0 if pair.dual else pair.order
    reduction, form = row_reduction(matrix, reduced=False, split=bar, pivots_everywhere=True)
    if root.is_named and (pair.order > LARGEST_REDUCTION_IN_DECIMALS or root.value.symbols):
        reduction = None
    return PbhTest(equal(written, grid(matrix, bar)), reduction, _verdict(root, written, len(form.pivots), pair.order))


def _verdict(root: Eigenvalue, matrix: Expr, rank: int, needed: int) -> ModeVerdict:
    eigenvalue = root.name if show(root.value) == root.name else define(root.name)
    return ModeVerdict(eigenvalue, root.name, root.side != 0, has_rank(matrix, rank), needed, rank == needed)


def is_jordan(A: Matrix) -> bool:
    off_diagonal = ((i, j) for i in range(A.height) for j in range(A.height) if i != j and A[i, j])
    return all(j == i + 1 and A[i, j] == 1 and A[i, i] == A[j, j] for i, j in off_diagonal)


def jordan_criterion(pair: Pair, convention: str) -> Derivation[list[Judged]]:
    A, port = matrix_of(pair.dynamics), matrix_of(pair.port)
    as_given = is_jordan(A)
    if as_given:
        roots = yield from eigenvalues(A)
    else:
        found = yield from eigenbasis(A, real=False, convention=convention)
        roots = list(dict.fromkeys(block.eigenvalue for block in found.blocks))
        system = System(A, C=port) if pair.dual else System(A, port)
        form, new_port = found.change.transformed(system, A=found.form).values()
        yield JordanPair(pair.dual, (equal(*form.sides[:2], form.last), new_port))
        pair = Pair(name_in(form), name_in(new_port), pair.dual)
    ends = _block_ends(pair)
    tests = {root: _jordan_test(pair, root, ends[root.value]) for root in roots if root.side >= 0}
    yield JordanTests(pair.dual, as_given, pair.dynamics, pair.port, tuple(tests.values()))
    return [Judged(root, test.verdict) for root, test in tests.items()]


def _block_ends(pair: Pair) -> dict[Exact, list[int]]:
    """For each eigenvalue, the rows of `pair.A` that hold it alone: no other state drives theirs."""
    A, ends = pair.A, dict[Exact, list[int]]()
    for i in range(A.height):
        if not any(A[i, j] for j in range(A.height) if j != i):
            ends.setdefault(A[i, i], []).append(i)
    return ends if is_jordan(matrix_of(pair.dynamics)) else {}


def _lines(pair: Pair, numbers: tuple[int, ...]) -> Matrix:
    return pair.B.part((number - 1 for number in numbers), range(pair.B.width))


def _jordan_test(pair: Pair, root: Eigenvalue, ends: list[int]) -> JordanTest:
    numbers = tuple(end + 1 for end in ends)
    lines = _lines(pair, numbers)
    return JordanTest(numbers, _verdict(root, pair.grid(lines), len(independent_columns(lines)), len(ends)))
