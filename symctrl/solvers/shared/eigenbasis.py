"""The basis in which A takes its Jordan or real modal form."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import beside, named
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.elimination import null_space
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Inverse, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_pulled
from symctrl.errors import Refusal
from symctrl.solvers.shared.characteristic import adjugate_at, shift
from symctrl.solvers.shared.eigenvalues import Eigenvalue, eigenvalues
from symctrl.solvers.shared.eigenvectors import Chain, jordan_chains
from symctrl.solvers.shared.inverse import inverse_working, invert, is_inverted_by_hand
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, Change
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step, collect


class Eigenvectors(Step):
    chained: bool
    findings: tuple[Step, ...]


class RealParts(Step):
    parts: tuple[tuple[Equal, Equal], ...]


class BasisChange(Step):
    new_from_old: bool
    columns: Equal
    working: Step | None
    inverse: Equal


class BasisRecalled(Step):
    part: str
    new_from_old: bool
    matrices: tuple[Equal, ...]


@dataclass(frozen=True)
class Block:
    """A Jordan block. With `paired`, it is the real block of a complex pair, and has twice `size` rows."""

    eigenvalue: Eigenvalue
    size: int
    paired: bool

    @property
    def cell(self) -> Matrix:
        root = self.eigenvalue
        return Matrix([[root.sigma, root.omega], [-root.omega, root.sigma]] if self.paired else [[root.value]])

    @property
    def matrix(self) -> Matrix:
        return banded([self.cell, Matrix.identity(self.cell.height)], self.size)


def banded(diagonals: list[Matrix], size: int) -> Matrix:
    """An upper triangular arrangement of `size` × `size` cells: the main diagonal, the one above it, and so on."""
    zero = Matrix.zeros(*diagonals[0].shape)
    return Matrix.stacked(
        Matrix.beside(diagonals[j - i] if 0 <= j - i < len(diagonals) else zero for j in range(size))
        for i in range(size)
    )


@dataclass(frozen=True)
class Eigenbasis:
    change: Change
    blocks: list[Block]

    @property
    def form(self) -> Matrix:
        return Matrix.block_diagonal([block.matrix for block in self.blocks])

    @property
    def name(self) -> Name:
        """Λ, J or M, as the notes call the form."""
        letter = "Lambda" if all(block.size == 1 for block in self.blocks) else "J"
        return named("M" if any(block.paired for block in self.blocks) else letter, self.form)


def eigenbasis(A: Matrix, *, real: bool, convention: str = NEW_FROM_OLD) -> Derivation[Eigenbasis]:
    """Eigenvalues, eigenvectors and P, as titled steps. With `real`, complex pairs get real modal blocks."""
    roots = yield from eigenvalues(A)

    def cite(part: str, found: Eigenbasis) -> Step:
        change = found.change
        matrices = (equal(change.to_new, show_pulled(change.inverse)), equal(change.to_old, grid(change.basis)))
        return BasisRecalled(part, convention == NEW_FROM_OLD, matrices)

    paired = real and any(root.side for root in roots)
    return (yield from once(("eigenbasis", A, paired, convention), _eigenbasis(A, roots, paired, convention), cite))


def require_known_pairs(roots: list[Eigenvalue], instead: str) -> None:
    if any(root.is_named and root.value.symbols for root in roots):
        raise Refusal(
            f"which eigenvalues are complex depends on the parameters in a way not worked here; use {instead}"
        )


def _eigenbasis(A: Matrix, roots: list[Eigenvalue], paired: bool, convention: str) -> Derivation[Eigenbasis]:
    steps, chains = collect(jordan_chains(A, roots, conjugates=not paired))
    columns, pairs = list[Name](), []
    for chain in chains:
        for vector in chain.vectors:
            if paired and chain.eigenvalue.side:
                parts = _real_parts(vector)
                pairs.append((define(parts[0], Call("re", vector)), define(parts[1], Call("im", vector))))
                columns += parts
            else:
                columns.append(vector)
    yield Eigenvectors(any(chain.size > 1 for chain in chains), steps + (RealParts(tuple(pairs)),) * paired)
    basis = Matrix.beside(map(matrix_of, columns))
    by_hand = not basis.symbols and is_inverted_by_hand(basis)
    change = Change(basis, invert(basis) if by_hand else _left_eigenvectors(A, chains, paired), convention)
    yield basis_change(change, beside(columns))
    return Eigenbasis(change, [Block(c.eigenvalue, c.size, paired and c.eigenvalue.side != 0) for c in chains])


def basis_change(change: Change, columns: Expr) -> BasisChange:
    """The step that puts the basis vectors side by side and inverts the result."""
    new_from_old = change.convention == NEW_FROM_OLD
    working, (start, *rest) = inverse_working(change.basis, change.to_old, change.inverse)
    if new_from_old:
        start = Inverse(columns, change.inverse)
    lines = equal(change.to_old, columns, grid(change.basis)), equal(change.to_new, start, *rest)
    return BasisChange(new_from_old, lines[0], working, lines[1])


def _real_parts(vector: Name) -> list[Name]:
    value = matrix_of(vector)
    parts = (("alpha", real_part), ("beta", imaginary_part))
    return [named(letter, value.map(part), vector.sub, primes=vector.primes) for letter, part in parts]


def _left_eigenvectors(A: Matrix, chains: list[Chain], paired: bool) -> Matrix:
    """The inverse of the basis, found one eigenvalue at a time, so that no two named roots ever meet."""
    layers = A.resolvent_parts()[1]
    duals: dict[Exact, Matrix] = {}
    rows: list[Matrix] = []
    for root in dict.fromkeys(chain.eigenvalue for chain in chains):
        vectors = [vector for chain in chains if chain.eigenvalue is root for vector in chain.vectors]
        if root.side < 0:
            duals[root.value] = duals[conjugate(root.value)].map(conjugate)
        else:
            left = _left_vectors(A, layers, root)
            duals[root.value] = invert(left * Matrix.beside(map(matrix_of, vectors))) * left
        for row in map(duals[root.value].row, range(len(vectors))):
            rows += [row.map(real_part) * 2, row.map(imaginary_part) * -2] if paired and root.side else [row]
    return Matrix.stacked(rows)


def _left_vectors(A: Matrix, layers: list[Matrix], root: Eigenvalue) -> Matrix:
    if root.multiplicity > 1:
        return Matrix.beside(null_space((shift(A, root.value) ** root.multiplicity).T)).T
    rows = (adjugate_at([layer.row(i) for layer in layers], root.value) for i in range(A.height))
    return next(row for row in rows if not row.is_zero)
