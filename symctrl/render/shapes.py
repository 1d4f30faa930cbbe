"""Brackets, matrices and stacks around pieces of LaTeX, and the room that they take."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from symctrl.render.typeset import measure

Cells = Sequence[Sequence[str]]

_MOST_MATRIX_COLUMNS = 10  # beyond which amsmath needs a setting that a pasted fragment cannot count on
_TALL = re.compile(r"\\(?:d?frac|begin|int|lim|left|Bigl)")
_STRUCTURE = re.compile(r"\\begin|\\end|\\\\|\\dfrac|\\frac|\\substack\{")


@lru_cache(maxsize=4096)
def width(tex: str) -> float:
    """In ems."""
    return measure.width(tex)


def fits(tex: str, room: float) -> bool:
    return len(tex) <= room or width(tex) <= room  # no character of source is wider than an em


def height(tex: str) -> float:
    """A generous estimate, in lines of text."""
    finished, tallest = [0.0], [1.0]
    for token in _STRUCTURE.findall(tex):
        if token == r"\begin":
            finished.append(0.0)
            tallest.append(1.0)
        elif token == r"\end" and len(finished) > 1:
            inner = finished.pop() + tallest.pop()
            tallest[-1] = max(tallest[-1], inner)
        elif token == "\\\\":
            finished[-1] += tallest[-1] + 0.1
            tallest[-1] = 1.0
        else:
            tallest[-1] = max(tallest[-1], 2.3 if token == r"\dfrac" or len(finished) == 1 else 1.6)
    return finished[0] + tallest[0]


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


def stack(lines: Sequence[str]) -> str:
    """One formula on several lines, the later ones indented."""
    if len(lines) == 1:
        return lines[0]
    return environment("aligned", [("", line) for line in indented(lines)], gaps=False)


def paragraphed(name: str, entries: Cells, columns: str = "") -> str:
    """One column of entries, each given as its lines. A gap shows where the next entry begins."""
    gap = _gap(" ".join(line for lines in entries for line in lines))
    apart = "[12pt]" if gap == "[10pt]" else "[7pt]" if any(lines[1:] for lines in entries) else gap
    body = rf" \\{apart} ".join(rf" \\{gap} ".join(lines) for lines in entries)
    return rf"\begin{{{name}}}{columns} {body} \end{{{name}}}"


def indented(lines: Sequence[str]) -> list[str]:
    return [lines[0], *map(continued, lines[1:])]


def continued(line: str) -> str:
    return r"\quad {}" + line


def environment(name: str, cells: Cells, columns: str = "", gaps: bool = True) -> str:
    rows = [" & ".join(row) for row in cells]
    gap = _gap(" ".join(rows)) if gaps else ""
    body = rf" \\{gap} ".join(rows)
    return rf"\begin{{{name}}}{columns} {body} \end{{{name}}}"


def _gap(body: str) -> str:
    """Rows of fractions would touch without it."""
    if r"\dfrac" in body:
        return "[10pt]"
    return "[3pt]" if is_tall(body) or r"\sqrt" in body else ""
