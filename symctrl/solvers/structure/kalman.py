"""The basis of the four-part Kalman decomposition."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import beside, named, zero_matrix
from symctrl.algebra.elimination import null_space
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.structure.new_state import completion
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step


class Subspace(Record):
    """The columns of a matrix are a basis of it. `defining` shows that they lie in it."""

    basis: Equal
    defining: Equal


class KalmanSubspaces(Step):
    """None stands for a subspace that holds only 0. `image` is Q_o·R, and the columns of `weights` its null space."""

    controllable: Subspace | None
    unobservable: Subspace | None
    image: Equal | None
    rank: Equal | None
    weights: Subspace | None


class KalmanGroup(Record):
    number: int
    size: int
    vectors: Equal | None

    def holds(self) -> bool:
        return self.size == (matrix_of(self.vectors.last).width if self.vectors else 0)


class KalmanBasis(Step):
    groups: tuple[KalmanGroup, ...]


@dataclass(frozen=True)
class Groups:
    """P₁ to P₄, without those that are empty; and the sizes of all four."""

    names: list[Name]
    sizes: list[int]


def kalman_groups(Qc: Name, Qo: Name) -> Derivation[Groups]:
    """Controllable and observable, only controllable, only observable, neither."""
    reached, unseen = completion([], matrix_of(Qc).columns()), null_space(matrix_of(Qo))
    R, N = (named(letter, Matrix.beside(columns)) for letter, columns in (("R", reached), ("N", unseen)))
    weights = null_space(matrix_of(Qo) * matrix_of(R)) if reached and unseen else []
    Z = named("Z", Matrix.beside(weights))
    both = bool(reached and unseen)
    yield KalmanSubspaces(
        Subspace(define(R), has_rank(beside([R, Qc]), len(reached))) if reached else None,
        _null_space(Qo, N) if unseen else None,
        equal(Qo * R, grid(matrix_of(Qo * R))) if both else None,
        has_rank(Qo * R, len(reached) - len(weights)) if both else None,
        _null_space(Qo * R, Z) if weights else None,
    )
    second = [matrix_of(R) * weight for weight in weights]
    first, fourth = completion(second, reached), completion(second, unseen)
    third = completion([*first, *second, *fourth], Matrix.identity(matrix_of(Qc).height).columns())
    groups = dict(enumerate((first, second, third, fourth), 1))
    names = {number: named("P", Matrix.beside(group), number) for number, group in groups.items() if group}
    lines = {number: define(name, R * Z if number == 2 else None) for number, name in names.items()}
    yield KalmanBasis(tuple(KalmanGroup(number, len(group), lines.get(number)) for number, group in groups.items()))
    return Groups(list(names.values()), [len(group) for group in groups.values()])


def _null_space(matrix: Expr, basis: Name) -> Subspace:
    return Subspace(define(basis), equal(matrix * basis, zero_matrix(matrix_of(matrix).height, matrix_of(basis).width)))
