"""What a step asserts. A claim is printed whole, and `checking` proves it first."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from symctrl.algebra.expression import Expr

Relation = Literal["=", "!=", "<", "<=", ">", ">="]


@dataclass(frozen=True)
class Claim:
    pass


@dataclass(frozen=True)
class Equal(Claim):
    """A chain a = b = c."""

    sides: tuple[Expr, ...]

    @property
    def first(self) -> Expr:
        return self.sides[0]

    @property
    def last(self) -> Expr:
        return self.sides[-1]

    @property
    def ends(self) -> Equal:
        return equal(self.first, self.last)


def equal(*sides: Expr | None) -> Equal:
    """A chain without the sides that are None or that repeat an earlier one."""
    shown = [side for side in sides if side is not None]
    last = shown[-1]
    chain: list[Expr] = []
    for side in shown[:-1]:
        if side != last and side not in chain:
            chain.append(side)
    return Equal((*chain, last) if chain else (shown[0], last))


@dataclass(frozen=True)
class Compare(Claim):
    left: Expr
    relation: Relation
    right: Expr


@dataclass(frozen=True)
class RowOperation:
    """Swap `row` and `other`; scale `row` by `factor`; or add `factor` times `other` to `row`. Rows count from 1."""

    action: Literal["swap", "scale", "add"]
    row: int
    other: int = 0
    factor: Expr | None = None


@dataclass(frozen=True)
class RowStage:
    operations: tuple[RowOperation, ...]
    result: Expr


@dataclass(frozen=True)
class RowReduction(Claim):
    """Each stage follows from the matrix before it by its operations, taken in order."""

    start: Expr
    stages: tuple[RowStage, ...]


@dataclass(frozen=True)
class Statement:
    """Not a claim: an equation as the problem poses it, or the condition that defines a case."""

    left: Expr
    relation: Relation
    right: Expr
