"""A gain for one input or output, through the canonical form or by Ackermann's formula."""

from __future__ import annotations

from dataclasses import replace

from symctrl.algebra.build import identity, plus, times
from symctrl.algebra.expression import Expr, Grid, Group, Inverse, Name, Sum
from symctrl.algebra.matrix import Matrix, polynomial_at
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show, show_pulled
from symctrl.solvers.shared.inverse import InverseByAdjugate, inverse_working, invert
from symctrl.solvers.shared.values import companion, last_unit
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.structure.canonical_form import actual_polynomial, canonical_change, coefficient_names
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import krylov_name
from symctrl.solvers.structure.new_state import Model, NamedChange, Naming
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class GainInCanonicalForm(Step):
    """`form` is empty if the pair is in that form as it stands."""

    dual: bool
    form: tuple[Equal, ...]
    loop: Expr
    wanted: Name
    gain: Equal


class GainInOldState(Step):
    """With `padded`, the part that cannot be moved gets no gain."""

    padded: bool
    gain: Equal


class AckermannFormula(Step):
    dual: bool
    formula: Equal
    powers: tuple[Equal, ...]
    polynomial: Equal


class AckermannInverse(Step):
    dual: bool
    working: Step | None
    inverse: Equal
    line: Equal


class AckermannProduct(Step):
    gain: Equal


def is_canonical(pair: Pair) -> bool:
    return last_unit(pair.order) == pair.B and companion(pair.A.characteristic()) == pair.A


def by_canonical_form(pair: Pair, wanted: Name, gain: Name, naming: Naming) -> Derivation[Name]:
    target = Polynomial.of(scalar_of(wanted), "s")
    actual = yield from actual_polynomial(pair.dynamics)
    value = pair.turned(Matrix([[target[k] - actual[k] for k in range(pair.order)]]))
    letters = [replace(a, star=True, value=target[k]) - a for k, a in enumerate(coefficient_names(actual))]
    numbers = [_difference(show(target[k]), show(actual[k])) for k in range(pair.order)]

    def step(form: tuple[Equal, ...], new: Pair, name: Name) -> Step:
        lines = (Grid(new.joined(entries).rows) for entries in (letters, numbers))
        return GainInCanonicalForm(pair.dual, form, new.closed_by(name), wanted, define(name, *lines))

    if is_canonical(pair):
        yield step((), pair, replace(gain, value=value))
        return replace(gain, value=value)
    naming = replace(naming, accent="bar") if naming.accent == "tilde" else naming
    change = yield from canonical_change(pair, naming)
    model, lines = change.rewrite(Model.of_pair(pair))
    new_gain = replace(gain, sub="", accent=naming.accent, value=value)
    yield step(tuple(equal(*line.sides[:2], line.last) for line in lines), model.pair(pair.dual), new_gain)
    return (yield from in_old_state(pair, change, new_gain, gain))


def _difference(left: Expr, right: Expr) -> Expr:
    return left - (Group(right) if isinstance(right, Sum) else right)


def in_old_state(pair: Pair, change: NamedChange, new_gain: Expr, gain: Name) -> Derivation[Name]:
    """K = K̄P⁻¹, or L = PL̄."""
    back = change.to_old if pair.dual else change.to_new
    found = replace(gain, value=matrix_of(pair.times(new_gain, back)))
    values = pair.times(grid(matrix_of(new_gain)), show_pulled(matrix_of(back)))
    yield GainInOldState(not isinstance(new_gain, Name), define(found, pair.times(new_gain, back), values))
    return found


def by_ackermann(pair: Pair, wanted: Name, gain: Name) -> Derivation[Name]:
    target, size = Polynomial.of(scalar_of(wanted), "s"), pair.order
    A, Q, unit = matrix_of(pair.dynamics), krylov_name(pair), pair.grid(last_unit(size).T)
    inverse = invert(matrix_of(Q))
    at_A = replace(wanted, arguments=(pair.dynamics,), value=polynomial_at(target, A))
    line = pair.times(unit, Inverse(Q, inverse))
    formula = pair.times(line, at_A)
    found = replace(gain, value=matrix_of(formula))

    def series(powers: list[Expr]) -> Expr:
        return plus(times(show(target[k]), powers[k]) for k in range(size, -1, -1))

    letters: list[Expr] = [identity(size), *(pair.dynamics**k for k in range(1, size + 1))]
    grids: list[Expr] = [grid(A**k) for k in range(size + 1)]
    polynomial = define(at_A, series(letters), series(grids) if size <= 3 else None)
    yield AckermannFormula(pair.dual, equal(found, formula), tuple(map(equal, letters[2:], grids[2:])), polynomial)
    working, inversion = inverse_working(matrix_of(Q), Q, inverse)
    if isinstance(working, InverseByAdjugate):
        working = working.adjugate  # the rank test has shown the determinant
    yield AckermannInverse(pair.dual, working, equal(*inversion), equal(line, grid(matrix_of(line))))
    yield AckermannProduct(define(found, pair.times(grid(matrix_of(line)), grid(matrix_of(at_A)))))
    return found
