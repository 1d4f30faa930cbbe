"""The arithmetic of the Routh table. A row is an even or an odd polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.signs import sign

MOST_ROWS_IN_EPSILON = 6


@dataclass(frozen=True)
class Row:
    """`computed` is the row as the rule gives it, and `used` is what stands in for it in a special case."""

    power: int
    computed: Polynomial
    used: Polynomial
    epsilon: str = ""

    @property
    def vanished(self) -> bool:
        return self.computed.degree < 0

    @property
    def first(self) -> Exact:
        return self.used[self.power]


def entries(row: Polynomial, power: int) -> list[Exact]:
    return [row[k] for k in range(power, -1, -2)]


def first_rows(polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    upper = Polynomial(ZERO if (polynomial.degree - k) % 2 else c for k, c in enumerate(polynomial.coefficients))
    return upper, polynomial - upper


def next_row(upper: Polynomial, lower: Polynomial) -> Polynomial:
    return upper - lower * Polynomial([0, upper.lead / lower.lead])


def routh_rows(polynomial: Polynomial, *, with_epsilon: bool = True) -> list[Row]:
    """A row that starts with k zeros takes an ε, or is multiplied by (1 − s²)ᵏ, which is positive all along the axis.

    The ε is the usual way, but it miscounts if it is needed twice or if its two rows share a factor.
    """
    taken = {name for coefficient in polynomial.coefficients for name in coefficient.symbols}
    epsilon = next(name for name in ("epsilon", *(f"epsilon_{k}" for k in range(len(taken)))) if name not in taken)
    upper, lower = first_rows(polynomial)
    rows = [Row(polynomial.degree, upper, upper)]
    for power in reversed(range(polynomial.degree)):
        if lower.degree < 0:
            row = Row(power, lower, upper.derivative())
        elif lower.degree < power and with_epsilon and power <= MOST_ROWS_IN_EPSILON and upper.gcd(lower).degree == 0:
            row = Row(power, lower, lower + Polynomial([0] * power + [Exact.symbol(epsilon)]), epsilon)
            with_epsilon = False
        else:
            row = Row(power, lower, lower * Polynomial([1, 0, -1]) ** ((power - lower.degree) // 2))
        rows.append(row)
        upper, lower = row.used, next_row(upper, row.used)
    return rows


def column_signs(rows: Sequence[Row]) -> list[int]:
    """The signs of the first column, as ε falls to 0."""
    epsilon = max(row.epsilon for row in rows)
    return [sign(_near_zero(row.first, epsilon) if epsilon else row.first) for row in rows]


def _near_zero(value: Exact, epsilon: str) -> Exact:
    parts = (Polynomial.of(part, epsilon).coefficients for part in (value.numerator, value.denominator))
    above, below = (next(filter(None, coefficients)) for coefficients in parts)
    return above / below


def sign_changes(signs: Sequence[int]) -> int:
    return sum(above != below for above, below in pairwise(signs))


def root_count(rows: Sequence[Row], signs: Sequence[int]) -> tuple[int, int]:
    """How many roots lie to the right of the imaginary axis, and how many on it."""
    auxiliary = next((index - 1 for index, row in enumerate(rows) if row.vanished), None)
    on_axis = 0 if auxiliary is None else rows[auxiliary].power - 2 * sign_changes(signs[auxiliary:])
    return sign_changes(signs), on_axis
