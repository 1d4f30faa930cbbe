"""The Laplace transform (2.2) of a signal, or of one made from it by scaling, differentiating, integrating or delay."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from symctrl.algebra.assumptions import fresh_variable
from symctrl.algebra.build import named, negated, number, over, plus, put, s, t, times
from symctrl.algebra.calculus import derivative, substitute
from symctrl.algebra.exact import ZERO, Exact, total
from symctrl.algebra.expression import At, Call, Derivative, Expr, Integral, Name, Sum, Symbol, Transform
from symctrl.algebra.gates import by_gate, not_before
from symctrl.algebra.integration import S, T, laplace
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.show import show
from symctrl.algebra.signs import sign
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.laplace.forward_transform import Transformed, forward_transform
from symctrl.solvers.laplace.inverse_transform import by_delay, delay_factor
from symctrl.solvers.laplace.starting_value import pair_check
from symctrl.solvers.shared.forms import size_of
from symctrl.solvers.shared.signals import since
from symctrl.solvers.shared.values import has_exponentials
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Derivation, Question, Result, Step

OPERATIONS = ("scale", "derivative", "integral", "delay")
HIGHEST_DERIVATIVE = 12
HIGHEST_DEGREE_COMBINED = 4


class LaplaceQuestion(Question):
    """The last of the `signals` is the one to transform."""

    signals: tuple[Equal, ...]


class OperationRule(Step):
    """`rule` is one of OPERATIONS. Only a derivative has `initial` values, one for each order."""

    rule: str
    initial: tuple[Equal, ...]
    work: Equal


class LaplaceAnswer(Answer):
    transform: Equal

    def results(self) -> Mapping[str, Result]:
        return {"F": self.transform.last}


@dataclass(frozen=True)
class _Operation:
    rule: str
    amount: Exact
    before: Name
    after: Name
    definition: Equal


def solve(problem: Problem, _method: str) -> Derivation[None]:
    typed, f = problem.expression("f", "t"), named("f", problem.scalar("f", variables="t"), of=(t,))
    order = problem.integer("derivative")
    if isinstance(typed, Derivative) and "scale" not in problem and not _is_impulse(typed.operand):
        order, typed = order + typed.order, typed.operand
        f = replace(f, value=scalar_of(typed))
    operations = _operations(problem, f, order)
    yield LaplaceQuestion((equal(f, typed), *(operation.definition for operation in operations)))
    found = yield from forward_transform(f, "F", typed)
    for operation in operations:
        found = yield from _apply(operation, found)
        f = operation.after
    yield LaplaceAnswer(equal(found.name, found.written, _combined(found)))
    yield pair_check(f, found.name)


def _is_impulse(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.function == "impulse"


def _operations(problem: Problem, f: Name, order: int) -> list[_Operation]:
    if not 0 <= order <= HIGHEST_DERIVATIVE:
        raise problem.error("derivative", f"the order of the derivative must be from 0 to {HIGHEST_DERIVATIVE}")
    scale, delay = problem.scalar("scale", 1), problem.scalar("delay", 0)
    if sign(scale) <= 0:
        raise Refusal("the scaling rule holds for f(at) with a > 0 only")
    if not not_before(delay, ZERO):
        raise Refusal("the delay rule holds for f(t - T) with T >= 0 only")
    amounts = (scale if scale != 1 else ZERO, Exact.of(order), Exact.of(problem.flag("integral")), delay)
    wanted = [(rule, amount) for rule, amount in zip(OPERATIONS, amounts) if amount]
    operations = []
    for letter, (rule, amount) in zip("ghqr", wanted):
        formula = _formula(rule, amount, f)
        after = named(letter, scalar_of(formula), of=(t,))
        operations.append(_Operation(rule, amount, f, after, equal(after, formula)))
        f = after
    return operations


def _at(name: Name, variable: str, argument: Expr) -> Name:
    """f(2t) from f(t)."""
    return replace(name, arguments=(argument,), value=substitute(scalar_of(name), {variable: scalar_of(argument)}))


def _formula(rule: str, amount: Exact, f: Name) -> Expr:
    if rule == "scale":
        return _at(f, "t", show(amount * T))
    if rule == "derivative":
        return Derivative(f, t, int(amount.rational or 0))
    if rule == "integral":
        tau = Symbol(fresh_variable("tau", "xi", avoiding=scalar_of(f).symbols))
        return Integral(_at(f, "t", tau), tau, number(0), t)
    return _at(f, "t", since(amount)) * Call("step", since(amount))


def _apply(operation: _Operation, found: Transformed) -> Derivation[Transformed]:
    amount, initial = operation.amount, list[Equal]()
    if operation.rule == "scale":
        weight = show(1 / amount)
        argument = over(times(show(amount.denominator), s), show(amount.numerator))
        lettered, valued = (
            times(weight, F) for F in (_at(found.name, "s", argument), put(found.written, {"s": argument}))
        )
    elif operation.rule == "derivative":
        initial = _initial_values(operation.before, int(amount.rational or 0))
        lettered = _differentiated(found.name, [line.first for line in initial])
        valued = _differentiated(found.written, [line.last for line in initial])
    elif operation.rule == "integral":
        lettered, valued = found.name / s, times(number(1) / s, found.written)
    else:
        lettered, valued = (times(delay_factor(amount), F) for F in (found.name, found.written))
    image = named(operation.after.letter.upper(), laplace(scalar_of(operation.after)), of=(s,))
    written = plus(times(delay_factor(delay), show(part)) for delay, part in by_delay(scalar_of(image)).items())
    yield OperationRule(
        operation.rule, tuple(initial), equal(image, Transform(operation.after), lettered, valued, written)
    )
    return Transformed(image, written)


def _differentiated(F: Expr, initial: list[Expr]) -> Expr:
    order = len(initial)
    pairs = ((show(S ** (order - 1 - k)), value) for k, value in enumerate(initial))
    ends = (times(power, value) if isinstance(value, Name) else times(value, power) for power, value in pairs)
    return plus([times(show(S**order), F), *map(negated, ends)])


def _initial_values(f: Name, order: int) -> list[Equal]:
    """Just before t = 0, so that a step written at 0 has an impulse for its derivative."""
    opened = by_gate(scalar_of(f)).items()
    early = total(part for gate, part in opened if not gate or not (gate.order or not_before(gate.delay, ZERO)))
    lines = []
    for k in range(order):
        slope = derivative(early, "t", k)
        value = substitute(slope, {"t": ZERO})
        working = At(show(slope), t, number(0)) if "t" in slope.symbols else None
        lines.append(equal(named(f.letter, value, of=(number(0),), primes=k), working, show(value)))
    return lines


def _combined(found: Transformed) -> Expr | None:
    """A short sum of fractions, over one denominator."""
    if not isinstance(found.written, Sum) or has_exponentials(found.value):
        return None
    degree = RationalFunction.of(found.value).denominator.degree
    combined = show(found.value)
    short = size_of(combined) <= 1.5 * size_of(found.written)
    return combined if 0 < degree <= HIGHEST_DEGREE_COMBINED and short else None


TASK = Task(solve, required=("f",), optional=OPERATIONS, marking=rules_in("laplace"))
