"""Claims about a sign."""

from __future__ import annotations

from symctrl.algebra.build import number
from symctrl.algebra.expression import Expr
from symctrl.algebra.signs import sign
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Compare, Relation

RELATIONS: dict[int, Relation] = {-1: "<", 0: "=", 1: ">"}


def against_zero(written: Expr) -> Compare:
    """Where the parameters decide, the positive side is taken, and that goes on record."""
    return Compare(written, RELATIONS[sign(scalar_of(written))], number(0))
