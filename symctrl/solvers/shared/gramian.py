"""The controllability Gramian (4.2.1)."""

from __future__ import annotations

from functools import cache

from symctrl.algebra.assumptions import current, fresh_variable
from symctrl.algebra.build import det, named, number, zero_matrix
from symctrl.algebra.calculus import substitute
from symctrl.algebra.elimination import null_space
from symctrl.algebra.exact import ONE, ZERO, Exact
from symctrl.algebra.expression import At, Expr, Integral, Name, Product, Rounded, Symbol
from symctrl.algebra.generators import Exponential
from symctrl.algebra.integration import antiderivative
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import decimal_digits, numeric_det
from symctrl.algebra.show import grid, show
from symctrl.algebra.show_constant import has_named_roots
from symctrl.algebra.signs import known_sign
from symctrl.problems.problem import Problem
from symctrl.solvers.exponential import transition_matrix
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.determinant import determinant
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class GramianIntegrand(Step):
    column: Equal
    integrand: Equal


class GramianIntegral(Step):
    work: Equal


class GramianRecalled(Step):
    part: str
    result: Equal


class SingularGramian(Step):
    row: Equal
    product: Equal


class RegularGramian(Step):
    """Its determinant, exactly or as a figure at one horizon. With parameters and exponentials, `rank` stands in."""

    determinant: Step | None
    figure: Equal | None
    any_horizon: bool
    rank: Equal | None

    def holds(self) -> bool:
        return self.determinant is None or bool(scalar_of(vars(self.determinant)["work"].last))


def horizon(problem: Problem, parameters: frozenset[str]) -> Exact:
    """t₁, which is positive. As a bare letter it is a variable like t."""
    t1 = problem.scalar("t1", Exact.symbol("t1"))
    if known_sign(t1) in (0, -1):
        raise problem.error("t1", "t1 must be positive")
    if t1.symbols:
        current().facts.append((t1, ">"))
    if len(t1.symbols) == 1 and t1 == Exact.symbol(min(t1.symbols)) and not t1.symbols & parameters:
        current().variables |= t1.symbols
    return t1


def gramian(A: Matrix, B: Matrix, t1: Exact) -> Derivation[Name]:
    return (
        yield from once(("gramian", A, B, t1), _gramian(A, B, t1), lambda part, W: GramianRecalled(part, define(W)))
    )


def _gramian(A: Matrix, B: Matrix, t1: Exact) -> Derivation[Name]:
    phi = yield from transition_matrix(A)
    variable = fresh_variable("tau", "eta", "xi", avoiding=A.symbols | B.symbols | t1.symbols)
    tau = Symbol(variable)
    backwards = phi.map(lambda entry: substitute(entry, {"t": -Exact.symbol(variable)}))
    column = backwards * B
    integrand = column * column.T
    written = exponential_of(A, phi, -tau) * named("B", B)
    product: Expr = Product((written, written.T))
    yield GramianIntegrand(
        equal(written, Product((grid(backwards), grid(B))), grid(column)), equal(product, grid(integrand))
    )
    primitive = integrand.map(cache(lambda entry: antiderivative(entry, variable)))  # symmetric, so half are repeats
    value = primitive.map(cache(lambda e: substitute(e, {variable: t1}) - substitute(e, {variable: ZERO})))
    W = named("W", value, "c", of=(number(0), show(t1)))
    integral = Integral(product, tau, number(0), show(t1))
    yield GramianIntegral(define(W, integral, At(grid(primitive), tau, show(t1), number(0))))
    return W


def gramian_rank(W: Name, Q: Matrix) -> Derivation[None]:
    """Whether the Gramian is singular. A row that annihilates the controllability matrix Q annihilates it too."""
    value = matrix_of(W)
    if rows := null_space(Q.T):
        row = named("a", rows[0].T)
        yield SingularGramian(define(row), equal(row * W, zero_matrix(1, value.width)))
        return
    horizons = value.symbols & current().variables
    modes = {atom for entry in value for atom in entry.atoms if isinstance(atom, Exponential)}
    plain = not any(has_named_roots(entry) for entry in value)
    if plain and value.height <= (2 if modes else 4) and (len(modes) <= 3 or value.symbols - horizons):
        yield RegularGramian(determinant(value, W)[0], None, bool(horizons), None)
    elif value.symbols - horizons:
        yield RegularGramian(None, None, False, has_rank(named("Q", Q, "c"), Q.height))
    else:
        at_one = value.map(lambda entry: substitute(entry, dict.fromkeys(horizons, ONE)))
        name = named("W", at_one, "c", of=(number(0), number(1))) if horizons else W
        if (figure := numeric_det(at_one.rows)) is None:
            yield RegularGramian(None, None, False, has_rank(named("Q", Q, "c"), Q.height))
        else:
            yield RegularGramian(None, equal(det(name), Rounded(decimal_digits(figure))), bool(horizons), None)
