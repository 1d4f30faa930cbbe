"""Conditions as people state them: a ≠ 1, 0 < ζ < 1, R²C < 4L."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from symctrl.algebra.build import number
from symctrl.algebra.divisors import primitive
from symctrl.algebra.exact import Exact, I
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.generators import variable
from symctrl.algebra.inequalities import SIGNS, Fact, implied
from symctrl.algebra.plain_text import typed
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.real_line import Cell, cells, constant_sign, is_on_a_line, is_polynomial, real_roots, sign_at
from symctrl.algebra.show import show, show_product
from symctrl.algebra.show_constant import has_named_roots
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
            return _compared(Symbol(name), relation, show(-line[0] / line[1]), constant_sign(line[1]) < 0)
    if not is_polynomial(value):
        return _compared(show(value), relation, number(0))
    content, terms = primitive(value.terms)
    if len(value.symbols) == 1 and len(terms) > 2 and len(factors_of(value)) > 1:  # its signs can be read off
        return _compared(show_product(Exact(terms)), relation, number(0), content < 0)
    moved = Exact({monomial: -weight for monomial, weight in terms.items() if weight < 0 or not monomial})
    if len(terms) > (2 if len(value.symbols) == 1 else MOST_TERMS_TO_REARRANGE):
        moved = Exact.of(0)
    elif moved.symbols and terms.get((), 0) > 0:
        moved += terms[()]
    return _compared(show(Exact(terms) + moved), relation, show(moved), content < 0)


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


def _needed(facts: Sequence[Fact], context: Sequence[Fact]) -> list[Fact]:
    kept = list(dict.fromkeys(facts))
    for fact in sorted(kept, key=lambda fact: (fact[1] != "!=", -len(fact[0].terms))):
        if implied(fact, [*context, *(other for other in kept if other is not fact)]):
            kept.remove(fact)
    return kept


def simplified(facts: Sequence[Fact], context: Sequence[Fact]) -> tuple[Statement, ...]:
    kept = _needed(facts, context)
    ranges: list[Statement] = []
    for name in sorted({min(value.symbols) for value, relation in kept if ">" in relation and is_on_a_line(value)}):
        own, around = (on_line(name, group) for group in (kept, context))
        if any(has_named_roots(root) for value, _ in own + around for root in real_roots(value)):
            continue
        line = cells(tuple(value for value, _ in own + around))
        found = intervals(name, line, [holds_in(cell, own) if holds_in(cell, around) else None for cell in line])
        if len(found) == 1:
            ranges += found[0]
            kept = [fact for fact in kept if fact not in own]
    every = (*ranges, *as_given(kept))
    equations, exceptions = ([each for each in every if each.relation == relation] for relation in ("=", "!="))
    # Inequalities keep their order, since a root in one may be real only where an earlier one holds.
    inequalities = [each for each in every if each.relation not in ("=", "!=")]
    return (*equations, *inequalities, *sorted(exceptions, key=lambda each: in_words([each]).lower()))


def on_line(name: str, facts: Sequence[Fact]) -> list[Fact]:
    return [fact for fact in facts if fact[0].symbols == {name} and is_on_a_line(fact[0])]


def holds_in(cell: Cell, facts: Sequence[Fact]) -> bool:
    return all(sign_at(value, cell.point) in SIGNS[relation] for value, relation in facts)


def intervals(name: str, line: Sequence[Cell], inside: Sequence[bool | None]) -> list[tuple[Statement, ...]]:
    """The marked cells, joined into intervals that may lack single points. None marks a cell outside the domain."""
    runs: list[list[int]] = []
    for place in (place for place, member in enumerate(inside) if member):
        last = runs[-1][-1] if runs else -1
        pinhole = place - last == 2 and line[place - 1].is_root
        if runs and (pinhole or False not in inside[last:place]):
            runs[-1].append(place)
        else:
            runs.append([place])
    return [_interval(Symbol(name), line, inside, run[0], run[-1]) for run in runs]


def _interval(
    symbol: Symbol, line: Sequence[Cell], inside: Sequence[bool | None], first: int, last: int
) -> tuple[Statement, ...]:
    if first == last and line[first].is_root:
        return (Statement(symbol, "=", show(line[first].point)),)
    holes = [Statement(symbol, "!=", show(line[k].point)) for k in range(first, last) if inside[k] is False]
    if False not in (*inside[:first], *inside[last + 1 :]):
        return tuple(holes)
    bounds = []
    for end, outwards, relation in ((first, -1, ">"), (last, 1, "<")):
        if line[end].is_root:
            bounds.append(_compared(symbol, relation + "=", show(line[end].point)))
        elif 0 <= end + outwards < len(line):
            bounds.append(_compared(symbol, relation, show(line[end + outwards].point)))
    if len(bounds) == 2:
        bounds[0] = _compared(bounds[0].right, bounds[0].relation, symbol, mirrored=True)
    return (*bounds, *holes)


def in_words(statements: Sequence[Statement]) -> str:
    """For an error message, which no template words."""
    return " and ".join(f"{typed(each.left)} {each.relation} {typed(each.right)}" for each in statements)
