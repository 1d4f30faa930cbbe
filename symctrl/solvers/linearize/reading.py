"""The functions f and g of a nonlinear system, its states and inputs, and the point that is asked for."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from symctrl.algebra.build import negated, number, over, plus
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Derivative, Expr, Sum, Symbol
from symctrl.algebra.show import show
from symctrl.problems.problem import Problem
from symctrl.problems.trees import names_in, rewritten
from symctrl.solvers.equations.brackets import read_equations
from symctrl.solvers.equations.unknowns import name_of, stem, symbol_of, written_in
from symctrl.solvers.linearize.slopes import slope
from symctrl.solvers.shared.forms import terms_of
from symctrl.solvers.shared.keys import has_equations
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Statement


@dataclass(frozen=True)
class Plant:
    """`renamed` gives the state that stands for each signal and derivative of an equation of higher order."""

    f: list[Expr]
    g: list[Expr]
    states: list[str]
    inputs: list[str]
    posed: list[tuple[Expr, Expr]] = field(default_factory=list)
    renamed: dict[str, str] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return [*self.states, *self.inputs]


def _symbols(*trees: Expr) -> list[Symbol]:
    return list(dict.fromkeys(node for tree in trees for node in tree.walk() if isinstance(node, Symbol)))


def _numbered(letter: str, names: list[str]) -> dict[int, str]:
    return {int(found[1] or 0): name for name in names if (found := re.fullmatch(rf"{letter}_?(\d*)", name))}


def read_plant(problem: Problem) -> Plant:
    g: list[Expr] = []
    if "g" in problem:
        g = [right for _, right in problem.equations("g")] if has_equations(problem, "g") else problem.functions("g")
    posed, renamed = _equations(problem) if has_equations(problem, "f") else [], {}
    if posed:
        rates = _first_order(problem, posed)
        states = problem.names("states") if "states" in problem else list(rates)
        if sorted(states) != sorted(rates):
            raise problem.error("states", f"the equations are for {', '.join(rates)}")
        f = [rates[name] for name in states]
        if any("'" in name for name in states):
            letter = free_letter("xqzw", numbered(map(name_of, _symbols(*f, *g, *map(symbol_of, states)))))
            renamed = {name: f"{letter}_{k}" for k, name in enumerate(states, 1)}
            new: dict[str, Expr] = {name: Symbol(state) for name, state in renamed.items()}
            f, g = ([written_in(tree, new) for tree in trees] for trees in (f, g))
            states = list(renamed.values())
    else:
        f = problem.functions("f")
        states = _states(problem, len(f), [symbol.name for symbol in _symbols(*f, *g)])
    names = _checked_names(problem, f, g)
    inputs = problem.names("inputs") if "inputs" in problem else [n for _, n in sorted(_numbered("u", names).items())]
    if stray := [name for name in inputs if name not in names or name in states]:
        raise problem.error(
            "inputs", f"{stray[0]} {'is a state' if stray[0] in states else 'does not occur in f or g'}"
        )
    return Plant(f, g, states, [name for name in inputs if name not in states], posed if renamed else [], renamed)


def _equations(problem: Problem) -> list[tuple[Expr, Expr]]:
    names = [name for left, right in problem.equations("f") for name in names_in(left - right)]
    inputs = problem.names("inputs") if "inputs" in problem else _numbered("u", names).values()
    states = problem.names("states") if "states" in problem else []
    return read_equations(problem, "f", [*inputs, *map(stem, states)])


def _checked_names(problem: Problem, f: list[Expr], g: list[Expr]) -> list[str]:
    for key, trees in (("f", f), ("g", g)):
        for node in (node for tree in trees for node in tree.walk()):
            if node == Symbol("t"):
                raise problem.error(key, "the system must not depend on the time t")
            if isinstance(node, Derivative) or (isinstance(node, Symbol) and node.order):
                raise problem.error(key, "only the states and the inputs may occur here, and no further derivative")
    return [symbol.name for symbol in _symbols(*f, *g)]


def _states(problem: Problem, order: int, names: list[str]) -> list[str]:
    if "states" in problem:
        if len(states := problem.names("states")) != order:
            raise problem.error("states", f"f has {order} entries, so as many states are needed, not {len(states)}")
        return states
    indexed = _numbered("x", names)
    if indexed and 1 <= min(indexed) <= max(indexed) <= order:
        return [indexed.get(k, f"x{k}") for k in range(1, order + 1)]
    if order <= 3 and not indexed.keys() - {0} and all(name in names for name in "xyz"[:order]):
        return list("xyz"[:order])
    raise problem.error("f", f"the states are not x1 to x{order}, one for each entry; list their names under 'states'")


def _first_order(problem: Problem, equations: list[tuple[Expr, Expr]]) -> dict[str, Expr]:
    """Each equation is solved for its highest derivative; the lower ones become states."""
    symbols = _symbols(*(left - right for left, right in equations))
    highest = [s for s in symbols if s.order and s.order == max(o.order for o in symbols if o.name == s.name)]
    rates: dict[str, Expr] = {}
    for left, right in equations:
        found = [symbol for symbol in _symbols(left, right) if symbol in highest]
        if len(found) != 1 or found[0].name in rates:
            raise problem.error("f", "each equation must hold the highest derivative of one state, and of no other")
        top = name_of(found[0])
        weight, rest = slope(left - right, top), plus([*terms_of(right), *map(negated, terms_of(left))])
        if top in scalar_of(weight).symbols or not scalar_of(weight):
            raise problem.error("f", f"the equation must be linear in {top}")
        rates |= {found[0].name + "'" * k: Symbol(found[0].name, k + 1) for k in range(found[0].order)}
        rates[top[:-1]] = over(_at_zero(rest, found[0]), weight)
    return rates


def _at_zero(tree: Expr, symbol: Symbol) -> Expr:
    """With 0 for the symbol, and without the terms that then vanish, in brackets too."""
    zero: dict[str, Expr] = {name_of(symbol): number(0)}

    def pruned(whole: Expr) -> Expr:
        return plus(term for term in terms_of(whole) if scalar_of(written_in(term, zero)))

    inner = rewritten(tree, lambda node: pruned(node) if isinstance(node, Sum) and symbol in node.walk() else node)
    return written_in(pruned(inner), zero)


def read_point(problem: Problem, plant: Plant) -> dict[str, Exact]:
    """The states and inputs that `at` fixes, by name or as a list in that order."""
    if "at" not in problem:
        return {}
    names = plant.names
    if has_equations(problem, "at") or ":" in str(problem.raw("at")):
        point = {plant.renamed.get(name, name): value for name, value in problem.bindings("at").items()}
    elif len(values := list(problem.matrix("at"))) in (len(plant.states), len(names)):
        point = dict(zip(names, values))
    else:
        raise problem.error("at", f"give a value for each of {', '.join(plant.states)}, or name them, as in x1 = 0")
    if stray := [name for name in point if name not in names]:
        raise problem.error("at", f"{stray[0]} is neither a state nor an input; those are {', '.join(names)}")
    if any(value.symbols.intersection(names) for value in point.values()):
        raise problem.error("at", "a value must not depend on the states or the inputs")
    return point


def stated(point: Mapping[str, Exact]) -> tuple[Statement, ...]:
    return tuple(Statement(Symbol(name), "=", show(value)) for name, value in point.items())
