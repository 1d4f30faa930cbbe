"""The diagonal, Jordan and real modal forms (2.5)."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from symctrl.algebra.build import named
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_pulled
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.eigenbasis import Block, banded, eigenbasis, require_known_pairs
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, convention
from symctrl.solvers.shared.writing import given_system, matrix_of, scalar_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step


class FormQuestion(Question):
    form: str
    whole_system: bool
    matrices: tuple[Equal, ...]


class NewMatrices(Step):
    chained: bool
    paired: bool
    lines: tuple[Equal, ...]


class JordanBlock(Record):
    eigenvalue: Expr
    size: int


class FormAnswer(Answer):
    new_from_old: bool
    change: Equal
    matrices: tuple[Equal, ...]
    blocks: tuple[JordanBlock, ...]

    def holds(self) -> bool:
        cells = [banded([Matrix([[scalar_of(b.eigenvalue)]]), Matrix([[1]])], b.size) for b in self.blocks]
        return not cells or Matrix.block_diagonal(cells) == matrix_of(self.matrices[0].last)

    def results(self) -> Mapping[str, Result]:
        found: dict[str, Result] = {"P": self.change.last}
        found |= {line.first.letter: line.last for line in self.matrices if isinstance(line.first, Name)}
        return found | ({"blocks": [[b.eigenvalue, b.size] for b in self.blocks]} if self.blocks else {})


class FormCheck(Check):
    work: Equal


def solve(form: str, problem: Problem, _method: str) -> Derivation[None]:
    system = problem.system()
    yield FormQuestion(form, system.B is not None or system.C is not None, given_system(system))
    found = yield from eigenbasis(system.A, real=form == "modal", convention=convention(problem, NEW_FROM_OLD))
    blocks, change = found.blocks, found.change
    if form == "modal":
        require_known_pairs([block.eigenvalue for block in blocks], "the task jordan")
    if form == "diagonal":
        _require_full_eigenspaces(blocks)
    lines = change.transformed(system, A=found.form)
    changed = tuple(lines[key] for key in "ABC" if key in lines)
    yield NewMatrices(any(b.size > 1 for b in blocks), any(b.paired for b in blocks), changed)
    yield FormAnswer(
        change.convention == NEW_FROM_OLD,
        equal(change.P, show_pulled(matrix_of(change.P))),
        tuple(line.ends for line in lines.values()),
        tuple(JordanBlock(show(block.eigenvalue.value), block.size) for block in blocks if form == "jordan"),
    )
    product = grid(system.A * change.basis)
    yield FormCheck(equal(named("A", system.A) * change.to_old, product, change.to_old * lines["A"].first))


def _require_full_eigenspaces(blocks: list[Block]) -> None:
    for root in (block.eigenvalue for block in blocks if block.size > 1):
        count = sum(block.eigenvalue is root for block in blocks)
        which = f"the eigenvalue {root.value.rational}" if root.value.rational is not None else "an eigenvalue"
        raise Refusal(
            f"A has no diagonal form: {which} has algebraic multiplicity {root.multiplicity} "
            f"but geometric multiplicity {count}; use the task jordan"
        )


DIAGONALIZE, JORDAN, MODAL = (
    Task(partial(solve, form), required=("A",), optional=("B", "C", "D"), marking=rules_in("normal_forms"))
    for form in ("diagonal", "jordan", "modal")
)
