"""A change of state, under either meaning of P."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symctrl.algebra.build import named
from symctrl.algebra.expression import Accent, Expr, Inverse, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_pulled
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.trace.claims import Equal, equal

OLD_FROM_NEW, NEW_FROM_OLD = "x=Pz", "z=Px"


def convention(problem: Problem, default: str) -> str:
    return problem.choice("convention", (OLD_FROM_NEW, NEW_FROM_OLD), default)


@dataclass(frozen=True)
class Change:
    """The new basis vectors are the columns of `basis`. P is `basis` under x=Pz, and its `inverse` under z=Px."""

    basis: Matrix
    inverse: Matrix
    convention: str

    @cached_property
    def P(self) -> Name:
        return named("P", self.basis if self.convention == OLD_FROM_NEW else self.inverse)

    @cached_property
    def to_new(self) -> Expr:
        """The matrix that gives the new state from the old one, as written."""
        return Inverse(self.P, self.inverse) if self.convention == OLD_FROM_NEW else self.P

    @cached_property
    def to_old(self) -> Expr:
        return self.P if self.convention == OLD_FROM_NEW else Inverse(self.P, self.basis)

    def transformed(self, system: System, accent: Accent = "bar", A: Matrix | None = None) -> dict[str, Equal]:
        """For each of A, B, C, D that the system has: new name = formula = values = result.

        Pass the new `A` where its form is known beforehand.
        """
        left, right = show_pulled(self.inverse), show_pulled(self.basis)

        def line(letter: str, value: Matrix, formula: Expr, *values: Expr) -> Equal:
            return equal(named(letter, value, accent=accent), formula, Product(values) if values else None, grid(value))

        new_A = A or self.inverse * system.A * self.basis
        lines = {"A": line("A", new_A, self.to_new * named("A", system.A) * self.to_old, left, grid(system.A), right)}
        if (B := system.B) is not None:
            lines["B"] = line("B", self.inverse * B, self.to_new * named("B", B), left, grid(B))
        if (C := system.C) is not None:
            lines["C"] = line("C", C * self.basis, named("C", C) * self.to_old, grid(C), right)
        if (D := system.D) is not None:
            lines["D"] = line("D", D, named("D", D))
        return lines
