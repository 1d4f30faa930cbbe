"""Sequences in the discrete time k, and their z-transform."""

from __future__ import annotations

from symctrl.algebra.calculus import derivative
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import Exact, total
from symctrl.algebra.modes import modes

Z = Exact.symbol("z")


def z_transform(value: Exact) -> Exact:
    """For sums of kᵐλᵏ. Each factor k is one application of −z·d/dz."""
    parts = []
    for rate, polynomial in modes(value, "k").items():
        transform = Z / (Z - exp(rate))
        for coefficient in polynomial.coefficients:
            parts.append(transform * coefficient)
            transform = -Z * derivative(transform, "z")
    return total(parts)
