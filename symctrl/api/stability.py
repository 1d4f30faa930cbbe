"""Stability, the Lyapunov equation and the linear-quadratic regulator."""

from __future__ import annotations

from typing import Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike


def stability(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    polynomial: MatrixLike = None,
    method: Literal["eigenvalues", "routh", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """The stability of ẋ = Ax, or of a characteristic polynomial in s. With B and C, BIBO stability too.

    >>> stability("[0 1; 0 0]").answer["verdict"]
    'unstable'
    >>> stability(polynomial="s^3 + 3s^2 + 2s + K").answer["range"]
    [[0, 6]]
    """
    return solved("stability", locals())


def discrete_stability(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    polynomial: MatrixLike = None,
    method: Literal["eigenvalues", "routh", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """The stability of x(k + 1) = Ax(k), or of a characteristic polynomial in z.

    >>> discrete_stability("[0 1; -1 0]").answer["verdict"]
    'marginally stable'
    """
    return solved("discrete-stability", locals())


def lyapunov(
    A: MatrixLike = None, Q: MatrixLike = None, *, discrete: bool | None = None, **common: Unpack[Common]
) -> Solution:
    """P with AᵀP + PA = −Q, or with `discrete` AᵀPA − P = −Q. Q is I by default; P is None unless it is unique.

    >>> lyapunov("[0 1; -2 -3]").answer["P"].tolist()
    [[5/4, 1/4], [1/4, 1/4]]
    """
    return solved("lyapunov", locals())


def lqr(
    A: MatrixLike = None,
    B: MatrixLike = None,
    Q: MatrixLike = None,
    R: MatrixLike = None,
    *,
    x0: MatrixLike = None,
    method: Literal["entries", "hamiltonian", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """The stabilizing feedback u = −Kx that minimizes ∫(xᵀQx + uᵀRu) dt, and the Riccati equation's solution P.

    >>> lqr("[0 1; 0 0]", "[0; 1]", "[1 0; 0 2]", 1).answer["K"].tolist()
    [[1, 2]]
    """
    return solved("lqr", locals())
