"""Which signals can serve as states, and which equations have to be differentiated to get their derivatives.

These questions depend only on the pattern of the equations, so they are settled with numbers for the constants.
"""

from __future__ import annotations

from collections.abc import Callable
from zlib import crc32

from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import ONE, ZERO, Exact
from symctrl.errors import Refusal
from symctrl.problems.source import counted
from symctrl.solvers.equations.unknowns import powers_of, stem
from symctrl.solvers.model.reading import Description
from symctrl.solvers.shared.writing import scalar_of

Label = tuple[int, int]
"""The number of an equation, and how often it is differentiated."""
_Row = dict[str | Label, Exact]


class _Consequences:
    """The equations and their derivatives in echelon form. A row also records the equations that it came from."""

    def __init__(self, description: Description, urgency: Callable[[str], tuple[int, ...]]) -> None:
        self.description, self.urgency = description, urgency
        self.numbers = {name: Exact.of(crc32(name.encode()) % 9973 + 2) for name in description.constants}
        self.pivots: dict[str, _Row] = {}
        rows = [self.row(value) for value in description.values]
        for primes in range(len(_candidates(description)) + description.definitions + 3):
            for number, row in enumerate(rows, 1):
                raised: _Row = {f"{name}" + "'" * primes: weight for name, weight in row.items()}
                reduced = self.reduced(raised | {(number, primes): ONE})
                if names := _signals_in(reduced):
                    pivot = max(names, key=urgency)
                    self.pivots[pivot] = {key: weight / reduced[pivot] for key, weight in reduced.items()}

    def row(self, value: Exact) -> _Row:
        value = substitute(value, self.numbers)
        return {name: (powers_of(value, name) or [])[1] for name in self.description.jets(value)}

    def reduced(self, row: _Row) -> _Row:
        while known := [name for name in _signals_in(row) if name in self.pivots]:
            pivot = max(known, key=self.urgency)
            weight, other = row[pivot], self.pivots[pivot]
            changed = {key: row.get(key, ZERO) - weight * entry for key, entry in other.items()}
            row = {key: entry for key, entry in (row | changed).items() if entry.terms}
        return row


def _signals_in(row: _Row) -> list[str]:
    return [key for key in row if isinstance(key, str)]


def _candidates(description: Description) -> list[str]:
    """Each differentiated signal, with its derivatives short of the highest."""
    values = description.values[: len(description.equations) - description.definitions]
    jets = {name for value in values for name in description.jets(value) if stem(name) not in description.inputs}
    return description.ordered(stem(name) + "'" * order for name in jets for order in range(name.count("'")))


def structure(description: Description) -> tuple[list[str], list[str], set[Label]]:
    """The states, the candidates that proved dependent on them, and the equations to use."""
    candidates = description.states or _candidates(description)

    def urgency(name: str) -> tuple[int, ...]:
        if name in candidates:
            return 1, candidates.index(name)
        return 0 if stem(name) in description.inputs else 2, name.count("'"), description.signals.index(stem(name))

    if driven := [name for name in candidates if stem(name) in description.inputs]:
        raise Refusal(f"{driven[0]} is an input, so it is not a valid state")
    found = _Consequences(description, urgency)
    if tied := [name for name in found.pivots if stem(name) in description.inputs]:
        raise Refusal(f"the equations fix the input {stem(tied[0])}, so they are too many, or it is not an input")
    dependent = [name for name in candidates if name in found.pivots]
    states = [name for name in candidates if name not in dependent]
    if description.states and dependent:
        others = _signals_in(found.reduced({dependent[0]: ONE}))
        reason = f"fix it in terms of {', '.join(description.ordered(others))}" if others else "make it zero"
        raise Refusal(f"{dependent[0]} is not a valid state: the equations {reason}, so it cannot start at any value")
    if not states:
        raise Refusal("these equations leave no signal free to start at any value, so the system has no state")
    targets = {f"the derivative of {name}": Exact.symbol(name + "'") for name in states}
    targets |= {f"output {k}": scalar_of(output) for k, output in enumerate(description.outputs, 1)}
    needed: set[Label] = set()
    for target, value in targets.items():
        row = found.reduced(found.row(value))
        if loose := [name for name in _signals_in(row) if urgency(name)[0] == 2]:
            raise Refusal(_undetermined(description, target, loose))
        needed |= {key for key in row if isinstance(key, tuple)}
    return states, dependent, needed


def _undetermined(description: Description, target: str, loose: list[str]) -> str:
    unknowns = [name for name in description.signals if name not in description.inputs]
    if description.states and len(unknowns) <= len(description.equations):
        return (
            f"{', '.join(description.states)} is not a valid state: {target} depends on {', '.join(loose)} as well; "
            "add to the states, or leave them to be chosen"
        )
    return (
        f"the equations do not determine {target}: the unknowns are {', '.join(unknowns)}, with "
        f"{counted(len(description.equations), 'equation')}; add an equation, or list a name under inputs or constants"
    )
