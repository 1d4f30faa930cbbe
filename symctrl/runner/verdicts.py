"""The sentence over all the cases: controllable exactly when a ≠ 1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from symctrl.algebra.inequalities import Fact, implied
from symctrl.algebra.real_line import is_on_a_line
from symctrl.runner.branches import Branch
from symctrl.runner.intervals import intervals, on_line
from symctrl.runner.statements import pruned, simplified
from symctrl.trace.claims import Statement
from symctrl.trace.step import Answer, Record, Result

Alternatives: TypeAlias = tuple[tuple[Statement, ...], ...]
"""Any one of them suffices, and each needs all its statements."""
Outcome: TypeAlias = bool | str | None
SOLVABLE = "solvable"
NOT_VERDICTS = ("approximate",)
WEAKER_PROPERTIES = ("stabilizable", "detectable")


class Verdict(Record):
    """The answer `key` has this `value` where one of the alternatives holds; if `exact`, nowhere else.

    With no alternatives, it has that value everywhere.
    """

    key: str
    value: bool | str
    alternatives: Alternatives
    exact: bool


class OverAllValues(Answer):
    task: str
    restricted: bool
    verdicts: tuple[Verdict, ...]

    def results(self) -> Mapping[str, Result]:
        return {}


def verdicts(branches: Sequence[Branch], domain: Sequence[Fact]) -> tuple[Verdict, ...]:
    answers = [branch.working.answer for branch in branches if branch.working]
    found: list[Verdict] = []
    for key in answers[0]:
        outcomes = {branch: _outcome(branch, key) for branch in branches}
        decided = any(outcome is not None for outcome in outcomes.values())
        if decided and key not in NOT_VERDICTS and all(key in answer for answer in answers):
            found += _verdicts_on(key, outcomes, domain)
    always = found and found[0].value is True and not found[0].alternatives
    found = [each for each in found if each.key not in WEAKER_PROPERTIES or (each.exact and not always)]
    if not found and any(branch.refusal for branch in branches):
        found += _verdicts_on(SOLVABLE, solvability(branches), domain)
    return tuple(found)


def solvability(branches: Sequence[Branch]) -> dict[Branch, Outcome]:
    """Whether each branch has an answer; None if it was not worked."""
    return {branch: bool(branch.working) if branch.is_settled else None for branch in branches}


def _outcome(branch: Branch, key: str) -> Outcome:
    result = branch.working.answer.get(key) if branch.working else None
    return result if isinstance(result, bool | str) else None


def _verdicts_on(key: str, outcomes: Mapping[Branch, Outcome], domain: Sequence[Fact]) -> list[Verdict]:
    values = sorted({value for value in outcomes.values() if value is not None}, key=lambda v: (v is False, str(v)))
    exact = None not in outcomes.values()
    if exact and len(values) == 1:
        return [Verdict(key, values[0], (), True)]
    found = [Verdict(key, value, where(value, outcomes, domain), exact) for value in values]
    found = [verdict for verdict in found if verdict.alternatives and all(verdict.alternatives)]
    if exact and isinstance(values[0], bool):  # one side says it all, and the positive one is what was asked
        simple = found[:1] if found and len(found[0].alternatives) == 1 else found
        return sorted(simple, key=lambda verdict: sum(map(len, verdict.alternatives)))[:1]
    return found


def where(value: Outcome, outcomes: Mapping[Branch, Outcome], domain: Sequence[Fact]) -> Alternatives:
    """The union of the branches with this outcome, in as few conditions as can be found."""
    facts = [fact for branch in outcomes for fact in branch.conditions]
    names = {name for fact, _ in facts for name in fact.symbols}
    if len(names) == 1 and all(is_on_a_line(fact) for fact, _ in facts) and any(">" in how for _, how in facts):
        members = [branch.conditions for branch, outcome in outcomes.items() if outcome == value]
        return tuple(intervals(min(names), members, on_line(min(names), domain), cuts=facts))
    others = [branch for branch, outcome in outcomes.items() if outcome != value]
    found = [_widened(branch.conditions, others, domain) for branch, outcome in outcomes.items() if outcome == value]
    for place in reversed(range(len(found))):
        rivals = found[:place] + found[place + 1 :]
        if any(all(implied(fact, [*domain, *found[place]]) for fact in rival) for rival in rivals):
            del found[place]
    return tuple(simplified(conditions, domain) for conditions in found)


def _widened(conditions: list[Fact], others: Sequence[Branch], domain: Sequence[Fact]) -> list[Fact]:
    """The conditions without those that are not needed to keep clear of the other branches."""
    return pruned(conditions, lambda _, fewer: not any(branch.region.meets([*domain, *fewer]) for branch in others))
