"""What a figure shows. Drawing is left to the renderer, which skips a figure that it cannot draw."""

from symctrl.algebra.expression import Expr, Grid
from symctrl.trace.step import Record


class Figure(Record):
    pass


class TimePlot(Figure):
    """Each curve is a function of t with no parameters. `labels` names them."""

    labels: tuple[Expr, ...]
    curves: tuple[Expr, ...]
    start: float
    stop: float


class PoleZeroMap(Figure):
    """Points as (real part, imaginary part), listed once for each time they are repeated."""

    poles: tuple[tuple[float, float], ...]
    zeros: tuple[tuple[float, float], ...] = ()
    discrete: bool = False
    """In the z-plane, the unit circle is drawn."""


class FeedbackLoop(Figure):
    sign: int


class IntegratorDiagram(Figure):
    """A realization with one input and one output."""

    A: Grid
    B: Grid
    C: Grid
    D: Grid
