"""Which gains are right: any that gives the wanted poles. With several inputs or a fixed mode there are many."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from symctrl.algebra.elimination import rank
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.marking import Equation, Jointly, Key, Marking, Scene, Slip, Value
from symctrl.solvers.marking.numbers import Numbers, characteristic, joined, mp, reversal
from symctrl.solvers.marking.orders import nearest
from symctrl.solvers.marking.rules import Rule, is_real
from symctrl.solvers.marking.similarity import matrices_of
from symctrl.solvers.marking.working import krylov_working, on_the_way, polynomial_of, resolvent
from symctrl.solvers.placement.wanted_poles import read_wanted
from symctrl.solvers.shared.keys import one_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import krylov_name


@dataclass(frozen=True)
class _Gain:
    """K, or L if the pair is dual. It is `given` if the problem states it."""

    pair: Pair
    given: bool = False

    @property
    def key(self) -> str:
        return "L" if self.pair.dual else "K"

    @cached_property
    def is_unique(self) -> bool:
        pair = self.pair
        return self.given or (pair.B.width == 1 and rank(pair.value(krylov_name(pair))) == pair.order)

    def loop(self, scene: Scene, gain: Numbers) -> Numbers:
        return scene.given(self.pair.A) - scene.given(self.pair.B) * (gain.T if self.pair.dual else gain)

    def places(self, scene: Scene, sign: int = 1) -> Iterator[Equation]:
        yield is_real(scene, self.key)
        found, wanted = (self.loop(scene, gain) for gain in (sign * scene.typed(self.key), scene.solved(self.key)))
        yield Equation(f"poles by {self.key}", characteristic(found), characteristic(wanted), [self.key])

    def rule(self) -> Rule:
        sign = f"sign of {self.key}"
        if not self.is_unique:
            return Jointly([Key(self.key)], [self.places], [(sign, partial(self.places, sign=-1))])
        slips = [Slip(sign, lambda scene: -scene.solved(self.key)), Slip("gain_reversed", self._reversed)]
        return Value(self.key, needed=not self.given, properties=self.places, slips=slips)

    def _reversed(self, scene: Scene) -> Numbers:
        gain, order = scene.solved(self.key), reversal(self.pair.order)
        return order * gain if self.pair.dual else gain * order

    def value(self, scene: Scene) -> Numbers:
        """What the later results follow from: the student's own choice, where there is one to make."""
        return scene.solved(self.key) if self.is_unique else scene.chosen(self.key)


def wanted_polynomial(problem: Problem) -> Value:
    wanted = read_wanted(problem).polynomial.in_terms_of("s")
    return on_the_way(Value("wanted", lambda scene: scene.number(wanted), variable="s", form="polynomial"))


def marking(problem: Problem, _method: str) -> Marking:
    dual = problem.task == "observer"
    gain, A = _Gain(Pair.read(problem, dual)), problem.square("A")
    port = gain.pair.B.T if dual else gain.pair.B
    rules = [krylov_working(A, port, dual=dual), polynomial_of(A), wanted_polynomial(problem), gain.rule()]
    return [*rules, _reference(problem.system(), gain)] if not dual and problem.flag("reference") else rules


def _reference(system: System, K: _Gain) -> Jointly:
    def settles(scene: Scene) -> Iterator[Equation]:
        A, B, C, D = matrices_of(scene, system).values()
        gain = K.value(scene)
        try:
            steady = (D - (C - D * gain) * (A - B * gain) ** -1 * B) * scene.typed("N")
        except ZeroDivisionError:  # a wrong K has left a pole at 0
            steady = mp.zeros(C.rows)
        yield Equation("unit_gain", steady, mp.eye(C.rows), ["N"])

    return Jointly([Key("N")], [settles])


def compensator(problem: Problem, _method: str) -> Marking:
    system = problem.system()
    K = _Gain(Pair.read(problem, dual=False), one_of(problem, "poles", "polynomial", "K") == "K")
    L = _Gain(Pair.read(problem, dual=True), one_of(problem, "observer_poles", "observer_polynomial", "L") == "L")

    def transfer(scene: Scene) -> Numbers:
        A, B, C, D = matrices_of(scene, system).values()
        k, l = K.value(scene), L.value(scene)
        return k * resolvent(scene, A - B * k - l * C + l * D * k) * l

    def whole_loop(scene: Scene) -> Iterator[Equation]:
        """Beside x, the state may be the estimate or its error, of either sign."""
        A, B, C, _ = matrices_of(scene, system).values()
        fed, corrected = B * K.value(scene), L.value(scene) * C
        forms = [[[A - fed, sign * fed], [A * 0, A - corrected]] for sign in (1, -1)]
        forms.append([[A, -fed], [corrected, A - fed - corrected]])
        yield from nearest([[Equation("", scene.typed("A"), joined(form), "A", "entry")] for form in forms])

    return [
        K.rule(),
        L.rule(),
        _reference(system, K),
        Value("G", transfer, variable="s"),
        Jointly([Key("A", needed=False)], [whole_loop]),
        Value("polynomial", variable="s", form="polynomial", needed=False),
    ]
