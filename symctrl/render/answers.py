"""Answers as a program wants them: matrices entry by entry, and each entry in Python syntax."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.errors import InputError
from symctrl.trace.claims import Statement
from symctrl.trace.step import Result

Rows: TypeAlias = list[list[Expr]]
Plain: TypeAlias = "bool | int | str | list[Plain] | None"

_FUNCTIONS = {"step": "Heaviside", "impulse": "DiracDelta", "abs": "Abs"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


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
            return [[entry if _is_zero(entry) else -entry for entry in row] for row in rows]
        case node.Quotient() if rows := entries(expr.numerator):
            return [[entry if _is_zero(entry) else entry / expr.denominator for entry in row] for row in rows]
        case node.Sum():
            if terms := [rows for term in expr.terms if (rows := entries(term))]:
                return [[_total(same) for same in zip(*rows)] for rows in zip(*terms)]
        case node.Product():
            factors = [(factor, entries(factor)) for factor in expr.factors]
            if matrices := [rows for _, rows in factors if rows]:
                scalars = [factor for factor, rows in factors if not rows]
                return [[_product([*scalars, entry]) for entry in row] for row in reduce(_multiplied, matrices)]
    return None


def _is_zero(expr: Expr) -> bool:
    return isinstance(expr, node.Number) and not expr.value


def _total(terms: Sequence[Expr]) -> Expr:
    kept = [term for term in terms if not _is_zero(term)] or terms[:1]
    return kept[0] if len(kept) == 1 else node.Sum(tuple(kept))


def _product(factors: Sequence[Expr]) -> Expr:
    kept = [factor for factor in factors if not (isinstance(factor, node.Number) and factor.value == 1)]
    kept = [factor for factor in kept if _is_zero(factor)][:1] or kept or list(factors[:1])
    return kept[0] if len(kept) == 1 else node.Product(tuple(kept))


def _multiplied(left: Rows, right: Rows) -> Rows:
    return [[_total([_product(pair) for pair in zip(row, column)]) for column in zip(*right)] for row in left]


def identifier(name: node.Name | node.Symbol) -> str:
    stem = name.name if isinstance(name, node.Symbol) else "_".join(filter(None, (name.letter, name.sub)))
    return stem + ("_" + "d" * (name.order - 1) + "dot" if name.order else "")


class PythonPrinter:
    """Collects in `where` the digits of each named root that it prints."""

    def __init__(self) -> None:
        self.where: dict[str, str] = {}

    def result(self, result: Result) -> Plain:
        if isinstance(result, Expr):
            rows = entries(result)
            return [[self.source(entry) for entry in row] for row in rows] if rows else self.source(result)
        if result is None or isinstance(result, bool | int | str):
            return result
        return [self.result(item) for item in result]

    def condition(self, statements: Sequence[Statement]) -> str:
        return " and ".join(
            f"{self.source(each.left)} {'==' if each.relation == '=' else each.relation} {self.source(each.right)}"
            for each in statements
        )

    def source(self, expr: Expr, least: int = _SUM) -> str:
        """In brackets if it binds less tightly than `least`. A leading minus binds like a product."""
        text, level = self._printed(expr)
        return text if level >= least else f"({text})"

    def _printed(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case node.Number(value):
                return str(value), _ATOM if value >= 0 and value.denominator == 1 else _PRODUCT
            case node.Rounded(digits, name):
                if name and self.where.setdefault(name, digits) == digits:
                    return name, _ATOM
                return digits, _PRODUCT if digits.startswith("-") else _ATOM
            case node.Constant(name):
                return {"pi": "pi", "i": "1j", "infinity": "oo"}[name], _ATOM
            case node.Symbol() | node.Name():
                return identifier(expr), _ATOM
            case node.Group(inner):
                return self._printed(inner)
            case node.Sum(terms):
                first, *rest = [self.source(term) for term in terms] or ["0"]
                return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in rest), _SUM
            case node.Negative(operand):
                return "-" + self._unsigned(operand, _PRODUCT), _PRODUCT
            case node.Product((first_factor, *others)):
                later = (self._unsigned(factor, _PRODUCT) for factor in others)
                return "*".join((self.source(first_factor, _PRODUCT), *later)), _PRODUCT
            case node.Quotient(above, below):
                return f"{self.source(above, _PRODUCT)}/{self.source(below, _POWER)}", _PRODUCT
            case node.Power(base, exponent):
                return f"{self.source(base, _ATOM)}**{self.source(exponent, _ATOM)}", _POWER
            case node.Call("discrete_step", argument):
                return f"Heaviside({self.source(argument)}, 1)", _ATOM
            case node.Call("discrete_impulse", argument):
                return f"KroneckerDelta({self.source(argument)}, 0)", _ATOM
            case node.Call(function, argument):
                return f"{_FUNCTIONS.get(function, function)}({self.source(argument)})", _ATOM
            case node.Derivative(node.Call("impulse", argument), _, order):
                return f"DiracDelta({self.source(argument)}, {order})", _ATOM
            case node.Integral(integrand, variable, lower, upper):
                limits = ", ".join(map(self.source, (variable, lower, upper)))
                return f"Integral({self.source(integrand)}, ({limits}))", _ATOM
        raise InputError(f"an answer cannot hold {type(expr).__name__}")

    def _unsigned(self, expr: Expr, least: int) -> str:
        text = self.source(expr, least)
        return f"({text})" if text.startswith("-") else text
