"""One problem of a sheet, with the rules by which it varies."""

from __future__ import annotations

from textwrap import dedent

from symctrl.errors import InputError
from symctrl.problems import keys
from symctrl.problems.source import keyword, place
from symctrl.teaching.variants.blanks import Numbers
from symctrl.teaching.variants.draws import Rejected
from symctrl.teaching.variants.recipes import RECIPES, STOCK
from symctrl.teaching.variants.rule import Rule
from symctrl.teaching.variants.sections import Values, family, line_of, sections

_NOT_HANDED_OUT = ("variants", "answer")


class Plan:
    """One problem of the sheet. With no rules, it is the same for everyone."""

    def __init__(self, section: Values, number: int, file: str) -> None:
        self.number, self.place = number, place(file, min(getattr(key, "line", 0) for key in section))
        parts = [_with_stock(part, section, file) for part in section.get("parts", [])]
        self._section = section | {"parts": parts} if parts else _with_stock(section, {}, file)
        self.rules = [Rule(self._section, None, file)] if _asks(self._section) else []
        outer = [name for rule in self.rules for name in rule.ranges.names]
        self.rules += [Rule(self._section, n, file, outer) for n, part in enumerate(parts) if _asks(part)]
        self.mixed = any(rule.mixed for rule in self.rules)

    @property
    def size(self) -> int | None:
        """How many draws there are, if they can be counted."""
        return min((rule.size for rule in self.rules if rule.size), default=None) if self.rules else 1

    def drawn(self, seed: object, index: int) -> Values:
        """It depends on nothing else: not on the other problems, nor on what was drawn before."""
        section, *parts = (
            {key: value for key, value in each.items() if key not in _NOT_HANDED_OUT} for each in family(self._section)
        )
        section |= {"parts": parts} if parts else {}
        outer: Numbers = {}
        try:
            for rule in self.rules:
                numbers = rule.apply(section, index, outer, seed, self.number)
                if rule.part is None:
                    outer = numbers
        except ZeroDivisionError:
            raise Rejected("divide by zero") from None
        return dict(sorted(section.items(), key=lambda item: item[0] == "parts"))


def _asks(section: Values) -> bool:
    return "variants" in section and keyword(str(section["variants"])) not in ("false", "no")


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
        f"{place(file, line_of(section, 'variants'), 'variants')}{task} is not built from a structure; "
        "write 'variants: true', or give the problem with ranges for its parameters"
    )
