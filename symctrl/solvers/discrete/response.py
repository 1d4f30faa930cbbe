"""The state and the output of a discrete-time system, in closed form or sample by sample."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import beside, named, number, plus
from symctrl.algebra.exact import ZERO
from symctrl.algebra.expression import Call, Expr, Name, Product, Transform
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.sequences import K, sample, standard_form
from symctrl.algebra.show import grid, show_plain
from symctrl.algebra.show_sequence import k
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.problems.trees import rewritten
from symctrl.solvers.discrete.forced import by_z_transform, show_column
from symctrl.solvers.discrete.sequences import SequenceLegend, count_in_k, legend, require_constant
from symctrl.solvers.shared.excitation import (
    PosedResponse,
    ResponseParts,
    assembled,
    excitation,
    outline,
    posed_conditions,
)
from symctrl.solvers.shared.signals import from_start, signal
from symctrl.solvers.shared.systems import has_feedthrough
from symctrl.solvers.shared.writing import given_system, matrix_of
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step

USUAL_STEPS, MOST_STEPS, CHECKED_STEPS = 4, 50, 2


class SequenceQuestion(PosedResponse, Question):
    """`steps` is None where a closed form is asked for."""

    steps: int | None


class SequenceChoice(Choice):
    pass


class WholeInstants(Step):
    """The input in the one form that sequences are held in, such as (−1)ᵏ for cos πk. `alike` proves it."""

    input: Equal
    alike: Equal


class SequenceAnswer(Answer):
    parts: ResponseParts
    legend: SequenceLegend

    def results(self) -> Mapping[str, Result]:
        return {key: self.legend.spelt_out(written) for key, written in self.parts.results().items()}


class SequenceCheck(Check):
    start: Equal
    samples: tuple[Equal, ...]
    equation: Equal


class Recursion(Step):
    inputs: tuple[Equal, ...]
    samples: tuple[Equal, ...]


class SampledOutputs(Step):
    samples: tuple[Equal, ...]


class SamplesAnswer(Answer):
    states: Equal
    outputs: Equal | None

    def results(self) -> Mapping[str, Result]:
        return {"states": self.states.last} | ({"outputs": self.outputs.last} if self.outputs else {})


class SamplesCheck(Check):
    work: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    system, steps = problem.system(), problem.integer("steps", USUAL_STEPS)
    if not 1 <= steps <= MOST_STEPS:
        raise problem.error("steps", f"steps must be from 1 to {MOST_STEPS}")
    count_in_k()
    B, x0, typed = excitation(problem, system, "k")
    require_constant(problem, A=system.A, B=B, C=system.C, D=system.D, x0=x0)
    u = matrix_of(typed)
    conditions = posed_conditions(system, signal("x", x0, of=number(0)), typed, k)
    last = steps if method == "recursion" else None
    yield SequenceQuestion(problem.method, *outline(system), given_system(system), conditions, last)
    if method == "recursion":
        yield from _by_recursion(system, B, x0, u, steps)
        return
    switched = _with_steps_kept(typed)
    if (standard := matrix_of(show_column(switched))) != u:
        u, written_input = standard, show_column(switched)
        yield WholeInstants(
            equal(signal("u", u, of=k), written_input), equal(Transform(typed, "z"), Transform(written_input, "z"))
        )
    free, forced = yield from by_z_transform(system.A, B, x0, switched)
    parts = yield from assembled(system, free, forced, switched, k, show_column)
    yield SequenceAnswer(parts, legend(parts.results().values()))
    yield _check(system.A, B, x0, u, matrix_of(parts.x.whole.first))


def _with_steps_kept(typed: Expr) -> Matrix:
    """The value of a discrete step is a sum of pulses, in which its start is lost. An ordinary step keeps it."""

    def ordinary(node: Expr) -> Expr:
        return Call("step", node.argument) if isinstance(node, Call) and node.function == "discrete_step" else node

    try:
        return matrix_of(rewritten(typed, ordinary)).map(lambda entry: standard_form(from_start(entry, ZERO)))
    except Refusal:
        raise Refusal(
            "the table of z-transforms covers powers of k, a^k, sines and cosines, and their sums, products and "
            "delays; for any other input use the method recursion"
        ) from None


def _at(letter: str, sequence: Matrix, instant: int) -> Name:
    try:
        return signal(letter, sequence.map(lambda entry: sample(entry, instant)), of=number(instant))
    except ZeroDivisionError:
        raise Refusal(f"{letter} has no value at k = {instant}") from None


def _linear(letters: str, matrices: tuple[Matrix, Matrix | None], x: Name, u: Name) -> tuple[Expr, Expr]:
    """Ax + Bu or Cx + Du, in letters and in values, without a term that is zero for want of an input."""
    terms = [(letters[0], matrices[0], x)]
    if matrices[1] is not None and not (matrices[1] * matrix_of(u)).is_zero:
        terms.append((letters[1], matrices[1], u))
    formula = plus(named(letter, matrix) * name for letter, matrix, name in terms)
    return formula, plus(Product((show_plain(matrix), show_plain(matrix_of(name)))) for _, matrix, name in terms)


def _check(A: Matrix, B: Matrix, x0: Matrix, u: Matrix, x: Matrix) -> SequenceCheck:
    states, samples = [signal("x", x0, of=number(0))], []
    for instant in range(CHECKED_STEPS):
        formula, _ = _linear("AB", (A, B), states[-1], _at("u", u, instant))
        states.append(_at("x", x, instant + 1))
        samples.append(equal(states[-1], formula, show_plain(matrix_of(formula))))
    following = signal("x", x.map(lambda entry: sample(entry, K + 1)), of=k + number(1))
    equation = equal(following, _linear("AB", (A, B), signal("x", x, of=k), signal("u", u, of=k))[0])
    return SequenceCheck(equal(_at("x", x, 0), show_plain(x0)), tuple(samples), equation)


def _by_recursion(system: System, B: Matrix, x0: Matrix, u: Matrix, steps: int) -> Derivation[None]:
    A, C = system.A, system.C
    inputs = [_at("u", u, instant) for instant in range(steps + 1)]
    states, lines = [signal("x", x0, of=number(0))], []
    for instant in range(steps):
        formula, values = _linear("AB", (A, B), states[-1], inputs[instant])
        states.append(signal("x", matrix_of(formula), of=number(instant + 1)))
        lines.append(equal(states[-1], formula, values, show_plain(matrix_of(formula))))
    needed = inputs if has_feedthrough(system) else inputs[:-1]
    yield Recursion(
        tuple(equal(each, show_plain(matrix_of(each))) for each in needed if "k" in u.symbols), tuple(lines)
    )
    outputs, lines = [], []
    if C is not None:
        for state, each in zip(states, inputs):
            formula, values = _linear("CD", (C, system.D), state, each)
            outputs.append(signal("y", matrix_of(formula), of=state.arguments[0]))
            lines.append(equal(outputs[-1], formula, values, show_plain(matrix_of(formula))))
        yield SampledOutputs(tuple(lines))
    yield SamplesAnswer(_side_by_side(states), _side_by_side(outputs) if outputs else None)
    last, name = min(steps, 3), named("A", A)
    pushes = [named("B", B) * each for each in inputs[:last] if not (B * u).is_zero]
    terms = [name**last * states[0], *(name ** (last - 1 - j) * p if j < last - 1 else p for j, p in enumerate(pushes))]
    yield SamplesCheck(equal(plus(terms), show_plain(matrix_of(states[last])), states[last]))


def _side_by_side(samples: list[Name]) -> Equal:
    return equal(beside(samples), grid(Matrix.beside(map(matrix_of, samples))))


TASK = Task(
    solve,
    required=("A",),
    optional=("B", "C", "D", "x0", "u", "steps"),
    methods=("z-transform", "recursion"),
    choose=lambda problem: SequenceChoice("recursion" if "steps" in problem else "z-transform"),
    marking=rules_in("discrete:response"),
)
