"""Equilibria of ẋ = f(x, u), the linear model at each, and Lyapunov's first method."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.assumptions import current
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Symbol
from symctrl.algebra.signs import certainly_nonzero
from symctrl.problems.problem import Problem
from symctrl.problems.trees import names_in
from symctrl.solvers.equations.unknowns import symbol_of
from symctrl.solvers.linearize.equilibria import equilibria
from symctrl.solvers.linearize.jacobians import Jacobians, LinearModel, jacobians_of, linear_model
from symctrl.solvers.linearize.reading import Plant, read_plant, read_point, stated
from symctrl.solvers.shared.forms import values_by_letter
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step, collect


class LinearizeQuestion(Question):
    """`posed` are equations of higher order, which `renamed` turns into `system`."""

    posed: tuple[Statement, ...]
    renamed: tuple[Statement, ...]
    system: tuple[Statement, ...]
    inputs: tuple[Symbol, ...]
    at: tuple[Statement, ...]
    complete: bool


class AtThePoint(Step):
    """`number` counts the points, and is 0 for a single one."""

    number: int
    model: LinearModel
    working: tuple[Step, ...]


class LinearizeAnswer(Answer):
    """There are more equilibria than `models`: a turn of any of the `angles` away, and wherever some are `free`."""

    models: tuple[LinearModel, ...]
    angles: tuple[Symbol, ...]
    free: tuple[Symbol, ...]

    def results(self) -> Mapping[str, Result]:
        if not self.models:
            return {"A": None, "points": []}
        first = self.models[0]
        return {
            **values_by_letter(first.matrices),
            **({} if self.models[1:] else {"verdict": first.verdict}),
            "points": [[each.right for each in model.point] for model in self.models],
            "jacobians": [model.matrices[0].last for model in self.models],
            "verdicts": [model.verdict for model in self.models],
            **({"free": self.free} if self.free else {}),
        }


class AtRest(Check):
    values: tuple[Equal, ...]


def solve(problem: Problem, _method: str) -> Derivation[None]:
    plant = read_plant(problem)
    given, names = read_point(problem, plant), plant.names
    _take_as_variables([*names, *plant.renamed])
    _take_as_defined(plant)
    yield _question(plant, given)
    points, angles, free = [given], tuple[Symbol, ...](), tuple[Symbol, ...]()
    if len(given) < len(names):
        found, points = equilibria(plant, given)
        angles, free = found.angles, tuple(dict.fromkeys(name for each in found.families for name in each.free))
        yield found
    jacobians = jacobians_of(plant)
    if points:
        yield Jacobians(jacobians)
    models = []
    for index, point in enumerate(points, 1):
        steps, model = collect(linear_model(plant, jacobians, {name: point[name] for name in names}))
        yield AtThePoint(index if points[1:] else 0, model, steps)
        models.append(model)
    yield LinearizeAnswer(tuple(models), angles, free)
    if resting := [model.drift for model in models if model.verdict]:
        yield AtRest(tuple(resting))


def _take_as_variables(names: list[str]) -> None:
    """Reading the equations took these for parameters, but no value of a state or an input is a special case."""
    state = current()
    state.variables.update(names)
    state.nonzero = {value: None for value in state.nonzero if value.symbols.isdisjoint(names)}
    state.guessed_positive = [value for value in state.guessed_positive if value.symbols.isdisjoint(names)]


def _take_as_defined(plant: Plant) -> None:
    """A constant that f or g divides by is not zero, so that is no special case."""
    state = current()
    divisors = (factor for tree in (*plant.f, *plant.g) for factor in scalar_of(tree).denominator_factors())
    constants = dict.fromkeys(each for each in divisors if not each.symbols & state.variables)
    facts = [(each, "!=") for each in constants if not certainly_nonzero(each)]
    state.facts += facts
    state.given += tuple(facts)


def _question(plant: Plant, given: dict[str, Exact]) -> LinearizeQuestion:
    system = [Statement(Symbol(name, 1), "=", tree) for name, tree in zip(plant.states, plant.f)]
    taken = {*plant.names, *(name for tree in (*plant.f, *plant.g) for name in names_in(tree))}
    letter = free_letter("ywzh", taken | numbered(taken) if plant.g[1:] else taken)
    system += [Statement(Symbol(f"{letter}{k}" if plant.g[1:] else letter), "=", g) for k, g in enumerate(plant.g, 1)]
    return LinearizeQuestion(
        tuple(Statement(left, "=", right) for left, right in plant.posed),
        tuple(Statement(Symbol(state), "=", symbol_of(name)) for name, state in plant.renamed.items()),
        tuple(system),
        tuple(map(Symbol, plant.inputs)),
        stated(given),
        all(name in given for name in plant.states),
    )


TASK = Task(solve, required=("f",), optional=("g", "at", "states", "inputs"), marking=rules_in("linearize"))
