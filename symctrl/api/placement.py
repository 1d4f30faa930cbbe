"""State feedback, observers, and the two together."""

from __future__ import annotations

from typing import Literal, TypeAlias, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike

Method: TypeAlias = Literal["coefficients", "canonical", "ackermann", "all"]


def place(
    A: MatrixLike = None,
    B: MatrixLike = None,
    poles: MatrixLike = None,
    *,
    polynomial: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    reference: bool | None = None,
    method: Method | None = None,
    **common: Unpack[Common],
) -> Solution:
    """K in u = −Kx + Nr, so that A − BK has these poles. With `reference`, also the N for which y settles at r.

    >>> place("[0 1; 0 0]", "[0; 1]", "-1 ± i").answer["K"].tolist()
    [[2, 2]]
    """
    return solved("place", locals())


def observer(
    A: MatrixLike = None,
    C: MatrixLike = None,
    poles: MatrixLike = None,
    *,
    polynomial: MatrixLike = None,
    B: MatrixLike = None,
    D: MatrixLike = None,
    method: Method | None = None,
    **common: Unpack[Common],
) -> Solution:
    """L, so that A − LC has these poles.

    >>> observer("[0 1; 0 0]", "[1 0]", [-2, -3]).answer["L"].tolist()
    [[5], [6]]
    """
    return solved("observer", locals())


def reduced_observer(
    A: MatrixLike = None,
    C: MatrixLike = None,
    poles: MatrixLike = None,
    *,
    polynomial: MatrixLike = None,
    B: MatrixLike = None,
    D: MatrixLike = None,
    method: Method | None = None,
    **common: Unpack[Common],
) -> Solution:
    """ż = Fz + G(y − Du) + Hu and x̂ = Mz + N(y − Du), where F has these poles.

    >>> reduced_observer("[0 1; 0 0]", "[1 0]", [-3]).answer["G"].tolist()
    [[-9]]
    """
    return solved("reduced-observer", locals())


def compensator(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    poles: MatrixLike = None,
    polynomial: MatrixLike = None,
    K: MatrixLike = None,
    observer_poles: MatrixLike = None,
    observer_polynomial: MatrixLike = None,
    L: MatrixLike = None,
    reference: bool | None = None,
    method: Method | None = None,
    **common: Unpack[Common],
) -> Solution:
    """u = −Kx̂ from a full-order observer. G is the compensator's transfer function, with U = −GY.

    >>> compensator([[1]], [[1]], [[1]], poles=[-1], observer_poles=[-3]).answer["G"].tolist()
    [[8/(s + 5)]]
    """
    return solved("compensator", locals())
