"""Whether a given Φ(t) is a transition matrix, and what its properties (3.2.2) to (3.2.6) then give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symctrl.algebra.assumptions import fresh_variable
from symctrl.algebra.build import identity, named, number, t
from symctrl.algebra.calculus import derivative
from symctrl.algebra.evaluate import evaluate, same
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import At, Derivative, Expr, Inverse, MatrixExp, Name, Product, Symbol
from symctrl.algebra.integration import T
from symctrl.algebra.show import grid
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.memory import remember
from symctrl.solvers.shared.signals import from_start
from symctrl.solvers.shared.values import has_gates, substituted
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step

MOST_DERIVATIVES = 24


class TransitionQuestion(Question):
    matrices: tuple[Equal, ...]


class Trial(Record):
    """Two sides, worked out, and whether they are `met`."""

    left: Equal
    right: Equal
    outcome: Compare
    met: bool

    def holds(self) -> bool:
        sides = (self.left.last, self.outcome.left), (self.right.last, self.outcome.right)
        return self.met == (self.outcome.relation == "=") and all(same(evaluate(a), evaluate(b)) for a, b in sides)


class StartsAtIdentity(Step):
    name: Name
    trial: Trial


class SystemFromSlope(Step):
    name: Name
    slope: Equal
    matrix: Equal


class SolvesStateEquation(Step):
    """Where it does not, `witness` is the first derivative at 0 that differs from the same power of A."""

    name: Name
    trial: Trial
    witness: Trial | None


class FundamentalMatrix(Step):
    """The columns solve a state equation, and only their start is wrong."""

    matrix: Equal
    equation: Equal
    normalised: Equal


class InverseByReversal(Step):
    work: Equal


class ProductOfTransitions(Step):
    commutator: Trial
    product: Equal


class TransitionAnswer(Answer):
    trials: tuple[Trial, ...]
    transition: bool
    matrix: Equal | None
    inverse: Equal | None
    commutator: Trial | None

    def holds(self) -> bool:
        return self.transition == (len(self.trials) == 2 and all(trial.met for trial in self.trials))

    def results(self) -> Mapping[str, Result]:
        found: dict[str, Result] = {"transition": self.transition}
        found |= {key: claim.last if claim else None for key, claim in (("A", self.matrix), ("inverse", self.inverse))}
        return found | ({"commute": self.commutator.met} if self.commutator else {})


class TransitionCheck(Check):
    inverse: Equal
    composition: Equal


class NoTransitionCheck(Check):
    composition: Trial


def solve(problem: Problem, _method: str) -> Derivation[None]:
    phi, typed = _read(problem, "Phi", None)
    size = matrix_of(phi).height
    second = _read(problem, "Psi", size) if "Psi" in problem else None
    yield TransitionQuestion((typed, second[1]) if second else (typed,))
    A, trials = yield from _tested(phi, "1" if second else "")
    if A is None:
        yield TransitionAnswer(trials, False, None, None, None)
        composition = _trial(_worked(_at(phi, T * 2, number(2) * t)), _worked(Product((phi, phi))))
        if not composition.met:
            yield NoTransitionCheck(composition)
        return
    remember(("exponential", matrix_of(A)), matrix_of(phi))
    backwards = _at(phi, -T, -t)
    inverse = equal(Inverse(phi, matrix_of(backwards)), backwards, grid(matrix_of(backwards)))
    yield InverseByReversal(inverse)
    commutator = (yield from _product(phi, A, second[0])) if second else None
    yield TransitionAnswer(trials, True, define(A), inverse.ends, commutator)
    yield TransitionCheck(equal(phi * backwards, identity(size)), _composition(phi))


def _read(problem: Problem, key: str, size: int | None) -> tuple[Name, Equal]:
    given = problem.matrix(key, size, size, "t")
    if given.height != given.width:
        raise problem.error(key, f"{key} must be square, but it is {given.height} by {given.width}")
    value = given.map(lambda entry: from_start(entry, ZERO))
    if any(map(has_gates, value)):
        raise Refusal(f"{key} has an impulse or a delayed step, so it is no transition matrix: those are smooth")
    name = named(key, value, of=(t,))
    return name, equal(name, problem.typed_matrix(key, size, size, "t") if value == given else grid(value))


def _at(name: Name, time: Exact, written: Expr) -> Name:
    try:
        value = substituted(matrix_of(name), {"t": time})
    except ZeroDivisionError:
        raise Refusal(f"{name.letter} has no value at t = 0, so it is no transition matrix: that is I there") from None
    return replace(name, arguments=(written,), value=value)


def _worked(formula: Expr, *middle: Expr) -> Equal:
    return equal(formula, *middle, grid(matrix_of(formula)))


def _trial(left: Equal, right: Equal) -> Trial:
    met = matrix_of(left.last) == matrix_of(right.last)
    return Trial(left, right, Compare(left.first, "=" if met else "!=", right.first), met)


def _tested(phi: Name, sub: str) -> Derivation[tuple[Name | None, tuple[Trial, ...]]]:
    """A, or None if there is none, and the trials that decide it."""
    value, start = matrix_of(phi), _at(phi, ZERO, number(0))
    first = _trial(define(start), define(identity(value.height)))
    yield StartsAtIdentity(phi, first)
    slope = replace(phi, order=1, value=value.map(lambda entry: derivative(entry, "t")))
    if not first.met:
        yield from _as_fundamental(phi, start, slope)
        return None, (first,)
    initial_slope = _at(slope, ZERO, number(0))
    A = named("A", matrix_of(initial_slope), sub)
    yield SystemFromSlope(phi, define(slope, Derivative(phi, t)), define(A, initial_slope))
    second = _trial(_worked(A * phi, Product((grid(matrix_of(A)), grid(value)))), define(slope))
    yield SolvesStateEquation(phi, second, None if second.met else _first_difference(phi, A))
    return A if second.met else None, (first, second)


def _first_difference(phi: Name, A: Name) -> Trial | None:
    """A constant that tells the two sides apart, so that the parameter values at which it does not are found."""
    current = matrix_of(phi).map(lambda entry: derivative(entry, "t"))
    for order in range(2, MOST_DERIVATIVES):
        current = current.map(lambda entry: derivative(entry, "t"))
        if substituted(current, {"t": ZERO}) != matrix_of(A) ** order:
            return _trial(_worked(At(Derivative(phi, t, order), t, number(0))), _worked(A**order))
    return None


def _as_fundamental(phi: Name, start: Name, slope: Name) -> Derivation[None]:
    if matrix_of(start).det().is_zero or matrix_of(start).symbols:
        return
    initial_slope, back = _at(slope, ZERO, number(0)), Inverse(start, matrix_of(start).inverse())
    A = named("A", matrix_of(initial_slope * back))
    if matrix_of(A * phi) == matrix_of(slope):
        normalised = matrix_of(phi * back)
        yield FundamentalMatrix(
            define(A, initial_slope * back, grid(matrix_of(initial_slope)) * grid(matrix_of(back))),
            equal(Derivative(phi, t), A * phi),
            equal(MatrixExp(A, t, normalised), phi * back, grid(normalised)),
        )


def _product(phi: Name, A1: Name, psi: Name) -> Derivation[Trial]:
    """(3.2.6)."""
    other, _ = yield from _tested(psi, "2")
    if other is None:
        raise Refusal("Psi is no transition matrix; give it as Phi, in a problem of its own, to see why")
    commutator = _trial(_worked(A1 * other), _worked(other * A1))
    product = matrix_of(phi * psi)
    start = MatrixExp(A1 + other, t, product) if commutator.met else None
    yield ProductOfTransitions(commutator, equal(start, phi * psi, grid(product)))
    return commutator


def _composition(phi: Name) -> Equal:
    """(3.2.5)."""
    taken = matrix_of(phi).symbols
    t0, t1, t2 = (fresh_variable(f"t_{i}", f"tau_{i}", avoiding=taken) for i in range(3))

    def between(later: str, earlier: str) -> Name:
        return _at(phi, Exact.symbol(later) - Exact.symbol(earlier), Symbol(later) - Symbol(earlier))

    return equal(between(t2, t0) * between(t0, t1), between(t2, t1))


TASK = Task(solve, required=("Phi",), optional=("Psi",), marking=rules_in("transition"))
