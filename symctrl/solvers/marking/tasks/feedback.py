"""Which answers are right for a closed loop, and for properness."""

from __future__ import annotations

from symctrl.algebra.matrix import Matrix
from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Marking, Slip, Value, Verdict
from symctrl.solvers.shared.keys import summing_sign


def marking(problem: Problem, _method: str) -> Marking:
    G, sign = problem.matrix("G", variables="s"), summing_sign(problem, default=-1)
    H, I = problem.matrix("H", G.width, G.height, "s") if "H" in problem else None, Matrix.identity(G.height)
    around = G * H if H else G

    def slip(name: str, difference: Matrix, forward: Matrix) -> Slip:
        return Slip(name, lambda scene: scene.given(difference) ** -1 * scene.given(forward))

    slips = [slip("feedback_sign", I + around * sign, G), slip("H_in_numerator", I - around * sign, around)]
    slips += [slip("H_forgotten", I - G * sign, G)] if G.width == G.height else []
    return [Value("G", variable="s", slips=slips)]


def properness(_problem: Problem, _method: str) -> Marking:
    return [Verdict("proper"), Verdict("strictly_proper")]
