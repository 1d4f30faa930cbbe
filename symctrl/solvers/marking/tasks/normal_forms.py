"""Which answers are right for the diagonal, Jordan and modal forms: any P that works, with the blocks in any order."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene
from symctrl.solvers.marking.numbers import mp
from symctrl.solvers.marking.orders import arranged_like, diagonal_blocks, in_any_order
from symctrl.solvers.marking.similarity import Matrices, change_of_state, feedthrough
from symctrl.solvers.marking.working import eigenvalue_working
from symctrl.solvers.shared.similarity import NEW_FROM_OLD


def marking(problem: Problem, _method: str) -> Marking:
    system = problem.system()
    blocks = in_any_order(Key("blocks", needed=False))
    return [*eigenvalue_working(system.A), blocks, to_normal_form(problem, system), feedthrough()]


def to_normal_form(problem: Problem, system: System) -> Jointly:
    name = "modal_form" if problem.task == "modal" else "jordan_form"

    def form(scene: Scene, new: Matrices, in_columns: bool) -> Iterator[Equation]:
        A, right = new["A"], scene.solved("A")
        if len(diagonal_blocks(right)) == A.rows:
            diagonal = mp.diag([A[i, i] for i in range(A.rows)])
            yield Equation("eigenvectors", A, diagonal, ["P"], "column" if in_columns else "row")
        else:
            yield Equation(name, A, arranged_like(A, right), ["P"])

    def alone(scene: Scene) -> Iterator[Equation]:
        if "A" in scene:
            typed = scene.typed("A")
            yield Equation("normal_form", typed, arranged_like(typed, scene.solved("A")), "A", "entry")

    return change_of_state(problem, system, NEW_FROM_OLD, form, alone)
