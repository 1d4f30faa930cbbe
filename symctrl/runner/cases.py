"""A solution with parameters as it is shown: the generic case, its conditions, the special cases, and a summary."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from symctrl.algebra.expression import Symbol
from symctrl.algebra.inequalities import Fact
from symctrl.algebra.notation import Notation, writing
from symctrl.errors import Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.runner.branches import Branch, Explorer
from symctrl.runner.condensing import spare_conditions, without_repeats
from symctrl.runner.damping import damping_discriminant
from symctrl.runner.page import Page, data_of
from symctrl.runner.regions import Region
from symctrl.runner.statements import described, in_words
from symctrl.runner.verdicts import Alternatives, OverAllValues, verdicts, where
from symctrl.runner.working import Working, nodes_of, question_of
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Task
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Case
from symctrl.trace.step import Result, Step

MOST_CASES = 12
MOST_GAPS_LISTED = 4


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
        question = root.working.with_role("question") if root.working else question_of(task, problem, method)
        page = Page(main, domain, question, damping_discriminant(problem, domain) if branches[1:] else None)
        cases = page.cases(branches)
        summary = _summary(problem, branches, explorer)
        passed = sum(branch.working.checks_passed for branch in solved if branch.working)
        answers = tuple((branch.region, branch.working.answer) for branch in solved if branch.working)
        conditions = described(main.region, domain)
        return Split(page.generic(bool(cases)), passed, conditions, cases, summary, answers)


def _few_enough(branches: list[Branch], domain: Sequence[Fact]) -> list[Branch]:
    """Too many cases help nobody: the most special ones are then left open."""
    while sum(branch.is_settled for branch in branches[1:]) > MOST_CASES:
        deepest = max(branch.depth for branch in branches[1:] if branch.is_settled)
        branches[1:] = [Branch(b.region) if b.depth == deepest else b for b in branches[1:]]
    return branches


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
    names = {node.name for node in nodes_of(data_of(question)) if isinstance(node, Symbol)}
    return bool(explorer.root.spared or names - explorer.record.variables)
