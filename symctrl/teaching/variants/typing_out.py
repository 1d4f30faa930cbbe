"""Putting numbers into a formula, and typing it out as a person would: no `1 s`, no `+ -3`, no `+ 0`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from symctrl.algebra import expression as ex
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.errors import InputError, Refusal
from symctrl.problems import limits
from symctrl.problems.trees import ONE, ZERO, negated, product, rewritten, total

SUM, PRODUCT, POWER, ATOM = range(4)


def filled(tree: ex.Expr, values: Mapping[str, ex.Expr]) -> ex.Expr:
    def change(node: ex.Expr) -> ex.Expr:
        return values.get(node.name, node) if isinstance(node, ex.Symbol) and not node.order else node

    limits.check_size(tree := rewritten(tree, change))
    return rewritten(tree, _tidied)


def _tidied(node: ex.Expr) -> ex.Expr:
    if (number := _as_number(node)) is not None:
        return number
    match node:
        case ex.Negative(operand):
            return negated(operand)
        case ex.Group(inner):
            return inner
        case ex.Sum(terms):
            return _sum(terms)
        case ex.Product(factors):
            return _product(factors)
        case ex.Quotient(above, below) if below == ONE or above == ZERO:
            return above
        case ex.Quotient(ex.Negative(above), below):
            return ex.Negative(above / below)
        case ex.Power(base, ex.Number(power)) if power in (0, 1):
            return base if power else ONE
    return node


def _as_number(node: ex.Expr) -> ex.Expr | None:
    """Its sign stands in front, where sums and products can take it over."""
    parts = list(node.walk())
    if not any(isinstance(part, ex.Symbol | ex.Constant) for part in parts):
        with suppress(Refusal):
            if (value := as_scalar(evaluate(node)).rational) is not None:
                decimal = any(isinstance(part, ex.Number) and part.decimal for part in parts)
                size = ex.Number(abs(value), decimal and value.denominator != 1)
                return ex.Negative(size) if value < 0 else size
    return None


def _sum(terms: Iterable[ex.Expr]) -> ex.Expr:
    kept = [inner for term in terms for inner in (term.terms if isinstance(term, ex.Sum) else [term])]
    numbers = [term for term in kept if _as_number(term) is not None]
    if len(numbers) > 1:
        kept = [*(term for term in kept if term not in numbers), _tidied(ex.Sum(tuple(numbers)))]
    return total(kept)


def _product(factors: Iterable[ex.Expr]) -> ex.Expr:
    waiting, numbers, others, negative = list(factors), [], [], False
    while waiting:
        match waiting.pop(0):
            case ex.Negative(operand):
                waiting.insert(0, operand)
                negative = not negative
            case ex.Product(inner):
                waiting[:0] = inner
            case ex.Number() as number:
                numbers.append(number)
            case other:
                others.append(other)
    weight = _tidied(product([ONE, *numbers]))
    whole = ZERO if weight == ZERO else product(others if weight == ONE and others else [weight, *others])
    return negated(whole) if negative else whole


def typed(tree: ex.Expr, least: int = SUM) -> str:
    """Text that reads back as the same value. It is in brackets if it binds less tightly than `least`."""
    text, level = _typed(tree)
    return text if level >= least else f"({text})"


def _typed(tree: ex.Expr) -> tuple[str, int]:
    match tree:
        case ex.Number(value, decimal):
            text = _decimal(value) if decimal else str(value)
            return text, SUM if value < 0 else PRODUCT if "/" in text else ATOM
        case ex.Symbol(name, order):
            return name + "'" * order, ATOM
        case ex.Constant(name):
            return name, ATOM
        case ex.Group(inner):
            return _typed(inner)
        case ex.Sum(terms):
            first, *rest = map(typed, terms)
            return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in rest), SUM
        case ex.Negative(operand):
            return "-" + typed(operand, PRODUCT), SUM
        case ex.Product(factors):
            return "*".join(typed(factor, POWER) for factor in factors), PRODUCT
        case ex.Quotient(above, below):
            return f"{typed(above, PRODUCT)}/{typed(below, POWER)}", PRODUCT
        case ex.Power(base, exponent):
            return f"{typed(base, ATOM)}^{typed(exponent, ATOM)}", POWER
        case ex.Call("factorial", argument):
            return f"{typed(argument, ATOM)}!", POWER
        case ex.Call(function, argument):
            return f"{function.removeprefix('discrete_')}({typed(argument)})", ATOM
        case ex.Derivative(operand, variable, order):
            return f"d/d{variable.name}(" * order + typed(operand) + ")" * order, PRODUCT
    raise InputError(f"a value with {type(tree).__name__} in it cannot be varied")


def _decimal(value: Fraction) -> str:
    digits = Decimal(value.numerator) / value.denominator
    return f"{digits:f}" if digits == value else str(value)


def typed_rows(rows: Iterable[Iterable[object]]) -> str:
    """A matrix, or its only entry."""
    cells = [[typed(entry) if isinstance(entry, ex.Expr) else str(entry) for entry in row] for row in rows]
    if len(cells) == len(cells[0]) == 1:
        return cells[0][0]
    if len(cells[0]) == 1:
        cells = [[entry.replace(" ", "")] for (entry,) in cells]
    gap = ", " if any(" " in entry for row in cells for entry in row) else " "
    return "[" + "; ".join(gap.join(row) for row in cells) + "]"
