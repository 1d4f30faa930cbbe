"""One `variants` key: what it asks for, and putting one draw into its problem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from symctrl.errors import InputError
from symctrl.problems import keys
from symctrl.problems.problem import Problem
from symctrl.problems.source import keyword, suggestion, unknown
from symctrl.problems.trees import names_in
from symctrl.solvers.registry import TASKS, load
from symctrl.teaching.variants.blanks import Blanks, Numbers
from symctrl.teaching.variants.draws import Draws, shuffled
from symctrl.teaching.variants.ranges import read_ranges
from symctrl.teaching.variants.recipes import INSTEAD, Maker, Pantry, Recipe, recipe_for
from symctrl.teaching.variants.sections import Values, family, line_of
from symctrl.teaching.variants.structure import WORDS, Structure, is_discrete, read_structure
from symctrl.teaching.variants.systems import Form

_OWN_WORDS = (*WORDS, "require", "mixed")
_SHARED = ("A", "B", "C", "G", "F", "Phi")
_NEED_FULL_RANKS = ("place", "observer", "reduced-observer", "compensator", "canonical")


class Rule:
    """It stands in a problem, and then reaches all its parts, or in a single part.

    A part's values may hold the `outer` parameters too, which the rule of its problem draws.
    """

    def __init__(self, section: Values, part: int | None, file: str, outer: Sequence[str] = ()) -> None:
        self.part = part
        around, own = ({}, section) if part is None else (section, section["parts"][part])
        members = [around | own | each for each in own.get("parts", [{}])]
        problems = [Problem({k: v for k, v in each.items() if k != "parts"}, file=file) for each in members]
        for problem in problems:
            _refuse_unknown_names(problem)
        self._recipes = [*map(recipe_for, problems)]
        self.tasks = [problem.task for problem in problems]
        self._whole = Problem({"variants": own["variants"]}, file=file, line=line_of(own, "variants"))
        wishes = _wishes(own["variants"], self._whole)
        request = self._whole.with_values(variants=wishes).nested("variants")
        self.mixed, self.wanted = request.flag("mixed"), read_structure(request)
        parameters = [key for key in wishes if key not in _OWN_WORDS]
        try:
            self.ranges = read_ranges(request, parameters, wishes.get("require", []))
        except InputError:
            _refuse_misspelling(request, parameters)
            raise
        names = [*self.ranges.names, *outer]
        self._blanks = [Blanks(each, around | own, names, self.tasks, file) for each in family(own)]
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
        matrices = "".join(recipe.built_on for recipe in recipes)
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
            return Form(Structure(**usual | self.wanted.asked), discrete, matrices)
        except InputError as impossible:
            raise self._whole.error("variants", str(impossible)) from None

    def apply(self, section: Values, index: int, outer: Numbers, *labels: object) -> Numbers:
        """Put draw `index` into the section. Returns the values of the parameters."""
        own = section if self.part is None else section["parts"][self.part]
        draws, size = Draws(*labels, self.part, index), self.ranges.size
        combination = draws.between(0, size - 1) if self._form else shuffled(index, size, *labels, self.part)
        numbers = {**outer, **self.ranges.at(combination)}
        for blanks, each in zip(self._blanks, family(own)):
            blanks.fill(each, numbers)
        if self._form:
            pantry = Pantry(self._form, draws)
            for missing, each in zip(self._missing, own.get("parts", [own])):
                for key, make in missing.items():
                    holder = own if key in _SHARED else each
                    holder[key] = holder.get(key) or make(pantry)
        return numbers


def _refuse_unknown_names(problem: Problem) -> None:
    if problem.task not in TASKS:
        raise problem.error("task", unknown("task", problem.task, TASKS))
    methods = load(problem.task).methods
    if methods and problem.method and problem.method not in (*methods, "all"):
        raise problem.error("method", unknown("method", problem.method, [*methods, "all"]))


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


def _missing(section: Values, recipe: Recipe) -> dict[str, Maker]:
    """What the task needs and the problem leaves out. Nothing is added to a system that is given."""
    makers = recipe.makers

    def is_given(key: str) -> bool:
        spellings = {key, *INSTEAD.get(key, ())}
        if key == "A" and "poles" in makers:
            spellings.remove("polynomial")  # there it is the wanted one, and not the system's
        return any(keys.canonical(typed, [*spellings]) for typed in section)

    missing = {key: make for key, make in makers.items() if not is_given(key)}
    return missing if next(iter(makers), "") in missing else {}
