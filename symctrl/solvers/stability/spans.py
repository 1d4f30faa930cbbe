"""The real line of one parameter, cut where a polynomial changes sign."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise
from math import floor
from typing import NamedTuple

from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.numeric import decimal_digits, estimate
from symctrl.algebra.real_line import cells
from symctrl.algebra.show import show
from symctrl.algebra.signs import known_sign
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Statement
from symctrl.trace.step import Record


class Span(Record):
    """An interval, or with equal ends a `point`. An end that is None is infinite."""

    lower: Expr | None
    upper: Expr | None
    with_lower: bool
    with_upper: bool
    point: bool
    label: str


class _Piece(NamedTuple):
    lower: Exact | None
    upper: Exact | None
    label: str
    is_point: bool = False


def cuts(values: Iterable[Exact]) -> list[Exact]:
    """The real zeros and poles of these functions of the parameter, in ascending order."""
    parts = (part for value in values for part in (value.numerator, *value.denominator_factors()))
    return [cell.point for cell in cells(tuple(dict.fromkeys(part for part in parts if part.symbols))) if cell.is_root]


def partition(points: Sequence[Exact], label: Callable[[Exact], str]) -> tuple[Span, ...]:
    """The longest spans on which a label that changes only at these points is the same. Empty labels are left out."""
    pieces = []
    for lower, upper in pairwise([None, *points, None]):
        pieces.append(_Piece(lower, upper, label(between(lower, upper))))
        if upper is not None:
            pieces.append(_Piece(upper, upper, label(upper), is_point=True))
    spans = []
    for text, group in groupby(pieces, key=lambda piece: piece.label):
        run = list(group)
        first, last = run[0], run[-1]
        if text:
            start, stop = (None if end is None else show(end) for end in (first.lower, last.upper))
            spans.append(Span(start, stop, first.is_point, last.is_point, len(run) == 1 and first.is_point, text))
    return tuple(spans)


def where_positive(value: Exact, name: str) -> tuple[Span, ...]:
    return partition(cuts([value]), partial(positivity, value, name))


def positivity(value: Exact, name: str, point: Exact) -> str:
    return "positive" if satisfies(value, ">", {name: point}) else ""


def satisfies(value: Exact, relation: str, values: dict[str, Exact]) -> bool:
    try:
        found = known_sign(substitute(value, values))
    except ZeroDivisionError:
        return False
    return found in {">": (1,), ">=": (0, 1), "=": (0,), "!=": (-1, 1)}[relation]


def agrees(spans: Sequence[Span], label: Callable[[Exact], str]) -> bool:
    """Whether each span has its label within, and at just those ends that belong to it."""
    for span in spans:
        lower, upper = ends(span)
        if label(inner_point(span)) != span.label:
            return False
        for end, included in ((lower, span.with_lower), (upper, span.with_upper)):
            if end is not None and (label(end) == span.label) != included:
                return False
    return True


def ends(span: Span) -> list[Exact | None]:
    return [scalar_of(end) if end else None for end in (span.lower, span.upper)]


def inner_point(span: Span) -> Exact:
    lower, upper = ends(span)
    return lower if span.point and lower is not None else between(lower, upper)


def between(lower: Exact | None, upper: Exact | None) -> Exact:
    """A short rational number strictly between the two."""
    if lower is None:
        return Exact.of(1 if upper is None else min(1, -floor(-_size(upper)) - 1))
    if upper is None:
        return Exact.of(floor(_size(lower)) + 1)
    step = Fraction(1)
    while (candidate := (floor(_size(lower) / step) + 1) * step) >= _size(upper):
        step /= 10
    return Exact.of(candidate)


def statements(span: Span, parameter: Symbol) -> tuple[Statement, ...]:
    if span.point and span.lower is not None:
        return (Statement(parameter, "=", span.lower),)
    lower = [Statement(parameter, ">=" if span.with_lower else ">", span.lower)] if span.lower else []
    upper = [Statement(parameter, "<=" if span.with_upper else "<", span.upper)] if span.upper else []
    return *lower, *upper


def _size(value: Exact) -> Fraction:
    return Fraction(decimal_digits(estimate(value))) if value.rational is None else value.rational
