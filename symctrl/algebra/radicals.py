"""Square roots, in the simplest form that can be found."""

from __future__ import annotations

from functools import lru_cache
from math import isqrt

from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import ONE, ZERO, Exact, I, product
from symctrl.algebra.generators import Exponential, Radical, radical
from symctrl.algebra.inversion import by_exponent, top_algebraic
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.signs import known_sign

TRIAL_DIVISION_LIMIT = 10**4


def sqrt(value: Exact, *, either_sign: bool = False) -> Exact:
    """The principal square root; with `either_sign`, whichever is simpler, so that ω² gives ω and not |ω|."""
    if value.is_zero:
        return ZERO
    if value.top is not None:
        size = _integer_sqrt(abs(value.top) * value.scale).scaled(1, value.scale)
        return size if value.top > 0 else I * size
    if not value.is_real:
        return _complex_sqrt(value)
    if known_sign(value) == -1:
        return I * sqrt(-value, either_sign=either_sign)
    if value.holds(Exponential):
        whole = value.numerator * value.denominator
        if (root := _root_of_exponential_sum(whole)) is not None:
            return root / value.denominator if either_sign else absolute(root / value.denominator)
        return Exact.atom(radical(whole)) / (value.denominator if either_sign else absolute(value.denominator))
    content, divisors = factorise(value.terms)
    powers = [*divisors.items(), *((divisor, -power) for divisor, power in value.divisors.items())]
    outside, inside = _integer_sqrt(abs(content) * value.scale) / value.scale, Exact.of(1 if content > 0 else -1)
    for divisor, power in powers:
        factor = Exact(divisor.terms)
        inside *= factor ** (power % 2)
        if power // 2:
            outside *= (factor if either_sign else absolute(factor)) ** (power // 2)
    return outside * _simplest_radical(inside)


def _root_of_exponential_sum(value: Exact) -> Exact | None:
    """A square root that is itself a sum of exponentials, found term by term as in long division."""
    from symctrl.algebra.elementary import exp

    def leading(rest: Exact) -> tuple[Exact, Exact]:
        points = {exponent: approximate(exponent) for exponent in by_exponent(rest)}
        exponent = max(points, key=lambda exponent: (round(points[exponent].real, 9), points[exponent].imag))
        return exponent, by_exponent(rest)[exponent]

    exponent, coefficient = leading(value)
    first = root = sqrt(coefficient, either_sign=True) * exp(exponent / 2)
    for _ in range(len(value.terms) + 1):
        if not (rest := value - root * root).terms:
            return root if root.is_real else None
        exponent, coefficient = leading(rest)
        root += coefficient * exp(exponent) / (first * 2)
    return None


def absolute(value: Exact) -> Exact:
    if (known := known_sign(value)) is not None:
        return value * known
    return Exact.atom(radical((value.numerator * value.denominator) ** 2)) / value.denominator**2


def prime_powers(number: int) -> dict[int, int]:
    """Trial division; a large cofactor is kept whole, unless it is a square."""
    powers: dict[int, int] = {}
    prime = 2
    while prime < TRIAL_DIVISION_LIMIT and prime * prime <= number:
        while number % prime == 0:
            powers[prime], number = powers.get(prime, 0) + 1, number // prime
        prime += 1 + (prime > 2)
    if number > 1:
        base, power = (isqrt(number), 2) if isqrt(number) ** 2 == number else (number, 1)
        powers[base] = powers.get(base, 0) + power
    return powers


@lru_cache(maxsize=1 << 8)
def _integer_sqrt(number: int) -> Exact:
    return product(
        Exact.atom(radical(Exact.of(prime))) ** (power % 2) * prime ** (power // 2)
        for prime, power in prime_powers(number).items()
    )


def _simplest_radical(radicand: Exact) -> Exact:
    if radicand == ONE:
        return ONE
    if radicand.symbols:
        # The constant factors of k(3 − √5) get a radical of their own, which may then denest.
        factors = [Exact(divisor.terms) for divisor in factorise(radicand.terms)[1] if not divisor.symbols]
        constant = absolute(product(factors))
        return sqrt(constant) * sqrt(radicand / constant) if factors else Exact.atom(radical(radicand))
    return _denested(radicand) or Exact.atom(radical(radicand))


def _denested(radicand: Exact) -> Exact | None:
    """√(a + b√c) = √((a + d)/2) ± √((a − d)/2), where d² = a² − b²c, if d is rational."""
    top = top_algebraic(radicand)
    if not isinstance(top, Radical) or len(radicand.terms) != 2:
        return None
    plain = coefficients_in(radicand, top)[0]
    surd = radicand - plain
    norm = (plain * plain - surd * surd).rational
    if plain.rational is None or norm is None or norm <= 0 or (gap := sqrt(Exact.of(norm))).rational is None:
        return None
    return sqrt((plain + gap) / 2) + sqrt((plain - gap) / 2) * (known_sign(surd) or 1)


def _complex_sqrt(value: Exact) -> Exact:
    real, imaginary = real_part(value), imaginary_part(value)
    square = real * real + imaginary * imaginary
    if square.rational is not None and (modulus := sqrt(square)).rational is not None and not value.symbols:
        across = sqrt((modulus + real) / 2)
        return across + I * imaginary / (across * 2)
    return Exact.atom(radical(value.numerator * value.denominator)) / absolute(value.denominator)
