"""The Jacobians, the linear model that they give at a point, and its verdict by Lyapunov's first method."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from symctrl.algebra.build import named
from symctrl.algebra.calculus import derivative
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Grid, Symbol
from symctrl.algebra.generators import Variable
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.solvers.equations.unknowns import written_in
from symctrl.solvers.linearize.reading import Plant, stated
from symctrl.solvers.linearize.slopes import slope, tidy
from symctrl.solvers.shared.forms import size_of
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.solvers.stability.dynamics import STABLE, UNSTABLE
from symctrl.solvers.stability.places import count_by_factors, locate_eigenvalues
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Derivation, Record, Step

UNDECIDED = "inconclusive"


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
        return self.verdict == _verdict(*count_by_factors(matrix_of(self.matrices[0].last).characteristic()))


def jacobians_of(plant: Plant) -> tuple[Jacobian, ...]:
    """Those of A, B, C and D that have any entries."""
    found = []
    for letter, (functions, variables) in zip("ABCD", product((plant.f, plant.g), (plant.states, plant.inputs))):
        if functions and variables:
            rows = (tuple(_lowest(tidy(slope(tree, name), plant.names)) for name in variables) for tree in functions)
            found.append(Jacobian(letter, tuple(functions), tuple(map(Symbol, variables)), Grid(tuple(rows))))
    return tuple(found)


def _lowest(tree: Expr) -> Expr:
    """The quotient rule leaves common factors above and below."""
    value = scalar_of(tree)
    if not value.divisors or not all(isinstance(atom, Variable) for atom in value.atoms):
        return tree
    return min(tree, show(value), key=size_of)


def linear_model(plant: Plant, jacobians: Sequence[Jacobian], point: dict[str, Exact]) -> Derivation[LinearModel]:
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
        located = yield from locate_eigenvalues(found[0][2], discrete=False)
        verdict = _verdict(located.outside, located.on)
    else:
        rely_on_nonzero(min(filter(None, drift), key=lambda entry: len(entry.symbols)))
    line = equal(named("f", drift), filled, grid(drift))
    return LinearModel(stated(point), len(plant.states), matrices, line, verdict)


def _verdict(outside: int, on_axis: int) -> str:
    return UNSTABLE if outside else UNDECIDED if on_axis else STABLE
