"""What the Python functions take."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypedDict

from symctrl.errors import InputError

ScalarLike: TypeAlias = str | int | float | Fraction | Any
"""Text in the grammar of problem files, a number, or a NumPy or SymPy scalar."""
MatrixLike: TypeAlias = str | Sequence[ScalarLike] | Sequence[Sequence[ScalarLike]] | ScalarLike
"""Text, a list of rows, a flat list for a vector, or a NumPy or SymPy matrix."""
Lines: TypeAlias = str | Sequence[str]


class Common(TypedDict, total=False):
    """The keys that every task takes."""

    positive: Lines
    assume: Lines
    convention: Literal["x=Pz", "z=Px"]
    text: str
    system: Any
    """A python-control or SciPy system, or scalar state equations, in place of the matrices or of G."""
    timeout: float


def checked_timeout(timeout: object) -> float:
    if not isinstance(timeout, int | float) or not timeout >= 0:
        raise InputError(f"timeout must be a number of seconds, not {timeout!r}")
    return timeout
