"""Substitution, derivatives and limits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache

from symctrl.algebra.complex_parts import real_part
from symctrl.algebra.elementary import exp, log
from symctrl.algebra.exact import ONE, ZERO, Exact, dot
from symctrl.algebra.gates import step
from symctrl.algebra.generators import Exponential, Gate, Generator, Logarithm, Radical, Variable, gate
from symctrl.algebra.modes import by_rate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.rewriting import replace_atoms
from symctrl.algebra.signs import sign
from symctrl.algebra.terms import Terms, with_power, without
from symctrl.errors import Refusal

MOST_DERIVATIVES_IN_A_LIMIT = 64


def substitute(value: Exact, values: Mapping[str, Exact]) -> Exact:
    """Raises ZeroDivisionError if a denominator becomes zero."""
    return substitution(values)(value)


def substitution(values: Mapping[str, Exact]) -> Callable[[Exact], Exact]:
    """`substitute` for many values that share their atoms, as the entries of a matrix do."""
    known: dict[Generator, Exact] = {}

    def substituted(value: Exact) -> Exact:
        images = {}
        for atom in value.atoms:
            if not atom.symbols.isdisjoint(values):
                if atom not in known:
                    known[atom] = _image(atom, values)
                images[atom] = known[atom]
        return replace_atoms(value, images)

    return substituted


def _image(atom: Generator, values: Mapping[str, Exact]) -> Exact:
    match atom:
        case Variable():
            return values[atom.name]
        case Exponential():
            return exp(substitute(atom.exponent, values))
        case Radical():
            return sqrt(substitute(atom.radicand, values))
        case Logarithm():
            return log(substitute(atom.argument, values))
        case Gate():
            return step(substitute(Exact.symbol(atom.variable) - atom.delay, values), atom.order)
    raise Refusal("a value cannot be put for a parameter inside a named root")


def derivative(value: Exact, name: str, order: int = 1) -> Exact:
    for _ in range(order):
        if not value.divisors:
            value = _polynomial_derivative(value, name).scaled(1, value.scale)
            continue
        below = Exact({(): 1}, value.scale, value.divisors)
        top = value.numerator
        slope = _polynomial_derivative(top, name)
        for divisor, power in value.divisors.items():
            if name in divisor.symbols:
                reciprocal = Exact({(): 1}, 1, {divisor: 1})
                slope -= top * _polynomial_derivative(Exact(divisor.terms), name) * power * reciprocal
        value = slope * below
    return value


def _polynomial_derivative(value: Exact, name: str) -> Exact:
    """Of the numerator, by the chain rule. An exponential stays in its terms, and its rate is that of its exponent."""
    partials: dict[Generator, Terms] = {}
    for monomial, weight in value.terms.items():
        for atom, power in monomial:
            if name in atom.symbols:
                stays = isinstance(atom, Exponential)
                lowered = monomial if stays else with_power(without(monomial, atom)[0], atom, power - 1)
                partials.setdefault(atom, {})[lowered] = weight * power
    return dot(map(Exact, partials.values()), [_rate(atom, name) for atom in partials])


@lru_cache(maxsize=1 << 8)
def _rate(atom: Generator, name: str) -> Exact:
    match atom:
        case Variable():
            return ONE
        case Exponential():
            return derivative(atom.exponent, name)
        case Radical():
            return derivative(atom.radicand, name) / (Exact.atom(atom) * 2)
        case Logarithm():
            return derivative(atom.argument, name) / atom.argument
        case Gate():
            inner = derivative(Exact.symbol(atom.variable) - atom.delay, name)
            return Exact.atom(gate(atom.variable, atom.delay, atom.order + 1)) * inner
    raise Refusal("a named root cannot be differentiated")


def limit(value: Exact, name: str, point: Exact) -> Exact:
    """The finite limit at a point, by l'Hôpital's rule. Raises ZeroDivisionError at a pole."""
    try:
        return substitute(value, {name: point})
    except ZeroDivisionError:
        top, bottom = value.numerator, value.denominator
    for _ in range(MOST_DERIVATIVES_IN_A_LIMIT):
        above, below = substitute(top, {name: point}), substitute(bottom, {name: point})
        if above or below:
            return above / below
        top, bottom = derivative(top, name), derivative(bottom, name)
    raise Refusal("this limit could not be found")


def limit_at_infinity(value: Exact, name: str) -> Exact | None:
    """The limit of a rational function, perhaps with delays e^{−sT}; None if it grows without bound."""
    result = ZERO
    for rate, part in by_rate(value, name).items():
        if rate.is_zero:
            top, bottom = Polynomial.of(part.numerator, name), Polynomial.of(part.denominator, name)
            if top.degree > bottom.degree:
                return None
            result = top[bottom.degree] / bottom.lead
        elif sign(-real_part(rate)) <= 0:
            return None
    return result
