"""The response by the Laplace transform (3.2.15), (3.2.16)."""

from __future__ import annotations

from symctrl.algebra.build import named, plus, s, t
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Inverse, Product, Transform
from symctrl.algebra.gates import by_gate
from symctrl.algebra.integration import T, laplace
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show, show_plain
from symctrl.solvers.laplace.forward_transform import forward_transform
from symctrl.solvers.laplace.inverse_transform import Page, inverse_transform
from symctrl.solvers.response.motion import Motion
from symctrl.solvers.shared.characteristic import ResolventParts, resolvent, shifted
from symctrl.solvers.shared.signals import from_start, real_modes, show_signal, signal
from symctrl.solvers.shared.values import substituted
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step, collect


class TransformedResponsePlan(Step):
    """A `late` start is moved to 0, and the state and the input are then called w and v."""

    late: bool
    free: bool
    forced: bool
    single: bool


class TransformedInput(Step):
    """The result is `restated` where the working ends in another form, or in several pieces."""

    moved: Equal | None
    working: tuple[Step, ...]
    restated: bool
    result: Equal


class InvertedEntry(Record):
    transform: Equal
    steps: tuple[Step, ...]


class InvertedResponse(Step):
    """`entries` are those that cannot be read straight from the table."""

    forced: bool
    scalar: bool
    transform: Equal
    entries: tuple[InvertedEntry, ...]
    result: Equal
    moved_back: Equal | None


def by_transform(motion: Motion) -> Derivation[tuple[Matrix, Matrix]]:
    """Returns the zero-input and the zero-state response."""
    x0, B = motion.x0, motion.B
    yield TransformedResponsePlan(bool(motion.t0), not x0.is_zero, motion.forced, B.width == 1)
    parts = yield from resolvent(motion.A)
    free = forced = Matrix.zeros(x0.height, 1)
    if not x0.is_zero:
        free = yield from _inverted(motion, parts, "zi", motion.initial, x0, None)
    if motion.forced:
        U = yield from _transformed_input(motion)
        name = signal("V" if motion.t0 else "U", U, of=s)
        forced = yield from _inverted(motion, parts, "zs", motion.input_matrix * name, B, U)
    return free, forced


def _transformed_input(motion: Motion) -> Derivation[Matrix]:
    t0, letter = motion.t0, "v" if motion.t0 else "u"
    u = motion.u.map(lambda entry: from_start(substitute(entry, {"t": T + t0}), Exact.of(0)))
    U, name, working = u.map(laplace), signal(letter, u), list[Step]()
    ending = None
    for index, entry in enumerate(u, 1):
        if entry and not _is_table_row(entry):
            channel = named(letter, entry, index if u.height > 1 else "", of=(t,))
            steps, found = collect(forward_transform(channel, letter.upper()))
            working += steps
            ending = found.written
    moved = equal(name, signal("u", u, of=plus([t, show(t0)])), show_signal(u)) if t0 else None
    result = equal(signal(letter.upper(), U, of=s), Transform(name), show_plain(U))
    yield TransformedInput(moved, tuple(working), ending != result.last, result)
    return U


def _inverted(
    motion: Motion, parts: ResolventParts, sub: str, source: Expr, constant: Matrix, U: Matrix | None
) -> Derivation[Matrix]:
    """(sI − A)⁻¹·source, where the source is a constant matrix, perhaps times U(s)."""
    letter, inputs = "w" if motion.t0 else "x", [show_plain(U)] if U and Matrix([[1]]) != U else []
    X = parts.value * constant * (U or 1)
    formula = Inverse(shifted(named("A", motion.A), s), parts.value) * source
    values = Product((parts.written, show_plain(constant), *inputs)) if X.height > 1 else None
    transform = equal(signal(letter.upper(), X, sub, s), formula, values, show_plain(X))
    entries, functions, page = [], [], Page()
    for index, entry in enumerate(X, 1):
        name = named(letter.upper(), entry, f"{sub},{index}" if X.height > 1 else sub, of=(s,))
        steps, function = collect(inverse_transform(name, letter, page=page)) if entry else ((), entry)
        if function and not _is_table_row(function):
            entries.append(InvertedEntry(equal(name, show(entry)), steps))
        functions.append(function)
    x = Matrix.column_of(functions)
    late = substituted(x, {"t": T - motion.t0})
    back = equal(signal("x", late, sub), signal(letter, late, sub, motion.elapsed), show_signal(late, motion.t0))
    result = equal(signal(letter, x, sub), show_signal(x))
    yield InvertedResponse(U is not None, x.height == 1, transform, tuple(entries), result, back if motion.t0 else None)
    return late


def _is_table_row(function: Exact) -> bool:
    """A multiple of δ(t), of tⁿ, of e^{at}, or of an undamped sine or cosine."""
    [(gate, factor), *others] = by_gate(function).items()
    if gate or others:
        return not others and gate is not None and gate.order == 1 and not gate.delay
    [mode, *more] = real_modes(Matrix([[factor]]))
    return not more and not isinstance(show(mode), Product)
