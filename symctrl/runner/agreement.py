"""Whether two methods give the same answer, case by case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.expression import Expr
from symctrl.algebra.inequalities import Fact, opposite
from symctrl.errors import CheckFailed
from symctrl.runner.cases import Split
from symctrl.runner.regions import Region
from symctrl.trace.checking import check
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.step import Result

Results = Mapping[str, Result]


def compare(first: Split, second: Split, keys: Sequence[str], domain: Sequence[Fact]) -> int:
    """The number of results found alike, in the cases that both have. Raises CheckFailed if any differ."""
    passed = 0
    for region, ours, theirs in _side_by_side(first, second, domain):
        for key in (key for key in keys if key in ours and key in theirs):
            left, right = ours[key], theirs[key]
            if isinstance(left, Expr) and isinstance(right, Expr):
                with assuming(Assumptions(region.known(domain))):
                    check([Equal((left, right))])
            elif left != right:
                raise CheckFailed(f"the methods disagree on '{key}', so no solution is given; please report it")
            passed += 1
    return passed


def _side_by_side(first: Split, second: Split, domain: Sequence[Fact]) -> Iterator[tuple[Region, Results, Results]]:
    for (region, ours), (other, theirs) in product(first.answers, second.answers):
        signs = [{fact for fact in each.facts if fact[1] != "!="} for each in (region, other)]
        if region.values == other.values and (signs[0] <= signs[1] or signs[1] <= signs[0]):
            yield region.given(*other.facts), ours, theirs
    for by_regions, by_itself in ((first, second), (second, first)):
        for region, ours in by_regions.answers if not by_itself.answers else ():
            yield region, ours, _throughout(region, by_itself, domain)


def _throughout(region: Region, found: Split, domain: Sequence[Fact]) -> Results:
    """The answer of a solver that lists its own cases, if it is the same in the whole region."""
    for case in found.cases:
        facts = [*map(_as_fact, case.when)]
        if region.meets([*domain, *facts]):
            return {} if any(region.meets([*domain, opposite(fact)]) for fact in facts) else case.answer
    return found.generic.answer


def _as_fact(statement: Statement) -> Fact:
    gap = as_scalar(evaluate(statement.left - statement.right))
    return (-gap if "<" in statement.relation else gap), statement.relation.replace("<", ">")
