"""Tables that fit the page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from symctrl.algebra.expression import Expr
from symctrl.render import shapes
from symctrl.render.breaking import Breaker
from symctrl.render.document import Block, Display, Math, Paragraph, Run, Runs, Strong, Table, Text, plain
from symctrl.render.layout import Item, Layout
from symctrl.trace.claims import Compare, Equal, Statement

_COLUMN_GAP = 1.2
_LETTER_WIDTH = 0.52
_TALLEST = 30


def fitted_table(
    cells: Sequence[Sequence[Runs | Item]], header: tuple[Runs, ...], layout: Layout
) -> tuple[list[Block], tuple[Display, ...]]:
    """The table, and the definitions of the names that stand in for its widest entries."""
    if not any(cells):
        return [], ()
    count = max(map(len, (header, *cells)))
    padded = [[*row, *[()] * (count - len(row))] for row in cells]
    header = (*header, *[()] * (count - len(header))) if header else ()

    def printed(cell: Runs | Item) -> Runs:
        return cell if isinstance(cell, tuple) else (Math(layout.inline(cell, "cell")),)

    def total() -> float:
        return sum(max(map(_width, column)) + _COLUMN_GAP for column in zip(*rows, header or rows[0]))

    rows = [[printed(cell) for cell in row] for row in padded]
    context = " ".join(plain(cell) for row in rows for cell in row)
    breaker = Breaker(layout.printer, layout.room, context, layout.glossary)
    places = [(i, j) for i, row in enumerate(padded) for j in range(count) if not isinstance(row[j], tuple)]
    widths = {(i, j): _width(rows[i][j]) for i, j in places}
    for widest in (24, 16, 11, 7, 4):
        if total() <= layout.room:
            break
        breaker = Breaker(layout.printer, layout.room, context, layout.glossary)
        for i, j in places:
            if widths[i, j] > widest:
                rows[i][j] = printed(_shortened(padded[i][j], breaker))
    blocks = _pages(rows, header) if total() <= layout.room else [_listed(row, header) for row in rows]
    return blocks, layout.definitions(breaker)


def _shortened(cell: Runs | Item, breaker: Breaker) -> Runs | Item:
    match cell:
        case Expr():
            return breaker.named(cell)
        case Equal():
            return Equal((breaker.named(cell.first), breaker.named(cell.last)))
        case Compare() | Statement():
            return replace(cell, left=breaker.named(cell.left), right=breaker.named(cell.right))
    return cell


def _width(runs: Sequence[Run]) -> float:
    def one(run: Run) -> float:
        if isinstance(run, Strong):
            return 1.15 * _width(run.runs)
        return shapes.width(run.tex) if isinstance(run, Math) else _LETTER_WIDTH * len(run.text)

    return sum(map(one, runs))


def _pages(rows: Sequence[Sequence[Runs]], header: tuple[Runs, ...]) -> list[Block]:
    """A table cannot run over a page, so a tall one becomes several."""
    tables: list[list[tuple[Runs, ...]]] = [[]]
    used = 0.0
    for row in rows:
        tall = 0.3 + max((shapes.height(run.tex) for cell in row for run in cell if isinstance(run, Math)), default=1)
        if used and used + tall > _TALLEST:
            tables.append([])
            used = 0.0
        tables[-1].append(tuple(row))
        used += tall
    return [Table(tuple(part), header) for part in tables]


def _listed(row: Sequence[Runs], header: tuple[Runs, ...]) -> Block:
    """A row as a line of text, which can wrap."""
    runs: list[Run] = []
    for index, cell in enumerate(row):
        if cell:
            label = (*header[index], Text(": ")) if header and header[index] else ()
            runs += [*[Text("; ")] * bool(runs), *label, *cell]
    return Paragraph(tuple(runs))
