"""What a rule looks at: the problem, the solver's answer and the typed one, all as numbers at one point."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Grid
from symctrl.algebra.matrix import Matrix
from symctrl.solvers.marking.numbers import Number, Numbers, as_numbers, mp
from symctrl.solvers.marking.point import UNSHIFTED, Point, Shifts

Word: TypeAlias = bool | str | None
Content: TypeAlias = Grid | Word | tuple[Word, ...]
"""What stands under one key of an answer. None says that there is no such thing."""
Formula: TypeAlias = Callable[["Scene"], Numbers]
_SMALL_STEP = mp.mpf("1e-30")


@dataclass(frozen=True)
class Scene:
    point: Point
    solution: Mapping[str, Content]
    answer: Mapping[str, Content]
    shifts: Shifts = field(default_factory=lambda: UNSHIFTED)
    met: dict[int, None] = field(default_factory=dict)
    """The typed decimals that have been looked at. Only they can have a bearing."""
    stand_ins: Mapping[str, Formula] = field(default_factory=dict)
    """Values to be taken as if they had been typed."""

    def __contains__(self, key: str) -> bool:
        """Whether a matrix or a number was typed under this key."""
        return isinstance(self.answer.get(key), Grid)

    def at(self, **values: Number) -> Scene:
        return replace(self, point=self.point.at(**values))

    def __getitem__(self, name: str) -> Number:
        """The value of the variable."""
        return self.point.values[name]

    def number(self, value: Exact | Expr) -> Number:
        if isinstance(value, Exact):
            return self.point.exact(value)
        self.met.update(dict.fromkeys(self.point.digits(value)))
        return self.point.value(value, self.shifts)

    def given(self, matrix: Matrix | Content) -> Numbers:
        if not isinstance(matrix, Matrix | Grid):
            raise ValueError("there is no such matrix")
        return mp.matrix([[self.number(entry) for entry in row] for row in matrix.rows])

    def typed(self, key: str) -> Numbers:
        return self.stand_ins[key](self) if key in self.stand_ins else self.given(self.answer[key])

    def nominal(self, key: str) -> Numbers:
        """As `chosen`, but with the decimals as they stand: for a pattern of zeros, which rounding must not change."""
        return replace(self, shifts=UNSHIFTED).chosen(key)

    def solved(self, key: str) -> Numbers:
        return self.given(self.solution[key])

    def chosen(self, key: str) -> Numbers:
        """The typed value, or else the solver's."""
        return self.typed(key) if key in self else self.solved(key)

    def slope(self, key: str) -> Numbers:
        """The derivative of a typed function of time."""
        after, before = (self.at(t=self["t"] + step).typed(key) for step in (_SMALL_STEP, -_SMALL_STEP))
        return (after - before) / (2 * _SMALL_STEP)

    def result(self, formula: Formula) -> Numbers:
        """The value of a formula, which is worked out again only if a decimal that it reads has moved."""
        known = self.point.known
        if formula not in known:
            probe = replace(self, met={})
            value = as_numbers(formula(probe))
            known[formula] = probe.met
            known[formula, *(self.shifts.get(each, 0) for each in probe.met)] = value
        self.met.update(known[formula])
        key = (formula, *(self.shifts.get(each, 0) for each in known[formula]))
        if key not in known:
            known[key] = as_numbers(formula(self))
        return known[key]


def size_of(content: Content) -> tuple[int, int]:
    return (len(content.rows), len(content.rows[0])) if isinstance(content, Grid) else (0, 0)
