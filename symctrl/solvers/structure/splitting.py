"""Splitting a system into the parts that the input reaches and the output shows (4.2.20)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise, product

from symctrl.algebra.build import named, zero_matrix
from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.expression import Blocks, Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import krylov_name
from symctrl.solvers.structure.new_state import Model, NamedChange, Naming, completion, new_state
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class SplittingBasis(Step):
    """`vectors` are the columns `lines` of `source`, or in the dual its rows."""

    dual: bool
    source: Name
    lines: tuple[int, ...]
    vectors: tuple[Equal, ...]
    added: tuple[Equal, ...]

    def holds(self) -> bool:
        source = matrix_of(self.source)
        taken = [(source.row if self.dual else source.column)(line - 1) for line in self.lines]
        return taken == [matrix_of(vector.last) for vector in self.vectors]


class BlockForm(Step):
    kind_of_split: str
    products: tuple[Equal, ...]
    patterns: tuple[Equal, ...]
    blocks: tuple[Equal, ...]


class SplitRecalled(Step):
    part: str
    meaning: Equal
    change: Equal
    patterns: tuple[Equal, ...]
    blocks: tuple[Equal, ...]


@dataclass(frozen=True)
class Part:
    """`controllable` and `observable` are None where the decomposition does not tell."""

    number: int
    states: range
    controllable: bool | None
    observable: bool | None

    def is_driven_by(self, other: Part) -> bool:
        """Whether the block form has room for that."""
        reaches_input = other.controllable and self.controllable is False
        return not (reaches_input or (self.observable and other.observable is False))


def parts_of(method: str, sizes: list[int]) -> list[Part]:
    """Those that have any states."""
    kinds = product(
        *((True, False) if method in (test, "kalman") else (None,) for test in ("controllable", "observable"))
    )
    spans = pairwise([0, *accumulate(sizes)])
    parts = [
        Part(number, range(*span), reached, seen) for number, (span, (reached, seen)) in enumerate(zip(spans, kinds), 1)
    ]
    return [part for part in parts if part.states]


@dataclass(frozen=True)
class Split:
    """`model` is in the new state."""

    change: NamedChange
    model: Model
    parts: list[Part]

    def A(self, row: Part, column: Part) -> Name:
        return self._block(self.model.A, f"{row.number}{column.number}", row.states, column.states)

    def B(self, part: Part) -> Name:
        return self._block(self.model.names["B"], str(part.number), part.states, None)

    def C(self, part: Part) -> Name:
        return self._block(self.model.names["C"], str(part.number), None, part.states)

    def _block(self, name: Name, sub: str, rows: range | None, columns: range | None) -> Name:
        whole = matrix_of(name)
        value = whole.part(rows or range(whole.height), columns or range(whole.width))
        return replace(name, sub=sub, value=value) if len(self.parts) > 1 else name

    def subsystem(self, part: Part) -> Model:
        state = replace(self.model.state, sub=str(part.number))
        return Model(self.A(part, part), self.model.B and self.B(part), self.model.C and self.C(part), state)

    def patterns(self) -> tuple[Equal, ...]:
        """Each matrix in blocks, with 0 where the theory promises it."""
        parts, model = self.parts, self.model

        def block(name: Name, present: bool) -> Expr:
            return name if present else zero_matrix(*matrix_of(name).shape)

        shapes = {model.A: [[block(self.A(i, j), i.is_driven_by(j)) for j in parts] for i in parts]}
        if model.B:
            shapes[model.B] = [[block(self.B(part), part.controllable is not False)] for part in parts]
        if model.C:
            shapes[model.C] = [[block(self.C(part), part.observable is not False) for part in parts]]
        return tuple(equal(name, Blocks(tuple(map(tuple, rows)))) for name, rows in shapes.items())

    def blocks(self) -> tuple[Equal, ...]:
        names = (node for pattern in self.patterns() for node in pattern.last.walk() if isinstance(node, Name))
        return tuple(define(name) for name in names if name.letter != "0")


def block_form(model: Model, change: NamedChange, method: str, sizes: list[int]) -> Derivation[Split]:
    new, products = change.rewrite(model)
    split = Split(change, new, parts_of(method, sizes))
    yield BlockForm(method, () if change.is_identity else products, split.patterns(), split.blocks())
    return split


def split_by(model: Model, dual: bool, naming: Naming) -> Derivation[Split]:
    """For a pair whose rank the reader has seen to be neither 0 nor full."""

    def cite(part: str, split: Split) -> Step:
        return SplitRecalled(part, split.change.meaning, split.change.definition, split.patterns(), split.blocks())

    return (yield from once(("split", model, model.system, dual, naming), _split(model, dual, naming), cite))


def _split(model: Model, dual: bool, naming: Naming) -> Derivation[Split]:
    pair = model.pair(dual)
    step, vectors = _basis(pair)
    yield step
    change = yield from new_state([pair.joined(vectors)], naming, model.state, gives_new=dual)
    sizes = [len(step.vectors), len(step.added)]
    return (yield from block_form(model, change, "observable" if dual else "controllable", sizes))


def _basis(pair: Pair) -> tuple[SplittingBasis, list[Name]]:
    source = krylov_name(pair)
    Q = pair.value(source)
    lines = independent_columns(Q)
    taken = [Q.column(line) for line in lines]
    vectors = [*taken, *completion(taken, Matrix.identity(pair.order).columns())]
    names = [named("q" if pair.dual else "p", pair.turned(vector), k) for k, vector in enumerate(vectors, 1)]
    definitions = tuple(map(define, names))
    numbers = tuple(line + 1 for line in lines)
    return SplittingBasis(pair.dual, source, numbers, definitions[: len(lines)], definitions[len(lines) :]), names
