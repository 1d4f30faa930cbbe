"""What is given in a steering problem."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import named, number
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import At, Expr, Integral, Name, Symbol
from symctrl.algebra.integration import antiderivative
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show
from symctrl.problems.problem import Problem
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.forms import size_of
from symctrl.solvers.shared.keys import horizon
from symctrl.solvers.shared.letters import integration_variable
from symctrl.solvers.shared.signals import require_elementary
from symctrl.solvers.shared.values import has_exponentials, has_gates, substituted

LONGEST_WRITTEN_INTEGRAND = 120


@dataclass(frozen=True)
class Journey:
    A: Matrix
    B: Matrix
    x0: Matrix
    x1: Matrix
    f: Matrix
    t1: Exact
    tau: Symbol

    @property
    def start(self) -> Name:
        return named("x", self.x0, of=(number(0),))

    @property
    def target(self) -> Name:
        return named("x", self.x1, 1)

    def in_tau(self, function: Matrix) -> Matrix:
        return substituted(function, {"t": Exact.symbol(self.tau.name)})

    def integral(self, integrand: Expr) -> Integral:
        return Integral(integrand, self.tau, number(0), show(self.t1))

    def drift(self, phi: Matrix) -> Integral:
        """What the disturbance does, referred back to t = 0."""
        return self.integral(exponential_of(self.A, phi, -self.tau) * named("f", self.in_tau(self.f), of=(self.tau,)))


def read_journey(problem: Problem) -> Journey:
    A = problem.square("A")
    B, nothing = problem.matrix("B", rows=A.height), Matrix.zeros(A.height, 1)
    x0, x1 = (problem.matrix(key, A.height, 1) if key in problem else nothing for key in ("x0", "x1"))
    f = problem.matrix("f", A.height, 1, "t") if "f" in problem else nothing
    require_elementary(problem, "f", f)
    taken = A.symbols | B.symbols | x0.symbols | x1.symbols | f.symbols
    switches = any(map(has_gates, f))
    # Whether f switches before or after t₁ is a case, and cases are split on parameters only.
    t1 = horizon(problem, taken | problem.scalar("t1").symbols if switches else taken)
    return Journey(A, B, x0, x1, f, t1, integration_variable(A, B, x0, x1, f, t1))


def integration_lines(journey: Journey, integrand: Matrix) -> list[Expr]:
    """The lines between an integral and its value, where they are short enough to help."""
    fractions = any(has_exponentials(entry.denominator) for entry in integrand)
    if fractions or integrand.symbols & journey.t1.symbols or size_of(grid(integrand)) > LONGEST_WRITTEN_INTEGRAND:
        return []
    lines: list[Expr] = [journey.integral(grid(integrand))]
    if not any(map(has_gates, integrand)):
        primitive = integrand.map(lambda entry: antiderivative(entry, journey.tau.name))
        lines.append(At(grid(primitive), journey.tau, show(journey.t1), number(0)))
    return lines
