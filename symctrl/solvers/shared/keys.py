"""Keys that several tasks read alike."""

from __future__ import annotations

import unicodedata

from symctrl.algebra.assumptions import current
from symctrl.algebra.exact import Exact
from symctrl.algebra.signs import known_sign
from symctrl.problems.problem import Problem

SIGNS = dict.fromkeys(("negative", "neg", "minus", "-", "-1"), -1)
SIGNS |= dict.fromkeys(("positive", "pos", "plus", "+", "+1", "1"), 1)


def given_among(problem: Problem, *keys: str) -> list[str]:
    """Those of these rival keys that count: a part's own win over the ones that it inherits."""
    present = [key for key in keys if key in problem]
    return [key for key in present if key not in problem.inherited] or present


def one_of(problem: Problem, *keys: str) -> str:
    if not (found := given_among(problem, *keys)):
        raise problem.error("", f"{problem.task} needs {keys[0]} (or {' or '.join(keys[1:])}), which is missing")
    if len(found) > 1:
        raise problem.error(found[1], f"give either {found[0]} or {found[1]}, but not both")
    return found[0]


def has_equations(problem: Problem, key: str) -> bool:
    """As against a list of names or expressions."""
    return isinstance(raw := problem.raw(key), dict) or "=" in str(raw)


def summing_sign(problem: Problem, default: int) -> int:
    if "sign" not in problem:
        return default
    word = unicodedata.normalize("NFKC", str(problem.raw("sign"))).strip().casefold()
    if (sign := SIGNS.get(word.replace("−", "-").replace("–", "-"))) is None:
        raise problem.error("sign", "the sign is 'negative' or 'positive' (or -1 or +1)")
    return sign


def horizon(problem: Problem, parameters: frozenset[str], key: str = "t1") -> Exact:
    """The length of a time span, t₁ or T, which is positive. As a bare letter it is a variable like t."""
    t1 = problem.scalar(key, Exact.symbol(key))
    if known_sign(t1) in (0, -1):
        raise problem.error(key, f"{key} must be positive")
    if t1.symbols:
        current().facts.append((t1, ">"))
    if len(t1.symbols) == 1 and t1 == Exact.symbol(min(t1.symbols)) and not t1.symbols & parameters:
        current().variables |= t1.symbols
    return t1
