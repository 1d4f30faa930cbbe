"""The equilibria of a system, with the working that finds them."""

from __future__ import annotations

from symctrl.algebra.build import number
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Symbol
from symctrl.algebra.numeric import approximate
from symctrl.algebra.show import show
from symctrl.errors import Refusal
from symctrl.solvers.equations.deduction import NumberedEquations, Position, gap
from symctrl.solvers.equations.unknowns import name_of, written_in
from symctrl.solvers.linearize.reading import Plant, stated
from symctrl.solvers.linearize.search import Search
from symctrl.solvers.linearize.slopes import tidy
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Statement
from symctrl.trace.step import Record, Step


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


def equilibria(plant: Plant, given: dict[str, Exact]) -> tuple[Equilibria, list[dict[str, Exact]]]:
    """An input that is not given is 0, unless states are: then it is what holds the system there."""
    held = any(name in given for name in plant.states)
    resting = {name: ZERO for name in plant.inputs if name not in given and not held}
    fixed = given | resting
    unknowns = [name for name in plant.names if name not in fixed]
    trees = [written_in(tree, {name: show(value) for name, value in fixed.items()}) for tree in plant.f]
    try:
        search = Search([scalar_of(tree) for tree in trees])
    except ZeroDivisionError:
        raise Refusal("f is not defined at these values") from None
    working = search.explore(Position.of(search.functions, unknowns))
    if held and not search.points:
        raise Refusal("no equilibrium has these values; to linearize elsewhere, give every state and input under 'at'")
    points = sorted(({name: (fixed | point)[name] for name in plant.names} for point in search.points), key=_distance)
    families = (
        EquilibriumFamily(tuple(Symbol(name) for name in unknowns if name not in values), stated(values))
        for values in search.families
    )
    step = Equilibria(
        tuple(map(Symbol, resting)),
        NumberedEquations(tuple(Statement(tidy(tree, unknowns), "=", number(0)) for tree in trees)),
        tuple(working),
        tuple(map(Symbol, search.angles)),
        tuple(families),
        tuple(map(stated, points)),
    )
    return step, points


def _distance(point: dict[str, Exact]) -> tuple[float, ...]:
    """The origin first, and a positive value before its mirror image."""
    sizes = [round(approximate(value).real, 9) for value in point.values()]
    return sum(map(abs, sizes)), *(-size for size in sizes)
