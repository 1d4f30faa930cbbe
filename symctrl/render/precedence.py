"""Where a printed expression needs brackets, dots and spaces to be read as it is meant."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.algebra.immutable import immutable
from symctrl.render import shapes

ONE, MINUS_ONE = node.Number(Fraction(1)), node.Number(Fraction(-1))
_FRACTIONS = (r"\frac", r"\dfrac", r"\left.\frac", r"\left.\dfrac")
"""The last two follow the invisible bracket of a value at a point."""
_RATES = (node.Derivative, node.Symbol, node.Name)
ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh")


@immutable
class Typeset(Expr):
    """A piece that is already in LaTeX. A `loose` one binds like a sum, and any other like a letter."""

    tex: str
    loose: bool = False


def flattened(factors: Iterable[Expr]) -> list[Expr]:
    flat: list[Expr] = []
    for factor in factors:
        flat += flattened(factor.factors) if isinstance(factor, node.Product) else (factor,)
    return flat


def fraction_parts(expr: Expr) -> tuple[list[Expr], list[Expr]]:
    """The factors above and below the line."""
    match expr:
        case node.Number(value, False) if value.denominator != 1:
            return [node.Number(Fraction(value.numerator))], [node.Number(Fraction(value.denominator))]
        case node.Quotient():
            above, below = fraction_parts(expr.numerator)
            return above, below + flattened([expr.denominator])
        case node.Negative(node.Quotient() | node.Number() | node.Product()):
            above, below = fraction_parts(expr.operand)
            if below:
                return [MINUS_ONE, *(above[1:] if above[0] == ONE else above)], below
        case node.Product():
            parts = [fraction_parts(factor) for factor in expr.factors]
            return [part for top, _ in parts for part in top], [part for _, bottom in parts for part in bottom]
    return [expr], []


def is_loose(expr: Expr) -> bool:
    if isinstance(expr, node.Sum):
        return len(expr.terms) > 1 or any(map(is_loose, expr.terms))
    if isinstance(expr, node.Product):
        return len(expr.factors) == 1 and is_loose(expr.factors[0])
    return isinstance(expr, Typeset) and expr.loose


def is_atom(expr: Expr, tex: str) -> bool:
    """Whether an exponent can follow with no brackets."""
    match expr:
        case node.Number() | node.Rounded():
            return tex.replace(".", "").isdigit()
        case node.Symbol() | node.Name() if tex.startswith(r"\frac"):
            return False
        case node.Name() if expr.arguments:
            return True
        case node.Symbol() | node.Name():
            return "^" not in tex and "'" not in tex
        case node.Call():
            return expr.function == "abs"
        case Typeset():
            return not expr.loose
    return isinstance(expr, (node.Constant, node.Group, node.Grid, node.Blocks))


def is_trigonometric(expr: Expr) -> bool:
    return isinstance(expr, node.Call) and expr.function in TRIGONOMETRIC


def is_doublet(expr: Expr) -> bool:
    if not isinstance(expr, node.Derivative) or not isinstance(expr.operand, node.Call):
        return False
    argument = expr.operand.argument
    first = argument.terms[0] if isinstance(argument, node.Sum) else argument
    return expr.operand.function == "impulse" and first == expr.variable


def is_plain_argument(expr: Expr, products: bool) -> bool:
    """Whether a function reads well without brackets, as in sin 2t and det A."""
    match expr:
        case node.Number():
            return expr.value.numerator >= 0 and (expr.decimal or expr.value.denominator == 1)
        case node.Rounded():
            return not expr.digits.startswith("-")
        case node.Product() if products:
            later = expr.factors[1:]
            plain = all(is_plain_argument(factor, False) for factor in expr.factors)
            return plain and not any(isinstance(factor, (node.Number, node.Rounded)) for factor in later)
    return isinstance(expr, (node.Symbol, node.Name, node.Constant))


def joint_between(before: Expr, left: str, factor: Expr, right: str) -> str:
    first = right[:1]
    if (
        first.isdigit()
        or (right.startswith(_FRACTIONS) and not isinstance(factor, _RATES))
        or (left in ("0", "1", "-1") and not right.startswith(("(", r"\left", r"\begin")))
        or (r"\times" in left and isinstance(before, (node.Number, node.Rounded)))
        or (left == right and isinstance(factor, node.Symbol) and factor == before)
    ):
        return r" \cdot "
    if r"\mathrm" in (left[:7], right[:7]):
        return r"\,"
    if left.startswith((r"\sqrt", r"-\sqrt")) and (first.isalpha() or isinstance(factor, node.Symbol)):
        return r"\,"
    return " " if first.isalpha() and (left[-2:-1] in ("_", "^") or ENDS_IN_COMMAND.search(left[-20:])) else ""


def bracket(tex: str, inner: Expr) -> str:
    """Round brackets, or square ones around round ones. A matrix has square ones of its own."""
    if ("(" in tex or "[" in tex) and r"\begin" not in tex and _nesting(inner) % 2:
        return rf"\left[{tex}\right]"
    return shapes.parentheses(tex)


def _nesting(expr: Expr) -> int:
    """How deep the brackets go on the main line of the expression."""
    match expr:
        case node.Group():
            return 1 + _nesting(expr.inner)
        case node.Sum():
            return max(map(_nesting, expr.terms), default=0)
        case node.Product():
            return max((_enclosed(factor, index > 0) for index, factor in enumerate(expr.factors)), default=0)
        case node.Negative(inner) | node.Power(inner) | node.Inverse(inner) | node.Transpose(inner):
            return _enclosed(inner, True)
    return 0


def _enclosed(expr: Expr, if_negative: bool) -> int:
    return _nesting(expr) + (is_loose(expr) or (if_negative and _starts_with_minus(expr)))


def _starts_with_minus(expr: Expr) -> bool:
    match expr:
        case node.Number():
            return expr.value.numerator < 0
        case node.Rounded():
            return expr.digits.startswith("-")
        case node.Product((first, *_)):
            return _starts_with_minus(first)
    return isinstance(expr, node.Negative)
