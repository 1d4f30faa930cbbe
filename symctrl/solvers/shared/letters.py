"""Letters that a solver brings in, chosen so that the problem does not use them already."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence
from itertools import chain, count

from symctrl.algebra.assumptions import fresh_variable
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.notation import notation


def free_letter(letters: Sequence[str], taken: Container[str]) -> str:
    """The first that is not taken. Failing that, the first of them doubled or trebled."""
    repeated = (letters[0] * times for times in count(2))
    return next(letter for letter in chain(letters, repeated) if letter not in taken)


def numbered(names: Iterable[str]) -> set[str]:
    """The letters that occur with a number, as k does in k1 and in k_2."""
    return {match[1] for name in names if (match := re.fullmatch(r"([A-Za-z]+)[\d_]+'*", name))}


def unused_letter(*letters: str) -> str:
    """The first letter that can be numbered without meeting a name of the problem, such as p₁."""
    return free_letter(letters, numbered(notation().taken))


def integration_variable(*values: Matrix | Exact) -> Symbol:
    """τ, unless a parameter has that name."""
    taken = frozenset(name for value in values for name in value.symbols)
    return Symbol(fresh_variable("tau", "eta", "xi", avoiding=taken))


def time_index(*matrices: Matrix | None) -> Symbol:
    """The letter that counts the samples: k, unless a parameter has that name."""
    taken = {name for matrix in matrices if matrix for name in matrix.symbols}
    return Symbol(free_letter(("k", "n", "j", "nu"), taken))
