"""Columns of time functions: their names, their real modes and their picture."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import pi

from symctrl.algebra.build import negated, plus, t, unsigned
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ZERO, Exact, total
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.gates import by_gate, not_before
from symctrl.algebra.integration import T
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.modes import modes
from symctrl.algebra.notation import notation, writing
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show, show_since
from symctrl.algebra.show_constant import has_decimals
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.forms import column_of, plain_name
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal
from symctrl.trace.figures import TimePlot

MOST_CURVES = 6


def signal(letter: str, column: Matrix, sub: str | int = "", of: Expr = t) -> Name:
    return plain_name(letter, column, sub, of=(of,))


def since(delay: Exact) -> Expr:
    return plus([t, negated(show(delay))])


def constant_ratio(mine: Matrix, theirs: Matrix) -> Exact | None:
    """The rational c with mine = c·theirs, if there is one."""
    entry, other = next((entry, other) for entry, other in zip(mine, theirs) if other.terms)
    monomial = next(iter(other.terms))
    ratio = Exact.of(entry.terms.get(monomial, 0) * other.scale) / (other.terms[monomial] * entry.scale)
    return ratio if mine == theirs * ratio else None


def from_start(value: Exact, start: Exact) -> Exact:
    """The same function from `start` on: a step that has opened by then is 1, and an earlier impulse is gone."""
    kept = []
    for gate, factor in by_gate(value).items():
        if gate is None or (not gate.order and (gate.delay == start or not not_before(gate.delay, start))):
            kept.append(factor)
        elif not_before(gate.delay, start):
            kept.append(factor * Exact.atom(gate))
    return total(kept)


def show_signal(column: Matrix, start: Exact = ZERO) -> Expr:
    return column_of([show_since(entry, start) for entry in column])


def in_decimals(*names: Name) -> tuple[Equal, ...]:
    """The same values rounded, where they are shown exactly and hold an irrational number but no parameter."""
    entries = [entry for name in names for entry in matrix_of(name)]
    if any(entry.symbols or has_decimals(entry) for entry in entries):
        return ()
    if all(entry.rational is not None for entry in entries):
        return ()
    with writing(replace(notation(), decimals=True)):
        return tuple(map(define, names))


def real_modes(column: Matrix) -> dict[Exact, Matrix]:
    """mode → constant column, where each mode is tᵐe^{σt}, perhaps times cos ωt or sin ωt."""
    entries = [modes(entry, "t") for entry in column]
    rates = list(dict.fromkeys(rate for entry in entries for rate in entry))
    found = {}
    while rates:
        rate = rates.pop(0)
        paired = conjugate(rate) in rates
        if paired:
            rates.remove(conjugate(rate))
        polynomials = [entry.get(rate, Polynomial([])) for entry in entries]
        for power in range(max(polynomial.degree for polynomial in polynomials) + 1):
            mode, weights = T**power * exp(rate * T), Matrix.column_of(each[power] for each in polynomials)
            if not paired:
                found[mode] = weights
                continue
            side = -1 if unsigned(show(imaginary_part(mode)))[0] else 1
            found[real_part(mode)] = weights.map(real_part) * 2
            found[imaginary_part(mode) * side] = weights.map(imaginary_part) * (-2 * side)
    return {mode: weights for mode, weights in found.items() if not weights.is_zero}


def time_plot(names: Sequence[Name], start: Exact, stop: Exact | None = None) -> TimePlot | None:
    """The entries of as many of these signals as fit. There is no picture of a parameter or of an impulse."""
    curves: dict[Name, Exact] = {}
    for name in names:
        column = matrix_of(name)
        if len(curves) + column.height <= MOST_CURVES:
            for index, entry in enumerate(column, 1):
                curves[replace(name, sub=str(index), bold=False, value=entry) if name.bold else name] = entry
    values = list(curves.values())
    if not any(values) or any(value.symbols - {"t"} for value in (*values, start, stop or ZERO)):
        return None
    parts = [part for value in values for part in by_gate(value).items()]
    if any(gate and gate.order for gate, _ in parts):
        return None
    last_start = max(approximate(gate.delay if gate else start).real for gate, _ in parts)
    span = _time_scale([approximate(rate) for _, factor in parts for rate in modes(factor, "t")])
    end = last_start + span if stop is None else approximate(stop).real
    written = tuple(show_since(value, start) for value in values)
    return TimePlot(tuple(curves), written, approximate(start).real, float(f"{end:.12g}"))


def _time_scale(rates: list[complex]) -> float:
    """Long enough for the slowest mode to settle, but short enough to show a growth or a fast wave."""
    wanted = [-5 / rate.real if rate.real < 0 else 6 * pi / abs(rate) for rate in rates if rate]
    limits = [3 / rate.real for rate in rates if rate.real > 0]
    limits += [30 * pi / abs(rate.imag) for rate in rates if abs(rate.imag) > 10 * abs(rate.real)]
    return min([max(wanted, default=5.0), *limits])


def require_elementary(problem: Problem, key: str, column: Matrix, variable: str = "t") -> None:
    """Refuses, at its own key, a function such as 1/t or sin t² that cannot be integrated or transformed."""
    try:
        for entry in column:
            for factor in by_gate(entry).values():
                modes(factor, variable)
    except Refusal as refusal:
        raise problem.error(key, str(refusal)) from None
