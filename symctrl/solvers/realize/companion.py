"""The forms whose A is a companion matrix: phase variables, controllable, undetermined coefficients, observable."""

from __future__ import annotations

from dataclasses import replace

from symctrl.algebra.build import named, negated, number, over, plus, put, s, unsigned
from symctrl.algebra.exact import ONE, ZERO, Exact, dot
from symctrl.algebra.expression import Expr, Group, Name, Product
from symctrl.algebra.integration import S
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show, show_polynomial
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.solvers.realize.plant import (
    Plant,
    Realization,
    applied,
    combination,
    controllable_system,
    equation,
    output_sum,
    rate,
    scaled,
    siso,
    state_equations,
    transformed,
    unit,
)
from symctrl.solvers.shared.letters import free_letter
from symctrl.solvers.shared.typed_ratio import show_ratio
from symctrl.solvers.shared.values import companion
from symctrl.solvers.shared.writing import define, scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class PhaseVariables(Step):
    states: tuple[Equal, ...]
    equations: tuple[Equal, ...]
    output: Equal


class DirectTerm(Step):
    by_operator: bool
    coefficients: tuple[Equal, ...]
    work: Equal


class AuxiliarySignal(Step):
    """`halves` are Z/U and Y/Z. An equation has none: its auxiliary signal is ỹ."""

    name: Name
    direct: bool
    halves: tuple[Equal, ...]
    equations: tuple[Equal, ...]


class ControllableStates(Step):
    by_operator: bool
    direct: bool
    states: tuple[Equal, ...]
    equations: tuple[Equal, ...]
    output: Equal


class BetaRecursion(Step):
    betas: tuple[Equal, ...]


class UndeterminedStates(Step):
    states: tuple[Equal, ...]
    equations: tuple[Equal, ...]
    output: Equal


class ObservableStates(Step):
    """`with_output` are the state equations while they still hold the output."""

    states: tuple[Equal, ...]
    with_output: tuple[Equal, ...]
    output: Equal
    equations: tuple[Equal, ...]


def phase_variable_form(plant: Plant) -> Derivation[Realization]:
    if plant.b.degree > 0:
        rely_on_nonzero(plant.b.lead)
        raise Refusal(
            f"phase variables need m = 0, with no derivative of the input, but here m = {plant.b.degree}; "
            "use the method controllable or undetermined"
        )
    n = plant.order
    system = siso(companion(plant.a), [*[ZERO] * (n - 1), plant.b[0]], unit(n, 0), ZERO)
    states, definitions = _derivatives_of(plant, plant.y)
    yield PhaseVariables(definitions, state_equations(system, states, plant.u), equation(plant.y, states[0]))
    return Realization(system, states)


def controllable_form(plant: Plant, *, by_operator: bool = False) -> Derivation[Realization]:
    """Through Z(s) as in 2.4, or with `by_operator` through ỹ as in 2.3."""
    system, direct = controllable_system(plant.b, plant.a), bool(plant.direct)
    if direct:
        yield _direct_term(plant, by_operator)
    letter = free_letter(("z", "w", "v", "xi"), plant.names)
    z = replace(plant.y, accent="tilde", value=ONE) if by_operator else named(letter, ONE)
    Z, U, Y = map(transformed, (z, plant.u, plant.y))
    passed = scaled(plant.direct, U)
    halves = (
        equal(Z, over(number(1), show_polynomial(plant.a, "s")) * U),
        equal(Y, plus([scaled(plant.remainder.in_terms_of("s"), Z), passed])),
    )
    equations = (
        equation(applied(plant.a, z), plant.u),
        equation(plant.y, plus([applied(plant.remainder, z), scaled(plant.direct, plant.u)])),
    )
    yield AuxiliarySignal(z if by_operator else Z, direct, () if by_operator else halves, equations)
    states, definitions = _derivatives_of(plant, z)
    output = equation(plant.y, output_sum(system, states, plant.u))
    yield ControllableStates(by_operator, direct, definitions, state_equations(system, states, plant.u), output)
    return Realization(system, states)


def _derivatives_of(plant: Plant, base: Name) -> tuple[list[Name], tuple[Equal, ...]]:
    derivatives = [rate(base, k) for k in range(plant.order)]
    states = plant.states(map(scalar_of, derivatives))
    return states, tuple(map(equation, states, derivatives))


def _direct_term(plant: Plant, by_operator: bool) -> DirectTerm:
    n, a, b, rest = plant.order, plant.a, plant.b, plant.remainder
    lines = []
    for k in reversed(range(n)):
        formula = named("b", b[k], k) - named("b", b[n], n) * named("a", a[k], k)
        values = show(b[k]) - _product(b[n], a[k])
        name = None if by_operator else named("beta", rest[k], k)
        lines.append(equal(name, None if plant.has_own_coefficients else formula, values, show(rest[k])))
    split = plus([show(plant.direct), show_ratio(rest, a)])
    if not by_operator:
        return DirectTerm(False, tuple(lines), equal(plant.g, split))
    operator = put(split, {s.name: named("D", S)})
    return DirectTerm(True, tuple(lines), equation(plant.y, Group(operator) * plant.u))


def _product(left: Exact, right: Exact) -> Expr:
    """Two values side by side, not yet multiplied."""
    first = show(left)
    return Product((Group(first) if unsigned(first)[0] else first, show(right)))


def undetermined_form(plant: Plant) -> Derivation[Realization]:
    n, a, b, u = plant.order, plant.a, plant.b, plant.u
    betas, lines = list[Exact](), []
    for k in range(n + 1):
        pairs = [(n - j, k - j) for j in range(1, k + 1)]
        betas.append(b[n - k] - dot((a[i] for i, _ in pairs), (betas[j] for _, j in pairs)))
        formula = [negated(named("a", a[i], i) * named("beta", betas[j], j)) for i, j in pairs]
        values = [negated(_product(a[i], betas[j])) for i, j in pairs if a[i] and betas[j]]
        filled = plus([show(b[n - k]), *values])
        lettered = None if plant.has_own_coefficients else plus([named("b", b[n - k], n - k), *formula])
        lines.append(define(named("beta", betas[k], k), lettered, filled))
    yield BetaRecursion(tuple(lines))
    spelt_out = [plus([rate(plant.y, k), applied(Polynomial(betas[k::-1]) * -1, u)]) for k in range(n)]
    states = plant.states(map(scalar_of, spelt_out))
    nested = [plus([before, scaled(-beta, u)]) for before, beta in zip([plant.y, *map(rate, states)], betas)]
    system = siso(companion(a), betas[1:], unit(n, 0), betas[0])
    definitions = tuple(map(equation, states, nested, spelt_out))
    output = equation(plant.y, output_sum(system, states, u))
    yield UndeterminedStates(definitions, state_equations(system, states, u), output)
    return Realization(system, states)


def observable_form(plant: Plant) -> Derivation[Realization]:
    n, a, b, y, u = plant.order, plant.a, plant.b, plant.y, plant.u
    above = [(Polynomial(a.coefficients[k:]), Polynomial(b.coefficients[k:])) for k in range(1, n + 1)]
    spelt_out = [plus([applied(of_y, y), applied(of_u * -1, u)]) for of_y, of_u in above]
    states = plant.states(map(scalar_of, spelt_out))
    with_output = tuple(
        equation(rate(state), combination([Exact.of(k > 0), -a[k], b[k]], [states[k - 1], y, u]))
        for k, state in enumerate(states)
    )
    system = siso(companion(a).T, (plant.remainder[k] for k in range(n)), unit(n, n - 1), plant.direct)
    definitions = tuple(map(equation, reversed(states), reversed(spelt_out)))
    output = equation(y, output_sum(system, states, u))
    yield ObservableStates(definitions, with_output, output, state_equations(system, states, u))
    return Realization(system, states)
