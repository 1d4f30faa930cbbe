"""What the responses in continuous and in discrete time share: their data, and the way from two parts to x and y."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from symctrl.algebra.build import named, number, plus, t
from symctrl.algebra.expression import Expr, Grid, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show_plain
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.forms import as_grid, column_of, plain_name
from symctrl.solvers.shared.signals import signal
from symctrl.solvers.shared.systems import has_feedthrough
from symctrl.solvers.shared.writing import matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step

Writer: TypeAlias = Callable[[Matrix], Expr]


class PosedResponse(Record):
    """The fields that the question has in either kind of time. `conditions` are the initial state and the input."""

    method: str
    driven: bool
    single_input: bool
    outputs: int
    feedthrough: bool
    matrices: tuple[Equal, ...]
    conditions: tuple[Equal, ...]


class SplitSignal(Record):
    """Each claim is name = value."""

    whole: Equal
    zero_input: Equal
    zero_state: Equal


class ResponseParts(Record):
    x: SplitSignal
    y: SplitSignal | None

    def results(self) -> dict[str, Grid]:
        return {
            letter + suffix: as_grid(claim.last)
            for letter, split in (("x", self.x), ("y", self.y))
            if split
            for suffix, claim in (
                ("", split.whole),
                ("_zero_input", split.zero_input),
                ("_zero_state", split.zero_state),
            )
        }

    def names(self) -> list[Name]:
        wholes = [split.whole.first for split in (self.x, self.y) if split]
        return [name for name in wholes if isinstance(name, Name)]


class Superposition(Step):
    work: Equal


class OutputResponse(Step):
    """`parts` are the zero-input and zero-state outputs, where both occur."""

    continuous: bool
    parts: tuple[Equal, ...]
    work: Equal


def excitation(problem: Problem, system: System, variable: str) -> tuple[Matrix, Matrix, Expr]:
    """B, the initial state, and the input as it was typed. What is not given is zero."""
    if "x0" not in problem and "u" not in problem:
        raise problem.error("", "a response needs an initial state x0, an input u, or both")
    if "u" in problem and system.B is None:
        raise problem.error("u", "u has no meaning without B")
    B = system.B or Matrix.zeros(system.order, 1)
    x0 = problem.matrix("x0", system.order, 1) if "x0" in problem else Matrix.zeros(system.order, 1)
    if "u" not in problem:
        return B, x0, column_of([number(0)] * B.width)
    problem.matrix("u", B.width, 1, variable)  # reports a value that is not real, or has none, at its key
    return B, x0, column_of([entry for (entry,) in problem.typed_matrix("u", B.width, 1, variable).rows])


def outline(system: System) -> tuple[bool, bool, int, bool]:
    """The fields of `PosedResponse` from `driven` to `feedthrough`."""
    single_input = system.B is None or system.B.width == 1
    return system.B is not None, single_input, system.C.height if system.C else 0, has_feedthrough(system)


def posed_conditions(system: System, start: Name, typed: Expr, time: Expr) -> tuple[Equal, ...]:
    initial = equal(start, show_plain(matrix_of(start)))
    return (initial, equal(signal("u", matrix_of(typed), of=time), typed)) if system.B else (initial,)


def _split(letter: str, free: Matrix, forced: Matrix, time: Expr, written: Writer) -> SplitSignal:
    trees = {"": written(free + forced), "zi": written(free), "zs": written(forced)}
    return SplitSignal(*(equal(signal(letter, matrix_of(tree), sub, time), tree) for sub, tree in trees.items()))


def assembled(
    system: System, free: Matrix, forced: Matrix, u: Matrix, time: Expr, written: Writer
) -> Derivation[ResponseParts]:
    """x and y, from the zero-input and the zero-state response."""
    x = _split("x", free, forced, time, written)
    if not free.is_zero and not forced.is_zero:
        values = x.zero_input.last + x.zero_state.last if free.height > 1 else None
        yield Superposition(equal(x.whole.first, x.zero_input.first + x.zero_state.first, values))
    if system.C is None:
        return ResponseParts(x, None)
    C, D = system.C, system.D or Matrix.zeros(system.C.height, u.height)
    free, forced = C * free, C * forced + D * u
    y = _split("y", free, forced, time, written)

    def worked(output: Equal, state: Equal, *, fed: bool) -> Equal:
        formula, values = [named("C", C) * state.first], [Product((show_plain(C), state.last))]
        if fed and not (D * u).is_zero:
            name = signal("u", matrix_of(written(u)), of=time)
            formula.append(plain_name("D", D) * name)
            values.append(Product((show_plain(D), written(u))))
        return equal(output.first, plus(formula), plus(values), output.last)

    if free.is_zero or forced.is_zero:
        yield OutputResponse(time == t, (), worked(y.whole, x.whole, fed=True))
    else:
        parts = worked(y.zero_input, x.zero_input, fed=False), worked(y.zero_state, x.zero_state, fed=True)
        yield OutputResponse(time == t, parts, equal(y.whole.first, y.zero_input.first + y.zero_state.first))
    return ResponseParts(x, y)
