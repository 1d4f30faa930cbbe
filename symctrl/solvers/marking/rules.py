"""Three ways for an answer to be right: by its value, as a verdict, or by the properties that define it.

The `name` of an equation or a slip is worded in templates/skins/check.jinja.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

from symctrl.algebra.exact import ZERO, Exact
from symctrl.problems.problem import Problem
from symctrl.solvers.marking.numbers import TOLERANCE, Number, Numbers
from symctrl.solvers.marking.scene import Formula, Scene, Word

Shape: TypeAlias = tuple[int | None, int | None]


@dataclass(frozen=True)
class Equation:
    """If it fails, the first of `keys` is wrong, in the entry, row or column that it `shows`."""

    name: str
    left: Numbers
    right: Numbers
    keys: Sequence[str] = ()
    shows: Literal["", "entry", "row", "column"] = ""
    tolerance: Number = TOLERANCE


def claim(name: str, holds: bool, keys: Sequence[str]) -> Equation:
    return Equation(name, int(holds), 1, keys)


def is_real(scene: Scene, key: str) -> Equation:
    return Equation("real", scene.typed(key), scene.typed(key).conjugate(), [key])


Test: TypeAlias = Callable[[Scene], Iterable[Equation]]


@dataclass(frozen=True)
class Slip:
    """A usual mistake, and what comes of it. One that is `local` may have been made in only some entries."""

    name: str
    result: Formula
    local: bool = False


@dataclass(frozen=True)
class Key:
    """A key of the answer. It is offered if the solver's answer has it, if it is `extra`, or if it comes `via`."""

    name: str
    _: KW_ONLY
    form: Literal["matrix", "list", "polynomial", "words"] = "matrix"
    variable: str = ""
    shape: Callable[[Scene], Shape] | None = None
    """By default, that of the right value."""
    needed: bool | Callable[[Scene], bool] = True
    extra: bool = False
    exists: Callable[[Scene], bool] | None = None
    """Whether an `extra` key has a value. By default it always has."""
    via: Callable[[Problem], Problem] | None = None
    """The problem whose solution has this key, if the one that was posed lacks it."""


@dataclass(frozen=True)
class Value(Key):
    """Only one value is right: the solver's, or else `right`. Its `properties` and `slips` explain a wrong one."""

    right: Formula | None = None
    since: Exact = ZERO
    properties: Test | None = None
    slips: Sequence[Slip] = ()
    tolerance: Number = TOLERANCE


@dataclass(frozen=True)
class Verdict(Key):
    """One of the `options`. Without any it is true or false, or a condition on the parameters for being true."""

    options: Sequence[str] = ()
    right: Callable[[Scene], Collection[Word]] | None = None
    """All that may be said; by default, what the solver says. Empty if that is not known."""


@dataclass(frozen=True)
class Names(Key):
    """A key that the problem may have too. If it has not, the choice is the student's, and is put into it."""


@dataclass(frozen=True)
class Jointly:
    """Many answers are right: all that meet the equations of one of the `ways`. A key in no equation is not marked.

    A wrong answer that meets a test among the `slips` has made that mistake.
    """

    keys: Sequence[Key]
    ways: Sequence[Test]
    slips: Sequence[tuple[str, Test]] = ()
    even_if_none: bool = False
    """Whether the equations may be met although the solver gives no value."""


Rule: TypeAlias = Value | Verdict | Names | Jointly
Marking: TypeAlias = Sequence[Rule]
"""In the order of the working, so that the first wrong result can be named."""


def keys_of(rule: Rule) -> Sequence[Key]:
    return rule.keys if isinstance(rule, Jointly) else [rule]
