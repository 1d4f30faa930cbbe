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


def transfer_function(
    A: MatrixLike = None, B: MatrixLike = None, C: MatrixLike = None, D: MatrixLike = None, **common: Unpack[Common]
) -> Solution:
    """G(s) = C(sI − A)⁻¹B + D, in lowest terms. G is a matrix, 1×1 for one input and one output.

    >>> transfer_function("[0 1; -2 -3]", [0, 1], [1, 0]).answer["G"][0, 0]
    1/((s + 1)*(s + 2))
    """
    return solved("transfer-function", locals())


def diagonalize(
    A: MatrixLike = None, B: MatrixLike = None, C: MatrixLike = None, D: MatrixLike = None, **common: Unpack[Common]
) -> Solution:
    """The diagonal form PAP⁻¹, with x̄ = Px unless `convention` says otherwise. Complex eigenvalues stay complex.

    >>> diagonalize("[1 2; 3 0]").answer["A"].tolist()
    [[-2, 0], [0, 3]]
    """
    return solved("diagonalize", locals())


def jordan(
    A: MatrixLike = None, B: MatrixLike = None, C: MatrixLike = None, D: MatrixLike = None, **common: Unpack[Common]
) -> Solution:
    """The Jordan form PAP⁻¹, with x̄ = Px unless `convention` says otherwise.

    >>> jordan("[3 1; -1 1]").answer["blocks"]
    [[2, 2]]
    """
    return solved("jordan", locals())


def modal(
    A: MatrixLike = None, B: MatrixLike = None, C: MatrixLike = None, D: MatrixLike = None, **common: Unpack[Common]
) -> Solution:
    """The real modal form PAP⁻¹, with x̄ = Px unless `convention` says otherwise. σ ± ωi gives [σ ω; −ω σ].

    >>> modal("[0 1; -5 -2]").answer["A"].tolist()
    [[-1, 2], [-2, -1]]
    """
    return solved("modal", locals())
