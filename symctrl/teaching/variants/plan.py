"""What a sheet asks to have varied, and one draw of each of its problems."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from textwrap import dedent

from symctrl.errors import InputError
from symctrl.problems import keys
from symctrl.problems.decoding import decoded
from symctrl.problems.file import ProblemSheet, parse_sheet, read_sheet
from symctrl.problems.problem import Problem
from symctrl.problems.source import keyword, place, suggestion, unknown
from symctrl.problems.trees import names_in
from symctrl.solvers.registry import TASKS, load
from symctrl.teaching.variants.blanks import Blanks
from symctrl.teaching.variants.draws import Draws, Rejected, shuffled
from symctrl.teaching.variants.ranges import read_ranges
from symctrl.teaching.variants.recipes import INSTEAD, RECIPES, STOCK, Maker, Pantry, Recipe, recipe_for
from symctrl.teaching.variants.source import Values, sections
from symctrl.teaching.variants.structure import WORDS, Structure, is_discrete, read_structure
from symctrl.teaching.variants.systems import Form

_OWN_WORDS = (*WORDS, "require", "mixed")
_NOT_HANDED_OUT = ("variants", "answer")
_SHARED = ("A", "B", "C", "G", "F", "Phi")
_NEED_FULL_RANKS = ("place", "observer", "reduced-observer", "compensator", "canonical")


class Rule:
    """One `variants` key. It stands in a problem, and then reaches all its parts, or in a single part."""

    def __init__(self, section: Values, part: int | None, file: str) -> None:
        self.part = part
        around, own = ({}, section) if part is None else (section, section["parts"][part])
        members = [around | own | each for each in own.get("parts", [{}])]
        problems = [Problem({k: v for k, v in each.items() if k != "parts"}, file=file) for each in members]
        for problem in problems:
            if problem.task not in TASKS:
                raise problem.error("task", unknown("task", problem.task, TASKS))
            methods = [*load(problem.task).methods, "all"]
            if problem.method and problem.method not in methods and methods[1:]:
                raise problem.error("method", unknown("method", problem.method, methods))
        self._recipes = [*map(recipe_for, problems)]
        self.tasks = [problem.task for problem in problems]
        self._whole = Problem({"variants": own["variants"]}, file=file, line=_line_of(own, "variants"))
        wishes = _wishes(own["variants"], self._whole)
        request = self._whole.with_values(variants=wishes).nested("variants")
        self.mixed, self.wanted = request.flag("mixed"), read_structure(request)
        parameters = [key for key in wishes if key not in _OWN_WORDS]
        try:
            self.ranges = read_ranges(request, parameters, wishes.get("require", []))
        except InputError:
            _refuse_misspelling(request, parameters)
            raise
        self._blanks = [Blanks(each, around | own, self.ranges.names, self.tasks, file) for each in _family(own)]
        if unused := self._unused():
            _refuse_misspelling(request, unused)
            raise request.error(unused[0], f"this problem has no parameter {unused[0]}")
        self._missing = [*map(_missing, members, self._recipes)]
        self._form = self._form_for(any(map(is_discrete, problems))) if any(self._missing) else None
        if not self._form and not self.ranges.choices:
            raise self._whole.error(
                "variants", "nothing is left to vary: give ranges for parameters, or leave out the problem's data"
            )

    @property
    def size(self) -> int | None:
        return None if self._form else self.ranges.size

    def _unused(self) -> list[str]:
        used = set[str]().union(*(each.used for each in self._blanks), *map(names_in, self.ranges.formulas.values()))
        return [name for name in self.ranges.choices if name not in used]

    def _form_for(self, discrete: bool) -> Form:
        recipes = [recipe for recipe, missing in zip(self._recipes, self._missing) if missing]
        matrices = "".join(recipe.matrices or "A" * recipe.is_built_on_a_matrix for recipe in recipes)
        for word, key in (("controllable", "B"), ("inputs", "B"), ("observable", "C"), ("outputs", "C")):
            if word in self.wanted.asked and key not in matrices:
                raise self._whole.error("variants", f"'{word}' needs {key}, which {self.tasks[0]} does not use")
        if "A" not in matrices and self.wanted.eigenvalues == "defective":
            self.wanted = replace(self.wanted, eigenvalues="repeated")  # a polynomial knows no difference
        usual = {word: value for recipe in reversed(recipes) for word, value in recipe.usual.asked.items()}
        if self.wanted.eigenvalues == "repeated" and "A" in matrices:
            usual["order"] = (self.wanted.multiplicity or 2) + 1
        elif self.wanted.multiplicity:
            usual["order"] = max(3, self.wanted.multiplicity)
        if any(task in _NEED_FULL_RANKS for task in self.tasks):
            usual |= {"controllable": None, "observable": None}
        try:
            return Form(Structure(**usual | self.wanted.asked), discrete, matrices)  # type: ignore[arg-type]
        except InputError as impossible:
            raise self._whole.error("variants", str(impossible)) from None

    def apply(self, section: Values, index: int, *labels: object) -> None:
        own = section if self.part is None else section["parts"][self.part]
        draws, size = Draws(*labels, self.part, index), self.ranges.size
        numbers = self.ranges.at(
            draws.between(0, size - 1) if self._form else shuffled(index, size, *labels, self.part)
        )
        for blanks, each in zip(self._blanks, _family(own)):
            blanks.fill(each, numbers)
        if self._form:
            pantry = Pantry(self._form, draws)
            for missing, each in zip(self._missing, own.get("parts", [own])):
                for key, make in missing.items():
                    holder = own if key in _SHARED else each
                    holder[key] = holder.get(key) or make(pantry)


class Plan:
    """One problem of the sheet. With no rules, it is the same for everyone."""

    def __init__(self, section: Values, number: int, file: str) -> None:
        self.number, self.place = number, place(file, min(getattr(key, "line", 0) for key in section))
        parts = [_with_stock(part, section, file) for part in section.get("parts", [])]
        self._section = section | {"parts": parts} if parts else _with_stock(section, {}, file)
        asking = [(n, each) for n, each in [(None, self._section), *enumerate(parts)] if _asks(each)]
        self.rules = [Rule(self._section, part, file) for part, _ in asking]
        self.mixed = any(rule.mixed for rule in self.rules)

    @property
    def size(self) -> int | None:
        """How many draws there are, if they can be counted."""
        return min((rule.size for rule in self.rules if rule.size), default=None) if self.rules else 1

    def drawn(self, seed: object, index: int) -> Values:
        """It depends on nothing else: not on the other problems, nor on what was drawn before."""
        section, *parts = (
            {key: value for key, value in each.items() if key not in _NOT_HANDED_OUT} for each in _family(self._section)
        )
        section |= {"parts": parts} if parts else {}
        try:
            for rule in self.rules:
                rule.apply(section, index, seed, self.number)
        except ZeroDivisionError:
            raise Rejected("divide by zero") from None
        return dict(sorted(section.items(), key=lambda item: item[0] == "parts"))


@dataclass(frozen=True)
class Source:
    """A problem file. It is all that a worker needs to be sent."""

    text: str
    name: str = ""

    @staticmethod
    def read(path: Path) -> Source:
        read_sheet(path)  # for its errors
        return Source(decoded(path.read_bytes(), str(path)), str(path))

    @property
    def sheet(self) -> ProblemSheet:
        return _read(self)[0]

    @property
    def plans(self) -> list[Plan]:
        return _read(self)[1]


@lru_cache(maxsize=1)
def _read(source: Source) -> tuple[ProblemSheet, list[Plan]]:
    sheet = parse_sheet(source.text, source.name)
    for problem in sheet.problems:
        if problem.fault:
            raise problem.fault
    found = sections(source.text, source.name)
    return sheet, [Plan(section, number, source.name) for number, section in enumerate(found, 1)]


def _family(section: Values) -> list[Values]:
    return [section, *section.get("parts", [])]


def _line_of(section: Values, key: str) -> int:
    return next(getattr(typed, "line", 0) for typed in section if typed == key)


def _asks(section: Values) -> bool:
    return "variants" in section and keyword(str(section["variants"])) not in ("false", "no")


def _wishes(value: object, whole: Problem) -> Values:
    if isinstance(value, dict):
        return {key if key in _OWN_WORDS else keys.canonical(key, _OWN_WORDS) or key: value[key] for key in value}
    if keyword(str(value)) not in ("true", "yes"):
        raise whole.error("variants", "give ranges such as 'a: 1..9', a structure such as 'order: 3', or just true")
    return {}


def _refuse_misspelling(request: Problem, words: list[str]) -> None:
    for word in words:
        if len(word) > 3 and (hint := suggestion(word, _OWN_WORDS)):
            raise request.error(word, f"this is no parameter of the problem{hint}") from None


def _has(section: Values, key: str) -> bool:
    return any(keys.canonical(typed, [key]) for typed in section)


def _missing(section: Values, recipe: Recipe) -> dict[str, Maker]:
    """What the task needs and the problem leaves out. Nothing is added to a system that is given."""
    makers = recipe.makers
    wanted_poles = {"polynomial"} if "poles" in makers else set()
    missing = {
        key: make
        for key, make in makers.items()
        if not any(_has(section, k) for k in {key, *INSTEAD.get(key, ())} - (wanted_poles if key == "A" else set()))
    }
    return missing if next(iter(makers), "") in missing else {}


def _with_stock(section: Values, around: Values, file: str) -> Values:
    """The task's own family of problems, for one that gives no data."""
    task = keyword(str((around | section).get("task", "")))
    if task not in STOCK or not _asks(section) or any(key not in keys.COMMON for key in around | section):
        return section
    if not isinstance(section["variants"], dict):
        (stock,) = sections(f"task: {task}{dedent(STOCK[task])}", "")
        return stock | {key: value for key, value in section.items() if key != "variants"}
    if task in RECIPES:
        return section
    raise InputError(
        f"{place(file, _line_of(section, 'variants'), 'variants')}{task} is not built from a structure; "
        "write 'variants: true', or give the problem with ranges for its parameters"
    )
