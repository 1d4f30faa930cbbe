"""Put typed matrices together: rows, blocks, transposes, scalar multiples and coefficient lists."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from symctrl.algebra.expression import Expr, Grid, Negative, Product, Quotient, Sum, Transpose
from symctrl.problems import limits
from symctrl.problems.source import Fault, counted
from symctrl.problems.trees import (
    ZERO,
    children,
    from_coefficients,
    names_in,
    negated,
    rewritten,
    times,
    total,
)

Rows = Sequence[Sequence[Expr]]


def shape(grid: Grid) -> tuple[int, int]:
    return len(grid.rows), len(grid.rows[0])


def entries(grid: Grid) -> list[Expr]:
    return [entry for row in grid.rows for entry in row]


def as_grid(expr: Expr) -> Grid:
    return expr if isinstance(expr, Grid) else Grid(((expr,),))


def unwrapped(expr: Expr) -> Expr:
    return expr.rows[0][0] if isinstance(expr, Grid) and shape(expr) == (1, 1) else expr


def transposed(grid: Grid) -> Grid:
    return Grid(tuple(zip(*grid.rows)))


def rectangle(rows: Rows) -> Grid:
    if not rows or not rows[0]:
        raise Fault("the matrix is empty")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise Fault(f"row {number} has {counted(len(row), 'entry', 'entries')}, but row 1 has {len(rows[0])}")
    if max(len(rows), len(rows[0])) > limits.DEGREE + 1:  # it may yet prove to be a list of coefficients
        raise limits.too_large("the number of rows or columns", limits.ORDER)
    return Grid(tuple(map(tuple, rows)))


def joined(rows: Rows) -> Grid:
    """A matrix from its entries or blocks. A list of flat lists is a list of rows, as in Python."""
    if len(rows) == 1 and all(isinstance(item, Grid) and len(item.rows) == 1 for item in rows[0]):
        rows = [[item] for item in rows[0]]
    lines: list[list[Expr]] = []
    for row in rows:
        blocks = [as_grid(item) for item in row]
        if len({len(block.rows) for block in blocks}) > 1:
            raise Fault("blocks that stand side by side must have the same number of rows")
        lines += [[entry for part in parts for entry in part] for parts in zip(*(block.rows for block in blocks))]
    return rectangle(lines)


def diagonal(blocks: Sequence[Expr]) -> Grid:
    grids = [as_grid(block) for block in blocks]
    width = sum(shape(grid)[1] for grid in grids)
    limits.check_dimension(width)
    rows, left = [], 0
    for grid in grids:
        rows += [[*[ZERO] * left, *row, *[ZERO] * (width - left - len(row))] for row in grid.rows]
        left += shape(grid)[1]
    return rectangle(rows)


def ratio(numerator: Expr, denominator: Expr, variables: Sequence[str]) -> Expr:
    """A transfer function from two lists of coefficients."""
    variable = next((name for name in variables if name in ("s", "z")), "")
    lists = as_grid(numerator), as_grid(denominator)
    if not variable or any(len(grid.rows) > 1 for grid in lists):
        raise Fault("cannot divide by a matrix")
    if variable in names_in(denominator) or (isinstance(numerator, Grid) and variable in names_in(numerator)):
        raise Fault(f"a list of coefficients cannot contain {variable}; to group, use round brackets")
    top, bottom = (from_coefficients(grid.rows[0], variable) for grid in lists)
    return Quotient(top, bottom)


def flattened(expr: Expr, variables: Sequence[str]) -> Expr:
    """The expression with any arithmetic on matrices moved into their entries."""

    def flatten(node: Expr) -> Expr:
        if isinstance(node, Grid) or not any(isinstance(child, Grid) for child in children(node)):
            return node
        parts = [unwrapped(child) for child in children(node)]
        if isinstance(node, Quotient) and isinstance(node.denominator, Grid) and _are_coefficients(node, variables):
            return ratio(node.numerator, node.denominator, variables)
        if not isinstance(node, Transpose) and not any(isinstance(part, Grid) for part in parts):
            return rewritten(node, unwrapped)
        return _spread(node, parts, variables)

    return rewritten(expr, flatten) if any(isinstance(node, Grid) for node in expr.walk()) else expr


def _are_coefficients(quotient: Quotient, variables: Sequence[str]) -> bool:
    """`[1 5]/[2]` is (s + 5)/2, not a row of two gains."""
    return bool({"s", "z"} & {*variables}) and not names_in(quotient) & {*variables}


def _spread(node: Expr, parts: list[Expr], variables: Sequence[str]) -> Expr:
    match node:
        case Transpose():
            return transposed(as_grid(parts[0]))
        case Negative():
            return _each(parts[0], negated)
        case Product():
            return reduce(_multiplied, parts)
        case Quotient() if isinstance(parts[1], Grid):
            return ratio(parts[0], parts[1], variables)
        case Quotient():
            return _each(parts[0], lambda entry: divided(entry, parts[1]))
        case Sum() if len({shape(as_grid(part)) for part in parts}) == 1:
            return rectangle([list(map(total, zip(*rows))) for rows in zip(*(as_grid(part).rows for part in parts))])
        case Sum():
            raise Fault("only matrices of the same size can be added")
    raise Fault("powers and functions of a matrix cannot be typed; give its entries")


def _each(grid: Expr, change: Callable[[Expr], Expr]) -> Grid:
    return rectangle([[change(entry) for entry in row] for row in as_grid(grid).rows])


def divided(entry: Expr, divisor: Expr) -> Expr:
    return Negative(entry.operand / divisor) if isinstance(entry, Negative) else entry / divisor


def _multiplied(left: Expr, right: Expr) -> Expr:
    if isinstance(left, Grid) and isinstance(right, Grid):
        raise Fault("a product of matrices cannot be typed; give its entries")
    if isinstance(left, Grid):
        left, right = right, left
    return _each(right, lambda entry: times(left, entry)) if isinstance(right, Grid) else left * right
