"""Decimals that are right to the digits given.

An answer with decimals is right if some values that round to them make it exactly right. Those values are looked for
by Gauss and Newton's method, kept within half a unit of each last place.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import sin
from typing import NamedTuple

from symctrl.solvers.marking.numbers import NOISE, Number, as_numbers, mp, places
from symctrl.solvers.marking.point import TIE, UNSHIFTED, Shifts
from symctrl.solvers.marking.rules import Equation, Test
from symctrl.solvers.marking.scene import Scene
from symctrl.teaching.marking.least_squares import Vector, bounded_least_squares, dot, length, plus

MET = 1e-7
"""What may be left of an error, as a part of what the rounding could do to it."""
HOPELESS = 200
"""An error so many times larger than what rounding was seen to do is not searched for a fit."""
NUDGE = 2.0**-20
MOST_ROUNDS = 30


class Gap(NamedTuple):
    """One entry of an equation, and by how much it is missed."""

    equation: Equation
    place: tuple[int, int]
    size: Number
    sides: tuple[Number, Number]

    @property
    def allowed(self) -> Number:
        tolerance = self.equation.tolerance
        return tolerance * max(map(abs, self.sides)) + max(NOISE, tolerance**2)


def gaps_of(equation: Equation) -> list[Gap]:
    if not isinstance(equation.left, list | mp.matrix):
        return [Gap(equation, (0, 0), mp.convert(equation.left - equation.right), (equation.left, equation.right))]
    left, right = as_numbers(equation.left), as_numbers(equation.right)
    return [Gap(equation, place, left[place] - right[place], (left[place], right[place])) for place in places(left)]


class Trial:
    """A test in several scenes, which share the typed decimals. Raises ArithmeticError if a value does not exist."""

    def __init__(self, test: Test, scenes: Sequence[Scene]) -> None:
        self.met: dict[int, None] = {}
        self.test, self.scenes = test, [replace(scene, met=self.met) for scene in scenes]
        self.as_typed = self.gaps(UNSHIFTED)
        self.digits = list(self.met)

    def gaps(self, shifts: Shifts) -> list[Gap]:
        equations = (each for scene in self.scenes for each in self.test(replace(scene, shifts=shifts)))
        return [gap for equation in equations for gap in gaps_of(equation)]

    @property
    def is_exact(self) -> bool:
        return all(abs(gap.size) <= gap.allowed for gap in self.as_typed)

    def plainly_missed(self) -> list[Gap]:
        """The gaps that rounding could not close even if each were the only one."""
        if self.is_exact:
            return []
        reaches = _reaches(self._slopes([0.0] * len(self.digits), self.as_typed), len(self.as_typed))
        return [gap for gap, reach in zip(self.as_typed, reaches) if abs(gap.size) > 1.2 * reach + gap.allowed]

    def holds(self, slack: float = 1) -> bool:
        """With `slack`, each decimal may be that many times further out than rounding allows."""
        if self.is_exact or not self.digits:
            return self.is_exact
        try:
            return not self._is_hopeless(slack) and self._fitted(slack * TIE)
        except ArithmeticError:
            return False

    def _at(self, shifts: Vector) -> list[Gap]:
        found = self.gaps(dict(zip(self.digits, shifts)))
        if len(found) != len(self.as_typed):
            raise ArithmeticError
        return found

    def _slopes(self, shifts: Vector, here: list[Gap]) -> list[list[Number]]:
        nudged = (self._at([*shifts[:j], shift + NUDGE, *shifts[j + 1 :]]) for j, shift in enumerate(shifts))
        return [[(new.size - old.size) / NUDGE for new, old in zip(gaps, here)] for gaps in nudged]

    def _is_hopeless(self, slack: float) -> bool:
        """A few moves of all the decimals at once show roughly what rounding can do, and spare most searches."""
        count = range(1, len(self.digits) + 1)
        moves = [[side * slack for _ in count] for side in (1, -1)]
        moves += [[slack * sin(pace * j * j) for j in count] for pace in (1, 2.3, 3.7)]
        for gap, *moved in zip(self.as_typed, *map(self._at, moves)):
            if abs(gap.size) > HOPELESS * max(abs(other.size - gap.size) for other in moved) + gap.allowed:
                return True
        return False

    def _fitted(self, bound: float) -> bool:
        shifts, here, fresh = [0.0] * len(self.digits), self.as_typed, True
        for _ in range(MOST_ROUNDS):
            if fresh:
                slopes = self._slopes(shifts, here)
                scales = [reach + gap.allowed / MET for reach, gap in zip(_reaches(slopes, len(here)), here)]
                columns = [_scaled(column, scales) for column in slopes]
            misses = _scaled([gap.size for gap in here], scales)
            step = bounded_least_squares(columns, misses, [-bound - x for x in shifts], [bound - x for x in shifts])
            shifts = [shift + change for shift, change in zip(shifts, step)]
            here = self._at(shifts)
            left = _scaled([gap.size for gap in here], scales)
            if max(map(abs, left)) <= MET:
                return True
            progress = length(left) / length(misses)
            foreseen = [miss + dot(list(row), step) for miss, row in zip(misses, zip(*columns))]
            out_of_reach = length(foreseen) > 0.05 + 20 * length(plus(left, -1, foreseen))
            if fresh and (out_of_reach or (progress > 0.9 and max(map(abs, step)) < 0.01)):
                return False
            fresh = progress > 0.05
        return False


def _reaches(slopes: list[list[Number]], count: int) -> list[Number]:
    return [sum(abs(column[i]) for column in slopes) for i in range(count)]


def _scaled(values: list[Number], scales: list[Number]) -> Vector:
    ratios = [complex(value / scale) for value, scale in zip(values, scales)]
    return [ratio.real for ratio in ratios] + [ratio.imag for ratio in ratios]
