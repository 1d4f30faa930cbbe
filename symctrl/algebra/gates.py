"""Unit steps and impulses, in continuous and in discrete time."""

from __future__ import annotations

from math import comb

from symctrl.algebra.assumptions import current
from symctrl.algebra.exact import ONE, ZERO, Exact, total
from symctrl.algebra.generators import Gate, gate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.signs import known_sign, sign
from symctrl.algebra.terms import Terms
from symctrl.errors import LimitExceeded, Refusal

PULSE = -1
"""The `order` of the gate δ(k − N), which is 1 at k = N and 0 at every other whole k."""
LONGEST_DISCRETE_DELAY = 100


def step(argument: Exact, order: int = 0) -> Exact:
    """1(argument), or its derivative number `order`. The step is 1 at its own instant."""
    if order == PULSE:
        return pulse(argument)
    variables = argument.symbols & current().variables
    if not variables:
        if order and argument.is_zero:
            raise Refusal("an impulse has no value at its own instant")
        return ONE if not order and not_before(argument, ZERO) else ZERO
    name = min(variables, key=lambda name: (name == "t", name))
    line = Polynomial.of(argument, name)
    if line.degree != 1:
        raise Refusal(f"the argument of a step or an impulse must have the form a{name} + b")
    rising = Exact.atom(gate(name, -line[0] / line[1], order)) / line[1] ** order
    return rising if sign(line[1]) > 0 else int(not order) - rising


def impulse(argument: Exact) -> Exact:
    return step(argument, 1)


def pulse(argument: Exact) -> Exact:
    """δ(k − N) for k = 0, 1, 2, …"""
    if not argument.symbols:
        return Exact.of(argument.is_zero)
    delay = discrete_delay(argument)
    return Exact.atom(gate("k", Exact.of(delay), PULSE)) if delay >= 0 else ZERO


def discrete_step(argument: Exact) -> Exact:
    """1(k − N) for k = 0, 1, 2, … It is held as 1 less N pulses, so that a sequence has only one form."""
    if not argument.symbols:
        return step(argument)
    return ONE - total(pulse(Exact.symbol("k") - instant) for instant in range(discrete_delay(argument)))


def discrete_delay(argument: Exact) -> int:
    delay = (Exact.symbol("k") - argument).rational
    if delay is None or delay.denominator != 1:
        raise Refusal("in discrete time, a step or an impulse must have the argument k − N, with a whole number N")
    if delay > LONGEST_DISCRETE_DELAY:
        raise LimitExceeded(f"a delay of {delay} samples is too long; the limit is {LONGEST_DISCRETE_DELAY}")
    return int(delay)


def not_before(instant: Exact, other: Exact) -> bool:
    """instant ≥ other."""
    known = known_sign(instant - other)
    return (sign(instant - other) if known is None else known) >= 0


def by_gate(value: Exact) -> dict[Gate | None, Exact]:
    """The factor of each step and impulse, and under None the rest. An impulse's factor is a constant."""
    if not value.holds(Gate):
        return {None: value} if value.terms else {}
    groups: dict[Gate | None, Terms] = {}
    for monomial, weight in value.terms.items():
        gates = [atom for atom, power in monomial if isinstance(atom, Gate) for _ in range(power)]
        rest = tuple(pair for pair in monomial if not isinstance(pair[0], Gate))
        last = _last(gates)
        if not any(other.order and other is not last for other in gates):  # an impulse before a later gate is lost
            terms = groups.setdefault(last, {})
            terms[rest] = terms.get(rest, 0) + weight
    parts: dict[Gate | None, Exact] = {}
    for atom, terms in groups.items():
        factor = Exact.reduced(terms, value.scale, value.divisors)
        for key, part in _sifted(atom, factor) if atom and atom.order else [(atom, factor)]:
            parts[key] = parts.get(key, ZERO) + part
    return {atom: part for atom, part in parts.items() if part.terms}


def _last(gates: list[Gate]) -> Gate | None:
    """The gate that opens last; at a tie, the impulse."""
    if sum(atom.order > 0 for atom in gates) > 1 or len({atom.variable for atom in gates}) > 1:
        raise Refusal("a product of two impulses, or of steps in different variables, has no meaning here")
    last = None
    for atom in sorted(gates, key=lambda atom: abs(atom.order)):
        if last is None or not_before(atom.delay, last.delay):
            last = atom
    return last


def _sifted(atom: Gate, factor: Exact) -> list[tuple[Gate | None, Exact]]:
    """f(t)δ⁽ⁿ⁾(t − T) = Σ (−1)ʲ C(n, j) f⁽ʲ⁾(T) δ⁽ⁿ⁻ʲ⁾(t − T)."""
    from symctrl.algebra.calculus import derivative, substitute

    if atom.order == PULSE:
        return [(atom, substitute(factor, {atom.variable: atom.delay}))]
    parts: list[tuple[Gate | None, Exact]] = []
    for j in range(atom.order):
        weight = substitute(factor, {atom.variable: atom.delay}) * ((-1) ** j * comb(atom.order - 1, j))
        parts.append((gate(atom.variable, atom.delay, atom.order - j), weight))
        factor = derivative(factor, atom.variable)
    return parts
