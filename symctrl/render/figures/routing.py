"""The plan of an integrator diagram: which states share a row, in what order, and which signals share a bus."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations

INPUT, OUTPUT = -1, -2
Gains = dict[tuple[int, int], str]
"""The gain from a source to a target, each a state or INPUT or OUTPUT. Zero gains are left out."""

SOURCE, TARGET = 0, 1
"""The ends of a signal, as indices into it."""

_MOST_TO_PERMUTE = 6


@dataclass(frozen=True)
class Bus:
    """Signals that share their source or their target. Each is (source, target, gain), by place in the row."""

    signals: tuple[tuple[int, int, str], ...]
    forward: bool

    @property
    def collects(self) -> bool:
        return len({target for _, target, _ in self.signals}) == 1

    @property
    def span(self) -> int:
        places = [place for source, target, _ in self.signals for place in (source, target)]
        return max(places) - min(places)


def rows(gains: Gains, order: int) -> list[list[int]]:
    """Groups of states that do not feed one another, each from input to output."""
    groups = [{state} for state in range(order)]
    for pair in gains:
        if min(pair) >= 0:
            touched = [group for group in groups if group & set(pair)]
            groups = [group for group in groups if group not in touched] + [set().union(*touched)]
    return [_best_order(sorted(group, reverse=True), gains) for group in sorted(groups, key=min)]


def _best_order(states: list[int], gains: Gains) -> list[int]:
    def merit(order: Sequence[int]) -> tuple[int, int, int]:
        backward = sum((later, earlier) in gains for k, earlier in enumerate(order) for later in order[k + 1 :])
        ends = ((INPUT, order[0]) in gains) + ((order[-1], OUTPUT) in gains)
        links = [gains[pair] for pair in pairwise(order) if pair in gains]
        return len(links) + ends, links.count("1"), -backward

    orders = permutations(states) if len(states) <= _MOST_TO_PERMUTE else (states, states[::-1])
    return [INPUT, *max(orders, key=merit), OUTPUT]


def buses(row: list[int], gains: Gains) -> list[Bus]:
    """All signals of a row but those between neighbours, the short buses first."""
    signals = [(i, j, gains[a, b]) for i, a in enumerate(row) for j, b in enumerate(row) if (a, b) in gains]
    found = []
    for forward in (True, False):
        left = [(i, j, gain) for i, j, gain in signals if (j > i + 1 if forward else j <= i)]
        while left:
            groups = ([each for each in left if each[end] == one[end]] for end in (TARGET, SOURCE) for one in left)
            largest = max(groups, key=len)
            found.append(Bus(tuple(largest), forward))
            left = [signal for signal in left if signal not in largest]
    return sorted(found, key=lambda bus: bus.span)
