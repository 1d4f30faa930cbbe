"""The reduced-order observer, which estimates only what the output does not measure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symctrl.algebra.build import identity, named, zero_matrix
from symctrl.algebra.elimination import independent_columns, rank
from symctrl.algebra.expression import Blocks, Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.placement.gain_design import METHODS, Design, PlacementChoice, design, method_for_order
from symctrl.solvers.placement.wanted_poles import AskedPoles, read_wanted
from symctrl.solvers.shared.forms import name_in, names_by_letter, plain_name, values_by_letter, written_out
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.systems import has_feedthrough
from symctrl.solvers.shared.writing import define, given_system, matrix_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import rank_in
from symctrl.solvers.structure.mode_lists import ModeList
from symctrl.solvers.structure.new_state import Model, Naming, completion, new_state
from symctrl.solvers.structure.signal_equations import combination, free_signal, rate_of
from symctrl.solvers.structure.splitting import Part, Split
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step


class ReducedObserverQuestion(Question):
    method: str
    wanted: AskedPoles
    matrices: tuple[Equal, ...]


class UnmeasuredStates(Step):
    rank: Equal
    order: int
    feedthrough: bool
    rows: Equal

    def holds(self) -> bool:
        rows = matrix_of(self.rows.last)
        return self.order == rows.height == rows.width - rank_in(self.rank)


class MeasuredBlocks(Step):
    inputs: bool
    products: tuple[Equal, ...]
    patterns: tuple[Equal, ...]
    blocks: tuple[Equal, ...]


class ReducedObserverMatrices(Step):
    inputs: bool
    feedthrough: bool
    dynamics: tuple[Equal, ...]
    recovery: tuple[Equal, ...]


class ReducedObserverAnswer(Answer):
    gain: Equal
    matrices: tuple[Equal, ...]
    equations: tuple[Equal, ...]
    fixed: ModeList | None

    def results(self) -> Mapping[str, Result]:
        return values_by_letter((self.gain, *self.matrices))


class ReducedObserverCheck(Check):
    """z follows Ex, and x̂ follows x, by the `identities`."""

    working: tuple[Step, ...]
    agreement: Equal
    tracked: Equal
    identities: tuple[Equal, ...]


def solve(problem: Problem, method: str) -> Derivation[None]:
    system, wanted = problem.system(), read_wanted(problem)
    naming = Naming.read(problem)
    yield ReducedObserverQuestion(problem.method, wanted.asked, given_system(system))
    split = yield from _measured_first(system, naming)
    measured, rest = split.parts
    pair = Pair(split.A(rest, rest), split.A(measured, rest), dual=True, state=replace(split.model.state, sub="2"))
    found = yield from design(pair, wanted, method, naming.following)
    step = _matrices(system, split, found)
    yield step
    matrices = names_by_letter((*step.dynamics, *step.recovery))
    definitions = tuple(map(define, matrices.values()))
    yield ReducedObserverAnswer(define(found.gain), definitions, _equations(system, matrices), found.fixed)
    yield _check(system, split, found, matrices)


def _measured_first(system: System, naming: Naming) -> Derivation[Split]:
    """A state whose first entries are the outputs."""
    assert system.C is not None
    C, outputs = named("C", system.C), system.C.height
    if rank(system.C) < outputs:
        spare = min({*range(outputs)} - {*independent_columns(system.C.T)})
        raise Refusal(f"row {spare + 1} of C is zero or a combination of the others; leave that output out")
    if outputs == system.order:
        raise Refusal("C is invertible, so the output gives the whole state and there is nothing left to observe")
    units = completion(system.C.T.columns(), Matrix.identity(system.order).columns())
    R = named("R", Matrix.beside(units).T)
    yield UnmeasuredStates(has_rank(C, outputs), len(units), has_feedthrough(system), define(R))
    change = yield from new_state([Blocks(((C,), (R,)))], naming, gives_new=True)
    model, products = change.rewrite(Model.of(replace(system, C=None)))
    split = Split(
        change, model, [Part(1, range(outputs), None, None), Part(2, range(outputs, system.order), None, None)]
    )
    yield MeasuredBlocks(system.B is not None, () if change.is_identity else products, split.patterns(), split.blocks())
    return split


def _worked(letter: str, formula: Expr) -> Equal:
    return define(named(letter, matrix_of(formula)), formula, written_out(formula))


def _matrices(system: System, split: Split, found: Design) -> ReducedObserverMatrices:
    (one, two), L = split.parts, found.gain
    dynamics = [_worked("F", found.loop)]
    dynamics.append(_worked("G", name_in(dynamics[0]) * L + split.A(two, one) - L * split.A(one, one)))
    if system.B:
        dynamics.append(_worked("H", split.B(two) - L * split.B(one)))
    sizes = len(one.states), len(two.states)
    stacks = {"M": (zero_matrix(*sizes), identity(sizes[1])), "N": (identity(sizes[0]), L)}
    formulas = {letter: split.change.to_old * Blocks(((top,), (bottom,))) for letter, (top, bottom) in stacks.items()}
    recovery = (define(named(letter, matrix_of(formula)), formula) for letter, formula in formulas.items())
    return ReducedObserverMatrices(system.B is not None, has_feedthrough(system), tuple(dynamics), tuple(recovery))


def _equations(system: System, matrices: dict[str, Name]) -> tuple[Equal, ...]:
    """ż = Fz + G(y − Du) + Hu and x̂ = Mz + N(y − Du), with the terms collected."""
    F, G, M, N = (matrix_of(matrices[letter]) for letter in "FGMN")
    H = matrix_of(matrices["H"]) if system.B else Matrix.zeros(F.height, 1)
    D = system.D or Matrix.zeros(G.width, 1)
    z, y, u = free_signal("z", F.height), free_signal("y", G.width), free_signal("u", H.width)
    measured = matrix_of(y) - D * matrix_of(u)
    rate, estimate = F * matrix_of(z) + G * measured + H * matrix_of(u), M * matrix_of(z) + N * measured
    return (
        equal(rate_of(z, rate), combination([(F, z), (G, y), (H - G * D, u)])),
        equal(plain_name("x", estimate, accent="hat"), combination([(M, z), (N, y), (-N * D, u)])),
    )


def _check(system: System, split: Split, found: Design, matrices: dict[str, Name]) -> Check:
    F, G, M, N = (matrices[letter] for letter in "FGMN")
    A, C, rest = named("A", system.A), named("C", system.C), split.parts[1].states
    formula = named("R", split.change.inverse.part(rest, range(system.order))) - found.gain * C
    E = named("E", matrix_of(formula))
    identities = [equal(E * A - F * E, G * C), equal(M * E + N * C, identity(system.order))]
    if system.B:
        identities.insert(1, equal(E * named("B", system.B), matrices["H"]))
    loop = found.check("F", "")
    return ReducedObserverCheck(loop.working, loop.agreement, define(E, formula), tuple(identities))


def choose(problem: Problem) -> Choice:
    pair = Pair.read(problem, dual=True)
    return PlacementChoice(method_for_order(pair.order - pair.B.width))


TASK = Task(
    solve,
    required=("A", "C"),
    optional=("poles", "polynomial", "B", "D"),
    methods=METHODS,
    choose=choose,
    agree_on=("L", "F", "G"),
    marking=rules_in("reduced_observer"),
)
