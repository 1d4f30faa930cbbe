"""A system that has both inputs and outputs."""

from __future__ import annotations

from symctrl.algebra.build import named, s
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Accent, Expr, Inverse, Name
from symctrl.algebra.matrix import Matrix
from symctrl.problems.system import System
from symctrl.solvers.shared.characteristic import adjugate_at, shifted
from symctrl.solvers.shared.writing import matrix_of


def ports(system: System) -> tuple[Matrix, Matrix, Matrix]:
    """B, C and D."""
    assert system.B is not None and system.C is not None and system.D is not None
    return system.B, system.C, system.D


def names_of(system: System, accent: Accent = "") -> list[Name]:
    """A, B, C and D."""
    return [named(letter, value, accent=accent) for letter, value in zip("ABCD", (system.A, *ports(system)))]


def is_single(system: System) -> bool:
    """Whether it has one input and one output."""
    return system.D is not None and system.D.shape == (1, 1)


def has_feedthrough(system: System) -> bool:
    return system.D is not None and not system.D.is_zero


def transfer_of(A: Name, B: Name, C: Name) -> Expr:
    """C(sI − A)⁻¹B, as written."""
    polynomial, layers = matrix_of(A).resolvent_parts()
    return C * Inverse(shifted(A, s), adjugate_at(layers, Exact.symbol("s")) / polynomial.in_terms_of("s")) * B
