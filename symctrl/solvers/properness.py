"""Whether a transfer function is regular, or proper: (2.2.10) and (2.2.11)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import named, over, plus, s
from symctrl.algebra.expression import Expr, Limit, Name
from symctrl.algebra.integration import S
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.forms import INFINITY, transfer_name
from symctrl.solvers.shared.typed_ratio import reads_alike, show_ratio, typed_ratio
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step


class PropernessQuestion(Question):
    single: bool
    function: Equal


class EntryAtInfinity(Record):
    """`limit` is that of the entry over s^excess, where `excess` is how far its numerator's degree is too high."""

    name: Name
    expanded: Equal | None
    excess: int
    limit: Equal

    def holds(self) -> bool:
        start = Limit(over(self.name, show(S**self.excess)), s, INFINITY)
        return self.limit.first == start and (not self.excess or bool(scalar_of(self.limit.last)))


class LimitsAtInfinity(Step):
    single: bool
    entries: tuple[EntryAtInfinity, ...]


class PropernessAnswer(Answer):
    name: Name
    entries: tuple[EntryAtInfinity, ...]
    proper: bool
    strict: bool

    def holds(self) -> bool:
        return (self.proper, self.strict) == _verdict(self.entries)

    def results(self) -> Mapping[str, Result]:
        return {"proper": self.proper, "strictly_proper": self.strict}


class Degrees(Record):
    function: Expr
    numerator: int
    denominator: int

    def holds(self) -> bool:
        return [part.degree for part in typed_ratio(self.function)] == [self.numerator, self.denominator]


class PropernessCheck(Check):
    degrees: tuple[tuple[Name, Degrees], ...]


def solve(problem: Problem, _method: str) -> Derivation[None]:
    G, typed = problem.matrix("G", variables="s"), problem.typed_matrix("G", variables="s")
    single = G.shape == (1, 1)
    name = transfer_name(G)
    yield PropernessQuestion(single, equal(name, typed.rows[0][0] if single else typed))
    entries, degrees = [], []
    for i, row in enumerate(typed.rows):
        for j, written in enumerate(row):
            entry = name if single else named("g", G[i, j], f"{i + 1}{j + 1}", of=(s,))
            top, bottom = _polynomials(written)
            entries.append(_at_infinity(entry, written, top, bottom))
            if top.degree >= 0:
                degrees.append((entry, Degrees(written, top.degree, bottom.degree)))
    yield LimitsAtInfinity(single, tuple(entries))
    yield PropernessAnswer(name, tuple(entries), *_verdict(tuple(entries)))
    yield PropernessCheck(tuple(degrees))


def _polynomials(written: Expr) -> tuple[Polynomial, Polynomial]:
    try:
        return typed_ratio(written)
    except Refusal:
        raise Refusal(
            "G must be made of ratios of polynomials in s; if it has a delay, leave that factor out"
        ) from None


def _verdict(entries: tuple[EntryAtInfinity, ...]) -> tuple[bool, bool]:
    proper = not any(entry.excess for entry in entries)
    return proper, proper and not any(scalar_of(entry.limit.last) for entry in entries)


def _at_infinity(name: Name, written: Expr, top: Polynomial, bottom: Polynomial) -> EntryAtInfinity:
    highest = max(top.degree, bottom.degree)
    rely_on_nonzero(bottom.lead)
    rely_on_nonzero(top[highest])
    excess, ratio = highest - bottom.degree, show_ratio(top, bottom)
    divided = over(_falling(top, highest), _falling(bottom, bottom.degree))
    limit = equal(
        Limit(over(name, show(S**excess)), s, INFINITY),
        Limit(divided, s, INFINITY) if s in divided.walk() else None,
        show(top[highest] / bottom.lead),
    )
    plain = top.degree < 0 or reads_alike(ratio, written)
    return EntryAtInfinity(name, None if plain else equal(name, ratio), excess, limit)


def _falling(polynomial: Polynomial, power: int) -> Expr:
    """The polynomial over s^power, term by term."""
    return plus(over(show(polynomial[k]), show(S ** (power - k))) for k in range(power, -1, -1))


TASK = Task(solve, required=("G",), marking=rules_in("feedback:properness"))
