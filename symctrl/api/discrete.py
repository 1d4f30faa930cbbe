"""Discrete-time systems: x(k + 1) = Ax(k) + Bu(k), y(k) = Cx(k) + Du(k), for k = 0, 1, 2, …"""

from __future__ import annotations

from typing import Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike, ScalarLike


def discretize(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    T: ScalarLike = None,
    **common: Unpack[Common],
) -> Solution:
    """The exact model of a continuous system behind a zero-order hold with the period T.

    >>> discretize("[0 1; 0 0]", "[0; 1]", T="T").answer["B"].tolist()
    [[T**2/2], [T]]
    """
    return solved("discretize", locals())


def matrix_power(
    A: MatrixLike = None,
    *,
    k: int | None = None,
    method: Literal["z-transform", "cayley-hamilton", "jordan", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """Φ(k) = Aᵏ in real form, for every k ≥ 0. With a number `k`, that one `power` too.

    >>> matrix_power("[1 1; 0 1]").answer["Phi"].tolist()
    [[1, k], [0, 1]]
    """
    return solved("matrix-power", locals())


def discrete_response(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    x0: MatrixLike = None,
    u: MatrixLike = None,
    steps: int | None = None,
    method: Literal["z-transform", "recursion", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """x(k) and y(k) as formulas, or by recursion their samples up to k = `steps`, one to a column.

    >>> discrete_response("2", "1", u="step").answer["x"].tolist()
    [[2**k - 1]]
    """
    return solved("discrete-response", locals())


def discrete_transfer_function(
    A: MatrixLike = None, B: MatrixLike = None, C: MatrixLike = None, D: MatrixLike = None, **common: Unpack[Common]
) -> Solution:
    """G(z) = C(zI − A)⁻¹B + D, in lowest terms.

    >>> discrete_transfer_function("1", "1", "1").answer["G"].tolist()
    [[1/(z - 1)]]
    """
    return solved("discrete-transfer-function", locals())
