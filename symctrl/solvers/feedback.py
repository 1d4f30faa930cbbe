"""The transfer function of a closed loop (2.2.9)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from symctrl.algebra.build import det, identity, negated, number, over, plus, s, times
from symctrl.algebra.calculus import limit_at_infinity
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Limit, Name, Product, Quotient
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.show import grid, show, show_plain
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.forms import INFINITY, as_grid, plain_name
from symctrl.solvers.shared.inverse import InverseByAdjugate, inverse_working
from symctrl.solvers.shared.keys import summing_sign
from symctrl.solvers.shared.typed_ratio import typed_ratio
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.figures import FeedbackLoop
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step

TEST_POINTS = (0, 1, 2, 3, 4, 5)


class FeedbackQuestion(Question):
    single: bool
    blocks: tuple[Equal, ...]
    figure: FeedbackLoop


class LoopEquations(Step):
    """With `at_the_input`, the loop is solved for E, and the matrix to invert is I ± HG. Otherwise it is I ± GH."""

    single: bool
    negative: bool
    at_the_input: bool


class ScalarLoop(Step):
    work: Equal


class ReturnDifference(Step):
    loop: Equal
    difference: Equal


class LoopInverse(Step):
    working: Step | None
    inverse: Equal


class LoopProduct(Step):
    work: Equal


class IllPosedLoop(Step):
    limit: Equal

    def holds(self) -> bool:
        return matrix_of(self.limit.last).is_zero


class FeedbackAnswer(Answer):
    function: Equal

    def results(self) -> Mapping[str, Result]:
        return {"G": as_grid(self.function.last)}


class FeedbackCheck(Check):
    single: bool
    negative: bool
    point: Statement | None
    work: Equal


@dataclass(frozen=True)
class _Loop:
    G: Matrix
    H: Matrix
    sign: int

    @property
    def single(self) -> bool:
        return self.G.shape == (1, 1)

    @property
    def rational(self) -> bool:
        """Whether the blocks are ratios of polynomials, with no delay."""
        try:
            return all(RationalFunction.of(entry) for entry in (*self.G, *self.H))
        except Refusal:
            return False

    def name(self, letter: str, value: Matrix, sub: str = "", point: Expr = s) -> Name:
        return plain_name(letter, value, sub, of=(point,))

    def difference(self, product: Expr, size: int) -> Expr:
        """I + product for negative feedback, I − product for positive."""
        one = number(1) if self.single else identity(size)
        return plus([one, product if self.sign < 0 else negated(product)])


def solve(problem: Problem, _method: str) -> Derivation[None]:
    G, typed_G = problem.matrix("G", variables="s"), problem.typed_matrix("G", variables="s")
    if "H" in problem:
        H = problem.matrix("H", G.width, G.height, "s")
        typed_H = problem.typed_matrix("H", G.width, G.height, "s")
    elif G.width == G.height:
        H = Matrix.identity(G.width)
        typed_H = grid(H)
    else:
        raise problem.error("G", f"G is not square, so the loop needs an H of size {G.width} by {G.height}")
    loop = _Loop(G, H, summing_sign(problem, default=-1))
    typed = [block.rows[0][0] if loop.single else block for block in (typed_G, typed_H)]
    names = loop.name("G", G), loop.name("H", H)
    yield FeedbackQuestion(loop.single, tuple(map(equal, names, typed)), FeedbackLoop(loop.sign))
    at_the_input = G.width < G.height
    yield LoopEquations(loop.single, loop.sign < 0, at_the_input)
    difference = loop.difference(Product(names[::-1] if at_the_input else names), min(G.shape))
    if not matrix_of(difference).det():
        written = f"{'1' if loop.single else 'I'} {'+' if loop.sign < 0 else '-'} {'HG' if at_the_input else 'GH'}"
        raise Refusal(
            f"the loop is singular (ill-posed): {written} has no inverse for any s, "
            "so the loop equations do not determine the output"
        )
    if loop.single:
        work = yield from _scalar_loop(loop, difference, *typed)
    else:
        work = yield from _matrix_loop(loop, difference, at_the_input)
    size = difference if loop.single else det(difference)
    if _vanishes_at_infinity(loop, matrix_of(size)[0, 0]):
        yield IllPosedLoop(equal(Limit(size, s, INFINITY), number(0)))
    yield FeedbackAnswer(work.ends)
    yield _check(loop, work.last)


def _halves(typed: Expr) -> tuple[Exact, Exact]:
    try:
        top, bottom = typed_ratio(typed)
    except Refusal:  # it has a delay
        value = matrix_of(typed)[0, 0]
        return value.numerator, value.denominator
    return top.in_terms_of("s"), bottom.in_terms_of("s")


def _scalar_loop(loop: _Loop, difference: Expr, G: Expr, H: Expr) -> Derivation[Equal]:
    (G_top, G_bottom), (H_top, H_bottom) = _halves(G), _halves(H)
    top, bottom = G_top * H_bottom, G_bottom * H_bottom - G_top * H_top * loop.sign
    closed = Matrix([[top / bottom]])
    around = times(show(G_top), show(H_top))
    cleared = plus([times(show(G_bottom), show(H_bottom)), around if loop.sign < 0 else negated(around)])
    work = equal(
        loop.name("G", closed, "H"),
        Quotient(loop.name("G", loop.G), difference),
        Quotient(G, loop.difference(times(G, H), 1)),
        over(times(show(G_top), show(H_bottom)), cleared),
        over(show(top), show(bottom)),
        show_plain(closed) if loop.rational else None,
    )
    yield ScalarLoop(work)
    return work


def _matrix_loop(loop: _Loop, difference: Expr, at_the_input: bool) -> Derivation[Equal]:
    G, H, order = loop.name("G", loop.G), loop.name("H", loop.H), -1 if at_the_input else 1
    product, value = Product((G, H)[::order]), matrix_of(difference)
    factors = Product((grid(loop.G), grid(loop.H))[::order])
    unity = Matrix.identity(loop.H.height) == loop.H
    around = equal(product, G) if unity else equal(product, factors, show_plain(matrix_of(product)))
    yield ReturnDifference(around, equal(difference, show_plain(value)))
    inverse = value.inverse()
    working, chain = inverse_working(value, difference, inverse)
    written = show_plain(inverse) if inverse.height == 1 else chain[-1]
    scaled = times(show(1 / value.det()), grid(value.adjugate())) if isinstance(working, InverseByAdjugate) else None
    yield LoopInverse(working, equal(chain[0], scaled, written))
    closed = loop.G * inverse if at_the_input else inverse * loop.G
    formula, values = Product((chain[0], G)[::order]), Product((written, grid(loop.G))[::order])
    work = equal(loop.name("G", closed, "H"), formula, values, grid(closed))
    yield LoopProduct(work)
    return work


def _vanishes_at_infinity(loop: _Loop, determinant: Exact) -> bool:
    """Whether proper blocks make a loop that is not."""
    proper = loop.rational and all(limit_at_infinity(entry, "s") is not None for entry in (*loop.G, *loop.H))
    return proper and limit_at_infinity(determinant, "s") == 0


def _check(loop: _Loop, result: Expr) -> FeedbackCheck:
    """y = G(u ± Hy), at a point where that is plain arithmetic."""
    point, (G, H, closed) = _at_a_point(loop, matrix_of(result))
    names = [loop.name("G", G, "", point), loop.name("H", H, "", point), loop.name("G", closed, "H", point)]
    G_value, H_value, closed_value = (show_plain(value) if loop.single else grid(value) for value in (G, H, closed))
    closed_value = result if point == s else closed_value
    error = Matrix.identity(G.width) + H * closed * loop.sign
    opposite = _Loop(G, H, -loop.sign)
    formula = names[0] * opposite.difference(names[1] * names[2], G.width)
    values = opposite.difference(times(H_value, closed_value), 1) if loop.single else grid(error)
    work = Equal((formula, Product((G_value, values)), closed_value, names[2]))
    return FeedbackCheck(loop.single, loop.sign < 0, None if point == s else Statement(s, "=", point), work)


def _at_a_point(loop: _Loop, closed: Matrix) -> tuple[Expr, tuple[Matrix, ...]]:
    matrices = (loop.G, loop.H, closed)
    numeric = loop.rational and loop.G.symbols | loop.H.symbols <= {"s"}
    for point in TEST_POINTS if numeric else ():
        try:
            values = tuple(substituted(matrix, {"s": Exact.of(point)}) for matrix in matrices)
        except ZeroDivisionError:
            continue
        if not any(value.is_zero for value in values):
            return number(point), values
    return s, matrices


TASK = Task(solve, required=("G",), optional=("H", "sign"), marking=rules_in("feedback"))
