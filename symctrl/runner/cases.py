"""A solution with parameters as it is shown: the generic case, its conditions, the special cases, and a summary."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from symctrl.algebra.expression import Name, Rounded, Symbol
from symctrl.algebra.inequalities import Fact
from symctrl.algebra.notation import Notation, writing
from symctrl.algebra.show import show
from symctrl.errors import Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.runner.branches import Branch, Explorer
from symctrl.runner.condensing import alike, gives_same_answer, spare_conditions, without_repeats
from symctrl.runner.regions import Region
from symctrl.runner.statements import as_given, described, in_words
from symctrl.runner.verdicts import Alternatives, OverAllValues, verdicts, where
from symctrl.runner.working import Working, nodes_of, parts_of, question_of, size_of
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Task
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.solution import Case
from symctrl.trace.step import Result, Step

MOST_CASES = 12
MOST_GAPS_LISTED = 4
ROOM_FOR_CASES = 1500
"""How much working the special cases may show together, in the units of `size_of`, beyond that of two cases."""

Extent = Literal["whole", "continued", "omitted", "same"]


class CaseOpening(Step):
    """`values` are put for parameters, and the data become `given`.

    The working that follows is `whole`, `continued` from the generic one, or `omitted`; or the answer is the `same`.
    """

    values: tuple[Statement, ...]
    given: tuple[Equal, ...]
    extent: Extent


class ConditionsSpared(Step):
    conditions: tuple[Statement, ...]


class CasesLeftOpen(Step):
    """`gaps` is empty if there are too many to list."""

    gaps: Alternatives
    fault: bool


@dataclass(frozen=True)
class Split:
    generic: Working
    checks_passed: int
    conditions: tuple[Statement, ...] = ()
    cases: tuple[Case, ...] = ()
    summary: tuple[Step, ...] = ()
    answers: tuple[tuple[Region, Mapping[str, Result]], ...] = ()
    """Every answer with the values that it is for, to set beside those of another method."""


def split(task: Task, problem: Problem, method: str, memory: Memory) -> Split:
    trial = memory.for_part(memory.part)
    explorer = Explorer(task, problem, method, trial)
    root, domain = explorer.root, explorer.domain
    if root.working and (settled := root.working.own_cases()) is not None:
        memory.findings = trial.findings
        return Split(
            root.working, root.working.checks_passed, cases=settled, answers=((root.region, root.working.answer),)
        )
    explorer.explore()
    spare_conditions(root, domain)
    branches = _few_enough(without_repeats(root.family(), domain), domain)
    solved = sorted((branch for branch in branches if branch.working), key=lambda branch: len(branch.stratum.values))
    with writing(Notation(problem.uses_decimals)):
        # A method that was asked for by name, and applies only by accident, is better refused for the one that does.
        if not solved or (root.refusal and problem.method and solved[0].stratum.values):
            raise _refusal(branches, domain)
        main = solved[0]
        if main is root:
            memory.findings = trial.findings
        page = _Page(
            main, domain, root.working.with_role("question") if root.working else question_of(task, problem, method)
        )
        summary = _summary(problem, branches, explorer)
        passed = sum(branch.working.checks_passed for branch in solved if branch.working)
        answers = tuple((branch.region, branch.working.answer) for branch in solved if branch.working)
        conditions = described(main.region, domain)
        return Split(page.generic(), passed, conditions, page.cases(branches), summary, answers)


def _few_enough(branches: list[Branch], domain: Sequence[Fact]) -> list[Branch]:
    """Too many cases help nobody: the most special ones are then left open."""
    while sum(branch.is_settled for branch in branches[1:]) > MOST_CASES:
        deepest = max(_depth(branch) for branch in branches[1:] if branch.is_settled)
        branches[1:] = [Branch(b.region) if _depth(b) == deepest else b for b in branches[1:]]
    return branches


def _depth(branch: Branch) -> tuple[int, int]:
    return len(branch.stratum.values), len(branch.signs)


def _refusal(branches: Sequence[Branch], domain: Sequence[Fact]) -> SymctrlError:
    first = next((branch for branch in branches if branch.refusal), None)
    if first is None or first.refusal is None:
        return Refusal("no values of the parameters that meet the assumptions could be worked")
    if not (conditions := described(first.region, domain)):
        return first.refusal
    outcomes = {branch: bool(branch.working) if branch.is_settled else None for branch in branches}
    if True in outcomes.values():
        rest = "it can be solved for " + ", or ".join(map(in_words, where(True, outcomes, domain)))
    else:
        rest = "not all other values were worked" if None in outcomes.values() else "no other values help"
    return Refusal(f"{first.refusal} (this is for {in_words(conditions)}; {rest})")


def _summary(problem: Problem, branches: Sequence[Branch], explorer: Explorer) -> tuple[Step, ...]:
    steps: list[Step] = []
    if gaps := [branch for branch in branches if not branch.is_settled]:
        listed = [described(gap.region, explorer.domain) for gap in gaps] if len(gaps) <= MOST_GAPS_LISTED else []
        steps.append(CasesLeftOpen(tuple(listed), any(gap.fault for gap in gaps)))
    if (len(branches) > 1 or _has_parameters(explorer)) and (found := verdicts(branches, explorer.domain)):
        steps.append(OverAllValues(problem.task, bool(explorer.domain), found))
    return tuple(steps)


def _has_parameters(explorer: Explorer) -> bool:
    question = explorer.root.working.with_role("question") if explorer.root.working else ()
    names = {node.name for node in nodes_of(_data(question)) if isinstance(node, Symbol)}
    return bool(explorer.root.spared or names - explorer.record.variables)


def _data(question: Sequence[Step]) -> list[Equal]:
    return [part.ends for part in parts_of(question) if isinstance(part, Equal)]


@dataclass
class _Page:
    main: Branch
    domain: Sequence[Fact]
    question: tuple[Step, ...]

    def generic(self) -> Working:
        working = self.main.working
        assert working
        if not self.main.stratum.values:
            return replace(working, steps=self._with_note(self.main, working.steps))
        steps = self._with_note(self.main, [step for step in working.steps if step.role != "question"])
        opening = replace(self._opening(self.main, "whole"), values=self._values(self.main, every=True))
        return replace(working, steps=(*(self.question or working.steps[:1]), opening, *steps))

    def cases(self, branches: Sequence[Branch]) -> tuple[Case, ...]:
        """The widest cases have first call on the room, but the most special are listed first."""
        others = sorted((b for b in branches if b.is_settled and b is not self.main), key=_depth)
        cases, room, shown = {}, ROOM_FOR_CASES, 0
        for branch in others:
            when = described(branch.region, self.domain)
            if not branch.working:
                cases[branch] = Case(when, refusal=str(branch.refusal))
                continue
            extent, steps = self._new_working(branch, branch.working)
            if extent != "same" and not _names_roots(branch.working):
                shown += 1
                room -= size_of(steps) if shown > 2 else 0
                if room < 0:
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
        shared = 0
        if not branch.stratum.values:
            while (
                shared < len(theirs)
                and ours[shared].role == "work"
                and alike(ours[shared], theirs[shared], operator.eq)
            ):
                shared += 1
        return "continued" if shared else "whole", self._with_note(branch, ours[shared:])

    def _opening(self, branch: Branch, extent: Extent) -> CaseOpening:
        assert branch.working
        before = _data(self.question)
        changed = [claim for claim in _data(branch.working.with_role("question")) if claim not in before]
        return CaseOpening(self._values(branch), tuple(changed), extent)

    def _values(self, branch: Branch, every: bool = False) -> tuple[Statement, ...]:
        """Plain numbers are in the heading of a case already."""
        values = [(name, value) for name, value in branch.stratum.values if every or value.symbols]
        return tuple(Statement(Symbol(name), "=", show(value)) for name, value in values)

    def _with_note(self, branch: Branch, steps: Sequence[Step]) -> tuple[Step, ...]:
        if not branch.spared:
            return tuple(steps)
        place = 1 + max((place for place, step in enumerate(steps) if step.role == "answer"), default=len(steps))
        return (*steps[:place], ConditionsSpared(as_given(branch.spared)), *steps[place:])


def _names_roots(working: Working) -> bool:
    """An answer in named roots cannot be read without the working that names them."""
    nodes = nodes_of([*working.answer.values()])
    return any(isinstance(node, Name) or (isinstance(node, Rounded) and node.name) for node in nodes)
