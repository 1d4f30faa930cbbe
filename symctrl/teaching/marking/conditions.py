"""Conditions on the parameters, such as `0 < K < 6` or `a != 1 and b != 0`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr
from symctrl.solvers.marking.numbers import Number, close, mp
from symctrl.solvers.marking.point import TIE, Point
from symctrl.teaching.relations import SIGNS
from symctrl.trace.claims import Statement

_SPELLINGS = {
    r"≤|⩽|\\leq?\b": "<=",
    r"≥|⩾|\\geq?\b": ">=",
    r"≠|~=|<>|\\neq?\b": "!=",
    "==": "=",
    r"\\lt\b|＜": "<",
    r"\\gt\b|＞": ">",
}
_INFINITE = re.compile(r"[-+−]?\s*(?:inf(?:inity)?|oo|∞|\\infty|null|none)", re.IGNORECASE)
_END = r"((?:[^][(),]|\([^(),]*\))*)"
_INTERVAL = re.compile(rf"([\[(]){_END},{_END}([\])])")
_MORE_THAN_INTERVALS = re.compile(r"\b\d|[∉∖∩]|\\\s|\b(?:not|notin|outside|except|setminus|cap)\b", re.IGNORECASE)


@dataclass(eq=False)
class Comparison:
    gap: Expr
    relation: str
    rounded: bool = False
    """Whether its decimals stand for a nearby boundary between the true cases."""
    exact: Exact = field(init=False)

    def __post_init__(self) -> None:
        self.exact = as_scalar(evaluate(self.gap))

    def is_blurred(self, point: Point) -> bool:
        """Whether rounding could make the two sides equal."""
        gap = point.value(self.gap)
        blur = sum(abs(point.value(self.gap, {each: 1}) - gap) for each in point.digits(self.gap))
        return bool(abs(gap) <= blur * TIE)

    def holds(self, point: Point) -> bool:
        return (0 if self.rounded and self.is_blurred(point) else sign_at(self.exact, point)) in SIGNS[self.relation]


@dataclass(frozen=True)
class Condition:
    """It holds if all the comparisons of one alternative do."""

    alternatives: tuple[tuple[Comparison, ...], ...]

    @staticmethod
    def of(statements: Iterable[Statement]) -> Condition:
        return Condition((tuple(Comparison(each.left - each.right, each.relation) for each in statements),))

    @property
    def comparisons(self) -> list[Comparison]:
        return [comparison for alternative in self.alternatives for comparison in alternative]

    def holds(self, point: Point) -> bool:
        return any(all(comparison.holds(point) for comparison in each) for each in self.alternatives)


def sign_at(value: Exact, point: Point) -> int | None:
    """None where the value is not real, or does not exist."""
    try:
        number: Number = point.exact(value)
    except ArithmeticError:
        return None
    return 0 if close(number, 0) else None if number.imag else int(mp.sign(number.real))


def is_condition(text: str) -> bool:
    return bool(re.search("[<>=]", _plain(text)))


def _plain(text: str) -> str:
    for pattern, relation in _SPELLINGS.items():
        text = re.sub(pattern, relation, text)
    return text


def read_condition(text: str, read: Callable[[str], Expr]) -> Condition | None:
    """None if some part of the text compares nothing."""
    alternatives = []
    for alternative in re.split(r"\b(?:or|OR)\b", _plain(text).strip("[] ")):
        comparisons = []
        for chain in re.split(r"\b(?:and|AND)\b|[,;]", alternative):
            pieces = re.split(r"([<>!]=|[<>=])", chain)
            if len(pieces) == 1:
                return None
            for (left, right), relation in zip(pairwise(pieces[::2]), pieces[1::2]):
                if not any(_INFINITE.fullmatch(side.strip()) for side in (left, right)):
                    comparisons.append(Comparison(read(left) - read(right), relation))
                elif ("<" in relation) != _is_below(left.strip(), right.strip()) or "=" in relation:
                    return None
        alternatives.append(tuple(comparisons))
    return Condition(tuple(alternatives))


def _is_below(left: str, right: str) -> bool:
    return left[:1] in "-−" if _INFINITE.fullmatch(left) else right[:1] not in "-−"


def intervals_as_condition(text: str, parameter: str) -> str:
    """`(0, 6]` or `[[0, 6], [8, inf]]` as inequalities. Empty if the text says more than that the value lies in them.

    Two square brackets are a list, in which the solver itself gives an open interval.
    """
    if _MORE_THAN_INTERVALS.search(_INTERVAL.sub(" ", text)):
        return ""
    alternatives = []
    for opening, low, high, closing in _INTERVAL.findall(text):
        low, high = _end(low, "-inf"), _end(high, "inf")
        above = "<=" if opening + closing == "[)" and not _INFINITE.fullmatch(low) else "<"
        below = "<=" if opening + closing == "(]" and not _INFINITE.fullmatch(high) else "<"
        alternatives.append(f"{low} {above} {parameter} {below} {high}")
    return " or ".join(alternatives)


def _end(text: str, unbounded: str) -> str:
    return unbounded if text.strip().lower() in ("", "null", "none") else text.strip()
