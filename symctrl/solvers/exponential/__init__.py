"""The four ways to e^{At}. Each stops one line short of the result, which the caller shows as it sees fit."""

from __future__ import annotations

from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.exponential.polynomial import by_polynomial
from symctrl.solvers.exponential.resolvent import by_laplace
from symctrl.solvers.exponential.series import by_series, series_kind
from symctrl.solvers.exponential.similarity import by_transformation
from symctrl.solvers.shared.memory import once
from symctrl.solvers.shared.similarity import NEW_FROM_OLD
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step, collect

LARGEST_FOR_LAPLACE = 3


class TransitionMatrix(Step):
    method: str
    working: tuple[Step, ...]
    result: Equal


class TransitionRecalled(Step):
    part: str
    result: Equal


def usual_method(A: Matrix) -> str:
    if series_kind(A) in ("form", "nilpotent"):
        return "series"
    return "laplace" if A.height <= LARGEST_FOR_LAPLACE else "cayley-hamilton"


def derive(A: Matrix, method: str, convention: str = NEW_FROM_OLD) -> Derivation[Matrix]:
    if method == "transform":
        return by_transformation(A, convention)
    return {"laplace": by_laplace, "cayley-hamilton": by_polynomial, "series": by_series}[method](A)


def transition_matrix(A: Matrix) -> Derivation[Matrix]:
    """e^{At} as one titled step, for the tasks that build on it."""

    def result(phi: Matrix) -> Equal:
        return equal(exponential_of(A, phi), grid(phi))

    def worked() -> Derivation[Matrix]:
        method = usual_method(A)
        steps, phi = collect(derive(A, method))
        yield TransitionMatrix(method, steps, result(phi))
        return phi

    return (yield from once(("exponential", A), worked(), lambda part, phi: TransitionRecalled(part, result(phi))))
