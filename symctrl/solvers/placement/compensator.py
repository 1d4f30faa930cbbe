"""Feedback from the estimated state, and the separation of its poles."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symctrl.algebra.build import det, identity, named, plus, s, zero_matrix
from symctrl.algebra.expression import Blocks, Call, Expr, Inverse, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show, show_plain, show_polynomial
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.placement.gain_design import METHODS, Design, PlacementChoice, design, method_for_order
from symctrl.solvers.placement.reference_gain import reference_gain, settling_conditions
from symctrl.solvers.placement.wanted_poles import AskedPoles, Wanted, read_wanted
from symctrl.solvers.shared.characteristic import resolvent, shifted
from symctrl.solvers.shared.forms import as_grid, name_in, plain_name, transfer_name, written_out
from symctrl.solvers.shared.keys import one_of
from symctrl.solvers.shared.systems import has_feedthrough, names_of
from symctrl.solvers.shared.writing import define, given, given_system, matrix_of, scalar_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.mode_lists import ModeList, modes_of
from symctrl.solvers.structure.new_state import Naming
from symctrl.solvers.structure.signal_equations import combination, free_signal, rate_of
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step, collect

_GAINS, _PREFIXES = "KL", ("", "observer_")


class CompensatorQuestion(Question):
    """A gain that is given stands among the `matrices`, and has no wanted poles."""

    feedback: AskedPoles | None
    observer: AskedPoles | None
    reference: bool
    matrices: tuple[Equal, ...]


class GainsAreGiven(Choice):
    pass


class OneOfTwoGains(Step):
    dual: bool
    working: tuple[Step, ...]
    loop: Equal
    polynomial: tuple[Step, ...]
    agreement: Equal | None


class CompensatorModel(Step):
    reference: bool
    feedthrough: bool
    matrix: Equal
    resolvent: tuple[Step, ...]
    transfer: Equal


class SeparationOfPoles(Step):
    reference: bool
    loop: Equal
    change: Equal
    triangular: Equal
    polynomial: Equal


class CompensatorAnswer(Answer):
    gains: tuple[Equal, ...]
    equations: tuple[Equal, ...]
    transfer: Equal
    loop: Equal
    polynomial: Equal
    feedback: ModeList
    observer: ModeList

    def results(self) -> Mapping[str, Result]:
        gains = {name_in(line).letter: as_grid(line.last) for line in self.gains}
        return gains | {"G": as_grid(self.transfer.last), "A": self.loop.last, "polynomial": self.polynomial.last}


class SumOfPolesCheck(Check):
    trace: Equal
    coefficient: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    system, reference = problem.system(), problem.flag("reference")
    pairs = [Pair.read(problem, dual) for dual in (False, True)]
    tasks = [_read(problem, pair) for pair in pairs]
    feedback, observer = (task.asked if isinstance(task, Wanted) else None for task in tasks)
    known = {letter: task for letter, task in zip(_GAINS, tasks) if isinstance(task, Matrix)}
    yield CompensatorQuestion(feedback, observer, reference, (*given_system(system), *given(**known)))
    naming = Naming.read(problem)
    K, fed_back = yield from _gain(pairs[0], tasks[0], method, naming)
    L, observed = yield from _gain(pairs[1], tasks[1], method, replace(naming, letter="T"))
    N = None
    if reference:
        settling_conditions(matrix_of(observed), "the observer")
        N = yield from reference_gain(system, K, "K")
    model = _model(system, K, L, reference)
    yield model
    separation = _separation(system, K, L, (fed_back, observed), reference)
    yield separation
    yield CompensatorAnswer(
        tuple(define(gain) for gain in (K, L, N) if gain),
        _equations(system, K, L, N),
        model.transfer.ends,
        separation.loop.ends,
        separation.polynomial.ends,
        modes_of(fed_back),
        modes_of(observed),
    )
    yield _check(name_in(separation.loop), separation.polynomial.last)


def _read(problem: Problem, pair: Pair) -> Wanted | Matrix:
    """The wanted poles, or the gain itself."""
    letter, prefix = _GAINS[pair.dual], _PREFIXES[pair.dual]
    if one_of(problem, prefix + "poles", prefix + "polynomial", letter) != letter:
        return read_wanted(problem, prefix, letter)
    return problem.matrix(letter, *pair.turned(pair.B.T).shape)


def _gain(pair: Pair, task: Wanted | Matrix, method: str, naming: Naming) -> Derivation[tuple[Name, Name]]:
    """The gain, and the name of A − BK or A − LC."""
    letter, working = _GAINS[pair.dual], tuple[Step, ...]()
    if isinstance(task, Wanted):
        working, found = collect(design(pair, task, method, naming))
    else:
        gain = named(letter, task)
        found = Design(pair, gain, show_polynomial((pair.A - pair.B * pair.value(gain)).characteristic(), "s"), None)
    check = found.check(sub=letter)
    yield OneOfTwoGains(pair.dual, working, check.matrix, check.working, check.agreement if working else None)
    return found.gain, name_in(check.matrix)


def _model(system: System, K: Name, L: Name, reference: bool) -> CompensatorModel:
    A, B, C, D = names_of(system)
    feedthrough = has_feedthrough(system)
    formula = A - B * K - L * C + L * D * K if feedthrough else A - B * K - L * C
    own = named("A", matrix_of(formula), "c")
    steps, parts = collect(resolvent(matrix_of(own), name=own))
    written = K * Inverse(shifted(own, s), parts.value) * L
    value = matrix_of(K) * parts.adjugate * matrix_of(L) / parts.determinant.in_terms_of("s")
    name = transfer_name(value, "c")
    matrix = define(own, formula, written_out(formula))
    return CompensatorModel(reference, feedthrough, matrix, steps, equal(name, written, show_plain(value)))


def _separation(system: System, K: Name, L: Name, blocks: tuple[Name, Name], reference: bool) -> SeparationOfPoles:
    A, B, C, _ = names_of(system)
    size = system.order
    I, zero = identity(size), zero_matrix(size, size)
    coupled = Blocks(((A, -(B * K)), (L * C, A - B * K - L * C)))
    loop, to_error = named("A", matrix_of(coupled), "cl"), Blocks(((I, zero), (I, -I)))
    E = named("E", matrix_of(to_error))
    triangular = equal(
        E * loop * Inverse(E, matrix_of(E)),
        Blocks(((A - B * K, B * K), (zero, A - L * C))),
        Blocks(((blocks[0], B * K), (zero, blocks[1]))),
    )
    first, second = (matrix_of(block).characteristic() for block in blocks)
    whole = named("alpha", (first * second).in_terms_of("s"), "cl", of=(s,))
    determinants = Product(tuple(det(shifted(block, s)) for block in blocks))
    factors = Product((show_polynomial(first, "s"), show_polynomial(second, "s")))
    polynomial = equal(whole, determinants, factors, show_polynomial(first * second, "s"))
    return SeparationOfPoles(reference, define(loop, coupled), equal(E, to_error), triangular, polynomial)


def _equations(system: System, K: Name, L: Name, N: Name | None) -> tuple[Equal, ...]:
    """The observer with u put into it, and u itself."""
    A, B, C, D, feedback, correction = map(matrix_of, (*names_of(system), K, L))
    scale = matrix_of(N) if N else Matrix.zeros(B.width, 1)
    x, y, r = free_signal("x", system.order, accent="hat"), free_signal("y", C.height), free_signal("r", scale.width)
    u = scale * matrix_of(r) - feedback * matrix_of(x)
    rate = A * matrix_of(x) + B * u + correction * (matrix_of(y) - C * matrix_of(x) - D * u)
    driven = B - correction * D
    terms = [(A - correction * C - driven * feedback, x), (correction, y), (driven * scale, r)]
    return equal(rate_of(x, rate), combination(terms)), equal(
        plain_name("u", u), combination([(-feedback, x), (scale, r)])
    )


def _check(loop: Name, polynomial: Expr) -> Check:
    matrix = matrix_of(loop)
    diagonal = plus(show(matrix[i, i]) for i in range(matrix.height))
    second = Polynomial.of(scalar_of(polynomial), "s")[matrix.height - 1]
    trace = Call("trace", loop)
    return SumOfPolesCheck(equal(trace, diagonal, show(matrix.trace())), equal(-trace, show(second)))


def choose(problem: Problem) -> Choice:
    pairs = [Pair.read(problem, dual) for dual in (False, True)]
    designs = any(isinstance(_read(problem, pair), Wanted) for pair in pairs)
    method = method_for_order(pairs[0].order)
    return PlacementChoice(method) if designs else GainsAreGiven(method)


TASK = Task(
    solve,
    required=("A", "B", "C"),
    optional=("D", "poles", "polynomial", "K", "observer_poles", "observer_polynomial", "L", "reference"),
    methods=METHODS,
    choose=choose,
    agree_on=("K", "L", "N"),
    marking=rules_in("placement:compensator"),
)
