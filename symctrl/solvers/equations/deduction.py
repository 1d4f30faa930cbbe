"""Scalar equations, solved by substitution, one unknown at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from symctrl.algebra.build import number
from symctrl.algebra.calculus import substitute
from symctrl.algebra.elimination import awkwardness
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.solvers.equations.unknowns import by_terms, name_of, powers_of, symbol_of, valued, written_in
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Record, Step


@dataclass(frozen=True)
class Equation:
    """`source` = 0 is equation `number`, differentiated `primes` times; 0 stands for one found on the way.

    `value` is what the source has become with the unknowns in `used` replaced.
    """

    number: int
    source: Exact
    value: Exact
    primes: int = 0
    used: tuple[str, ...] = ()


class Premise(Record):
    """An equation, and what is left of it when the `known` values are put in, in their order."""

    number: int
    primes: int
    source: Expr
    known: tuple[Statement, ...]
    result: Statement

    def holds(self) -> bool:
        value = scalar_of(self.source)
        for each in self.known:
            assert isinstance(each.left, Symbol)
            value = substitute(value, {name_of(each.left): scalar_of(each.right)})
        return value == gap(self.result)


class Isolation(Step):
    premise: Premise
    solution: Statement

    def holds(self) -> bool:
        return solves(self.solution, self.premise.result)


class SpentEquation(Step):
    """No unknown is left in the equation, so it is either `true` or a contradiction."""

    premise: Premise
    true: bool

    def holds(self) -> bool:
        return self.true == gap(self.premise.result).is_zero


class BackSubstitution(Step):
    lines: tuple[Equal, ...]


class NumberedEquations(Step):
    equations: tuple[Statement, ...]


class EntryEquations(Step):
    """The equations that the entries of a symmetric matrix equation give, from the diagonal rightwards."""

    left: Expr
    right: Expr
    equations: tuple[Statement, ...]

    def holds(self) -> bool:
        difference = matrix_of(self.left) - matrix_of(self.right)
        return difference == difference.T and list(map(gap, self.equations)) == upper_entries(difference)


def upper_entries(matrix: Matrix) -> list[Exact]:
    return [entry for i, row in enumerate(matrix.rows) for entry in row[i:]]


def gap(equation: Statement) -> Exact:
    return scalar_of(equation.left) - scalar_of(equation.right)


def solves(solution: Statement, equation: Statement) -> bool:
    assert isinstance(solution.left, Symbol)
    return substitute(gap(equation), {name_of(solution.left): scalar_of(solution.right)}).is_zero


@dataclass(frozen=True)
class Position:
    """How far the work has come. Each value in `solved` may hold the unknowns that were solved after it."""

    unknowns: tuple[str, ...]
    equations: tuple[Equation, ...]
    solved: dict[str, Exact] = field(default_factory=dict)
    signals: tuple[str, ...] = ()
    """Names that are not solved for, but are written as the unknowns are."""

    @staticmethod
    def of(values: Sequence[Exact], unknowns: Sequence[str]) -> Position:
        return Position(tuple(unknowns), tuple(Equation(k, value, value) for k, value in enumerate(values, 1)))

    def open_in(self, value: Exact) -> list[str]:
        return [name for name in self.unknowns if name in value.symbols]

    def written(self, value: Exact) -> Expr:
        return by_terms(value, (*self.unknowns, *self.signals))

    def stated(self, name: str, value: Exact) -> Statement:
        return Statement(symbol_of(name), "=", self.written(value))

    def as_equation(self, value: Exact) -> Statement:
        """A linear equation has its unknowns on the left, and the rest on the right."""
        names = self.open_in(value)
        parts = [powers_of(value, name) for name in names]
        if not names or any(part is None or len(part) > 2 or self.open_in(part[1]) for part in parts):
            return Statement(self.written(value), "=", number(0))
        rest = substitute(value, dict.fromkeys(names, ZERO))
        return Statement(self.written(value - rest), "=", self.written(-rest))

    def premise(self, equation: Equation) -> Premise:
        known = tuple(self.stated(name, self.solved[name]) for name in equation.used)
        source, result = self.written(equation.source), self.as_equation(equation.value)
        return Premise(equation.number, equation.primes, source, known, result)

    def without(self, equation: Equation) -> Position:
        return replace(self, equations=tuple(other for other in self.equations if other is not equation))

    def knowing(self, name: str, value: Exact) -> Position:
        """Raises ZeroDivisionError if an equation is not defined there."""
        equations = tuple(
            replace(each, value=substitute(each.value, {name: value}), used=(*each.used, name))
            if name in each.value.symbols
            else each
            for each in self.equations
        )
        return replace(self, equations=equations, solved=self.solved | {name: value})

    def pivots(self) -> Iterator[tuple[Equation, str, Exact]]:
        """Each unknown that an equation gives outright, with its coefficient there."""
        for equation in self.equations:
            for name in self.open_in(equation.value):
                parts = powers_of(equation.value, name)
                if parts and len(parts) == 2 and not self.open_in(parts[1]):
                    yield equation, name, parts[1]

    def isolating(self, equation: Equation, name: str, weight: Exact) -> tuple[Isolation, Position]:
        if not self.open_in(weight):
            rely_on_nonzero(weight)
        value = Exact.symbol(name) - equation.value / weight
        return Isolation(self.premise(equation), self.stated(name, value)), self.without(equation).knowing(name, value)

    def values(self) -> dict[str, Exact]:
        found: dict[str, Exact] = {}
        for name, value in reversed(self.solved.items()):
            found[name] = substitute(value, found)
        return found

    def back_substitution(self, wanted: Collection[str] | None = None) -> list[Step]:
        values, lines = self.values(), []
        for name, value in values.items():
            if (later := self.solved[name].symbols & values.keys()) and (wanted is None or name in wanted):
                before = self.written(self.solved[name])
                filled = written_in(before, {other: self.written(values[other]) for other in later})
                lines.append(equal(valued(name, value), filled, self.written(value)))
        return [BackSubstitution(tuple(lines))] if lines else []


def eliminate(position: Position, last: Collection[str] = ()) -> tuple[list[Isolation], Position]:
    """Solve linear equations, the shortest first. The unknowns in `last` are kept for as long as there is a choice."""

    def effort(pivot: tuple[Equation, str, Exact]) -> tuple[object, ...]:
        equation, name, weight = pivot
        others = len(position.open_in(equation.value))
        return (
            others,
            equation.primes,
            name in last,
            len(weight.numerator.symbols),
            equation.number,
            awkwardness(weight),
        )

    steps = []
    while pivot := min(position.pivots(), key=effort, default=None):
        step, position = position.isolating(*pivot)
        steps.append(step)
    return steps, position


def spent(position: Position, equation: Equation) -> SpentEquation:
    rely_on_nonzero(equation.value)
    return SpentEquation(position.premise(equation), equation.value.is_zero)
