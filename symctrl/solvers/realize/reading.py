"""Finding the output, the input and the coefficients in what was typed."""

from __future__ import annotations

import re
from dataclasses import dataclass

from symctrl.algebra.build import named
from symctrl.algebra.calculus import derivative, substitute
from symctrl.algebra.exact import ZERO, Exact, total
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.integration import S
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.trees import names_in, rewritten
from symctrl.solvers.equations.brackets import read_equations
from symctrl.solvers.equations.unknowns import stem
from symctrl.solvers.realize.plant import Plant, rate
from symctrl.solvers.shared.keys import given_among
from symctrl.solvers.shared.typed_ratio import typed_ratio
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal

OPERATOR = "D"
USUAL_INPUTS = ("r", "f", "F", "v", "V", "i", "e", "w", "x", "tau")


@dataclass(frozen=True)
class Posed:
    """`lead` is what the typed coefficients were divided by."""

    plant: Plant
    lead: Exact
    typed: Equal
    from_ode: bool


def read_plant(problem: Problem) -> Posed:
    if len(keys := given_among(problem, "ode", "G")) != 1:
        wanted = "takes ode or G, but not both" if keys else "needs ode or G, and both are missing"
        raise problem.error("", f"realize {wanted}")
    return _from_ode(problem) if keys == ["ode"] else _from_function(problem)


def _from_function(problem: Problem) -> Posed:
    if problem.matrix("G", variables="s").shape != (1, 1):
        raise Refusal("these forms are for one input and one output; for a transfer matrix, use the task minimal")
    typed = problem.typed_matrix("G", variables="s").rows[0][0]
    try:
        b, a = typed_ratio(typed)
    except Refusal:
        raise Refusal("G must be a ratio of polynomials in s; a delay, for one, has no finite set of states") from None
    plant = _plant(b, a, _listed(problem, "outputs") or "y", _listed(problem, "inputs") or "u")
    return Posed(plant, a.lead, equal(plant.g, typed), from_ode=False)


def _plant(b: Polynomial, a: Polynomial, output: str, source: str) -> Plant:
    rely_on_nonzero(a.lead)
    if b.degree > a.degree:
        rely_on_nonzero(b.lead)
        raise Refusal(
            f"the system is not regular (proper), so it has no state-space model: the input {source} has the order "
            f"m = {b.degree}, which is above the order n = {a.degree} of the output {output}"
        )
    if a.degree < 1:
        raise Refusal("the output is a constant multiple of the input, so there is no state; that constant is D")
    return Plant(b * a.lead.inverse(), a.monic(), output, source)


def _from_ode(problem: Problem) -> Posed:
    declared = (_listed(problem, "outputs") or "y", _listed(problem, "inputs") or "u")
    equations = read_equations(problem, "ode", declared)
    if len(equations) > 1:
        raise problem.error("ode", "one equation is wanted here; for several, use the task model")
    [(left, right)] = equations
    names = names_in(left - right)
    if "t" in names:
        raise Refusal("the equation must not hold t: its coefficients must be constant, and its input a letter like u")
    if "s" in names:
        raise problem.error("ode", "s is the Laplace variable; give a transfer function as G, or use another letter")
    by_operator = OPERATOR in names and not _orders(left - right)
    try:
        residual = scalar_of(left - right)
    except ZeroDivisionError:
        raise problem.error("ode", "there is a division by zero") from None
    output = _listed(problem, "outputs", names) or _output(problem, left, right, by_operator)
    source = _listed(problem, "inputs", names) or _input(problem, left - right, residual, output, by_operator)
    if source == output:
        raise problem.error("inputs", f"{source} cannot be both the input and the output")
    if others := sorted(_orders(left - right).keys() - {output, source}):
        raise Refusal(
            f"{others[0]} is a third signal, but these forms have one input and one output; use the task model"
        )
    a, b = _operators(residual, output, source, by_operator)
    if a.degree < 0:
        raise problem.error("ode", f"the output {output} cancels out of this equation")
    if output not in names_in(left):
        a, b = a * -1, b * -1
    plant = _plant(b * -1, a, output, source)
    signals = {output: plant.y, source: plant.u} | ({OPERATOR: named(OPERATOR, S)} if by_operator else {})

    def valued(node: Expr) -> Expr:
        return rate(signals[node.name], node.order) if isinstance(node, Symbol) and node.name in signals else node

    return Posed(plant, a.lead, Equal((rewritten(left, valued), rewritten(right, valued))), from_ode=True)


def _listed(problem: Problem, key: str, among: set[str] | None = None) -> str:
    names = problem.names(key) if key in problem else [""]
    if len(names) != 1 or "'" in names[0]:
        raise problem.error(key, "one name is wanted here; for several inputs or outputs, use the task model")
    if names[0] and among is not None and names[0] not in among:
        raise problem.error(key, f"{names[0]} does not occur in the equation")
    return names[0]


def _orders(expr: Expr) -> dict[str, int]:
    """The highest derivative of each name that is differentiated."""
    orders: dict[str, int] = {}
    for node in expr.walk():
        if isinstance(node, Symbol) and node.order:
            orders[node.name] = max(node.order, orders.get(node.name, 0))
    return orders


def _output(problem: Problem, left: Expr, right: Expr, by_operator: bool) -> str:
    """y; else the one name that is differentiated on the left; else the name with the highest derivative."""
    names, orders = names_in(left - right), _orders(left - right)
    if "y" in orders or ("y" in names and (by_operator or orders.keys() <= {"u"})):
        return "y"
    if len(on_the_left := _orders(left).keys() - {"u"}) == 1:
        return on_the_left.pop()
    if not orders:
        raise problem.error("ode", "this equation has no derivative; write one as y', y'' or y^(3)")
    return max(orders, key=lambda name: (name != "u", orders[name]))


def _input(problem: Problem, expr: Expr, residual: Exact, output: str, by_operator: bool) -> str:
    names, differentiated = names_in(expr) - {output}, sorted(_orders(expr).keys() - {output})
    if "u" in names:
        return "u"
    if differentiated:
        return differentiated[0]
    try:
        forcing = substitute(residual, {name: ZERO for name in residual.symbols if stem(name) == output})
    except ZeroDivisionError:
        raise _not_linear() from None
    if not forcing:
        return "u" if output != "u" else "r"
    in_coefficients = (residual - forcing).symbols | ({OPERATOR} if by_operator else set())
    factors = [
        name for name in sorted(forcing.symbols - in_coefficients) if name not in (forcing / Exact.symbol(name)).symbols
    ]
    of_time = [name for name in factors if re.search(rf"(?<![A-Za-z]){name} *\(t\)", str(problem.raw("ode")))]
    usual = [name for name in factors if re.split(r"[_\d]", name)[0] in USUAL_INPUTS]
    if not factors:
        raise _not_linear()
    for candidates in (factors, of_time, usual):
        if len(candidates) == 1:
            return candidates[0]
    raise problem.error("ode", f"the input could be {' or '.join(factors)}; name it, as in 'inputs: {factors[-1]}'")


def _operators(residual: Exact, output: str, source: str, by_operator: bool) -> list[Polynomial]:
    """p and q, where the residual is p(d/dt)·output + q(d/dt)·input."""
    signals = {name for name in residual.symbols if stem(name) in (output, source)}
    weights = {name: derivative(residual, name) for name in sorted(signals)}
    if any(weight.symbols & signals for weight in weights.values()):
        raise _not_linear()
    if residual != total(weight * Exact.symbol(name) for name, weight in weights.items()):
        raise _not_linear()
    operators = [
        total(weight * S ** name.count("'") for name, weight in weights.items() if stem(name) == signal)
        for signal in (output, source)
    ]
    return [Polynomial.of(substitute(each, {OPERATOR: S}) if by_operator else each, "s") for each in operators]


def _not_linear() -> Refusal:
    return Refusal(
        "the equation is not linear in one output and one input: each term must be a constant times one of them or "
        "of their derivatives; for a nonlinear system use the task linearize, and for several inputs the task model"
    )
