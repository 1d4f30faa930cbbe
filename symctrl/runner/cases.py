"""A solution with parameters as it is shown: the generic case, its conditions, the special cases, and a summary."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from symctrl.algebra.exact import Exact
from symctrl.algebra.inequalities import Fact
from symctrl.algebra.notation import Notation, writing
from symctrl.errors import Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.runner.branches import Branch, Explorer
from symctrl.runner.condensing import spare_conditions, without_repeats
from symctrl.runner.damping import damping_discriminant
from symctrl.runner.page import Page, data_of
from symctrl.runner.regions import Region
from symctrl.runner.statements import as_given, described, in_words
from symctrl.runner.verdicts import Alternatives, OverAllValues, solvability, verdicts, where
from symctrl.runner.working import Working, question_of, size_of, symbols_in
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Task
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Case
from symctrl.trace.step import Result, Step

MOST_CASES = 12
ROOM_FOR_GAPS = 40


class CasesLeftOpen(Step):
    """`gaps` is empty if they are too long to list. `unlisted` counts cases that were worked, and are not shown."""

    gaps: Alternatives
    unlisted: int
    fault: bool


@dataclass(frozen=True)
class Split:
    generic: Working
    checks_passed: int
    conditions: tuple[Statement, ...] = ()
    cases: tuple[Case, ...] = ()
    summary: tuple[Step, ...] = ()
    answers: tuple[tuple[Region, Mapping[str, Result]], ...] = ()
    """Every answer with the values that it is for, to set beside those of another method.

    Empty if the solver listed the cases itself.
    """


def split(task: Task, problem: Problem, method: str, memory: Memory) -> Split:
    trial = memory.for_part(memory.part)
    explorer = Explorer(task, problem, method, trial)
    root, domain = explorer.root, explorer.domain
    if root.working and (own := root.working.own_cases()) is not None:
        memory.findings = trial.findings
        return Split(root.working, root.working.checks_passed, cases=own)
    explorer.explore()
    spare_conditions(root, domain)
    branches = without_repeats(root.family(), domain)
    workings = {branch: branch.working for branch in branches if branch.working}
    main = min(workings, key=_unusualness, default=None)
    with writing(Notation(problem.uses_decimals)):
        # A method that was asked for by name, and applies only by accident, is better refused for the one that does.
        if main is None or (root.refusal and problem.method and main.stratum.values):
            raise _refusal(branches, domain)
        if main is root:
            memory.findings = trial.findings
        question = root.working.with_role("question") if root.working else question_of(task, problem, method)
        page = Page(main, domain, question, damping_discriminant(problem, domain) if branches[1:] else None)
        others = [branch for branch in branches if branch.is_settled and branch is not main]
        cases = page.cases(_few_enough(others))
        granted = as_given(explorer.record.given[len(problem.assumptions()) :])  # by the solver itself
        return Split(
            page.generic(more=bool(cases)),
            sum(working.checks_passed for working in workings.values()),
            (*granted, *described(main.region, domain)),
            cases,
            tuple(_summary(problem, branches, explorer, unlisted=len(others) - len(cases))),
            tuple((branch.region, working.answer) for branch, working in workings.items()),
        )


def _unusualness(branch: Branch) -> tuple[int, bool]:
    """The first working is for as many free parameters as can be, and for positive ones, as most are."""
    names = sorted({name for value, _ in branch.conditions for name in value.symbols})
    return len(branch.stratum.values), not branch.region.meets((Exact.symbol(name), ">") for name in names)


def _few_enough(branches: list[Branch]) -> list[Branch]:
    """Too many cases help nobody, so the most special ones are left out."""
    while len(branches) > MOST_CASES:
        deepest = max(branch.depth for branch in branches)
        branches = [branch for branch in branches if branch.depth != deepest]
    return branches


def _refusal(branches: Sequence[Branch], domain: Sequence[Fact]) -> SymctrlError:
    first = next((branch for branch in branches if branch.refusal), None)
    if first is None or first.refusal is None:
        return Refusal("no values of the parameters that meet the assumptions could be worked")
    if not (conditions := described(first.region, domain)):
        return first.refusal
    outcomes = solvability(branches)
    if True in outcomes.values():
        rest = "it can be solved for " + ", or ".join(map(in_words, where(True, outcomes, domain)))
    else:
        rest = "not all other values were worked" if None in outcomes.values() else "no other values help"
    return Refusal(f"{first.refusal} (this is for {in_words(conditions)}; {rest})")


def _summary(problem: Problem, branches: Sequence[Branch], explorer: Explorer, unlisted: int) -> Iterator[Step]:
    gaps = [branch for branch in branches if not branch.is_settled]
    if gaps or unlisted:
        listed = tuple(described(gap.region, explorer.domain) for gap in gaps)
        brief = not unlisted and size_of(listed) <= ROOM_FOR_GAPS
        yield CasesLeftOpen(listed if brief else (), unlisted, any(gap.fault for gap in gaps))
    several = len(branches) - len(gaps) > 1
    found = verdicts(branches, explorer.domain) if several or not gaps else ()
    if found and (several or _has_parameters(explorer)):
        yield OverAllValues(problem.task, bool(explorer.domain), found)


def _has_parameters(explorer: Explorer) -> bool:
    question = explorer.root.working.with_role("question") if explorer.root.working else ()
    names = symbols_in(data_of(question))
    return bool(explorer.root.spared or names - explorer.record.variables)
