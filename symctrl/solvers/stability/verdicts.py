"""The stability task, from the question to the check."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from symctrl.algebra.assumptions import fresh_variable
from symctrl.algebra.build import named, number, plus, times
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.generators import Variable
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.resultant import resultant
from symctrl.algebra.roots import zeros
from symctrl.algebra.show import show, show_factors, show_plain, show_polynomial
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.characteristic import characteristic_polynomial
from symctrl.solvers.shared.letters import time_index
from symctrl.solvers.shared.writing import given_system, matrix_of
from symctrl.solvers.stability.dynamics import Dynamics, mirrored_factor, variable_for
from symctrl.solvers.stability.places import (
    Located,
    count_by_factors,
    count_roots,
    judge,
    locate_eigenvalues,
    locate_roots,
    solves_plainly,
    verdict_from,
)
from symctrl.solvers.stability.ranges import parameter_ranges
from symctrl.solvers.stability.reading import read_dynamics
from symctrl.solvers.stability.regions import normalised, verdict_of
from symctrl.solvers.stability.table import bilinear_image, polynomial_of, routh_count, routh_table
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.solvers.transfer_function import transfer_matrix
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step, collect


class StabilityQuestion(Question):
    discrete: bool
    matrices: tuple[Equal, ...]
    polynomial: Equal | None
    with_output: bool
    parameters: tuple[Symbol, ...]
    time: Symbol


class StabilityChoice(Choice):
    discrete: bool
    parametric: bool


class PolynomialToTest(Step):
    """The polynomial of a matrix, or a given one made to start with a positive coefficient."""

    working: tuple[Step, ...]
    scaled: Equal | None


class RootsToPlace(Step):
    factors: Equal | None
    working: tuple[Step, ...]


class RepeatedBoundaryRoots(Step):
    discrete: bool
    factor: Expr
    working: tuple[Step, ...]


class BoundedOutput(Step):
    discrete: bool
    function: Equal
    denominator: Expr
    working: tuple[Step, ...]
    stable: bool

    def holds(self) -> bool:
        denominator = polynomial_of(self.denominator, Symbol(variable_for(self.discrete)))
        return self.stable == (count_by_factors(denominator, self.discrete) == (0, 0))


class StabilityAnswer(Answer):
    """`defective` says that a root on the boundary has a Jordan block larger than 1×1."""

    discrete: bool
    matrix: Expr | None
    polynomial: Expr
    outside: int
    on: int
    repeated: bool
    defective: bool
    verdict: str
    bibo: bool | None

    def holds(self) -> bool:
        dynamics = Dynamics(self._polynomial(), matrix_of(self.matrix) if self.matrix else None, self.discrete)
        if not dynamics.parameters and self.verdict != verdict_of(dynamics):
            return False
        counts = count_by_factors(dynamics.polynomial, self.discrete)
        return counts == (self.outside, self.on) and self.verdict == verdict_from(*counts, self.defective)

    def results(self) -> Mapping[str, Result]:
        counts = self._polynomial().degree - self.outside - self.on, self.on, self.outside
        found: dict[str, Result] = {"verdict": self.verdict, "roots": counts}
        return found if self.bibo is None else found | {"BIBO_stable": self.bibo}

    def _polynomial(self) -> Polynomial:
        return polynomial_of(self.polynomial, Symbol(variable_for(self.discrete)))


class RootsAgree(Check):
    """The roots themselves, at `values` of the parameters if there are any."""

    values: tuple[Statement, ...]
    polynomial: Equal
    working: tuple[Step, ...]
    counted: tuple[int, int]
    found: tuple[int, int]
    verdict: str

    def holds(self) -> bool:
        return self.counted == self.found


class RootSumAgrees(Check):
    trace: Equal | None
    total: Equal


def solve(problem: Problem, method: str, *, discrete: bool) -> Derivation[None]:
    dynamics, system = read_dynamics(problem, discrete)
    with_output = system is not None and system.D is not None
    parameters = tuple(map(Symbol, dynamics.parameters))
    matrices = given_system(system) if system else ()
    posed = None if system else equal(_letter(dynamics.polynomial, dynamics), _expanded(dynamics.polynomial, dynamics))
    yield StabilityQuestion(discrete, matrices, posed, with_output, parameters, time_index(dynamics.matrix))
    if method == "routh":
        image, located = yield from _by_table(dynamics)
        if located is None:
            sample = yield from parameter_ranges(dynamics, image, with_output)
            if sample:
                yield _roots_agree(dynamics.at(sample), sample)
            return
    else:
        located = yield from _by_roots(dynamics)
    defective = yield from judge(located, dynamics.matrix, discrete)
    bibo = (yield from _bounded_output(system, dynamics)) if system and with_output else None
    counts, verdict = (located.outside, located.on), verdict_from(located.outside, located.on, defective)
    A, written = named("A", system.A) if system else None, _expanded(dynamics.polynomial, dynamics)
    yield StabilityAnswer(discrete, A, written, *counts, bool(located.repeated), defective, verdict, bibo)
    yield _roots_agree(dynamics, {}) if method == "routh" else _coefficients_agree(dynamics)


def _letter(polynomial: Polynomial, dynamics: Dynamics) -> Expr:
    return named("p", polynomial.in_terms_of(dynamics.variable), of=(Symbol(dynamics.variable),))


def _expanded(polynomial: Polynomial, dynamics: Dynamics) -> Expr:
    return show_polynomial(polynomial, dynamics.variable)


def _in_factors(polynomial: Polynomial, dynamics: Dynamics) -> Expr:
    return times(show(polynomial.lead), show_factors(irreducible_factors(polynomial), dynamics.variable))


def _by_roots(dynamics: Dynamics) -> Derivation[Located]:
    if dynamics.matrix is not None:
        return (yield from locate_eigenvalues(dynamics.matrix, dynamics.discrete))
    polynomial = dynamics.polynomial
    rely_on_nonzero(polynomial.lead)
    factors = _in_factors(polynomial, dynamics)
    steps, located = locate_roots(polynomial.monic(), dynamics.discrete)
    new = factors != _expanded(polynomial, dynamics)
    yield RootsToPlace(equal(_letter(polynomial, dynamics), factors) if new else None, steps)
    return located


def _by_table(dynamics: Dynamics) -> Derivation[tuple[Polynomial, Located | None]]:
    """The polynomial of the table, and where its roots lie unless parameters decide that."""
    image, variable, discrete = normalised(dynamics.polynomial), dynamics.variable, dynamics.discrete
    if dynamics.matrix is not None:
        yield PolynomialToTest(collect(characteristic_polynomial(named("A", dynamics.matrix), variable))[0], None)
    elif image != dynamics.polynomial:
        letter, scale = _letter(dynamics.polynomial, dynamics), dynamics.polynomial.lead / image.lead
        yield PolynomialToTest((), equal(-letter if scale == -1 else letter / show(scale), _expanded(image, dynamics)))
    if discrete:
        variable = fresh_variable("w", "v", avoiding=frozenset(dynamics.parameters))
        step, image = bilinear_image(image, variable)
        yield step
    table = routh_table(image, variable, signed=not dynamics.parameters)
    yield table
    if dynamics.parameters:
        return image, None
    count = routh_count(table, discrete=discrete, at_one=dynamics.polynomial.degree - image.degree)
    yield count
    boundary = mirrored_factor(dynamics.polynomial, discrete)
    if count.outside or boundary.gcd(boundary.derivative()).degree < 1:
        return image, Located(count.outside, count.on, ())
    steps, located = locate_roots(boundary, discrete)
    yield RepeatedBoundaryRoots(discrete, _in_factors(boundary, dynamics), steps[:1])
    return image, located


def _bounded_output(system: System, dynamics: Dynamics) -> Derivation[bool]:
    variable, discrete = dynamics.variable, dynamics.discrete
    name, denominator = yield from transfer_matrix(system, variable)
    G = matrix_of(name)
    steps, located = locate_roots(denominator, discrete, "pole", "p") if denominator.degree else ((), Located(0, 0, ()))
    _rely_on_poles(G * denominator.in_terms_of(variable), denominator, dynamics)
    stable = not located.outside and not located.on
    yield BoundedOutput(discrete, equal(name, show_plain(G)), _in_factors(denominator, dynamics), steps, stable)
    return stable


def _rely_on_poles(numerators: Matrix, denominator: Polynomial, dynamics: Dynamics) -> None:
    """A special value of a parameter may cancel a pole that spoils BIBO stability."""
    for factor, _ in irreducible_factors(denominator):
        if count_roots(factor, dynamics.discrete) != (0, 0):
            apart = (resultant(factor, Polynomial.of(entry, dynamics.variable)) for entry in numerators if entry)
            rely_on_nonzero(min(filter(None, apart), key=lambda value: len(value.symbols)))


def _roots_agree(dynamics: Dynamics, values: dict[str, Exact]) -> RootsAgree:
    polynomial = dynamics.polynomial
    steps, located = locate_roots(polynomial.monic(), dynamics.discrete)
    line = equal(_letter(polynomial, dynamics), _expanded(polynomial, dynamics), _in_factors(polynomial, dynamics))
    chosen = tuple(Statement(Symbol(name), "=", show(value)) for name, value in values.items())
    counts = count_roots(polynomial, dynamics.discrete), (located.outside, located.on)
    return RootsAgree(chosen, line, steps, *counts, verdict_of(dynamics))


def _coefficients_agree(dynamics: Dynamics) -> Check:
    """The roots add up to the trace, which the second coefficient gives too."""
    polynomial, A = dynamics.polynomial, dynamics.matrix
    ratio = -polynomial[polynomial.degree - 1] / polynomial.lead
    if solves_plainly(polynomial):
        terms = [
            times(number(zero.multiplicity * (1 + zero.side)), show(zero.sigma))
            for zero in zeros(polynomial)
            if zero.side >= 0
        ]
    else:
        terms = [times(number(k), show(-f[f.degree - 1])) for f, k in irreducible_factors(polynomial)]
    return RootSumAgrees(
        equal(Call("trace", named("A", A)), show(ratio)) if A else None, equal(plus(terms), show(ratio))
    )


def _choose(problem: Problem, *, discrete: bool) -> Choice:
    dynamics, system = read_dynamics(problem, discrete)
    degrees = [factor.degree for factor, _ in irreducible_factors(dynamics.polynomial)]
    if system is None:
        by_roots = not dynamics.parameters and discrete and max(degrees) <= 2
    elif dynamics.parameters:
        inside_functions = any(atom.symbols and not isinstance(atom, Variable) for a in system.A for atom in a.atoms)
        by_roots = max(degrees) <= (2 if system.D is not None or inside_functions else 1)
    else:
        by_roots = max(degrees) <= 2
    return StabilityChoice("eigenvalues" if by_roots else "routh", discrete, bool(dynamics.parameters))


CONTINUOUS, DISCRETE = (
    Task(
        partial(solve, discrete=discrete),
        required=(),
        optional=("A", "B", "C", "D", "polynomial"),
        methods=("eigenvalues", "routh"),
        choose=partial(_choose, discrete=discrete),
        agree_on=("roots",),
        marking=rules_in("stability"),
    )
    for discrete in (False, True)
)
