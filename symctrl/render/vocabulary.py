"""What a wording template can call, and how its values pass through Jinja, which writes only strings.

A value is put on a shelf, and a token with its place there is written in its stead. `prose` takes it down again.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeGuard

from jinja2 import Undefined
from markupsafe import Markup

from symctrl.algebra.expression import Expr, Number
from symctrl.algebra.immutable import immutable
from symctrl.render import figures as drawing
from symctrl.render.layout import Between, System
from symctrl.render.notices import notify
from symctrl.render.options import Options
from symctrl.trace.claims import Claim, Statement
from symctrl.trace.figures import Figure
from symctrl.trace.step import Step

Figures = Literal["none", "characters", "drawn"]
"""How the format shows a figure."""

TOKEN = re.compile("\x02([0-9]+)\x03")

_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_ORDINALS = (
    "zeroth", "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
)  # fmt: skip


@dataclass
class Shelf:
    options: Options
    figures: Figures
    values: list[object] = field(default_factory=list)

    def token(self, value: object) -> str:
        self.values.append(value)
        return f"\x02{len(self.values) - 1}\x03"

    def draws(self) -> bool:
        """Ask only where a figure would stand, for the answer may come with a notice."""
        if self.options.figures and self.figures == "drawn" and not drawing.available():
            notify(drawing.INSTALL)
            self.figures = "none"
        return self.options.figures and self.figures != "none"


SHELF: ContextVar[Shelf] = ContextVar("shelf")


@immutable
class Shown:
    items: tuple[object, ...]
    boxed: bool = False
    numbered: bool = False


@immutable
class Aside:
    steps: tuple[object, ...]


@immutable
class Tabulated:
    rows: tuple[tuple[str, ...], ...]
    header: tuple[str, ...]


_SHELVED = (Expr, Shown, Claim, Step, Statement, System, Between, Figure, Aside, Tabulated)


def masked(text: str) -> str:
    """Hides from the markup the characters of a string that it would act on."""
    return text.replace("$", "\x04").replace("*", "\x05").replace("#", "\x06").replace("\n", " ")


def unmasked(text: str) -> str:
    return text.replace("\x04", "$").replace("\x05", "*").replace("\x06", "#")


def finalize(value: object) -> str:
    if isinstance(value, _SHELVED):
        return SHELF.get().token(value)  # which has nothing for Jinja to escape
    return value if isinstance(value, Markup) else Markup(written(value))


def written(value: object) -> str:
    """The markup that stands for a value."""
    if isinstance(value, _SHELVED):
        return SHELF.get().token(value)
    match value:
        case Markup():
            return str(value)
        case str():
            return masked(value)
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() if value >= 0:
            return str(value)
        case float():
            return written(Number(Fraction(repr(value)), decimal=True))
        case int() | Fraction():
            return written(Number(Fraction(value)))
        case Undefined():
            return str(value)  # raises, naming what is undefined
        case Iterable():
            items = _flattened(value)
            blocks = any(isinstance(item, Step | Figure) for item in items)
            return ("" if blocks else ", ").join(map(written, items))
    raise TypeError(f"a {type(value).__name__} cannot be printed; print its fields")


def _flattened(values: Iterable[object]) -> tuple[object, ...]:
    flat: list[object] = []
    for value in values:
        if not isinstance(value, (str, *_SHELVED)) and isinstance(value, Iterable):
            flat += _flattened(value)
        elif value is not None:
            flat.append(value)
    return tuple(flat)


def _joined(pieces: list[str], separator: str) -> str:
    """As markup only if a piece has some, since Jinja escapes for HTML whatever is added to markup."""
    text = separator.join(pieces)
    return Markup(text) if "$" in text or "*" in text else text


def join(items: Iterable[object], separator: str = "", attribute: str | None = None) -> str:
    chosen = [getattr(item, attribute) for item in items] if attribute and attribute[0] != "_" else items
    return _joined([written(item) for item in chosen], separator)


def series(items: Iterable[object], conjunction: str = "and") -> str:
    *others, last = [written(item) for item in _chained(items) if item is not None] or [""]
    return _joined([", ".join(others), last], f" {conjunction} ") if others else _joined([last], "")


def _chained(items: Iterable[object]) -> list[object]:
    def rises(item: object) -> TypeGuard[Statement]:
        return isinstance(item, Statement) and item.relation in ("<", "<=")

    chained: list[object] = []
    for item in items:
        if chained and rises(last := chained[-1]) and rises(item) and last.right == item.left:
            chained[-1] = Between(last, item)
        else:
            chained.append(item)
    return chained


def tex(value: object) -> str:
    return _joined([written(value)], "")


def display(*items: object) -> Shown:
    return Shown(_flattened(items))


def boxed(*items: object) -> Shown:
    return Shown(_flattened(items), boxed=True)


def numbered(*items: object) -> Shown:
    return Shown(_flattened(items), numbered=True)


def system(*claims: Any) -> System:
    items: Any = _flattened(claims)
    return System(items)


def working(*steps: object) -> Aside:
    return Aside(_flattened(steps))


def table(rows: Iterable[Iterable[object]], header: Iterable[object] | None = None) -> Tabulated:
    return Tabulated(tuple(tuple(map(written, row)) for row in rows), tuple(map(written, header or ())))


def cite(*numbers: object) -> str:
    cited = ", ".join(map(str, _flattened(numbers)))
    return f" ({cited})" if cited and SHELF.get().options.refs else ""


def word(number: int) -> str:
    return _NUMBERS[number] if 0 <= number < len(_NUMBERS) else str(number)


def ordinal(number: int) -> str:
    if 0 <= number < len(_ORDINALS):
        return _ORDINALS[number]
    return str(number) + ("th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th"))


def fold(number: int) -> str:
    return {1: "simple", 2: "double", 3: "triple"}.get(number, f"{number}-fold")


def plural(number: int, singular: str, several: str | None = None) -> str:
    return f"{word(number)} {singular if number == 1 else several or singular + 's'}"


class _Flag:
    """A global whose truth is read anew at each rendering, since compiled macros outlive any one of them."""

    def __init__(self, read: Callable[[Shelf], bool]) -> None:
        self._read = read

    def __bool__(self) -> bool:
        return self._read(SHELF.get())


FILTERS: dict[str, Callable[..., object]] = {each.__name__: each for each in (tex, series, join, word, ordinal, fold)}
GLOBALS: dict[str, Any] = {
    **{each.__name__: each for each in (display, boxed, numbered, system, working, table, cite, plural, zip)},
    "full": _Flag(lambda shelf: shelf.options.detail == "full"),
    "refs": _Flag(lambda shelf: shelf.options.refs),
    "figures": _Flag(Shelf.draws),
}
