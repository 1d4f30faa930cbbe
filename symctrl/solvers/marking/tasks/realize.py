"""Which realizations are right: any with this transfer function, but in the form that the problem names, if any."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Value, claim
from symctrl.solvers.marking.numbers import Numbers, close, eigenvalues, mp, places, reversal
from symctrl.solvers.marking.orders import nearest
from symctrl.solvers.marking.similarity import realization, renumbered
from symctrl.solvers.marking.working import on_the_way, spectrum
from symctrl.solvers.realize.reading import read_plant
from symctrl.solvers.shared.writing import scalar_of


def marking(problem: Problem, method: str) -> Marking:
    G = scalar_of(read_plant(problem).plant.g)
    form = partial(_in_sections if method in ("parallel", "series") else _in_companion_form, method)
    return [
        on_the_way(Value("G", lambda scene: scene.number(G), variable="s")),
        spectrum("poles", lambda scene: eigenvalues(scene.solved("A"))),
        realization(form=form if problem.method == method else None),
    ]


def _in_companion_form(method: str, scene: Scene) -> Iterator[Equation]:
    """Some books number the states the other way round, and some leave b₀ to C."""
    size = scene.solved("A").rows
    yield claim(f"{method} form", scene.typed("A").rows == size, "A")
    if scene.typed("A").rows == size:
        fixed = {"phase-variable": "A", "controllable": "AB"}.get(method, "AC")
        orders = (mp.eye(size), reversal(size))
        yield from nearest(
            [[renumbered(scene, letter, order, f"{method} form") for letter in fixed] for order in orders]
        )


def _in_sections(method: str, scene: Scene) -> Iterator[Equation]:
    """As many branches as the solver has, or a chain of as many sections."""
    ours, theirs = scene.solved("A"), scene.nominal("A")
    if method == "series":
        holds = _sections(theirs) >= _sections(ours) and _branches(theirs) <= _branches(ours)
    else:
        holds = _branches(theirs) >= _branches(ours)
    yield claim(f"{method} form", holds, "A")


def _branches(A: Numbers) -> int:
    """The number of groups of states that are linked in either direction."""
    return _sections(A.apply(abs) + A.T.apply(abs))


def _sections(A: Numbers) -> int:
    """The number of groups of states that drive one another in a loop."""
    links = {(i, j) for i, j in places(A) if i == j or not close(A[i, j], 0)}
    for k in range(A.rows):
        links |= {(i, j) for i, j in places(A) if (i, k) in links and (k, j) in links}
    return len({frozenset(j for j in range(A.rows) if {(i, j), (j, i)} <= links) for i in range(A.rows)})
