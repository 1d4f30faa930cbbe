"""Linear models from equations, from other models, and from nonlinear systems."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, Lines, MatrixLike, ScalarLike


def model(
    equations: Lines,
    inputs: Lines,
    outputs: Lines,
    *,
    states: Lines | None = None,
    constants: Lines | None = None,
    **common: Unpack[Common],
) -> Solution:
    """A, B, C and D from linear differential and algebraic equations. The states are chosen unless they are named.

    >>> model("m x'' + k x = F", inputs="F", outputs="x").answer["A"].tolist()
    [[0, 1], [-k/m, 0]]
    """
    return solved("model", locals())


def connect(
    connection: Literal["series", "parallel", "feedback"],
    first: Mapping[str, MatrixLike] | Any,
    second: Mapping[str, MatrixLike] | Any = None,
    *,
    sign: Literal["+", "-", 1, -1] | None = None,
    **common: Unpack[Common],
) -> Solution:
    """Two models joined, with the states of `first` on top. In series, `first` drives `second`; feedback is negative.

    >>> connect("feedback", {"A": -1, "B": 1, "C": 1}, 3).answer["A"].tolist()
    [[-4]]
    """
    return solved("connect", locals())


def linearize(
    f: Lines,
    g: Lines | None = None,
    *,
    at: Mapping[str, ScalarLike] | MatrixLike = None,
    states: Lines | None = None,
    inputs: Lines | None = None,
    **common: Unpack[Common],
) -> Solution:
    """The Jacobians of ẋ = f(x, u), y = g(x, u) at a point, or at every equilibrium, and Lyapunov's first method.

    >>> linearize(["x2", "-sin(x1) - x2"]).answer["verdicts"]
    ['asymptotically stable', 'unstable']
    """
    return solved("linearize", locals())
