"""The Riccati equation, entry by entry."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from symctrl.algebra.build import named, number, zero_matrix
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Name, Product, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid
from symctrl.algebra.signs import known_sign, sign
from symctrl.solvers.equations.deduction import EntryEquations, Position, gap, upper_entries
from symctrl.solvers.equations.real_solutions import Alternatives, next_move, quadratic_roots, tidied
from symctrl.solvers.equations.unknowns import by_terms, grid_by_terms, name_of, symmetric_unknowns
from symctrl.solvers.lqr.numerical import stabilizing_solution
from symctrl.solvers.lqr.regulator import Regulator
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.stability.rows import routh_rows
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Derivation, Step

LARGEST_ORDER = 4
HIGHEST_DEGREE = 4
MOST_RADICALS = 5
MOST_CANDIDATES = 32


class RiccatiEntries(Step):
    unknown: Equal
    products: tuple[Equal, ...]
    entries: EntryEquations


class RiccatiRoot(Step):
    """`by_sign` says that `chosen` is a diagonal entry, and that the other options are negative."""

    alternatives: Alternatives
    chosen: Statement
    by_sign: bool

    def holds(self) -> bool:
        return self.chosen in self.alternatives.options and (not self.by_sign or _others_negative(self))


class RiccatiSolved(Step):
    working: tuple[Step, ...]
    solution: Equal


def _others_negative(step: RiccatiRoot) -> bool:
    others = (option for option in step.alternatives.options if option != step.chosen)
    return step.alternatives.roots and all(known_sign(scalar_of(option.right)) == -1 for option in others)


class _Search:
    """Follows each choice of root that could lead to the stabilizing solution.

    Without parameters, the numerical solution tells which root that is; with them, the closed loop does.
    """

    def __init__(self, regulator: Regulator) -> None:
        self.regulator = regulator
        self.unknown, self.names = symmetric_unknowns(regulator.A.height, regulator.symbols)
        self.diagonal = {name for i in range(regulator.A.height) for name in self.unknown[i, i].symbols}
        self.guide = {}
        if not regulator.symbols:
            self.guide = dict(zip(self.names, upper_entries(stabilizing_solution(regulator))))

    def paths(self, position: Position, steps: tuple[Step, ...] = ()) -> Iterator[tuple[tuple[Step, ...], Matrix]]:
        position = tidied(position)
        if not position.equations:
            if len(values := position.values()) == len(self.names):
                yield (*steps, *position.back_substitution()), substituted(self.unknown, values)
        elif self._manageable(position) and (move := next_move(position, _real_roots)):
            for index, after in enumerate(move.positions):
                if not isinstance(move.step, Alternatives):
                    yield from self.paths(after, (*steps, move.step))
                elif self._promising(option := move.step.options[index], move.step.roots):
                    yield from self.paths(after, (*steps, self._choice(move.step, option)))

    def _manageable(self, position: Position) -> bool:
        terms = (term for equation in position.equations for term in equation.value.terms)
        degrees = (sum(power for atom, power in term if not atom.symbols.isdisjoint(self.names)) for term in terms)
        return max(degrees) <= HIGHEST_DEGREE

    def _promising(self, option: Statement, is_root: bool) -> bool:
        if self.guide:
            size = max(abs(approximate(value)) for value in self.guide.values())
            return abs(approximate(substitute(gap(option), self.guide))) <= 1e-18 * (size + size * size)
        return not (is_root and self._on_diagonal(option) and known_sign(scalar_of(option.right)) == -1)

    def _on_diagonal(self, option: Statement) -> bool:
        return isinstance(option.left, Symbol) and name_of(option.left) in self.diagonal

    def _choice(self, alternatives: Alternatives, option: Statement) -> RiccatiRoot:
        step = RiccatiRoot(alternatives, option, True)
        return step if self._on_diagonal(option) and step.holds() else RiccatiRoot(alternatives, option, False)

    def first_column(self, P: Matrix) -> list[Exact]:
        """Of the closed loop's Routh table. It is positive for the stabilizing solution alone."""
        polynomial = (self.regulator.A - self.regulator.S * P).characteristic()
        if polynomial.degree <= 2 or any(known_sign(c) in (0, -1) for c in polynomial.coefficients):
            return list(polynomial.coefficients)
        return [row.computed[row.power] for row in routh_rows(polynomial)]

    def solution(self) -> tuple[tuple[Step, ...], Matrix] | None:
        residual = matrix_of(self.regulator.riccati(named("P", self.unknown)))
        for steps, P in islice(self.paths(Position.of(upper_entries(residual), self.names)), MOST_CANDIDATES):
            if self.guide:
                return steps, P
            column = self.first_column(P)
            signs = [known_sign(entry) for entry in column]
            if {*signs} <= {1, None} and all(known or sign(entry) > 0 for entry, known in zip(column, signs)):
                return steps, P
        return None


def _real_roots(value: Exact, name: str) -> list[Exact] | None:
    """Those in square roots, if there are no others."""
    polynomial, radicals = Polynomial.of(value, name).monic(), sum(bool(atom.degree) for atom in value.atoms)
    if radicals > (MOST_RADICALS if polynomial.degree == 2 else 1):
        return None
    factors = [polynomial] if polynomial.degree == 2 else [factor for factor, _ in irreducible_factors(polynomial)]
    if any(factor.degree > 2 for factor in factors):
        return None
    roots = [-factor[0] for factor in factors if factor.degree == 1]
    real = (factor for factor in factors if factor.degree == 2 and known_sign(factor[1] ** 2 - factor[0] * 4) != -1)
    return roots + [root for factor in real for root in quadratic_roots(factor)]


def hand_solution(regulator: Regulator) -> tuple[tuple[Step, ...], Matrix] | None:
    """The working and P, if the equations give way one after another."""
    return _Search(regulator).solution() if regulator.A.height <= LARGEST_ORDER else None


def by_entries(regulator: Regulator, steps: tuple[Step, ...], P: Matrix) -> Derivation[Name]:
    unknown, names = symmetric_unknowns(P.height, regulator.symbols)
    letter, written = named("P", unknown), grid_by_terms(unknown, names)
    B, PB = regulator.name("B"), unknown * regulator.B
    outer = [grid_by_terms(PB, names), grid(regulator.R_inverse), grid_by_terms(PB.T, names)]
    products = (
        equal(letter * regulator.name("A"), grid_by_terms(unknown * regulator.A, names)),
        equal(
            letter * B * regulator.gain_factor * letter,
            Product(tuple(outer[::2] if Matrix.identity(PB.width) == regulator.R else outer)),
            grid_by_terms(unknown * regulator.S * unknown, names),
        ),
    )
    left = regulator.riccati(letter)
    equations = tuple(Statement(by_terms(entry, names), "=", number(0)) for entry in upper_entries(matrix_of(left)))
    yield RiccatiEntries(equal(letter, written), products, EntryEquations(left, zero_matrix(*P.shape), equations))
    yield RiccatiSolved(steps, define(named("P", P)))
    return named("P", P)
