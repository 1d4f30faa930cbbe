"""Marking a key that has one right value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from symctrl.algebra.expression import Expr, Grid
from symctrl.problems.trees import ZERO
from symctrl.solvers.marking.numbers import Numbers, mp
from symctrl.solvers.marking.point import Point
from symctrl.solvers.marking.rules import Equation, Slip, Test, Value
from symctrl.solvers.marking.sampling import impulse_orders, impulse_weights, instants, samples, with_delays_of
from symctrl.solvers.marking.scene import Scene
from symctrl.teaching.marking.marks import Mark
from symctrl.teaching.marking.rounding import Trial

Place = tuple[int, int]
CARELESS_ROUNDING = 6
"""A decimal that is out by up to three units of its last place was most likely rounded badly."""


def right_value(rule: Value, scene: Scene) -> Numbers:
    return scene.result(rule.right) if rule.right else scene.solved(rule.name)


def mark_value(rule: Value, scenes: Sequence[Scene]) -> Mark:
    typed = scenes[0].answer[rule.name]
    assert isinstance(typed, Grid)
    wrong, rounded, nearly = [], False, True
    every = [(i, j) for i, row in enumerate(typed.rows) for j in range(len(row))]
    for place in every:
        try:
            trial = Trial(_entry_test(rule, scenes[0], place), scenes)
        except ArithmeticError:
            return Mark(rule.name, "wrong", "undefined", numbered([place], len(every)))
        rounded |= not trial.is_exact
        if not trial.holds():
            wrong.append(place)
            nearly = nearly and trial.holds(CARELESS_ROUNDING)
    if not wrong:
        return Mark(rule.name, "right", rounded=rounded)
    mark = Mark(rule.name, "wrong", entries=numbered(wrong, len(every)))
    if nearly:
        return replace(mark, slip="last_digit")
    with suppress(ArithmeticError):
        probes = _probes(rule, scenes[0])
        mark = replace(mark, violates=_violated(rule, probes), slip=_slip(rule, probes, wrong))
    return mark


def numbered(places: Sequence[Place], among: int) -> tuple[Place, ...]:
    return tuple((i + 1, j + 1) for i, j in places) if among > 1 else ()


def _entry(grid: object, place: Place) -> Expr:
    return grid.rows[place[0]][place[1]] if isinstance(grid, Grid) else ZERO


def _entry_test(rule: Value, first: Scene, place: Place) -> Test:
    right = ZERO if rule.right else _entry(first.solution[rule.name], place)
    typed = with_delays_of(right, _entry(first.answer[rule.name], place), first.point)
    orders = impulse_orders([typed, right])

    @cache
    def sampled(point: Point) -> list[Point]:
        return samples([typed, right], rule.variable, point, point.exact(rule.since))

    def test(scene: Scene) -> Iterator[Equation]:
        scene.met.update(dict.fromkeys(scene.point.digits(typed)))
        for point in sampled(scene.point):
            value = replace(scene, point=point).result(rule.right)[place] if rule.right else point.value(right)
            yield Equation("", point.value(typed, scene.shifts), value, tolerance=rule.tolerance)
        for instant in instants([typed, right], scene.point, scene.number(rule.since)) if orders else ():
            ours, theirs = (impulse_weights(tree, scene, instant, orders) for tree in (right, typed))
            yield Equation("", theirs, ours, tolerance=mp.mpf(10) ** (-60 // orders))

    return test


def _probes(rule: Value, scene: Scene) -> list[Scene]:
    """A few samples are enough for an explanation."""
    grids = (scene.answer[rule.name], scene.solution.get(rule.name))
    trees = [grid for grid in grids if isinstance(grid, Grid)]
    points = samples(trees, rule.variable, scene.point, scene.number(rule.since))
    chosen = [points[len(points) * n // 5] for n in (1, 2, 3)] if rule.variable in ("t", "k") else points[::-1][:12]
    return [replace(scene, point=point) for point in chosen]


def _if_right(rule: Value, scenes: Sequence[Scene]) -> list[Scene]:
    return [replace(scene, stand_ins={rule.name: lambda here: right_value(rule, here)}) for scene in scenes]


def _violated(rule: Value, scenes: Sequence[Scene]) -> str:
    """A property is cited only if the right answer has it: an impulse, say, moves x(0)."""
    if rule.properties is None:
        return ""
    exempt = {gap.equation.name for gap in Trial(rule.properties, _if_right(rule, scenes)).plainly_missed()}
    missed = (gap.equation.name for gap in Trial(rule.properties, scenes).plainly_missed())
    return next((name for name in missed if name not in exempt), "")


def _slip(rule: Value, scenes: Sequence[Scene], wrong: Sequence[Place]) -> str:
    def explains(slip: Slip, scenes: Sequence[Scene]) -> bool:
        def test(scene: Scene) -> Iterator[Equation]:
            typed, slipped = scene.typed(rule.name), scene.result(slip.result)
            if (typed.rows, typed.cols) != (slipped.rows, slipped.cols):
                raise ValueError
            yield Equation("", typed, slipped)

        return not any(gap.place in wrong or not slip.local for gap in Trial(test, scenes).plainly_missed())

    general = [
        Slip("transposed", lambda scene: right_value(rule, scene).T),
        Slip("opposite_sign", lambda scene: -right_value(rule, scene), local=True),
    ]
    for slip in (*rule.slips, *general):
        with suppress(ArithmeticError, ValueError, KeyError):  # this slip cannot be made here
            if explains(slip, scenes) and not explains(slip, _if_right(rule, scenes)):
                return slip.name
    return ""
