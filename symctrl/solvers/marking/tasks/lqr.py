"""Which answers are right for the regulator."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Slip, Value, Verdict, claim
from symctrl.solvers.marking.numbers import Numbers, eigenvalues, mp

NUMERICAL = mp.mpf("1e-22")
"""The solver may have P to only 30 digits."""


def marking(problem: Problem, _method: str) -> Marking:
    A = problem.square("A")
    B = problem.matrix("B", rows=A.height)
    Q, R = problem.matrix("Q", A.height, A.height), problem.matrix("R", B.width, B.width)

    def riccati(scene: Scene) -> Iterator[Equation]:
        a, b, q, r, P = *map(scene.given, (A, B, Q, R)), scene.typed("P")
        yield Equation("symmetric", P, P.T)
        yield Equation("riccati", a.T * P + P * a + q, P * b * r**-1 * b.T * P, tolerance=NUMERICAL)
        yield _stable(a - b * r**-1 * b.T * P)

    def stabilizes(scene: Scene) -> Iterator[Equation]:
        yield _stable(scene.given(A) - scene.given(B) * scene.typed("K"))
        if "P" in scene:
            weighted = scene.given(R) * scene.typed("K")
            yield Equation("gain_from_P", weighted, scene.given(B).T * scene.typed("P"), tolerance=NUMERICAL)

    slips = [
        Slip("sign of K", lambda scene: -scene.solved("K")),
        Slip("R_forgotten", lambda scene: scene.given(R) * scene.solved("K")),
    ]
    return [
        Value("P", needed=False, properties=riccati, tolerance=NUMERICAL),
        Value("K", properties=stabilizes, slips=slips, tolerance=NUMERICAL),
        Value("cost", slips=[Slip("halved", lambda scene: scene.solved("cost") / 2)], tolerance=NUMERICAL),
        Verdict("approximate", right=lambda _: (True, False), needed=False),
    ]


def _stable(loop: Numbers) -> Equation:
    return claim("stabilizing", all(mode.real < 0 for mode in eigenvalues(loop)), [])
