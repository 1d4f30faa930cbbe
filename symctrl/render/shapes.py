"""Brackets, matrices and stacks around pieces of LaTeX, and the room that they take."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from symctrl.render.typeset.extent import extent

Cells = Sequence[Sequence[str]]

_MOST_MATRIX_COLUMNS = 10  # beyond which amsmath needs a setting that a pasted fragment cannot count on
_ELLIPSIS_WIDTH = 2.5
_TALL = re.compile(r"\\(?:d?frac|begin|int|lim|left|Bigl)")
_NEEDS_HEADROOM = re.compile(rf"{_TALL.pattern}|\\sqrt")
_WIDEST_INLINE = 26.0
_HEADROOM = 3  # points
_LINE_HEIGHT = 1.24  # ems


def width(tex: str) -> float:
    """In ems."""
    return extent(tex)[0]


def fits(tex: str, room: float) -> bool:
    return len(tex) <= room or width(tex) <= room  # no character of source is wider than an em


def height(tex: str) -> float:
    """In lines of text."""
    _, above, below = extent(tex)
    return max((above + below) / _LINE_HEIGHT, 1.0)


def is_too_big_for_a_line(tex: str) -> bool:
    if r"\begin{cases}" in tex or ("\\\\" in tex and height(tex) > 2.15):
        return True
    return r"\dfrac" in tex or tex.count(r"\frac") > 4 or not fits(tex, _WIDEST_INLINE)


def is_tall(tex: str) -> bool:
    return _TALL.search(tex) is not None


def parentheses(tex: str) -> str:
    return rf"\left({tex}\right)" if is_tall(tex) else f"({tex})"


def matrix(cells: Cells, split: int = 0, determinant: bool = False) -> str:
    if split or len(cells[0]) > _MOST_MATRIX_COLUMNS:
        left, right = "||" if determinant else "[]"
        return rf"\left{left}{array(cells, split)}\right{right}"
    return environment("vmatrix" if determinant else "bmatrix", cells)


def array(cells: Cells, split: int = 0) -> str:
    columns = "".join("|c" if split and index == split else "c" for index in range(len(cells[0])))
    return environment("array", cells, f"{{{columns}}}")


def running_on(cells: Cells, split: int, room: float) -> list[str]:
    """A wide matrix as runs of its columns, joined by dots. Empty if that is no help."""
    cuts = _column_cuts(cells, room - 2 * _ELLIPSIS_WIDTH)
    return [_slice(cells, start, end, split) for start, end in pairwise(cuts)] if len(cuts) > 2 else []


def _column_cuts(cells: Cells, room: float) -> list[int]:
    """Where each run of columns starts, and the last one ends. Empty if one column alone is too wide."""
    widths = [width(array([[entry] for entry in column])) for column in zip(*cells)]
    if max(widths) > room:
        return []
    cuts = [0]
    for end in range(1, len(widths)):
        if sum(widths[cuts[-1] : end + 1]) > room:
            cuts.append(end)
    even = [len(widths) * part // len(cuts) for part in range(len(cuts) + 1)]
    return even if all(sum(widths[start:end]) <= room for start, end in pairwise(even)) else [*cuts, len(widths)]


def _slice(cells: Cells, start: int, end: int, split: int) -> str:
    opening = r"\left[" if start == 0 else r"\cdots \left|" if start == split else r"\cdots \left."
    closing = r"\right]" if end == len(cells[0]) else r"\right. \cdots"
    return opening + array([row[start:end] for row in cells], max(split - start, 0)) + closing


def stack(lines: Sequence[str]) -> str:
    """One formula on several lines, the later ones indented."""
    if len(lines) == 1:
        return lines[0]
    body = r" \\ &".join(indented(lines))
    return rf"\begin{{aligned}} &{body} \end{{aligned}}"


def indented(lines: Sequence[str]) -> list[str]:
    return [lines[0], *map(continued, lines[1:])]


def continued(line: str) -> str:
    return r"\quad {}" + line


def environment(name: str, cells: Cells, columns: str = "") -> str:
    rows = list(map(" & ".join, cells))
    body = r" \\ ".join(rows)
    if r"\dfrac" in body or r"\begin" in body:
        return paragraphed(name, [[row] for row in rows], columns)
    if _NEEDS_HEADROOM.search(body):
        body = rf" \\[{_HEADROOM}pt] ".join(rows)
    return rf"\begin{{{name}}}{columns} {body} \end{{{name}}}"


def paragraphed(name: str, entries: Cells, columns: str = "") -> str:
    """Rows that are each given as their lines. If any has several, a gap shows where the next row begins."""
    lines = [(line, index == len(entry)) for entry in entries for index, line in enumerate(entry, 1)]
    least = _HEADROOM if any(_NEEDS_HEADROOM.search(line) for line, _ in lines) else 0
    between = 5 if len(lines) > len(entries) else 0
    body = ""
    for line, last in lines[:-1]:
        gap = max(least, _overhang(line)) + between * last
        body += rf"{line} \\[{gap}pt] " if gap else rf"{line} \\ "
    return rf"\begin{{{name}}}{columns} {body}{lines[-1][0]} \end{{{name}}}"


def _overhang(line: str) -> int:
    """In points. TeX measures the gap after a row from the foot of its letters, not of its fractions."""
    if r"\begin" in line or _has_nested_fraction(line):
        return min(round(7 * height(rf"\begin{{bmatrix}} {line} \end{{bmatrix}}")), 99)
    return 10 if r"\dfrac" in line else 0


def _has_nested_fraction(tex: str) -> bool:
    before = tex.split(r"\dfrac")[:-1]
    return any(accumulate([piece.count("{") - piece.count("}") for piece in before]))
