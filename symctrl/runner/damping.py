"""The names that the cases of a damped second-order system go by."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.algebra.exact import Exact
from symctrl.algebra.inequalities import ANY, Fact, implied, possible_signs
from symctrl.problems.problem import Problem
from symctrl.runner.regions import Region

TASKS_ABOUT_MODES = ("expm", "response", "diagonalize", "jordan", "modal")
NAMES = {1: "overdamped", 0: "critically damped", -1: "underdamped"}


def damping_discriminant(problem: Problem, domain: Sequence[Fact]) -> Exact | None:
    """That of a 2×2 matrix A, if it is stable throughout the domain and its eigenvalues can be real or complex."""
    if problem.task not in TASKS_ABOUT_MODES or "A" not in problem or (A := problem.square("A")).height != 2:
        return None
    discriminant = A.trace() ** 2 - A.det() * 4
    stable = implied((-A.trace(), ">"), domain) and implied((A.det(), ">"), domain)
    return discriminant if stable and possible_signs(discriminant, domain) == ANY else None


def damping_in(region: Region, discriminant: Exact | None, domain: Sequence[Fact]) -> str:
    if discriminant is None:
        return ""
    [(value, _)] = region.put([(discriminant, "=")])
    signs = possible_signs(value, region.known(domain))
    return NAMES[min(signs)] if len(signs) == 1 else ""
