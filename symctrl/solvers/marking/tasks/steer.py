"""Which inputs are right: any that takes the state to the target, whatever its energy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

from mpmath.calculus.quadrature import GaussLegendre

from symctrl.algebra.expression import Grid
from symctrl.algebra.matrix import Matrix
from symctrl.errors import LimitExceeded
from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene, Verdict
from symctrl.solvers.marking.numbers import NOISE, Number, Numbers, close, eigenvalues, joined, mp
from symctrl.solvers.marking.point import Point
from symctrl.solvers.marking.rules import is_real
from symctrl.solvers.marking.sampling import impulse_orders, impulse_weights, instants, rates
from symctrl.solvers.marking.tasks.controllability import gramian
from symctrl.solvers.marking.tasks.expm import exponential_working
from symctrl.solvers.marking.working import krylov_working, posed_as

ARRIVAL = mp.mpf("1e-18")
"""The part of the whole motion by which the target may be missed. The solver's own weights can be numerical."""
RATE_TIMES_PANEL = 6
MOST_PANELS = 200


def marking(problem: Problem, _method: str) -> Marking:
    A, t1 = problem.square("A"), problem.scalar("t1")
    B, nothing = problem.matrix("B", rows=A.height), Matrix.zeros(A.height, 1)
    x0, x1 = (problem.matrix(key, A.height, 1) if key in problem else nothing for key in ("x0", "x1"))
    f = problem.typed_matrix("f", A.height, 1, "t") if "f" in problem else None

    @cache
    def flow(point: Point) -> _Flow:
        return _Flow(Scene(point, {}, {}).given(A))

    def steers(scene: Scene, sign: int = 1) -> Iterator[Equation]:
        u, motion, end = scene.answer["u"], flow(scene.point), scene.number(t1)
        assert isinstance(u, Grid)
        yield is_real(scene, "u")
        parts = [motion.over(end) * scene.given(x0), -scene.given(x1)]
        parts += [motion.forced(scene, mp.eye(A.height), f, end)] if f else []
        parts.append(sign * motion.forced(scene, scene.given(B), u, end))
        # Added to both sides, so that the tolerance is a part of the whole motion and not of the miss.
        size = mp.ones(A.height, 1) * (max(mp.norm(part) for part in parts) or 1)
        yield Equation("arrives", sum(parts, size), size, "u", tolerance=ARRIVAL)

    def asked(scene: Scene) -> bool:
        return scene.solution["u"] is not None or "reachable" not in scene.answer

    u = Key("u", variable="t", shape=lambda _: (B.width, 1), needed=asked)
    return [
        *exponential_working(A),
        krylov_working(A, B),
        gramian(posed_as("controllability", "A", "B", "t1")),
        Verdict("reachable", needed=False),
        Jointly([u], [steers], [("opposite_sign", lambda scene: steers(scene, -1))]),
    ]


@cache
def _nodes() -> list[tuple[Number, Number]]:
    """Gauss's rule on (0, 1), drawn towards the ends so that a square root there does no harm."""
    rule = GaussLegendre(mp).calc_nodes(5, 140)
    angles = [(mp.pi * (x + 1) / 4, weight) for x, weight in rule]
    return [(mp.sin(angle) ** 2, weight * mp.sin(2 * angle) * mp.pi / 4) for angle, weight in angles]


class _Flow:
    """The motion of ẋ = Ax + Bu(t), by quadrature, so that the input may be any function at all."""

    def __init__(self, A: Numbers) -> None:
        self.A, self.fastest = A, max(map(abs, eigenvalues(A)))
        self.over: Callable[[Number], Numbers] = cache(lambda time: mp.expm(A * time))
        self._kernels = cache(self._find_kernels)
        self._at: Callable[[Point, Number], Point] = cache(lambda point, time: point.at(t=time))

    def _find_kernels(self, length: Number) -> list[Numbers]:
        """The weighted e^{A(length − τ)} at each node, from one Taylor series."""
        terms = [mp.eye(self.A.rows)]
        while mp.mnorm(terms[-1], 1) > NOISE**0.6:
            terms.append(terms[-1] * self.A * (length / len(terms)))
        series = [[[term[i, j] for term in reversed(terms)] for j in range(self.A.rows)] for i in range(self.A.rows)]
        return [
            mp.matrix([[mp.polyval(entry, 1 - x) for entry in row] for row in series]) * (weight * length)
            for x, weight in _nodes()
        ]

    def forced(self, scene: Scene, B: Numbers, u: Grid, end: Number) -> Numbers:
        """The state at the end, from rest."""
        trees, state = [entry for (entry,) in u.rows], mp.zeros(self.A.rows, 1)
        every = instants(trees, scene.point, mp.zero, scene.shifts)
        switches = [instant for instant in every if instant < end or close(instant, end)]
        speed, orders = self.fastest + max(rates(trees, scene.point), default=0), impulse_orders(trees)
        if speed * end > RATE_TIMES_PANEL * MOST_PANELS:
            raise LimitExceeded("this input cannot be marked: the system or the input is too fast for so long a time")
        for start, stop in pairwise([*switches, end]):
            kicks = zip(*(impulse_weights(tree, scene, start, orders) for tree in trees))
            state = sum((self.A**order * B * mp.matrix(kick) for order, kick in enumerate(kicks)), state)
            panels = int(speed * (stop - start) / RATE_TIMES_PANEL) + 1
            length = (stop - start) / panels
            for begin in (start + panel * length for panel in range(panels) if length > 0):
                inputs = (replace(scene, point=self._at(scene.point, begin + x * length)).given(u) for x, _ in _nodes())
                pushes = joined([[B * each] for each in inputs])
                state = self.over(length) * state + joined([self._kernels(length)]) * pushes
        return state
