"""The room that a formula takes, found piece by piece.

Laying out a page tries the same terms and entries in many arrangements. So a formula is cut at its signs, and a matrix
into its cells, and `measure` sees each piece once. All digits are equally wide, so one piece serves for many.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal

from symctrl.render.typeset.commands import MATRIX_BRACKETS
from symctrl.render.typeset.measure import DISPLAY, SCRIPT, TEXT, Box, Sized, box
from symctrl.render.typeset.parse import MathError, Parser, parse
from symctrl.render.typeset.tree import Fenced, Node, Row, Table

_ZEROS = str.maketrans("123456789", "000000000")
# The first branch steps over a table, where no cut can be.
_SIGN = re.compile(
    r"\\begin(?:[^\\]++|\\(?!begin|end))*+| (?<=[^-+=,&^_({\[] )([-+=]|\\approx|\\cdot|\\leftarrow) (?=[^-+=]|-\S)"
)
_FLAT_MATRIX = re.compile(
    r"\{([bv]matrix|array(?=\}\{))\}(\{[lcr|]+\})?((?:[^\\]++|\\\\|\\(?!begin|end|hline|substack|&))*+)\\end\{\1\}"
)
_SUBSTACK_LINES = re.compile(r"(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})++(?=\})")
_ROW_END = re.compile(r"\\\\(?:\[([0-9]+)pt\])?")


def extent(tex: str) -> Box:
    """Of a displayed formula. Raises MathError for one outside the subset."""
    try:
        return box(parse(tex)) if "style" in tex or r"\hspace" in tex else _extent(tex, DISPLAY)
    except MathError:
        return box(parse(tex))  # a cut fell badly, or the formula is at fault as a whole


@lru_cache(maxsize=8192)
def _extent(tex: str, level: int) -> Box:
    pieces: list[Box] = []
    start = 0
    for found in _SIGN.finditer(tex):
        if found[1] and _is_balanced(piece := tex[start : found.start()]):
            pieces += _piece(piece, level), _piece(f"{{}}{found[1]}{{}}", level)
            start = found.end()
    if not start:
        return _piece(tex, level)
    pieces.append(_piece(tex[start:], level))
    widths, heights, depths = zip(*pieces)
    return Box(sum(widths), max(heights), max(depths))


def _is_balanced(tex: str) -> bool:
    if tex.count("{") != tex.count("}"):
        return False
    lefts = tex.count(r"\left") - tex.count(r"\leftarrow") - tex.count(r"\leftright")
    return lefts == tex.count(r"\right") - tex.count(r"\rightarrow") and tex.count(r"\begin") == tex.count(r"\end")


def _piece(tex: str, level: int) -> Box:
    return _parsed(tex if "pt]" in tex else tex.translate(_ZEROS), level)


@lru_cache(maxsize=8192)
def _parsed(tex: str, level: int) -> Box:
    return box(_CellParser(tex).whole(), level)


@lru_cache(maxsize=8192)
def _cell(tex: str, level: int) -> Row:
    return Sized(box=_extent(tex.strip(), level))


@lru_cache(maxsize=1024)
def _matrix(tex: str) -> Node:
    """Brackets around an empty row as large as the matrix inside."""
    name, columns, body = _FLAT_MATRIX.findall(tex)[0]
    parts = _ROW_END.split(body)
    rows = tuple(tuple(_cell(cell, TEXT) for cell in row.translate(_ZEROS).split("&")) for row in parts[::2])
    if len(set(map(len, rows))) > 1 or not parts[-1].strip():
        raise MathError("the rows differ in length")
    gaps = tuple(0.1 * int(gap or 0) for gap in parts[1::2])
    layout: Literal["array", "matrix"] = "array" if columns else "matrix"
    inside = Sized(box=box(Table(layout, rows, "c" * len(rows[0]), gaps, (0,) * columns.count("|"))))
    return inside if columns else Fenced(MATRIX_BRACKETS[name][0], inside, MATRIX_BRACKETS[name][1])


class _CellParser(Parser):
    """Takes a matrix whole, where none stands inside it."""

    def environment(self) -> Node:
        found = self.match(_FLAT_MATRIX)
        return _matrix(found[0]) if found else super().environment()

    def table_rows(self, ruled: bool) -> tuple[list[list[Row]], list[float], list[int]]:
        """The lines over an arrow are pieces too."""
        found = self.match(_SUBSTACK_LINES) if self.tex.endswith(r"\substack{", 0, self.position) else None
        if not found:
            return super().table_rows(ruled)
        rows = [[_cell(line, SCRIPT)] for line in found[0].split("\\\\")]
        return rows, [0.0] * len(rows), []
