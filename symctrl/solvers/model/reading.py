"""The equations of a model, and which of their names are signals and which are constants."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.generators import Variable
from symctrl.errors import InputError, Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.equations.unknowns import (
    buried_in,
    by_terms,
    name_of,
    stem,
    symbol_of,
    time_derivative,
    undifferentiated,
    with_brackets_differentiated,
)
from symctrl.solvers.shared.keys import has_equations
from symctrl.solvers.shared.writing import scalar_of

USUAL_SIGNALS = "iuvxyeq"
NONLINEAR = "the equations are not linear in {}; the task linearize takes such equations"


@dataclass(frozen=True)
class Description:
    """The last `definitions` equations came from the keys `states` and `outputs`."""

    equations: list[tuple[Expr, Expr]]
    definitions: int
    signals: list[str]
    constants: list[str]
    inputs: list[str]
    outputs: list[Expr]
    states: list[str] | None

    @property
    def values(self) -> list[Exact]:
        return [scalar_of(left - right) for left, right in self.equations]

    def jets(self, value: Exact) -> list[str]:
        """The signals and their derivatives that occur in a value."""
        return self.ordered(name for name in value.symbols if stem(name) in self.signals)

    def ordered(self, names: Iterable[str]) -> list[str]:
        return sorted(set(names), key=lambda name: (self.signals.index(stem(name)), name))

    def rate(self, value: Exact) -> Exact:
        return time_derivative(value, self.signals)

    def written(self, value: Exact) -> Expr:
        return by_terms(value, self.jets(value))


def describe(problem: Problem) -> Description:
    equations, inputs = problem.equations("equations"), problem.names("inputs")
    states, state_definitions = _listed(problem, "states") if "states" in problem else ([], [])
    outputs, output_definitions = _listed(problem, "outputs")
    definitions = [pair for pair in (*state_definitions, *output_definitions) if pair not in equations]
    trees = [left - right for left, right in (*equations, *definitions)]
    plain = [undifferentiated(tree) for tree in (*trees, *outputs)]
    symbols = [node for tree in plain[: len(trees)] for node in tree.walk() if isinstance(node, Symbol)]
    names = list(dict.fromkeys(symbol.name for symbol in symbols))
    if not all(isinstance(state, Symbol) for state in states):
        raise problem.error("states", "give each state as a signal or its derivative, or name it, as in x1 = y - u")
    named = [node for node in (*states, *outputs) if isinstance(node, Symbol)]
    for key, wanted in (("inputs", inputs), ("states", _names(states)), ("outputs", _names(named))):
        if not wanted and key in problem and key != "outputs":
            raise problem.error(key, "the list is empty")
        if missing := [name for name in wanted if name not in names]:
            raise problem.error(
                key, f"{missing[0]} does not occur in the equations, whose names are {', '.join(names)}"
            )
    if "t" in names:
        raise problem.error("equations", "the equations must not depend on the time t; make such a term an input")
    known = {*inputs, *(symbol.name for symbol in symbols if symbol.order), *_names(named)}
    fixed = {name for key in ("constants", "positive") if key in problem for name in problem.names(key)} - known
    flat = [scalar_of(tree) for tree in plain]
    found = _signals(flat, known, fixed)
    if stray := sorted(found - {*names}):
        raise problem.error("outputs", f"{stray[0]} does not occur in the equations")
    signals = _in_page_order([name for name in names if name in found])
    expand = partial(with_brackets_differentiated, signals=signals)
    expanded = [(expand(left), expand(right)) for left, right in (*equations, *definitions)]
    constants = sorted({stem(name) for value in flat for name in value.symbols} - found, key=str.lower)
    chosen = [name_of(state) for state in states if isinstance(state, Symbol)]
    if len(set(chosen)) < len(chosen):
        raise problem.error("states", "a state is listed twice")
    outputs = list(map(expand, outputs))
    return Description(expanded, len(definitions), signals, constants, inputs, outputs, chosen or None)


def _names(trees: Iterable[Expr]) -> list[str]:
    return [tree.name for tree in trees if isinstance(tree, Symbol)]


def _listed(problem: Problem, key: str) -> tuple[list[Expr], list[tuple[Expr, Expr]]]:
    """Names, expressions, or equations that define new names."""
    if has_equations(problem, key):
        definitions = problem.equations(key)
        if not all(isinstance(left, Symbol) and not left.order for left, _ in definitions):
            raise problem.error(key, "each equation here needs a single name on its left, as in y = x1 + x2")
        return [left for left, _ in definitions], definitions
    try:
        return [symbol_of(name) for name in problem.names(key)], []
    except InputError:
        return problem.functions(key), []


def _in_page_order(names: list[str]) -> list[str]:
    """As they appear, except that x1 comes before x2."""
    letters = [name.rstrip("0123456789_") for name in names]
    return sorted(names, key=lambda name: (letters.index(name.rstrip("0123456789_")), len(name), name))


def _signals(values: list[Exact], known: set[str], fixed: set[str]) -> set[str]:
    """Each term of a linear equation holds exactly one signal, which settles the names that were not declared."""
    terms = []
    for value in values:
        fixed = fixed.union(map(stem, buried_in(value)))
        for monomial in value.terms:
            terms.append(
                [stem(atom.name) for atom, power in monomial if isinstance(atom, Variable) for _ in range(power)]
            )
    if bent := sorted(known & fixed):
        raise Refusal(NONLINEAR.format(bent[0]))
    signals, uses = set(known), Counter(name for term in terms for name in term)
    while unclaimed := [term for term in terms if not signals.intersection(term)]:
        cofactors = {name for term in terms if signals.intersection(term) for name in term}
        choices = [
            (term if len(term) == 1 else [name for name in term if name not in fixed | cofactors], term)
            for term in unclaimed
        ]
        options, term = min(choices, key=lambda choice: len(choice[0]))
        if not options or options[0] in fixed:
            raise Refusal(
                f"{'the term ' + ' '.join(term) if term else 'a constant term'} holds no signal; make it an "
                "input, or measure the signals from an equilibrium, where it drops out"
            )
        signals.add(max(options, key=lambda name: (name[0] in USUAL_SIGNALS, uses[name], name)))
    for term in terms:
        if len(moving := [name for name in term if name in signals]) > 1:
            raise Refusal(NONLINEAR.format(" and ".join(dict.fromkeys(moving))))
    return signals
