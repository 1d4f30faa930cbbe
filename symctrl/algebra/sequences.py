"""Sequences in the discrete time k = 0, 1, 2, …, and their z-transform.

λᵏ is held as e^{k·rate}, with one fixed logarithm of λ as the rate, so that λᵏ and rᵏ(cos kθ + i sin kθ) are one
value. 0ᵏ is the pulse δ(k).
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import acos, factorial, pi

from symctrl.algebra.calculus import derivative, substitute
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.elementary import PI_VALUE, cos, exp, log
from symctrl.algebra.exact import ZERO, Exact, I, product, total
from symctrl.algebra.gates import by_gate, discrete_delay, pulse
from symctrl.algebra.inversion import by_exponent
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.modes import modes
from symctrl.algebra.numeric import approximate
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.show_constant import has_named_roots
from symctrl.algebra.signs import rely_on_nonzero, sign
from symctrl.errors import CheckFailed

K, Z = Exact.symbol("k"), Exact.symbol("z")


def geometric(base: Exact, exponent: Exact = K) -> Exact:
    return pulse(exponent) if base.is_zero else exp(exponent * rate_of(base))


def binomial(order: int) -> Exact:
    """k choose `order`."""
    return product(K - step for step in range(order)) / factorial(order)


def binomial_mode(base: Exact, order: int) -> Exact:
    """(k choose order)·λ^(k − order): the Taylor coefficient of λᵏ, whose transform is z/(z − λ)^(order + 1)."""
    if base.is_zero:
        return pulse(K - order)
    if order:
        rely_on_nonzero(base)
    return binomial(order) * geometric(base) * base**-order


def rate_of(base: Exact) -> Exact:
    """ln r + iθ for a complex number with a closed form. A real one has a logarithm of its own, whatever its sign."""
    if base.is_real:
        return log(base)
    [(exponent, weight), *others] = by_exponent(base).items()
    if not others and weight.is_real:
        return log(weight) + exponent
    across, height = real_part(base), imaginary_part(base)
    if sign(height) < 0:
        return conjugate(rate_of(conjugate(base)))
    short = base.symbols or not (has_named_roots(base) or None in ((across**2).rational, (height**2).rational))
    if has_named_roots(base) and abs(abs(approximate(base)) - 1) < 1e-9:
        # Taken as a pure turn, its conjugate would be 1/λ, and to prove that a sibling root is too slow.
        return log(base * 2) - log(Exact.of(2))
    if not short:
        return log(base)
    radius = sqrt(across**2 + height**2)
    angle = _special_angle(across / radius)
    return log(radius) + (log(base / radius) if angle is None else I * angle)


def arccos(cosine: Exact) -> Exact:
    angle = _special_angle(cosine)
    return -I * log(cosine + I * sqrt(1 - cosine**2)) if angle is None else angle


def _special_angle(cosine: Exact) -> Exact | None:
    """The arc cosine, if it is a multiple of 15°."""
    if cosine.symbols or abs(figure := approximate(cosine)) > 1:
        return None
    angle = PI_VALUE * Fraction(round(acos(figure.real) * 12 / pi), 12)
    return angle if cos(angle) == cosine else None


def standard_form(value: Exact) -> Exact:
    """At whole k, cos πk is (−1)ᵏ and (−1)ᵏ2ᵏ is (−2)ᵏ. This takes every ratio to its own rate."""
    return total(
        polynomial.in_terms_of("k") * geometric(exp(rate)) * (Exact.atom(gate) if gate else 1)
        for gate, factor in by_gate(value).items()
        for rate, polynomial in modes(factor, "k").items()
    )


def sample(value: Exact, instant: Exact | int) -> Exact:
    return substitute(value, {"k": Exact.of(instant)})


def matrix_power(matrix: Matrix, exponent: Exact, witness: Matrix) -> Matrix:
    """The witness stands for Aᵏ, which is proved by induction. The exponent must not be negative."""
    if not _are_powers(matrix, witness):
        raise CheckFailed("a matrix power does not solve its difference equation")
    return witness if exponent == K else witness.map(lambda entry: sample(entry, exponent))


@lru_cache(maxsize=1 << 5)
def _are_powers(matrix: Matrix, witness: Matrix) -> bool:
    starts_right = witness.map(lambda entry: sample(entry, ZERO)) == Matrix.identity(matrix.height)
    return starts_right and witness.map(lambda entry: sample(entry, K + 1)) == matrix * witness


def z_transform(value: Exact) -> Exact:
    """For pulses and sums of kᵐλᵏ. Each factor k is one application of −z·d/dz."""
    parts = by_gate(value)
    terms = [weight * Z ** -discrete_delay(K - gate.delay) for gate, weight in parts.items() if gate]
    for rate, polynomial in modes(parts.get(None, ZERO), "k").items():
        transform = Z / (Z - exp(rate))
        for power, coefficient in enumerate(polynomial.coefficients):
            transform = -Z * derivative(transform, "z") if power else transform
            terms.append(transform * coefficient)
    return total(terms)
