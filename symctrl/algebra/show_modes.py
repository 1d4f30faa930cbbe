"""Writing sums of exponentials, with conjugate ones joined into sines and cosines. `show` writes their parts."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import gcd

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import all_negative, negated, number, over, plus, times, unsigned
from symctrl.algebra.calculus import substitute
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ZERO, Exact, I
from symctrl.algebra.expression import Call, Expr, Function, Number, Product, Sum, Symbol
from symctrl.algebra.generators import Exponential, Logarithm, Root, exponential, variable
from symctrl.algebra.inversion import by_exponent, by_exponential
from symctrl.algebra.notation import notation, remembered
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.roots import mode_order
from symctrl.algebra.show_constant import Show, has_decimals
from symctrl.algebra.terms import page_order

_WAVES: tuple[Function, ...] = ("cos", "sin")


@dataclass(frozen=True)
class _Mode:
    """e^{growth + angle·i}, and its place on the page."""

    growth: Exact
    angle: Exact
    mirror: Exponential | None
    place: tuple[object, ...]


def by_modes(show: Show, value: Exact, name: str) -> Expr:
    """Σ p·e^{σ}·(a cos ω + b sin ω) in the variable `name`, with conjugate exponentials paired off."""
    factors: dict[Exponential | None, Exact] = {}
    for atom, factor in by_exponential(value).items():
        moving, constant = _moving_part(atom, name)
        whole = factor * exp(constant) if constant.terms else factor
        factors[moving] = factors[moving] + whole if moving in factors else whole
    by_growth: dict[Exact, list[Expr]] = {}
    for atom in sorted(factors, key=lambda atom: _mode(atom, name).place):
        if atom not in factors:
            continue
        factor, mode = factors.pop(atom), _mode(atom, name)
        if atom is None:
            by_growth.setdefault(ZERO, []).append(show(factor))
        elif mode.mirror not in factors:
            by_growth.setdefault(atom.exponent, []).append(_weight(show, factor, name))
        else:
            other, terms = factors.pop(mode.mirror), by_growth.setdefault(mode.growth, [])
            for function, weight in zip(_WAVES, (factor + other, (factor - other) * I)):
                wave = remembered((function, atom, name), _wave, show, function, mode.angle, name)
                terms.append(times(_weight(show, weight, name), wave))
    return plus([_with_growth(show, plus(terms), growth, name) for growth, terms in by_growth.items()])


@lru_cache(maxsize=1 << 8)
def _mode(atom: Exponential | None, name: str) -> _Mode:
    exponent = atom.exponent if atom else ZERO
    mirror = exponential(conjugate(exponent)) if atom else None
    return _Mode(real_part(exponent), imaginary_part(exponent), mirror, _mode_place(exponent, name))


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


@lru_cache(maxsize=1 << 8)
def _moving_part(atom: Exponential | None, name: str) -> tuple[Exponential | None, Exact]:
    """The factor that depends on the variable, and the exponent of the rest. Without a variable, all of it moves."""
    if not atom or not name or name in atom.exponent.denominator.symbols:
        return atom, ZERO
    constant = substitute(atom.exponent, {name: ZERO})
    moving = atom.exponent - constant
    return exponential(moving) if moving.terms else None, constant


def _wave(show: Show, function: Function, angle: Exact, name: str) -> Expr:
    return Call(function, remembered(("angle", angle.key, name), _argument, show, angle, name))


def _with_growth(show: Show, factor: Expr, exponent: Exact, name: str) -> Expr:
    if not exponent.terms:
        return factor
    key = ("exp", exponent.key, name)
    growth = remembered(key, _exponential, show, exponent, name)
    if isinstance(factor, Number):
        return remembered((factor.value.as_integer_ratio(), key), times, factor, growth)
    negative, size = unsigned(factor)
    steady, waves = list[Expr](), list[Expr]()
    for part in size.factors if isinstance(size, Product) else (size,):
        (waves if _holds_wave(part) else steady).append(part)
    whole = times(*steady, growth, *waves)
    return negated(whole) if negative else whole


def _holds_wave(expr: Expr) -> bool:
    if isinstance(expr, Sum):
        return any(map(_holds_wave, expr.terms))
    if isinstance(expr, Product):
        return any(map(_holds_wave, expr.factors))
    if isinstance(expr, (Number, Symbol)):
        return False
    return any(isinstance(part, Call) and part.function in _WAVES for part in expr.walk())


def _exponential(show: Show, exponent: Exact, name: str) -> Expr:
    logarithms = [atom for atom in exponent.atoms if isinstance(atom, Logarithm)]
    if name and logarithms:
        base = exp(substitute(exponent, {name: Exact.of(1)}))
        if not base.holds(Exponential):
            return show(base) ** Symbol(name)
    return Call("exp", _argument(show, exponent, name))


def _argument(show: Show, value: Exact, name: str) -> Expr:
    """2t, t/2, √3·t: a rate times the variable."""
    coefficients = coefficients_in(value, variable(name)) if name else []
    if len(coefficients) != 2 or coefficients[0].terms:
        return show(value)
    rate = show(coefficients[1])
    if isinstance(rate, Number) and not rate.decimal:
        return over(times(number(rate.value.numerator), Symbol(name)), number(rate.value.denominator))
    return times(rate, Symbol(name))


def _weight(show: Show, factor: Exact, name: str) -> Expr:
    """What multiplies a mode, with a common whole factor or sign pulled out: −2(t + 1)."""
    written = show(factor)
    if not isinstance(written, Sum) or name not in factor.symbols or notation().decimals or has_decimals(factor):
        return written
    content = Fraction(gcd(*factor.terms.values()), factor.scale)
    if all_negative(written):
        content = -content
    rest = show(factor / content)
    if isinstance(rest, Sum) and len(rest.terms) == 2 and unsigned(rest.terms[0])[0]:
        rest = Sum(rest.terms[::-1])  # 1 − 2t
    return times(show(content), rest)


def over_exponentials(show: Show, value: Exact) -> Expr:
    """A fraction whose parts are written with a positive first term and no common whole factor."""
    below: list[Expr] = []
    top = value.numerator / value.scale
    for divisor in sorted(value.divisors, key=lambda divisor: (len(divisor.terms), repr(Exact(divisor.terms)))):
        factor, power = Exact(divisor.terms), value.divisors[divisor]
        unit = written_content(factor) * (-1 if _opens_with_minus(show(factor)) else 1)
        below.append(show(factor / unit) ** power)
        top /= unit**power
    scale = written_content(top).denominator
    return over(show(top * scale), times(number(scale), *below))


def one_denominator_serves(value: Exact) -> bool:
    """(1 − e⁻ᵃᵗ)/a, and not 1/a − (1/a)e⁻ᵃᵗ."""
    if not value.divisors or any(atom.degree for atom in value.atoms):
        return False
    if len(parts := by_exponent(value).values()) != 2:
        return False
    in_variable = any(divisor.symbols & current().variables for divisor in value.divisors)
    return not in_variable and all(len(part.terms) == 1 and part.divisors == value.divisors for part in parts)


def written_content(value: Exact) -> Fraction:
    """The gcd of the coefficients on the page, where a cosine is twice each of its two exponentials."""
    waves = {atom for atom in value.atoms if isinstance(atom, Exponential) and not atom.exponent.is_real}
    weights = (weight * (2 if waves & dict(monomial).keys() else 1) for monomial, weight in value.terms.items())
    return Fraction(gcd(*weights), value.scale)


def _opens_with_minus(written: Expr) -> bool:
    return unsigned(written.terms[0] if isinstance(written, Sum) else written)[0]
