"""Small tools for trees as they were typed, used by the reader and by whatever works on its trees.

They keep the form that was typed: a minus stays a `Negative`, and a sum in brackets stays one term. The tools of
`algebra.build` tidy both away.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields
from fractions import Fraction

from symctrl.algebra.expression import Expr, Negative, Number, Product, Sum, Symbol
from symctrl.algebra.immutable import immutable

ZERO, ONE = Number(Fraction(0)), Number(Fraction(1))
TIME = Symbol("t")


@immutable
class Digits(Number):
    """A decimal in an answer, which may have been rounded. `unit` is the worth of its last place."""

    unit: Fraction = Fraction(0)


def children(expr: Expr) -> Iterator[Expr]:
    pending = [getattr(expr, slot.name) for slot in fields(expr) if slot.compare]
    for part in pending:
        if isinstance(part, Expr):
            yield part
        elif isinstance(part, tuple):
            pending.extend(part)


def rewritten(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The tree with `change` applied to every node, from the leaves up."""
    return change(expr.with_parts(lambda part: rewritten(part, change)))


def replaced(expr: Expr, changes: Mapping[Expr, Expr]) -> Expr:
    return rewritten(expr, lambda node: changes.get(node, node))


def names_in(expr: Expr) -> set[str]:
    return {node.name for node in expr.walk() if isinstance(node, Symbol)}


def is_numeral(expr: Expr) -> bool:
    """Whether it is one number, with or without a sign."""
    return isinstance(expr.operand if isinstance(expr, Negative) else expr, Number)


def negated(expr: Expr) -> Expr:
    if expr == ZERO:
        return expr
    return expr.operand if isinstance(expr, Negative) else Negative(expr)


def times(left: Expr, right: Expr) -> Expr:
    """A product without the factors 0 and 1, and with its sign in front."""
    if isinstance(left, Negative):
        return negated(times(left.operand, right))
    if isinstance(right, Negative):
        return negated(times(left, right.operand))
    if ZERO in (left, right):
        return ZERO
    if type(left) is Number and type(right) is Number:
        value = left.value * right.value
        return Number(value, (left.decimal or right.decimal) and value.denominator != 1)
    return right if left == ONE else left if right == ONE else left * right


def total(terms: Sequence[Expr]) -> Expr:
    kept = [term for term in terms if term != ZERO] or [ZERO]
    return kept[0] if len(kept) == 1 else Sum(tuple(kept))


def product(factors: Sequence[Expr]) -> Expr:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def from_coefficients(coefficients: Sequence[Expr], variable: str) -> Expr:
    """The polynomial with these coefficients, the highest power first."""
    powers = reversed(range(len(coefficients)))
    return total([times(c, Symbol(variable) ** n if n else ONE) for c, n in zip(coefficients, powers)])
