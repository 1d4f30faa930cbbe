"""Marking one rule in one situation."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from symctrl.algebra.expression import Expr, Grid, Number
from symctrl.errors import InputError
from symctrl.problems.problem import Problem
from symctrl.render.entries import entries
from symctrl.solvers.marking.rules import Jointly, Key, Names, Rule, Shape, Value, Verdict, keys_of
from symctrl.solvers.marking.scene import Content, Scene, size_of
from symctrl.teaching.marking.conditions import Condition
from symctrl.teaching.marking.jointly import mark_jointly
from symctrl.teaching.marking.marks import Mark
from symctrl.teaching.marking.reading import Typed, text_of
from symctrl.teaching.marking.situations import Situation
from symctrl.teaching.marking.values import mark_value, right_value
from symctrl.trace.step import Result

_ANYWHERE = 0.37 + 0.81j


class Judge:
    """`typed` are the values that the answer gives for this situation."""

    def __init__(self, problem: Problem, situation: Situation, typed: Mapping[str, Typed]) -> None:
        self.problem, self.typed = problem, typed
        point = situation.points[0]
        self.answer: dict[str, Content] = {
            name: each.content.holds(point) if isinstance(each.content, Condition) else each.content
            for name, each in typed.items()
        }
        self.solution = {name: _content_of(result) for name, result in situation.results.items()}
        self.scenes = [Scene(point, self.solution, self.answer) for point in situation.points]

    def marks(self, rule: Rule) -> list[Mark]:
        return [
            replace(mark, size=size_of(self.answer[mark.key])) if mark.entries else mark for mark in self._marks(rule)
        ]

    def _marks(self, rule: Rule) -> list[Mark]:
        keys = [key for key in keys_of(rule) if key.name in self.typed]
        if not keys:
            return []
        if isinstance(rule, Verdict):
            return [self._verdict(rule)]
        if isinstance(rule, Names):
            return [Mark(rule.name, "right" if self._same_names(rule.name) else "wrong")]
        lenient = isinstance(rule, Jointly) and rule.even_if_none
        settled = [mark for key in keys if (mark := self._at_a_glance(key, lenient=lenient))]
        for mark in (mark for mark in settled if mark.status != "right"):
            del self.answer[mark.key]  # no other rule can make use of it
        rest = [key.name for key in keys if key.name not in {mark.key for mark in settled}]
        if not rest:
            return settled
        if isinstance(rule, Value):
            return [mark_value(rule, self.scenes)]
        if any(mark.status == "wrong" for mark in settled):
            return [*settled, *(Mark(name, "unmarked") for name in rest)]
        return [*settled, *mark_jointly(rule, self.scenes, rest)]

    def is_needed(self, key: Key) -> bool:
        there = key.extra or key.name in self.solution
        return there and (key.needed(self.scenes[0]) if callable(key.needed) else key.needed)

    def _verdict(self, rule: Verdict) -> Mark:
        allowed: Sequence[Content] = [self.solution.get(rule.name)]
        if rule.right:
            allowed = list(rule.right(self.scenes[0]))
        if self.answer[rule.name] in allowed:
            return Mark(rule.name, "right")
        return Mark(rule.name, "wrong" if allowed and (rule.right or rule.name in self.solution) else "unmarked")

    def _same_names(self, name: str) -> bool:
        """As expressions; or, where they are definitions, as text without the names."""
        typed = self.typed[name]
        try:
            return typed.source.functions(typed.spelt) == self.problem.functions(name)
        except InputError:
            texts = (typed.text, text_of(self.problem.raw(name)))
            return len({re.sub(r"\w+ *=|[][\s_,;{}*]", "", text) for text in texts}) == 1

    def _at_a_glance(self, key: Key, *, lenient: bool) -> Mark | None:
        """What can be said with no arithmetic: whether there is such a value, and whether it has the right size."""
        name, typed = key.name, self.answer[key.name]
        if not key.extra and name not in self.solution:
            return Mark(name, "unmarked")
        exists = key.exists(self.scenes[0]) if key.exists else key.extra or self.solution[name] is not None
        if typed is None:
            return Mark(name, "wrong", "exists") if exists else Mark(name, "right")
        if not exists and not lenient:
            return Mark(name, "wrong", "none")
        if isinstance(typed, Grid):
            shape = self._shape(key)
            if (fitted := self.typed[name].shaped(shape)) is None:
                return Mark(name, "wrong", "size", size=size_of(typed), wanted_size=shape)
            self.answer[name] = fitted
        return None

    def _shape(self, key: Key) -> Shape:
        scene = self.scenes[0]
        if key.shape:
            return key.shape(scene)
        if isinstance(key, Value) and key.right:
            right = right_value(key, replace(scene.at(**{key.variable: _ANYWHERE}), met={}))
            return right.rows, right.cols
        return size_of(self.solution[key.name])


def _content_of(result: Result) -> Content:
    """A result of the solver in the form of a typed one. A list is a column, and a list of matrices is stacked."""
    if result is None or isinstance(result, bool | str):
        return result
    if isinstance(result, int):
        return Grid(((Number(Fraction(result)),),))
    if isinstance(result, Expr):
        return Grid(tuple(map(tuple, entries(result) or [[result]])))
    rows: list[tuple[Expr, ...]] = []
    for item in result:
        if not isinstance(inner := _content_of(item), Grid):
            return tuple(each if isinstance(each, str) else None for each in result)
        rows += inner.rows if isinstance(item, Expr | int) else [tuple(row[0] for row in inner.rows)]
    return Grid(tuple(rows)) if rows else None
