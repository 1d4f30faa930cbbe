"""Bringing in a new state from a basis that a solver has put together, and rewriting a system in it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from symctrl.algebra.build import named
from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.expression import Accent, Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_pulled
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.problems.trees import rewritten
from symctrl.solvers.shared.forms import name_in
from symctrl.solvers.shared.inverse import inverse_working, invert
from symctrl.solvers.shared.similarity import OLD_FROM_NEW, Change, convention
from symctrl.solvers.shared.writing import matrix_of
from symctrl.solvers.structure.duality import STATE, Pair, port_letter
from symctrl.solvers.structure.signal_equations import free_column
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Check, Derivation, Step

_LETTERS = "PTSUV"


class NewState(Step):
    """The identity needs no `inverse`."""

    meaning: Equal
    matrix: Equal
    working: Step | None
    inverse: Equal | None


class SimilarityCheck(Check):
    work: Equal


@dataclass(frozen=True)
class Naming:
    """How a change of state is written: what its matrix is called and means, and what marks the new state."""

    convention: str = OLD_FROM_NEW
    letter: str = "P"
    accent: Accent = "tilde"

    @staticmethod
    def read(problem: Problem, accent: Accent = "tilde") -> Naming:
        return Naming(convention(problem, OLD_FROM_NEW), accent=accent)

    @property
    def following(self) -> Naming:
        """For a further change, made after this one."""
        letter = _LETTERS[_LETTERS.index(self.letter) + 1]
        return Naming(self.convention, letter, "bar" if self.accent == "tilde" else "hat")


@dataclass(frozen=True)
class NamedChange(Change):
    naming: Naming
    old_state: Name

    @property
    def P(self) -> Name:
        return replace(super().P, letter=self.naming.letter)

    @property
    def is_identity(self) -> bool:
        return self.basis == Matrix.identity(self.basis.height)

    @property
    def meaning(self) -> Equal:
        """x = Px̃, or x̃ = Px."""
        state = free_column("x", self.basis.height)
        new, old = named("x", state, accent=self.naming.accent), replace(self.old_state, value=self.basis * state)
        return equal(old, self.P * new) if self.convention == OLD_FROM_NEW else equal(new, self.P * old)

    @property
    def definition(self) -> Equal:
        return equal(self.P, show_pulled(matrix_of(self.P)))

    def rewrite(self, model: Model) -> tuple[Model, tuple[Equal, ...]]:
        """The model in the new state, and the lines that find its matrices. D needs none."""
        old: dict[Expr, Name] = {Name(letter, bold=True): name for letter, name in model.names.items()}
        lines = self.transformed(replace(model.system, D=None), self.naming.accent)
        names = {letter: name_in(line) for letter, line in lines.items()}
        new = Model(names["A"], names.get("B"), names.get("C"), replace(STATE, accent=self.naming.accent))

        def renamed(side: Expr) -> Expr:
            return rewritten(side, lambda node: old.get(node, node))

        return new, tuple(equal(*map(renamed, line.sides)) for line in lines.values())

    def check(self, old: Name, new: Name) -> SimilarityCheck:
        product = show_pulled(matrix_of(old) * self.basis)
        return SimilarityCheck(equal(old * self.to_old, product, self.to_old * new))


@dataclass(frozen=True)
class Model:
    """A system as the page names it. No change of state touches D, so that is left out."""

    A: Name
    B: Name | None = None
    C: Name | None = None
    state: Name = STATE

    @staticmethod
    def of(system: System) -> Model:
        B, C = (named(letter, value) if value else None for letter, value in (("B", system.B), ("C", system.C)))
        return Model(named("A", system.A), B, C)

    @staticmethod
    def of_pair(pair: Pair) -> Model:
        B, C = (None, pair.port) if pair.dual else (pair.port, None)
        return Model(pair.dynamics, B, C, pair.state)

    @property
    def names(self) -> dict[str, Name]:
        return {letter: name for letter, name in zip("ABC", (self.A, self.B, self.C)) if name}

    @property
    def system(self) -> System:
        B, C = (matrix_of(name) if name else None for name in (self.B, self.C))
        return System(matrix_of(self.A), B, C)

    def pair(self, dual: bool) -> Pair:
        return Pair(self.A, self.names[port_letter(dual)], dual, self.state)


def completion(taken: Sequence[Matrix], candidates: Iterable[Matrix]) -> list[Matrix]:
    """The first of the candidates that are independent of the columns `taken` and of each other."""
    columns = [*taken, *candidates]
    places = independent_columns(Matrix.beside(columns)) if columns else ()
    return [columns[place] for place in places if place >= len(taken)]


def new_state(
    formula: Sequence[Expr], naming: Naming, old_state: Name = STATE, *, gives_new: bool = False
) -> Derivation[NamedChange]:
    """`formula` is a chain for the matrix of basis vectors; with `gives_new`, for the inverse of that."""
    matrix = matrix_of(formula[-1])
    inverse = invert(matrix)
    basis, rows = (inverse, matrix) if gives_new else (matrix, inverse)
    change = NamedChange(basis, rows, naming.convention, naming, old_state)
    known, other = (change.to_new, change.to_old) if gives_new else (change.to_old, change.to_new)
    working, (_, *ending) = inverse_working(matrix, known, inverse)
    inversion = None if change.is_identity else equal(other, *ending)
    yield NewState(change.meaning, equal(known, *formula, grid(matrix)), working, inversion)
    return change
