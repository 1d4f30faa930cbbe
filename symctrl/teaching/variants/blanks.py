"""The places in a problem where its parameters stand. Each value is read once, and typed out anew for each draw."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

from symctrl.algebra.expression import Expr, Symbol
from symctrl.errors import InputError
from symctrl.problems import reading, relations
from symctrl.problems.keys import folded
from symctrl.problems.source import Text, place, texts
from symctrl.problems.trees import names_in
from symctrl.problems.words import Context, ascii_name
from symctrl.teaching.variants.ranges import Constraint, constraints, context_for
from symctrl.teaching.variants.sections import Values
from symctrl.teaching.variants.typing_out import filled, typed, typed_rows

Numbers: TypeAlias = Mapping[str, Expr]
Blank: TypeAlias = Callable[[Numbers], Any]
"""Gives the value of a key, or nothing if the key is to go."""

_WORDS = ("task", "method", "points", "convention", "variants", "answer", "connection", "sign", "inputs", "parts")
_SWITCHES = ("reference", "integral", "discrete", "stabilizability", "detectability")
_LISTS_OF_NAMES = ("positive", "constants", "states", "inputs", "outputs")
_IN_TEXT = re.compile(r"\{\{ *([^\W\d]\w*) *\}\}")


class Blanks:
    """Of one problem or part. `used` are the parameters that occur in its mathematics."""

    def __init__(self, section: Values, around: Values, names: list[str], tasks: Collection[str], file: str) -> None:
        self.used: set[str] = set()
        self.required: list[Constraint] = []
        self._names, self._tasks = names, tasks
        self._declared = [*names, *_declared(around), *_declared(section)]
        self._blanks: dict[str, Blank] = {}
        for key, value in section.items() if names else ():
            try:
                if blank := self._blank(key, value):
                    self._blanks[key] = blank
            except InputError as fault:
                raise InputError(f"{place(file, getattr(key, 'line', 0), key)}{fault}") from None

    def fill(self, section: Values, numbers: Numbers) -> None:
        for constraint in self.required:
            constraint.enforce(numbers)
        for key, blank in self._blanks.items():
            section[key] = blank(numbers)
            if not section[key]:
                del section[key]

    def _blank(self, key: str, value: Any) -> Blank | None:
        word = folded(re.sub(r"\([tszk]\)$", "", key))
        if word in (*_WORDS, *_SWITCHES):
            return None
        if word == "text":
            return lambda numbers: _IN_TEXT.sub(lambda found: _quoted(found, numbers), value)
        if word in ("positive", "constants"):
            return self._without_parameters(value, positive=word == "positive")
        if word == "assume":
            return self._assumptions(value)
        if isinstance(value, dict) and word in ("first", "second", "system", "a"):
            inner = {name: self._blank(name, item) for name, item in value.items()}
            return lambda numbers: {name: blank(numbers) if blank else value[name] for name, blank in inner.items()}
        return self._mathematics(key, word, value)

    def _mathematics(self, key: str, word: str, value: Any) -> Blank | None:
        has_equals = isinstance(value, dict) or any("=" in text for text in texts(value))
        functions = word in ("outputs", "states") or (word in ("f", "g", "at") and "linearize" in self._tasks)
        if functions or word in ("ode", "equations") or (word == "system" and has_equals):
            discrete = any(re.search(r"[(\[] *k *\+", text) for text in texts(value))
            rows = _sides(value, self._context("t", "difference" if discrete else "equation"))
            return self._rows(rows, lambda rows: [" = ".join(map(typed, row)) for row in rows])
        if word.endswith("poles"):
            poles = reading.read_list(key, value, self._context("", "complex"))
            return self._rows([poles], lambda rows: f"[{', '.join(map(typed, rows[0]))}]")
        if word.endswith("polynomial"):
            variable = "z" if "discrete-stability" in self._tasks else "s"
            return self._rows([[reading.read_polynomial(key, value, self._context(variable))]], typed_rows)
        variables = "k" if word == "u" and "discrete-response" in self._tasks else "ts"
        variables = variables if word in ("u", "f", "g", "h", "phi", "psi", "system") else ""
        return self._rows(reading.read_matrix(key, value, self._context(variables), None, None).rows, typed_rows)

    def _rows(self, rows: Iterable[Iterable[Expr]], write: Callable[[list[list[Expr]]], Any]) -> Blank | None:
        trees = [list(row) for row in rows]
        used = {name for row in trees for tree in row for name in names_in(tree)} & {*self._names}
        self.used |= used
        return (lambda numbers: write([[filled(tree, numbers) for tree in row] for row in trees])) if used else None

    def _without_parameters(self, value: Any, positive: bool) -> Blank:
        listed = [ascii_name(name) for name in reading.read_names(value)]
        drawn = [name for name in listed if name in self._names]
        self.required += [Constraint(Symbol(name), ">", f"{name} > 0") for name in drawn if positive]
        return lambda _: ", ".join(name for name in listed if name not in drawn)

    def _assumptions(self, value: Any) -> Blank:
        """One about drawn parameters alone is a constraint on the draw. The others stay."""
        facts = constraints(value, self._declared)
        kept = [fact for fact in facts if names_in(fact.gap) - {*self._names}]
        self.required += [fact for fact in facts if fact not in kept]
        return lambda numbers: [f"{typed(filled(fact.gap, numbers))} {fact.relation} 0" for fact in kept]

    def _context(self, variables: str, kind: str = "real") -> Context:
        return context_for(self._declared, variables=tuple(variables), kind=kind)


def _sides(value: Any, context: Context) -> Sequence[Sequence[Expr]]:
    """Two for each equation, and one for each expression."""
    lines = texts(value)
    if not isinstance(value, dict) and not any("=" in text for text in lines):
        return [[tree] for tree in relations.read_functions(value, replace(context, kind="function"))]
    try:
        return relations.read_equations(value, context)
    except InputError:
        items = [Text(item) for text in lines for item in re.split(r",(?![^()]*\))", text.strip("[] "))]
        if len(items) == 1:
            raise
        return [sides for item in items for sides in _sides(item, context)]


def _declared(section: Values) -> list[str]:
    names: list[str] = []
    for key, value in section.items():
        with suppress(InputError):  # outputs and states may be equations
            names += reading.read_names(value) if folded(key) in _LISTS_OF_NAMES else []
    return [ascii_name(name) for name in names]


def _quoted(found: re.Match[str], numbers: Numbers) -> str:
    return typed(numbers[name]) if (name := ascii_name(found[1])) in numbers else found[0]
