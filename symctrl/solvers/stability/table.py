"""The Routh table, written out, and the count of roots that it gives."""

from __future__ import annotations

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import named, number, over, plus, put, times
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Derivative, Expr, Group, Negative, Power, Product, Quotient, Sum, Symbol
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show, show_polynomial
from symctrl.solvers.shared.forms import power_or_one
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.stability.dynamics import bilinear
from symctrl.solvers.stability.rows import Row, column_signs, entries, root_count, routh_rows
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Record, Step


class BilinearImage(Step):
    """`lost` is the fall in degree, which is the multiplicity of the root z = 1."""

    degree: int
    variable: Symbol
    work: Equal
    lost: int

    def holds(self) -> bool:
        return self.lost == self.degree - polynomial_of(self.work.last, self.variable).degree


class RouthRow(Record):
    """A row of zeros has an `auxiliary` polynomial; one that starts with a zero has an `epsilon`, or is `lifted`."""

    power: Expr
    entries: tuple[Expr, ...]
    working: tuple[Equal, ...]
    auxiliary: Equal | None
    derivative: Equal | None
    epsilon: Symbol | None
    lifted: Equal | None


class RouthTable(Step):
    """`signs` is empty where they depend on the parameters."""

    polynomial: Expr
    variable: Symbol
    rows: tuple[RouthRow, ...]
    signs: tuple[int, ...]

    def holds(self) -> bool:
        rows = routh_rows(polynomial_of(self.polynomial, self.variable))
        shown = [[scalar_of(entry) for entry in row.entries] for row in self.rows]
        same = shown == [entries(row.used, row.power) for row in rows]
        return same and (not self.signs or list(self.signs) == column_signs(rows))


class RouthCount(Step):
    """`mirrored` is the degree of the first auxiliary polynomial, and `at_one` counts the roots that w misses."""

    discrete: bool
    polynomial: Expr
    variable: Symbol
    outside: int
    on: int
    inside: int
    mirrored: int
    at_one: int

    def holds(self) -> bool:
        rows = routh_rows(polynomial_of(self.polynomial, self.variable))
        outside, on = root_count(rows, column_signs(rows))
        counted = (outside, on + self.at_one, rows[0].power - outside - on, _mirrored(rows))
        return counted == (self.outside, self.on, self.inside, self.mirrored)


def polynomial_of(written: Expr, variable: Symbol) -> Polynomial:
    return Polynomial.of(scalar_of(written), variable.name)


def bilinear_image(polynomial: Polynomial, variable: str) -> tuple[BilinearImage, Polynomial]:
    degree, w = polynomial.degree, Symbol(variable)
    image = bilinear(polynomial, degree)
    above, below = w + number(1), w - number(1)
    substituted = put(show_polynomial(polynomial, "z"), {"z": Group(Quotient(above, below))})
    cleared = plus(
        times(show(polynomial[k]), power_or_one(above, k), power_or_one(below, degree - k))
        for k in reversed(range(degree + 1))
    )
    name = named("q", image.in_terms_of(variable), of=(w,))
    work = equal(name, Product((below**degree, substituted)), cleared, show_polynomial(image, variable))
    return BilinearImage(degree, w, work, degree - image.degree), image


def routh_table(polynomial: Polynomial, variable: str, *, signed: bool = True) -> RouthTable:
    rows = routh_rows(polynomial)
    current().variables.update(row.epsilon for row in rows if row.epsilon)
    written = tuple(_written(rows, index, variable) for index in range(len(rows)))
    signs = tuple(column_signs(rows)) if signed else ()
    return RouthTable(show_polynomial(polynomial, variable), Symbol(variable), written, signs)


def routh_count(table: RouthTable, *, discrete: bool, at_one: int = 0) -> RouthCount:
    rows = routh_rows(polynomial_of(table.polynomial, table.variable))
    outside, on = root_count(rows, table.signs)
    inside = rows[0].power - outside - on
    return RouthCount(discrete, table.polynomial, table.variable, outside, on + at_one, inside, _mirrored(rows), at_one)


def _mirrored(rows: list[Row]) -> int:
    return next((row.power + 1 for row in rows if row.vanished), 0)


def _written(rows: list[Row], index: int, variable: str) -> RouthRow:
    row, symbol = rows[index], Symbol(variable)
    working = _cross_products(rows[index - 2], rows[index - 1], row) if index > 1 else ()
    auxiliary = derivative = lifted = None
    if row.vanished:
        above = rows[index - 1].used
        name = named("a", above.in_terms_of(variable), of=(symbol,))
        auxiliary = equal(name, show_polynomial(above, variable))
        derivative = equal(Derivative(name, symbol), show_polynomial(row.used, variable))
    elif row.used != row.computed and not row.epsilon:
        lift = (number(1) - symbol**2) ** ((row.power - row.computed.degree) // 2)
        lifted = equal(times(show_polynomial(row.computed, variable), lift), show_polynomial(row.used, variable))
    shown = tuple(map(show, entries(row.used, row.power)))
    epsilon = Symbol(row.epsilon) if row.epsilon else None
    return RouthRow(Power(symbol, number(row.power)), shown, working, auxiliary, derivative, epsilon, lifted)


def _cross_products(upper: Row, lower: Row, row: Row) -> tuple[Equal, ...]:
    """Where the entry to the upper right is missing, the rule only copies the one above that."""
    lines = []
    for k in range(row.power, -1, -2):
        if not lower.used[k - 1]:
            continue
        crossed = Sum((_pair(lower.first, upper.used[k]), Negative(_pair(upper.first, lower.used[k - 1]))))
        lines.append(equal(over(crossed, show(lower.first)), show(row.computed[k])))
    return tuple(lines)


def _pair(left: Exact, right: Exact) -> Expr:
    return Product((Group(show(left)), Group(show(right))))
