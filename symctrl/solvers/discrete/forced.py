"""The response of a discrete-time system by the z-transform."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from symctrl.algebra.build import named, number, plus, times
from symctrl.algebra.complex_parts import conjugate
from symctrl.algebra.elementary import exp
from symctrl.algebra.exact import ONE, ZERO, Exact, product
from symctrl.algebra.expression import Call, Expr, Inverse, InverseTransform, Name, Product, Transform
from symctrl.algebra.gates import by_gate, pulse, step
from symctrl.algebra.matrix import Matrix, matrix_total
from symctrl.algebra.modes import modes
from symctrl.algebra.notation import notation
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial, linear
from symctrl.algebra.roots import Zero
from symctrl.algebra.sequences import K, Z, rate_of, sample, z_transform
from symctrl.algebra.show import show, show_plain
from symctrl.algebra.show_constant import has_named_roots
from symctrl.algebra.show_sequence import k, show_sequence, turns_forwards
from symctrl.solvers.discrete.inverse_z import from_table, z
from symctrl.solvers.shared.characteristic import ResolventParts, resolvent, shifted
from symctrl.solvers.shared.eigenvalues import Eigenvalue, roots_of
from symctrl.solvers.shared.forms import column_of
from symctrl.solvers.shared.partial_fractions import partial_fractions
from symctrl.solvers.shared.signals import constant_ratio, signal
from symctrl.solvers.shared.values import has_exponentials
from symctrl.solvers.shared.writing import matrix_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class DifferenceEquationPlan(Step):
    free: bool
    forced: bool
    single: bool


class SystemPoles(Step):
    poles: Step


class InputByDelays(Step):
    work: Equal
    parts: tuple[Equal, ...]


class InvertedSequence(Step):
    """The response to `input`, or to the initial state if that is None. A `partial` input is one of several parts."""

    name: Name | None
    input: Equal | None
    partial: bool
    transform: Equal
    numerator: Equal | None
    fractions: Step
    table: Step
    result: Equal


class DelayedSequences(Step):
    work: Equal


def show_column(column: Matrix) -> Expr:
    return column_of([show_sequence(entry) for entry in column])


def by_z_transform(A: Matrix, B: Matrix, x0: Matrix, u: Matrix) -> Derivation[tuple[Matrix, Matrix]]:
    """The zero-input and the zero-state response. Here and in `u`, a late start is held as an ordinary step in k."""
    forced = not (B * u).is_zero
    if any(pole.side and not pole.value.symbols and has_exponentials(pole.value) for pole in _poles_of(u)):
        notation().decimals = True  # exact coefficients would be long ratios of sin 1, cos 2 and the like
    yield DifferenceEquationPlan(not x0.is_zero, forced, B.width == 1)
    parts = yield from resolvent(A, "z")
    poles, roots = roots_of(parts.determinant, "z", "pole")
    yield SystemPoles(poles)
    work, free = _Inversion(A, B, parts, roots), Matrix.zeros(A.height, 1)
    if not x0.is_zero:
        free = yield from work.of_state(x0)
    if not forced:
        return free, Matrix.zeros(A.height, 1)
    pieces = _by_delay(u)
    if list(pieces) == [0]:
        return free, (yield from work.of_input(signal("u", u, of=k), "x", "zs"))
    return free, (yield from _with_delays(work, u, pieces))


def _by_delay(u: Matrix) -> dict[int, Matrix]:
    """N → v, the earliest first, where u is Σ v(k − N)·1(k − N)."""
    pieces: dict[int, list[Exact]] = {}
    for channel, entry in enumerate(u):
        for gate, factor in by_gate(entry).items():
            delay = int(gate.delay.rational or 0) if gate else 0
            part = factor * pulse(K) if gate and gate.order else sample(factor, K + delay)
            pieces.setdefault(delay, [ZERO] * u.height)[channel] += part
    return {delay: Matrix.column_of(pieces[delay]) for delay in sorted(pieces)}


def _shifted(column: Matrix, delay: int) -> Matrix:
    return column.map(lambda entry: sample(entry, K - delay))


def _delayed(column: Matrix, delay: int) -> Matrix:
    return _shifted(column, delay) * step(K - delay) if delay else column


def _with_delays(work: _Inversion, u: Matrix, pieces: dict[int, Matrix]) -> Derivation[Matrix]:
    """Parts that differ by a constant factor are worked once."""
    bases: list[Matrix] = []
    uses = []
    for delay, piece in pieces.items():
        known = ((index, ratio) for index, base in enumerate(bases) if (ratio := constant_ratio(piece, base)))
        index, weight = next(known, (len(bases), ONE))
        if index == len(bases):
            bases.append(piece)
        uses.append((delay, index, weight))

    def combined(letter: str, columns: list[Matrix]) -> Expr:
        terms = []
        for delay, index, weight in uses:
            elapsed = plus([k, number(-delay)])
            late = signal(letter, _shifted(columns[index], delay), index + 1, elapsed)
            terms.append(times(show(weight), late, Call("discrete_step", elapsed) if delay else number(1)))
        return plus(terms)

    names = [signal("v", base, index, k) for index, base in enumerate(bases, 1)]
    whole = equal(signal("u", matrix_of(show_column(u)), of=k), combined("v", bases))
    yield InputByDelays(whole, tuple(equal(name, show_column(base)) for name, base in zip(names, bases)))
    responses = []
    for name in names:
        responses.append((yield from work.of_input(name, "w", name.sub)))
    forced = matrix_total([_delayed(responses[index], delay) * weight for delay, index, weight in uses])
    written = show_column(forced)
    yield DelayedSequences(equal(signal("x", matrix_of(written), "zs", k), combined("w", responses), written))
    return forced


class _Inversion:
    def __init__(self, A: Matrix, B: Matrix, parts: ResolventParts, roots: list[Eigenvalue]) -> None:
        self.B, self.parts, self.roots = B, parts, roots
        self.inverse = Inverse(shifted(named("A", A), z), parts.value)
        self.explained = True

    def of_state(self, x0: Matrix) -> Derivation[Matrix]:
        formula = self.inverse * signal("x", x0, of=number(0))
        return self._inverted("x", "zi", None, None, [formula, self._values(show_plain(x0))], x0, [])

    def of_input(self, u: Name, letter: str, sub: str) -> Derivation[Matrix]:
        transform = matrix_of(u).map(z_transform)
        U = signal(u.letter.upper(), transform, u.sub, z)
        formula = self.inverse * named("B", self.B) * (U / z)
        inputs = [] if transform / Z == Matrix([[1]]) else [show_plain(transform / Z)]
        values = self._values(show_plain(self.B), *inputs)
        image = equal(U, Transform(show_column(matrix_of(u)), "z"), show_plain(transform))
        return self._inverted(letter, sub, u, image, [formula, values], self.B * transform / Z, _poles_of(matrix_of(u)))

    def _values(self, *factors: Expr) -> Expr | None:
        return Product((self.parts.written, *factors)) if self.B.height > 1 else None

    def _inverted(
        self,
        letter: str,
        sub: str,
        u: Name | None,
        image: Equal | None,
        lines: list[Expr | None],
        source: Matrix,
        added: list[Zero],
    ) -> Derivation[Matrix]:
        """From X(z)/z = (zI − A)⁻¹·source, where the source has at most the poles that are `added`."""
        if source.is_zero:
            return source
        poles = _merged([*self.roots, *added])
        top, poles = _in_lowest_terms(self.parts.adjugate * (source * _denominator(_merged(added))), poles)
        X = signal(letter.upper(), self.parts.value * source * Z, sub, z)
        scalar = top.height == 1
        numerator = named("N", top, of=(z,))
        fractions, expansion = partial_fractions(
            X / z,
            top[0, 0] if scalar else top,
            poles,
            variable="z",
            written=None if scalar else numerator,
            explained=self.explained,
        )
        self.explained = False
        table, x, in_modes = from_table(expansion)
        yield InvertedSequence(
            u,
            image,
            letter != "x",
            equal(X / z, *lines),
            None if scalar else equal(numerator, show(top)),
            fractions,
            table,
            equal(signal(letter, x, sub, k), InverseTransform(X, "z", x), None if scalar else in_modes, show_column(x)),
        )
        return x


def _pole(value: Exact, multiplicity: int) -> Zero:
    side = 0 if value.is_real else 1 if turns_forwards(rate_of(value)) else -1
    return Zero(value, multiplicity, linear(value), side)


def _poles_of(u: Matrix) -> list[Zero]:
    """Those of U(z)/z: the ratios of its modes, and 0 for a pulse."""
    counts: Counter[Exact] = Counter()
    for entry in u:
        for gate, factor in by_gate(entry).items():
            found = {ZERO: 1} if gate else {exp(rate): part.degree + 1 for rate, part in modes(factor, "k").items()}
            counts |= Counter(found)
    poles = [_pole(value, count) for value, count in counts.items()]
    return sorted(poles, key=lambda pole: (-abs(approximate(pole.value)), approximate(pole.sigma).real, -pole.side))


def _merged(poles: Iterable[Zero]) -> list[Zero]:
    """Equal poles as one. Each gets its real factor of lowest degree, since an input may share one root of a pair."""
    merged: list[Zero] = []
    for pole in poles:
        place = next((place for place, other in enumerate(merged) if other.value == pole.value), None)
        if place is not None:
            merged[place] = replace(merged[place], multiplicity=merged[place].multiplicity + pole.multiplicity)
        elif has_named_roots(pole.value) and pole.factor.degree > 1:
            merged.append(pole)
        else:
            mirror = linear(conjugate(pole.value)) if pole.side else Polynomial([1])
            merged.append(replace(pole, factor=linear(pole.value) * mirror))
    return merged


def _denominator(poles: list[Zero]) -> Exact:
    powers = {pole.factor: pole.multiplicity for pole in poles}
    return product(factor.in_terms_of("z") ** power for factor, power in powers.items())


def _in_lowest_terms(top: Matrix, poles: list[Zero]) -> tuple[Matrix, list[Zero]]:
    """Cancels the factors that every entry shares with the denominator."""
    entries = [Polynomial.of(entry, "z") for entry in top]
    left = {pole.factor: pole.multiplicity for pole in poles}
    for factor in left:
        while left[factor] and all((entry % factor).degree < 0 for entry in entries):
            entries, left[factor] = [entry // factor for entry in entries], left[factor] - 1
    remaining = [replace(pole, multiplicity=left[pole.factor]) for pole in poles if left[pole.factor]]
    return Matrix.column_of(entry.in_terms_of("z") for entry in entries), remaining
