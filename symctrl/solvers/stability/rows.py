"""The arithmetic of the Routh table. A row is an even or an odd polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.signs import sign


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


def routh_rows(polynomial: Polynomial) -> list[Row]:
    """Each ε is far smaller than those before it, and keeps any factor that its two rows share.

    The bare textbook rule miscounts without either of these.
    """
    taken = {name for coefficient in polynomial.coefficients for name in coefficient.symbols}
    small = (name for k in count(1) if (name := "epsilon" if k == 1 else f"epsilon_{k}") not in taken)
    upper, lower = first_rows(polynomial)
    rows = [Row(polynomial.degree, upper, upper)]
    for power in reversed(range(polynomial.degree)):
        if lower.degree < 0:
            row = Row(power, lower, upper.derivative())
        elif lower.degree < power:
            shared, epsilon = upper.gcd(lower), next(small)
            nudge = Polynomial([0] * (power - shared.degree) + [Exact.symbol(epsilon)])
            row = Row(power, lower, lower + nudge * shared, epsilon)
        else:
            row = Row(power, lower, lower)
        rows.append(row)
        upper, lower = row.used, next_row(upper, row.used)
    return rows


def column_signs(rows: Sequence[Row]) -> list[int]:
    """The signs of the first column as each ε falls to 0."""
    epsilons = [row.epsilon for row in reversed(rows) if row.epsilon]
    return [sign(_leading(row.first.numerator, epsilons) / _leading(row.first.denominator, epsilons)) for row in rows]


def _leading(value: Exact, epsilons: Sequence[str]) -> Exact:
    for epsilon in epsilons:
        value = next(filter(None, Polynomial.of(value, epsilon).coefficients))
    return value


def sign_changes(signs: Sequence[int]) -> int:
    return sum(above != below for above, below in pairwise(signs))


def root_count(rows: Sequence[Row], signs: Sequence[int]) -> tuple[int, int]:
    """How many roots lie to the right of the imaginary axis, and how many on it."""
    auxiliary = next((index - 1 for index, row in enumerate(rows) if row.vanished), None)
    on_axis = 0 if auxiliary is None else rows[auxiliary].power - 2 * sign_changes(signs[auxiliary:])
    return sign_changes(signs), on_axis
