"""Equilibria of ẋ = f(x, u), the linear model at each, and Lyapunov's first method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import named, number, plus
from symctrl.algebra.calculus import derivative, substitute
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Expr, Grid, Sum, Symbol
from symctrl.algebra.generators import Variable
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import approximate
from symctrl.algebra.show import grid, show
from symctrl.algebra.signs import certainly_nonzero, rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.trees import rewritten
from symctrl.solvers.equations.deduction import NumberedEquations, Position, gap
from symctrl.solvers.equations.unknowns import buried_in, by_terms, name_of, symbol_of, written_in
from symctrl.solvers.linearize.equilibria import Search
from symctrl.solvers.linearize.reading import Plant, read_plant, read_point
from symctrl.solvers.linearize.slopes import slope
from symctrl.solvers.shared.forms import size_of, values_by_letter
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.solvers.stability.dynamics import STABLE, UNSTABLE
from symctrl.solvers.stability.places import count_by_factors, locate_eigenvalues
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step, collect

UNDECIDED = "inconclusive"


class LinearizeQuestion(Question):
    """`posed` are equations of higher order, which `renamed` turns into `system`."""

    posed: tuple[Statement, ...]
    renamed: tuple[Statement, ...]
    system: tuple[Statement, ...]
    inputs: tuple[Symbol, ...]
    at: tuple[Statement, ...]
    complete: bool


class EquilibriumFamily(Record):
    """There is an equilibrium for every value of the `free` unknowns."""

    free: tuple[Symbol, ...]
    values: tuple[Statement, ...]


class Equilibria(Step):
    """`resting` are inputs taken to be 0. Of each family, `points` has the member whose free unknowns are 0."""

    resting: tuple[Symbol, ...]
    equations: NumberedEquations
    working: tuple[Step, ...]
    angles: tuple[Symbol, ...]
    families: tuple[EquilibriumFamily, ...]
    points: tuple[tuple[Statement, ...], ...]

    def holds(self) -> bool:
        found = (*self.points, *(family.values for family in self.families))
        values = [
            {name_of(each.left): scalar_of(each.right) for each in one if isinstance(each.left, Symbol)}
            for one in found
        ]
        return not any(substitute(gap(equation), each) for equation in self.equations.equations for each in values)


class Jacobian(Record):
    letter: str
    functions: tuple[Expr, ...]
    variables: tuple[Symbol, ...]
    matrix: Grid

    def holds(self) -> bool:
        rows = ([derivative(scalar_of(each), symbol.name) for symbol in self.variables] for each in self.functions)
        return Matrix(rows) == matrix_of(self.matrix)


class Jacobians(Step):
    jacobians: tuple[Jacobian, ...]


class LinearModel(Record):
    """`verdict` is None at a point that is no equilibrium, where f is `drift`."""

    point: tuple[Statement, ...]
    order: int
    matrices: tuple[Equal, ...]
    drift: Equal
    verdict: str | None

    def holds(self) -> bool:
        if not matrix_of(self.drift.last).is_zero:
            return self.verdict is None
        return self.verdict == _verdict(*count_by_factors(matrix_of(self.matrices[0].last).characteristic(), False))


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
    given, names = read_point(problem, plant), [*plant.states, *plant.inputs]
    current().variables.update(names)
    _take_as_defined(plant)
    yield _question(plant, given)
    points, angles, free = [given], tuple[Symbol, ...](), tuple[Symbol, ...]()
    if len(given) < len(names):
        found, points = _equilibria(plant, given)
        angles, free = found.angles, tuple(dict.fromkeys(name for each in found.families for name in each.free))
        yield found
    jacobians = [
        Jacobian(letter, tuple(functions), tuple(map(Symbol, variables)), _slopes(functions, variables, names))
        for letter, functions, variables in zip(
            "ABCD", (plant.f, plant.f, plant.g, plant.g), (plant.states, plant.inputs) * 2
        )
        if functions and variables
    ]
    if points:
        yield Jacobians(tuple(jacobians))
    models = []
    for index, point in enumerate(points, 1):
        steps, model = collect(_linear_model(plant, jacobians, {name: point[name] for name in names}))
        yield AtThePoint(index if points[1:] else 0, model, steps)
        models.append(model)
    yield LinearizeAnswer(tuple(models), angles, free)
    if resting := [model.drift for model in models if model.verdict]:
        yield AtRest(tuple(resting))


def _take_as_defined(plant: Plant) -> None:
    """A constant that f or g divides by is not zero, so that is no special case."""
    state = current()
    divisors = (factor for tree in (*plant.f, *plant.g) for factor in scalar_of(tree).denominator_factors())
    constants = dict.fromkeys(each for each in divisors if not each.symbols & state.variables)
    facts = [(each, "!=") for each in constants if not certainly_nonzero(each)]
    state.facts += facts
    state.given += tuple(facts)


def _stated(point: Mapping[str, Exact]) -> tuple[Statement, ...]:
    return tuple(Statement(Symbol(name), "=", show(value)) for name, value in point.items())


def _question(plant: Plant, given: dict[str, Exact]) -> LinearizeQuestion:
    system = [Statement(Symbol(name, 1), "=", tree) for name, tree in zip(plant.states, plant.f)]
    letter = "y" if "y" not in plant.states else "w"
    system += [Statement(Symbol(f"{letter}{k}" if plant.g[1:] else letter), "=", g) for k, g in enumerate(plant.g, 1)]
    return LinearizeQuestion(
        tuple(Statement(left, "=", right) for left, right in plant.posed),
        tuple(Statement(Symbol(state), "=", symbol_of(name)) for name, state in plant.renamed.items()),
        tuple(system),
        tuple(map(Symbol, plant.inputs)),
        _stated(given),
        all(name in given for name in plant.states),
    )


def _equilibria(plant: Plant, given: dict[str, Exact]) -> tuple[Equilibria, list[dict[str, Exact]]]:
    """An input that is not given is 0, unless states are: then it is what holds the system there."""
    held = any(name in given for name in plant.states)
    resting = {name: ZERO for name in plant.inputs if name not in given and not held}
    fixed = given | resting
    unknowns = [name for name in (*plant.states, *plant.inputs) if name not in fixed]
    trees = [written_in(tree, {name: show(value) for name, value in fixed.items()}) for tree in plant.f]
    try:
        search = Search([scalar_of(tree) for tree in trees])
    except ZeroDivisionError:
        raise Refusal("f is not defined at these values") from None
    working = search.explore(Position.of(search.functions, unknowns))
    if held and not search.points:
        raise Refusal("no equilibrium has these values; to linearize elsewhere, give every state and input under 'at'")
    names = [*plant.states, *plant.inputs]
    points = sorted(({name: (fixed | point)[name] for name in names} for point in search.points), key=_distance)
    families = (
        EquilibriumFamily(tuple(Symbol(name) for name in unknowns if name not in values), _stated(values))
        for values in search.families
    )
    step = Equilibria(
        tuple(map(Symbol, resting)),
        NumberedEquations(tuple(Statement(_tidy(tree, unknowns), "=", number(0)) for tree in trees)),
        tuple(working),
        tuple(map(Symbol, search.angles)),
        tuple(families),
        tuple(map(_stated, points)),
    )
    return step, points


def _distance(point: dict[str, Exact]) -> tuple[float, ...]:
    """The origin first, and a positive value before its mirror image."""
    sizes = [round(approximate(value).real, 9) for value in point.values()]
    return sum(map(abs, sizes)), *(-size for size in sizes)


def _tidy(tree: Expr, names: Sequence[str]) -> Expr:
    """Multiplied out where it is a polynomial in the names; otherwise as it stands, less its zeros."""
    value = scalar_of(tree)
    if buried_in(value).intersection(names):
        return rewritten(tree, _without_zeros)
    return by_terms(value, names)


def _without_zeros(node: Expr) -> Expr:
    if isinstance(node, Sum):
        return plus(term for term in node.terms if scalar_of(term))
    return node


def _slopes(functions: Sequence[Expr], variables: Sequence[str], names: Sequence[str]) -> Grid:
    return Grid(tuple(tuple(_lowest(_tidy(slope(tree, name), names)) for name in variables) for tree in functions))


def _lowest(tree: Expr) -> Expr:
    """The quotient rule leaves common factors above and below."""
    value = scalar_of(tree)
    if not value.divisors or not all(isinstance(atom, Variable) for atom in value.atoms):
        return tree
    return min(tree, show(value), key=size_of)


def _linear_model(plant: Plant, jacobians: list[Jacobian], point: dict[str, Exact]) -> Derivation[LinearModel]:
    values = {name: show(value) for name, value in point.items()}

    def evaluated(written: Grid) -> tuple[Expr | None, Matrix]:
        filled = written_in(written, values)
        try:
            matrix = matrix_of(filled)
        except ZeroDivisionError:
            raise Refusal("f or g has no derivative at this point, or is not defined there") from None
        if not all(entry.is_real for entry in matrix):
            raise Refusal("f or g is not real at this point")
        return filled, matrix

    filled, drift = evaluated(Grid(tuple((tree,) for tree in plant.f)))
    found = [(jacobian.letter, *evaluated(jacobian.matrix)) for jacobian in jacobians]
    matrices = tuple(
        equal(named(letter, matrix), written if any(point.values()) else None, grid(matrix))
        for letter, written, matrix in found
    )
    verdict = None
    if drift.is_zero:
        located = yield from locate_eigenvalues(found[0][2], False)
        verdict = _verdict(located.outside, located.on)
    else:
        rely_on_nonzero(min(filter(None, drift), key=lambda entry: len(entry.symbols)))
    line = equal(named("f", drift), filled, grid(drift))
    return LinearModel(_stated(point), len(plant.states), matrices, line, verdict)


def _verdict(outside: int, on_axis: int) -> str:
    return UNSTABLE if outside else UNDECIDED if on_axis else STABLE


TASK = Task(solve, required=("f",), optional=("g", "at", "states", "inputs"), marking=rules_in("linearize"))
