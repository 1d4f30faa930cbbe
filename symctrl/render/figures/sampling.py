"""Values of the curves of a time plot, from their printed trees."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import mul

from symctrl.algebra import expression as tree
from symctrl.trace.figures import PoleZeroMap, TimePlot

_POINTS = 601
_CONSTANTS: dict[str, complex] = {"pi": math.pi, "i": 1j}
_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    "exp": cmath.exp, "sin": cmath.sin, "cos": cmath.cos, "tan": cmath.tan, "sinh": cmath.sinh, "cosh": cmath.cosh,
    "sqrt": cmath.sqrt, "log": cmath.log, "abs": abs, "re": lambda z: z.real, "im": lambda z: z.imag,
    "step": lambda z: z.real >= 0, "factorial": lambda z: math.gamma(z.real + 1),
}  # fmt: skip


@dataclass(frozen=True)
class Samples:
    times: list[float]
    curves: list[list[float]]


def sample(plot: TimePlot) -> Samples | None:
    """None if a curve has no honest picture: it holds a parameter or an impulse, or is not real and finite."""
    if not plot.curves or not plot.start < plot.stop:
        return None
    times = [plot.start + (plot.stop - plot.start) * k / (_POINTS - 1) for k in range(_POINTS)]
    try:
        curves = [[value(curve, t) for t in times] for curve in plot.curves]
    except (ArithmeticError, ValueError):
        return None
    if not all(cmath.isfinite(z) and abs(z.imag) <= 1e-9 * (1 + abs(z)) for curve in curves for z in curve):
        return None
    return Samples(times, [[z.real for z in curve] for curve in curves])


def window(figure: PoleZeroMap) -> tuple[float, float, float]:
    """The left, right and top of a view that holds every point and the origin, or the unit circle."""
    points = (*figure.poles, *figure.zeros, *([(-1.0, 1.0), (1.0, 1.0)] if figure.discrete else [(0.0, 0.0)]))
    left, right, top = min(x for x, _ in points), max(x for x, _ in points), max(abs(y) for _, y in points)
    margin = 0.25 * max(right - left, top) or 1.0
    return left - margin, right + margin, 1.3 * top or 2 * margin


def value(expr: tree.Expr, t: float) -> complex:
    match expr:
        case tree.Number():
            return float(expr.value)
        case tree.Rounded():
            return float(expr.digits)
        case tree.Constant() if expr.name in _CONSTANTS:
            return _CONSTANTS[expr.name]
        case tree.Symbol(name="t", order=0):
            return t
        case tree.Sum():
            return sum(value(term, t) for term in expr.terms)
        case tree.Negative():
            return -value(expr.operand, t)
        case tree.Product():
            # A delayed term is zero before its step, however large its other factors are by then.
            steps = (factor for factor in expr.factors if isinstance(factor, tree.Call) and factor.function == "step")
            if not all(value(step, t) for step in steps):
                return 0.0
            return reduce(mul, (value(factor, t) for factor in expr.factors), 1 + 0j)
        case tree.Quotient():
            return value(expr.numerator, t) / value(expr.denominator, t)
        case tree.Power():
            return value(expr.base, t) ** value(expr.exponent, t)
        case tree.Group():
            return value(expr.inner, t)
        case tree.Call() if expr.function in _FUNCTIONS:
            return _FUNCTIONS[expr.function](value(expr.argument, t))
    raise ValueError(f"{type(expr).__name__} has no numerical value")
