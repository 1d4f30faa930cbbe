"""The change of state to the controllable canonical form, or to its dual."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate

from symctrl.algebra.build import det, named, number, s
from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.expression import Expr, Grid, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show_polynomial, show_pulled
from symctrl.solvers.shared.characteristic import characteristic_polynomial, shifted
from symctrl.solvers.shared.forms import written_out
from symctrl.solvers.shared.inverse import inverse_working, invert
from symctrl.solvers.shared.letters import free_letter
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import krylov_name
from symctrl.solvers.structure.new_state import NamedChange, Naming, new_state
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step, collect


class ActualPolynomial(Step):
    working: tuple[Step, ...]
    polynomial: Equal
    coefficients: tuple[Equal, ...]


class CoefficientTriangle(Step):
    dual: bool
    triangle: Equal


class LuenbergerChains(Step):
    """`indices` are the lengths of the chains, one for each input; `ends` number the last vector of each."""

    dual: bool
    source: Name
    indices: tuple[int, ...]
    chains: Equal
    working: Step | None
    inverse: Equal
    ends: tuple[int, ...]
    starts: tuple[Equal, ...]

    def holds(self) -> bool:
        source, inverse = (matrix_of(part) for part in (self.source, self.inverse.last))
        taken = [(inverse.column if self.dual else inverse.row)(end - 1) for end in self.ends]
        return (
            list(self.indices) == _indices(source.T if self.dual else source, len(self.indices))
            and self.ends == tuple(accumulate(index for index in self.indices if index))
            and taken == [matrix_of(start.last) for start in self.starts]
        )


class CanonicalChangeRecalled(Step):
    part: str
    meaning: Equal
    matrices: tuple[Equal, ...]


def coefficient_names(polynomial: Polynomial) -> list[Name]:
    """a₀ … aₙ₋₁, under a letter that no parameter has."""
    taken = {name.rstrip("_0123456789") for each in polynomial.coefficients for name in each.symbols}
    letter = free_letter(("a", "alpha", "c", "gamma"), taken)
    return [named(letter, polynomial[power], power) for power in range(polynomial.degree)]


def actual_polynomial(name: Name) -> Derivation[Polynomial]:
    working, polynomial = collect(characteristic_polynomial(name, "s"))
    alpha = named("alpha", polynomial.in_terms_of("s"), of=(s,))
    line = equal(alpha, det(shifted(name, s)), show_polynomial(polynomial, "s"))
    yield ActualPolynomial(working, line, tuple(map(define, coefficient_names(polynomial))))
    return polynomial


def coefficient_triangle(polynomial: Polynomial) -> Matrix:
    size = polynomial.degree
    return Matrix([polynomial[i + j + 1] for j in range(size)] for i in range(size))


def canonical_change(pair: Pair, naming: Naming) -> Derivation[NamedChange]:
    """For a pair of full rank. With one input, the reader must have seen `actual_polynomial`."""

    def cite(part: str, change: NamedChange) -> Step:
        matrices = equal(change.to_old, show_pulled(change.basis)), equal(change.to_new, show_pulled(change.inverse))
        return CanonicalChangeRecalled(part, change.meaning, matrices)

    derivation = _by_triangle if pair.B.width == 1 else _by_chains
    return (yield from once(("canonical", pair.key, naming), derivation(pair, naming), cite))


def _by_triangle(pair: Pair, naming: Naming) -> Derivation[NamedChange]:
    polynomial, Q = pair.A.characteristic(), krylov_name(pair)
    W = named("W", coefficient_triangle(polynomial))
    entries: list[Expr] = [*coefficient_names(polynomial), number(1), *[number(0)] * pair.order]
    letters = Grid(tuple(tuple(entries[i + 1 : i + 1 + pair.order]) for i in range(pair.order)))
    yield CoefficientTriangle(pair.dual, define(W, letters))
    formula = [pair.times(Q, W), written_out(pair.times(Q, W))]
    return (yield from new_state(formula, naming, pair.state, gives_new=pair.dual))


def _indices(Q: Matrix, inputs: int) -> list[int]:
    pivots = independent_columns(Q)
    return [sum(pivot % inputs == column for pivot in pivots) for column in range(inputs)]


def _by_chains(pair: Pair, naming: Naming) -> Derivation[NamedChange]:
    """Luenberger's form: a companion block for each input that the others leave something to do."""
    source = krylov_name(pair)
    indices = _indices(pair.value(source), pair.B.width)
    inputs = [pair.named(pair.port.letter.lower(), column, k) for k, column in enumerate(pair.B.columns(), 1)]
    chains = pair.joined(
        pair.times(pair.dynamics**k, start) if k else start
        for start, index in zip(inputs, indices)
        for k in range(index)
    )
    M = named("M", matrix_of(chains))
    inverse = invert(matrix_of(M))
    working, inversion = inverse_working(matrix_of(M), M, inverse)
    lengths = [index for index in indices if index]
    ends = tuple(accumulate(lengths))
    starts = [pair.named("q", pair.turned(inverse).row(end - 1), k) for k, end in enumerate(ends, 1)]
    yield LuenbergerChains(
        pair.dual,
        source,
        tuple(indices),
        define(M, chains),
        working,
        equal(*inversion),
        ends,
        tuple(map(define, starts)),
    )
    rows = [pair.times(q, pair.dynamics**k) if k else q for q, length in zip(starts, lengths) for k in range(length)]
    stacked = replace(pair, dual=not pair.dual).joined(rows)
    return (yield from new_state([stacked], naming, pair.state, gives_new=not pair.dual))
