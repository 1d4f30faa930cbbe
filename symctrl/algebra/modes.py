"""A function of time as a sum of polynomials times exponentials, and what that form makes easy."""

from __future__ import annotations

from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.inversion import by_exponent
from symctrl.algebra.polynomial import Polynomial
from symctrl.errors import Refusal


def by_rate(value: Exact, name: str) -> dict[Exact, Exact]:
    """rate → factor, where the value is Σ factor·e^{rate·name}. A sine or cosine gives two complex rates."""
    parts: dict[Exact, Exact] = {}
    for exponent, factor in by_exponent(value).items():
        line = _line(exponent, name)
        parts[line[1]] = parts.get(line[1], ZERO) + factor * exp(line[0])
    return parts


def modes(value: Exact, name: str) -> dict[Exact, Polynomial]:
    """rate → polynomial, for a function without steps and impulses."""
    try:
        return {rate: Polynomial.of(factor, name) for rate, factor in by_rate(value, name).items()}
    except Refusal:
        raise _not_elementary(name) from None


def _line(exponent: Exact, name: str) -> Polynomial:
    line = Polynomial.of(exponent, name)
    if line.degree > 1:
        raise _not_elementary(name)
    return line


def _not_elementary(name: str) -> Refusal:
    return Refusal(
        f"only sums and products of powers of {name}, exponentials, sines and cosines can be worked, "
        f"each with an argument of the form a{name} + b"
    )
