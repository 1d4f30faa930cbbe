"""Small pieces that every solver writes."""

from __future__ import annotations

from symctrl.algebra.build import named
from symctrl.algebra.evaluate import Value, as_matrix, as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show
from symctrl.problems.system import System
from symctrl.trace.claims import Equal, equal


def define(name: Name, *working: Expr | None) -> Equal:
    """name = working = its value."""
    assert name.value is not None
    return equal(name, *working, show(name.value))


def given(**matrices: Value | None) -> tuple[Equal, ...]:
    return tuple(define(named(letter, value)) for letter, value in matrices.items() if value is not None)


def given_system(system: System, *, scalar_gain: bool = False) -> tuple[Equal, ...]:
    """A zero D goes without saying. With `scalar_gain`, a 1×1 D is written as a number."""
    D = None if system.D is None or system.D.is_zero else system.D
    return given(A=system.A, B=system.B, C=system.C, D=D[0, 0] if scalar_gain and D and D.shape == (1, 1) else D)


def scalar_of(expr: Expr) -> Exact:
    """The value of a written line, for a step's `holds`."""
    return as_scalar(evaluate(expr))


def matrix_of(expr: Expr) -> Matrix:
    return as_matrix(evaluate(expr))
