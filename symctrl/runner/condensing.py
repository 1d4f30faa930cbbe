"""Fewer cases: those that only an unlucky pivot made, and those that another case covers, are taken out."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.build import put
from symctrl.algebra.evaluate import evaluate, same
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.inequalities import Fact, implied, opposite
from symctrl.algebra.show import show
from symctrl.errors import SymctrlError
from symctrl.runner.branches import Branch
from symctrl.runner.working import COMPOUND, nodes_of
from symctrl.trace.claims import Equal


def spare_conditions(root: Branch, domain: Sequence[Fact]) -> None:
    """Drop each condition whose failure was worked, and led to the same answer."""
    deepest_first = sorted(root.family(), key=lambda branch: branch.depth, reverse=True)
    for branch in deepest_first:
        for condition, exits in reversed(list(branch.exits.items())):
            rest = [*domain, *branch.stratum.facts, *branch.signs, *(c for c in branch.exits if c is not condition)]
            # A worked case is not given up for a condition whose own failure is left open.
            unworked = [c for c, others in branch.exits.items() if not all(other.is_settled for other in others)]
            failing = [*(fact for fact in rest if fact not in unworked), opposite(condition)]
            others = [other for first in exits for other in first.family() if other.region.meets(failing)]
            # A formula for one sign continues to the other through complex numbers, which is no answer to give.
            if all(gives_same_answer(branch, other, rest, to_the_letter=condition[1] == ">") for other in others):
                del branch.exits[condition]
                if others:
                    branch.spared.insert(0, condition)


def without_repeats(branches: Sequence[Branch], domain: Sequence[Fact]) -> list[Branch]:
    """The branches that are not empty, and do not lie inside another."""
    kept = [branch for branch in branches if branch.region.meets(domain)]
    for branch in reversed(kept[1:]):
        rivals = (other for other in kept if other is not branch and (other.is_settled or not branch.is_settled))
        if any(_lies_within(branch, other.conditions, domain) for other in rivals):
            kept.remove(branch)
    return kept


def _lies_within(branch: Branch, conditions: Sequence[Fact], domain: Sequence[Fact]) -> bool:
    known = branch.region.known(domain)
    return all(implied(fact, known) for fact in branch.region.put(conditions))


def gives_same_answer(general: Branch, special: Branch, facts: Sequence[Fact], to_the_letter: bool = False) -> bool:
    """Whether the general answer, with the special values put in, is defined and is the special answer."""
    if not general.working or not special.working:
        return bool(general.refusal and special.refusal) and str(general.refusal) == str(special.refusal)
    values = {name: show(value) for name, value in special.stratum.values}

    def equal_there(formula: Expr, wanted: Expr) -> bool:
        formula = put(formula, values)
        if formula == wanted or (to_the_letter and not values):
            return formula == wanted
        if any(isinstance(node, Name) for node in nodes_of((formula, wanted))):
            return False
        try:
            with assuming(Assumptions(special.region.known(facts))) as record:
                return same(evaluate(formula), evaluate(wanted)) and not record.nonzero and not record.guessed_positive
        except (SymctrlError, ZeroDivisionError):
            return False

    ours, theirs = ((w.with_role("answer"), [*w.answer.items()]) for w in (general.working, special.working))
    return alike(ours, theirs, equal_there, results_only=True)


def alike(left: object, right: object, agree: Callable[[Expr, Expr], bool], results_only: bool = False) -> bool:
    """Whether two steps, or parts of steps, differ in nothing but formulas that `agree`."""
    if isinstance(left, Expr) and isinstance(right, Expr):
        return agree(left, right)
    if results_only and isinstance(left, Equal) and isinstance(right, Equal):
        return agree(left.last, right.last)
    if isinstance(left, COMPOUND) and type(left) is type(right):
        left, right = tuple(vars(left).values()), tuple(vars(right).values())
    if isinstance(left, tuple | list) and isinstance(right, tuple | list):
        return len(left) == len(right) and all(alike(a, b, agree, results_only) for a, b in zip(left, right))
    return left == right
