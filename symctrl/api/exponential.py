"""Transfer functions, normal forms and the matrix exponential."""

from __future__ import annotations

from typing import Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike, ScalarLike


def expm(
    A: MatrixLike = None,
    *,
    t0: ScalarLike = None,
    method: Literal["laplace", "cayley-hamilton", "transform", "series", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """Φ = e^{A(t − t0)}.

    >>> expm("[0 1; 0 0]").answer["Phi"].tolist()
    [[1, t], [0, 1]]
    """
    return solved("expm", locals())
