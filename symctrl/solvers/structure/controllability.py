"""Controllability (4.2) and its dual, observability; stabilizability and detectability."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from symctrl.algebra.complex_parts import conjugate
from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.show import show
from symctrl.algebra.signs import known_sign
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.keys import horizon
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, convention
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.solvers.structure.duality import Pair, port_letter
from symctrl.solvers.structure.gramian import gramian, gramian_rank, gramian_value
from symctrl.solvers.structure.krylov import (
    hidden_polynomial,
    krylov_definition,
    krylov_name,
    rank_check,
    rank_in,
    rank_test,
)
from symctrl.solvers.structure.mode_lists import (
    Decay,
    ModeList,
    decay_of,
    factor_decay,
    mode_decay,
    modes_of,
    needs_discriminant,
)
from symctrl.solvers.structure.mode_tests import Judged, ModeVerdict, is_jordan, jordan_criterion, pbh_criterion
from symctrl.solvers.structure.new_state import Model, Naming
from symctrl.solvers.structure.splitting import split_by
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.checking import check
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step

LARGEST_JORDAN_FORM_BY_RANK = 3
_PROPERTY = ("controllable", "observable")
_WEAKER_PROPERTY = ("stabilizable", "detectable")
_WEAKER_KEY = ("stabilizability", "detectability")


class ControllabilityQuestion(Question):
    dual: bool
    method: str
    weaker: bool
    matrices: tuple[Equal, ...]
    horizon: Statement | None


class ControllabilityChoice(Choice):
    dual: bool


class HiddenModesDecay(Step):
    """Stabilizability or detectability: `decays` is true if every mode that failed its test does."""

    dual: bool
    hidden: ModeList | None
    modes: tuple[Decay, ...]
    decays: bool

    def holds(self) -> bool:
        return self.decays == all(mode.decays for mode in self.modes)


class ControllabilityAnswer(Answer):
    """`complete` rests on `rank` and on any `verdicts`, whose failures are the `modes`. `weaker` rests on `decay`."""

    dual: bool
    method: str
    order: int
    complete: bool
    rank: Equal
    gramian: Equal | None
    verdicts: tuple[ModeVerdict, ...]
    modes: tuple[Expr, ...]
    decay: tuple[Decay, ...]
    weaker: bool | None
    weaker_asked: bool

    def holds(self) -> bool:
        failing = [verdict for verdict in self.verdicts if not verdict.passes]
        by_rank = self.complete == (rank_in(self.rank) == self.order)
        by_modes = not self.verdicts or self.complete == (not failing)
        listed = list(map(scalar_of, self.modes)) == list(map(scalar_of, _modes(failing)))
        known = self.complete or self.decay
        return by_rank and by_modes and listed and self.weaker == (all(d.decays for d in self.decay) if known else None)

    def results(self) -> Mapping[str, Result]:
        found: dict[str, Result] = {_PROPERTY[self.dual]: self.complete, "rank": rank_in(self.rank)}
        if self.gramian:
            found["W"] = self.gramian.last
        if self.verdicts:
            found["modes"] = self.modes
        return found | ({} if self.weaker is None else {_WEAKER_PROPERTY[self.dual]: self.weaker})


class RankAgrees(Check):
    dual: bool
    matrix: Equal
    rank: Equal


def solve(dual: bool, problem: Problem, method: str) -> Derivation[None]:
    pair, asked = Pair.read(problem, dual), problem.flag(_WEAKER_KEY[dual])
    timed = "t1" in problem and (method == "gramian" or problem.method == "all")
    t1 = show(problem.scalar("t1")) if timed else Symbol("t1")
    posed = None if t1 in (Symbol("t1"), Symbol("t_1")) else Statement(Symbol("t1"), "=", t1)
    yield ControllabilityQuestion(dual, problem.method, asked, pair.given, posed)
    Q = krylov_name(pair)
    rank = len(independent_columns(pair.value(Q)))
    if method != "rank" and pair.value(Q).symbols:
        # Special values are worked in the order of the record, and those that change the verdict matter most.
        check([has_rank(Q, rank)])
    judged, value, hidden = list[Judged](), None, None
    if method == "rank":
        yield from rank_test(pair)
    elif method == "gramian":
        W = yield from gramian(pair, horizon(problem, pair.A.symbols | pair.B.symbols))
        yield from gramian_rank(pair, W)
        value = gramian_value(W)
    elif method == "jordan":
        judged = yield from jordan_criterion(pair, convention(problem, NEW_FROM_OLD))
    else:
        judged = yield from pbh_criterion(pair)
    complete, failing = rank == pair.order, [each for each in judged if not each.verdict.passes]
    decay: tuple[Decay, ...] = ()
    if failing and (asked or all(_sign_is_known(each) for each in failing)):
        decay = _decay(failing, judged)
    elif asked and not complete:
        if method == "gramian":
            yield from rank_test(pair)
        hidden = yield from _hidden_part(pair, rank, Naming.read(problem))
        decay = decay_of(hidden_polynomial(pair))
    if decay:
        yield HiddenModesDecay(dual, hidden, decay, all(mode.decays for mode in decay))
    yield ControllabilityAnswer(
        dual=dual,
        method=method,
        order=pair.order,
        complete=complete,
        rank=has_rank(Q, rank),
        gramian=value,
        verdicts=tuple(each.verdict for each in judged),
        modes=_modes([each.verdict for each in failing]),
        decay=decay,
        weaker=all(mode.decays for mode in decay) if complete or decay else None,
        weaker_asked=asked,
    )
    yield rank_check(pair, rank) if method == "rank" else RankAgrees(dual, krylov_definition(pair), has_rank(Q, rank))


def _hidden_part(pair: Pair, rank: int, naming: Naming) -> Derivation[ModeList]:
    """A rank does not tell which modes fail, so the part that has them is split off."""
    if rank == 0:
        return modes_of(pair.dynamics)
    split = yield from split_by(Model.of_pair(pair), pair.dual, naming)
    return modes_of(split.subsystem(split.parts[1]).A)


def _modes(failing: list[ModeVerdict]) -> tuple[Expr, ...]:
    modes = []
    for verdict in failing:
        value = scalar_of(verdict.name)
        modes += [value, conjugate(value)] if verdict.paired else [value]
    return tuple(map(show, modes))


def _sign_is_known(mode: Judged) -> bool:
    """Unless it is asked for, stabilizability must not split the solution into more cases."""
    root = mode.root
    return not root.value.symbols or (root.factor.degree == 1 and known_sign(root.value) is not None)


def _decay(failing: list[Judged], judged: list[Judged]) -> tuple[Decay, ...]:
    """Roots in the parameters are judged by the coefficients of their factor, where all its roots have failed."""
    passing = [each.root.factor for each in judged if each.verdict.passes]
    found: dict[object, Decay] = {}
    for root in (each.root for each in failing):
        if needs_discriminant(root.factor) and root.factor not in passing:
            found[root.factor] = factor_decay(root.factor)
        else:
            found[root.value] = mode_decay(root.name)
    return tuple(found.values())


def choose(dual: bool, problem: Problem) -> Choice:
    A = matrix_of(Pair.read(problem, dual).dynamics)
    if "t1" in problem:
        return ControllabilityChoice("gramian", dual)
    if problem.flag(_WEAKER_KEY[dual]) and not A.symbols:  # with parameters, eigenvalues bring needless cases
        return ControllabilityChoice("pbh", dual)
    large_form = A.height > LARGEST_JORDAN_FORM_BY_RANK and is_jordan(A)
    return ControllabilityChoice("jordan" if large_form else "rank", dual)


CONTROLLABILITY, OBSERVABILITY = (
    Task(
        partial(solve, dual),
        required=("A", port_letter(dual)),
        optional=("t1", _WEAKER_KEY[dual]),
        methods=("rank", "pbh", "gramian", "jordan"),
        choose=partial(choose, dual),
        agree_on=(_PROPERTY[dual],),
        marking=rules_in("controllability"),
    )
    for dual in (False, True)
)
