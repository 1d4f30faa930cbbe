"""The exact value of an expression tree."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, reduce
from math import factorial
from typing import TypeAlias, cast

from symctrl.algebra import elementary, gates, sequences
from symctrl.algebra import expression as ex
from symctrl.algebra.calculus import derivative, limit, limit_at_infinity, substitution
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.elimination import rank
from symctrl.algebra.exact import ONE, ZERO, Exact, I, common_divisors, dot, ratio
from symctrl.algebra.integration import integral, laplace
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.numeric import decimal_digits, estimate
from symctrl.algebra.radicals import absolute, sqrt
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import CheckFailed, Refusal

Value: TypeAlias = Exact | Matrix

_MINUS_ONE, _TIME = -ONE, ex.Symbol("t")
_ENTRYWISE: dict[str, Callable[[Exact], Exact]] = {
    "exp": elementary.exp,
    "sin": elementary.sin,
    "cos": elementary.cos,
    "tan": lambda angle: elementary.sin(angle) / elementary.cos(angle),
    "sinh": elementary.sinh,
    "cosh": elementary.cosh,
    "log": elementary.log,
    "sqrt": sqrt,
    "abs": lambda value: absolute(value) if value.is_real else sqrt(real_part(value) ** 2 + imaginary_part(value) ** 2),
    "re": real_part,
    "im": imaginary_part,
    "factorial": lambda value: Exact.of(factorial(_whole(value))),
    "step": gates.step,
    "impulse": gates.impulse,
    "discrete_step": gates.discrete_step,
    "discrete_impulse": gates.pulse,
    "acos": sequences.arccos,
}
_OF_A_MATRIX: dict[str, Callable[[Matrix], Value]] = {
    "det": Matrix.det,
    "adj": Matrix.adjugate,
    "trace": Matrix.trace,
    "rank": lambda matrix: Exact.of(rank(matrix)),
}


def evaluate(expr: ex.Expr) -> Value:
    return expr.value if isinstance(expr, ex.Name) and expr.value is not None else Evaluator().value(expr)


def as_matrix(value: Value) -> Matrix:
    return value if isinstance(value, Matrix) else Matrix.of([(value,)])


def as_scalar(value: Value) -> Exact:
    if isinstance(value, Exact):
        return value
    if value.shape != (1, 1):
        raise Refusal("a matrix stands where a number is needed")
    return value[0, 0]


def entrywise(value: Value, function: Callable[[Exact], Exact]) -> Value:
    return value.map(function) if isinstance(value, Matrix) else function(value)


def same(left: Value, right: Value) -> bool:
    """A 1×1 matrix is its entry, and a plain 0 is a zero matrix of any size."""
    if isinstance(left, Exact) and isinstance(right, Exact):
        return left == right
    left, right = as_matrix(left), as_matrix(right)
    if left.height == right.height and left.width == right.width:
        return left.rows == right.rows
    return (1, 1) in (left.shape, right.shape) and left.is_zero and right.is_zero


class Evaluator:
    """Remembers the nodes that it has seen, since a trace shows the same matrix many times.

    Whatever a tree divides by goes on record as nonzero.
    """

    def __init__(self) -> None:
        self._values: dict[int, Value] = {}
        self._reciprocals: dict[int, Exact] = {}
        self._seen: list[ex.Expr] = []
        """Holding on to a tree keeps its id from being used again."""
        self._proved_exponentials: set[tuple[Matrix, Matrix]] = set()

    def value(self, expr: ex.Expr) -> Value:
        if (value := self._values.get(id(expr))) is None:
            value = self._values[id(expr)] = self._compute(expr)
            self._seen.append(expr)
        return value

    def scalar(self, expr: ex.Expr) -> Exact:
        return as_scalar(self.value(expr))

    def matrix(self, expr: ex.Expr) -> Matrix:
        return as_matrix(self.value(expr))

    def _compute(self, expr: ex.Expr) -> Value:
        match expr:
            case ex.Name() if expr.value is not None:
                return expr.value
            case ex.Sum():
                return self._sum(expr)
            case ex.Product():
                return reduce(_times, map(self.value, expr.factors))
            case ex.Grid():
                return self._grid(expr)
            case ex.Number():
                return ratio(*expr.value.as_integer_ratio())
            case ex.Symbol():
                return Exact.symbol(expr.name + "'" * expr.order)
            case ex.Negative():
                return -self.value(expr.operand)
            case ex.Call():
                if expr.function in _OF_A_MATRIX:
                    return _OF_A_MATRIX[expr.function](self.matrix(expr.argument))
                return entrywise(self.value(expr.argument), _ENTRYWISE[expr.function])
            case ex.Quotient():
                return self.value(expr.numerator) * self._reciprocal(expr.denominator)
            case ex.Power():
                return self._power(expr)
            case ex.Group():
                return self.value(expr.inner)
            case ex.Rounded() if expr.value is not None:
                return _as_rounded(expr.value, expr.digits)
            case ex.Constant("pi" | "i"):
                return I if expr.name == "i" else elementary.PI_VALUE
            case ex.Blocks():
                return _rectangular(Matrix.stacked(Matrix.beside(map(self.matrix, row)) for row in expr.rows))
            case ex.Transpose():
                return self.matrix(expr.matrix).T
            case ex.Inverse():
                return self._inverse(expr)
            case ex.MatrixExp():
                return self._matrix_exponential(expr)
        return self._calculus(expr)

    def _sum(self, expr: ex.Sum) -> Value:
        """Each term is a weight times its last factor, and all are added at once, which spares making them."""
        weights, values = [], []
        for term in expr.terms:
            weight = ONE
            if isinstance(term, ex.Negative):
                weight, term = _MINUS_ONE, term.operand
            if isinstance(term, ex.Product) and len(term.factors) > 1:
                *front, value = map(self.value, term.factors)
                if isinstance(head := reduce(_times, front), Exact):
                    weight = head if weight is ONE else -head
                else:
                    value = _times(head, value)
            else:
                value = self.value(term)
            weights.append(weight)
            values.append(value)
        if Matrix in map(type, values):
            return combination(weights, list(map(as_matrix, values)))
        return dot(weights, cast("list[Exact]", values))

    def _grid(self, grid: ex.Grid) -> Matrix:
        known, scalar = self._values.get, self.scalar  # most cells have been seen before
        rows = [[x if isinstance(x := known(id(cell)), Exact) else scalar(cell) for cell in row] for row in grid.rows]
        return _rectangular(Matrix.of(rows))

    def _calculus(self, expr: ex.Expr) -> Value:
        match expr:
            case ex.Derivative(operand, ex.Symbol(name), order):
                return _derivative(self.value(operand), name, order)
            case ex.Integral(integrand, ex.Symbol(name), lower, upper):
                start, stop = self.scalar(lower), self.scalar(upper)
                return entrywise(self.value(integrand), lambda entry: integral(entry, name, start, stop))
            case ex.At(operand, ex.Symbol(name), point, ex.Expr() as lower):
                upper_value, lower_value = self._at(operand, name, point), self._at(operand, name, lower)
                if isinstance(upper_value, Exact):
                    return upper_value - as_scalar(lower_value)
                return upper_value - as_matrix(lower_value)
            case ex.At(operand, ex.Symbol(name), point) | ex.Limit(operand, ex.Symbol(name), point):
                return self._at(operand, name, point)
            case ex.Transform(operand, kind):
                return entrywise(self.value(operand), _forward(kind))
            case ex.InverseTransform(operand, kind) if expr.witness is not None:
                if not same(entrywise(expr.witness, _forward(kind)), self.value(operand)):
                    raise CheckFailed("an inverse transform does not transform back")
                return expr.witness
        raise CheckFailed(f"{expr} has no value")

    def _at(self, operand: ex.Expr, name: str, point: ex.Expr) -> Value:
        if isinstance(point, ex.Constant) and point.name == "infinity":
            return entrywise(self.value(operand), lambda entry: _finite(limit_at_infinity(entry, name)))
        place, value = self.scalar(point), self.value(operand)
        try:
            result = entrywise(value, substitution({name: place}))
        except ZeroDivisionError:
            result = entrywise(value, lambda entry: limit(entry, name, place))
        _rely_on_denominators(as_matrix(result))
        return result

    def _reciprocal(self, expr: ex.Expr) -> Exact:
        """A denominator that is written in factors need not be factored again."""
        match expr:
            case ex.Product(factors) if all(isinstance(self.value(factor), Exact) for factor in factors):
                return reduce(Exact.__mul__, map(self._reciprocal, factors))
            case ex.Power(base, ex.Number(power)) if power.denominator == 1 and 0 < power.numerator < 100:
                return self._reciprocal(base) ** power.numerator
        value = self.scalar(expr)
        if id(expr) not in self._reciprocals:
            self._reciprocals[id(expr)] = value.inverse()
            rely_on_nonzero(value)
        return self._reciprocals[id(expr)]

    def _power(self, expr: ex.Power) -> Value:
        base, exponent = self.value(expr.base), self.scalar(expr.exponent)
        if expr.witness is not None:
            return sequences.matrix_power(as_matrix(base), exponent, expr.witness)
        if isinstance(base, Exact) and exponent.top is None and "k" in exponent.symbols:
            return sequences.geometric(base, exponent)
        if isinstance(base, Matrix):
            return base ** _whole(exponent) if exponent != -1 else self._inverse(ex.Inverse(expr.base))
        if (exponent.top or 0) < 0:
            return elementary.power(self._reciprocal(expr.base), -exponent)
        return elementary.power(base, exponent)

    def _inverse(self, expr: ex.Inverse) -> Matrix:
        matrix = self.matrix(expr.matrix)
        inverse = expr.witness or matrix.inverse()
        if expr.witness and (matrix.height != matrix.width or matrix * inverse != Matrix.identity(matrix.height)):
            raise CheckFailed("a matrix times its inverse is not the identity")
        _rely_on_denominators(inverse)
        return inverse

    def _matrix_exponential(self, expr: ex.MatrixExp) -> Matrix:
        matrix, phi = self.matrix(expr.matrix), expr.witness
        if phi is None:
            raise CheckFailed("a matrix exponential has no value")
        if (matrix, phi) not in self._proved_exponentials:
            starts_right = phi.map(substitution({"t": ZERO})) == Matrix.identity(matrix.height)
            if not starts_right or _derivative(phi, "t", 1) != matrix * phi:
                raise CheckFailed("a matrix exponential does not solve its differential equation")
            self._proved_exponentials.add((matrix, phi))
        if expr.time == _TIME:
            return phi
        return phi.map(substitution({"t": self.scalar(expr.time)}))


@lru_cache(maxsize=4)
def _derivative(value: Value, name: str, order: int) -> Value:
    """A closing check asks again for the one that proved an exponential."""
    return entrywise(value, lambda entry: derivative(entry, name, order))


def _rectangular(matrix: Matrix) -> Matrix:
    """The arithmetic takes that for granted, and would drop what sticks out of a longer row."""
    for row in matrix.rows:
        if len(row) != matrix.width:
            raise ValueError("the rows of a matrix differ in length")
    return matrix


def _rely_on_denominators(matrix: Matrix) -> None:
    for divisor in common_divisors(matrix):
        rely_on_nonzero(Exact(divisor.terms))


def _times(left: Value, right: Value) -> Value:
    if isinstance(left, Exact):
        return left * right if isinstance(right, Exact) else right * left
    if isinstance(right, Matrix) and left.width != right.height and (1, 1) in (left.shape, right.shape):
        return right * left[0, 0] if left.shape == (1, 1) else left * right[0, 0]
    return left * right


def _whole(value: Exact) -> int:
    if value.top is None or value.scale != 1:
        raise Refusal("a whole number is needed here")
    return value.top


def _finite(value: Exact | None) -> Exact:
    if value is None:
        raise ZeroDivisionError("the limit is not finite")
    return value


def _as_rounded(value: Exact, digits: str) -> Exact:
    number = estimate(value)
    if number is None or decimal_digits(number) != digits or abs(number.imag) > abs(number.real) * 1e-25:
        raise CheckFailed("a decimal is not the value that it stands for")
    return value


def _forward(kind: str) -> Callable[[Exact], Exact]:
    return laplace if kind == "laplace" else sequences.z_transform
