"""The Laplace transform, its inverse and the value theorems."""

from __future__ import annotations

from typing import Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, ScalarLike


def laplace(
    f: ScalarLike = None,
    *,
    scale: ScalarLike = None,
    derivative: int | None = None,
    integral: bool | None = None,
    delay: ScalarLike = None,
    **common: Unpack[Common],
) -> Solution:
    """F(s) = ∫ f(t)e^{−st} dt from 0⁻, so an impulse at 0 counts in full.

    The keywords first scale the time in f, differentiate it, integrate it from 0 and delay it, in that order.

    >>> laplace("t e^(-2t)").answer["F"]
    (s + 2)**(-2)
    """
    return solved("laplace", locals())


def inverse_laplace(F: ScalarLike = None, **common: Unpack[Common]) -> Solution:
    """f(t) for t ≥ 0. A polynomial part of F gives impulses, and a factor e^{−Ts} a delay.

    >>> inverse_laplace("2/(s^2 + 4)").answer["f"]
    sin(2*t)
    """
    return solved("inverse-laplace", locals())


def limits(F: ScalarLike = None, **common: Unpack[Common]) -> Solution:
    """f just after 0 and at infinity. Either is None where its theorem does not apply.

    >>> dict(limits("s/(s^2 + 4)").answer)
    {'initial': 1, 'final': None}
    """
    return solved("limits", locals())
