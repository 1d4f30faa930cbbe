"""The controllable (4.2.20), observable and Kalman decompositions."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product

from symctrl.algebra.build import beside, plus
from symctrl.algebra.elimination import rank
from symctrl.algebra.matrix import Matrix
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.forms import names_by_letter, plain_name, values_by_letter
from symctrl.solvers.shared.writing import define, given, given_system, matrix_of
from symctrl.solvers.structure.duality import STATE, port_letter
from symctrl.solvers.structure.kalman import kalman_groups
from symctrl.solvers.structure.krylov import krylov_name, rank_check, rank_test
from symctrl.solvers.structure.mode_lists import ModeList, modes_of
from symctrl.solvers.structure.new_state import Model, NamedChange, Naming, new_state
from symctrl.solvers.structure.signal_equations import combination, free_column, free_signal, rate_of
from symctrl.solvers.structure.splitting import Part, Split, block_form, parts_of, split_by
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Derivation, Question, Record, Result, Step

_SIDES = {"controllable": (False,), "observable": (True,), "kalman": (False, True)}


class DecomposeQuestion(Question):
    method: str
    matrices: tuple[Equal, ...]


class DecomposeChoice(Choice):
    pass


class Subsystem(Record):
    number: int
    size: int
    controllable: bool | None
    observable: bool | None
    equations: tuple[Equal, ...]
    modes: ModeList


class Subsystems(Step):
    parts: tuple[Subsystem, ...]
    output: Equal | None


class DecomposeAnswer(Answer):
    """`matrices` begin with the new A. `sizes` count the states of each part, the empty ones too."""

    method: str
    meaning: Equal
    change: Equal
    matrices: tuple[Equal, ...]
    sizes: tuple[int, ...]
    parts: tuple[Subsystem, ...]

    def holds(self) -> bool:
        """The new matrices have the promised zeros, and the parts that should be are controllable and observable."""
        names = names_by_letter(self.matrices)
        model, parts = Model(names["A"], names.get("B"), names.get("C")), parts_of(self.method, list(self.sizes))
        split = Split(_no_change(sum(self.sizes), Naming()), model, parts)
        counts = {False: [p for p in parts if p.controllable], True: [p for p in parts if p.observable]}
        told = [(part.number, len(part.states), part.controllable, part.observable) for part in parts]
        return (
            told == [(part.number, part.size, part.controllable, part.observable) for part in self.parts]
            and all(matrix_of(pattern.first) == matrix_of(pattern.last) for pattern in split.patterns())
            and all(
                rank(matrix_of(krylov_name(model.pair(dual)))) == sum(len(part.states) for part in counts[dual])
                for dual in _SIDES[self.method]
            )
        )

    def results(self) -> Mapping[str, Result]:
        return {"P": self.change.last, **values_by_letter(self.matrices), "sizes": self.sizes}


def solve(problem: Problem, method: str) -> Derivation[None]:
    system = problem.system()
    model, naming = Model.of(system), Naming.read(problem)
    if missing := [letter for dual in _SIDES[method] if (letter := port_letter(dual)) not in model.names]:
        raise Refusal(f"the {method} decomposition needs {' and '.join(missing)}{_instead(model)}")
    yield DecomposeQuestion(problem.method or method, given_system(system))
    tests = {}
    for dual in _SIDES[method]:
        tests[dual] = yield from rank_test(model.pair(dual))
    ranks = [found for _, found in tests.values()]
    if all(found in (0, system.order) for found in ranks):
        sizes = _one_part(ranks, system.order)
        split = Split(_no_change(system.order, naming), model, parts_of(method, sizes))
    elif method == "kalman":
        groups = yield from kalman_groups(tests[False][0], tests[True][0])
        change = yield from new_state([beside(groups.names)], naming)
        sizes = groups.sizes
        split = yield from block_form(model, change, method, sizes)
    else:
        sizes = [ranks[0], system.order - ranks[0]]
        split = yield from split_by(model, method == "observable", naming)
    subsystems = _subsystems(split, system.D)
    if len(split.parts) > 1:
        yield subsystems
    matrices = (*map(define, split.model.names.values()), *given(D=system.D))
    yield DecomposeAnswer(
        method, split.change.meaning, split.change.definition, matrices, tuple(sizes), subsystems.parts
    )
    if len(split.parts) > 1:
        yield split.change.check(model.A, split.model.A)
    else:
        yield rank_check(model.pair(_SIDES[method][0]), ranks[0])


def _instead(model: Model) -> str:
    return "; use the method controllable" if model.B else "; use the method observable" if model.C else ""


def _one_part(ranks: list[int], order: int) -> list[int]:
    """The sizes when each rank is 0 or full."""
    return [order if list(kind) == ranks else 0 for kind in product((order, 0), repeat=len(ranks))]


def _no_change(order: int, naming: Naming) -> NamedChange:
    return NamedChange(Matrix.identity(order), Matrix.identity(order), naming.convention, naming, STATE)


def _subsystems(split: Split, D: Matrix | None) -> Subsystems:
    """Each left side takes its value from the whole system, so an equation that drops a term fails its check."""
    system, parts = split.model.system, split.parts
    x, u = free_column("x", system.order), free_signal("u", system.B.width if system.B else 1)
    rate = system.A * x + system.B * matrix_of(u) if system.B else system.A * x
    states = {part: plain_name("x", x.part(part.states, [0]), part.number, accent="tilde") for part in parts}
    found, outputs = [], []
    for part in parts:
        terms = [(matrix_of(split.A(part, other)), states[other]) for other in parts]
        terms += [(matrix_of(split.B(part)), u)] if system.B else []
        equations = [equal(rate_of(states[part], rate.part(part.states, [0])), combination(terms))]
        if system.C:
            outputs.append(plain_name("y", matrix_of(split.C(part) * states[part]), part.number))
            equations.append(equal(outputs[-1], combination([(matrix_of(split.C(part)), states[part])])))
        found.append(_described(part, tuple(equations), modes_of(split.A(part, part))))
    if system.C is None:
        return Subsystems(tuple(found), None)
    y = plain_name("y", system.C * x + D * matrix_of(u) if D else system.C * x)
    return Subsystems(tuple(found), equal(y, plus([*outputs, combination([(D, u)] if D else [])])))


def _described(part: Part, equations: tuple[Equal, ...], modes: ModeList) -> Subsystem:
    return Subsystem(part.number, len(part.states), part.controllable, part.observable, equations, modes)


def choose(problem: Problem) -> Choice:
    if "B" not in problem and "C" not in problem:
        raise problem.error("", "decompose needs B or C, and both are missing")
    return DecomposeChoice("observable" if "B" not in problem else "kalman" if "C" in problem else "controllable")


TASK = Task(
    solve,
    required=("A",),
    optional=("B", "C", "D"),
    methods=tuple(_SIDES),
    choose=choose,
    marking=rules_in("decompose"),
)
