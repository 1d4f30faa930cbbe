"""Which answers are right for a minimal realization."""

from __future__ import annotations

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Marking, Value
from symctrl.solvers.marking.similarity import realization


def marking(_problem: Problem, _method: str) -> Marking:
    return [Value("order", needed=False), realization(order="minimal")]
