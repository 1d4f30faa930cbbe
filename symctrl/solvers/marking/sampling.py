"""Where two functions are compared: on each of their scales, and between the instants at which they switch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import comb

from symctrl.algebra.expression import Call, Derivative, Expr, Power
from symctrl.algebra.expression import Number as Plain
from symctrl.problems.trees import Digits, names_in, rewritten
from symctrl.solvers.marking.numbers import Number, close, mp
from symctrl.solvers.marking.point import TIE, UNSHIFTED, Point, Shifts
from symctrl.solvers.marking.scene import Scene

_GATES = ("step", "impulse", "discrete_step", "discrete_impulse")
_SWITCHES = (*_GATES, "abs")
_MODES = ("exp", "sin", "cos", "sinh", "cosh")
_DECADES = (-6, -3, -2, 2, 3, 4.5, 6, 9)
_NEARLY_ALL = mp.euler * 1.7
"""0.98…, and no round number at which two different functions might meet."""


def samples(trees: Sequence[Expr], variable: str, point: Point, start: Number) -> list[Point]:
    if not variable:
        return [point]
    count = 6 + 3 * sum(len(point.digits(tree)) for tree in trees) // 2
    if variable == "t":
        places = list(_times(trees, point, start, count))
    else:
        places = _steps(trees, point, count) if variable == "k" else _frequencies(trees, count)
    return [point.at(**{variable: place}) for place in places]


def _arguments(trees: Sequence[Expr], functions: Sequence[str], variable: str) -> list[Expr]:
    calls = (node for tree in trees for node in tree.walk() if isinstance(node, Call) and node.function in functions)
    return [call.argument for call in calls if variable in names_in(call.argument)]


def _instant(argument: Expr, variable: str, point: Point, shifts: Shifts = UNSHIFTED) -> Number:
    slope, start = point.line(argument, variable, shifts)
    return mp.re(-start / slope) if slope else mp.zero


def instants(trees: Sequence[Expr], point: Point, start: Number, shifts: Shifts = UNSHIFTED) -> list[Number]:
    """The start, and each later time at which something switches."""
    found = [start]
    for instant in sorted(_instant(each, "t", point, shifts) for each in _arguments(trees, _SWITCHES, "t")):
        if instant > found[-1] and not close(instant, found[-1]):
            found.append(instant)
    return found


def rates(trees: Sequence[Expr], point: Point) -> list[Number]:
    return [rate for each in _arguments(trees, _MODES, "t") if (rate := abs(point.line(each, "t")[0]))]


def _horizon(trees: Sequence[Expr], variable: str) -> Number:
    """Further out, a rounded exponent says nothing about the value."""
    nodes = (node for argument in _arguments(trees, _MODES, variable) for node in argument.walk())
    units = [float(node.unit) for node in nodes if isinstance(node, Digits)]
    return 1 / mp.mpf(max(units)) if units else mp.inf


def _spread(first: Number, last: Number, count: int) -> list[Number]:
    return [first * (last / first) ** (mp.mpf(step) / (count - 1)) for step in range(count)]


def _times(trees: Sequence[Expr], point: Point, start: Number, count: int) -> Iterator[Number]:
    speeds = rates(trees, point) or [mp.one]
    span = min(4 / min(speeds), _horizon(trees, "t"))
    if _arguments(trees, ("sinh", "cosh"), "t"):  # they cancel each other, and take the digits with them
        span = min(span, 20 / max(speeds))
    switches = instants(trees, point, start)
    for begin, end in zip(switches, [*switches[1:], mp.inf]):
        last = min(span, end - begin) * _NEARLY_ALL
        yield from (begin + step for step in [last / 10**9, *_spread(min(0.1 / max(speeds), last / 9), last, count)])


def _steps(trees: Sequence[Expr], point: Point, count: int) -> list[int]:
    count += sum(isinstance(node, Power | Call) for tree in trees for node in tree.walk()) // 2
    switches = {0, *(int(_instant(each, "k", point)) for each in _arguments(trees, _SWITCHES, "k"))}
    return sorted({k for switch in switches for k in range(max(switch - 1, 0), switch + count)})


def _frequencies(trees: Sequence[Expr], count: int) -> list[Number]:
    """Off the real axis, and in the right half-plane, where few poles lie and a delay is bounded."""
    radii = [*_spread(mp.mpf(0.07), mp.mpf(13), count), *(mp.mpf(10) ** power for power in _DECADES)]
    horizon = _horizon(trees, "s")
    return [radius * mp.expj(0.8 + 0.1 * (n % 5)) for n, radius in enumerate(radii) if radius < horizon]


def impulse_orders(trees: Sequence[Expr]) -> int:
    """How many of δ, δ′, δ″, … must be looked for."""
    nodes = [node for tree in trees for node in tree.walk()]
    derived = max((node.order for node in nodes if isinstance(node, Derivative)), default=0)
    return derived + bool(_arguments(trees, ("impulse",), "t"))


def impulse_weights(tree: Expr, scene: Scene, instant: Number, orders: int) -> list[Number]:
    """The weights of δ, δ′, … at an instant. A factor f(t) on δ⁽ⁿ⁾ hands its derivatives down to the lower ones."""

    def factor(order: int, time: Number) -> Number:
        struck = replace(scene, point=scene.point.at((instant, order), t=time))
        return struck.number(tree) - scene.at(t=time).number(tree)

    def slope(order: int, times: int) -> Number:
        step = mp.mpf(10) ** (-90 // (times + 1))
        ahead = (factor(order, instant + j * step) * comb(times, j) * (-1) ** (times - j) for j in range(times + 1))
        return mp.chop(mp.fsum(ahead) / step**times, step * 1e5 if times else 0)

    return [mp.fsum((-1) ** (n - m) * comb(n, m) * slope(n, n - m) for n in range(m, orders)) for m in range(orders)]


def with_delays_of(right: Expr, typed: Expr, point: Point) -> Expr:
    """The typed function, with each rounded instant of switching put at the true one that it stands for, if any."""
    exact = _arguments([right], ("step", "impulse"), "t")

    def aligned(node: Expr) -> Expr:
        if not isinstance(node, Call) or node.function not in _GATES or not point.digits(node):
            return node
        instant, slope = _instant(node.argument, "t", point), point.line(node.argument, "t")[0]
        blur = sum(abs(_instant(node.argument, "t", point, {each: 1}) - instant) for each in point.digits(node))
        gaps = [(abs(_instant(other, "t", point) - instant), other) for other in exact]
        gap, nearest = min(gaps, key=lambda pair: pair[0], default=(mp.inf, node.argument))
        if gap <= blur * TIE and close(point.line(nearest, "t")[0], slope):
            return Call(node.function, nearest)
        return rewritten(node, lambda inner: Plain(inner.value) if isinstance(inner, Digits) else inner)

    return rewritten(typed, aligned)
