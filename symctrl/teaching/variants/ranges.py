"""The values that the parameters may take, and the constraints on them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Number
from symctrl.algebra.signs import sign
from symctrl.errors import InputError
from symctrl.problems.problem import Problem
from symctrl.problems.reading import read_scalar
from symctrl.problems.relations import read_inequalities
from symctrl.problems.source import Text, shortened, texts
from symctrl.problems.trees import names_in
from symctrl.problems.words import Context, Vocabulary
from symctrl.teaching.relations import SIGNS
from symctrl.teaching.variants.draws import OutOfBounds
from symctrl.teaching.variants.typing_out import filled, typed

MOST_VALUES = 10_000
_SPAN = re.compile(r"(.+?)\s*(?:\.\.\.?|…|\bto\b)\s*(.+?)(?:,?\s+(?:step|by)\s+(.+?))?(?:,?\s+except\s+(.+))?")
_HOW = "write a range such as 1..9 or 0.5..2 step 0.5, a list such as [2, 3, 5], or a formula in other parameters"


@dataclass(frozen=True)
class Constraint:
    """It says `gap > 0`, `gap >= 0` or `gap != 0`."""

    gap: Expr
    relation: str
    words: str

    def enforce(self, values: Mapping[str, Expr]) -> None:
        if sign(_value(filled(self.gap, values))) not in SIGNS[self.relation]:
            raise OutOfBounds(f"break '{shortened(self.words)}'")


def constraints(value: Any, names: Sequence[str]) -> list[Constraint]:
    return [
        Constraint(gap, relation, text)
        for text in texts(value)
        for gap, relation in read_inequalities(text, context_for(names))
    ]


@dataclass(frozen=True)
class Ranges:
    choices: dict[str, list[Expr]]
    formulas: dict[str, Expr]
    required: list[Constraint]

    @property
    def names(self) -> list[str]:
        return [*self.choices, *self.formulas]

    @property
    def size(self) -> int:
        return prod(map(len, self.choices.values()))

    def at(self, index: int) -> dict[str, Expr]:
        values = {}
        for name, options in self.choices.items():
            index, place = divmod(index, len(options))
            values[name] = options[place]
        for name, formula in self.formulas.items():
            values[name] = filled(formula, values)
        for constraint in self.required:
            constraint.enforce(values)
        return values


def read_ranges(request: Problem, parameters: Sequence[str], require: Any) -> Ranges:
    """`parameters` are the keys of the request that are no words of its own."""
    names = [Vocabulary().name(key) for key in parameters]
    ranges = Ranges({}, {}, [])
    for key, name in zip(parameters, names):
        try:
            if name in ("s", "t", "pi") or not re.fullmatch(r"[A-Za-z]\w*", name):
                raise InputError("this cannot be the name of a parameter")
            options = _options(request.raw(key), names)
            if unknown := sorted(set().union(*map(names_in, options)) - {*ranges.names}):
                raise InputError(f"{unknown[0]} has no range above this line; {_HOW}")
            if any(map(names_in, options)) and len(options) > 1:
                raise InputError("a list may hold numbers only")
            if names_in(options[0]):
                ranges.formulas[name] = options[0]
            else:
                ranges.choices[name] = [*{_value(option): filled(option, {}) for option in options}.values()]
        except (InputError, ZeroDivisionError) as fault:
            cause = str(fault) if isinstance(fault, InputError) else "there is a division by zero"
            raise request.error(key, cause) from None
    try:
        ranges.required.extend(constraints(require, names))
    except InputError as fault:
        raise request.error("require", str(fault)) from None
    for constraint in ranges.required:
        if unknown := sorted(names_in(constraint.gap) - {*names}):
            raise request.error("require", f"{unknown[0]} has no range")
    return ranges


def _options(value: Any, names: Sequence[str]) -> list[Expr]:
    if isinstance(value, dict):
        raise InputError(_HOW)
    found: list[Expr] = []
    for text in texts(value):
        if len(text) > 1000:
            raise InputError(f"this is too long; {_HOW}")
        if span := _SPAN.fullmatch(text.strip()):
            found += _span(*span.groups())
        elif re.fullmatch(r"\s*-?[\d.]+\s*[-–:]\s*[\d.]+\s*", text):  # would pass for a difference
            raise InputError(_HOW)
        else:
            items = text.strip("[] ").split() if re.fullmatch(r"\[[-\d./ ]+\]", text) else text.split(",")
            found += [read_scalar(Text(item), context_for(names)) for item in items]
    if not found:
        raise InputError("this leaves no value to choose")
    return found


def _span(first: str, last: str, step: str | None, excepted: str | None) -> list[Expr]:
    start, stop, stride = (_number(text) for text in (first, last, step or "1"))
    if stride.value <= 0 or stop.value < start.value:
        raise InputError("a range runs upwards, by a positive step")
    if not step and (start.value.denominator, stop.value.denominator) != (1, 1):
        raise InputError(f"a range between fractions needs its step, as in {first}..{last} step 0.1")
    if (count := (stop.value - start.value) // stride.value + 1) > MOST_VALUES:
        raise InputError(f"a range may have {MOST_VALUES} values at most")
    left_out = {_number(text).value for text in (excepted.strip("[] ").split(",") if excepted else ())}
    values = (start.value + n * stride.value for n in range(count))
    return [Number(value, start.decimal or stride.decimal) for value in values if value not in left_out]


def _number(text: str) -> Number:
    tree = read_scalar(Text(text), Context())
    if (value := _value(tree).rational) is None:
        raise InputError(f"a range needs plain numbers, not {typed(tree)}")
    return Number(value, "." in text)


def _value(tree: Expr) -> Exact:
    return as_scalar(evaluate(tree))


def context_for(names: Sequence[str], **settings: Any) -> Context:
    """For reading a value in which these are whole names."""
    vocabulary = Vocabulary(set(names))
    for name in names:
        vocabulary.name(name)
    return Context(vocabulary, **settings)
