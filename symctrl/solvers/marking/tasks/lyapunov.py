"""Which answers are right for the Lyapunov equation. Where it has many solutions, any one of them is."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from symctrl.algebra.expression import Grid
from symctrl.algebra.matrix import Matrix
from symctrl.problems.problem import Problem
from symctrl.problems.trees import names_in
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene, Verdict, claim
from symctrl.solvers.marking.numbers import close, eigenvalues
from symctrl.solvers.marking.rules import Test
from symctrl.solvers.marking.scene import Content, Word


def marking(problem: Problem, _method: str) -> Marking:
    A, discrete = problem.square("A"), problem.flag("discrete")
    Q = problem.matrix("Q", A.height, A.height) if "Q" in problem else Matrix.identity(A.height)
    name = "discrete_lyapunov" if discrete else "lyapunov"

    def free_entries(matrix: Content) -> int:
        return len(names_in(matrix) - A.symbols - Q.symbols) if isinstance(matrix, Grid) else 0

    def solves(key: str, dynamics: Matrix = A, weight: Matrix = Q) -> Test:
        def test(scene: Scene) -> Iterator[Equation]:
            a, P = scene.given(dynamics), scene.typed(key)
            yield Equation("symmetric", P, P.T, [key])
            if isinstance(scene.solution["P"], Grid) and (dynamics, weight) == (A, Q):
                yield Equation(name, P, scene.solved("P"), [key], "entry")
            else:
                yield Equation(name, a.T * P * a - P if discrete else a.T * P + P * a, -scene.given(weight), [key])
            if key == "family":
                yield claim("whole_family", free_entries(scene.answer[key]) >= free_entries(scene.solution[key]), [key])

        return test

    def stable(scene: Scene) -> Collection[Word]:
        """Where the test does not decide, it is right to say so, and right to say what the eigenvalues do."""
        if (verdict := scene.solution["asymptotically_stable"]) is not None:
            return [bool(verdict)]
        margins = [1 - abs(mode) if discrete else -mode.real for mode in eigenvalues(scene.given(A))]
        return [None, all(margin > 0 and not close(margin, 0) for margin in margins)]

    P = Key("P", shape=lambda _: A.shape, needed=lambda scene: "family" not in scene)
    slips = [("A_transposed", solves("P", dynamics=A.T)), ("sign_of_Q", solves("P", weight=-Q))]
    return [
        Jointly([P], [solves("P")], slips, even_if_none=True),
        Jointly([replace(P, name="family", needed=False)], [solves("family")]),
        Verdict("asymptotically_stable", right=stable, needed=False),
    ]
