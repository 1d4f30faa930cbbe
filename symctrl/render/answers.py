"""Answers as a program wants them: in Python syntax, with matrices as lists of rows."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.errors import InputError
from symctrl.render.entries import entries
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Trace
from symctrl.trace.step import Result

Plain: TypeAlias = "bool | int | str | list[Plain] | None"

SYMPY_NAMES = {"step": "Heaviside", "impulse": "DiracDelta", "abs": "Abs"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def identifier(name: node.Name | node.Symbol) -> str:
    stem = name.name if isinstance(name, node.Symbol) else "_".join(filter(None, (name.letter, name.sub)))
    return stem + ("_" + "d" * (name.order - 1) + "dot" if name.order else "")


def parameters_of(trace: Trace) -> set[str]:
    """The names that are free in its answers and conditions."""
    statements = [*trace.conditions, *(each for case in trace.cases for each in case.when)]
    results = [*trace.answer.values(), *(result for case in trace.cases for result in case.answer.values())]
    return set(_symbols([*results, *((each.left, each.right) for each in statements)]))


def _symbols(result: Result) -> Iterator[str]:
    if isinstance(result, Expr):
        yield from (part.name for part in result.walk() if isinstance(part, node.Symbol))
    elif isinstance(result, list | tuple):
        yield from (name for item in result for name in _symbols(item))


class PythonPrinter:
    """Collects in `where` the digits of each named root that it prints.

    A root is written out in digits if its name belongs to another root, or to one of the `parameters`.
    """

    def __init__(self, parameters: Collection[str] = ()) -> None:
        self.parameters = parameters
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
                if name and name not in self.parameters and self.where.setdefault(name, digits) == digits:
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
                return "-" + self._factor(operand), _PRODUCT
            case node.Product((first_factor, *others)):
                later = (self._factor(factor) for factor in others)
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
                return f"{SYMPY_NAMES.get(function, function)}({self.source(argument)})", _ATOM
            case node.Derivative(node.Call("impulse", argument), _, order):
                return f"DiracDelta({self.source(argument)}, {order})", _ATOM
            case node.Integral(integrand, variable, lower, upper):
                limits = ", ".join(map(self.source, (variable, lower, upper)))
                return f"Integral({self.source(integrand)}, ({limits}))", _ATOM
        raise InputError(f"an answer cannot hold {type(expr).__name__}")

    def _factor(self, expr: Expr) -> str:
        """One that follows a sign or another factor."""
        text = self.source(expr, _PRODUCT)
        return f"({text})" if text.startswith("-") else text
