"""How much of each case is shown, and the lines that introduce it."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Name, Rounded, Symbol
from symctrl.algebra.inequalities import Fact
from symctrl.algebra.show import show
from symctrl.runner.branches import Branch
from symctrl.runner.condensing import alike, gives_same_answer
from symctrl.runner.damping import damping_in
from symctrl.runner.statements import as_given, described
from symctrl.runner.working import Working, nodes_of, parts_of, size_of
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.solution import Case
from symctrl.trace.step import Step

MOST_CASES_WORKED = 4
ROOM_FOR_CASES = 4000
"""How much working the special cases may show together, in the units of `size_of`."""

Extent = Literal["whole", "continued", "omitted", "same"]


class GenericOpening(Step):
    """What the first working takes for granted. `more` if special cases follow."""

    conditions: tuple[Statement, ...]
    damping: str
    more: bool


class CaseOpening(Step):
    """`values` are put for parameters, and the data become `given`.

    The working that follows is `whole`, `continued` from the generic one, or `omitted`; or the answer is the `same`.
    """

    values: tuple[Statement, ...]
    given: tuple[Equal, ...]
    extent: Extent
    damping: str


class ConditionsSpared(Step):
    conditions: tuple[Statement, ...]


def data_of(question: Sequence[Step]) -> list[Equal]:
    return [part.ends for part in parts_of(question) if isinstance(part, Equal)]


@dataclass
class Page:
    main: Branch
    domain: Sequence[Fact]
    question: tuple[Step, ...]
    discriminant: Exact | None

    def generic(self, more: bool) -> Working:
        working = self.main.working
        assert working
        question, *steps = self._with_note(self.main, working.steps)
        if self.main.stratum.values:
            question = self.question[0] if self.question else question
            steps.insert(0, replace(self._opening(self.main, "whole"), damping=""))
        if taken := described(self.main.region.given(*self.main.spared), self.domain):
            steps.insert(0, GenericOpening(taken, self._damping(self.main), more))
        return replace(working, steps=(question, *steps))

    def cases(self, branches: Sequence[Branch]) -> tuple[Case, ...]:
        """The widest cases have first call on the room, but the most special are listed first."""
        others = sorted(branches, key=lambda branch: branch.depth)
        cases, room, shown = {}, ROOM_FOR_CASES, 0
        for branch in others:
            when = described(branch.region, self.domain)
            if not branch.working:
                cases[branch] = Case(when, refusal=str(branch.refusal))
                continue
            extent, steps = self._new_working(branch, branch.working)
            if extent != "same" and not _names_roots(branch.working):
                if shown < MOST_CASES_WORKED and (size := size_of(steps)) <= room:
                    shown, room = shown + 1, room - size
                else:
                    extent, steps = "omitted", branch.working.with_role("answer")
            cases[branch] = Case(when, (self._opening(branch, extent), *steps), branch.working.answer)
        return tuple(cases[branch] for branch in sorted(others, key=lambda branch: -len(branch.stratum.values)))

    def _new_working(self, branch: Branch, working: Working) -> tuple[Extent, tuple[Step, ...]]:
        assert self.main.working
        inside = set(dict(self.main.stratum.values)) < set(dict(branch.stratum.values))
        within_signs = all(branch.region.meets([sign]) for sign in self.main.region.facts if sign[1] == ">")
        if inside and within_signs and gives_same_answer(self.main, branch, self.domain):
            return "same", working.with_role("answer")
        ours, theirs = ([step for step in w.steps if step.role != "question"] for w in (working, self.main.working))
        shared = 0 if branch.stratum.values else _shared_start(ours, theirs)
        return "continued" if shared else "whole", self._with_note(branch, ours[shared:])

    def _opening(self, branch: Branch, extent: Extent) -> CaseOpening:
        assert branch.working
        before = data_of(self.question)
        changed = [claim for claim in data_of(branch.working.with_role("question")) if claim not in before]
        return CaseOpening(self._values(branch), tuple(changed), extent, self._damping(branch))

    def _damping(self, branch: Branch) -> str:
        return damping_in(branch.region, self.discriminant, self.domain)

    def _values(self, branch: Branch) -> tuple[Statement, ...]:
        """Plain numbers are in the heading of a case already."""
        values = [(name, value) for name, value in branch.stratum.values if value.symbols]
        return tuple(Statement(Symbol(name), "=", show(value)) for name, value in values)

    def _with_note(self, branch: Branch, steps: Sequence[Step]) -> tuple[Step, ...]:
        if not branch.spared:
            return tuple(steps)
        place = 1 + max((place for place, step in enumerate(steps) if step.role == "answer"), default=len(steps))
        return (*steps[:place], ConditionsSpared(as_given(branch.spared)), *steps[place:])


def _shared_start(ours: Sequence[Step], theirs: Sequence[Step]) -> int:
    """How many steps of work the two begin with alike."""
    for count, (step, other) in enumerate(zip(ours, theirs)):
        if step.role != "work" or not alike(step, other, operator.eq):
            return count
    return min(len(ours), len(theirs))


def _names_roots(working: Working) -> bool:
    """An answer in named roots cannot be read without the working that names them."""
    nodes = nodes_of([*working.answer.values()])
    return any(isinstance(node, Name) or (isinstance(node, Rounded) and node.name) for node in nodes)
