"""Answers as SymPy objects."""

from __future__ import annotations

from typing import Any

import sympy

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.errors import InputError
from symctrl.render.answers import SYMPY_NAMES, identifier
from symctrl.render.entries import entries
from symctrl.trace.step import Result

_DIGITS = 30
_CONSTANTS = {"pi": sympy.pi, "i": sympy.I, "infinity": sympy.oo}


def to_sympy(result: Result) -> Any:
    """A matrix is an ImmutableMatrix and a sequence a list. Verdicts and counts stay as they are."""
    if isinstance(result, Expr):
        rows = entries(result)
        return sympy.ImmutableMatrix([[_scalar(entry) for entry in row] for row in rows]) if rows else _scalar(result)
    if result is None or isinstance(result, bool | int | str):
        return result
    return [to_sympy(item) for item in result]


def _scalar(expr: Expr) -> Any:
    match expr:
        case node.Number(value):
            return sympy.Rational(value.numerator, value.denominator)
        case node.Rounded(digits):
            return sympy.Float(digits, _DIGITS)
        case node.Constant(name):
            return _CONSTANTS[name]
        case node.Symbol() | node.Name():
            return sympy.Symbol(identifier(expr))
        case node.Group(inner):
            return _scalar(inner)
        case node.Sum(terms):
            return sympy.Add(*map(_scalar, terms))
        case node.Negative(operand):
            return -_scalar(operand)
        case node.Product(factors):
            return sympy.Mul(*map(_scalar, factors))
        case node.Quotient(above, below):
            return _scalar(above) / _scalar(below)
        case node.Power(base, exponent):
            return _scalar(base) ** _scalar(exponent)
        case node.Call("discrete_step", argument):
            return sympy.Heaviside(_scalar(argument), 1)
        case node.Call("discrete_impulse", argument):
            return sympy.KroneckerDelta(_scalar(argument), 0)
        case node.Call(function, argument):
            return getattr(sympy, SYMPY_NAMES.get(function, function))(_scalar(argument))
        case node.Derivative(node.Call("impulse", argument), _, order):
            return sympy.DiracDelta(_scalar(argument), order)
        case node.Integral(integrand, variable, lower, upper):
            return sympy.Integral(_scalar(integrand), (_scalar(variable), _scalar(lower), _scalar(upper)))
    raise InputError(f"an answer cannot hold {type(expr).__name__}")
