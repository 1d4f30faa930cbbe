"""State-space models of an equation or a transfer function, and changes of state."""

from __future__ import annotations

from typing import Literal, Unpack

from symctrl.api.solution import Solution, solved
from symctrl.api.values import Common, MatrixLike


def realize(
    G: MatrixLike = None,
    *,
    ode: str | None = None,
    inputs: str | None = None,
    outputs: str | None = None,
    method: Literal["phase-variable", "controllable", "undetermined", "observable", "parallel", "series", "all"]
    | None = None,
    **common: Unpack[Common],
) -> Solution:
    """A, B, C and D for one input and one output. The controllable form has −a₀ … −aₙ₋₁ in the last row of A.

    >>> realize(ode="y'' + 4y' + 3y = u' + 2u").answer["A"].tolist()
    [[0, 1], [-3, -4]]
    """
    return solved("realize", locals())


def transform(
    A: MatrixLike = None,
    B: MatrixLike = None,
    C: MatrixLike = None,
    D: MatrixLike = None,
    *,
    P: MatrixLike = None,
    **common: Unpack[Common],
) -> Solution:
    """The model in the state x̄, where x = Px̄, so that Ā = P⁻¹AP. With `convention="z=Px"`, Ā = PAP⁻¹.

    >>> transform("[1 1; 0 2]", P="[1 1; 0 1]").answer["A"].tolist()
    [[1, 0], [0, 2]]
    """
    return solved("transform", locals())
