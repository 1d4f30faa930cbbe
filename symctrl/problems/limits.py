"""How large a problem may be. Sizes are estimated on the tree, so a refusal costs no arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from math import comb, log10

from symctrl.algebra.expression import Call, Expr, Negative, Number, Power, Product, Quotient, Sum
from symctrl.errors import LimitExceeded
from symctrl.problems.trees import children, names_in

ORDER = 20  # rows or columns of a matrix, and the order of a derivative
DEGREE = 60
EXPONENT = 100
DIGITS = 100  # in one typed number
COMPUTED_DIGITS = 1000
TERMS = 5000  # of one expression, multiplied out
NESTING = 32
VALUE_LENGTH = 20_000  # characters
FILE_BYTES = 4 * 2**20
FILE_VALUES = 1_000_000  # with every alias written out


def too_large(what: str, limit: int) -> LimitExceeded:
    return LimitExceeded(f"{what} is too large: the limit is {limit}")


def check_dimension(count: int) -> None:
    if count > ORDER:
        raise too_large("the number of rows or columns", ORDER)


def check_derivative(order: int) -> None:
    if order > ORDER:
        raise too_large("the order of the derivative", ORDER)


def check_size(expr: Expr) -> None:
    _size(expr)


@dataclass(frozen=True)
class _Bulk:
    """Upper bounds for a polynomial in the `atoms`."""

    terms: int = 1
    degree: int = 0
    digits: float = 0
    atoms: frozenset[Expr] = frozenset()

    def __add__(self, other: _Bulk) -> _Bulk:
        digits = max(self.digits, other.digits) + log10(2)
        return _bounded(self.terms + other.terms, max(self.degree, other.degree), digits, self.atoms | other.atoms)

    def __mul__(self, other: _Bulk) -> _Bulk:
        digits = self.digits + other.digits
        return _bounded(self.terms * other.terms, self.degree + other.degree, digits, self.atoms | other.atoms)

    def __pow__(self, n: int) -> _Bulk:
        return _bounded(comb(self.terms + n - 1, n), self.degree * n, self.digits * n, self.atoms)


def _bounded(terms: int, degree: int, digits: float, atoms: frozenset[Expr]) -> _Bulk:
    if degree > DEGREE:
        raise too_large("the degree", DEGREE)
    if digits > COMPUTED_DIGITS:
        raise too_large("the number of digits in the result", COMPUTED_DIGITS)
    terms = min(terms, comb(degree + len(atoms), degree))
    if terms > TERMS:
        raise too_large("the number of terms, multiplied out,", TERMS)
    return _Bulk(terms, degree, digits, atoms)


_Size = tuple[_Bulk, _Bulk]  # numerator and denominator


def _size(expr: Expr) -> _Size:
    match expr:
        case Number(value):
            return _Bulk(digits=log10(abs(value.numerator) or 1)), _Bulk(digits=log10(value.denominator))
        case Negative(operand):
            return _size(operand)
        case Sum(terms):
            return reduce(_sum, map(_size, terms))
        case Product(factors):
            return reduce(lambda a, b: (a[0] * b[0], a[1] * b[1]), map(_size, factors))
        case Quotient(numerator, denominator):
            (a, b), (c, d) = _size(numerator), _size(denominator)
            return a * d, b * c
        case Power(base, exponent):
            return _power(expr, base, exponent)
        case Call("factorial", argument):
            _size(argument)
            return _Bulk(digits=2 * int(_reach(argument))), _Bulk()
    for child in children(expr):
        _size(child)
    if _grows(expr):
        _check_growth(expr)
    waves = isinstance(expr, Call) and expr.function in ("sin", "cos", "sinh", "cosh")
    atoms = frozenset({expr, Negative(expr)} if waves else {expr})  # a wave is two exponentials
    return _Bulk(len(atoms), 1, 0, atoms), _Bulk()


def _grows(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.function in ("exp", "sinh", "cosh")


def _check_growth(call: Expr) -> None:
    """eˣ has about x/2 digits. That matters in a constant, and in a tower that does not vary with time."""
    names, is_tower = names_in(call), sum(map(_grows, call.walk())) > 1
    if not names or (is_tower and "t" not in names):
        _bounded(1, 0, abs(int(_estimate(next(children(call))))) // 2, frozenset())


def _sum(left: _Size, right: _Size) -> _Size:
    return left[0] * right[1] + right[0] * left[1], left[1] * right[1]


def _power(power: Expr, base: Expr, exponent: Expr) -> _Size:
    _size(exponent)
    (top, bottom), n = _size(base), max(int(_reach(exponent)), 1)
    top, bottom = top**n, bottom**n
    if isinstance(exponent, Number) and exponent.value.denominator == 1:
        return top, bottom
    if isinstance(exponent, Negative) and isinstance(exponent.operand, Number):
        return bottom, top
    either = top + bottom + _Bulk(1, 1, 0, frozenset({power}))
    return either, either


def _reach(exponent: Expr) -> Fraction:
    """The size of an exponent, in which anything but a number counts as 1."""
    value = abs(_estimate(exponent))
    if value > EXPONENT:
        raise too_large("the exponent", EXPONENT)
    return value


def _estimate(expr: Expr) -> Fraction:
    if isinstance(expr, Number):
        return expr.value
    parts = [_estimate(child) for child in children(expr)]
    plain = all(isinstance(node, Number | Negative | Sum | Product | Quotient) for node in expr.walk())
    match expr:
        case Negative():
            return -parts[0]
        case Sum():
            return sum(parts if plain else map(abs, parts), Fraction())
        case Product():
            return reduce(Fraction.__mul__, parts)
        case Quotient():
            return parts[0] / (parts[1] or 1)
        case Power():
            return (parts[0] or Fraction(1)) ** int(parts[1])
        case Call("exp" | "sinh" | "cosh"):
            return Fraction(3 ** min(max(int(parts[0]), 0), 3 * COMPUTED_DIGITS))
        case Call("factorial"):
            return abs(parts[0]) ** int(abs(parts[0]))
    return max([Fraction(1), *map(abs, parts)])
