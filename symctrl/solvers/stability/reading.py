"""The matrix or the polynomial whose stability is asked for."""

from __future__ import annotations

from symctrl.algebra.polynomial import Polynomial
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.keys import given_among
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.stability.dynamics import Dynamics, variable_for


def gives_matrix(problem: Problem) -> bool:
    if len(keys := given_among(problem, "A", "polynomial")) != 1:
        raise problem.error("", f"give either A or polynomial{', not both' if keys else ''}")
    return keys == ["A"]


def read_dynamics(problem: Problem, discrete: bool) -> tuple[Dynamics, System | None]:
    variable = variable_for(discrete)
    if gives_matrix(problem):
        system = problem.system()
        return Dynamics(system.A.characteristic(), system.A, discrete), system
    if stray := [key for key in "BCD" if key in problem and key not in problem.inherited]:
        raise problem.error(stray[0], f"{stray[0]} has no meaning without A")
    return Dynamics(_read_polynomial(problem, variable), None, discrete), None


def _read_polynomial(problem: Problem, variable: str) -> Polynomial:
    """It may be in λ, as det(λI − A) is."""
    try:
        value = scalar_of(problem.polynomial("polynomial", variable))
        if any(variable in divisor.symbols for divisor in value.divisors):
            raise Refusal(f"a polynomial in {variable} is needed here; for the equation 1 + N/D = 0, give D + N")
        polynomial = Polynomial.of(value, variable if variable in value.symbols else "lambda")
    except Refusal as refusal:
        raise problem.error("polynomial", str(refusal)) from None
    if polynomial.degree < 1:
        raise problem.error("polynomial", f"this must be a polynomial in {variable} of degree 1 or more")
    return polynomial
