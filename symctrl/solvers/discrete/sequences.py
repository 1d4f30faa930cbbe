"""Sequences on the page: matrices of them, and the polar form of the complex numbers that they are powers of."""

from __future__ import annotations

from collections.abc import Iterable
from math import factorial

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import named, number, plus, times
from symctrl.algebra.complex_parts import conjugate, imaginary_part
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Grid, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import approximate
from symctrl.algebra.roots import Zero
from symctrl.algebra.sequences import rate_of
from symctrl.algebra.show import show
from symctrl.algebra.show_sequence import cosine_of, k, rounded, show_angle, show_radius, show_sequence
from symctrl.problems.problem import Problem
from symctrl.problems.trees import rewritten
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step


class PolarPair(Record):
    root: Expr
    radius: Equal
    angle: Equal


class PolarForm(Step):
    pairs: tuple[PolarPair, ...]


def count_in_k() -> None:
    """From here on k is the time, and no parameter."""
    current().variables.add("k")


def require_constant(problem: Problem, **values: Matrix | None) -> None:
    for key, value in values.items():
        if value is not None and "k" in value.symbols:
            raise problem.error(key, f"k is the discrete time, and {key} must not depend on it; rename the parameter")


def sequence_grid(matrix: Matrix) -> Grid:
    return Grid(tuple(tuple(map(show_sequence, row)) for row in matrix.rows))


def lettered_mode(base: Expr, order: int) -> Expr:
    """(k choose order)·λ^(k − order), as a table has it."""
    elapsed = plus([k, number(-order)])
    if scalar_of(base).is_zero:
        return Call("discrete_impulse", elapsed)
    falling = times(*(plus([k, number(-step)]) for step in range(order)))
    weight = falling / number(factorial(order)) if order > 1 else falling
    return weight if base == number(1) else times(weight, base**elapsed)


def polar_form(roots: Iterable[Zero]) -> Derivation[None]:
    return polar_values(root.value for root in roots if root.side > 0)


def polar_values(values: Iterable[Exact]) -> Derivation[None]:
    if pairs := tuple(map(_polar, values)):
        yield PolarForm(pairs)


def _polar(value: Exact) -> PolarPair:
    rate = rate_of(value)
    if approximate(imaginary_part(rate)).real < 0:
        value, rate = conjugate(value), conjugate(rate)
    radius, angle = show_radius(rate), show_angle(imaginary_part(rate))
    sub = angle.sub if isinstance(angle, Name) else ""
    defined = _definition(angle) if isinstance(angle, Name) else equal(named("theta", imaginary_part(rate)), angle)
    return PolarPair(show(value), equal(named("r", scalar_of(radius), sub), radius), defined)


def _definition(angle: Name) -> Equal:
    value = scalar_of(angle)
    return equal(angle, Call("acos", show(cosine_of(value) or 0)), None if value.symbols else rounded(value))


def has_pulses(written: Iterable[Expr]) -> bool:
    return any(
        isinstance(node, Call) and node.function == "discrete_impulse" for tree in written for node in tree.walk()
    )


def angle_definitions(written: Iterable[Expr]) -> tuple[Equal, ...]:
    """For each θ in these formulas."""
    names = {node for tree in written for node in tree.walk() if isinstance(node, Name) and node.letter == "theta"}
    return tuple(_definition(name) for name in sorted(names, key=lambda name: name.sub))


def with_angles(written: Expr, definitions: Iterable[Equal]) -> Expr:
    """The formula with each θ spelt out, for an answer that must stand alone."""
    meanings = {definition.first: definition.sides[1] for definition in definitions}
    return rewritten(written, lambda node: meanings.get(node, node))
