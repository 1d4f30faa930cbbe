"""What the solver tests share: running a task, and turning its answer into numbers for an oracle to judge."""

import json
import random
import re
from functools import cache
from pathlib import Path

import mpmath
import numpy as np

import symctrl
from symctrl.runner import solve_file
from symctrl.solvers import registry
from symctrl.trace.step import Record, Step

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted((ROOT / "examples").glob("*.yaml"))
FUNCTIONS = {name: getattr(mpmath, name) for name in ("exp", "sin", "cos", "sinh", "cosh", "sqrt", "log", "re", "im")}
FUNCTIONS |= {"pi": mpmath.pi, "Abs": abs, "Heaviside": lambda x, *_: float(x >= 0), "DiracDelta": lambda *_: 0}
FUNCTIONS |= {"acos": mpmath.acos, "KroneckerDelta": lambda a, b: float(a == b)}


class Solved:
    """A solution seen through its JSON, so that the printed answer is what gets tested."""

    def __init__(self, solution):
        self.solution = solution
        self.json = json.loads(solution.render("json"))["solutions"][0]
        self.answer = self.json["answer"]
        self.markdown = solution.render("markdown")

    def answer_at(self, **values):
        """The answer of the first special case that holds for these parameter values, or the generic one."""
        return next((c["answer"] for c in self.json["cases"] if self._value(c["when"], values)), self.answer)

    def at(self, key, **values):
        """An answer as a NumPy array or number, for these values of the variables and parameters."""
        return np.real_if_close(np.array(self._numbers(self.answer_at(**values)[key], values)))

    def _numbers(self, result, values):
        if isinstance(result, list):
            return [self._numbers(item, values) for item in result]
        return complex(self._value(str(result), values))

    def _value(self, source, values):
        with mpmath.workdps(40):
            names = {name: mpmath.mpmathify(v) for name, v in (self.json["where"] | values).items()}
            exact = re.sub(r"(?<![\w.])(\d+\.?\d*(?:e[-+]?\d+)?)(?![\w.])", r"mpf('\1')", source)
            return eval(re.sub(r"\blambda\b", "lambda_", exact), {"mpf": mpmath.mpf, **FUNCTIONS, **names})

    def steps(self, kind):
        """Every step of one kind, nested ones too."""
        return [step for step in records_in(self.solution.steps) if isinstance(step, Step) and step.kind == kind]


def solved(task, **keys):
    return Solved(symctrl.solve(task, **keys))


def records_in(part):
    if isinstance(part, Record):
        yield part
        part = tuple(vars(part).values())
    if isinstance(part, tuple | list):
        for item in part:
            yield from records_in(item)


def step_kinds():
    def below(base):
        return [found for child in base.__subclasses__() for found in (child, *below(child))]

    for name in registry.TASKS:
        registry.load(name)
    ours = [kind for kind in below(Step) if kind.__module__.startswith("symctrl.")]
    return [
        kind
        for kind in ours
        if kind.__module__ not in ("symctrl.trace.step", "symctrl.trace.saved", "symctrl.solvers.task")
    ]


def random_matrix(seed, rows, columns=None, size=3):
    draw = random.Random(seed)
    return np.array([[draw.randint(-size, size) for _ in range(columns or rows)] for _ in range(rows)])


def disguised(form, seed):
    """(T·form·T⁻¹, T) for a small integer T with determinant 1."""
    draw, order = random.Random(seed), len(form)
    change = np.eye(order, dtype=int)
    for _ in range(2 * order if order > 1 else 0):
        i, j = draw.sample(range(order), 2)
        change[i] += draw.choice([-1, 1]) * change[j]
    return change @ np.array(form) @ np.rint(np.linalg.inv(change)).astype(int), change


@cache
def example(path):
    return solve_file(path)
