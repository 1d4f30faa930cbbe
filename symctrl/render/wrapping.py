"""Filling lines with pieces of LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from symctrl.render.shapes import fits, width

INDENT = 2.5
"""The room lost on a continuation line, to its indent and its leading operator."""
_TOKEN = re.compile(r"\\(?:left|right)(?![a-z])|\\[A-Za-z]+|\\.|.", re.DOTALL)
_OPENS, _CLOSES = ("{", r"\left", r"\begin"), ("}", r"\right", r"\end")


def packed(pieces: Iterable[str], room: float) -> list[str]:
    """Pieces that each begin with an operator, as many to a line as there is room for."""
    lines: list[str] = []
    left = 0.0
    for piece in pieces:
        needed = width("{}" + piece)
        if lines and needed <= left:
            lines[-1] += " " + piece
        else:
            left = room - (INDENT - 1) if lines else room
            lines.append(piece)
        left -= needed
    return lines


def break_tex(tex: str, room: float) -> list[str]:
    """Break a formula that came as LaTeX: at its wide spaces, else its relations, else its signs."""
    return packed(_pieces(tex, room - INDENT, [(r"\qquad", r"\quad"), ("=", r"\approx"), ("+", "-")]), room)


def _pieces(tex: str, room: float, breaks: Sequence[tuple[str, ...]]) -> list[str]:
    if not breaks or fits(tex, room):
        return [tex]
    depth, cuts = 0, [0]
    for token in _TOKEN.finditer(tex):
        depth += (token[0] in _OPENS) - (token[0] in _CLOSES)
        if not depth and token[0] in breaks[0] and tex[cuts[-1] : token.start()].strip()[-1:] not in "^_(=":
            cuts.append(token.start())
    parts = [tex[start:end].strip() for start, end in zip(cuts, [*cuts[1:], len(tex)])]
    return [piece for part in parts for piece in _pieces(part, room, breaks[1:])]
