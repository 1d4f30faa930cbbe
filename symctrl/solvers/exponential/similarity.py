"""e^{At} through the diagonal, Jordan or modal form (3.2.26) to (3.2.31)."""

from __future__ import annotations

from symctrl.algebra.build import named, t
from symctrl.algebra.expression import MatrixExp, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_pulled
from symctrl.solvers.exponential.common import block_exponential, exponential_of
from symctrl.solvers.shared.eigenbasis import eigenbasis
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class FormExponential(Step):
    chained: bool
    paired: bool
    several: bool
    form: Equal
    exponential: Equal


class TransformBack(Step):
    chained: bool
    paired: bool
    work: Equal


def by_transformation(A: Matrix, convention: str) -> Derivation[Matrix]:
    found = yield from eigenbasis(A, real=True, convention=convention)
    change, name = found.change, found.name
    chained, paired = any(block.size > 1 for block in found.blocks), any(block.paired for block in found.blocks)
    inner = Matrix.block_diagonal([block_exponential(block.cell, block.size) for block in found.blocks])
    written = MatrixExp(name, t, inner)
    form = equal(name, change.to_new * named("A", A) * change.to_old, grid(found.form))
    yield FormExponential(chained, paired, len(found.blocks) > 1, form, equal(written, grid(inner)))
    half = change.basis * inner
    phi = half * change.inverse
    inverse = show_pulled(change.inverse)
    lines = Product((grid(change.basis), grid(inner), inverse)), Product((grid(half), inverse))
    yield TransformBack(chained, paired, equal(exponential_of(A, phi), change.to_old * written * change.to_new, *lines))
    return phi
