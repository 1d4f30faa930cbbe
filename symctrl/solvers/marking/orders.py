"""Things that may come in any order: the items of a list, and the blocks of a normal form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from symctrl.solvers.marking.numbers import Number, Numbers, close, distance, joined, mp, part, places
from symctrl.solvers.marking.rules import Equation, Jointly, Key, claim
from symctrl.solvers.marking.scene import Formula, Scene


def pairing(typed: Sequence[Numbers], right: Sequence[Numbers]) -> list[int]:
    """For each typed item, the index of its partner. The closest pairs are made first."""
    gaps = sorted((distance(a, b), i, j) for i, a in enumerate(typed) for j, b in enumerate(right))
    partners: dict[int, int] = {}
    for _, i, j in gaps:
        if i not in partners and j not in partners.values():
            partners[i] = j
    return [partners[i] for i in range(len(typed))]


def rows_of(matrix: Numbers) -> list[Numbers]:
    return [matrix[i, :] for i in range(matrix.rows)]


def in_any_order(key: Key, right: Formula | None = None, *, repeats: bool = True) -> Jointly:
    """The rows of a table, or a list. A list may give each value once; without `repeats`, as often as it likes."""
    name = key.name

    def test(scene: Scene) -> Iterator[Equation]:
        typed, wanted = rows_of(scene.typed(name)), rows_of(scene.result(right) if right else scene.solved(name))
        if key.form == "list" and len(typed) != len(wanted):
            wanted = [row for i, row in enumerate(wanted) if not any(close(row[0], old[0]) for old in wanted[:i])]
        if not repeats:
            wanted += [min(wanted, key=lambda row: distance(row, item)) for item in _spare(typed, wanted)]
        yield claim("count", len(typed) == len(wanted), [name])
        if len(typed) == len(wanted):
            matched = joined([[wanted[j]] for j in pairing(typed, wanted)])
            yield Equation("", scene.typed(name), matched, [name], "entry")

    def width(scene: Scene) -> tuple[None, int]:
        return None, 1 if key.form == "list" else scene.solved(name).cols

    return Jointly([replace(key, shape=width)], [test])


def _spare(typed: list[Numbers], wanted: list[Numbers]) -> list[Numbers]:
    taken = pairing(wanted, typed) if len(typed) > len(wanted) else range(len(typed))
    return [item for i, item in enumerate(typed) if i not in taken]


def diagonal_blocks(matrix: Numbers) -> list[Numbers]:
    size = matrix.rows
    links = [sorted(place) for place in places(matrix) if not close(matrix[place], 0)]
    cuts = [cut for cut in range(size + 1) if not any(i < cut <= j for i, j in links)]
    return [matrix[start:stop, start:stop] for start, stop in pairwise(cuts)]


def _spellings(block: Numbers) -> list[Numbers]:
    """Books put the ones above or below the diagonal, and take either sign of ω."""
    spellings = [block]
    if block.rows > 1 and not close(block[1, 0], 0):
        flip = mp.diag([(-1) ** i for i in range(block.rows)])
        spellings.append(flip * block * flip)
    return spellings + [each.T for each in spellings]


def arranged_like(typed: Numbers, form: Numbers) -> Numbers:
    """The block diagonal form, with its blocks in the order that brings it nearest to the typed matrix."""
    size, blocks = form.rows, diagonal_blocks(form)
    arranged, start = mp.zeros(size), 0

    def placed(block: Numbers) -> Numbers:
        whole = mp.zeros(size)
        whole[start : start + block.rows, start : start + block.rows] = block
        return whole

    def misfit(block: Numbers) -> Number:
        own, rest, gap = range(start, start + block.rows), range(start, size), typed - placed(block)
        return (mp.mnorm(part(gap, own, rest), "f") + mp.mnorm(part(gap, rest, own), "f")) / block.rows

    while blocks:
        choices = [(index, spelling) for index, block in enumerate(blocks) for spelling in _spellings(block)]
        index, best = min(choices, key=lambda choice: misfit(choice[1]))
        arranged += placed(best)
        start += blocks.pop(index).rows
    return arranged


def nearest(options: Sequence[list[Equation]]) -> list[Equation]:
    """Of several sets of equations, the one that comes closest to holding."""
    return min(options, key=lambda equations: sum(distance(each.left, each.right) for each in equations))
