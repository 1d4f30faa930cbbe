"""A system in state space, and how to get one from scalar state equations."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symctrl.algebra.expression import Derivative, Expr, Grid, Negative, Product, Quotient, Sum, Symbol
from symctrl.problems import grids
from symctrl.problems.source import Fault
from symctrl.problems.trees import ONE, ZERO, names_in, negated, times, total

if TYPE_CHECKING:
    from symctrl.algebra.matrix import Matrix


@dataclass(frozen=True)
class System:
    """ẋ = Ax + Bu, y = Cx + Du. D is there exactly when B and C are."""

    A: Matrix
    B: Matrix | None = None
    C: Matrix | None = None
    D: Matrix | None = None

    @property
    def order(self) -> int:
        return self.A.height


def state_matrices(
    equations: Sequence[tuple[Expr, Expr]], inputs: Sequence[str] = (), order: Sequence[str] = ()
) -> dict[str, Grid]:
    """A, B, C and D, as far as they occur in equations such as x1' = x2 and y = x1. Inputs are u, u1, u2, …"""
    rates: dict[str, Expr] = {}
    outputs: dict[str, Expr] = {}
    for left, right in equations:
        if any(isinstance(node, Derivative) for node in (left - right).walk()):
            raise Fault("only a single state can be differentiated here; multiply out the bracket before its prime")
        name, derivative, right = _solved(left, right)
        if name in rates or name in outputs:
            raise Fault(f"there are two equations for {name}")
        (rates if derivative else outputs)[name] = right
    if not rates:
        raise Fault("there is no state equation, such as x1' = x2")
    if order and sorted(order) != sorted(rates):
        raise Fault(f"the equations are for {', '.join(rates)}, but the states are {', '.join(order)}")
    used = {name for right in (*rates.values(), *outputs.values()) for name in names_in(right)}
    numbered = len({_stem(name) for name in rates}) == 1
    states = list(order) or (sorted(rates, key=_natural) if numbered else list(rates))
    inputs = inputs or sorted((name for name in used - {*rates, *outputs} if _stem(name) == "u"), key=_natural)
    for name in sorted(used - {*states, *inputs}):
        if name in outputs:
            raise Fault(f"the output {name} cannot stand on the right of an equation")
        if name == "t":
            raise Fault("the equations must not depend on the time t")
        if numbered and _stem(name) == _stem(states[0]):
            raise Fault(f"there is no equation for {name}'")
    matrices = {}
    for rights, keys in (([rates[name] for name in states], "AB"), (list(outputs.values()), "CD")):
        rows = [_coefficients(right, {*states, *inputs}) for right in rights]
        for key, columns in zip(keys, (states, inputs)):
            if rows and columns:
                matrices[key] = grids.rectangle([[row.get(name, ZERO) for name in columns] for row in rows])
    return matrices


def _stem(name: str) -> str:
    return re.sub(r"_?\d+$", "", name)


def _natural(name: str) -> tuple[int, str]:
    return len(name.replace("_", "")), name.replace("_", "")


def _solved(left: Expr, right: Expr) -> tuple[str, int, Expr]:
    """The name that an equation is for, its order of derivative, and what that equals."""
    derivatives = {node for node in (left - right).walk() if isinstance(node, Symbol) and node.order}
    if not derivatives and isinstance(left, Symbol):
        return left.name, 0, right
    if len(derivatives) != 1 or (rate := derivatives.pop()).order != 1:
        raise Fault("each equation must give one first derivative or one output; the task 'model' takes other forms")
    if rate in right.walk():
        left, right = right, left
    terms = left.terms if isinstance(left, Sum) else (left,)
    with_rate = [term for term in terms if rate in term.walk()]
    if rate in right.walk():
        raise Fault(f"{rate.name}' must stand on one side only")
    rest = total([right, *(negated(term) for term in terms if term not in with_rate)])
    factor = _coefficients(total(with_rate), {rate.name})[rate.name]
    return rate.name, 1, rest if factor == ONE else rest / factor


def _coefficients(expr: Expr, signals: set[str]) -> dict[str, Expr]:
    """The factor of each signal in an expression that is linear in them."""
    if expr == ZERO:
        return {}
    if not names_in(expr) & signals:
        raise Fault("a term has neither a state nor an input; list the inputs under 'inputs' unless they are called u")
    match expr:
        case Symbol(name):
            return {name: ONE}
        case Negative(operand):
            return {name: negated(factor) for name, factor in _coefficients(operand, signals).items()}
        case Sum(terms):
            parts = [_coefficients(term, signals) for term in terms]
            return {name: total([part.get(name, ZERO) for part in parts]) for name in signals}
        case Quotient(numerator, denominator) if not names_in(denominator) & signals:
            found = _coefficients(numerator, signals)
            return {name: grids.divided(factor, denominator) for name, factor in found.items() if factor != ZERO}
        case Product(factors) if len(varying := [f for f in factors if names_in(f) & signals]) == 1:
            constant: Expr = ONE
            for factor in factors:
                constant = constant if factor is varying[0] else times(constant, factor)
            return {name: times(constant, factor) for name, factor in _coefficients(varying[0], signals).items()}
    raise Fault("the equations are not linear; the task 'linearize' takes such equations")
