"""Marking keys that may have any values with the right properties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod

from symctrl.solvers.marking.numbers import Number, Numbers, mp, places
from symctrl.solvers.marking.rules import Equation, Jointly, Test
from symctrl.solvers.marking.scene import Scene, size_of
from symctrl.teaching.marking.marks import Mark
from symctrl.teaching.marking.rounding import Trial
from symctrl.teaching.marking.values import CARELESS_ROUNDING, Place, numbered

MOST_ENTRIES_TO_TRY = 40
MOST_ROUNDS = 12
_NUDGE = mp.mpf("1e-45")
_Label = tuple[str, tuple[str, ...]]
"""The name and the keys of an equation, which are the same in every scene."""


def mark_jointly(rule: Jointly, scenes: Sequence[Scene], typed: Sequence[str]) -> list[Mark]:
    for key in (key for key in typed if key in scenes[0]):
        try:
            for scene in scenes:
                scene.typed(key)
        except ArithmeticError:
            return _undefined(key, typed)
    trials = []
    for way in rule.ways:
        try:
            trials.append(trial := Trial(way, scenes))
        except ArithmeticError:
            return _undefined(typed[0], typed)
        if trial.holds():
            return _passed(typed, _labels(trial), rounded=not trial.is_exact)
    # Of several ways, the student most likely meant the one that goes furthest, or that one entry would put right.
    failures = [_failure(trial, typed) for trial in trials]
    passed, mark = max(failures, key=lambda failure: (len(failure[0]), _sharpness(failure[1])))
    nearly = any(trial.holds(CARELESS_ROUNDING) for trial in trials)
    mark = replace(mark, slip="last_digit" if nearly else next(_slips(rule, scenes), ""))
    others = [key for key in typed if key != mark.key]
    sure = [label for label in passed if not {*label[1]} & {mark.key, *mark.together}]
    return [mark, *_passed(others, sure, rounded=False)]


def _undefined(key: str, typed: Sequence[str]) -> list[Mark]:
    return [Mark(each, "wrong", "undefined") if each == key else Mark(each, "unmarked") for each in typed]


def _sharpness(mark: Mark) -> float:
    return 1 / len(mark.entries) if mark.entries else 0


def _label(equation: Equation) -> _Label:
    return equation.name, tuple(equation.keys)


def _labels(trial: Trial) -> list[_Label]:
    return list(dict.fromkeys(_label(gap.equation) for gap in trial.as_typed))


def _passed(typed: Sequence[str], labels: Sequence[_Label], *, rounded: bool) -> list[Mark]:
    tested = {key for _, keys in labels for key in keys}
    return [Mark(key, "right", rounded=rounded) if key in tested else Mark(key, "unmarked") for key in typed]


def _slips(rule: Jointly, scenes: Sequence[Scene]) -> Iterator[str]:
    for name, test in rule.slips:
        with suppress(ArithmeticError, ValueError, KeyError):  # this slip cannot be made here
            if Trial(test, scenes).holds():
                yield name


def _failure(whole: Trial, typed: Sequence[str]) -> tuple[list[_Label], Mark]:
    """The equations that hold, and what is wrong with the first that does not."""
    labels = _labels(whole)
    for count in range(1, len(labels) + 1):
        trial = Trial(_only(whole.test, labels[:count]), whole.scenes)
        if count == len(labels) or not trial.holds():
            break
    *passed, failed = labels[:count]
    name, keys = failed
    scene = whole.scenes[0]
    mark = Mark(keys[0], "wrong", violates=name, together=tuple(key for key in keys[1:] if key in typed))
    missed = [gap for gap in trial.plainly_missed() if _label(gap.equation) == failed]
    shows = missed[0].equation.shows if missed and keys[0] in scene else ""
    spots = sorted({gap.place for gap in missed})
    if shows == "entry":
        return passed, replace(mark, entries=numbered(spots, prod(size_of(scene.answer[keys[0]]))))
    if culprit := _culprit(whole, [key for key in keys if key in scene]):
        return passed, replace(mark, key=culprit[0], entries=culprit[1], together=())
    lines = {(0, j + 1) if shows == "column" else (i + 1, 0) for i, j in spots if shows}
    return passed, replace(mark, entries=tuple(sorted(lines)))


def _only(test: Test, labels: Sequence[_Label]) -> Test:
    return lambda scene: (equation for equation in test(scene) if _label(equation) in labels)


def _culprit(whole: Trial, keys: Sequence[str]) -> tuple[str, tuple[Place, ...]] | None:
    """The one entry, row or column in which a single change makes everything right."""
    scene = whole.scenes[0]
    suspects = [(key, place) for key in keys for place in places(scene.typed(key))]
    if len(suspects) > MOST_ENTRIES_TO_TRY:
        return None
    start = Trial(whole.test, [scene])
    found = [(key, place) for key, place in suspects if _can_be_repaired(start, key, place)]
    if len({key for key, _ in found}) != 1:
        return None
    key = found[0][0]
    rows, columns = {i + 1 for _, (i, _) in found}, {j + 1 for _, (_, j) in found}
    if len(rows) > 1 and len(columns) > 1:
        return None
    if size_of(scene.answer[key]) == (len(rows), len(columns)):
        return key, ()
    return key, ((0 if len(rows) > 1 else min(rows), 0 if len(columns) > 1 else min(columns)),)


def _can_be_repaired(start: Trial, key: str, place: Place) -> bool:
    """By Newton's method in that one entry."""

    def trial(change: Number) -> Trial:
        def changed(here: Scene) -> Numbers:
            matrix = here.given(here.answer[key])
            matrix[place] += change
            return matrix

        return Trial(start.test, [replace(start.scenes[0], stand_ins={key: changed})])

    change, here = mp.zero, start
    with suppress(ArithmeticError):
        for _ in range(MOST_ROUNDS):
            misses, beside = [gap.size for gap in here.as_typed], trial(change + _NUDGE).as_typed
            slopes = [(gap.size - miss) / _NUDGE for gap, miss in zip(beside, misses)]
            step = mp.fdot(misses, slopes, conjugate=True) / mp.norm(slopes) ** 2
            if len(beside) != len(misses) or abs(step) * mp.norm(slopes) < mp.norm(misses) / 2:
                return False  # the error does not lie in the direction that this entry moves
            change -= step
            if (here := trial(change)).is_exact:
                return True
    return False
