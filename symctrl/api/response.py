"""Solutions of the state equation."""

from __future__ import annotations

from typing import Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike, ScalarLike


def response(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    x0: MatrixLike = None,
    u: MatrixLike = None,
    t0: ScalarLike = None,
    method: Literal["convolution", "laplace", "all"] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """x(t) and y(t) for t ≥ t0, from x(t0) = x0. An impulse at t0 acts in full, and `u` is in the absolute time t.

    >>> response("-1", "1", u="step").answer["x"].tolist()
    [[1 - exp(-t)]]
    """
    return solved("response", locals())


def transition(Phi: MatrixLike = None, *, Psi: MatrixLike = None, **common: Unpack[Common]) -> Solution:
    """Whether Φ(t) = e^{At} for a constant A; if so, A and Φ⁻¹(t). With Ψ, whether their system matrices commute.

    >>> transition("[1, 2t; 0, 1]").answer["A"].tolist()
    [[0, 2], [0, 0]]
    """
    return solved("transition", locals())


def steer(
    A: MatrixLike = None,
    B: MatrixLike = None,
    *,
    x0: MatrixLike = None,
    t1: ScalarLike = None,
    x1: MatrixLike = None,
    f: MatrixLike = None,
    **common: Unpack[Common],
) -> Solution:
    """The input of least energy that takes ẋ = Ax + Bu + f(t) from x(0) = x0 to x(t1) = x1, by default the origin.

    If there is none, `reachable` is false and `u` is None.

    >>> steer("0", "1", x0=6, t1=2).answer["u"].tolist()
    [[-3]]
    """
    return solved("steer", locals())
