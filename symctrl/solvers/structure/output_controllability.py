"""Whether the input can take the output to any value."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import beside, named, times, zero_matrix
from symctrl.algebra.elimination import null_space
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.forms import power_or_one
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.systems import has_feedthrough, names_of, ports
from symctrl.solvers.shared.writing import define, given_system, matrix_of
from symctrl.solvers.structure.krylov import independent_lines, rank_in, rank_working
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step


class OutputControllabilityQuestion(Question):
    feedthrough: bool
    matrices: tuple[Equal, ...]


class OutputControllabilityMatrix(Step):
    feedthrough: bool
    rows: tuple[Equal, ...]
    products: tuple[Equal, ...]
    matrix: Equal


class OutputControllabilityAnswer(Answer):
    rank: Equal
    outputs: int
    controllable: bool

    def holds(self) -> bool:
        return self.controllable == (rank_in(self.rank) == self.outputs)

    def results(self) -> Mapping[str, Result]:
        return {"output_controllable": self.controllable, "rank": rank_in(self.rank)}


class UnreachedOutput(Check):
    row: Equal
    product: Equal


def solve(problem: Problem, _method: str) -> Derivation[None]:
    system = problem.system()
    outputs = ports(system)[1].height
    yield OutputControllabilityQuestion(has_feedthrough(system), given_system(system))
    name = yield from _matrix(system)
    step, rank = rank_working(name, outputs)
    yield step
    yield OutputControllabilityAnswer(has_rank(name, rank), outputs, rank == outputs)
    yield _check(name)


def _matrix(system: System) -> Derivation[Name]:
    (A, B, C, D), (inputs, row, _) = names_of(system), ports(system)
    rows, products, blocks = [], [], list[Expr]()
    for power in range(system.order):
        written = times(C, power_or_one(A, power))
        if power:
            before, row = row, row * system.A
            rows.append(equal(written, grid(before) * grid(system.A) if power == 1 else None, grid(row)))
        blocks.append(written * B)
        products.append(equal(blocks[-1], None if power else grid(row) * grid(inputs), grid(row * inputs)))
    if feedthrough := has_feedthrough(system):
        blocks.append(D)
    name = named("Q", Matrix.beside(map(matrix_of, blocks)), "y")
    yield OutputControllabilityMatrix(feedthrough, tuple(rows), tuple(products), define(name, beside(blocks)))
    return name


def _check(name: Name) -> Check:
    Q = matrix_of(name)
    if vectors := null_space(Q.T):
        row = named("w", vectors[0].T)
        return UnreachedOutput(define(row), equal(row * name, zero_matrix(1, Q.width)))
    return independent_lines(name)


TASK = Task(solve, required=("A", "B", "C"), optional=("D",), marking=rules_in("controllability:output"))
