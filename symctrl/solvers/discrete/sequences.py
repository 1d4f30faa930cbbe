"""Sequences on the page: matrices of them, and the polar form of the complex numbers that they are powers of."""

from __future__ import annotations

from collections.abc import Iterable
from math import factorial

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import named, number, plus, times
from symctrl.algebra.complex_parts import conjugate, imaginary_part
from symctrl.algebra.elementary import exp, log, sin
from symctrl.algebra.exact import Exact, I
from symctrl.algebra.expression import Call, Expr, Grid, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.roots import Zero
from symctrl.algebra.sequences import rate_of
from symctrl.algebra.show import show
from symctrl.algebra.show_sequence import cosine_of, k, rounded, show_angle, show_radius, show_sequence, turns_forwards
from symctrl.algebra.signs import sign
from symctrl.problems.problem import Problem
from symctrl.problems.trees import rewritten
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step


class ArcCosine(Record):
    """The angle between 0 and π that has this cosine."""

    name: Name
    cosine: Equal
    figure: Equal | None

    def holds(self) -> bool:
        return self.cosine.first == Call("cos", self.name) and sign(sin(scalar_of(self.name))) > 0


class PolarPair(Record):
    """The angle is given by its `arc_cosine`, where it has no short form."""

    root: Expr
    radius: Equal
    angle: Equal | None
    arc_cosine: ArcCosine | None

    def holds(self) -> bool:
        angle = self.arc_cosine.name if self.arc_cosine else self.angle.first if self.angle else number(0)
        return exp(log(scalar_of(self.radius.first)) + I * scalar_of(angle)) == scalar_of(self.root)


class PolarForm(Step):
    pairs: tuple[PolarPair, ...]


class SequenceLegend(Step):
    """What the letters in some formulas mean."""

    angles: tuple[ArcCosine, ...]
    pulses: bool

    def spelt_out(self, written: Expr) -> Expr:
        """With each θ as its arc cosine, for an answer that must stand alone."""
        meanings: dict[Expr, Expr] = {arc.name: Call("acos", arc.cosine.last) for arc in self.angles}
        return rewritten(written, lambda node: meanings.get(node, node))


def count_in_k() -> None:
    """From here on k is the time, and no parameter."""
    current().variables.add("k")


def require_constant(problem: Problem, **values: Matrix | None) -> None:
    for key, value in values.items():
        if value is not None and "k" in value.symbols:
            raise problem.error(key, f"k is the discrete time, and {key} must not depend on it; call a constant K")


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
    if not turns_forwards(rate):
        value, rate = conjugate(value), conjugate(rate)
    radius, angle = show_radius(rate), show_angle(imaginary_part(rate))
    if isinstance(angle, Name):
        return PolarPair(show(value), equal(named("r", scalar_of(radius), angle.sub), radius), None, _definition(angle))
    turn = equal(named("theta", imaginary_part(rate)), angle)
    return PolarPair(show(value), equal(named("r", scalar_of(radius)), radius), turn, None)


def _definition(name: Name) -> ArcCosine:
    value = scalar_of(name)
    figure = None if value.symbols else equal(name, rounded(value))
    return ArcCosine(name, equal(Call("cos", name), show(cosine_of(value) or 0)), figure)


def legend(written: Iterable[Expr]) -> SequenceLegend:
    nodes = [node for tree in written for node in tree.walk()]
    names = {node for node in nodes if isinstance(node, Name) and node.letter == "theta"}
    pulses = any(isinstance(node, Call) and node.function == "discrete_impulse" for node in nodes)
    return SequenceLegend(tuple(_definition(name) for name in sorted(names, key=lambda name: name.sub)), pulses)
