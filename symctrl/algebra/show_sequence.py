"""Writing sequences in real form: λᵏ, rᵏ cos kθ, pulses, and parts that start late."""

from __future__ import annotations

from dataclasses import replace

from symctrl.algebra.build import negated, number, over, plus, put, times, unsigned
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ZERO, Exact, I, product, total
from symctrl.algebra.exponential_sums import split_sum
from symctrl.algebra.expression import Call, Expr, Name, Rounded, Symbol
from symctrl.algebra.gates import by_gate
from symctrl.algebra.generators import PI, Logarithm, exponential
from symctrl.algebra.inversion import by_exponent
from symctrl.algebra.modes import modes
from symctrl.algebra.notation import notation, writing
from symctrl.algebra.numeric import approximate, decimal_digits, estimate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.sequences import K, sample
from symctrl.algebra.show import show, show_polynomial, show_signed_polynomial

k = Symbol("k")


def show_sequence(value: Exact) -> Expr:
    """A factor 1(k − N) may be held as the gate of an ordinary step, and is then written as a discrete one."""
    parts = by_gate(value)
    terms = [_by_modes(parts.pop(None, ZERO))]
    for gate in sorted((gate for gate in parts if gate), key=lambda gate: (gate.delay.rational or 0, -gate.order)):
        elapsed = plus([k, negated(show(gate.delay))])
        if gate.order:
            terms.append(times(show(parts[gate]), Call("discrete_impulse", elapsed)))
        else:
            local = _by_modes(sample(parts[gate], K + gate.delay))
            terms.append(times(put(local, {"k": elapsed}), Call("discrete_step", elapsed)))
    return plus(terms)


def show_radius(rate: Exact) -> Expr:
    """|λ|, from the rate of λᵏ."""
    growth = real_part(rate)
    if any(not atom.argument.is_real for atom in _logarithms(growth)):
        return rounded(Exact.atom(exponential(growth)))
    return show(exp(growth))


def show_angle(angle: Exact) -> Expr:
    """An arc cosine is called θ₁, θ₂, … in the order in which they are met."""
    if not _logarithms(angle):
        with writing(replace(notation(), decimals=notation().decimals and PI not in angle.atoms)):
            return show(angle)
    if cosine_of(angle) is None or (notation().decimals and not angle.symbols):
        return rounded(angle)
    names = notation().names
    label = names.setdefault(angle, f"theta_{1 + sum(name.startswith('theta') for name in names.values())}")
    return Name("theta", label.removeprefix("theta_"), value=angle)


def turns_forwards(rate: Exact) -> bool:
    """Whether this one of a conjugate pair has the angle that is written without a minus."""
    angle = imaginary_part(rate)
    if not angle.symbols:
        return approximate(angle).real > 0
    return cosine_of(angle) is not None if _logarithms(angle) else not unsigned(show(angle))[0]


def cosine_of(angle: Exact) -> Exact | None:
    """x, if the angle is held as arccos x."""
    match _logarithms(angle):
        case [atom] if angle.key == (-I * Exact.atom(atom)).key:
            return real_part(atom.argument)
    return None


def rounded(value: Exact) -> Rounded:
    return Rounded(decimal_digits(estimate(value)), "", value)


def _logarithms(value: Exact) -> list[Logarithm]:
    return [atom for atom in value.atoms if isinstance(atom, Logarithm)]


def _by_modes(value: Exact) -> Expr:
    found, terms = modes(value, "k"), []
    for rate in sorted(found, key=_place):
        mirror = conjugate(rate)
        if mirror.key == rate.key or mirror not in found:
            terms.append(_with_ratio(found[rate], rate))
        elif turns_forwards(rate):
            terms.append(_with_waves(found[rate] + found[mirror], (found[rate] - found[mirror]) * I, rate))
    return plus(terms)


def _with_waves(cosine: Polynomial, sine: Polynomial, rate: Exact) -> Expr:
    angle, growth = _times_k(show_angle(imaginary_part(rate))), _power(show_radius(rate), real_part(rate))
    waves = [(cosine, Call("cos", angle)), (sine, Call("sin", angle))]
    match [(_weight(weight), wave) for weight, wave in waves if weight.degree >= 0]:
        case [(weight, wave)]:
            return times(weight, growth, wave)
        case both:
            return times(growth, plus(times(*term) for term in both))


def _place(rate: Exact) -> tuple[object, ...]:
    """The slowest to die away first."""
    figure = approximate(rate)
    return bool(rate.symbols), -float(f"{figure.real:.10f}"), float(f"{abs(figure.imag):.10f}")


def _times_k(angle: Expr) -> Expr:
    return times(k, angle) if isinstance(angle, Name) else times(angle, k)


def _power(base: Expr, rate: Exact, lag: int = 0) -> Expr:
    if not _logarithms(rate):
        return show(exp(rate * K))
    return base ** plus([k, number(-lag)])


def _with_ratio(polynomial: Polynomial, rate: Exact) -> Expr:
    """k·a^(k − 1) rather than (k/a)·aᵏ."""
    base, lag = exp(rate), 0

    def divisions(power: int) -> int:
        return sum(sum((weight * base**power).divisors.values()) for weight in polynomial.coefficients)

    while base.symbols and _logarithms(rate) and divisions(lag + 1) < divisions(lag):
        lag += 1
    return times(_weight(polynomial * base**lag), _power(show(base), rate, lag))


def _weight(polynomial: Polynomial) -> Expr:
    factors = (factor for weight in polynomial.coefficients for factor in weight.denominator_factors())
    if any(factor.symbols and not factor.is_real for factor in factors):
        top, bottom = _over_real_denominator(polynomial.in_terms_of("k"))
        return over(show_polynomial(Polynomial.of(top, "k"), "k"), show(bottom))
    return show_signed_polynomial(polynomial, "k")


def _over_real_denominator(value: Exact) -> tuple[Exact, Exact]:
    """A sine of a parameter leaves factors such as 2e^{iω} − 1 below the bar, whose product is real but for a turn."""
    factors = (Exact(terms) for terms in split_sum(value.denominator.terms, real=False))
    value = value.numerator * product(factor.inverse() for factor in factors)
    turns = list(map(imaginary_part, by_exponent(value.denominator)))
    bottom = value.denominator * exp(-I * total(turns) / len(turns))
    bottom *= 1 if bottom.is_real else conjugate(bottom)
    bottom *= 1 if approximate(bottom).real > 0 else -1
    return value * bottom, bottom
