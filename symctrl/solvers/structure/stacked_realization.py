"""Two realizations of a transfer matrix to start from: companion blocks, and Gilbert's diagonal form."""

from __future__ import annotations

from functools import partial

from symctrl.algebra.build import beside, named, number, over, plus, s
from symctrl.algebra.calculus import limit
from symctrl.algebra.elimination import echelon
from symctrl.algebra.expression import Blocks, Limit, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.show import grid, show, show_factors, show_plain, show_polynomial
from symctrl.problems.system import System
from symctrl.solvers.shared.forms import matrix_over
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.systems import transfer_of
from symctrl.solvers.shared.values import companion, last_unit, multiplied_out
from symctrl.solvers.shared.writing import define, given, matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step

Factors = dict[Polynomial, int]


class CompanionBlocks(Step):
    """`lines` write each column of G over its least common denominator; in the `dual`, each row."""

    dual: bool
    single: bool
    lines: tuple[Equal, ...]
    matrices: tuple[Equal, ...]
    transfer: Equal


class ResidueMatrix(Record):
    residue: Equal
    rank: Equal
    factors: Equal


class GilbertResidues(Step):
    expansion: Equal
    residues: tuple[ResidueMatrix, ...]


class GilbertMatrices(Step):
    matrices: tuple[Equal, ...]


def least_denominator(entries: Matrix) -> Factors:
    found: Factors = {}
    for entry in entries:
        for factor, power in RationalFunction.of(entry).factors:
            found[factor] = max(power, found.get(factor, 0))
    return found


def companion_blocks(name: Name) -> Derivation[tuple[System, bool]]:
    """A strictly proper G by columns, which is controllable; or by rows if that is smaller, which is observable."""
    G = matrix_of(name)
    orders = [
        sum(multiplied_out(least_denominator(line).items()).degree for line in side.columns()) for side in (G, G.T)
    ]
    dual, single = orders[1] < orders[0], G.shape == (1, 1)
    upright = G.T if dual else G
    lines, blocks, inputs, outputs = [], [], [], []
    for k, column in enumerate(upright.columns()):
        factors = least_denominator(column)
        if not factors:
            continue
        below = multiplied_out(factors.items())
        tops = [(part := RationalFunction.of(entry)).numerator * (below // part.denominator) for entry in column]
        top = Matrix.column_of(each.in_terms_of("s") for each in tops)
        line = name if upright.width == 1 else named("g", column.T if dual else column, k + 1, of=(s,))
        forms = show_factors(factors.items(), "s"), show_polynomial(below, "s")
        lines.append(equal(line, *(matrix_over(top.T if dual else top, form) for form in forms)))
        blocks.append(companion(below))
        inputs.append(last_unit(below.degree) * Matrix.identity(upright.width).row(k))
        outputs.append(Matrix([each[power] for power in range(below.degree)] for each in tops))
    A, B, C = Matrix.block_diagonal(blocks), Matrix.stacked(inputs), Matrix.beside(outputs)
    if dual:
        A, B, C = A.T, C.T, B.T
    if single and lines[0].last == show_plain(G):
        lines = []
    transfer = equal(transfer_of(named("A", A), named("B", B), named("C", C)), name)
    yield CompanionBlocks(dual, single, tuple(lines), given(A=A, B=B, C=C), transfer)
    return System(A, B, C), dual


def has_simple_real_poles(G: Matrix) -> bool:
    return all(factor.degree == power == 1 for factor, power in least_denominator(G).items())


def gilbert(name: Name) -> Derivation[System]:
    """A strictly proper G whose poles are simple and lie in the field of its coefficients."""
    G = matrix_of(name)
    poles = RationalFunction(Polynomial([1]), tuple(least_denominator(G).items())).poles()
    terms, residues, blocks, inputs, outputs = [], [], [], [], []
    for k, pole in enumerate(poles, 1):
        factor = show_polynomial(pole.factor, "s")
        R = named("R", matrix_of(factor * name).map(partial(limit, name="s", point=pole.value)), k)
        form = echelon(matrix_of(R))
        rank = len(form.pivots)
        outputs.append(named("C", matrix_of(R).part(range(G.height), form.pivots), k))
        inputs.append(named("B", Matrix(form.matrix.rows[:rank]), k))
        blocks.append(Matrix.identity(rank) * pole.value)
        terms.append(over(number(1), factor) * R)
        factors = equal(R, outputs[-1] * inputs[-1], grid(matrix_of(outputs[-1])) * grid(matrix_of(inputs[-1])))
        residues.append(ResidueMatrix(define(R, Limit(factor * name, s, show(pole.value))), has_rank(R, rank), factors))
    yield GilbertResidues(equal(name, plus(terms)), tuple(residues))
    A, B, C = Matrix.block_diagonal(blocks), Blocks(tuple((each,) for each in inputs)), beside(outputs)
    system = System(A, matrix_of(B), matrix_of(C))
    yield GilbertMatrices((*given(A=A), define(named("B", system.B), B), define(named("C", system.C), C)))
    return system
