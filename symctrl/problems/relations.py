"""Read lists of equations, inequalities and values given to names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from symctrl.algebra.expression import Expr, Product, Quotient, Symbol
from symctrl.problems import limits
from symctrl.problems.parser import Chain, Parser
from symctrl.problems.primes import signals_in, use_primes
from symctrl.problems.reading import read_names, read_scalar
from symctrl.problems.source import Fault, Text, Value, texts
from symctrl.problems.spelling import Spelling
from symctrl.problems.trees import children, names_in
from symctrl.problems.words import Context


def read_equations(value: Value, context: Context) -> list[tuple[Expr, Expr]]:
    if isinstance(value, dict):
        value = [Text(f"{name} = {side}", side.line) for name in value for side in texts(value[name])]
    found = []
    for parser, chain in _chains(value, context):
        if [mark.text for mark in chain.marks] not in (["="], ["=="]):
            raise parser.fault("an equation with one = sign is wanted here", (chain.marks or [chain.start])[-1])
        found.append((chain.sides[0], chain.sides[1]))
    if not found:
        raise Fault("there is no equation")
    _refuse_varying_coefficients([side for equation in found for side in equation], context)
    return found


def _refuse_varying_coefficients(sides: list[Expr], context: Context) -> None:
    """The trees keep no (t), so the a(t) in a(t)·y would pass for a constant."""
    nodes = [node for side in sides for node in side.walk()]
    states = {node.name for node in nodes if isinstance(node, Symbol) and node.order}
    unexplained = {name for name in context.timed - states - context.vocabulary.declared if name[0] not in "uy"}
    for node in nodes if unexplained else []:
        if isinstance(node, Product | Quotient):
            parts = [names_in(child) for child in children(node)]
            for name in sorted(unexplained):
                if any(name in one and other & states for one, other in permutations(parts, 2)):
                    raise Fault(f"the coefficient {name}(t) varies with time; if it is an input, list it in 'inputs'")


def read_functions(value: Value, context: Context) -> Iterator[Expr]:
    for parser, chain in _chains(value, context):
        if chain.marks:
            raise parser.fault("an expression is wanted here, not an equation", chain.marks[0])
        yield chain.sides[0]


def read_bindings(value: Value, context: Context) -> list[tuple[str, Expr]]:
    pairs: list[tuple[str, Expr]] = []
    if isinstance(value, dict):
        for names, item in value.items():
            pairs += [(context.vocabulary.name(name), read_scalar(item, context)) for name in read_names(Text(names))]
    else:
        for parser, chain in _chains(value, context):
            named = [side.name + "'" * side.order for side in chain.sides[:-1] if isinstance(side, Symbol)]
            if not named or len(named) < len(chain.marks) or any(mark.text not in "=:" for mark in chain.marks):
                raise parser.fault("a name and its value are wanted here, as in x1 = 0", chain.start)
            pairs += [(name, chain.sides[-1]) for name in named]
    if len(dict(pairs)) < len(pairs):
        raise Fault("a name is given two values")
    return pairs


def read_inequalities(value: Value, context: Context) -> list[tuple[Expr, str]]:
    """Each as `difference > 0`, `>= 0` or `!= 0`. In `a, b > 0` the bound holds for both names."""
    found: list[tuple[Expr, str]] = []
    waiting: list[Expr] = []
    for parser, chain in _chains(value, context):
        if not chain.marks and isinstance(chain.sides[0], Symbol):
            waiting.append(chain.sides[0])
            continue
        shared = len(chain.marks) == 1 and isinstance(chain.sides[0], Symbol)
        if not chain.marks or (waiting and not shared) or any(mark.text in ("=", "==", ":") for mark in chain.marks):
            raise parser.fault(_INEQUALITY_WANTED, chain.start)
        triples = [(name, chain.marks[0], chain.sides[1]) for name in waiting]
        for left, mark, right in [*triples, *zip(chain.sides, chain.marks, chain.sides[1:])]:
            difference = right - left if "<" in mark.text else left - right
            limits.check_size(difference)
            found.append((difference, mark.text.replace("<", ">").replace("~", "!")))
        waiting = []
    if waiting:
        raise Fault(_INEQUALITY_WANTED)
    return found


_INEQUALITY_WANTED = "an inequality is wanted here, as in 0 < zeta < 1 or a != 0"


def _chains(value: Value, context: Context) -> Iterator[tuple[Parser, Chain]]:
    if context.in_equation:
        context = replace(context, signals=frozenset(name for text in texts(value) for name in _signals(text)))
    for text in texts(value):
        parser = Parser(text, context, labelled=context.kind == "function")
        for chain in parser.chains():
            yield parser, chain


def _signals(text: Text) -> set[str]:
    spelling = Spelling(text)
    use_primes(spelling)
    return signals_in(spelling)
