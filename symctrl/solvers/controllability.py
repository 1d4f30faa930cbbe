"""Controllability by the rank, PBH and Gramian criteria (4.2)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import beside, det, named, number, zero_matrix
from symctrl.algebra.elimination import independent_columns, null_space
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.characteristic import shift, shifted
from symctrl.solvers.shared.eigenvalues import Eigenvalue, eigenvalues
from symctrl.solvers.shared.gramian import gramian, gramian_rank, horizon
from symctrl.solvers.shared.krylov import controllability_matrix, krylov, rank_working
from symctrl.solvers.shared.reduction import has_rank, row_reduction
from symctrl.solvers.shared.writing import define, given, scalar_of
from symctrl.solvers.task import Choice, Task
from symctrl.trace.claims import Compare, Equal, RowReduction, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step

LARGEST_REDUCTION_IN_DECIMALS = 4


class ControllabilityQuestion(Question):
    method: str
    matrices: tuple[Equal, ...]


class ControllabilityChoice(Choice):
    pass


class ModeTest(Record):
    eigenvalue: Expr | Equal
    paired: bool
    matrix: Equal
    reduction: RowReduction | None
    rank: Equal


class PbhTests(Step):
    order: int
    tests: tuple[ModeTest, ...]


class ControllabilityAnswer(Answer):
    """`ranks` are those that the criterion asks to be `order`; `modes` are the eigenvalues at which one is not."""

    method: str
    order: int
    controllable: bool
    ranks: tuple[Equal, ...]
    modes: tuple[Expr, ...] = ()
    gramian: Equal | None = None

    def holds(self) -> bool:
        return self.controllable == all(scalar_of(rank.last) == self.order for rank in self.ranks)

    def results(self) -> Mapping[str, Result]:
        found: dict[str, Result] = {"controllable": self.controllable}
        if self.method == "rank":
            found["rank"] = int(scalar_of(self.ranks[0].last).rational or 0)
        if self.method == "pbh":
            found["modes"] = self.modes
        return found | ({"W": self.gramian.last} if self.gramian else {})


class UnreachedDirection(Check):
    row: Equal
    product: Equal


class IndependentColumns(Check):
    columns: tuple[int, ...]
    minor: Equal
    nonzero: Compare


class ReductionAgrees(Check):
    reduction: RowReduction | None
    rank: Equal


class RankAgrees(Check):
    matrix: Equal
    rank: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    A = problem.square("A")
    B = problem.matrix("B", rows=A.height)
    yield ControllabilityQuestion(problem.method, given(A=A, B=B))
    if method == "rank":
        yield from _by_rank(A, B)
        return
    Q, blocks = krylov(A, B)
    rank = len(independent_columns(Q))
    if method == "pbh":
        yield from _by_pbh(A, B)
    else:
        W = yield from gramian(A, B, horizon(problem, A.symbols | B.symbols))
        yield from gramian_rank(W, Q)
        yield ControllabilityAnswer(
            method, A.height, rank == A.height, (has_rank(named("Q", Q, "c"), rank),), (), define(W)
        )
    yield RankAgrees(define(named("Q", Q, "c"), beside(blocks)), has_rank(named("Q", Q, "c"), rank))


def _by_rank(A: Matrix, B: Matrix) -> Derivation[None]:
    name = yield from controllability_matrix(A, B)
    step, rank = rank_working(name, A.height)
    yield step
    yield ControllabilityAnswer("rank", A.height, rank == A.height, (has_rank(name, rank),))
    yield _rank_check(name, rank, by_determinant=step.determinant is not None)


def _rank_check(name: Name, rank: int, *, by_determinant: bool) -> Check:
    Q = name.value
    assert isinstance(Q, Matrix)
    if rank < Q.height:
        row = named("a", null_space(Q.T)[0].T)
        return UnreachedDirection(define(row), equal(row * name, zero_matrix(1, Q.width)))
    if by_determinant and not Q.symbols:
        return ReductionAgrees(row_reduction(Q, reduced=False)[0], has_rank(name, rank))
    columns = independent_columns(Q)
    square = Q.part(range(Q.height), columns)
    minor = det(grid(square))
    return IndependentColumns(
        tuple(c + 1 for c in columns), equal(minor, show(square.det())), Compare(minor, "!=", number(0))
    )


def _by_pbh(A: Matrix, B: Matrix) -> Derivation[None]:
    roots = yield from eigenvalues(A)
    tests = {root: _mode_test(A, B, root) for root in roots if root.side >= 0}
    yield PbhTests(A.height, tuple(tests.values()))
    failing = [root for root, test in tests.items() if scalar_of(test.rank.last) != A.height]
    modes = [other for root in failing for other in roots[roots.index(root) :][: 1 + root.side]]
    ranks = tuple(test.rank for test in tests.values())
    yield ControllabilityAnswer("pbh", A.height, not failing, ranks, tuple(show(root.value) for root in modes))


def _mode_test(A: Matrix, B: Matrix, root: Eigenvalue) -> ModeTest:
    matrix = Matrix.beside([shift(A, root.value), B])
    written = beside([shifted(named("A", A), root.name), named("B", B)])
    reduction, form = row_reduction(matrix, reduced=False, split=A.height, pivots_everywhere=True)
    if root.is_named and (A.height > LARGEST_REDUCTION_IN_DECIMALS or root.value.symbols):
        reduction = None
    eigenvalue = root.name if show(root.value) == root.name else define(root.name)
    return ModeTest(
        eigenvalue,
        root.side != 0,
        equal(written, grid(matrix, A.height)),
        reduction,
        has_rank(written, len(form.pivots)),
    )


CONTROLLABILITY = Task(
    solve,
    required=("A", "B"),
    optional=("t1",),
    methods=("rank", "pbh", "gramian"),
    choose=lambda problem: ControllabilityChoice("gramian" if "t1" in problem else "rank"),
    agree_on=("controllable",),
)
