"""The matrices of the benchmark: six kinds of spectrum, at orders 2 to 8."""

import random

import sympy

ORDERS = (2, 3, 4, 6, 8)


def disguised(blocks: list[sympy.Matrix]) -> sympy.Matrix:
    """The block-diagonal matrix after a small whole-number change of basis."""
    form = sympy.diag(*blocks)
    draw, change = random.Random(form.rows), sympy.eye(form.rows)
    while True:
        for _ in range(2 * form.rows):
            i, j = draw.sample(range(form.rows), 2)
            change[i, :] += draw.choice([-1, 1]) * change[j, :]
        matrix = change * form * change.inv()
        if not (matrix.is_upper or matrix.is_lower or matrix[0, 0] == matrix[1, 1]):  # no form to be read off
            return matrix


def in_pairs(order: int, pair) -> sympy.Matrix:
    return disguised([sympy.Matrix(pair(k)) for k in range(1, order // 2 + 1)] + [sympy.Matrix([[-5]])] * (order % 2))


def dense(order: int) -> sympy.Matrix:
    """The first random matrix whose characteristic polynomial is irreducible."""
    draw = random.Random(order)
    while True:
        matrix = sympy.Matrix(order, order, lambda *_: draw.randint(-3, 3))
        if matrix.charpoly().is_irreducible:
            return matrix


def symbolic(order: int) -> sympy.Matrix:
    """An oscillator of frequency w that drives a chain of lags."""
    w = sympy.Symbol("w", positive=True)
    matrix = sympy.diag(sympy.Matrix([[0, w], [-w, 0]]), *range(-1, 1 - order, -1))
    for row in range(2, order):
        matrix[row, row - 1] = 1
    return matrix


KINDS = {
    "distinct": lambda order: disguised([sympy.Matrix([[-k]]) for k in range(1, order + 1)]),
    "repeated": lambda order: in_pairs(order, lambda k: [[-k, 1], [0, -k]]),
    "complex": lambda order: in_pairs(order, lambda k: [[-1, k], [-k, -1]]),
    "irrational": lambda order: in_pairs(order, lambda k: [[-k, 2], [1, -k]]),
    "irreducible": dense,
    "symbolic": symbolic,
}


def problems() -> list[tuple[str, int, sympy.Matrix]]:
    wanted = [(kind, order) for kind in KINDS for order in ORDERS if (kind, order) != ("irreducible", 2)]
    return [(kind, order, KINDS[kind](order)) for kind, order in wanted]
