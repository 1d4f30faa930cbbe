"""Which answers are right for a sampled model, for Aᵏ and for a response in discrete time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symctrl.algebra.matrix import Matrix
from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Slip, Value
from symctrl.solvers.marking.numbers import mp
from symctrl.solvers.marking.tasks.expm import basis_on_the_way, basis_swapped, exponential_working
from symctrl.solvers.marking.tasks.response import responses
from symctrl.solvers.marking.working import missing_ramp, posed_as, resolvent_slips, resolvent_working

_DATA = ("A", "B", "C", "D", "x0", "u")


def sampling(problem: Problem, _method: str) -> Marking:
    system, T = problem.system(), problem.scalar("T")

    def integrates(scene: Scene) -> Iterator[Equation]:
        A, B = scene.given(system.A), scene.given(system.B)
        yield Equation("held_input", A * scene.typed("B"), (scene.solved("A") - mp.eye(A.rows)) * B)

    of_A = [
        Slip("euler", lambda scene: mp.eye(system.order) + scene.given(system.A) * scene.number(T)),
        Slip("entry_by_entry", lambda scene: (scene.given(system.A) * scene.number(T)).apply(mp.exp)),
    ]
    of_B = [
        Slip("euler", lambda scene: scene.given(system.B) * scene.number(T)),
        Slip("not_integrated", lambda scene: scene.solved("A") * scene.given(system.B)),
    ]
    sampled = [Value("A", slips=of_A), Value("B", properties=integrates, slips=of_B)]
    return [*exponential_working(system.A), *sampled, Value("C", needed=False), Value("D", needed=False)]


def powers(problem: Problem, _method: str) -> Marking:
    A = problem.square("A")
    return [*resolvent_working(A, "z"), basis_on_the_way(problem), _power(A), Value("power")]


def _power(A: Matrix) -> Value:
    def properties(scene: Scene) -> Iterator[Equation]:
        yield Equation("power_start", scene.at(k=0).typed("Phi"), mp.eye(A.height))
        yield Equation("power_step", scene.at(k=scene["k"] + 1).typed("Phi"), scene.given(A) * scene.typed("Phi"))

    slips = [
        *missing_ramp("Phi", "k"),
        *basis_swapped("Phi"),
        *resolvent_slips(A, lambda scene, matrix: matrix ** int(scene["k"]), "z"),
        Slip("entry_by_entry", lambda scene: scene.given(A).apply(lambda entry: entry ** scene["k"])),
    ]
    return Value("Phi", variable="k", properties=properties, slips=slips)


def response(problem: Problem, _method: str) -> Marking:
    """Either method's results may be given, but those of the problem's own are needed."""
    A = problem.square("A")
    closed = posed_as(problem.task, *_DATA, method="z-transform")
    stepwise = posed_as(problem.task, *_DATA, "steps", method="recursion")
    samples = [Value(key, via=stepwise) for key in (["states", "outputs"] if "C" in problem else ["states"])]
    power = replace(_power(A), needed=False, via=posed_as("matrix-power", "A"))
    return [*resolvent_working(A, "z"), power, *responses(problem, "k", via=closed), *samples]
