"""The parallel form: one block of A for each pole, from the partial fractions of g(s)."""

from __future__ import annotations

from itertools import groupby

from symctrl.algebra.build import named, plus, s
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.evaluate import as_scalar
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Quotient
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import linear
from symctrl.algebra.roots import Zero
from symctrl.algebra.show import show, show_polynomial
from symctrl.solvers.realize.plant import (
    Plant,
    Realization,
    equation,
    output_sum,
    siso,
    state_equations,
    transformed,
    unit,
)
from symctrl.solvers.shared.characteristic import factored
from symctrl.solvers.shared.eigenbasis import banded
from symctrl.solvers.shared.eigenvalues import roots_of
from symctrl.solvers.shared.partial_fractions import Term, partial_fractions
from symctrl.solvers.shared.typed_ratio import show_ratio
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class ParallelFractions(Step):
    direct: Equal | None
    factors: Equal | None
    poles: Step
    fractions: Step


class ParallelStates(Step):
    """`paired`: a complex pair over a completed square. `parts`: real and imaginary parts of complex fractions."""

    real: bool
    chained: bool
    paired: bool
    parts: bool
    states: tuple[Equal, ...]
    equations: tuple[Equal, ...]
    output: Equal


def parallel_form(plant: Plant) -> Derivation[Realization]:
    rest, u = plant.remainder.in_terms_of("s"), plant.u
    proper, direct = plant.g, None
    if plant.direct:
        proper = named("h", rest / scalar_of(u), of=(s,))
        split = [plus([show(plant.direct), part]) for part in (show_ratio(plant.remainder, plant.a), proper)]
        direct = equal(plant.g, *split)
    expanded, factors = show_polynomial(plant.a, "s"), factored(plant.a, "s")
    poles, roots = roots_of(plant.a, "s", "pole", "p")
    fractions, expansion = partial_fractions(proper, rest, roots)
    yield ParallelFractions(direct, None if factors == expanded else equal(expanded, factors), poles, fractions)
    blocks, B, branches = [], [], []
    terms = [term for term in expansion.terms if term.pole.side >= 0]
    for pole, group in groupby(terms, key=lambda term: term.pole):
        blocks.append(_block(pole))
        B += unit(blocks[-1].height, blocks[-1].height - 1)
        in_order = sorted(group, key=lambda term: term.wave == "cos")
        branches += [branch for term in in_order for branch in _branches(plant, term)]
    shapes, values, C = zip(*branches)
    states = plant.states(values)
    system = siso(Matrix.block_diagonal(blocks), B, C, plant.direct)
    yield ParallelStates(
        any(not term.pole.side for term in terms),
        any(term.power > 1 for term in terms),
        any(term.wave for term in terms),
        any(term.pole.side and not term.wave for term in terms),
        tuple(equation(transformed(state), shape * transformed(u)) for state, shape in zip(states, shapes)),
        state_equations(system, states, u),
        equation(plant.y, output_sum(system, states, u)),
    )
    return Realization(system, states)


def _block(pole: Zero) -> Matrix:
    cell = Matrix([[pole.sigma, pole.omega], [-pole.omega, pole.sigma]] if pole.side else [[pole.value]])
    return banded([cell, Matrix.identity(cell.height)], pole.multiplicity)


def _branches(plant: Plant, term: Term) -> list[tuple[Expr, Exact, Exact]]:
    """For each state that the term gives: its transfer function from the input, its value and its weight in y."""
    weight, shape = as_scalar(term.value), Quotient(term.above, term.below)
    if term.wave:
        return [(shape, scalar_of(shape) * scalar_of(plant.u), weight)]
    value = (plant.a // linear(term.pole.value) ** term.power).in_terms_of("s")
    if not term.pole.side:
        return [(shape, value, weight)]
    return [
        (Call("im", shape), imaginary_part(value), imaginary_part(weight) * -2),
        (Call("re", shape), real_part(value), real_part(weight) * 2),
    ]
