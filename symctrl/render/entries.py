"""A matrix entry by entry, however it is written on the page."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

from symctrl.algebra import expression as node
from symctrl.algebra.build import is_number, plus
from symctrl.algebra.expression import Expr

Rows: TypeAlias = list[list[Expr]]


def entries(expr: Expr) -> Rows | None:
    """The rows of a matrix, with any factor in front multiplied in. None for a scalar."""
    match expr:
        case node.Grid():
            return [list(row) for row in expr.rows]
        case node.Blocks():
            bands = [[entries(block) or [[block]] for block in row] for row in expr.rows]
            return [[entry for part in parts for entry in part] for band in bands for parts in zip(*band)]
        case node.Group():
            return entries(expr.inner)
        case node.Transpose() if rows := entries(expr.matrix):
            return [list(column) for column in zip(*rows)]
        case node.Negative() if rows := entries(expr.operand):
            return [[entry if is_number(entry, 0) else -entry for entry in row] for row in rows]
        case node.Quotient() if rows := entries(expr.numerator):
            return [[entry if is_number(entry, 0) else entry / expr.denominator for entry in row] for row in rows]
        case node.Sum():
            if terms := [rows for term in expr.terms if (rows := entries(term))]:
                return [[plus(same) for same in zip(*rows)] for rows in zip(*terms)]
        case node.Product():
            factors = [(factor, entries(factor)) for factor in expr.factors]
            if matrices := [rows for _, rows in factors if rows]:
                scalars = [factor for factor, rows in factors if not rows]
                return [[_product([*scalars, entry]) for entry in row] for row in reduce(_multiplied, matrices)]
    return None


def _product(factors: Sequence[Expr]) -> Expr:
    """Without ones. Unlike `build.times`, it leaves each sign where it stands."""
    zeros = [factor for factor in factors if is_number(factor, 0)]
    kept = zeros[:1] or [factor for factor in factors if not is_number(factor, 1)] or factors[:1]
    return kept[0] if len(kept) == 1 else node.Product(tuple(kept))


def _multiplied(left: Rows, right: Rows) -> Rows:
    return [[plus(map(_product, zip(row, column))) for column in zip(*right)] for row in left]
