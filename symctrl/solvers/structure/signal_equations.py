"""Equations in signals, such as ẋ = Ax + Bu. A signal's name stands for free symbols, so they can be checked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from symctrl.algebra.build import plus, times
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Accent, Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show_plain
from symctrl.solvers.shared.forms import plain_name


def free_column(letter: str, size: int) -> Matrix:
    """No parameter can have these names."""
    return Matrix.column_of(Exact.symbol(f"({letter}{index})") for index in range(size))


def free_signal(letter: str, size: int, accent: Accent = "") -> Name:
    return plain_name(letter, free_column(letter + accent, size), accent=accent)


def rate_of(name: Name, value: Matrix) -> Name:
    return replace(name, order=1, value=value)


def combination(terms: Iterable[tuple[Matrix, Name]]) -> Expr:
    """Each signal after its matrix, without the terms that are zero."""
    return plus(times(show_plain(matrix), name) for matrix, name in terms if not matrix.is_zero)
