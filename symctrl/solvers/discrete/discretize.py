"""The model of a continuous system behind a zero-order hold."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import identity, named, number, put
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import At, Integral, Name, Product, Symbol
from symctrl.algebra.integration import antiderivative
from symctrl.algebra.notation import notation
from symctrl.algebra.show import grid, show
from symctrl.problems.problem import Problem
from symctrl.solvers.exponential import transition_matrix
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.keys import horizon
from symctrl.solvers.shared.letters import integration_variable, time_index
from symctrl.solvers.shared.signals import in_decimals
from symctrl.solvers.shared.values import substituted
from symctrl.solvers.shared.writing import define, given, given_system, matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step


class DiscretizeQuestion(Question):
    outputs: bool
    matrices: tuple[Equal, ...]
    period: Equal | None
    time: Symbol


class HoldPlan(Step):
    pass


class SampledTransition(Step):
    work: Equal


class HeldInput(Step):
    singular: bool
    matrix: Name
    integrand: Equal
    work: Equal

    def holds(self) -> bool:
        return self.singular == matrix_of(self.matrix).det().is_zero


class DiscretizeAnswer(Answer):
    """`output` is C and D, which sampling leaves alone."""

    A: Equal
    B: Equal
    decimals: tuple[Equal, ...]
    output: tuple[Equal, ...]

    def results(self) -> Mapping[str, Result]:
        return {"A": self.A.last, "B": self.B.last} | {key: claim.last for key, claim in zip("CD", self.output)}


class DiscretizeCheck(Check):
    work: Equal


def solve(problem: Problem, _method: str) -> Derivation[None]:
    system = problem.system()
    A, B = system.A, system.B
    assert B is not None
    period = horizon(problem, A.symbols | B.symbols, "T")
    written = show(period)
    posed = None if written == Symbol("T") else equal(named("T", period), written)
    time = time_index(A, B, system.C, system.D)
    yield DiscretizeQuestion(system.C is not None, given_system(system), posed, time)
    yield HoldPlan()
    phi = yield from transition_matrix(A)
    Ad = substituted(phi, {"t": period})
    sampled = named("A", Ad, "d")
    filled = put(grid(phi), {"t": written}) if notation().decimals else None
    yield SampledTransition(define(sampled, exponential_of(A, phi, written), filled))

    tau = integration_variable(A, B, period)
    moving = substituted(phi, {"t": Exact.symbol(tau.name)})
    kernel, integrand = moving * B, exponential_of(A, phi, tau) * named("B", B)
    primitive = kernel.map(lambda entry: antiderivative(entry, tau.name))
    Bd = substituted(primitive, {tau.name: period}) - substituted(primitive, {tau.name: ZERO})
    held = named("B", Bd, "d")
    yield HeldInput(
        A.det().is_zero,
        named("A", A),
        equal(integrand, Product((grid(moving), grid(B))), grid(kernel)),
        define(held, Integral(integrand, tau, number(0), written), At(grid(primitive), tau, written, number(0))),
    )
    yield DiscretizeAnswer(define(sampled), define(held), in_decimals(sampled, held), given(C=system.C, D=system.D))
    yield DiscretizeCheck(equal(named("A", A) * held, grid(A * Bd), (sampled - identity(A.height)) * named("B", B)))


TASK = Task(solve, required=("A", "B", "T"), optional=("C", "D"), marking=rules_in("discrete:sampling"))
