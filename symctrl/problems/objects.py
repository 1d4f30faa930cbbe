"""Turn Python objects into text and lists. NumPy, SymPy, SciPy and python-control are known by their attributes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import prod, ulp
from typing import Any

from symctrl.problems import limits
from symctrl.problems.source import Fault, Text, Value
from symctrl.problems.words import is_function

LARGEST_DENOMINATOR = 1000
_TOO_MANY_DIGITS = 10**limits.DIGITS


def plain(thing: Any, depth: int = 0, met: Iterator[int] | None = None) -> Value:
    met = met or count()
    if depth > limits.NESTING:
        raise limits.too_large("the depth of nesting", limits.NESTING)
    if next(met) > limits.VALUE_LENGTH:
        raise limits.too_large("the number of entries", limits.VALUE_LENGTH)
    if isinstance(thing, str):
        return thing if isinstance(thing, Text) else Text(thing)
    if thing is None or isinstance(thing, bool):
        return Text("" if thing is None else str(thing).lower())
    if isinstance(thing, int):
        return Text(_rational(thing))
    if getattr(thing, "is_Rational", None) is True:  # SymPy's printer is slow
        return Text(_rational(int(thing.p), int(thing.q)))
    if isinstance(thing, Mapping):
        return {key if isinstance(key, str) else str(key): plain(item, depth + 1, met) for key, item in thing.items()}
    if isinstance(thing, list | tuple | range):
        return [plain(item, depth + 1, met) for item in thing]
    if isinstance(shape := getattr(thing, "shape", None), tuple) and _entries(shape) > limits.VALUE_LENGTH:
        raise limits.too_large("the number of entries", limits.VALUE_LENGTH)
    if (simpler := _unwrapped(thing)) is not thing:
        return plain(simpler, depth + 1, met)
    if hasattr(thing, "dtype") and hasattr(thing, "tolist"):
        return plain(_listed(thing), depth + 1, met)
    if isinstance(thing, Fraction | float | Decimal | complex):
        return Text(_number(thing))
    if hasattr(thing, "tolist"):
        return plain(thing.tolist(), depth + 1, met)
    if hasattr(thing, "dt"):
        return plain(_system(thing), depth + 1, met)
    if hasattr(thing, "free_symbols"):
        return _symbolic(thing)
    raise Fault(f"a value of type {type(thing).__name__} cannot be read")


def _rational(numerator: int, denominator: int = 1) -> str:
    if abs(numerator) >= _TOO_MANY_DIGITS or denominator >= _TOO_MANY_DIGITS:
        raise limits.too_large("the number of digits", limits.DIGITS)
    return f"{numerator:d}" if denominator == 1 else f"{numerator}/{denominator}"


def _number(number: Fraction | float | Decimal | complex) -> str:
    if isinstance(number, Fraction):
        return _rational(number.numerator, number.denominator)
    if isinstance(number, complex):
        sign = "-" if number.imag < 0 else "+"
        return _real(number.real) + (f"{sign}{_real(abs(number.imag))}*j" if number.imag else "")
    return _real(number) if isinstance(number, float) else str(number)


def _real(number: float) -> str:
    """Fifteen digits drop the noise of binary arithmetic: 0.1 + 0.2 is 0.3. And 1/3 is a third."""
    decimal = f"{number + 0:.15g}"
    if len(decimal) > 14 and 1e-3 <= abs(number) < 1e6:
        near = Fraction(number).limit_denominator(LARGEST_DENOMINATOR)
        if near != Fraction(decimal) and abs(near - Fraction(number)) <= 2 * ulp(number):
            return str(near)
    return decimal


def _entries(shape: tuple[Any, ...]) -> int:
    try:
        return prod(map(int, shape))
    except TypeError:
        raise Fault("the size of this matrix is not a number") from None


def _unwrapped(thing: Any) -> object:
    """The array behind a sparse matrix, a NumPy polynomial or a SymPy matrix expression."""
    if hasattr(thing, "toarray"):
        return thing.toarray()
    if hasattr(thing, "as_explicit") and not hasattr(thing, "tolist"):
        return thing.as_explicit()
    if type(thing).__name__ == "poly1d":
        return thing.coeffs
    return thing.convert().coef[::-1] if type(thing).__name__ == "Polynomial" and hasattr(thing, "window") else thing


def _listed(array: Any) -> object:
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:
        array = array.astype(str)  # the shortest decimal at the array's own precision
    return array.tolist()


def _system(system: Any) -> object:
    if system.dt:
        raise Fault("this system is in discrete time; pass its matrices or coefficients instead")
    if all(hasattr(system, name) for name in "ABCD"):
        return {name: getattr(system, name) for name in "ABCD"}
    if hasattr(system, "ninputs") and hasattr(system, "num"):  # python-control
        return [[{"num": n, "den": d} for n, d in zip(*rows)] for rows in zip(system.num, system.den)]
    if hasattr(system, "to_zpk"):  # SciPy
        system = system.to_tf()
        numerators = system.num if system.num.ndim > 1 else [system.num]
        return [[{"num": numerator, "den": system.den}] for numerator in numerators]
    raise Fault(f"a value of type {type(system).__name__} cannot be read")


def _symbolic(expr: Any) -> Text:
    if getattr(expr, "is_Poly", False):
        expr = expr.as_expr()
    if hasattr(expr, "to_expr"):
        expr = expr.to_expr()
    names = {str(symbol) for symbol in expr.free_symbols}
    positive = frozenset(str(symbol) for symbol in expr.free_symbols if symbol.is_positive) - {"s", "t"}
    for atom in expr.atoms():
        if getattr(atom, "is_Rational", False):
            _rational(int(atom.p), int(atom.q))  # before printing, which takes long
    # A symbol called a + b is read as that sum, and must keep together as the symbol did.
    if compound := [symbol for symbol in expr.free_symbols if re.search(r"[-+*/^ ]", str(symbol))]:
        expr = expr.xreplace({symbol: type(symbol)(f"({symbol})") for symbol in compound})
    text = f"{expr.lhs} {expr.rel_op} {expr.rhs}" if getattr(expr, "is_Relational", False) else str(expr)
    atoms = {type(atom).__name__ for atom in expr.atoms()}
    for letter, kind, spelling in (("E", "Exp1", "exp(1)"), ("I", "ImaginaryUnit", "(1j)")):
        if kind in atoms:
            if letter in names:
                raise Fault(f"{letter} is both a symbol and a constant in this expression; rename the symbol")
            text = re.sub(rf"\b{letter}\b", spelling, text)
    if atoms & {"Infinity", "NegativeInfinity", "ComplexInfinity", "NaN"}:
        raise Fault("the value is not finite")
    signals = {name for name in re.findall(r"(\w+)\(t\)", text) if not is_function(name)}
    typed = Text(text, names=names | signals if " == " in text else names)
    typed.positive = positive
    return typed
