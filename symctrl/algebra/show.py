"""Writing exact values the way people do. Every tree made here evaluates back to the value that it came from."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import is_number, negated, number, over, plus, put, times, unsigned
from symctrl.algebra.calculus import substitute
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.divisors import factorise
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ZERO, Exact, I, common_denominator, product
from symctrl.algebra.expression import Call, Constant, Derivative, Expr, Grid, Number, Product, Quotient, Sum, Symbol
from symctrl.algebra.gates import by_gate
from symctrl.algebra.generators import Exponential, Gate, Logarithm, Root, Variable, variable
from symctrl.algebra.inversion import by_exponent
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.notation import notation
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial, coefficients_in
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.roots import mode_order
from symctrl.algebra.show_constant import needs_decimals, show_divisors, show_fraction, show_number, show_rounded
from symctrl.algebra.terms import page_order


def show(value: Exact | Matrix | int | Fraction) -> Expr:
    if isinstance(value, Matrix):
        return grid(value)
    value, style = Exact.of(value), notation()
    key = (value.key, style.decimals, len(style.names), value.symbols & current().variables)
    if (written := style.written.get(key)) is None:
        written = style.written[key] = _written(value)
    return written


def _written(value: Exact) -> Expr:
    if (rational := value.rational) is not None:
        return show_number(rational)
    if any(isinstance(atom, Gate) for atom in value.atoms):
        return show_since(value, ZERO)
    if needs_decimals(value):
        return show_rounded(value) if value.is_real else _complex(value)
    if any(divisor.transcendental for divisor in value.divisors) and not _main_variable(value):
        return _over_exponentials(value)
    if _exponentials_to_pull(value):
        return _over_exponentials(value) if _one_denominator_serves(value) else _by_modes(value)
    if name := _main_variable(value):
        return _in_powers_of(value, name)
    return show_fraction(value, show) if value.is_real else _complex(value)


def grid(matrix: Matrix, split: int = 0) -> Grid:
    return Grid(tuple(tuple(map(show, row)) for row in matrix.rows), split)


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


def has_decimals(value: Exact) -> bool:
    """Whether some part of the value can only be written as a rounded decimal."""
    return any(not atom.symbols and needs_decimals(Exact.atom(atom)) for atom in value.atoms)


def show_polynomial(polynomial: Polynomial, name: str) -> Expr:
    return _descending(list(polynomial.coefficients), Symbol(name))


def show_factors(factors: Iterable[tuple[Polynomial, int]], name: str) -> Expr:
    """A product of polynomials, linear ones first and in the order of their roots."""

    def place(pair: tuple[Polynomial, int]) -> object:
        factor = pair[0]
        return factor.degree, mode_order(-factor[0] / factor.lead), repr(factor)

    ordered = sorted(factors, key=place)  # type: ignore[arg-type]
    written = [show_polynomial(factor, name) ** power for factor, power in ordered]
    return Product(tuple(written)) if len(written) > 1 else written[0] if written else number(1)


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
    if len(longer) == 1 and longer[0][1] == 1 and content < 0:
        single, longer = -single, [(-longer[0][0], 1)]
    if len(longer) == 1 and longer[0][1] == 1 and all(unsigned(t)[0] for t in getattr(show(longer[0][0]), "terms", ())):
        single, longer = -single, [(-longer[0][0], 1)]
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


def _over_exponentials(value: Exact) -> Expr:
    """A fraction whose parts are written with a positive first term and no common whole factor."""
    below: list[Expr] = []
    top = value.numerator / value.scale
    for divisor in sorted(value.divisors, key=lambda divisor: (len(divisor.terms), repr(Exact(divisor.terms)))):
        factor, power = Exact(divisor.terms), value.divisors[divisor]
        unit = _written_content(factor) * (-1 if _opens_with_minus(show(factor)) else 1)
        below.append(show(factor / unit) ** power)
        top /= unit**power
    scale = _written_content(top).denominator
    return over(show(top * scale), times(number(scale), *below))


def _one_denominator_serves(value: Exact) -> bool:
    """(1 − e⁻ᵃᵗ)/a, and not 1/a − (1/a)e⁻ᵃᵗ."""
    parts = by_exponent(value).values()
    if not value.divisors or len(parts) != 2 or any(atom.degree for atom in value.atoms):
        return False
    in_variable = any(divisor.symbols & current().variables for divisor in value.divisors)
    return not in_variable and all(len(part.terms) == 1 and part.divisors == value.divisors for part in parts)


def _written_content(value: Exact) -> Fraction:
    """The gcd of the coefficients on the page, where a cosine is twice each of its two exponentials."""
    waves = {atom for atom in value.atoms if isinstance(atom, Exponential) and not atom.exponent.is_real}
    weights = (weight * (2 if waves & dict(monomial).keys() else 1) for monomial, weight in value.terms.items())
    return Fraction(gcd(*weights), value.scale)


def _opens_with_minus(written: Expr) -> bool:
    return unsigned(written.terms[0] if isinstance(written, Sum) else written)[0]


def _clearing_factor(coefficients: tuple[Exact, ...]) -> Exact:
    """What makes the coefficients whole as they are written."""
    scale = lcm(*(_written_content(coefficient).denominator for coefficient in coefficients))
    return common_denominator(Exact(c.terms, 1, c.divisors) for c in coefficients) * scale


def _main_variable(value: Exact) -> str:
    names = value.symbols & current().variables
    return min(names, key=lambda name: (name == "t", name)) if names else ""


def _moving_part(exponent: Exact, name: str) -> Exact:
    """The part of an exponent that depends on the variable; all of it, if there is no variable."""
    if not name or name in exponent.denominator.symbols:
        return exponent
    return exponent - substitute(exponent, {name: ZERO})


def _exponentials_to_pull(value: Exact) -> bool:
    name = _main_variable(value)
    return any(isinstance(atom, Exponential) and (not name or name in atom.symbols) for atom in value.numerator.atoms)


def _by_modes(value: Exact) -> Expr:
    """Σ p·e^{σ}·(a cos ω + b sin ω), with conjugate exponentials paired off."""
    name = _main_variable(value)
    factors: dict[Exact, Exact] = {}
    for exponent, factor in by_exponent(value).items():
        moving = _moving_part(exponent, name)
        factors[moving] = factors.get(moving, ZERO) + factor * exp(exponent - moving)
    by_growth: dict[Exact, list[Expr]] = {}
    for exponent in sorted(factors, key=lambda exponent: _mode_place(exponent, name)):
        if exponent not in factors:
            continue
        factor, mirror = factors.pop(exponent), conjugate(exponent)
        if mirror.key == exponent.key or mirror not in factors:
            by_growth.setdefault(exponent, []).append(_weight(factor, name) if exponent.terms else show(factor))
            continue
        other, angle = factors.pop(mirror), _argument(imaginary_part(exponent), name)
        for function, weight in (("cos", factor + other), ("sin", (factor - other) * I)):
            wave = times(_weight(weight, name), Call(function, angle))  # type: ignore[arg-type]
            by_growth.setdefault(real_part(exponent), []).append(wave)
    return plus(_with_growth(plus(terms), growth, name) for growth, terms in by_growth.items())


def _mode_place(exponent: Exact, name: str) -> tuple[object, ...]:
    rate = substitute(exponent, {name: Exact.of(1)}) if name else exponent
    angle = imaginary_part(rate)
    backwards = bool(angle.terms) and (
        angle.terms[min(angle.terms, key=page_order)] < 0 if angle.symbols else approximate(angle).real < 0
    )
    named_root = next((atom.index for atom in rate.atoms if isinstance(atom, Root) and atom.symbols), None)
    if named_root is not None:
        return backwards, True, float("inf"), named_root
    if not name:  # e² − 2e + 1, but 1 − e⁻²
        return backwards, False, -approximate(rate).real, abs(approximate(rate).imag)
    return backwards, *mode_order(rate)


def _with_growth(factor: Expr, exponent: Exact, name: str) -> Expr:
    if not exponent.terms:
        return factor
    growth = _exponential(exponent, name)
    negative, size = unsigned(factor)
    parts = size.factors if isinstance(size, Product) else (size,)
    waves = [part for part in parts if any(map(_is_wave, part.walk()))]
    whole = times(*(part for part in parts if part not in waves), growth, *waves)
    return negated(whole) if negative else whole


def _is_wave(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.function in ("sin", "cos")


def _exponential(exponent: Exact, name: str) -> Expr:
    logarithms = [atom for atom in exponent.atoms if isinstance(atom, Logarithm)]
    if name and logarithms:
        base = exp(substitute(exponent, {name: Exact.of(1)}))
        if not any(isinstance(atom, Exponential) for atom in base.atoms):
            return show(base) ** Symbol(name)
    return Call("exp", _argument(exponent, name))


def _argument(value: Exact, name: str) -> Expr:
    """2t, t/2, √3·t: a rate times the variable."""
    coefficients = coefficients_in(value, variable(name)) if name else []
    if len(coefficients) != 2 or coefficients[0].terms:
        return show(value)
    rate = show(coefficients[1])
    if isinstance(rate, Number) and not rate.decimal:
        return over(times(number(rate.value.numerator), Symbol(name)), number(rate.value.denominator))
    return times(rate, Symbol(name))


def _weight(factor: Exact, name: str) -> Expr:
    """What multiplies a mode, with a common whole factor or sign pulled out: −2(t + 1)."""
    written = show(factor)
    if not isinstance(written, Sum) or name not in factor.symbols or notation().decimals or has_decimals(factor):
        return written
    content = Fraction(gcd(*factor.terms.values()), factor.scale)
    if unsigned(written.terms[0])[0]:
        content = -content
    return times(show(content), show(factor / content))


def _in_powers_of(value: Exact, name: str) -> Expr:
    atom = variable(name)
    if any(name in other.symbols and other is not atom for other in value.atoms):
        if any(isinstance(other, Exponential) for other in value.atoms) and value.divisors:
            return _over_exponentials(value)
        return show_fraction(value, show)
    if not any(name in divisor.symbols for divisor in value.divisors):
        return _descending(coefficients_in(value, atom), Symbol(name))
    function = RationalFunction.of(value, name)
    top, factors, scale = function.numerator, list(function.factors), Exact.of(1)
    if not notation().decimals and not any(map(has_decimals, top.coefficients)):
        for place, (factor, power) in enumerate(factors):
            lead = _clearing_factor(factor.coefficients)
            factors[place], top = (factor * lead, power), top * lead**power
        scale = _clearing_factor(top.coefficients)
    return over(_weighted_polynomial(top * scale, name), times(show(scale), show_factors(factors, name)))


def _weighted_polynomial(polynomial: Polynomial, name: str) -> Expr:
    written = show_polynomial(polynomial, name)
    if isinstance(written, Sum) and all(unsigned(term)[0] for term in written.terms):
        return negated(show_polynomial(polynomial * -1, name))
    return written


def _descending(coefficients: list[Exact], symbol: Symbol) -> Expr:
    terms = [show(coefficient) for coefficient in coefficients[:1]]
    for power, coefficient in enumerate(coefficients[1:], 1):
        written = show(coefficient)
        if isinstance(written, Sum) and all(unsigned(term)[0] for term in written.terms):
            written = negated(show(-coefficient))
        negative, size = unsigned(written)
        if isinstance(size, Quotient) and is_number(size.numerator, 1):  # s/L, not (1/L)s
            terms.append(over(negated(symbol**power) if negative else symbol**power, size.denominator))
        else:
            terms.append(times(written, symbol**power))
    return plus(reversed(terms))


def _complex(value: Exact) -> Expr:
    height = show(imaginary_part(value))
    across = show(real_part(value))
    return plus([across, times(height, Constant("i"))]) if not is_number(height, 0) else across
