"""Conditions as people state them: a ≠ 1, 0 < ζ < 1, R²C < 4L."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import cast

from symctrl.algebra.build import number
from symctrl.algebra.divisors import primitive
from symctrl.algebra.exact import Exact, I
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.generators import variable
from symctrl.algebra.inequalities import Fact, implied
from symctrl.algebra.plain_text import typed
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.real_line import constant_sign, is_on_a_line, is_polynomial, real_roots
from symctrl.algebra.show import show, show_product
from symctrl.algebra.show_constant import has_named_roots
from symctrl.algebra.terms import Terms
from symctrl.runner.intervals import intervals, on_line
from symctrl.runner.regions import Region, factors_of
from symctrl.trace.claims import Relation, Statement

MOST_TERMS_TO_REARRANGE = 4
_MIRRORED = {">": "<", ">=": "<=", "<": ">", "<=": ">="}


def statement(fact: Fact) -> Statement:
    value, relation = fact
    if relation in ("=", "!="):
        value = value.numerator
        if not value.is_real and (value * I).is_real:
            value *= I
    if len(value.symbols) == 1 and is_polynomial(value):
        [name] = value.symbols
        if len(line := coefficients_in(value, variable(name))) == 2:
            return _compared(Symbol(name), relation, show(-line[0] / line[1]), mirrored=constant_sign(line[1]) < 0)
    if not is_polynomial(value):
        return _compared(show(value), relation, number(0))
    content, terms = primitive(value.terms)
    if len(value.symbols) == 1 and len(terms) > 2 and len(factors_of(value)) > 1:  # its signs can be read off
        return _compared(show_product(Exact(terms)), relation, number(0), mirrored=content < 0)
    short = len(terms) <= (2 if len(value.symbols) == 1 else MOST_TERMS_TO_REARRANGE)
    moved = _right_side(terms) if short else Exact.of(0)
    return _compared(show(Exact(terms) + moved), relation, show(moved), mirrored=content < 0)


def _right_side(terms: Terms) -> Exact:
    """What is taken across: the negative terms, and the constant unless that would put a minus beside them."""
    moved = Exact({monomial: -weight for monomial, weight in terms.items() if weight < 0 or not monomial})
    return moved + terms[()] if moved.symbols and terms.get((), 0) > 0 else moved


def _compared(left: Expr, relation: str, right: Expr, mirrored: bool = False) -> Statement:
    return Statement(left, cast(Relation, _MIRRORED.get(relation, relation) if mirrored else relation), right)


def as_given(facts: Sequence[Fact]) -> tuple[Statement, ...]:
    """Each fact once, with two bounds on one thing side by side."""
    found: list[Statement] = []
    for new in dict.fromkeys(map(statement, facts)):
        twins = (old for old in found if old.left == new.left and {old.relation[0], new.relation[0]} == {"<", ">"})
        if (old := next(twins, None)) is None:
            found.append(new)
            continue
        lower, upper = (old, new) if ">" in old.relation else (new, old)
        place = found.index(old)
        found[place : place + 1] = [_compared(lower.right, lower.relation, lower.left, mirrored=True), upper]
    return tuple(found)


def described(region: Region, domain: Sequence[Fact]) -> tuple[Statement, ...]:
    """What sets the region apart in the domain. No side divides by a parameter."""
    context = [fact for fact in region.put(domain) if fact[0].symbols]
    needed = _needed(region.facts, context)
    # The context takes the denominators of the values to be nonzero, which the cleared equations do not say.
    cleared = [fact for fact in region.equations if fact[1] == "="]
    below = [fact for fact in region.equations if fact not in cleared]
    rest = simplified(needed, context)
    rest += as_given([fact for fact in below if not implied(fact, [*domain, *cleared, *needed])])
    if all(is_polynomial(value) for value, _ in cleared):
        return (*map(statement, cleared), *rest)
    return (*rest, *(Statement(Symbol(name), "=", show(value)) for name, value in region.values))


def pruned(facts: Sequence[Fact], is_spare: Callable[[Fact, list[Fact]], bool]) -> list[Fact]:
    """The facts without each that is spare beside the others. Exceptions and long facts are tried first."""
    kept = list(dict.fromkeys(facts))
    for fact in sorted(kept, key=lambda fact: (fact[1] != "!=", -len(fact[0].terms))):
        if is_spare(fact, others := [other for other in kept if other is not fact]):
            kept = others
    return kept


def _needed(facts: Sequence[Fact], context: Sequence[Fact]) -> list[Fact]:
    return pruned(facts, lambda fact, others: implied(fact, [*context, *others]))


def simplified(facts: Sequence[Fact], context: Sequence[Fact]) -> tuple[Statement, ...]:
    kept = _needed(facts, context)
    ranges: list[Statement] = []
    for name in sorted({min(value.symbols) for value, relation in kept if ">" in relation and is_on_a_line(value)}):
        own, around = (on_line(name, group) for group in (kept, context))
        if any(has_named_roots(root) for value, _ in own + around for root in real_roots(value)):
            continue
        if len(found := intervals(name, [own], around, cuts=own)) == 1:
            ranges += found[0]
            kept = [fact for fact in kept if fact not in own]
    every = (*ranges, *as_given(kept))
    equations, exceptions = ([each for each in every if each.relation == relation] for relation in ("=", "!="))
    # Inequalities keep their order, since a root in one may be real only where an earlier one holds.
    inequalities = [each for each in every if each.relation not in ("=", "!=")]
    return (*equations, *inequalities, *sorted(exceptions, key=lambda each: in_words([each]).lower()))


def in_words(statements: Sequence[Statement]) -> str:
    """For an error message, which no template words."""
    return " and ".join(f"{typed(each.left)} {each.relation} {typed(each.right)}" for each in statements)
