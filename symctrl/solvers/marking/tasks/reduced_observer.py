"""Which reduced-order observers are right: any whose estimate follows x with the wanted poles, in any coordinates."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene, claim
from symctrl.solvers.marking.numbers import characteristic, close, is_invertible, joined, mp, places
from symctrl.solvers.marking.similarity import matrices_of
from symctrl.solvers.marking.tasks.placement import wanted_polynomial


def marking(problem: Problem, _method: str) -> Marking:
    system = problem.system()

    def test(scene: Scene) -> Iterator[Equation]:
        plant, M, wanted = matrices_of(scene, system), scene.chosen("M"), characteristic(scene.solved("F"))
        A, C, ours = plant["A"], plant["C"], scene.solved("M")
        change = scene.chosen("L") - scene.solved("L")
        N = scene.typed("N") if "N" in scene else scene.solved("N") + ours * change
        nominal = scene.nominal("M")
        if "L" in scene and all(close(nominal[at], ours[at]) for at in places(ours)):
            yield Equation("poles by F", characteristic(scene.solved("F") - change * C * A * ours), wanted, "L")
        elif "L" in scene:
            yield claim("", True, "L")  # in other coordinates, every L belongs to some choice of them
        if "F" in scene:
            yield Equation("poles of F", characteristic(scene.typed("F")), wanted, "F")
        if not ("L" in scene or "N" in scene) or ("M" in scene and "N" not in scene):
            return
        yield claim("recovers_x", is_invertible(joined([[M, N]])), ["M", "N"] if "M" in scene else ["N"])
        if is_invertible(joined([[M, N]])):
            E = (joined([[M, N]]) ** -1)[: M.cols, :]  # z follows Ex
            recovery = [key for key in "MN" if key in scene] or ["L"]
            yield Equation("recovers_x", C * joined([[M, N]]), joined([[C * M * 0, mp.eye(C.rows)]]), recovery)
            yield Equation("poles by N", characteristic(E * A * M), wanted, recovery)
            right = {"F": E * A * M, "G": E * A * N} | ({"H": E * plant["B"]} if "B" in plant else {})
            for key in (key for key in right if key in scene):
                yield Equation(f"observer {key}", scene.typed(key), right[key], key, "entry")

    L = Key("L", needed=lambda scene: "N" not in scene and "M" not in scene)
    N = Key("N", needed=lambda scene: "M" in scene)
    return [wanted_polynomial(problem), Jointly([L, *map(Key, "FGH"), Key("M", needed=False), N], [test])]
