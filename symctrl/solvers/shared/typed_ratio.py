"""A transfer function as the ratio of polynomials that was typed, with nothing cancelled."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.algebra.build import number, over
from symctrl.algebra.expression import Expr, Group, Name, Negative, Number, Power, Product, Quotient, Symbol
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.show import show_polynomial
from symctrl.errors import Refusal
from symctrl.solvers.shared.writing import scalar_of


def typed_ratio(typed: Expr) -> tuple[Polynomial, Polynomial]:
    """Numerator and denominator. A sum of fractions, or a fraction of fractions, comes in lowest terms."""
    value, parts = scalar_of(typed), [Polynomial([1]), Polynomial([1])]
    try:
        for factor, power in _factors(typed, 1):
            parts[power < 0] *= Polynomial.of(scalar_of(factor), "s") ** abs(power)
    except Refusal:
        ratio = RationalFunction.of(value)
        return ratio.numerator, ratio.denominator
    return parts[0], parts[1]


def show_ratio(top: Polynomial, bottom: Polynomial) -> Expr:
    """Both multiplied out. A zero numerator keeps its denominator."""
    above, below = show_polynomial(top, "s"), show_polynomial(bottom, "s")
    return over(above, below) if top.degree >= 0 else Quotient(above, below)


def reads_alike(first: Expr, second: Expr) -> bool:
    """Whether two trees show the same letters and numbers in the same order, wherever their signs hang."""

    def leaves(expr: Expr) -> list[object]:
        found = (node for node in expr.walk() if isinstance(node, Name | Symbol | Number))
        return [abs(node.value) if isinstance(node, Number) else node for node in found]

    return leaves(first) == leaves(second)


def _factors(expr: Expr, power: int) -> Iterator[tuple[Expr, int]]:
    match expr:
        case Product(factors):
            for factor in factors:
                yield from _factors(factor, power)
        case Quotient(numerator, denominator) if power > 0:
            yield from _factors(numerator, power)
            yield from _factors(denominator, -power)
        case Power(base, Number(exponent)) if exponent.denominator == 1 and exponent > 0:
            yield from _factors(base, power * int(exponent))
        case Negative(operand):
            yield number(-1), abs(power)
            yield from _factors(operand, power)
        case Group(inner):
            yield from _factors(inner, power)
        case _:
            yield expr, power
