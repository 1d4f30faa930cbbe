"""What each task needs for a fresh problem, and the structure that it gets when none is asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from symctrl.algebra.exact import Exact, product
from symctrl.algebra.expression import Expr
from symctrl.algebra.show import show
from symctrl.problems.problem import Problem
from symctrl.render.entries import entries
from symctrl.runner.methods import solve_problem
from symctrl.teaching.variants.draws import Draws
from symctrl.teaching.variants.structure import Structure
from symctrl.teaching.variants.systems import Form, unimodular
from symctrl.teaching.variants.typing_out import PRODUCT, typed, typed_rows

_S = Exact.symbol("s")


class Pantry:
    """The values of one draw. They belong together, so that all the parts of a problem concern one system."""

    def __init__(self, form: Form, draws: Draws) -> None:
        self.form, self.draws, self.roots = form, draws, form.roots(draws)

    @cached_property
    def system(self) -> dict[str, str]:
        return {key: typed_rows(rows) for key, rows in self.form.system(self.draws, self.roots).items()}

    def state(self) -> str:
        entries = self.draws.several((-2, -1, 0, 1, 1, 2, 3), self.form.order)
        return typed_rows([entry] for entry in entries)

    def inputs(self) -> str:
        return typed_rows([f"{self.draws.between(2, 6)}*step"] for _ in range(self.form.inputs))

    def poles(self, count: int, slowest: int = 1) -> str:
        """None is a pole that the system has already."""
        free = [-rate for rate in range(slowest, slowest + 2 * count + 3) if (-rate, 0) not in self.roots]
        return str(sorted(self.draws.several(free[: count + 3], count), reverse=True))

    def transition(self) -> str:
        (trace,) = solve_problem(Problem({"task": "expm", "A": self.system["A"]}))
        answer = trace.answer["Phi"]
        assert isinstance(answer, Expr)
        return typed_rows(entries(answer) or ())

    @cached_property
    def factors(self) -> list[tuple[Exact, int]]:
        pairs = zip(self.roots, self.form.blocks)
        return [((_S - a) ** 2 + b * b, 1) if b else (_S - a, block.size) for (a, b), block in pairs]

    def ratio(self, degree: int, *, factored: bool = False, over_s: bool = False) -> str:
        top = Exact.of(self.draws.between(1, 5))
        for _ in range(degree):
            top = top * _S + self.draws.between(1, 9)
        factors = [(_S, 1), *self.factors] if over_s else self.factors
        if factored:
            bottom = "*".join(f"({typed(show(factor))})" + (f"^{n}" if n > 1 else "") for factor, n in factors)
        else:
            bottom = typed(show(product(factor**n for factor, n in factors)))
        return f"{typed(show(top), PRODUCT)}/({bottom.replace('(s)', 's')})"

    def lag(self) -> str:
        return f"1/(s + {self.draws.between(1, 9)})"

    def transfer_matrix(self) -> str:
        """Two by two, with a single pole in each entry, and each of the first four poles in some."""
        factors = [factor for factor, _ in self.factors]
        order = self.draws.several((factors * 4)[:4], 4)
        cells = [f"{self.draws.between(1, 5)}/({typed(show(factor))})" for factor in order]
        return typed_rows([cells[:2], cells[2:]])


Maker = Callable[[Pantry], str]


@dataclass(frozen=True)
class Recipe:
    matrices: str = ""
    extras: dict[str, Maker] = field(default_factory=dict)
    usual: Structure = field(default_factory=Structure)

    @property
    def makers(self) -> dict[str, Maker]:
        return {key: _matrix(key) for key in self.matrices} | self.extras

    @property
    def built_on(self) -> str:
        """The matrices that are drawn, whether or not the problem shows them."""
        return "A" if "Phi" in self.extras else self.matrices


def _matrix(key: str) -> Maker:
    return lambda pantry: pantry.system[key]


_STABLE, _THIRD = Structure(stable="stable"), Structure(order=3)
_STABLE_THIRD = Structure(order=3, stable="stable")
_FLAWED = Structure(order=3, controllable=False, observable=False)
_MOTION: dict[str, Maker] = {"x0": Pantry.state, "u": Pantry.inputs}
_POLES: dict[str, Maker] = {"poles": lambda p: p.poles(p.form.order)}
RECIPES = {
    "transfer-function": Recipe("ABC"),
    "inverse-laplace": Recipe("", {"F": lambda p: p.ratio(p.form.order - 1, factored=True)}, _STABLE_THIRD),
    "limits": Recipe("", {"F": lambda p: p.ratio(p.form.order, over_s=True)}, _STABLE),
    "feedback": Recipe("", {"G": lambda p: p.ratio(0, factored=True), "H": Pantry.lag}),
    "properness": Recipe("", {"G": lambda p: p.ratio(p.form.order + p.draws.between(-1, 1))}),
    "realize": Recipe("", {"G": lambda p: p.ratio(p.form.order - 1)}, _STABLE_THIRD),
    "transform": Recipe("ABC", {"P": lambda p: typed_rows(unimodular(p.draws, p.form.order))}),
    "diagonalize": Recipe("A"),
    "jordan": Recipe("A", usual=Structure(order=3, eigenvalues="defective")),
    "modal": Recipe("A", usual=Structure(eigenvalues="complex")),
    "expm": Recipe("A"),
    "transition": Recipe("", {"Phi": Pantry.transition}),
    "response": Recipe("ABC", _MOTION, _STABLE),
    "controllability": Recipe("AB", usual=_THIRD),
    "observability": Recipe("AC", usual=_THIRD),
    "output-controllability": Recipe("ABC", usual=Structure(order=3, controllable=False, outputs=2)),
    "steer": Recipe("AB", {"x0": Pantry.state, "t1": lambda _: "1"}),
    "decompose": Recipe("ABC", usual=_FLAWED),
    "canonical": Recipe("ABC"),
    "minimal": Recipe("ABC", usual=Structure(order=3, controllable=False)),
    "stability": Recipe("A", usual=_THIRD),
    "lyapunov": Recipe("A", usual=_STABLE),
    "place": Recipe("AB", _POLES),
    "observer": Recipe("AC", {"poles": lambda p: p.poles(p.form.order, 4)}),
    "reduced-observer": Recipe("ABC", {"poles": lambda p: p.poles(p.form.order - p.form.outputs, 3)}, _THIRD),
    "compensator": Recipe("ABC", _POLES | {"observer_poles": lambda p: p.poles(p.form.order, 4)}),
    "discretize": Recipe("AB", {"T": lambda _: "1"}, _STABLE),
    "matrix-power": Recipe("A"),
    "discrete-response": Recipe("ABC", _MOTION),
    "discrete-transfer-function": Recipe("ABC"),
    "discrete-stability": Recipe("A", usual=_STABLE),
}
FOR_METHOD = {
    ("expm", "series"): Recipe("A", usual=Structure(eigenvalues="defective")),
    ("realize", "phase-variable"): Recipe("", {"G": lambda p: p.ratio(0)}, _STABLE_THIRD),
    ("minimal", "gilbert"): Recipe("", {"G": Pantry.transfer_matrix}, _STABLE),
    ("controllability", "gramian"): Recipe("AB", {"t1": lambda _: "1"}),
    ("observability", "gramian"): Recipe("AC", {"t1": lambda _: "1"}),
}
"""Methods that the task's own recipe does not suit."""


def recipe_for(problem: Problem) -> Recipe:
    return FOR_METHOD.get((problem.task, problem.method)) or RECIPES.get(problem.task) or Recipe()


INSTEAD = {
    "A": ("system", "equations", "G", "polynomial"),
    "G": ("system", "ode", "A"),
    "poles": ("polynomial", "K"),
    "observer_poles": ("observer_polynomial", "L"),
}
"""A problem that has one of these needs no such key."""

STOCK = {
    "model": """
        text: A mass on a spring and a damper is pushed by an actuator with a lag.
        equations: m x'' + c x' + k x = F; F' + a F = b u
        inputs: u
        outputs: x
        variants: {m: 1..4, c: 1..9, k: 1..9, a: 1..6, b: 1..6}""",
    "connect": """
        connection: feedback
        first: {A: "[0 1; -a -b]", B: "[0; 1]", C: "[c 1]"}
        second: {A: -p, B: 1, C: q}
        variants: {a: 1..6, b: 1..6, c: 1..5, p: 1..6, q: 1..5}""",
    "linearize": """
        f: [x2, a x1 (x1 - b) - c x2 + d u]
        g: x1
        variants: {a: -3..3 except 0, b: -6..6 except 0, c: 1..6, d: 1..4}""",
    "laplace": """
        f: a t^n e^(-b t) + c e^(-d t) cos(w t)
        variants: {a: 1..5, n: 1..2, b: 1..5, c: -4..4 except 0, d: 1..4, w: 1..5, require: b != d}""",
    "lqr": """
        A: [0 1; -a -b]
        B: [0; 1]
        Q: diag(p^2 + 2a p, q^2 + 2b q - 2p)
        R: 1
        variants: {a: 0..6, b: 0..6, p: 1..5, q: 1..5, require: q (q + 2b) > 2p}""",
    "steer": """
        A: [0 a; 0 0]
        B: [0; b]
        x0: [p; q]
        t1: T
        variants: {a: 1..3, b: 1..2, p: -5..5 except 0, q: -4..4 except 0, T: 1..3}""",
}
"""Tasks whose workable problems come from one family, and not from a structure. `steer` can have either."""
