"""The state and the output for an initial state and an input (3.1, 3.3)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import named, plus, t, times
from symctrl.algebra.calculus import derivative
from symctrl.algebra.exact import Exact, total
from symctrl.algebra.expression import At, Derivative, Expr, Name
from symctrl.algebra.gates import by_gate
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.modes import modes
from symctrl.algebra.show import show, show_plain
from symctrl.problems.problem import Problem
from symctrl.solvers.response.convolution import by_convolution
from symctrl.solvers.response.motion import Motion
from symctrl.solvers.response.transform import by_transform
from symctrl.solvers.shared.excitation import (
    PosedResponse,
    ResponseParts,
    assembled,
    excitation,
    outline,
    posed_conditions,
)
from symctrl.solvers.shared.signals import from_start, require_elementary, show_signal, signal, time_plot
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import given_system, matrix_of
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.figures import TimePlot
from symctrl.trace.step import Answer, Check, Derivation, Question, Result


class ResponseQuestion(PosedResponse, Question):
    """With `missed`, the input has an impulse before the start."""

    missed: bool


class ResponseChoice(Choice):
    forced: bool


class ResponseAnswer(Answer):
    start: Expr
    parts: ResponseParts
    figure: TimePlot | None

    def results(self) -> Mapping[str, Result]:
        return self.parts.results()


class ResponseCheck(Check):
    """With `jump`, an impulse at the start moves the state at once, and the claims are for the time after it."""

    start: Expr
    jump: bool
    initial: Equal
    expected: Equal
    slope: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    system, t0 = problem.system(), problem.scalar("t0", 0)
    B, x0, typed = excitation(problem, system, "t")
    given_input = matrix_of(typed)
    require_elementary(problem, "u", given_input)
    motion = Motion(system.A, B, x0, given_input.map(lambda entry: from_start(entry, t0)), t0)
    matrices, conditions = given_system(system, scalar_gain=True), posed_conditions(system, motion.initial, typed, t)
    missed = _impulse_count(given_input) > _impulse_count(motion.u)
    yield ResponseQuestion(problem.method, *outline(system), matrices, conditions, missed)
    free, forced = yield from (by_convolution if method == "convolution" else by_transform)(motion)
    parts = yield from assembled(system, free, forced, motion.u, t, lambda column: show_signal(column, t0))
    yield ResponseAnswer(show(t0), parts, time_plot(parts.names(), t0))
    yield _check(motion, free + forced)


def _impulse_count(column: Matrix) -> int:
    return sum(bool(gate and gate.order) for entry in column for gate in by_gate(entry))


def _check(motion: Motion, x: Matrix) -> ResponseCheck:
    A, B, t0 = named("A", motion.A), motion.input_matrix, motion.t0

    def after_start(value: Exact) -> Exact:
        parts = by_gate(value).items()
        return total(part * Exact.atom(gate) if gate else part for gate, part in parts if not gate or gate.delay != t0)

    x, u = x.map(after_start), motion.u.map(after_start)
    state, jumps = signal("x", x), _jumps(motion, A)
    reached = show_plain(substituted(x, {"t": t0}))
    initial = equal(At(state, t, show(t0)), reached)
    start = equal(plus([motion.initial, *jumps]), reached)
    right = A * state if u.is_zero else A * state + B * signal("u", u)
    slope = show_signal(x.map(lambda entry: derivative(entry, "t")), t0)
    return ResponseCheck(show(t0), bool(jumps), initial, start, equal(Derivative(state, t), slope, right))


def _jumps(motion: Motion, A: Name) -> list[Expr]:
    """An impulse of weight c moves the state by Bc, its derivative by ABc, and so on."""
    parts = [by_gate(entry) for entry in motion.u]
    gates = {gate for part in parts for gate in part if gate and gate.delay == motion.t0}
    jumps: list[Expr] = []
    for gate in sorted(gates, key=lambda gate: gate.order):
        weights = Matrix.column_of(part.get(gate, 0) for part in parts)
        column = A ** (gate.order - 1) * motion.input_matrix if gate.order > 1 else motion.input_matrix
        jumps.append(column * show(weights) if weights.height > 1 else times(show_plain(weights), column))
    return jumps


def _choose(problem: Problem) -> ResponseChoice:
    """Products of waves make long integrals, which the Laplace transform turns into partial fractions."""
    system = problem.system()
    u = matrix_of(excitation(problem, system, "t")[2])
    require_elementary(problem, "u", u)
    rates = (rate for entry in u for factor in by_gate(entry).values() for rate in modes(factor, "t"))
    waves = any(not rate.is_real for rate in rates)
    return ResponseChoice("laplace" if waves and system.order <= 3 else "convolution", not u.is_zero)


TASK = Task(
    solve,
    required=("A",),
    optional=("B", "C", "D", "x0", "u", "t0"),
    methods=("convolution", "laplace"),
    choose=_choose,
    agree_on=("x", "y"),
    marking=rules_in("response"),
)
