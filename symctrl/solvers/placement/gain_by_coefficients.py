"""A gain for one input or output, by matching the coefficients of the closed-loop polynomial."""

from __future__ import annotations

from dataclasses import replace

from symctrl.algebra.build import det, named, over, plus, put, s, times, unsigned
from symctrl.algebra.elimination import solve
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Grid, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show, show_polynomial
from symctrl.solvers.shared.characteristic import adjugate_at, shift, shifted
from symctrl.solvers.shared.determinant import determinant
from symctrl.solvers.shared.forms import written_out
from symctrl.solvers.shared.inverse import inverse_working, invert
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.reduction import row_reduction
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.structure.canonical_form import actual_polynomial
from symctrl.solvers.structure.duality import Pair
from symctrl.trace.claims import Equal, RowReduction, equal
from symctrl.trace.step import Derivation, Step

LARGEST_DIRECT_DETERMINANT = 3


class LoopInUnknowns(Step):
    unknowns: Equal
    matrix: Equal
    determinant: Step


class LoopByAdjugate(Step):
    dual: bool
    unknowns: Equal
    terms: tuple[Equal, ...]
    adjugate: Equal
    polynomial: Equal


class MatchedCoefficients(Step):
    """The equations are solved `in_turn`, or by `reduction`, or with parameters by an `inverse`."""

    wanted: Name
    equations: tuple[Equal, ...]
    in_turn: tuple[Equal, ...]
    reduction: RowReduction | None
    working: Step | None
    inverse: Equal | None
    gain: Equal


def by_coefficients(pair: Pair, wanted: Name, gain: Name) -> Derivation[Name]:
    size, target = pair.order, Polynomial.of(scalar_of(wanted), "s")
    parameters = pair.A.symbols | pair.B.symbols | scalar_of(wanted).symbols
    letter = free_letter(("l", "h", "g", "eta") if pair.dual else ("k", "f", "g", "kappa"), numbered(parameters))
    symbols = [f"{letter}_{index}" for index in range(1, size + 1)]
    unknown = replace(gain, value=pair.turned(Matrix([map(Exact.symbol, symbols)])))
    actual, layers = pair.A.resolvent_parts()
    columns = [layer * pair.B for layer in layers]
    if size <= LARGEST_DIRECT_DETERMINANT:
        yield _directly(pair, unknown)
    else:
        yield from actual_polynomial(pair.dynamics)
        yield _by_adjugate(pair, unknown, actual, columns)
    powers = range(size - 1, -1, -1)
    weights, right = Matrix.beside(columns).T, Matrix.column_of(target[k] - actual[k] for k in powers)
    values = solve(weights, right)
    assert values is not None, "the pair has full rank"
    names = [named(letter, value, index) for index, value in enumerate(values, 1)]
    lefts = weights * pair.value(unknown).T + Matrix.column_of(actual[k] for k in powers)
    equations = [equal(put(show(left), dict(zip(symbols, names))), show(target[k])) for left, k in zip(lefts, powers)]
    found = replace(gain, value=pair.turned(values.T))
    in_turn, reduction, working, inverse = _in_turn(weights, right, names), None, None, None
    if not in_turn and weights.symbols:
        working, (start, *_, end) = inverse_working(weights, grid(weights), invert(weights))
        inverse = equal(Grid(tuple((name,) for name in names)), start * grid(right), end * grid(right))
    elif not in_turn:
        reduction = row_reduction(Matrix.beside([weights, right]), split=size)[0]
    yield MatchedCoefficients(wanted, tuple(equations), in_turn, reduction, working, inverse, define(found))
    return found


def _directly(pair: Pair, unknown: Name) -> Step:
    loop, feedback = pair.closed_by(unknown), pair.times(pair.port, unknown)
    closed = matrix_of(loop)
    step, _ = determinant(shift(closed, Exact.symbol("s")), shifted(pair.dynamics, s) + feedback)
    return LoopInUnknowns(define(unknown), equal(loop, written_out(loop), grid(closed)), step)


def _by_adjugate(pair: Pair, unknown: Name, actual: Polynomial, columns: list[Matrix]) -> Step:
    """det(sI − A + BK) = α(s) + K adj(sI − A) B, which spares a large determinant in letters."""
    size, characteristic = pair.order, shifted(pair.dynamics, s)
    names = [pair.port, *(pair.named("w", column, k) for k, column in enumerate(columns) if k)]
    terms = [
        define(names[k], plus([pair.times(pair.dynamics, names[k - 1]), times(show(actual[size - k]), pair.port)]))
        for k in range(1, size)
    ]
    written = pair.times(Call("adj", characteristic), pair.port)
    series = plus(name if k == size - 1 else s ** (size - 1 - k) * name for k, name in enumerate(names))
    column = adjugate_at(columns, Exact.symbol("s"))
    alpha = named("alpha", actual.in_terms_of("s"), of=(s,))
    whole = actual.in_terms_of("s") + (pair.value(unknown) * column)[0, 0]
    closed = det(characteristic + pair.times(pair.port, unknown))
    polynomial = equal(closed, alpha + pair.times(unknown, written), show_polynomial(Polynomial.of(whole, "s"), "s"))
    return LoopByAdjugate(
        pair.dual, define(unknown), tuple(terms), equal(written, series, pair.grid(column)), polynomial
    )


def _in_turn(weights: Matrix, right: Matrix, names: list[Name]) -> tuple[Equal, ...]:
    """Substitution, if there is always an equation with just one new unknown. Otherwise nothing."""
    found: dict[int, Equal] = {}
    while len(found) < len(names):
        fresh = ([j for j, weight in enumerate(row) if weight and j not in found] for row in weights.rows)
        if not (ready := [(i, places[0]) for i, places in enumerate(fresh) if len(places) == 1]):
            return ()
        i, j = ready[0]
        turn = -1 if unsigned(show(weights[i, j]))[0] else 1
        known = [times(show(-weights[i, k] * turn), names[k]) for k in found if weights[i, k]]
        rest = over(plus([show(right[i, 0] * turn), *known]), show(weights[i, j] * turn))
        found[j] = define(names[j], rest if known else None)
    return tuple(found.values())
