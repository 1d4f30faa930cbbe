"""The numerical value of an expression, at given values of its variable and parameters."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias
from zlib import crc32

from symctrl.algebra import expression as ex
from symctrl.algebra import generators as atoms
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr
from symctrl.algebra.numeric import at_precision
from symctrl.algebra.show import show
from symctrl.problems.trees import Digits, children
from symctrl.solvers.marking.numbers import Number, close, mp, real_if_close, roots, total

Shifts: TypeAlias = Mapping[int, float]
"""How far each typed decimal, known by its `id`, is moved: ±1 is half a unit of its last place."""
UNSHIFTED: Shifts = {}
TIE = 1 + 1e-6
"""A little more than the whole of a shift, since a value that lies halfway may be rounded either way."""
LARGEST_EXPONENT = 10**15


def generic(name: str, draw: int) -> Number:
    """A number between 0 and 1 with nothing special about it, and the same on every machine."""
    return 0.1 + 0.8 * mp.frac(mp.sqrt(crc32(f"{name} {draw}".encode()) + mp.pi))


class _Survey(NamedTuple):
    tree: Expr  # held, so that its id stays its own
    digits: tuple[int, ...]
    constant: dict[Hashable, Any] | None  # the values of a tree that is the same at every point


class Point:
    """A name with no value of its own gets a generic positive one. Evaluation raises ArithmeticError at a pole."""

    def __init__(self, values: Mapping[str, Number], draw: int = 0) -> None:
        self.values, self.draw = dict(values), draw
        self.impulse: tuple[Number, int] | None = None
        """The instant and the order of the one impulse that counts as 1. All others count as 0."""
        self.known: dict[Hashable, Any] = {}
        self._surveys: dict[int, _Survey] = {}

    def at(self, impulse: tuple[Number, int] | None = None, /, **values: Number) -> Point:
        moved = Point(self.values | {name: mp.convert(value) for name, value in values.items()}, self.draw)
        moved.impulse, moved._surveys = impulse, self._surveys
        return moved

    def digits(self, tree: Expr) -> tuple[int, ...]:
        """The typed decimals in a tree."""
        return self._survey(tree).digits

    def value(self, tree: Expr, shifts: Shifts = UNSHIFTED) -> Number:
        survey = self._survey(tree)
        known = self.known if survey.constant is None else survey.constant
        key = (id(tree), *[shifts.get(each, 0) for each in survey.digits])
        if (found := known.get(key)) is None:
            found = known[key] = self._compute(tree, shifts)
        return found

    def _survey(self, tree: Expr) -> _Survey:
        if (survey := self._surveys.get(id(tree))) is None:
            parts = [self._survey(child) for child in children(tree)]
            digits = [id(tree)] if isinstance(tree, Digits) else [each for part in parts for each in part.digits]
            varies = isinstance(tree, ex.Symbol | ex.Name) or any(part.constant is None for part in parts)
            survey = self._surveys[id(tree)] = _Survey(tree, tuple(dict.fromkeys(digits)), None if varies else {})
        return survey

    def line(self, tree: Expr, variable: str, shifts: Shifts = UNSHIFTED) -> tuple[Number, Number]:
        """The slope of an expression that is linear in the variable, and its value at 0."""
        start, later = (self.at(**{variable: place}).value(tree, shifts) for place in (0, 1))
        return total([later, -start]), start

    def exact(self, value: Exact) -> Number:
        if (rational := value.rational) is not None:
            return _fraction(rational)
        if value not in self.known:
            below = (self.exact(Exact(divisor.terms)) ** power for divisor, power in value.divisors.items())
            terms = [weight * mp.fprod(self._atom(a) ** n for a, n in term) for term, weight in value.terms.items()]
            self.known[value] = real_if_close(total(terms) / (value.scale * mp.fprod(below)))
        return self.known[value]

    def _named(self, name: str) -> Number:
        return self.values[name] if name in self.values else 0.4 + 2 * generic(name, self.draw)

    def _atom(self, atom: atoms.Generator) -> Number:
        if not atom.symbols:
            return mp.convert(at_precision(Exact.atom(atom), mp.dps + 10))
        match atom:
            case atoms.Variable():
                return self._named(atom.name)
            case atoms.Radical():
                return mp.sqrt(self.exact(atom.radicand))
            case atoms.Logarithm():
                return _log(self.exact(atom.argument))
            case atoms.Exponential():
                return _exp(self.exact(atom.exponent))
            case atoms.Root():
                found = roots([self.exact(coefficient) for coefficient in reversed(atom.coefficients)])
                return sorted(found, key=lambda z: (float(z.real), abs(float(z.imag)), -z.imag))[atom.index]
        return self.value(show(Exact.atom(atom)))

    def _compute(self, tree: Expr, shifts: Shifts) -> Number:
        def value(inner: Expr) -> Number:
            return self.value(inner, shifts)

        match tree:
            case Digits():
                return _fraction(tree.value) + _fraction(tree.unit / 2) * shifts.get(id(tree), 0)
            case ex.Number():
                return _fraction(tree.value)
            case ex.Symbol():
                return self._named(tree.name + "'" * tree.order)
            case ex.Sum():
                return total([value(term) for term in tree.terms])
            case ex.Product():
                return mp.fprod(map(value, tree.factors))
            case ex.Negative():
                return -value(tree.operand)
            case ex.Quotient():
                return value(tree.numerator) / value(tree.denominator)
            case ex.Power():
                return _power(real_if_close(value(tree.base)), value(tree.exponent))
            case ex.Group():
                return value(tree.inner)
            case ex.Call("impulse", argument):
                return self._impulse(argument, 0, shifts)
            case ex.Derivative(ex.Call("impulse", argument), _, order):
                return self._impulse(argument, order, shifts)
            case ex.Derivative():
                return value(show(evaluate(tree)))
            case ex.Call(function, argument) if function in _FUNCTIONS:
                return _FUNCTIONS[function](real_if_close(value(argument)))
        return self.exact(as_scalar(evaluate(tree)))

    def _impulse(self, argument: Expr, order: int, shifts: Shifts) -> Number:
        if self.impulse is None or self.impulse[1] != order:
            return mp.zero
        slope, start = self.line(argument, "t", shifts)
        return 1 / (abs(slope) * slope**order) if close(-start / slope, self.impulse[0]) else mp.zero


def _fraction(value: Fraction) -> Number:
    return mp.mpf(value.numerator) / value.denominator


def _bounded(number: Number) -> Number:
    if abs(number) > LARGEST_EXPONENT:
        raise OverflowError
    return number


def _exp(exponent: Number) -> Number:
    return mp.zero if exponent.real < -LARGEST_EXPONENT else mp.exp(_bounded(exponent))


def _log(number: Number) -> Number:
    if not number:
        raise ZeroDivisionError
    return mp.log(number)


def _power(base: Number, exponent: Number) -> Number:
    if not base and exponent.real < 0:
        raise ZeroDivisionError
    return base ** _bounded(exponent)


_FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "exp": _exp,
    "log": _log,
    "sqrt": mp.sqrt,
    "abs": abs,
    "acos": mp.acos,
    "re": mp.re,
    "im": mp.im,
    "step": lambda x: mp.mpf(x.real >= 0),
    "discrete_step": lambda x: mp.mpf(x.real >= 0),
    "discrete_impulse": lambda x: mp.mpf(not x),
} | {name: lambda x, name=name: getattr(mp, name)(_bounded(x)) for name in ("sin", "cos", "tan", "sinh", "cosh")}
