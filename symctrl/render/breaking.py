"""Making one expression fit: break it over lines, and where that cannot be done, give names to its parts."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from fractions import Fraction
from functools import cached_property, partial

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.render import shapes
from symctrl.render.letters import GREEK, name_tex
from symctrl.render.precedence import Typeset, flattened
from symctrl.render.printer import Printer, Style, signed
from symctrl.render.shapes import fits, width
from symctrl.render.wrapping import INDENT, packed

_LEAST_ROOM = 12.0
_MOST_STACKED = 5
_TALLEST_MATRIX = 22
_MOST_NAMED_COLUMNS = 8
_NAME_ROOM = 6.0
_SHORT_ENTRY = 2.5
_LETTERS = "mnwhfqrd"


Glossary = dict[str, tuple[str, Expr] | None]
"""The letters that a solution has used so far, oldest first, each with the matrix that it spells out, if it does."""


class Breaker:
    """Fits the expressions of one display, and keeps the `definitions` of the names that it had to bring in."""

    def __init__(self, printer: Printer, room: float, context: str, glossary: Glossary, recalls: bool = False) -> None:
        self.printer, self.room = printer, room
        self.definitions: list[tuple[Expr, Expr]] = []
        self._context = context
        self.recalled: list[str] = []
        self._glossary, self._recalls = glossary, recalls
        self._stand_ins: dict[str, Expr] = {}
        self._preferred: dict[int, str] = {}
        self._parts: dict[str, int] = {}

    @cached_property
    def _taken(self) -> set[str]:
        """The letters that have a subscript in this display."""
        return set(re.findall(r"([A-Za-z]+)\}*_", self._context))

    @cached_property
    def _letters(self) -> set[str]:
        return set(re.sub(r"\\[A-Za-z]+|\{[a-z]{3,}\}", "", self._context))

    def prefer(self, subject: Expr, value: Expr) -> None:
        """The entries of P are best called p, and those of a matrix exponential φ."""
        letter = subject.letter.lower() if isinstance(subject, node.Name) else ""
        if isinstance(subject, node.MatrixExp):
            letter = "phi"
        if letter in GREEK or (len(letter) == 1 and letter.isalpha()):
            self._preferred[id(value)] = letter

    def side(self, expr: Expr, room: float, style: Style) -> list[str]:
        """The lines of a whole side, where a matrix of many short columns can simply run on."""
        if isinstance(expr, node.Grid) and len(expr.rows[0]) > _MOST_NAMED_COLUMNS:
            runs = shapes.running_on(self.printer.cells(expr.rows), expr.split, room)
            if 0 < 2 * len(runs) <= len(expr.rows[0]) and not fits(self.printer.tex(expr), room):
                return runs
        return self.lines(expr, room, style)

    def lines(self, expr: Expr, room: float, style: Style = "line") -> list[str]:
        """Lines that each fit. Those after the first begin with an operator and leave room for an indent."""
        tex = self.printer.tex(expr, style)
        if fits(tex, room):
            return [tex]
        match expr:
            case node.Sum():
                return self._sum(expr, room, style)
            case node.Product():
                return self._product(flattened(expr.factors), room, style)
            case node.Negative(node.Product() as operand) if not tex.startswith((r"-\left", "-(")):
                first, *rest = self.lines(operand, room - 1, style)
                return ["-" + first, *rest]
            case node.Number() if expr.value.denominator == 1:
                size = max(int(2 * (room - INDENT)) - 4, 8)
                return [tex[at : at + size] + r"\dots" * (at + size < len(tex)) for at in range(0, len(tex), size)]
        return [self.printer.tex(self.narrowed(expr, room, style), style)]

    def narrowed(self, expr: Expr, room: float, style: Style = "line") -> Expr:
        """The same thing in one piece that fits, though it may be tall."""
        tex = self.printer.tex(expr, style)
        if fits(tex, room) or isinstance(expr, (node.Symbol, Typeset, node.Rounded)):
            return expr
        if isinstance(expr, node.Grid):
            return self._grid(expr, tex, room)
        if isinstance(expr, node.Blocks):
            return self._blocks(expr, room)
        if room < _LEAST_ROOM:
            return self.named(expr)
        if isinstance(expr, node.Number) and expr.value.denominator != 1:
            above, below = (node.Number(Fraction(part)) for part in expr.value.as_integer_ratio())
            expr = node.Quotient(above, below)
        if isinstance(expr, node.Quotient):
            above_line, below_line = (self.narrowed(part, room - 1) for part in (expr.numerator, expr.denominator))
            return node.Quotient(above_line, below_line)
        if isinstance(expr, (node.Sum, node.Product, node.Number)):
            return self._stacked(expr, room, style)
        return self._inside(expr, room, style)

    def named(self, expr: Expr) -> Expr:
        """A name for the expression, which is defined below the display."""
        tex = self.printer.tex(expr)
        if fits(tex, _SHORT_ENTRY):
            return expr
        if tex not in self._stand_ins:
            matrix = any(isinstance(part, node.Grid) or getattr(part, "bold", False) for part in expr.walk())
            matrix = matrix and not (isinstance(expr, node.Call) and expr.function in ("det", "rank", "trace"))
            letter = next((used for used in self._parts if used.isupper() == matrix), None) or self._letter(matrix)
            self._parts[letter] = self._parts.get(letter, 0) + 1
            self._stand_ins[tex] = self._define(letter, str(self._parts[letter]), expr, bold=matrix)
        return self._stand_ins[tex]

    def _sum(self, expr: node.Sum, room: float, style: Style) -> list[str]:
        terms = [self.lines(term, room - INDENT, style) for term in _terms(expr)]
        lines: list[str] = []
        waiting: list[str] = []
        for first, (_, *rest) in zip(signed([term[0] for term in terms]), terms):
            if rest:
                lines += [*packed(waiting, room), first, *rest]
                waiting = []
            else:
                waiting.append(first)
        return lines + packed(waiting, room - INDENT if lines else room)

    def _product(self, factors: Sequence[Expr], room: float, style: Style) -> list[str]:
        widths = [width(self.printer.tex(factor, style)) for factor in factors]
        narrow = []
        for factor, own in zip(factors, widths):
            others = sum(widths) - own + len(factors)
            beside = isinstance(factor, (node.Sum, node.Group)) and others < room / 2
            brackets = 0 if isinstance(factor, node.Grid) else 2
            narrow.append(self.narrowed(factor, room - brackets - (others if beside else INDENT), style))
        lines: list[str] = []
        for joint, tex in self.printer.factors(narrow, style):
            if lines and fits(lines[-1] + joint + tex, room - (INDENT - 1) * (len(lines) > 1)):
                lines[-1] += joint + tex
            else:
                lines.append(rf"\times {tex}" if lines else tex)
        return lines

    def _stacked(self, expr: Expr, room: float, style: Style) -> Expr:
        saved = self._snapshot()
        lines = self.lines(expr, room, style)
        if len(lines) <= _MOST_STACKED:
            return Typeset(shapes.stack(lines), loose=True)
        self._restore(saved)
        return self.named(expr)

    def _inside(self, expr: Expr, room: float, style: Style) -> Expr:
        """Narrow the operands of a function, a power or the like, the widest first."""
        operands = {slot.name: part for slot in fields(expr) if isinstance(part := getattr(expr, slot.name), Expr)}
        widths = {name: width(self.printer.tex(part, style)) for name, part in operands.items()}
        for name in sorted(widths, key=widths.__getitem__, reverse=True):
            excess = width(self.printer.tex(expr, style)) - room
            if excess <= 0:
                break
            raised = name in ("exponent", "point", "lower", "upper") or getattr(expr, "function", "") == "exp"
            if raised or isinstance(expr, node.MatrixExp):
                narrow = self.named(operands[name])
            else:
                narrow = self.narrowed(operands[name], widths[name] - excess - 1.5, style)
            expr = replace(expr, **{name: narrow})
        return expr

    def _grid(self, grid: node.Grid, tex: str, room: float) -> Expr:
        if tex not in self._stand_ins and not self._recall(tex, room):
            columns = [node.Grid(tuple((entry,) for entry in column)) for column in zip(*grid.rows)]
            by_columns = len(grid.rows) > 1 and len(columns) > 1
            if by_columns and all(fits(self.printer.tex(column), self.room - _NAME_ROOM) for column in columns):
                spell = partial(self._by_columns, columns=columns)
            elif wrapped := self._wrapped(grid, room):
                return wrapped
            else:
                spell = partial(self._by_entries)
            letter = self._letter(wish=self._preferred.get(id(grid)))
            self._stand_ins[tex] = spell(grid, letter, room)
            self._glossary[letter] = tex, self._stand_ins[tex]
        return self._stand_ins[tex]

    def _recall(self, tex: str, room: float) -> bool:
        """Take up the names that an earlier display gave to this matrix, if it did."""
        for letter, known in self._glossary.items() if self._recalls else ():
            if known and known[0] == tex and letter not in self._taken and fits(self.printer.tex(known[1]), room):
                self._stand_ins[tex] = known[1]
                self._taken.add(letter)
                names = [part.tex for part in known[1].walk() if isinstance(part, Typeset)]
                self.recalled.append(rf"{names[0]}, \dots, {names[-1]}" if len(set(names)) > 2 else ", ".join(names))
                return True
        return False

    def _wrapped(self, grid: node.Grid, room: float) -> Expr | None:
        """A column whose long entries run over several lines."""
        if len(grid.rows[0]) > 1 or room < _LEAST_ROOM:
            return None
        saved = self._snapshot()
        entries = [shapes.indented(self.lines(row[0], room - 2.5, "cell")) for row in grid.rows]
        wrapped = Typeset(rf"\left[{shapes.paragraphed('array', entries, '{l}')}\right]")
        if len(self.definitions) == len(saved[0]) and shapes.height(wrapped.tex) <= _TALLEST_MATRIX:
            return wrapped
        self._restore(saved)
        return None

    def _by_columns(self, grid: node.Grid, letter: str, room: float, columns: Sequence[Expr]) -> Expr:
        names = [self._define(letter, str(index), column, bold=True) for index, column in enumerate(columns, 1)]
        return self._row(names, grid.split, room)

    def _row(self, names: Sequence[Expr], split: int, room: float) -> Expr:
        row = node.Grid((tuple(names),), split)
        if len(names) > 3 and not fits(self.printer.tex(row), room):
            row = node.Grid(((names[0], Typeset(r"\cdots"), names[-1]),))
        # As Blocks, so that a determinant is written det[…] and not as bars around a single row.
        return row if row.split else node.Blocks(row.rows)

    def _by_entries(self, grid: node.Grid, letter: str, room: float) -> Expr:
        height, breadth = len(grid.rows), len(grid.rows[0])
        roomy = breadth * (_SHORT_ENTRY + 1) + 1 <= room or breadth <= 2
        names: dict[str, Expr] = {}

        def stand_in(entry: Expr, i: int, j: int) -> Expr:
            tex = self.printer.tex(entry, "cell")
            sub = str(i * j) if 1 in (height, breadth) else f"{i}{',' * (max(height, breadth) > 9)}{j}"
            if roomy and fits(tex, _SHORT_ENTRY):
                return entry
            if not roomy or tex not in names:
                names[tex] = self._define(letter, sub, entry)
            return names[tex]

        rows = [[stand_in(entry, i, j) for j, entry in enumerate(row, 1)] for i, row in enumerate(grid.rows, 1)]
        named = node.Grid(tuple(map(tuple, rows)), grid.split)
        if roomy or fits(self.printer.tex(named), room):
            return named
        corners: list[tuple[Expr, ...]] = [(row[0], Typeset(r"\cdots"), row[-1]) for row in rows]
        return node.Grid(tuple(corners))

    def _blocks(self, blocks: node.Blocks, room: float) -> Expr:
        rows = tuple(tuple(self.named(block) for block in row) for row in blocks.rows)
        named = node.Blocks(rows)
        if fits(self.printer.tex(named), room):
            return named
        return self._by_entries(node.Grid(rows), self._letter(), room)

    def _define(self, letter: str, sub: str, value: Expr, bold: bool = False) -> Expr:
        name = Typeset(name_tex(node.Name(letter, sub, bold=bold), self.printer.options.bold))
        self.definitions.append((name, value))
        return name

    def _letter(self, capital: bool = False, wish: str | None = None) -> str:
        """A letter that has no subscript yet in this display, and was last used as long ago as may be."""
        ages = {letter: age for age, letter in enumerate(self._glossary)}
        pool = sorted(_LETTERS.upper() if capital else _LETTERS, key=lambda x: (x in self._letters, ages.get(x, -1)))
        pool = [*filter(None, [wish]), *pool]
        letter = next((each for each in pool if each not in self._taken), None)
        while letter is None or letter in self._taken:
            letter = (letter or pool[-1][0]) + pool[-1][0]
        self._taken.add(letter)
        self._glossary.pop(letter, None)
        self._glossary[letter] = None
        return letter

    def _snapshot(self) -> _Snapshot:
        return list(self.definitions), set(self._taken), dict(self._stand_ins), dict(self._parts), dict(self._glossary)

    def _restore(self, saved: _Snapshot) -> None:
        self.definitions, self._taken, self._stand_ins, self._parts, glossary = saved
        self._glossary.clear()
        self._glossary.update(glossary)


_Snapshot = tuple[list[tuple[Expr, Expr]], set[str], dict[str, Expr], dict[str, int], Glossary]


def _terms(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, node.Sum):
        for term in expr.terms:
            yield from _terms(term)
    else:
        yield expr
