"""Which canonical forms are right: any P that gives one, with the states numbered from either end."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene
from symctrl.solvers.marking.numbers import Numbers, distance, joined, mp, reversal
from symctrl.solvers.marking.orders import nearest
from symctrl.solvers.marking.similarity import Matrices, change_of_state, feedthrough, renumbered
from symctrl.solvers.marking.working import krylov_matrices, polynomial_of
from symctrl.solvers.shared.similarity import OLD_FROM_NEW


def marking(problem: Problem, method: str) -> Marking:
    system = problem.system()
    forms = [method] if problem.method == method else ["controllable", "observable"]
    orders = (mp.eye(system.order), reversal(system.order))

    def form(_scene: Scene, new: Matrices, _in_columns: bool) -> Iterator[Equation]:
        pairs = {
            "controllable": (new["A"], new.get("B")),
            "observable": (new["A"].T, new["C"].T if "C" in new else None),
        }
        possible = [(name, *pairs[name]) for name in forms if pairs[name][1] is not None]
        yield from nearest([[_chains(name, J * A * J, J * B)] for name, A, B in possible for J in orders])

    def alone(scene: Scene) -> Iterator[Equation]:
        """With one input, or one output, the form is unique."""
        if (scene.solved("C").rows if method == "observable" else scene.solved("B").cols) == 1:
            letters = [letter for letter in "ABC" if letter in scene]
            yield from nearest([[renumbered(scene, letter, J, f"{method} form") for letter in letters] for J in orders])

    rule = change_of_state(problem, system, OLD_FROM_NEW, form, alone)
    return [polynomial_of(system.A), *krylov_matrices(system), rule, feedthrough()]


def _chains(name: str, A: Numbers, B: Numbers) -> Equation:
    """Each state is the integral of the next, save at most one for each input, which drives it with weight 1."""
    size, typed = A.rows, joined([[A, B]])
    wanted = mp.matrix([[int(j == i + 1 < size) for j in range(typed.cols)] for i in range(size)])
    misfits = sorted(range(size - 1), key=lambda i: -distance(typed[i, :], wanted[i, :]))
    driven = [i for i in misfits[: B.cols - 1] if mp.norm(B[i, :], mp.inf) > 0.5]
    inputs = list(range(size, typed.cols))
    for i in [size - 1, *sorted(driven, reverse=True)]:
        own = min(reversed(inputs), key=lambda j: round(abs(typed[i, j] - 1), 1))
        inputs.remove(own)
        wanted[i, :] = typed[i, :]
        wanted[i, own] = 1
    return Equation(f"{name} form", typed, wanted, ["P"])
