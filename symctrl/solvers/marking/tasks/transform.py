"""Which answers are right for a change of state by a given P."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Slip, Value
from symctrl.solvers.marking.numbers import Numbers, characteristic, mp
from symctrl.solvers.marking.similarity import feedthrough, matrices_of, transformed
from symctrl.solvers.marking.working import on_the_way
from symctrl.solvers.shared.similarity import OLD_FROM_NEW, convention


def marking(problem: Problem, _method: str) -> Marking:
    system = problem.system()
    P = problem.matrix("P", system.order, system.order)
    power = 1 if convention(problem, OLD_FROM_NEW) == OLD_FROM_NEW else -1

    def inverse(scene: Scene) -> Numbers:
        return scene.given(P) ** -1

    def inverts(scene: Scene) -> Iterator[Equation]:
        yield Equation("P_inverse", scene.given(P) * scene.typed("inverse"), mp.eye(system.order))

    def similar(scene: Scene) -> Iterator[Equation]:
        yield Equation("same_modes", characteristic(scene.typed("A")), characteristic(scene.given(system.A)))

    def new(letter: str) -> Value:
        def swapped(scene: Scene) -> Numbers:
            return transformed(matrices_of(scene, system), scene.given(P) ** -power)[letter]

        return Value(letter, properties=similar if letter == "A" else None, slips=[Slip("inverse_swapped", swapped)])

    slips = [
        Slip("adjugate_not_transposed", lambda scene: inverse(scene).T),
        Slip("determinant_forgotten", lambda scene: inverse(scene) * mp.det(scene.given(P))),
    ]
    return [on_the_way(Value("inverse", inverse, properties=inverts, slips=slips)), *map(new, "ABC"), feedthrough()]
