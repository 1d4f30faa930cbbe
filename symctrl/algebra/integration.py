"""Integrals and Laplace transforms of time functions."""

from __future__ import annotations

from math import factorial

from symctrl.algebra.calculus import substitute
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ZERO, Exact, dot, total
from symctrl.algebra.gates import by_gate, not_before, step
from symctrl.algebra.modes import modes
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.signs import rely_on_nonzero

S, T = Exact.symbol("s"), Exact.symbol("t")


def antiderivative(value: Exact, name: str) -> Exact:
    """The one with no constant of integration, for a function without steps and impulses."""
    parts = []
    for rate, polynomial in modes(value, name).items():
        if rate.is_zero:
            weights = (coefficient / (power + 1) for power, coefficient in enumerate(polynomial.coefficients))
            parts.append(Polynomial([0, *weights]).in_terms_of(name))
            continue
        rely_on_nonzero(rate)
        reciprocal, mode = rate.inverse(), exp(rate * Exact.symbol(name))
        while polynomial.degree >= 0:  # by parts, until the polynomial is used up
            polynomial *= reciprocal
            parts.append(polynomial.in_terms_of(name) * mode)
            polynomial = polynomial.derivative() * -1
    return total(parts)


def integral(value: Exact, name: str, lower: Exact, upper: Exact) -> Exact:
    """The definite integral for upper ≥ lower. An impulse at the lower limit counts in full."""
    parts = []
    for gate, factor in by_gate(value).items():
        inside = gate is not None and not_before(gate.delay, lower)
        start = gate.delay if gate and inside else lower
        if gate and gate.order:
            begun = Exact.of(1) if gate.order == 1 and start == lower else step(upper - start, gate.order - 1)
            parts.append(factor * begun if inside else ZERO)
        else:
            whole = antiderivative(factor, name)
            area = substitute(whole, {name: upper}) - substitute(whole, {name: start})
            parts.append(area if start == lower else area * step(upper - start))
    return total(parts)


def laplace(value: Exact) -> Exact:
    """The one-sided transform, from t = 0⁻."""
    parts = []
    for gate, factor in by_gate(value).items():
        inside = gate is not None and not_before(gate.delay, ZERO)
        delay = gate.delay if gate and inside else ZERO
        if gate and gate.order:
            transform = factor * S ** (gate.order - 1) if inside else ZERO
        else:
            transform = _undelayed_transform(substitute(factor, {"t": T + delay}) if delay.terms else factor)
        parts.append(transform * exp(-delay * S))
    return total(parts)


def _undelayed_transform(value: Exact) -> Exact:
    weights, fractions = [], []
    for rate, polynomial in modes(value, "t").items():
        reciprocal = (S - rate).inverse()
        for power, coefficient in enumerate(polynomial.coefficients):
            weights.append(coefficient * factorial(power))
            fractions.append(reciprocal ** (power + 1))
    return dot(weights, fractions)
