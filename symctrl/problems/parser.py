"""The grammar of whole values: matrices, lists, equations and inequalities."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise, takewhile

from symctrl.algebra.expression import Expr, Grid
from symctrl.problems import grids
from symctrl.problems.builders import built
from symctrl.problems.calls import CallGrammar
from symctrl.problems.source import Fault, Text
from symctrl.problems.spelling import OPEN_ROWS
from symctrl.problems.tokens import CLOSERS, Token
from symctrl.problems.words import Context

_COMPARISONS = ("<", ">", "<=", ">=", "!=", "~=", "=", "==")


@dataclass(frozen=True)
class Spacing:
    """Whether spaces separate entries outside brackets, and in a row that also has commas."""

    bare: bool = False
    beside_commas: bool = True


@dataclass(frozen=True)
class Chain:
    """Expressions with a comparison between each two, such as 0 < ζ < 1."""

    sides: list[Expr]
    marks: list[Token]
    start: Token


class Parser(CallGrammar):
    def __init__(self, text: Text, context: Context, spacing: Spacing | None = None, labelled: bool = True) -> None:
        super().__init__(text, context, labelled)
        self.spacing = spacing or Spacing()
        self._lists = 0  # how many are open

    def value(self) -> Expr:
        """The whole text as a scalar or a Grid."""
        self.skip("\n")
        first = self.token
        rows = self._rows(self.spacing.bare)
        if not rows:
            raise self.fault("there is no value")
        with self._blaming(first):
            return rows[0][0] if len(rows) == len(rows[0]) == 1 else grids.joined(rows)

    def chains(self) -> list[Chain]:
        """The whole text as equations or inequalities, one after another."""
        self.skip("\n")
        if self.spans_all(self.index):
            self.take()
        chains: list[Chain] = []
        while True:
            self.skip("\n", ";", ",")
            if self.accept(*CLOSERS.values()):
                self.skip("\n", ";", "'")
            if self.token.kind == "end":
                return chains
            chain = Chain([], [], self.token)
            chain.sides.append(self._scalar())
            while self.at(*_COMPARISONS, ":"):
                chain.marks.append(self.take())
                chain.sides.append(self._scalar())
            if not self._row_ends() and not self.at(","):
                raise self.unexpected()
            chains.append(chain)

    def _scalar(self) -> Expr:
        first = self.token
        entry = grids.unwrapped(self._entry())
        if isinstance(entry, Grid):
            raise self.fault("a matrix cannot stand here; write one scalar relation for each row", first)
        return entry

    @contextmanager
    def _blaming(self, token: Token) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            raise fault if fault.text else self.fault(str(fault), token) from None

    def _entry(self) -> Expr:
        with self._blaming(self.token):
            return grids.flattened(self.sum(), self.context.variables)

    def brackets(self) -> Expr:
        opening = self.take()
        if opening.text != OPEN_ROWS and not self._holds_rows(opening):
            inner = self.sum()
        else:
            self._lists += 1
            rows = self._rows(opening.text != OPEN_ROWS)
            self._lists -= 1
            with self._blaming(opening):
                inner = grids.joined(rows)
        if not self.accept(CLOSERS[opening.text]):
            raise self.unexpected()
        return inner

    def _holds_rows(self, opening: Token) -> bool:
        inside = list(self.level(self.index))
        if opening.text == "[":
            return not self.context.in_equation
        numbers = any(a.kind == b.kind == "number" and b.gap for a, b in pairwise(inside))
        whole = self.index == 1 and not self.context.variables
        return (numbers and whole) or any(token.text in (",", ";", "&", "\n") for token in inside)

    def _rows(self, spaces: bool) -> list[list[Expr]]:
        rows: list[list[Expr]] = []
        starts = []
        # After a comma, a line break ends a MATLAB row, unless the rows are marked by ; or by brackets of their own.
        self.skip("\n")
        runs_on = self._lists > 1 or self.at("[", "{") or any(token.text == ";" for token in self.level(self.index))
        while True:
            self.skip("\n", ";")
            if self.token.kind == "end" or self.at(*CLOSERS.values()):
                break
            starts.append(self.token)
            rows.append(self._row(spaces, runs_on))
        if self.context.kind == "complex" and rows:
            return [[entry for row in rows for item in row for entry in grids.entries(grids.as_grid(item))]]
        if not any(isinstance(entry, Grid) for row in rows for entry in row):
            for count, start in enumerate(starts[1:], 2):
                if len(rows[count - 1]) != len(rows[0]):
                    with self._blaming(start):
                        grids.rectangle(rows[:count])
        return rows

    def _row(self, spaces: bool, runs_on: bool) -> list[Expr]:
        line = list(takewhile(lambda token: token.text not in (";", "\n"), self.level(self.index)))
        marks = {token.text for token in line} | {"," for token in line[1:] if "\t" in token.gap}
        spaces = spaces and "&" not in marks and (self.spacing.beside_commas or "," not in marks)
        self._refuse_decimal_commas(line)
        row: list[Expr] = []
        while True:
            self.spaces_separate, self.tabs_separate = spaces, "&" not in marks and bool(spaces or self.spacing.bare)
            row += self._entries()
            if self.accept(",", "&"):
                if runs_on:
                    self.skip("\n")
            elif not self.separated() and not self._row_ends():
                raise self.unexpected()
            if self._row_ends():
                return row

    def _row_ends(self) -> bool:
        return self.token.kind == "end" or self.at("\n", ";", *CLOSERS.values())

    def _refuse_decimal_commas(self, line: list[Token]) -> None:
        spaced = any(a.kind == "number" and b.gap and (b.kind == "number" or (b.text == "-" and not c.gap))
                     for a, b, c in zip(line, line[1:], [*line[2:], *line[-1:]]))  # fmt: skip
        for a, comma, b in zip(line, line[1:], line[2:]):
            if spaced and comma.text == "," and a.text.isdigit() and b.text.isdigit() and not comma.gap + b.gap:
                raise self.fault("this comma could be a decimal comma; write a point, or put a space after it", comma)

    def _entries(self) -> list[Expr]:
        """One entry, or the two that ± stands for."""
        if self.context.kind != "complex" or self.lower_sign is not None or self._at_list():
            return [self._entry()]
        start, self.lower_sign, self.met_both_signs = self.index, False, False
        found = [self._entry()]
        if self.met_both_signs:
            self.index, self.lower_sign = start, True
            found.append(self._entry())
        self.lower_sign = None
        return found

    def _at_list(self) -> bool:
        if self.at("("):
            return any(token.text in (",", ";") for token in self.level(self.index + 1))
        return self.at(*CLOSERS)

    def builder(self) -> Expr:
        """`eye(2)`, `zeros(2, 1)`, `diag(1, 2)`, `tf([1], [1 2])` or `array([...])`."""
        token = self.take()
        name = token.text.lower()
        if not self.at("(", "[", "{"):
            raise self.fault(f"{token.text} needs its arguments in brackets, as in {token.text}(2)", token)
        outer = self.spaces_separate, self.tabs_separate
        closing = CLOSERS[self.take().text]
        arguments: list[Expr] = []
        spaced = name == "diag" and not any(inner.text == "," for inner in self.level(self.index))
        while not arguments or self.accept(",") or (self.separated() and not self.at(closing)):
            self.spaces_separate, self.tabs_separate = spaced, False
            self.skip("\n")
            arguments.append(self._entry())
            self.skip("\n")
        if not self.accept(closing):
            raise self.unexpected()
        self.spaces_separate, self.tabs_separate = outer
        with self._blaming(token):
            return built(name, arguments, self.context.variables)
