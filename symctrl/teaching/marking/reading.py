"""Reading a typed answer."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from symctrl.algebra.expression import Expr, Grid, Symbol
from symctrl.errors import InputError
from symctrl.problems.keys import canonical
from symctrl.problems.problem import Problem
from symctrl.problems.source import keyword, shortened, unknown
from symctrl.problems.trees import rewritten
from symctrl.problems.words import ascii_name
from symctrl.solvers.marking.rules import Key, Names, Shape, Verdict
from symctrl.solvers.marking.scene import Content, Word
from symctrl.teaching.marking.conditions import Condition, intervals_as_condition, is_condition, read_condition
from symctrl.teaching.marking.digits import with_rounding

NOTHING = ("none", "null", "~", "[]", "dne", "n/a", "undefined", "does-not-exist", "does-not-apply", "impossible")
_TRUTH = {"true": True, "yes": True, "always": True, "false": False, "no": False, "never": False}


@dataclass(eq=False)
class Typed:
    """The value under one key, and the means to read it again in a given shape."""

    key: Key
    source: Problem
    spelt: str
    parameter: str = ""
    """The parameter that an interval is of."""
    content: Content | Condition = field(init=False)

    def __post_init__(self) -> None:
        self._shaped: dict[Shape, Grid | None] = {}
        self.content = self._read()

    @property
    def text(self) -> str:
        return text_of(self.source.raw(self.spelt))

    def shaped(self, shape: Shape) -> Grid | None:
        """None if it has another size. A vector is turned to fit, and 0 and I take the size."""
        if shape not in self._shaped:
            try:
                self._shaped[shape] = self._grid(shape)
            except InputError:
                self._shaped[shape] = None
        return self._shaped[shape]

    def _read(self) -> Content | Condition:
        if isinstance(self.key, Verdict) and not self.key.options:
            return self._truth()
        if keyword(self.text) in NOTHING:
            return None
        if isinstance(self.key, Names):
            return self.text
        if isinstance(self.key, Verdict):
            words = tuple(map(self._word, self.text.strip("[]").split(",")))
            return words if self.key.form == "words" or words[1:] else words[0]
        if self.key.form == "words":
            return tuple(keyword(word).replace("-", " ") for word in self.text.strip("[]").split(","))
        return self._grid((None, None))

    def _word(self, text: str) -> Word:
        assert isinstance(self.key, Verdict)
        if (word := keyword(text).replace("-", " ")) not in self.key.options:
            raise self.source.error(self.spelt, f"choose from {', '.join(self.key.options)}, not '{shortened(text)}'")
        return word

    def _truth(self) -> bool | Condition | None:
        if (word := keyword(self.text)) in _truths(self.key.name):
            return _truths(self.key.name)[word]
        if word in NOTHING:
            return False if self.key.name == "range" else None
        text = self.text if is_condition(self.text) else intervals_as_condition(self.text, self.parameter)
        return condition_in(self.source, self.spelt, text, "true, false or a condition")

    def _grid(self, shape: Shape) -> Grid:
        variable = self.key.variable
        if self.key.form == "list":
            grid = Grid(tuple((entry,) for entry in self.source.typed_values(self.spelt)))
        elif self.key.form == "polynomial":
            tree = self.source.polynomial(self.spelt, variable)
            if Symbol(variable) not in tree.walk():
                tree = rewritten(tree, lambda node: Symbol(variable) if node == Symbol("lambda") else node)
            grid = Grid(((tree,),))
        else:
            grid = self.source.typed_matrix(self.spelt, *shape, variables=variable)
        if any(wanted not in (None, size) for wanted, size in zip(shape, (len(grid.rows), len(grid.rows[0])))):
            raise InputError
        return with_rounding(grid)


def _truths(key: str) -> dict[str, bool]:
    own = keyword(key)
    return _TRUTH | {own: True} | {prefix + own: False for prefix in ("not-", "un", "im")}


def text_of(raw: object) -> str:
    return f"[{', '.join(map(text_of, raw))}]" if isinstance(raw, list) else str(raw).strip()


def named(raw: object) -> object:
    """A list of states. If one is only an expression, such as y' - u, all are given names."""
    if not isinstance(raw, list) or "=" in text_of(raw) or not re.search(r"[-+*]", text_of(raw)):
        return raw
    return [f"state_{k} = {item}" for k, item in enumerate(raw, 1)]


def condition_in(source: Problem, key: str, text: str, wanted: str) -> Condition:
    def read(side: str) -> Expr:
        return source.with_values(**{key: side}).expression(key)

    try:
        condition = read_condition(text, read)
    except ZeroDivisionError:
        raise source.error(key, "there is a division by zero") from None
    if condition is None:
        raise source.error(key, f"{wanted} such as 0 < a < 1 is wanted here")
    return condition


@dataclass(frozen=True)
class TypedAnswer:
    usual: Mapping[str, Typed]
    cases: Sequence[tuple[Condition, Mapping[str, Typed]]] = ()

    @property
    def values(self) -> list[Typed]:
        return [typed for given in (self.usual, *(given for _, given in self.cases)) for typed in given.values()]


def read_answer(problem: Problem, keys: Mapping[str, Key], needed: Sequence[str], parameter: str) -> TypedAnswer:
    """A bare value belongs to the one key that is `needed`."""
    problem = problem.as_answer()
    if not isinstance(raw := problem.raw("answer"), dict):
        if "range" in keys and (re.search(r"[\d<>≤≥∞]|inf", text_of(raw)) or keyword(text_of(raw)) in NOTHING):
            needed = ["range"]
        truths = [name for name, key in keys.items() if isinstance(key, Verdict) and not key.options]
        needed = [name for name in truths if keyword(text_of(raw)) in _truths(name)][:1] or needed
        if len(needed) != 1:
            raise problem.error("answer", f"this answer has several parts; give them under {', '.join(needed or keys)}")
        return TypedAnswer({needed[0]: Typed(keys[needed[0]], problem, "answer", parameter)})
    answer, cases = problem.nested("answer"), []
    listed = answer.raw("cases") if "cases" in answer else []
    for item in listed if isinstance(listed, list) else [listed]:
        if not isinstance(item, dict) or "when" not in item:
            raise answer.error("cases", "each case needs a condition under 'when', and then its own values")
        case = answer.with_values(cases=item).nested("cases")
        condition = condition_in(case, "when", text_of(case.raw("when")), "a condition")
        cases.append((condition, _values(case, keys, "when", parameter)))
    return TypedAnswer(_values(answer, keys, "cases", parameter), cases)


def _values(source: Problem, keys: Mapping[str, Key], other: str, parameter: str) -> dict[str, Typed]:
    found: dict[str, Typed] = {}
    for spelt in (key for key in source.keys() if key != other):  # noqa: SIM118
        name = canonical(ascii_name(re.sub(r"\([tszk]\)$", "", spelt)), list(keys))
        if name is None:
            raise source.error(spelt, unknown("key", spelt, keys))
        if name in found:
            raise source.error(spelt, f"the key {name} is given twice")
        if text_of(source.raw(spelt)):
            found[name] = Typed(keys[name], source, spelt, parameter)
    return found
