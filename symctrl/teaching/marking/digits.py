"""How far each typed number may have been rounded, where that is not simply its last decimal place."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from symctrl.algebra.expression import Expr, Grid, Number, Power, Quotient
from symctrl.problems.trees import Digits, rewritten

USUAL_DIGITS = 3
MACHINE_DIGITS = 12
MACHINE_ERROR = Fraction(1, 10**9)
MACHINE_ZERO = Fraction(1, 10**13)


def with_rounding(grid: Grid) -> Grid:
    """A long whole number may be rounded too. The last digits of a computed one are noise, as is 1.1e-16 for 0."""
    numbers = [node for node in grid.walk() if isinstance(node, Number)]
    largest = max((abs(node.value) for node in numbers), default=Fraction(0))
    longest = max((_significant(node) for node in numbers if isinstance(node, Digits)), default=0)
    enough = 2 if longest == 2 else USUAL_DIGITS

    def widened(node: Expr) -> Expr:
        match node:
            case Digits(value) if _significant(node) >= MACHINE_DIGITS:
                noise = abs(value) < largest * MACHINE_ZERO
                return replace(node, unit=max(node.unit, abs(value) * (4 if noise else MACHINE_ERROR)))
            case Number(value) if type(node) is Number and value.denominator == 1 and abs(value) >= 10 ** (enough - 1):
                return Digits(value, unit=Fraction(1))
            case Power(first, second) | Quotient(first, second):
                return type(node)(_exact_if_whole(first), _exact_if_whole(second)) if _is_exact_form(node) else node
        return node

    return Grid(tuple(tuple(rewritten(entry, widened) for entry in row) for row in grid.rows))


def _significant(number: Digits) -> int:
    return len(str(int(abs(number.value) / number.unit)))


def _is_exact_form(node: Power | Quotient) -> bool:
    """Nobody rounds the parts of a fraction, or the 10 of 10³."""
    return isinstance(node, Power) or isinstance(node.denominator, Number)


def _exact_if_whole(node: Expr) -> Expr:
    return Number(node.value) if isinstance(node, Digits) and not node.decimal else node
