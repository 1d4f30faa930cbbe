"""Controllability, observability, and the forms that display them."""

from __future__ import annotations

from typing import Literal, TypeAlias, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike, ScalarLike

Criterion: TypeAlias = Literal["rank", "pbh", "gramian", "jordan", "all"]


def controllability(
    A: MatrixLike = None,
    B: MatrixLike = None,
    *,
    t1: ScalarLike = None,
    stabilizability: bool | None = None,
    method: Criterion | None = None,
    **common: Unpack[Common],
) -> Solution:
    """Whether (A, B) is controllable. The Gramian W is the integral of e^{−Aτ}BBᵀe^{−Aᵀτ} from 0 to t1.

    >>> answer = controllability("[1 0; 0 -2]", "[1; 0]", stabilizability=True).answer
    >>> answer["controllable"], answer["stabilizable"]
    (False, True)
    """
    return solved("controllability", locals())


def observability(
    A: MatrixLike = None,
    C: MatrixLike = None,
    *,
    t1: ScalarLike = None,
    detectability: bool | None = None,
    method: Criterion | None = None,
    **common: Unpack[Common],
) -> Solution:
    """Whether (A, C) is observable. The Gramian W is the integral of e^{Aᵀτ}CᵀCe^{Aτ} from 0 to t1.

    >>> observability("[0 1; 0 0]", "[0 1]").answer["rank"]
    1
    """
    return solved("observability", locals())


def output_controllability(
    A: MatrixLike = None, B: MatrixLike = None, C: MatrixLike = None, D: MatrixLike = None, **common: Unpack[Common]
) -> Solution:
    """Whether [CB CAB … CAⁿ⁻¹B D] has as high a rank as there are outputs.

    >>> output_controllability("[1 0; 0 2]", "[1; 0]", "[1 1]").answer["output_controllable"]
    True
    """
    return solved("output-controllability", locals())


def decompose(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    method: Literal["controllable", "observable", "kalman", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """The block form P⁻¹AP, with x = Px̃. Kalman's parts are: both, controllable only, observable only, neither.

    >>> list(decompose("[1 0; 0 2]", "[1; 0]", "[1 1]").answer["sizes"])
    [1, 0, 1, 0]
    """
    return solved("decompose", locals())


def canonical(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    method: Literal["controllable", "observable", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """The canonical form P⁻¹AP, with x = Px̄. The coefficients stand in its last row, or its last column.

    >>> canonical("[-1 0; 0 -2]", "[1; 1]").answer["A"].tolist()
    [[0, 1], [-2, -3]]
    """
    return solved("canonical", locals())


def minimal(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    G: MatrixLike = None,
    method: Literal["decomposition", "gilbert", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """A controllable and observable model with the transfer function of the given model, or with G.

    >>> minimal(G="(s + 1)/(s^2 + 3s + 2)").answer["A"].tolist()
    [[-2]]
    """
    return solved("minimal", locals())
