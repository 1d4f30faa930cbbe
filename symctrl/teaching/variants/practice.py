"""One fresh problem for a student."""

from __future__ import annotations

import re

from symctrl.errors import InputError
from symctrl.problems.problem import Problem
from symctrl.problems.source import unknown
from symctrl.solvers.registry import TASKS
from symctrl.teaching.variants.draws import Draws
from symctrl.teaching.variants.recipes import RECIPES, STOCK, recipe_for
from symctrl.teaching.variants.sections import Values, as_text
from symctrl.teaching.variants.selection import Search
from symctrl.teaching.variants.source import Source

_MODES = ("eigenvalues", ("distinct", "defective", "complex"))
_VERDICTS = ("stable", ("true", "false", "marginal"))
VARIETY = {
    "expm": _MODES,
    "inverse-laplace": _MODES,
    "transition": _MODES,
    "matrix-power": ("eigenvalues", ("distinct", "defective")),
    "controllability": ("controllable", ("true", "false")),
    "observability": ("observable", ("true", "false")),
    "output-controllability": ("controllable", ("1", "2")),
    "limits": ("stable", ("true", "true", "false")),
    "lyapunov": ("stable", ("true", "true", "false")),
    "stability": _VERDICTS,
    "discrete-stability": _VERDICTS,
}
"""What changes with the seed when no structure is asked for, so that a verdict cannot be known beforehand."""


def practice_problem(task: str, seed: int, method: str = "", timeout: float = 0, **structure: str) -> str:
    """The text of its problem file."""
    if task not in TASKS:
        raise InputError(unknown("task", task, TASKS))
    if not structure and task in VARIETY and (task, method) != ("expm", "series"):
        word, options = VARIETY[task]
        structure = {word: Draws(seed, task).one_of(options)}
    if task in STOCK and task not in RECIPES and structure:
        raise InputError(f"the problems for {task} all have one structure; leave out --{next(iter(structure))}")
    if task not in STOCK and recipe_for(Problem({"task": task, "method": method})).matrices:
        structure.setdefault("largest", "9" if "order" in structure else "6")
    section: Values = {"task": task} | ({"method": method} if method else {}) | {"variants": structure or "true"}
    search = Search(Source(as_text([section])), 1, timeout)
    try:
        return as_text([search.plan.drawn(seed, search.smoothest(seed))])
    except InputError as error:  # the student has no file to look in
        cause = re.sub(r"^(line \d+[,:] )?(variants[.:] ?)?", "", str(error))
        raise InputError(cause.replace("problem 1", "this request")) from None
