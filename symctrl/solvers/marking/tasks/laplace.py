"""Which answers are right for the Laplace transform, its inverse, and the initial and final values."""

from __future__ import annotations

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Marking, Slip, Value
from symctrl.solvers.marking.working import missing_ramp, poles_of


def marking(_problem: Problem, _method: str) -> Marking:
    return [Value("F", variable="s")]


def inverse(problem: Problem, _method: str) -> Marking:
    return [poles_of(problem.scalar("F", variables="s")), Value("f", variable="t", slips=missing_ramp("f"))]


def limits(_problem: Problem, _method: str) -> Marking:
    def value(key: str, other: str) -> Value:
        return Value(key, slips=[Slip("limits_swapped", lambda scene: scene.solved(other))])

    return [value("initial", "final"), value("final", "initial")]
