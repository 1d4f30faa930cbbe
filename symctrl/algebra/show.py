"""Writing exact values the way people do. Every tree made here evaluates back to the value that it came from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm

from symctrl.algebra.build import all_negative, is_number, negated, number, over, plus, power_of, put, times, unsigned
from symctrl.algebra.calculus import substitute
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import ONE, ZERO, Exact, common_denominator, product
from symctrl.algebra.expression import Call, Constant, Derivative, Expr, Grid, Product, Quotient, Symbol
from symctrl.algebra.gates import by_gate
from symctrl.algebra.generators import Exponential, Gate, Variable, variable
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.notation import notation, remembered
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial, coefficients_in
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.roots import mode_order
from symctrl.algebra.show_constant import (
    has_decimals,
    main_variable,
    needs_decimals,
    show_divisors,
    show_fraction,
    show_ratio,
    show_rounded,
)
from symctrl.algebra.show_modes import by_modes, one_denominator_serves, over_exponentials, written_content

_I = Constant("i")


def show(value: Exact | Matrix | int | Fraction) -> Expr:
    if not isinstance(value, Exact):
        return grid(value) if isinstance(value, Matrix) else show_ratio(value.numerator, value.denominator)
    if value.top is not None:
        return number(value.top) if value.scale == 1 else show_ratio(value.top, value.scale)
    return remembered(value.key, _written, value)


def _written(value: Exact) -> Expr:
    if value.holds(Gate):
        return show_since(value, ZERO)
    if needs_decimals(value):
        return show_rounded(value) if value.is_real else _complex(value)
    name = main_variable(value)
    if value.holds(Exponential):
        if not name and any(divisor.transcendental for divisor in value.divisors):
            return over_exponentials(show, value)
        if any(isinstance(atom, Exponential) and (not name or name in atom.symbols) for atom in value.numerator.atoms):
            return over_exponentials(show, value) if one_denominator_serves(value) else by_modes(show, value, name)
    if name:
        return _in_powers_of(value, name)
    return show_fraction(value, show) if value.is_real else _complex(value)


def grid(matrix: Matrix, split: int = 0) -> Grid:
    return Grid(tuple(map(_show_row, matrix.rows)), split)


def grids(matrices: Sequence[Matrix], split: int = 0) -> list[Grid]:
    """For the stages of an elimination, which share most of their rows."""
    rows = {id(row): row for matrix in matrices for row in matrix.rows}
    written = dict(zip(rows, map(_show_row, rows.values())))
    return [Grid(tuple([written[id(row)] for row in matrix.rows]), split) for matrix in matrices]


def _show_row(row: Iterable[Exact]) -> tuple[Expr, ...]:
    return tuple([number(entry.top) if entry.top is not None and entry.scale == 1 else show(entry) for entry in row])


def show_plain(value: Exact | Matrix) -> Expr:
    """As `show`, but a 1×1 matrix is written as its entry."""
    return show(value[0, 0] if isinstance(value, Matrix) and value.shape == (1, 1) else value)


def show_pulled(matrix: Matrix) -> Expr:
    """The matrix with the denominator that its entries share written once, in front."""
    fractions = [entry for entry in matrix if entry.scale != 1 or entry.divisors]
    if len(fractions) < 2 or notation().decimals or any(map(has_decimals, matrix)):
        return grid(matrix)
    common = common_denominator(fractions)
    partly_whole = common.symbols and any(entry.terms and not entry.divisors for entry in matrix)
    if partly_whole or max(entry.scale for entry in fractions) ** 2 < lcm(*(entry.scale for entry in fractions)):
        return grid(matrix)
    return Product((show(1 / common), grid(matrix * common)))


def show_polynomial(polynomial: Polynomial, name: str) -> Expr:
    coefficients = polynomial.coefficients
    return remembered((name, *[each.key for each in coefficients]), _descending, coefficients, name)


def show_factors(factors: Iterable[tuple[Polynomial, int]], name: str) -> Expr:
    """A product of polynomials, linear ones first and in the order of their roots."""
    ordered = list(factors)
    if len(ordered) > 1:
        ordered.sort(key=lambda factor: _place_of(factor[0]))
    written = [show_polynomial(factor, name) ** power for factor, power in ordered]
    return Product(tuple(written)) if len(written) > 1 else written[0] if written else number(1)


@lru_cache(maxsize=1 << 8)
def _place_of(factor: Polynomial) -> tuple[object, ...]:
    return factor.degree, mode_order(-factor[0] / factor.lead), repr(factor)


def show_product(value: Exact) -> Expr:
    """A value in the parameters with its numerator in factors, as ω²(1 − ζ²); others as `show` writes them."""
    if len(value.terms) < 2 or notation().decimals or not all(isinstance(atom, Variable) for atom in value.atoms):
        return show(value)
    content, divisors = factorise(value.terms)
    factors = sorted(((Exact(part.terms), power) for part, power in divisors.items()), key=lambda f: len(f[0].terms))
    if len(factors) == 1 and factors[0][1] == 1:
        return show(value)
    single = product(factor**power for factor, power in factors if len(factor.terms) == 1) * content
    longer = sorted((pair for pair in factors if len(pair[0].terms) > 1), key=repr)
    if len(longer) > 1 and len(rest := (value.numerator / single).terms) == 2:  # a difference of squares stays whole
        longer = [(Exact(rest), 1)]
    if [power for _, power in longer] == [1] and content < 0 and not all_negative(show(-longer[0][0])):
        single, longer = -single, [(-longer[0][0], 1)]  # ω²(1 − ζ²), not −ω²(ζ² − 1)
    top = times(show(single), *(show(factor) ** power for factor, power in longer))
    return over(top, times(number(value.scale), *show_divisors(value, show)))


def show_since(value: Exact, start: Exact) -> Expr:
    """A function of time, written in t − start, and each delayed part in the time since its own step."""
    parts = by_gate(value)
    terms = [_shifted(parts.pop(None, ZERO), "t", start)]
    gates = sorted((gate for gate in parts if gate), key=lambda gate: (approximate(gate.delay).real, -gate.order))
    for gate in gates:
        since = plus([Symbol(gate.variable), negated(show(gate.delay))])
        opening: Expr = Call("impulse" if gate.order else "step", since)
        if gate.order > 1:
            opening = Derivative(opening, Symbol(gate.variable), gate.order - 1)
        term = times(_shifted(parts[gate], gate.variable, gate.delay), opening)
        terms.insert(len(terms) - 1 if gate.order and not gate.delay.terms else len(terms), term)
    return plus(terms)


def _shifted(value: Exact, name: str, start: Exact) -> Expr:
    if not start.terms:
        return show(value)
    local = show(substitute(value, {name: Exact.symbol(name) + start}))
    written = put(local, {name: plus([Symbol(name), negated(show(start))])})
    # A sine that was switched on late, but not shifted, reads better as it stands.
    return min(written, show(value), key=lambda tree: sum(isinstance(node, Call) for node in tree.walk()))


def _clearing_factor(coefficients: tuple[Exact, ...]) -> Exact:
    """What makes the coefficients whole as they are written."""
    scale = lcm(*(written_content(coefficient).denominator for coefficient in coefficients))
    return common_denominator(Exact(c.terms, 1, c.divisors) for c in coefficients) * scale


def _in_powers_of(value: Exact, name: str) -> Expr:
    atom = variable(name)
    if any(name in other.symbols and other is not atom for other in value.atoms):
        if value.holds(Exponential) and value.divisors:
            return over_exponentials(show, value)
        return show_fraction(value, show)
    if not value.divisors or not any(name in divisor.symbols for divisor in value.divisors):
        return _descending(coefficients_in(value, atom), name)
    function = RationalFunction.of(value, name)
    top, factors, scale = function.numerator, list(function.factors), Exact.of(1)
    if not notation().decimals and not any(map(has_decimals, top.coefficients)):
        for place, (factor, power) in enumerate(factors):
            lead = _clearing_factor(factor.coefficients)
            factors[place], top = (factor * lead, power), top * lead**power
        scale = _clearing_factor(top.coefficients)
    return over(show_signed_polynomial(top * scale, name), times(show(scale), show_factors(factors, name)))


def show_signed_polynomial(polynomial: Polynomial, name: str) -> Expr:
    """−(s + 1), not −s − 1."""
    written = show_polynomial(polynomial, name)
    if all_negative(written):
        return negated(show_polynomial(polynomial * -1, name))
    return written


def _descending(coefficients: Sequence[Exact], name: str) -> Expr:
    terms = list(map(show, coefficients[:1]))
    for power, coefficient in enumerate(coefficients[1:], 1):
        if coefficient.terms:
            terms.append(_power_term(coefficient, power_of(name, power)))
    return plus(reversed(terms))


def _power_term(coefficient: Exact, power: Expr) -> Expr:
    if coefficient.top is not None:
        return power if coefficient is ONE else times(show(coefficient), power)
    written = show(coefficient)
    if all_negative(written):
        written = negated(show(-coefficient))
    negative, size = unsigned(written)
    if isinstance(size, Quotient) and is_number(size.numerator, 1):  # s/L, not (1/L)s
        return over(negated(power) if negative else power, size.denominator)
    return times(written, power)


def _complex(value: Exact) -> Expr:
    height = show(imaginary_part(value))
    across = show(real_part(value))
    return plus([across, times(height, _I)]) if not is_number(height, 0) else across
