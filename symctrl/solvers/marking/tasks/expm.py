"""Which answers are right for e^{At}, wherever it is asked for or used."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.matrix import Matrix
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene, Slip, Value
from symctrl.solvers.marking.numbers import Numbers, mp
from symctrl.solvers.marking.tasks.normal_forms import to_normal_form
from symctrl.solvers.marking.working import missing_ramp, posed_as, resolvent_slips, resolvent_working

_AS_EXPM, _AS_JORDAN = posed_as("expm", "A"), posed_as("jordan", "A")


def marking(problem: Problem, _method: str) -> Marking:
    A = problem.square("A")
    return [*resolvent_working(A), basis_on_the_way(problem), _exponential(A, problem.scalar("t0", 0))]


def exponential_working(A: Matrix) -> Marking:
    return [*resolvent_working(A), replace(_exponential(A, ZERO), needed=False, via=_AS_EXPM)]


def basis_on_the_way(problem: Problem) -> Jointly:
    """A P that takes A to its Jordan form."""
    rule = to_normal_form(problem, System(problem.square("A")))
    return replace(rule, keys=[Key("P", needed=False, via=_AS_JORDAN)])


def basis_swapped(key: str) -> list[Slip]:
    """P⁻¹f(J)P for Pf(J)P⁻¹, or the reverse, with the P that was typed."""

    def swapped(scene: Scene, power: int) -> Numbers:
        if "P" not in scene:
            raise KeyError
        return scene.typed("P") ** -power * scene.solved(key) * scene.typed("P") ** power

    return [Slip("inverse_swapped", partial(swapped, power=power)) for power in (2, -2)]


def _exponential(A: Matrix, t0: Exact) -> Value:
    def elapsed(scene: Scene) -> Numbers:
        return scene["t"] - scene.number(t0)

    def properties(scene: Scene) -> Iterator[Equation]:
        at_first = scene.at(t=scene.number(t0)).typed("Phi")
        yield Equation("Phi_late_start" if t0 else "Phi_start", at_first, mp.eye(A.height))
        yield Equation("Phi_slope", scene.slope("Phi"), scene.given(A) * scene.typed("Phi"))

    slips = [
        *missing_ramp("Phi"),
        *basis_swapped("Phi"),
        *resolvent_slips(A, lambda scene, matrix: mp.expm(matrix * elapsed(scene))),
        Slip("entry_by_entry", lambda scene: (scene.given(A) * elapsed(scene)).apply(mp.exp)),
        Slip("start_ignored", lambda scene: mp.expm(scene.given(A) * scene["t"])),
    ]
    return Value("Phi", variable="t", since=t0, properties=properties, slips=slips)
