"""Which answers are right for stability. A `range` is right if it holds just where the system is stable."""

from __future__ import annotations

from collections.abc import Collection

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Marking, Scene, Value, Verdict
from symctrl.solvers.marking.scene import Word
from symctrl.solvers.marking.working import eigenvalue_working, posed_as
from symctrl.solvers.stability.dynamics import MARGINAL, STABLE, UNSTABLE
from symctrl.solvers.stability.reading import gives_matrix


def marking(problem: Problem, _method: str) -> Marking:
    variable = "z" if problem.is_discrete else "s"
    by_matrix = gives_matrix(problem)
    by_roots = posed_as(problem.task, *("ABCD" if by_matrix else ["polynomial"]), method="eigenvalues")
    return [
        *(eigenvalue_working(problem.square("A"), variable) if by_matrix else []),
        Value("roots", form="list", needed=False, via=by_roots),
        Verdict("verdict", options=(STABLE, MARGINAL, UNSTABLE), needed=lambda scene: "range" not in scene.answer),
        Verdict("range", right=lambda scene: [scene.solution["verdict"] == STABLE], needed=False, extra=True),
        Verdict("BIBO_stable", right=_bounded, needed=False),
    ]


def _bounded(scene: Scene) -> Collection[Word]:
    verdict = scene.solution.get("BIBO_stable")
    return [verdict] if isinstance(verdict, bool) else []
