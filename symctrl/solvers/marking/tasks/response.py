"""Which answers are right for a response, in continuous or in discrete time."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.matrix import Matrix
from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Marking, Scene, Slip, Value
from symctrl.solvers.marking.numbers import Numbers
from symctrl.solvers.marking.tasks.expm import exponential_working
from symctrl.solvers.marking.working import missing_ramp
from symctrl.solvers.shared.excitation import excitation
from symctrl.solvers.shared.forms import as_grid


def marking(problem: Problem, _method: str) -> Marking:
    system = problem.system()
    return [*exponential_working(system.A), *responses(problem, "t", problem.scalar("t0", 0))]


def responses(
    problem: Problem, time: str, start: Exact = ZERO, via: Callable[[Problem], Problem] | None = None
) -> Marking:
    """x and y, each after its zero-input and zero-state part."""
    system = problem.system()
    B, x0, written = excitation(problem, system, time)
    u = as_grid(written)

    def rule(letter: str, part: str) -> Value:
        key = letter + part
        initial = Matrix.zeros(*x0.shape) if part == "_zero_state" else x0

        def fed(scene: Scene, matrix: Matrix) -> Numbers:
            return 0 if part == "_zero_input" else scene.given(matrix) * scene.given(u)

        def of_the_state(scene: Scene) -> Iterator[Equation]:
            yield Equation("x_start", scene.at(**{time: scene.number(start)}).typed(key), scene.given(initial))
            ahead = scene.slope(key) if time == "t" else scene.at(k=scene["k"] + 1).typed(key)
            yield Equation(f"state equation in {time}", ahead, scene.given(system.A) * scene.typed(key) + fed(scene, B))

        def of_the_output(scene: Scene) -> Iterator[Equation]:
            direct = fed(scene, system.D) if system.D else 0
            output = scene.given(system.C) * scene.solved(f"x{part}") + direct
            yield Equation("output_equation", scene.typed(key), output)

        slips = missing_ramp(key, time)
        if letter == "y" and (D := system.D):
            slips.append(Slip("forgotten_D", lambda scene: scene.solved(key) - fed(scene, D)))
        if not part:
            slips.append(Slip("only_zero_input", lambda scene: scene.solved(f"{letter}_zero_input")))
            slips.append(Slip("only_zero_state", lambda scene: scene.solved(f"{letter}_zero_state")))
        properties = of_the_state if letter == "x" else of_the_output
        return Value(key, variable=time, since=start, needed=not part, via=via, properties=properties, slips=slips)

    letters = "xy" if system.C else "x"
    return [rule(letter, part) for letter in letters for part in ("_zero_input", "_zero_state", "")]
