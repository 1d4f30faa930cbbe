"""Which answers are right for G(s) and G(z)."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Slip, Value
from symctrl.solvers.marking.numbers import Numbers, mp
from symctrl.solvers.marking.working import resolvent, resolvent_slips, resolvent_working

_FAR = mp.mpf("1e90")


def marking(problem: Problem, _method: str) -> Marking:
    system, variable = problem.system(), "z" if problem.is_discrete else "s"

    def function(scene: Scene, A: Numbers) -> Numbers:
        return scene.given(system.C) * resolvent(scene, A, variable) * scene.given(system.B) + scene.given(system.D)

    def properties(scene: Scene) -> Iterator[Equation]:
        yield Equation("G_at_infinity", scene.at(**{variable: _FAR}).typed("G"), scene.given(system.D))

    forgotten = Slip("forgotten_D", lambda scene: scene.solved("G") - scene.given(system.D))
    slips = [forgotten, *resolvent_slips(system.A, function, variable)]
    return [*resolvent_working(system.A, variable), Value("G", variable=variable, properties=properties, slips=slips)]
