"""Pole placement by state feedback, and its dual, the full-order observer."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from symctrl.algebra.expression import Name
from symctrl.algebra.matrix import Matrix
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.placement.gain_design import METHODS, design, usual_method
from symctrl.solvers.placement.reference_gain import reference_gain, wants_reference
from symctrl.solvers.placement.wanted_poles import AskedPoles, read_wanted
from symctrl.solvers.shared.forms import as_grid, name_in
from symctrl.solvers.shared.systems import has_feedthrough
from symctrl.solvers.shared.writing import define, given_system, matrix_of
from symctrl.solvers.structure.duality import Pair, port_letter
from symctrl.solvers.structure.mode_lists import ModeList
from symctrl.solvers.structure.new_state import Naming
from symctrl.solvers.structure.signal_equations import combination, free_signal, rate_of
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Derivation, Question, Result


class PlaceQuestion(Question):
    method: str
    wanted: AskedPoles
    reference: bool
    matrices: tuple[Equal, ...]


class ObserverQuestion(Question):
    method: str
    wanted: AskedPoles
    inputs: bool
    feedthrough: bool
    matrices: tuple[Equal, ...]


class GainAnswer(Answer):
    """`equation` is the observer's own. The gain is one of many if it is not `unique`."""

    dual: bool
    gains: tuple[Equal, ...]
    equation: Equal | None
    fixed: ModeList | None
    unique: bool

    def results(self) -> Mapping[str, Result]:
        return {name_in(line).letter: as_grid(line.last) for line in self.gains}


def solve(dual: bool, problem: Problem, method: str) -> Derivation[None]:
    pair, wanted, reference = Pair.read(problem, dual), read_wanted(problem), not dual and wants_reference(problem)
    system = problem.system() if dual or reference else System(pair.A, pair.B)
    if dual:
        inputs, feedthrough = system.B is not None, has_feedthrough(system)
        yield ObserverQuestion(problem.method, wanted.asked, inputs, feedthrough, given_system(system))
    else:
        yield PlaceQuestion(problem.method, wanted.asked, reference, given_system(system))
    found = yield from design(pair, wanted, method, Naming.read(problem))
    gains = [found.gain]
    if reference:
        gains.append((yield from reference_gain(system, found.gain)))
    equation = _observer_equation(system, found.gain) if dual else None
    unique = found.fixed is None and pair.B.width == 1
    yield GainAnswer(dual, tuple(map(define, gains)), equation, found.fixed, unique)
    yield found.check(sub="o" if dual else "cl")


def _observer_equation(system: System, L: Name) -> Equal:
    """The left side is a copy of the plant with the correction; the right collects its terms."""
    assert system.C is not None
    A, C, gain = system.A, system.C, matrix_of(L)
    B = system.B or Matrix.zeros(system.order, 1)
    D = system.D or Matrix.zeros(C.height, 1)
    x, u, y = free_signal("x", system.order, accent="hat"), free_signal("u", B.width), free_signal("y", C.height)
    estimate, given, measured = map(matrix_of, (x, u, y))
    rate = A * estimate + B * given + gain * (measured - C * estimate - D * given)
    return equal(rate_of(x, rate), combination([(A - gain * C, x), (B - gain * D, u), (gain, y)]))


def choose(dual: bool, problem: Problem) -> Choice:
    return usual_method(Pair.read(problem, dual))


PLACE, OBSERVER = (
    Task(
        partial(solve, dual),
        required=("A", port_letter(dual)),
        optional=("poles", "polynomial", *(("B", "D") if dual else ("C", "D", "reference"))),
        methods=METHODS,
        choose=partial(choose, dual),
        agree_on=("L",) if dual else ("K", "N"),
        marking=rules_in("placement"),
    )
    for dual in (False, True)
)
