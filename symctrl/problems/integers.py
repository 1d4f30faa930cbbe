"""A short cut past the parser for what is typed most: a whole number, or a matrix of them."""

from __future__ import annotations

import re
from functools import lru_cache

from symctrl.algebra.build import number
from symctrl.algebra.expression import Expr, Grid, Negative
from symctrl.problems import grids, limits
from symctrl.problems.source import Value
from symctrl.problems.words import Context

_WHOLE = re.compile("-?[0-9]{1,18}")
# Commas or spaces, but not both: a row such as [1,5 2] needs the parser's care.
_ROW = rf" *+{_WHOLE.pattern}(?:(?:, *+{_WHOLE.pattern})+|(?: ++{_WHOLE.pattern})*) *+"
_MATRIX = re.compile(rf"\[{_ROW}(?:;{_ROW})*\]|\[\[{_ROW}\](?:, *+\[{_ROW}\])*\]")


def integer_grid(value: Value, context: Context) -> Grid | None:
    """What the parser makes of `-3`, `[0 1; -2 -3]` or a flat list of whole numbers. None for anything else."""
    rows = _rows(value, context)
    if not rows or any(len(row) != len(rows[0]) for row in rows):
        return None
    return grids.rectangle([[_entry(word) for word in row] for row in rows])


def _rows(value: Value, context: Context) -> list[list[str]]:
    if isinstance(value, list):
        words: list[str] = [item for item in value if isinstance(item, str) and _WHOLE.fullmatch(item)]
        return [words] if len(words) == len(value) else []
    if isinstance(value, dict) or len(value) > limits.VALUE_LENGTH:
        return []
    if _WHOLE.fullmatch(value) or (context.kind == "real" and _MATRIX.fullmatch(value)):
        return [_WHOLE.findall(row) for row in re.split(r";|\],", value)]
    return []


@lru_cache(maxsize=1 << 8)
def _entry(word: str) -> Expr:
    return Negative(number(int(word[1:]))) if word[0] == "-" else number(int(word))
