"""Which answers are right for a linearization: the equilibria in any order, each with its own A and verdict."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.linearize.jacobians import UNDECIDED
from symctrl.solvers.linearize.reading import read_plant
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene, Value, Verdict, claim
from symctrl.solvers.marking.numbers import Numbers, close, distance, joined, mp
from symctrl.solvers.marking.orders import pairing, rows_of
from symctrl.solvers.marking.rules import Shape
from symctrl.solvers.marking.scene import size_of
from symctrl.solvers.stability.dynamics import STABLE, UNSTABLE

_VERDICTS = (STABLE, UNSTABLE, UNDECIDED)


def marking(problem: Problem, _method: str) -> Marking:
    plant = read_plant(problem)
    order = len(plant.states)

    def is_angle(scene: Scene, state: str) -> bool:
        here, turned = (scene.at(**{state: 0.7 + turn * mp.pi}) for turn in (0, 2))
        return all(close(here.number(f), turned.number(f)) for f in plant.f)

    def beside(scene: Scene, point: Numbers, typed: list[Numbers]) -> Numbers:
        """The same equilibrium, with its angles as many turns on as the nearest typed one has."""
        angles = [j for j, state in enumerate(plant.states) if is_angle(scene, state)]
        copies = [point[:, : other.cols] for other in typed]
        for copy, other in zip(copies, typed):
            for j in angles:
                copy[j] += 2 * mp.pi * mp.nint((other[j] - copy[j]).real / (2 * mp.pi))
        return min(zip(copies, typed), key=lambda pair: distance(*pair))[0]

    def test(scene: Scene) -> Iterator[Equation]:
        partners = list(range(_count(scene)))
        if "points" in scene:
            typed = rows_of(scene.typed("points"))
            yield claim("count", len(typed) == len(partners), ["points"])
            if len(typed) != len(partners):
                return
            right = [beside(scene, point, typed) for point in rows_of(scene.solved("points"))]
            partners = pairing(typed, right)
            matched = joined([[right[j]] for j in partners])
            yield Equation("equilibrium", scene.typed("points"), matched, ["points"], "entry")
        if "jacobians" in scene:
            blocks = [scene.solved("jacobians")[j * order : (j + 1) * order, :] for j in partners]
            right = joined([blocks] if scene.typed("jacobians").rows == order else [[block] for block in blocks])
            yield Equation("", scene.typed("jacobians"), right, ["jacobians"], "entry")
        said, ours = scene.answer.get("verdicts"), scene.solution.get("verdicts")
        if isinstance(said, tuple) and isinstance(ours, tuple):
            yield claim("", said == tuple(ours[j] for j in partners), ["verdicts"])

    def points_shape(scene: Scene) -> Shape:
        """The inputs may be left off."""
        height, width = size_of(scene.answer["points"])
        short = width == order or (height, width) == (order, 1)
        return None, order if short else order + len(plant.inputs)

    def jacobians_shape(scene: Scene) -> Shape:
        tall = _count(scene) * order, order
        return (order, tall[0]) if size_of(scene.answer["jacobians"])[0] == order else tall

    lists = [
        Key("points", shape=points_shape, needed=lambda scene: _count(scene) != 1),
        Key("jacobians", shape=jacobians_shape, needed=lambda scene: _count(scene) > 1),
        Key("verdicts", form="words", needed=False),
    ]
    return [
        Jointly(lists, [test]),
        *(Value(letter, needed=lambda scene: _count(scene) == 1) for letter in "ABC"),
        Value("D", needed=lambda scene: _count(scene) == 1 and bool(mp.mnorm(scene.solved("D"), 1))),
        Verdict("verdict", options=_VERDICTS, needed=False),
    ]


def _count(scene: Scene) -> int:
    return size_of(scene.solution["points"])[0]
