"""Claims and expressions as displays that fit the page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import ceil, inf
from typing import TypeAlias

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.algebra.immutable import immutable
from symctrl.errors import InputError
from symctrl.render import shapes
from symctrl.render.breaking import Breaker, Glossary
from symctrl.render.document import Block, Display
from symctrl.render.precedence import Typeset
from symctrl.render.printer import Printer, Style
from symctrl.render.reduction import Reduction
from symctrl.render.shapes import fits, height, indented, width
from symctrl.render.wrapping import INDENT, break_tex
from symctrl.trace.claims import Claim, Compare, Equal, RowReduction, Statement

_RELATIONS = {"=": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_APART = r", \qquad "
_WORDS = re.compile(r"\\text\{[^{}]*\}")
_APART_WIDTH = 2.6
_RELATION_WIDTH = 1.4
_BOX_WIDTH = 1.3
_NUMBER_WIDTH = 4
_ROOM_FOR_CHAINS = 30
"""Long chains stand side by side only if they leave a wide margin."""
_TALLEST_UNBROKEN = 35
"""In lines. A page has about 50, and a box or a brace cannot run over to the next."""


@immutable
class System:
    """Equations behind one brace."""

    items: tuple[Item, ...]


@immutable
class Between:
    """Two bounds on one quantity, written as a chain: 0 < K < 6."""

    lower: Statement
    upper: Statement


Item: TypeAlias = Expr | Claim | Statement | System | Between
Rows: TypeAlias = list[tuple[str, str]]


@immutable
class Laid:
    """The displays, then those that define any names brought in to make them fit."""

    displays: tuple[Display, ...]
    definitions: tuple[Display, ...] = ()
    recalled: tuple[str, ...] = ()
    """The names that an earlier display defined."""


@immutable
class _Link:
    relation: str
    side: Expr
    tex: str


class Layout:
    def __init__(self, printer: Printer, room: float) -> None:
        self.printer, self.room = printer, room
        self.glossary: Glossary = {}
        self.brief = printer.options.detail != "full"

    def inline(self, item: Item, style: Style = "line", collapse: bool = False) -> str:
        """The item on one line, however long."""
        if isinstance(item, System):
            return shapes.environment("cases", [[self.inline(each, "cell", collapse)] for each in item.items])
        if isinstance(item, RowReduction):
            return Reduction(self.printer, item, self.brief).inline()
        return _joined(self._links(item, style, collapse))

    def display(self, items: Sequence[Item], boxed: bool = False) -> Laid:
        """Side by side when they are short, and stacked when they are not."""
        room = self.room - _BOX_WIDTH * boxed
        whole, on_one_line = self._unbroken(items, room)
        if on_one_line:
            return Laid((Display(((whole,),), boxed),))
        breaker = Breaker(self.printer, room, whole, self.glossary, recalls=not boxed)
        displays = self._arranged(items, breaker)
        definitions = self.definitions(breaker)
        if boxed and (box := _boxed([*displays, *definitions])):
            return Laid((box,))
        if boxed and (box := _boxed(displays)):
            displays = [box]
        return Laid(tuple(displays), definitions, tuple(breaker.recalled))

    def numbered(self, items: Sequence[Item]) -> Laid:
        """One below the other, each after its number."""
        room = self.room - _NUMBER_WIDTH
        breaker = Breaker(self.printer, room, " ".join(map(self.inline, items)), self.glossary)
        rows: Rows = []
        for number, item in enumerate(items, 1):
            first, *later = (" ".join(row).strip() for row in self._rows(item, breaker, room))
            rows += [(rf"({number}) \qquad", f"{{{first}}}"), *(("", line) for line in later)]
        return Laid((_display(rows),), self.definitions(breaker), tuple(breaker.recalled))

    def definitions(self, breaker: Breaker) -> tuple[Display, ...]:
        definitions: list[Display] = []
        done = 0
        while done < len(breaker.definitions):  # a definition may itself need names
            pending, done = breaker.definitions[done:], len(breaker.definitions)
            definitions += self._arranged([Statement(name, "=", value) for name, value in pending], breaker)
        return tuple(definitions)

    def formula(self, tex: str) -> Display:
        """A display that came as LaTeX."""
        if fits(tex, self.room):
            return Display(((tex,),))
        return _display([("", line) for line in indented(break_tex(tex, self.room))])

    def _unbroken(self, items: Sequence[Item], room: float) -> tuple[str, bool]:
        """The items on one line, and whether they can stay so. If not, the line only tells which letters are taken."""
        first = items[0]
        if len(items) > 1 or isinstance(first, System):
            whole = _side_by_side([self.inline(item, collapse=self.brief) for item in items])
            short = all(map(self._is_short, items))
            return whole, fits(whole, room if short else min(room, _ROOM_FOR_CHAINS))
        if isinstance(first, RowReduction):  # it wraps, and will stay on one line if it can
            return Reduction(self.printer, first, self.brief).letters(), False
        links = self._links(first, "line", self.brief)
        whole = _joined(links)
        return whole, len(whole) <= room or _width(links) <= room

    def _is_short(self, item: Item) -> bool:
        return self.brief or not isinstance(item, Equal) or len(item.sides) <= 3

    def _links(self, item: Item, style: Style, collapse: bool) -> list[_Link]:
        sides: Sequence[Expr]
        match item:
            case Equal():
                sides, relation = (item.first, item.last) if collapse else item.sides, "="
            case Between():
                return self._links(item.lower, style, collapse) + self._links(item.upper, style, collapse)[1:]
            case Compare() | Statement():
                sides, relation = (item.left, item.right), item.relation
            case Expr():
                sides, relation = (item,), "="
            case _:
                raise InputError(f"{type(item).__name__} cannot be printed")
        links: list[_Link] = []
        after_rounded = False
        for index, side in enumerate(sides):
            tex, rounded = self.printer.side(side, style)
            if links and tex == links[-1].tex and (len(links) > 1 or index + 1 < len(sides)):
                continue  # different trees, but the reader would see the same line twice
            sign = r"\approx" if relation == "=" and (rounded or after_rounded) else _RELATIONS[relation]
            links.append(_Link(sign if links else "", side, tex))
            after_rounded = rounded
        return links

    def _arranged(self, items: Sequence[Item], breaker: Breaker) -> list[Display]:
        room = breaker.room
        laid = [self._rows(item, breaker, room) for item in items]
        if len(laid) == 1:
            return [_display(laid[0])]
        if all(len(rows) == 1 for rows in laid) and all(map(self._is_short, items)):
            lines = [" ".join(rows[0]).strip() for rows in laid]
            tall = any(r"\begin" in line for line in lines)
            if (tall or len(lines) > 3) and (shared := _shared_lines(lines, room)):
                return [Display(tuple((line,) for line in shared))]
        groups: list[Rows] = []
        extent = (0.0, 0.0)
        for rows in laid:
            left, right = (max(width("{}" + row[side]) for row in rows) for side in (0, 1))
            together = max(left, extent[0]), max(right, extent[1])
            if groups and sum(together) <= room and bool(rows[0][0]) == bool(groups[-1][0][0]):
                groups[-1] += rows
                extent = together
            else:
                groups.append(list(rows))
                extent = left, right
        return [_display(rows) for rows in groups]

    def _rows(self, item: Item, breaker: Breaker, room: float, style: Style = "line") -> Rows:
        if isinstance(item, System):
            return self._system(item, breaker, room)
        if isinstance(item, RowReduction):
            return [("", line) for line in Reduction(self.printer, item, self.brief).lines(breaker, room)]
        first, *links = self._links(item, style, self.brief)
        if _width([first, *links]) <= room:
            return [(first.tex, _joined(links))] if links else [("", first.tex)]
        if isinstance(first.side, Typeset) and not links:
            return [("", line) for line in indented(break_tex(first.tex, room))]
        for link in links:
            breaker.prefer(first.side, link.side)
        if links and self._can_lead(first, links, room):
            lines = self._chain(links, breaker, room - width(first.tex), style)
            return [(first.tex, lines[0]), *(("", line) for line in lines[1:])]
        opening = indented(breaker.side(first.side, room, style))
        rest = self._chain(links, breaker, room - 1, style)
        if len(opening) == 1 and len(rest) == 1 and fits(f"{opening[0]} {rest[0]}", room):
            return [(opening[0], rest[0])]
        if len(opening) == 1 and rest and fits(f"{opening[0]} {rest[0]}", room):
            opening = [f"{opening[0]} {rest.pop(0)}"]
        return [("", line) for line in (*opening, *map(shapes.continued, rest))]

    @staticmethod
    def _can_lead(first: _Link, links: Sequence[_Link], room: float) -> bool:
        """Whether the first side can stand to the left of all the others, without forcing a break of its own."""
        lead = width(first.tex)
        widths = [width(link.tex) + _RELATION_WIDTH for link in links]
        if lead + max(widths) <= room:
            return True
        squeezed = [link for link, each in zip(links, widths) if room - lead < each <= room - 1]
        return lead <= room / 4 and all(isinstance(link.side, node.Sum) for link in squeezed)

    def _chain(self, links: Sequence[_Link], breaker: Breaker, room: float, style: Style) -> list[str]:
        lines: list[str] = []
        spare = 0.0
        for link in links:
            first, *rest = breaker.side(link.side, room - _RELATION_WIDTH, style)
            piece = f"{link.relation} {first}"
            needed = inf if rest else _relation_width(link.relation) + width(first)  # a broken side shares no line
            if needed <= spare:
                lines[-1] += " " + piece
            else:
                lines += [piece, *map(shapes.continued, rest)]
                spare = room
            spare -= needed
        return lines

    def _system(self, system: System, breaker: Breaker, room: float) -> Rows:
        equations = []
        for item in system.items:
            first, *rest = self._rows(item, breaker, room - INDENT - 1, "cell")
            later = [line.removeprefix(shapes.continued("")) for _, line in rest]
            equations.append(indented([" ".join(first).strip(), *later]))
        braced = shapes.paragraphed("cases", equations)
        if height(braced) <= _TALLEST_UNBROKEN:
            return [("", braced)]
        return [("", line) for lines in equations for line in lines]


def _joined(links: Sequence[_Link]) -> str:
    return " ".join([f"{link.relation} {link.tex}" for link in links]).lstrip()


def _width(links: Sequence[_Link]) -> float:
    """A sum of parts, since the sides are measured anyway where the whole does not fit."""
    return sum([_relation_width(link.relation) + width(link.tex) for link in links])


@cache
def _relation_width(relation: str) -> float:
    return width(f"{{}}{relation}{{}}") if relation else 0.0


def _side_by_side(lines: Sequence[str]) -> str:
    """With commas between formulas, and none beside a word."""
    joined = lines[0]
    for before, line in pairwise(lines):
        joined += (r" \quad " if _WORDS.fullmatch(before) or _WORDS.fullmatch(line) else _APART) + line
    return joined


def _display(rows: Rows) -> Display:
    return Display(((" ".join(rows[0]).strip(),),) if len(rows) == 1 else tuple(rows))


def _shared_lines(lines: Sequence[str], room: float) -> list[str] | None:
    """The same number of formulas on each line, if there is room for two or more."""
    widths = [width(line) + _APART_WIDTH for line in lines]
    for count in range(1, ceil(len(lines) / 2) + 1):
        size = ceil(len(lines) / count)
        starts = range(0, len(lines), size)
        if all(sum(widths[start : start + size]) - _APART_WIDTH <= room for start in starts):
            return [_side_by_side(lines[start : start + size]) for start in starts]
    return None


def _boxed(displays: Sequence[Display]) -> Display | None:
    rows = displays[0].rows if len(displays) == 1 else tuple((display.tex,) for display in displays)
    tall = sum(height(" ".join(row)) + 0.6 for display in displays for row in display.rows) > _TALLEST_UNBROKEN
    return None if tall else Display(rows, boxed=True)


def one_box(blocks: Sequence[Block]) -> list[Block]:
    """With boxes that follow one another made one, where that is not too tall."""
    joined: list[Block] = []
    for block in blocks:
        boxes = [each for each in (*joined[-1:], block) if isinstance(each, Display) and each.boxed]
        if len(boxes) == 2 and (box := _boxed(boxes)):
            joined[-1] = box
        else:
            joined.append(block)
    return joined
