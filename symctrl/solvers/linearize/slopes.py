"""Partial derivatives by the rules of calculus, so that sin x cos x keeps the look that it was given."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.algebra.build import is_number, negated, number, over, plus, times, unsigned
from symctrl.algebra.expression import Call, Expr, Group, Negative, Number, Power, Product, Quotient, Sum, Symbol
from symctrl.algebra.show import show
from symctrl.errors import Refusal
from symctrl.problems.trees import rewritten
from symctrl.solvers.equations.unknowns import buried_in, by_terms, name_of
from symctrl.solvers.shared.writing import scalar_of


def slope(tree: Expr, name: str) -> Expr:
    if not any(isinstance(node, Symbol) and name_of(node) == name for node in tree.walk()):
        return number(0)
    match tree:
        case Symbol():
            return number(1)
        case Group(grouped):
            return slope(grouped, name)
        case Negative(operand):
            return negated(slope(operand, name))
        case Sum(terms):
            return plus(slope(term, name) for term in terms)
        case Product(factors) if inner := next((each for each in factors if Call("abs", each) in factors), None):
            # w|w| has a derivative at 0, though |w| has none.
            others = list(factors)
            others.remove(inner)
            others.remove(size := Call("abs", inner))
            rest = times(*others)
            return plus([_times(number(2), rest, slope(inner, name), size), _times(slope(rest, name), inner, size)])
        case Product(factors):
            return plus(_times(*factors[:k], slope(each, name), *factors[k + 1 :]) for k, each in enumerate(factors))
        case Quotient(top, bottom):
            if is_number(below := slope(bottom, name), 0):
                return over(slope(top, name), bottom)
            return over(plus([_times(slope(top, name), bottom), negated(_times(top, below))]), bottom**2)
        case Power(base, exponent) if is_number(slope(exponent, name), 0):
            lower = show(scalar_of(exponent) - 1)
            power = base if is_number(lower, 1) else number(1) if is_number(lower, 0) else Power(base, lower)
            return _times(exponent, power, slope(base, name))
        case Power(base, exponent):
            return _times(slope(Product((exponent, Call("log", base))), name), tree)
        case Call(function, argument):
            return _chain(function, argument, slope(argument, name))
    raise Refusal("this function cannot be differentiated")


def _chain(function: str, argument: Expr, inner: Expr) -> Expr:
    outer: dict[str, Expr] = {
        "exp": Call("exp", argument),
        "sin": Call("cos", argument),
        "cos": Negative(Call("sin", argument)),
        "sinh": Call("cosh", argument),
        "cosh": Call("sinh", argument),
    }
    below: dict[str, Expr] = {
        "tan": Call("cos", argument) ** 2,
        "log": argument,
        "sqrt": number(2) * Call("sqrt", argument),
    }
    if function in outer:
        return _times(inner, outer[function])
    if function in below:
        return over(inner, below[function])
    if function == "abs":
        return over(_times(inner, argument), Call("abs", argument))
    raise Refusal(f"the function {function} cannot be differentiated")


def _times(*factors: Expr) -> Expr:
    """Over one denominator, with the numbers multiplied together in front."""
    negative, size = unsigned(times(*factors))
    parts = size.factors if isinstance(size, Product) else (size,)
    if below := [part.denominator for part in parts if isinstance(part, Quotient)]:
        whole = over(
            _times(*(part.numerator if isinstance(part, Quotient) else part for part in parts)), _times(*below)
        )
        return negated(whole) if negative else whole
    numbers = [part for part in parts if isinstance(part, Number)]
    whole = times(show(scalar_of(times(*numbers))), *(part for part in parts if not isinstance(part, Number)))
    return negated(whole) if negative else whole


def tidy(tree: Expr, names: Sequence[str]) -> Expr:
    """Multiplied out where it is a polynomial in the names; otherwise as it stands, less its zeros."""
    value = scalar_of(tree)
    if buried_in(value).intersection(names):
        return rewritten(tree, _without_zeros)
    return by_terms(value, names)


def _without_zeros(node: Expr) -> Expr:
    if isinstance(node, Sum):
        return plus(term for term in node.terms if scalar_of(term))
    return node
