"""The inner loops of matrix arithmetic. Rational entries are taken as whole numbers, which is far faster."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, repeat
from math import lcm
from operator import attrgetter, mul
from typing import TypeAlias

from symctrl.algebra.exact import ONE, Exact, dot, ratio, whole
from symctrl.algebra.terms import Monomial

Rows: TypeAlias = Sequence[Sequence[Exact]]
Columns: TypeAlias = tuple[int, ...]
_top_of, _scale_of = attrgetter("top"), attrgetter("scale")


def rows_of_product(first: Rows, second: Rows) -> Iterable[Iterable[Exact]]:
    columns = list(zip(*second))
    left, right = _over_one_scale(first), _over_one_scale(columns)
    if left and right:
        (across, first_scale), (down, second_scale) = left, right
        scale = first_scale * second_scale
        tops = [[sum(map(mul, row, column)) for column in down] for row in across]
        return [map(whole, row) if scale == 1 else map(ratio, row, repeat(scale)) for row in tops]
    # With one rational side, sorting the other by monomials pays only if that is used three times or more.
    if left and len(first) > 2:
        return zip(*[_combinations(column, *left) for column in columns])
    if right and len(columns) > 2:
        return [_combinations(row, *right) for row in first]
    return [[dot(row, column) for column in columns] for row in first]


def dots(rows: Rows, values: Sequence[Exact]) -> list[Exact]:
    """Each row times the same values."""
    rational = len(values) > 2 and _over_one_scale(rows)
    return _combinations(values, *rational) if rational else [dot(values, row) for row in rows]


def by_minors(rows: Rows) -> Exact:
    """The determinant, with each minor found once. With no division, entries in s or in parameters stay small."""
    if not rows:
        return ONE
    known: dict[Columns, Exact] = {(column,): entry for column, entry in enumerate(rows[-1])}
    return _lower_minor(rows, tuple(range(len(known))), known)


def _lower_minor(rows: Rows, columns: Columns, known: dict[Columns, Exact]) -> Exact:
    """The determinant of these columns of the last rows."""
    if columns not in known:
        row, entries, minors = rows[-len(columns)], [], []
        for place, column in enumerate(columns):
            if row[column].terms:
                rest = columns[:place] + columns[place + 1 :]
                entries.append(-row[column] if place % 2 else row[column])
                minors.append(known[rest] if rest in known else _lower_minor(rows, rest, known))
        known[columns] = dot(entries, minors)
    return known[columns]


def _over_one_scale(rows: Rows) -> tuple[list[list[int]], int] | None:
    """The entries as whole numbers over one denominator, if all are rational."""
    entries = list(chain.from_iterable(rows))
    if None in map(_top_of, entries):
        return None
    scale = lcm(*set(map(_scale_of, entries)))
    if scale == 1:
        return [list(map(_top_of, row)) for row in rows], 1
    return [[(entry.top or 0) * (scale // entry.scale) for entry in row] for row in rows], scale


def _combinations(values: Sequence[Exact], weights: Sequence[Sequence[int]], bottom: int) -> list[Exact]:
    """Σ weight·value/bottom for each row of weights, found one monomial at a time."""
    if any(value.divisors for value in values):
        return [dot(map(ratio, row, repeat(bottom)), values) for row in weights]
    scale = lcm(*[value.scale for value in values])
    layers: dict[Monomial, list[int]] = {}
    for place, value in enumerate(values):
        for monomial, weight in value.terms.items():
            layers.setdefault(monomial, [0] * len(values))[place] = weight * (scale // value.scale)
    return [
        Exact.reduced({monomial: sum(map(mul, layer, row)) for monomial, layer in layers.items()}, scale * bottom)
        for row in weights
    ]
