"""Which answers are right for a model, built from equations or by connecting others."""

from __future__ import annotations

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Marking, Names, Value
from symctrl.solvers.marking.similarity import realization


def marking(problem: Problem, _method: str) -> Marking:
    """Named states fix the matrices. Without them, any choice will do."""
    states = Names("states", needed=False)
    if "states" not in problem:
        return [states, realization(order="all_states", same_modes=True)]
    return [states, *map(Value, "ABC"), Value("D", needed=lambda scene: any(scene.solved("D")))]


def connection(_problem: Problem, _method: str) -> Marking:
    return [realization(order="all_states", same_modes=True)]
