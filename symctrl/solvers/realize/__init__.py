"""A state-space model of a differential equation (2.3) or of a transfer function (2.4)."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from symctrl.algebra.build import named, number, plus, s
from symctrl.algebra.expression import Expr, Grid, Name, Product, Quotient, Symbol
from symctrl.algebra.integration import S
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show, show_plain, show_polynomial
from symctrl.problems.problem import Problem
from symctrl.solvers.realize.companion import (
    controllable_form,
    observable_form,
    phase_variable_form,
    undetermined_form,
)
from symctrl.solvers.realize.parallel import parallel_form
from symctrl.solvers.realize.plant import Plant, Realization, applied, equation
from symctrl.solvers.realize.reading import Posed, read_plant
from symctrl.solvers.realize.series import series_form
from symctrl.solvers.shared.characteristic import shift, shifted
from symctrl.solvers.shared.systems import has_feedthrough, names_of
from symctrl.solvers.shared.typed_ratio import reads_alike, show_ratio, typed_ratio
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.figures import IntegratorDiagram
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step

FORMS: dict[str, Callable[[Plant], Derivation[Realization]]] = {
    "phase-variable": phase_variable_form,
    "controllable": controllable_form,
    "undetermined": undetermined_form,
    "observable": observable_form,
    "parallel": parallel_form,
    "series": series_form,
}
FROM_THE_EQUATION = ("phase-variable", "undetermined", "observable")
FROM_THE_FUNCTION = ("parallel", "series")


class RealizeQuestion(Question):
    method: str
    from_ode: bool
    typed: Equal
    output: Name
    input: Name


class RealizeChoice(Choice):
    pass


class StandardForm(Step):
    """`converted` is the transfer function of an equation, or the equation of a transfer function.

    `a` and `b` list the coefficients where the method goes on to use them. `shared` is a factor that could cancel.
    With `letters_taken`, the problem has an m or an n of its own, and with `own_coefficients` an a₁ or a b₀.
    """

    from_ode: bool
    lead: Expr | None
    rewritten: Equal | None
    converted: Equal | None
    function: Expr
    n: int
    m: int | None
    letters_taken: bool
    own_coefficients: bool
    a: tuple[Equal, ...]
    b: tuple[Equal, ...]
    shared: Equal | None

    def holds(self) -> bool:
        b, a = typed_ratio(self.function)
        return (self.n, self.m) == (a.degree, b.degree if b.degree >= 0 else None)


class RealizeAnswer(Answer):
    """`renamed` holds the input and the output where they are not the u and y of the figure."""

    form: tuple[Equal, ...]
    matrices: tuple[Equal, ...]
    renamed: tuple[Name, Name] | None
    figure: IntegratorDiagram

    def holds(self) -> bool:
        drawn = (self.figure.A, self.figure.B, self.figure.C, self.figure.D)
        return all(matrix_of(gains) == matrix_of(line.last) for gains, line in zip(drawn, self.matrices))

    def results(self) -> Mapping[str, Result]:
        A, B, C, D = (line.last for line in self.matrices)
        return {"A": A, "B": B, "C": C, "D": Grid(((D,),))}


class RealizeCheck(Check):
    from_ode: bool
    column: Equal
    product: Equal
    function: Equal
    g: Name

    def holds(self) -> bool:
        return scalar_of(self.function.last) == scalar_of(self.g)


def solve(problem: Problem, method: str) -> Derivation[None]:
    posed = read_plant(problem)
    plant = posed.plant
    yield RealizeQuestion(problem.method, posed.from_ode, posed.typed, plant.y, plant.u)
    yield _standard_form(posed, method)
    form = partial(controllable_form, by_operator=posed.from_ode) if method == "controllable" else FORMS[method]
    found = yield from form(plant)
    yield _answer(plant, found)
    yield _check(posed, found)


def _standard_form(posed: Posed, method: str) -> StandardForm:
    plant, a, b = posed.plant, posed.plant.a, posed.plant.b
    ode = equation(applied(a, plant.y), applied(b, plant.u))
    function = equal(plant.g, show_ratio(b, a))
    rewritten, converted = (ode, function) if posed.from_ode else (function, ode)
    converts = method in (FROM_THE_FUNCTION if posed.from_ode else FROM_THE_EQUATION)
    listed = method not in FROM_THE_FUNCTION and not plant.has_own_coefficients
    as_typed = all(map(reads_alike, rewritten.sides, posed.typed.sides)) or (
        method in FROM_THE_FUNCTION and not posed.from_ode and isinstance(posed.typed.last, Quotient)
    )
    highest = plant.order if method == "undetermined" else max(b.degree, 0)
    common, shared = a.gcd(b), None
    if common.degree > 0 and b.degree >= 0:
        top, bottom = (Product((show_polynomial(common, "s"), show_polynomial(p // common, "s"))) for p in (b, a))
        shared = equal(plant.g, Quotient(*(_without_one(part) for part in (top, bottom))))
    return StandardForm(
        posed.from_ode,
        None if posed.lead == 1 else show(posed.lead),
        None if posed.lead == 1 and as_typed else rewritten,
        converted if converts else None,
        function.last,
        a.degree,
        b.degree if b.degree >= 0 else None,
        bool(plant.names & {"m", "n"}),
        plant.has_own_coefficients and method not in FROM_THE_FUNCTION,
        _coefficients("a", a, a.degree - 1) if listed else (),
        _coefficients("b", b, highest) if listed else (),
        shared,
    )


def _without_one(product: Product) -> Expr:
    return product.factors[0] if product.factors[1] == number(1) else product


def _coefficients(letter: str, polynomial: Polynomial, highest: int) -> tuple[Equal, ...]:
    """Without those that the problem itself calls a₁ or b₀."""
    lines = [define(named(letter, polynomial[k], k)) for k in range(highest, -1, -1)]
    own = [(Symbol(f"{letter}{k}"), Symbol(f"{letter}_{k}")) for k in range(highest, -1, -1)]
    return tuple(line for line, spellings in zip(lines, own) if line.last not in spellings)


def _answer(plant: Plant, found: Realization) -> RealizeAnswer:
    system = found.system
    A, B, C, D = matrices = names_of(system)
    x = named(found.states[0].letter, Matrix.column_of(map(scalar_of, found.states)))
    output = C * x + replace(D, bold=False) * plant.u if has_feedthrough(system) else C * x
    form = (equation(replace(x, order=1, value=matrix_of(x) * S), A * x + B * plant.u), equation(plant.y, output))
    lines = (*map(define, (A, B, C)), equal(replace(D, bold=False), show_plain(matrix_of(D))))
    figure = IntegratorDiagram(*(grid(matrix_of(name)) for name in matrices))
    return RealizeAnswer(form, lines, None if (plant.output, plant.input) == ("y", "u") else (plant.u, plant.y), figure)


def _check(posed: Posed, found: Realization) -> RealizeCheck:
    """The states, as transfer functions from the input, are the column (sI − A)⁻¹B."""
    plant, system = posed.plant, found.system
    A, B, C, _ = names_of(system)
    values = Matrix.column_of(map(scalar_of, found.states))
    column = named("N", values, of=(s,))
    below = show_polynomial(plant.a, "s")
    left = shifted(A, s) * column
    product = equal(left, Product((grid(shift(system.A, S)), column)), Product((below, B)))
    direct = show(plant.direct)
    top = C * column
    function = equal(
        plus([Quotient(top, below), direct]),
        plus([show_ratio(plant.remainder, plant.a), direct]),
        show_ratio(plant.b, plant.a),
    )
    return RealizeCheck(posed.from_ode, define(column), product, function, plant.g)


def choose(problem: Problem) -> Choice:
    posed = read_plant(problem)
    return RealizeChoice("phase-variable" if posed.from_ode and posed.plant.b.degree < 1 else "controllable")


TASK = Task(
    solve,
    required=(),
    optional=("ode", "G", "inputs", "outputs"),
    methods=tuple(FORMS),
    choose=choose,
    marking=rules_in("realize"),
)
