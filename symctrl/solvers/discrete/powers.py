"""The three ways to Aᵏ. Each stops one line short of the result, which the caller shows as it sees fit."""

from __future__ import annotations

from symctrl.algebra.build import named
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.exact import Exact, I
from symctrl.algebra.expression import Call, Inverse, InverseTransform, Name, Power, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.sequences import binomial_mode, rate_of
from symctrl.algebra.show import grid, show_pulled
from symctrl.algebra.show_sequence import k, show_sequence, turns_forwards
from symctrl.solvers.discrete.inverse_z import from_table, z
from symctrl.solvers.discrete.sequences import lettered_mode, polar_form, polar_values, sequence_grid
from symctrl.solvers.exponential.polynomial import MatrixFunction, interpolation
from symctrl.solvers.exponential.series import form_blocks
from symctrl.solvers.shared.characteristic import resolvent, shifted
from symctrl.solvers.shared.eigenbasis import banded, eigenbasis
from symctrl.solvers.shared.eigenvalues import eigenvalues, remember_eigenvalues, roots_of
from symctrl.solvers.shared.partial_fractions import partial_fractions
from symctrl.solvers.shared.similarity import NEW_FROM_OLD
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step, collect

LARGEST_FOR_Z_TRANSFORM = 3


class PowerByTransformPlan(Step):
    pass


class PowerFractions(Step):
    poles: Step
    numerator: Equal | None
    fractions: Step


class PowerFromTable(Step):
    table: Step
    work: Equal


class ReducePower(Step):
    theorem: Equal
    polynomial: Equal


class PowerEquations(Step):
    repeated: bool
    singular: bool
    equations: tuple[Equal, ...]
    polar: tuple[Step, ...]
    real_equations: tuple[Equal, ...]
    solution: Equal


class FormPower(Step):
    """Without a `form`, A is in that form already."""

    chained: bool
    backwards: bool
    form: Equal | None
    polar: tuple[Step, ...]
    power: Equal | None


class PowerTransformedBack(Step):
    work: Equal


def power_of(name: Name, powers: Matrix) -> Power:
    return Power(name, k, powers)


def usual_method(A: Matrix) -> str:
    if form_blocks(A):
        return "jordan"
    return "z-transform" if A.height <= LARGEST_FOR_Z_TRANSFORM else "cayley-hamilton"


def derive(A: Matrix, method: str, convention: str = NEW_FROM_OLD) -> Derivation[Matrix]:
    if method == "jordan":
        return _by_form(A, convention)
    return _by_z_transform(A) if method == "z-transform" else _by_polynomial(A)


def _by_z_transform(A: Matrix) -> Derivation[Matrix]:
    yield PowerByTransformPlan()
    parts = yield from resolvent(A, "z")
    poles, roots = roots_of(parts.determinant, "z", "pole")
    remember_eigenvalues(A, roots)
    written = shifted(named("A", A), z)
    inverse, adjugate = Inverse(written, parts.value), named("N", parts.adjugate, of=(z,))
    if A.height == 1:
        fractions, expansion = partial_fractions(inverse, parts.adjugate[0, 0], roots, variable="z")
    else:
        fractions, expansion = partial_fractions(inverse, parts.adjugate, roots, variable="z", written=adjugate)
    yield PowerFractions(poles, equal(adjugate, Call("adj", written)) if A.height > 1 else None, fractions)
    table, powers, modes = from_table(expansion)
    transform = InverseTransform(z * inverse, "z", powers)
    yield PowerFromTable(table, equal(power_of(named("A", A), powers), transform, modes))
    return powers


def _by_polynomial(A: Matrix) -> Derivation[Matrix]:
    roots = yield from eigenvalues(A)
    polar, _ = collect(polar_form(roots))
    function = MatrixFunction(
        k,
        taylor=binomial_mode,
        lettered=lambda root, order: lettered_mode(root.name, order),
        show=show_sequence,
        of_matrix=lambda powers: power_of(named("A", A), powers),
    )
    found = interpolation(A, roots, function)
    yield ReducePower(found.theorem, found.polynomial)
    repeated, singular = any(root.multiplicity > 1 for root in roots), any(not root.value for root in roots)
    yield PowerEquations(repeated, singular, found.equations, polar, found.real_equations, found.solution)
    yield found.assembly
    return found.value


def _by_form(A: Matrix, convention: str) -> Derivation[Matrix]:
    if blocks := form_blocks(A):
        yield FormPower(*_traits(blocks), None, _polar(blocks), None)
        return _form_power(blocks)
    found = yield from eigenbasis(A, real=True, convention=convention)
    change, blocks = found.change, [(block.cell, block.size) for block in found.blocks]
    polar, inner = _polar(blocks), _form_power(blocks)
    written = power_of(found.name, inner)
    form = equal(found.name, change.to_new * named("A", A) * change.to_old, grid(found.form))
    yield FormPower(*_traits(blocks), form, polar, equal(written, sequence_grid(inner)))
    half, inverse = change.basis * inner, show_pulled(change.inverse)
    powers = half * change.inverse
    lines = Product((grid(change.basis), sequence_grid(inner), inverse)), Product((sequence_grid(half), inverse))
    yield PowerTransformedBack(equal(power_of(named("A", A), powers), change.to_old * written * change.to_new, *lines))
    return powers


def _eigenvalue(cell: Matrix) -> Exact:
    return cell[0, 0] + I * cell[0, 1] if cell.height == 2 else cell[0, 0]


def _traits(blocks: list[tuple[Matrix, int]]) -> tuple[bool, bool]:
    """Whether there is a Jordan chain, and whether a pair turns backwards."""
    backwards = any(cell.height == 2 and not turns_forwards(rate_of(_eigenvalue(cell))) for cell, _ in blocks)
    return any(size > 1 for _, size in blocks), backwards


def _polar(blocks: list[tuple[Matrix, int]]) -> tuple[Step, ...]:
    return collect(polar_values(dict.fromkeys(_eigenvalue(cell) for cell, _ in blocks if cell.height == 2)))[0]


def _form_power(blocks: list[tuple[Matrix, int]]) -> Matrix:
    """(3.2.10) with f(λ) = λᵏ. The 2×2 cell of a complex pair multiplies as the number σ + ωi does."""

    def diagonal(cell: Matrix, order: int) -> Matrix:
        mode = binomial_mode(_eigenvalue(cell), order)
        if cell.height == 1:
            return Matrix([[mode]])
        across, height = real_part(mode), imaginary_part(mode)
        return Matrix([[across, height], [-height, across]])

    return Matrix.block_diagonal([banded([diagonal(cell, j) for j in range(size)], size) for cell, size in blocks])
