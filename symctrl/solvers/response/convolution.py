"""The response from the transition matrix and the convolution integral (3.1.3), (3.3.5)."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import named, plus, put, t, times
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact, total
from symctrl.algebra.expression import At, Call, Expr, Integral, Name, Product
from symctrl.algebra.gates import by_gate, step
from symctrl.algebra.generators import Gate
from symctrl.algebra.integration import T, antiderivative, integral
from symctrl.algebra.matrix import Matrix, combination, matrix_total
from symctrl.algebra.numeric import approximate
from symctrl.algebra.show import show, show_plain, show_since
from symctrl.solvers.exponential import transition_matrix
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.response.motion import Motion
from symctrl.solvers.shared.forms import size_of
from symctrl.solvers.shared.letters import integration_variable
from symctrl.solvers.shared.signals import constant_ratio, real_modes, show_signal, signal, since
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step


class ConvolutionPlan(Step):
    late: bool
    free: bool
    forced: bool
    single: bool


class ZeroInputResponse(Step):
    work: Equal


class ZeroStateResponse(Step):
    """`total` adds up the shares of the input's parts, where there are several or one starts late."""

    kernel: Equal
    several_inputs: bool
    shares: tuple[Step, ...]
    total: Equal | None


class InputTerm(Record):
    """One term of one input. `part` is None if it is the whole input."""

    channel: Name
    part: Expr | None
    delay: Expr | None


class ConvolvedShare(Step):
    term: InputTerm
    split: Equal | None
    integrals: tuple[Equal, ...]
    result: Equal | None


class SiftedShare(Step):
    term: InputTerm
    differentiated: bool
    result: Equal


class RepeatedShare(Step):
    term: InputTerm
    result: Equal


@dataclass(frozen=True)
class _Piece:
    """The term factor·gate of the input number `channel`, which acts from `start` on."""

    channel: int
    factor: Exact
    gate: Gate | None
    start: Exact

    @property
    def is_impulse(self) -> bool:
        return bool(self.gate and self.gate.order)

    @property
    def value(self) -> Exact:
        return self.factor * Exact.atom(self.gate) if self.gate else self.factor

    @property
    def written(self) -> Expr:
        """In t or in the time since it began, whichever is shorter."""
        if self.is_impulse:
            return show(self.value)
        return min(show(self.factor), show_since(self.factor, self.start), key=size_of)

    @property
    def from_zero(self) -> Matrix:
        return Matrix([[substitute(self.factor, {"t": T + self.start})]])


def by_convolution(motion: Motion) -> Derivation[tuple[Matrix, Matrix]]:
    """Returns the zero-input and the zero-state response."""
    A, x0, t0 = motion.A, motion.x0, motion.t0
    yield ConvolutionPlan(bool(t0), not x0.is_zero, motion.forced, motion.u.height == 1)
    phi = yield from transition_matrix(A)
    free = substituted(phi * x0, {"t": T - t0})
    if not x0.is_zero:
        formula = exponential_of(A, phi, motion.elapsed) * motion.initial
        values = Product((put(show_plain(phi), {"t": motion.elapsed}), show_plain(x0)))
        yield ZeroInputResponse(equal(signal("x", free, "zi"), formula, values, show_signal(free, t0)))
    if not motion.forced:
        return free, Matrix.zeros(A.height, 1)
    convolution = _Convolution(motion, phi)
    yield convolution.step
    return free, convolution.value


class _Convolution:
    def __init__(self, motion: Motion, phi: Matrix) -> None:
        self.motion, self.kernel = motion, phi * motion.B
        self.tau = integration_variable(self.kernel, motion.u, motion.x0, motion.t0)
        self.pieces = _pieces(motion)
        self.alone = len(self.pieces) == 1 and self.pieces[0].start == motion.t0
        self.names: list[Name] = []
        self.integral_count = 0
        shares = tuple(map(self._share, self.pieces))
        terms = [self._switched_on(piece, name) for piece, name in zip(self.pieces, self.names)]
        self.value = matrix_total([matrix_of(term) for term in terms])
        whole = equal(signal("x", self.value, "zs"), plus(terms), show_signal(self.value, motion.t0))
        values = Product((show_plain(phi), show_plain(motion.B)))
        kernel = equal(exponential_of(motion.A, phi) * motion.input_matrix, values, show_plain(self.kernel))
        self.step = ZeroStateResponse(kernel, motion.B.width > 1, shares, None if self.alone else whole)

    def _switched_on(self, piece: _Piece, name: Name) -> Expr:
        return name if piece.start == self.motion.t0 else name * Call("step", since(piece.start))

    def _name(self, value: Matrix) -> Name:
        self.names.append(signal("x", value, "zs") if self.alone else signal("w", value, len(self.names) + 1))
        return self.names[-1]

    def _term(self, piece: _Piece) -> InputTerm:
        u, late = self.motion.u, piece.start != self.motion.t0
        channel = named("u", u[piece.channel, 0], piece.channel + 1 if u.height > 1 else "", of=(t,))
        part = times(piece.written, Call("step", since(piece.start))) if late else piece.written
        part = piece.written if piece.is_impulse else part
        return InputTerm(channel, None if piece.value == channel.value else part, show(piece.start) if late else None)

    def _in_tau(self, kernel: Expr, piece: _Piece) -> Expr:
        integrand = times(put(kernel, {"t": t - self.tau}), put(piece.written, {"t": self.tau}))
        return Integral(integrand, self.tau, show(self.motion.t0 if piece.is_impulse else piece.start), t)

    def _share(self, piece: _Piece) -> Step:
        if piece.is_impulse:
            return self._sifted(piece)
        for earlier, name in zip(self.pieces, self.names):
            alike = earlier.channel == piece.channel and not earlier.is_impulse
            if alike and (weight := constant_ratio(piece.from_zero, earlier.from_zero)):
                return self._repeated(piece, name, weight, piece.start - earlier.start)
        return self._convolved(piece)

    def _convolved(self, piece: _Piece) -> ConvolvedShare:
        kernel = self.kernel.column(piece.channel)
        columns = real_modes(kernel) if kernel.height > 1 else {kernel[0, 0]: Matrix([[1]])}
        worked = [self._integral(mode, piece) for mode in columns]
        name = self._name(combination([area for area, _ in worked], list(columns.values())))
        if kernel.height == 1:
            return ConvolvedShare(self._term(piece), None, (equal(name, *worked[0][1]),), None)
        letters = [named("I", area, index) for index, (area, _) in enumerate(worked, self.integral_count + 1)]
        self.integral_count += len(letters)
        by_modes = plus(letter * show(column) for letter, column in zip(letters, columns.values()))
        return ConvolvedShare(
            self._term(piece),
            equal(name, self._in_tau(show(kernel), piece), by_modes),
            tuple(equal(letter, *lines) for letter, (_, lines) in zip(letters, worked)),
            equal(name, show_signal(matrix_of(name), piece.start)),
        )

    def _integral(self, mode: Exact, piece: _Piece) -> tuple[Exact, list[Expr]]:
        tau, lower = self.tau, show(piece.start)
        integrand = self._integrand(mode, piece.factor)
        area = integral(integrand, tau.name, piece.start, T)
        expanded = Integral(show(integrand), tau, lower, t)
        limits = At(show(antiderivative(integrand, tau.name)), tau, t, lower)
        return area, [self._in_tau(show(mode), piece), expanded, limits, show_since(area, piece.start)]

    def _integrand(self, kernel: Exact, function: Exact) -> Exact:
        tau = Exact.symbol(self.tau.name)
        return substitute(kernel, {"t": T - tau}) * substitute(function, {"t": tau})

    def _sifted(self, piece: _Piece) -> SiftedShare:
        kernel, motion = self.kernel.column(piece.channel), self.motion
        area = kernel.map(lambda entry: integral(self._integrand(entry, piece.value), self.tau.name, motion.t0, T))
        assert piece.gate is not None
        name = self._name(area.map(lambda entry: _opened(entry, piece.start)))
        work = self._switched_on(piece, name), self._in_tau(show_plain(kernel), piece), show_signal(area, motion.t0)
        return SiftedShare(self._term(piece), piece.gate.order > 1, equal(*work))

    def _repeated(self, piece: _Piece, earlier: Name, weight: Exact, lag: Exact) -> RepeatedShare:
        shifted = substituted(matrix_of(earlier), {"t": T - lag})
        copy = times(show(weight), signal(earlier.letter, shifted, earlier.sub, of=since(lag)))
        result = equal(self._name(shifted * weight), copy, show_signal(shifted * weight, piece.start))
        return RepeatedShare(self._term(piece), result)


def _pieces(motion: Motion) -> list[_Piece]:
    pieces = [
        _Piece(channel, factor, gate, gate.delay if gate else motion.t0)
        for channel, entry in enumerate(motion.u)
        if not motion.B.column(channel).is_zero
        for gate, factor in by_gate(entry).items()
    ]

    def place(piece: _Piece) -> tuple[int, bool, float, int]:
        order = piece.gate.order if piece.gate else 0
        return piece.channel, piece.start != motion.t0, approximate(piece.start).real, order

    return sorted(pieces, key=place)


def _opened(value: Exact, start: Exact) -> Exact:
    """Without the step at `start`."""
    parts = by_gate(value).items()
    return total(part * step(T - start, gate.order) if gate and gate.order else part for gate, part in parts)
