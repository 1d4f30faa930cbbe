"""Taking a given system to its controllable or observable canonical form."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.matrix import Matrix
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.forms import names_by_letter, values_by_letter
from symctrl.solvers.shared.writing import define, given, given_system
from symctrl.solvers.structure.canonical_form import actual_polynomial, canonical_change
from symctrl.solvers.structure.duality import Pair, port_letter
from symctrl.solvers.structure.krylov import hidden_polynomial, rank_test
from symctrl.solvers.structure.mode_lists import modes_in_words
from symctrl.solvers.structure.new_state import Model, Naming
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal
from symctrl.trace.step import Answer, Derivation, Question, Result, Step

METHODS = ("controllable", "observable")


class CanonicalQuestion(Question):
    method: str
    matrices: tuple[Equal, ...]


class CanonicalChoice(Choice):
    pass


class CanonicalMatrices(Step):
    """`lines` begin with the new A."""

    dual: bool
    single: bool
    lines: tuple[Equal, ...]

    def holds(self) -> bool:
        names = names_by_letter(self.lines)
        return _is_canonical(Pair(names["A"], names[port_letter(self.dual)], self.dual))


class CanonicalAnswer(Answer):
    meaning: Equal
    change: Equal
    matrices: tuple[Equal, ...]

    def results(self) -> Mapping[str, Result]:
        return {"P": self.change.last, **values_by_letter(self.matrices)}


def solve(problem: Problem, method: str) -> Derivation[None]:
    system, dual = problem.system(), method == "observable"
    model = Model.of(system)
    if port_letter(dual) not in model.names:
        raise Refusal(f"the {method} canonical form needs {port_letter(dual)}, which is missing")
    pair = model.pair(dual)
    yield CanonicalQuestion(problem.method or method, given_system(system))
    _, rank = yield from rank_test(pair)
    if rank < pair.order:
        other = f"the method {METHODS[not dual]}" if _has_form(model, not dual) else "the task decompose"
        raise Refusal(
            f"there is no {method} canonical form, since the system is not {method}: "
            f"the {'output does not show' if dual else 'input does not reach'} "
            f"{modes_in_words(hidden_polynomial(pair))}; use {other}"
        )
    if pair.B.width == 1:
        yield from actual_polynomial(model.A)
    change = yield from canonical_change(pair, Naming.read(problem, accent="bar"))
    new, lines = change.rewrite(model)
    yield CanonicalMatrices(dual, pair.B.width == 1, lines)
    yield CanonicalAnswer(change.meaning, change.definition, (*map(define, new.names.values()), *given(D=system.D)))
    yield change.check(model.A, new.A)


def _is_canonical(pair: Pair) -> bool:
    """Each state is either the integral of the next one, or the first that a new input drives, with weight 1."""
    shifts, first_inputs = Matrix.identity(pair.order).rows[1:], []
    for i, row in enumerate(pair.B.rows):
        if any(row):
            first_inputs.append(next((j, entry) for j, entry in enumerate(row) if entry))
        elif i == pair.order - 1 or pair.A.rows[i] != shifts[i]:
            return False
    return len(dict(first_inputs)) == len(first_inputs) and all(entry == 1 for _, entry in first_inputs)


def _has_form(model: Model, dual: bool) -> bool:
    return port_letter(dual) in model.names and hidden_polynomial(model.pair(dual)).degree == 0


def choose(problem: Problem) -> Choice:
    model = Model.of(problem.system())
    if not model.B and not model.C:
        raise problem.error("", "canonical needs B or C, and both are missing")
    only_dual = not model.B or (_has_form(model, dual=True) and not _has_form(model, dual=False))
    return CanonicalChoice("observable" if only_dual else "controllable")


TASK = Task(
    solve,
    required=("A",),
    optional=("B", "C", "D"),
    methods=METHODS,
    choose=choose,
    marking=rules_in("canonical"),
)
