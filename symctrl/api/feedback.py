"""Closed loops, and whether a transfer function is proper."""

from __future__ import annotations

from typing import Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike


def feedback(
    G: MatrixLike = None,
    H: MatrixLike = None,
    *,
    sign: Literal["negative", "positive", -1, 1] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """[I + GH]⁻¹G, or [I − GH]⁻¹G for positive feedback. H is I unless it is given.

    >>> feedback("1/s", 2).answer["G"].tolist()
    [[1/(s + 2)]]
    """
    return solved("feedback", locals())


def properness(G: MatrixLike = None, **common: Unpack[Common]) -> Solution:
    """Whether G(s) tends to a constant as s → ∞ (proper), and whether that is zero (strictly proper).

    >>> dict(properness("s/(s + 1)").answer)
    {'proper': True, 'strictly_proper': False}
    """
    return solved("properness", locals())
