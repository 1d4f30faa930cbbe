"""exp, log and the functions that are made of them."""

from __future__ import annotations

from fractions import Fraction

from symctrl.algebra.exact import ONE, ZERO, Exact, I, total
from symctrl.algebra.generators import IMAGINARY, PI, Exponential, Gate, Logarithm, exponential, logarithm
from symctrl.algebra.radicals import prime_powers, sqrt
from symctrl.algebra.terms import monomial_of
from symctrl.errors import LimitExceeded, Refusal

PI_VALUE = Exact.atom(PI)
LARGEST_POWER = 10**4
_HALF_TURN = monomial_of([(PI, 1), (IMAGINARY, 1)])


def exp(exponent: Exact) -> Exact:
    if not exponent.terms:
        return ONE
    kinds = set(map(type, exponent.atoms))
    if Gate in kinds:
        raise Refusal("a step or an impulse cannot stand inside a function")
    if not exponent.divisors and (Logarithm in kinds or PI in exponent.atoms):
        for monomial, weight in exponent.terms.items():
            multiple = Fraction(weight, exponent.scale)
            if (value := _special_value(Exact({monomial: 1}), multiple)) is not None:
                return value * exp(exponent - Exact({monomial: 1}) * multiple)
    return Exact.atom(exponential(exponent))


def _special_value(base: Exact, multiple: Fraction) -> Exact | None:
    """e^{multiple·base}, where that is a surd: multiples of 15° and half-integer powers."""
    [monomial] = base.terms
    if monomial == _HALF_TURN and (multiple * 12).denominator == 1:
        two, six = sqrt(Exact.of(2)), sqrt(Exact.of(6))
        return ((six + two + I * (six - two)) / 4) ** (int(multiple * 12) % 24)
    match monomial:
        case ((Logarithm() as atom, 1),) if multiple.denominator <= 2:
            return power(atom.argument, Exact.of(multiple))
    return None


def log(value: Exact) -> Exact:
    if value.is_zero:
        raise ZeroDivisionError("logarithm of zero")
    if (rational := value.rational) is not None and rational > 0:
        return _integer_log(rational.numerator) - _integer_log(rational.denominator)
    match list(value.terms.items()):
        case [(((Exponential() as atom, 1),), weight)] if weight > 0 and value.is_real and not value.divisors:
            return atom.exponent + log(Exact.of(Fraction(weight, value.scale)))
    return Exact.atom(logarithm(value))


def _integer_log(number: int) -> Exact:
    return total(Exact.atom(logarithm(Exact.of(prime))) * times for prime, times in prime_powers(number).items())


def power(base: Exact, exponent: Exact) -> Exact:
    if exponent.top is None:
        return exp(exponent * log(base))
    if abs(exponent.top) > LARGEST_POWER * exponent.scale:
        raise LimitExceeded(f"the exponent {exponent.rational} is too large; the limit is {LARGEST_POWER}")
    if exponent.scale > 2:
        raise Refusal("square roots are the only roots that can be worked exactly; give this one as a decimal")
    return (sqrt(base) if exponent.scale == 2 else base) ** exponent.top


def cos(angle: Exact) -> Exact:
    return cosh(angle * I)


def sin(angle: Exact) -> Exact:
    return ZERO - sinh(angle * I) * I


def cosh(value: Exact) -> Exact:
    return (exp(value) + exp(-value)) / 2


def sinh(value: Exact) -> Exact:
    return (exp(value) - exp(-value)) / 2
