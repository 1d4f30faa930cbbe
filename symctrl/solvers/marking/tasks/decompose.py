"""Which decompositions are right: any P that brings out the zero blocks, with the parts in any order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Value
from symctrl.solvers.marking.numbers import as_numbers, mp, places
from symctrl.solvers.marking.orders import nearest
from symctrl.solvers.marking.similarity import Matrices, change_of_state, feedthrough
from symctrl.solvers.marking.working import krylov_matrices
from symctrl.solvers.shared.similarity import OLD_FROM_NEW
from symctrl.solvers.structure.splitting import Part, parts_of


def marking(problem: Problem, method: str) -> Marking:
    def form(scene: Scene, new: Matrices, _in_columns: bool) -> Iterator[Equation]:
        parts = parts_of(method, [int(size) for size in scene.solved("sizes")])
        yield from nearest([[_zero_blocks(method, new, order)] for order in permutations(parts)])

    system = problem.system()
    sizes = Value("sizes", form="list", needed=False)
    return [*krylov_matrices(system), sizes, change_of_state(problem, system, OLD_FROM_NEW, form), feedthrough()]


def _zero_blocks(method: str, new: Matrices, parts: Sequence[Part]) -> Equation:
    owners = [part for part in parts for _ in part.states]
    zeros = [mp.zero, *(new["A"][i, j] for i, j in places(new["A"]) if not owners[i].is_driven_by(owners[j]))]
    if "B" in new:
        zeros += [new["B"][i, j] for i, j in places(new["B"]) if owners[i].controllable is False]
    if "C" in new:
        zeros += [new["C"][i, j] for i, j in places(new["C"]) if owners[j].observable is False]
    return Equation(f"{method} parts", as_numbers(zeros), mp.zeros(len(zeros), 1), ["P"])
