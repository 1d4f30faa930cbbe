"""Which answers are right for a matrix that may be a transition matrix."""

from __future__ import annotations

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Marking, Scene, Value, Verdict


def marking(_problem: Problem, _method: str) -> Marking:
    def exists(scene: Scene) -> bool:
        return scene.solution["A"] is not None

    verdict = Verdict("transition", needed=lambda scene: "A" not in scene)
    return [verdict, Value("A", needed=exists), Value("inverse", variable="t", needed=exists), Verdict("commute")]
