"""The data of a regulator problem, and whether it has a solution."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from symctrl.algebra.build import named
from symctrl.algebra.expression import Expr, Inverse, Name
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show_polynomial
from symctrl.errors import Refusal
from symctrl.solvers.shared.definiteness import definiteness, require_symmetric
from symctrl.solvers.shared.inverse import invert
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.values import multiplied_out
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.solvers.stability.places import count_by_factors, count_roots
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import hidden_polynomial, krylov_name
from symctrl.solvers.structure.mode_lists import modes_in_words
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Step

LARGEST_WRITTEN_TEST = 4


@dataclass(frozen=True)
class Regulator:
    A: Matrix
    B: Matrix
    Q: Matrix
    R: Matrix

    @cached_property
    def R_inverse(self) -> Matrix:
        return invert(self.R)

    @cached_property
    def S(self) -> Matrix:
        """BR⁻¹Bᵀ."""
        return self.B * self.R_inverse * self.B.T

    @cached_property
    def hamiltonian(self) -> Matrix:
        return Matrix.stacked([Matrix.beside([self.A, -self.S]), Matrix.beside([-self.Q, -self.A.T])])

    @property
    def symbols(self) -> frozenset[str]:
        return self.A.symbols | self.B.symbols | self.Q.symbols | self.R.symbols

    def name(self, letter: str) -> Name:
        return named(letter, {"A": self.A, "B": self.B, "Q": self.Q, "R": self.R}[letter])

    @property
    def gain_factor(self) -> Expr:
        """R⁻¹Bᵀ, as written."""
        return Inverse(self.name("R"), self.R_inverse) * self.name("B").T

    def riccati(self, P: Name) -> Expr:
        A = self.name("A")
        return A.T * P + P * A - P * self.name("B") * self.gain_factor * P + self.name("Q")


class RegulatorExists(Step):
    """`unreached` and `unweighted` are the polynomials of the modes that the input and the cost miss, if any."""

    A: Name
    B: Name
    Q: Name
    definite: bool
    controllability: Equal | None
    rank: Equal
    unreached: Expr | None
    unweighted: Expr | None
    detectable: bool

    def holds(self) -> bool:
        A, B, Q = map(matrix_of, (self.A, self.B, self.Q))
        found = _hidden(A, B, Q)
        shown = [Polynomial.of(scalar_of(p), "s") if p else Polynomial([1]) for p in (self.unreached, self.unweighted)]
        facts = definiteness(Q) == 1, count_by_factors(found[1]) == (0, 0)
        return (
            shown == list(found) and count_by_factors(found[0]) == (0, 0) and facts == (self.definite, self.detectable)
        )


def _hidden(A: Matrix, B: Matrix, Q: Matrix) -> tuple[Polynomial, Polynomial]:
    return hidden_polynomial(Pair.of(A, B)), hidden_polynomial(Pair.of(A, Q, dual=True))


def existence(regulator: Regulator) -> RegulatorExists:
    """Raises Refusal unless the Riccati equation has a stabilizing solution."""
    A, B, Q, R = regulator.A, regulator.B, regulator.Q, regulator.R
    require_symmetric("Q", Q)
    require_symmetric("R", R)
    if definiteness(R) < 1:
        raise Refusal("R must be positive definite, or some input would cost nothing or even lower the cost")
    if (weight := definiteness(Q)) < 0:
        raise Refusal("Q must be positive semidefinite, or some state would have a negative cost")
    unreached, unweighted = _hidden(A, B, Q)
    if count_by_factors(unreached) != (0, 0):
        modes = _modes(unreached, lambda outside, on: outside + on > 0)
        raise Refusal(
            f"the pair (A, B) is not stabilizable: the input cannot reach {modes}, so no feedback makes the loop stable"
        )
    outside, on_axis = count_by_factors(unweighted)
    if on_axis:
        raise Refusal(
            f"the pair (A, Q) is not detectable: Q puts no weight on {_modes(unweighted, lambda _, on: on > 0)}; "
            "the Riccati equation has a stabilizing solution only if each mode on the imaginary axis has some weight"
        )
    name = krylov_name(Pair.of(A, B))
    matrix = equal(name, grid(matrix_of(name))) if A.height <= LARGEST_WRITTEN_TEST else None
    missed, unseen = (show_polynomial(part, "s") if part.degree else None for part in (unreached, unweighted))
    letters = regulator.name("A"), regulator.name("B"), regulator.name("Q")
    ranked = has_rank(name, A.height - unreached.degree)
    return RegulatorExists(*letters, weight == 1, matrix, ranked, missed, unseen, not outside)


def _modes(polynomial: Polynomial, at_fault: Callable[[int, int], bool]) -> str:
    """Those of the factors that are at fault, by how many of their roots lie right of the axis and on it."""
    factors = ((factor, 1) for factor, _ in irreducible_factors(polynomial) if at_fault(*count_roots(factor)))
    return modes_in_words(multiplied_out(factors))
