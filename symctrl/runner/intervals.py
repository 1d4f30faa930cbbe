"""Conditions on a single parameter, joined into intervals: 0 < ζ < 1, or a > 0 with a ≠ 2."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.algebra.expression import Symbol
from symctrl.algebra.inequalities import SIGNS, Fact
from symctrl.algebra.real_line import Cell, cells, is_on_a_line, sign_at
from symctrl.algebra.show import show
from symctrl.trace.claims import Statement


def on_line(name: str, facts: Sequence[Fact]) -> list[Fact]:
    return [fact for fact in facts if fact[0].symbols == {name} and is_on_a_line(fact[0])]


def intervals(
    name: str, alternatives: Sequence[Sequence[Fact]], domain: Sequence[Fact], cuts: Sequence[Fact]
) -> list[tuple[Statement, ...]]:
    """Where in the domain one of the alternatives holds. An interval may lack single points.

    The line is cut at the zeros of the domain and of `cuts`, which must include those of the alternatives.
    """
    line = cells(tuple(dict.fromkeys(value for value, _ in (*cuts, *domain))))
    # None marks a cell outside the domain, which an interval may span.
    inside = [any(_holds(each, cell) for each in alternatives) if _holds(domain, cell) else None for cell in line]
    runs: list[list[int]] = []
    for place in (place for place, member in enumerate(inside) if member):
        last = runs[-1][-1] if runs else -1
        pinhole = place - last == 2 and line[place - 1].is_root
        if runs and (pinhole or False not in inside[last:place]):
            runs[-1].append(place)
        else:
            runs.append([place])
    return [_interval(Symbol(name), line, inside, run[0], run[-1]) for run in runs]


def _holds(facts: Sequence[Fact], cell: Cell) -> bool:
    return all(sign_at(value, cell.point) in SIGNS[relation] for value, relation in facts)


def _interval(
    symbol: Symbol, line: Sequence[Cell], inside: Sequence[bool | None], first: int, last: int
) -> tuple[Statement, ...]:
    if first == last and line[first].is_root:
        return (Statement(symbol, "=", show(line[first].point)),)
    holes = [Statement(symbol, "!=", show(line[k].point)) for k in range(first, last) if inside[k] is False]
    if False not in (*inside[:first], *inside[last + 1 :]):
        return tuple(holes)
    # An end that is not a root is open, and its bound is the root next to it.
    from_root, to_root = line[first].is_root, line[last].is_root
    low, high = first if from_root else first - 1, last if to_root else last + 1
    if high == len(line):
        return (Statement(symbol, ">=" if from_root else ">", show(line[low].point)), *holes)
    lower = [Statement(show(line[low].point), "<=" if from_root else "<", symbol)] if low >= 0 else []
    return (*lower, Statement(symbol, "<=" if to_root else "<", show(line[high].point)), *holes)
