"""The inverse Laplace transform (2.2)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import named, s, t
from symctrl.algebra.show import show
from symctrl.problems.problem import Problem
from symctrl.solvers.laplace.inverse_transform import inverse_transform
from symctrl.solvers.laplace.starting_value import pair_check
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Derivation, Question, Result


class InverseLaplaceQuestion(Question):
    transform: Equal


class InverseLaplaceAnswer(Answer):
    function: Equal

    def results(self) -> Mapping[str, Result]:
        return {"f": self.function.last}


def solve(problem: Problem, _method: str) -> Derivation[None]:
    typed, F = problem.expression("F", "s"), named("F", problem.scalar("F", variables="s"), of=(s,))
    yield InverseLaplaceQuestion(equal(F, typed))
    value = yield from inverse_transform(F, "f", typed)
    f = named("f", value, of=(t,))
    yield InverseLaplaceAnswer(equal(f, show(value)))
    yield pair_check(f, F)


TASK = Task(solve, required=("F",), marking=rules_in("laplace:inverse"))
