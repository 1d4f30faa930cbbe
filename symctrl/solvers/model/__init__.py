"""A state-space model from the coupled differential and algebraic equations of a circuit or a mechanism (2.1)."""

from __future__ import annotations

from symctrl.algebra.assumptions import current
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Symbol
from symctrl.problems.problem import Problem
from symctrl.solvers.equations.deduction import Equation, Isolation, NumberedEquations, Position, eliminate, gap
from symctrl.solvers.equations.unknowns import name_of, stem, symbol_of, written_in
from symctrl.solvers.model.matrices import state_space
from symctrl.solvers.model.reading import Description, describe
from symctrl.solvers.model.structure import Label, structure
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Check, Derivation, Question, Record, Step


class ModelQuestion(Question):
    equations: NumberedEquations
    inputs: tuple[Symbol, ...]
    outputs: tuple[Expr, ...]
    states: tuple[Symbol, ...]
    constants: tuple[Symbol, ...]


class ModelStates(Step):
    """`dependent` are differentiated signals that the states and inputs fix."""

    chosen: bool
    states: tuple[Symbol, ...]
    dependent: tuple[Symbol, ...]


class Differentiated(Record):
    number: int
    primes: int
    original: Statement
    result: Statement
    signals: tuple[str, ...]

    def holds(self) -> bool:
        value = gap(self.original)
        raised = {name: Exact.symbol(name + "'" * self.primes) for name in value.symbols if stem(name) in self.signals}
        return substitute(value, raised) == gap(self.result)


class ModelElimination(Step):
    """`positive` are the constants divided by, of which the problem assumes nothing."""

    wanted: tuple[Expr, ...]
    positive: tuple[Symbol, ...]
    differentiated: tuple[Differentiated, ...]
    working: tuple[Step, ...]


class ModelCheck(Check):
    number: int
    sides: tuple[Equal, ...]

    def holds(self) -> bool:
        return scalar_of(self.sides[0].last) == scalar_of(self.sides[-1].last)


def solve(problem: Problem, _method: str) -> Derivation[None]:
    description = describe(problem)
    posed = NumberedEquations(tuple(Statement(left, "=", right) for left, right in description.equations))
    inputs, constants = _symbols(description.inputs), _symbols(description.constants)
    yield ModelQuestion(posed, inputs, tuple(description.outputs), _symbols(description.states or []), constants)
    states, dependent, needed = structure(description)
    yield ModelStates(description.states is None, _symbols(states), _symbols(dependent))
    position = yield from _eliminate(description, states, needed)
    values = position.values()
    rates = [substitute(Exact.symbol(name + "'"), values) for name in states]
    outputs = [substitute(scalar_of(output), values) for output in description.outputs]
    yield from state_space(description, states, rates, outputs)
    yield _check(description, position)


def _symbols(names: list[str]) -> tuple[Symbol, ...]:
    return tuple(map(symbol_of, names))


def _eliminate(description: Description, states: list[str], needed: set[Label]) -> Derivation[Position]:
    equations = [Equation(k, value, value) for k, value in enumerate(description.values, 1)]
    differentiated = []
    for number, primes in sorted(label for label in needed if label[1]):
        left, right = description.equations[number - 1]
        sides = [scalar_of(left), scalar_of(right)]
        for _ in range(primes):
            sides = [description.rate(side) for side in sides]
        result = Statement(description.written(sides[0]), "=", description.written(sides[1]))
        differentiated.append(
            Differentiated(number, primes, Statement(left, "=", right), result, (*description.signals,))
        )
        equations.append(Equation(number, gap(result), gap(result), primes))
    jets = description.ordered(name for each in equations for name in description.jets(each.value))
    driving = [name for name in jets if stem(name) in description.inputs]
    unknowns = tuple(name for name in jets if name not in states and name not in driving)
    targets = [name + "'" for name in states] + [
        n for each in description.outputs for n in description.jets(scalar_of(each))
    ]
    wanted = [name for name in dict.fromkeys(targets) if name in unknowns]
    steps, position = eliminate(Position(unknowns, tuple(equations), signals=(*states, *driving)), wanted)
    steps, used = _leading_to(wanted, steps)
    working = (*steps, *position.back_substitution(used))
    yield ModelElimination(_symbols(wanted), _taken_positive(description), tuple(differentiated), working)
    return position


def _leading_to(wanted: list[str], steps: list[Isolation]) -> tuple[list[Isolation], set[str]]:
    """The steps that the wanted unknowns rest on, and the unknowns whose final values are needed."""
    by_name = {name_of(step.solution.left): step for step in steps if isinstance(step.solution.left, Symbol)}
    final = set(wanted)
    for name, step in by_name.items():
        if name in final:
            final |= scalar_of(step.solution.right).symbols
    shown = set(final)
    for name, step in reversed(by_name.items()):
        if name in shown:
            shown |= {name_of(each.left) for each in step.premise.known if isinstance(each.left, Symbol)}
    return [step for name, step in by_name.items() if name in shown], final


def _taken_positive(description: Description) -> tuple[Symbol, ...]:
    """A mass or an inductance of zero is another system, not a special case of this one."""
    state = current()
    free = {*description.constants} - {name for value, _ in state.facts for name in value.symbols}
    physical = [value for value in state.nonzero if value.symbols <= free and min(value.terms.values()) > 0]
    physical = [value for value in physical if () not in value.terms]
    names = sorted({name for value in physical for name in value.symbols}, key=str.lower)
    facts = [(Exact.symbol(name), ">") for name in names]
    state.facts += facts
    state.given += tuple(facts)
    state.nonzero = {value: None for value in state.nonzero if value not in physical}
    return _symbols(names)


def _check(description: Description, position: Position) -> ModelCheck:
    """The differential equation with the most terms, with every other signal replaced by its value."""
    values, posed = position.values(), description.values
    index = max(range(len(posed)), key=lambda k: (any("'" in name for name in posed[k].symbols), len(posed[k].terms)))
    found = {name: position.written(value) for name, value in values.items()}
    sides = []
    for side in description.equations[index]:
        value = substitute(scalar_of(side), values)
        sides.append(equal(written_in(side, found), position.written(value)))
    return ModelCheck(index + 1, tuple(sides))


TASK = Task(
    solve, required=("equations", "inputs", "outputs"), optional=("states", "constants"), marking=rules_in("model")
)
