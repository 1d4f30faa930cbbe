"""Systems built backwards: a real Jordan form with the wanted ranks, hidden by a small unimodular change of basis."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from symctrl.errors import InputError
from symctrl.problems.source import counted
from symctrl.teaching.variants.draws import Draws, Rejected
from symctrl.teaching.variants.structure import Structure

Entry: TypeAlias = int | Fraction
Rows: TypeAlias = list[list[Entry]]
Root: TypeAlias = tuple[Entry, Entry]
"""σ and ω."""

LARGEST = 9
_ATTEMPTS, _SHEARS_PER_STATE = 10, 8
_HALF, _QUARTER = Fraction(1, 2), Fraction(1, 4)
_SMALL, _NONZERO = (-1, 0, 0, 1, 1, 2), (-2, -1, 1, 1, 2)
_REAL: dict[bool, dict[str, tuple[Entry, ...]]] = {
    False: {"stable": (-1, -2, -3, -4, -5, -6), "marginal": (0,), "unstable": (1, 2, 3)},
    True: {
        "stable": (_HALF, -_HALF, _QUARTER, -_QUARTER, 3 * _QUARTER, -3 * _QUARTER),
        "marginal": (1, -1),
        "unstable": (2, -2, 3, -3),
    },
}
_PAIRS: dict[bool, dict[str, tuple[Root, ...]]] = {
    False: {
        "stable": tuple(product((-1, -2, -3, -4), (1, 2, 3))),
        "marginal": tuple(product((0,), (1, 2, 3))),
        "unstable": tuple(product((1, 2, 3), (1, 2, 3))),
    },
    True: {
        "stable": tuple(product((0, _HALF, -_HALF), (_HALF,))),
        "marginal": ((0, 1),),
        "unstable": ((1, 1), (-1, 1), (0, 2), (2, 2), (-2, 2)),
    },
}


@dataclass(frozen=True)
class Block:
    """The states that belong to one eigenvalue, or to one pair."""

    pattern: str
    size: int

    def ranks(self, channels: int) -> range:
        """How many of them so many inputs can control, or outputs observe."""
        most = min(self.size, channels) if self.pattern == "repeated" else self.size
        return range(0, most + 1, 2 if self.pattern == "complex" else 1)

    def matrix(self, root: Root, draws: Draws) -> Rows:
        """The states are scaled too, since no unimodular change would do that and order 2 has few variants without."""
        sigma, omega = root
        if omega:
            scale = draws.one_of((1, omega)) if omega > 1 else 1
            return [[sigma, omega * scale], [-Fraction(omega) / scale, sigma]]
        link = draws.one_of((1, -1, 2, -2, 3, -3)) if self.pattern == "defective" else 0
        return [[sigma * (i == j) + link * (j == i + 1) for j in range(self.size)] for i in range(self.size)]


class Form:
    """A structure with nothing left open. It raises InputError, with the reason, if no system has it."""

    def __init__(self, wanted: Structure, discrete: bool, matrices: str) -> None:
        self.order, self.discrete, self.stable = wanted.order or 2, discrete, wanted.stable
        self.inputs, self.outputs, self.largest = wanted.inputs or 1, wanted.outputs or 1, wanted.largest or LARGEST
        pattern = wanted.eigenvalues or "distinct"
        size = 1 if pattern == "distinct" else wanted.multiplicity or 2
        if size > self.order:
            raise InputError(f"an eigenvalue cannot occur {size} times in a system of order {self.order}")
        if size == self.order and "A" in matrices and pattern == "repeated":
            raise InputError(
                f"with {size} independent eigenvectors for one eigenvalue, A is a multiple of I; "
                "raise the order, or ask for defective eigenvalues"
            )
        self.blocks = [Block(pattern, size), *[Block("distinct", 1)] * (self.order - size)]
        self._grows_on_the_boundary = pattern == "defective" or (pattern == "repeated" and "A" not in matrices)
        if self.stable == "marginal" and self._grows_on_the_boundary and size == self.order:
            raise InputError("a defective eigenvalue on the boundary is unstable, not marginal; raise the order")
        self._controlled = self._shares("controllable", wanted.controllable, self.inputs, "input")
        self._observed = self._shares("observable", wanted.observable, self.outputs, "output")

    def _shares(self, word: str, wanted: int | bool | None, channels: int, channel: str) -> list[tuple[int, ...]]:
        """The ways to spread a rank over the blocks."""
        ways = [way for way in product(*(block.ranks(channels) for block in self.blocks)) if any(way)]
        possible = sorted({sum(way) for way in ways})
        if wanted is False:
            wanted = max((rank for rank in possible if rank < self.order), default=self.order - 1)
        rank = possible[-1] if wanted is None else self.order if wanted is True else wanted
        if rank in possible:
            return [way for way in ways if sum(way) == rank]
        if not 0 < rank <= self.order:
            reason = f"it lies between 1 and the order, {self.order}"
        elif self.blocks[0].pattern == "complex":
            reason = f"the two modes of a complex pair are {word} together or not at all"
        else:
            size = self.blocks[0].size
            reason = f"an eigenvalue with {size} independent eigenvectors needs {counted(size, channel)} to be {word}"
        raise InputError(f"the {word} rank cannot be {rank}: {reason}")

    def roots(self, draws: Draws) -> list[Root]:
        """One for each block, all different."""
        places = ["stable"] * len(self.blocks)
        if self.stable is None:
            places = [self._any_place(draws) for _ in places]
        elif self.stable != "stable":
            first = int(self.stable == "marginal" and self._grows_on_the_boundary)
            places[draws.between(first, len(places) - 1)] = self.stable
        found: list[Root] = []
        for block, place in zip(self.blocks, places):
            real = [(value, 0) for value in _REAL[self.discrete][place]]
            free = [r for r in (_PAIRS[self.discrete][place] if block.pattern == "complex" else real) if r not in found]
            if not free:
                raise Rejected("run out of small eigenvalues")
            found.append(draws.one_of(free))
        return found

    def _any_place(self, draws: Draws) -> str:
        """Whole numbers either way: in discrete time, those lie on or outside the circle."""
        return draws.one_of(("marginal", "unstable", "unstable") if self.discrete else ("stable", "stable", "unstable"))

    def system(self, draws: Draws, roots: list[Root]) -> dict[str, Rows]:
        states = [(number, row) for number, block in enumerate(self.blocks) for row in range(block.size)]
        blocks = [block.matrix(root, draws) for block, root in zip(self.blocks, roots)]
        A = [[blocks[n][i][j] if n == m else 0 for m, j in states] for n, i in states]
        controlled, observed = draws.one_of(self._controlled), draws.one_of(self._observed)
        for _ in range(_ATTEMPTS):
            B = [row for pair in zip(self.blocks, controlled) for row in _coupling(draws, *pair, self.inputs)]
            C = [row for pair in zip(self.blocks, observed) for row in _coupling(draws, *pair, self.outputs)[::-1]]
            system = {"A": A, "B": B, "C": [list(row) for row in zip(*C)]}
            fewest = draws.between(1, 2 * self.order)
            for done in range(_SHEARS_PER_STATE * self.order):
                sheared = _sheared(system, draws)
                system = sheared if self._is_small(sheared) else system
                if done >= fewest and self._is_small(system) and _is_disguised(system):
                    return system
        raise Rejected(f"find no full matrices with entries up to {self.largest}; raise 'largest'")

    def _is_small(self, system: dict[str, Rows]) -> bool:
        return all(-self.largest <= entry <= self.largest for rows in system.values() for row in rows for entry in row)


def _is_disguised(system: dict[str, Rows]) -> bool:
    """A row or column of A with nothing off the diagonal would give an eigenvalue away."""
    A, B, C = (system[key] for key in "ABC")
    off_diagonal = [[*line[:n], *line[n + 1 :]] for side in (A, list(zip(*A))) for n, line in enumerate(side)]
    return all(map(any, (*off_diagonal, *zip(*B), *C)))


def _coupling(draws: Draws, block: Block, rank: int, channels: int) -> Rows:
    """The rows of B for one block. Backwards, they are its columns of C."""
    rows: Rows = [[draws.one_of(_SMALL) * (row < rank) for _ in range(channels)] for row in range(block.size)]
    if block.pattern == "repeated":
        for row in range(rank):
            rows[row][: row + 1] = [*[0] * row, draws.one_of(_NONZERO)]
    elif rank:
        rows[rank - 1][draws.between(0, channels - 1)] = draws.one_of(_NONZERO)
    return rows


def _sheared(before: dict[str, Rows], draws: Draws) -> dict[str, Rows]:
    """Add a multiple of one state to another."""
    system = {key: [row[:] for row in rows] for key, rows in before.items()}
    i, j = draws.several(range(len(system["A"])), 2)
    factor = draws.one_of((1, -1, 1, -1, 2, -2))
    for rows in (system["A"], system["B"]):
        rows[i] = [mine + factor * other for mine, other in zip(rows[i], rows[j])]
    for row in (*system["A"], *system["C"]):
        row[j] -= factor * row[i]
    return system


def unimodular(draws: Draws, order: int) -> Rows:
    """Lower times upper triangular, both with ones on the diagonal."""
    lower, upper = (
        [[draws.one_of((-1, 1, 1, 2)) if j < i else int(i == j) for j in range(order)] for i in range(order)]
        for _ in range(2)
    )
    return [[sum(a * b for a, b in zip(row, column)) for column in upper] for row in lower]
