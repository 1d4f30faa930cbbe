"""Derivatives of brackets, such as (y + u)′, in equations that do not declare which names are signals."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Derivative, Expr, Symbol
from symctrl.problems.problem import Problem
from symctrl.problems.trees import names_in
from symctrl.solvers.equations.unknowns import stem, undifferentiated, with_brackets_differentiated
from symctrl.solvers.shared.writing import scalar_of


def read_equations(problem: Problem, key: str, signals: Collection[str]) -> list[tuple[Expr, Expr]]:
    """With each such derivative worked out. Besides the `signals`, any name that carries a prime is one."""
    equations = problem.equations(key)
    nodes = [node for left, right in equations for node in (left - right).walk()]
    moving = {*signals, *(node.name for node in nodes if isinstance(node, Symbol) and node.order)}
    try:
        for bracket in (undifferentiated(node) for node in nodes if isinstance(node, Derivative)):
            if "t" in names_in(bracket):
                raise problem.error(key, "the system must not depend on the time t")
            if unclear := _term_without(moving, scalar_of(bracket)):
                raise problem.error(
                    key,
                    f"it is not clear whether {' or '.join(unclear)} changes with time; "
                    "put the primes on the signals themselves, and not on a bracket",
                )
        expand = partial(with_brackets_differentiated, signals=moving)
        return [(expand(left), expand(right)) for left, right in equations]
    except ZeroDivisionError:
        raise problem.error(key, "there is a division by zero") from None


def _term_without(signals: set[str], value: Exact) -> list[str]:
    """The names in a term that holds some, but no signal."""
    terms = ({stem(name) for atom, _ in monomial for name in atom.symbols} for monomial in value.terms)
    below = set(map(stem, value.denominator.symbols))
    return next((sorted(names) for names in terms if names and signals.isdisjoint(names | below)), [])
