"""From the derivatives of the states to A, B, C and D."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product

from symctrl.algebra.build import named
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Expr, Grid, Name, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.errors import Refusal
from symctrl.solvers.equations.unknowns import by_terms, name_of, powers_of, stem, symbol_of, valued, written_in
from symctrl.solvers.model.reading import Description
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.writing import define
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Derivation, Result, Step


class StateEquations(Step):
    """`shifted` says that the states take in the input, to be rid of its derivatives."""

    shifted: bool
    definitions: tuple[Equal, ...]
    rates: tuple[Equal, ...]
    outputs: tuple[Equal, ...]


class ModelAnswer(Answer):
    vectors: tuple[Equal, ...]
    matrices: tuple[Equal, ...]
    equations: tuple[Equal, Equal]

    def results(self) -> Mapping[str, Result]:
        states = self.vectors[0].last
        assert isinstance(states, Grid)
        return {**dict(zip("ABCD", (each.last for each in self.matrices))), "states": [row[0] for row in states.rows]}


def _input_rates(description: Description, values: list[Exact]) -> list[str]:
    names = (name for value in values for name in description.jets(value))
    return description.ordered(name for name in names if stem(name) in description.inputs and "'" in name)


def _weight(value: Exact, name: str) -> Exact:
    return [*(powers_of(value, name) or ()), ZERO, ZERO][1]


def _without_input_rates(
    description: Description, states: list[str], rates: list[Exact], outputs: list[Exact]
) -> tuple[list[Exact], list[Exact], list[Exact]]:
    """What to take off each state, and the rates and outputs in terms of the states so changed."""
    shifts = [ZERO] * len(states)
    while names := _input_rates(description, rates):
        if description.states:
            state = next(state for state, rate in zip(states, rates) if names[0] in rate.symbols)
            raise Refusal(
                f"{state} is not a valid state: its derivative depends on {names[0]}, so it jumps when the input does; "
                "leave the states to be chosen, and they will take in the input"
            )
        name = max(names, key=lambda name: name.count("'"))
        parts = [_weight(rate, name) * Exact.symbol(name[:-1]) for rate in rates]
        moved = {state: Exact.symbol(state) + part for state, part in zip(states, parts)}
        rates = [substitute(rate, moved) - description.rate(part) for rate, part in zip(rates, parts)]
        outputs = [substitute(output, moved) for output in outputs]
        shifts = [shift + part for shift, part in zip(shifts, parts)]
    if names := _input_rates(description, outputs):
        raise Refusal(f"an output depends on {names[0]}, so the system is not proper and has no state-space model")
    return shifts, rates, outputs


def state_space(
    description: Description, states: list[str], rates: list[Exact], outputs: list[Exact]
) -> Derivation[None]:
    shifts, new_rates, new_outputs = _without_input_rates(description, states, rates, outputs)
    taken = [*description.signals, *description.constants]
    meanings = [Exact.symbol(state) - shift for state, shift in zip(states, shifts)]
    in_order = [state.replace("_", "") for state in states] == [f"x{k}" for k in range(1, len(states) + 1)]
    keep, letter = in_order and not any(shifts), free_letter("xqzw", numbered(taken))
    labels = states if keep else [f"{letter}_{k}" for k in range(1, len(states) + 1)]
    names = [valued(label, meaning) for label, meaning in zip(labels, meanings)]
    slopes = [valued(label + "'", rate - description.rate(shift)) for label, rate, shift in zip(labels, rates, shifts)]
    seen = _output_names(description, outputs, taken)

    def in_states(value: Exact) -> Expr:
        return written_in(by_terms(value, [*states, *description.inputs]), dict(zip(states, names)))

    written = [
        by_terms(meaning, [state, *description.jets(shift)]) for meaning, state, shift in zip(meanings, states, shifts)
    ]
    yield StateEquations(
        any(shifts),
        () if keep else tuple(map(equal, names, written)),
        tuple(equal(slope, in_states(rate)) for slope, rate in zip(slopes, new_rates)),
        tuple(equal(name, in_states(output)) for name, output in zip(seen, new_outputs)),
    )
    A, B, C, D = (
        named(letter, Matrix([_weight(value, name) for name in columns] for value in values))
        for letter, (values, columns) in zip("ABCD", product((new_rates, new_outputs), (states, description.inputs)))
    )
    x, u, y = (
        named(letter, Matrix.column_of(values))
        for letter, values in zip("xuy", (meanings, map(Exact.symbol, description.inputs), outputs))
    )
    entries: tuple[Sequence[Expr], ...] = (written, [symbol_of(name) for name in description.inputs], seen)
    vectors = tuple(equal(name, _column(column)) for name, column in zip((x, u, y), entries))
    equations = equal(_column(slopes), A * x + B * u), equal(y, C * x + D * u)
    yield ModelAnswer(vectors, tuple(map(define, (A, B, C, D))), equations)


def _column(entries: Sequence[Expr]) -> Grid:
    return Grid(tuple((entry,) for entry in entries))


def _output_names(description: Description, outputs: list[Exact], taken: list[str]) -> list[Name]:
    letter = free_letter("yzw", numbered(taken))
    plain = (
        [letter] if len(outputs) == 1 and letter not in taken else [f"{letter}_{k + 1}" for k in range(len(outputs))]
    )
    own = [name_of(tree) if isinstance(tree, Symbol) and tree.name[0] == "y" else "" for tree in description.outputs]
    return [valued(name or label, value) for name, label, value in zip(own, plain, outputs)]
