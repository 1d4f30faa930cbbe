"""Determinants, by whichever hand method the matrix invites."""

from __future__ import annotations

from collections import Counter

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import det, is_number, negated, plus, times, unsigned
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Group, Negative, Product, Sum
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_product
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Step

LARGEST_DENSE_EXPANSION = 4


class Determinant(Step):
    """`way` is direct, triangular, blocks, row, column, zero row or zero column; `line` numbers the row or column."""

    way: str
    line: int
    parts: tuple[Step, ...]
    work: Equal


def determinant(matrix: Matrix, name: Expr | None = None, factored: Expr | None = None) -> tuple[Determinant, Exact]:
    """det(name) = … = its value, and then = `factored`."""
    way, line, parts, middle = _worked(matrix)
    value = matrix.det()
    if factored is None and value.symbols and not value.symbols & current().variables:
        factored = show_product(value)
    bars = det(grid(matrix)) if matrix.height > 1 or name is None else None
    product = middle[-1] if middle and isinstance(middle[-1], Product) else None
    expanded = None if product and factored is not None else show(value)  # no multiplying out just to factor again
    if product and isinstance(factored, Product) and Counter(factored.factors) == Counter(product.factors):
        factored = None  # the same factors in another order
    work = equal(name and det(name), bars, *middle, expanded, factored)
    return Determinant(way, line, parts, work), value


def is_triangular(matrix: Matrix) -> bool:
    return any(all(side[i, j].is_zero for i in range(side.height) for j in range(i)) for side in (matrix, matrix.T))


def expands_easily(matrix: Matrix) -> bool:
    """Whether `determinant` stays within a page or two."""
    if matrix.height <= LARGEST_DENSE_EXPANSION or is_triangular(matrix):
        return True
    if blocks := _diagonal_blocks(matrix):
        return all(map(expands_easily, blocks))
    terms = _expansion(matrix)[2]
    return len(terms) == 1 and expands_easily(terms[0][1])


def _worked(matrix: Matrix) -> tuple[str, int, tuple[Step, ...], list[Expr]]:
    if matrix.height == 1:
        return "direct", 0, (), []
    if is_triangular(matrix):
        return "triangular", 0, (), [Product(_diagonal(matrix))]
    if matrix.height == 2:
        return "direct", 0, (), [cross_product(matrix)]
    if matrix.height > 3 and (blocks := _diagonal_blocks(matrix)):
        parts = tuple(determinant(block)[0] for block in blocks if block.height > 1)
        bars = Product(tuple(_bars(block) for block in blocks))
        return "blocks", 0, parts, [bars, Product(tuple(show(block.det()) for block in blocks))]
    way, line, terms = _expansion(matrix)
    if not terms:
        return f"zero {way}", line + 1, (), []
    lines = [plus(_weighted(weight, _bars(minor)) for weight, minor in terms)]
    if matrix.height == 3:
        lines.append(plus(_weighted(weight, cross_product(minor)) for weight, minor in terms))
    lines.append(plus(_weighted(weight, show(minor.det())) for weight, minor in terms))
    lines = [side.inner if isinstance(side, Group) else side for side in lines]
    return way, line + 1, tuple(determinant(minor)[0] for _, minor in terms if minor.height > 2), lines


def cross_product(matrix: Matrix) -> Expr:
    """ad − bc. Numbers stand as they are; beside a variable, zeros are left out and constants multiplied."""
    a, b, c, d = matrix
    if not matrix.symbols:
        return Sum((_pair(a, d), Negative(_pair(b, c))))
    down, up = a * d, b * c
    crossed = negated(times(show(b), show(c))) if up.symbols and len(up.terms) > 1 else show(-up)
    main = show(down) if len(down.terms) <= 1 else times(*sorted(map(show, (a, d)), key=_is_sum))
    return plus([main, crossed] if down.symbols or not up.symbols else [crossed, main])


def _is_sum(expr: Expr) -> bool:
    return isinstance(expr, Sum)


def _pair(left: Exact, right: Exact) -> Expr:
    first = show(left)
    return Product((Group(first) if unsigned(first)[0] else first, show(right)))


def _diagonal(matrix: Matrix) -> tuple[Expr, ...]:
    return tuple(show(matrix[i, i]) for i in range(matrix.height))


def _bars(matrix: Matrix) -> Expr:
    return det(grid(matrix)) if matrix.height > 1 else show(matrix[0, 0])


def _weighted(weight: Exact, factor: Expr) -> Expr:
    negative, size = unsigned(show(weight))
    bracketed = Group(factor) if isinstance(factor, Sum) else factor
    whole = bracketed if is_number(size, 1) else Product((size, factor))
    return Negative(whole) if negative else whole


def _expansion(matrix: Matrix) -> tuple[str, int, list[tuple[Exact, Matrix]]]:
    """The line with the most zeros, and its signed entries with their minors."""
    size = matrix.height
    lines = [("row", i, [(i, j) for j in range(size)]) for i in range(size)]
    lines += [("column", j, [(i, j) for i in range(size)]) for j in range(size)]
    way, line, places = min(lines, key=lambda line: sum(bool(matrix[place]) for place in line[2]))
    return way, line, [(matrix[i, j] * (-1) ** (i + j), matrix.minor(i, j)) for i, j in places if matrix[i, j]]


def _diagonal_blocks(matrix: Matrix) -> list[Matrix]:
    """The diagonal blocks of a block-triangular matrix; none if it is not one."""
    size = matrix.height
    for cut in range(1, size):
        head, tail = range(cut), range(cut, size)
        if matrix.part(head, tail).is_zero or matrix.part(tail, head).is_zero:
            rest = matrix.part(tail, tail)
            return [matrix.part(head, head), *(_diagonal_blocks(rest) or [rest])]
    return []
