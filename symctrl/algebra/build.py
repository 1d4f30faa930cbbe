"""Short ways to put expression trees together."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import (
    Accent,
    Blocks,
    Call,
    Expr,
    Name,
    Negative,
    Number,
    Product,
    Quotient,
    Rounded,
    Sum,
    Symbol,
)
from symctrl.algebra.matrix import Matrix

s, t = Symbol("s"), Symbol("t")


@lru_cache(maxsize=1 << 8)
def number(value: int | Fraction) -> Number:
    return Number(Fraction(value))


def named(
    letter: str,
    value: Exact | Matrix | None,
    sub: str | int = "",
    *,
    of: tuple[Expr, ...] = (),
    accent: Accent = "",
    primes: int = 0,
    star: bool = False,
    order: int = 0,
) -> Name:
    """A letter that stands for a value; `of` are its arguments. A matrix gets a bold letter."""
    return Name(letter, str(sub), of, accent, primes, star, order, isinstance(value, Matrix), value)


def identity(size: int) -> Name:
    return named("I", Matrix.identity(size))


def zero_matrix(height: int, width: int) -> Name:
    return named("0", Matrix.zeros(height, width))


def beside(blocks: Iterable[Expr]) -> Blocks:
    return Blocks((tuple(blocks),))


def det(matrix: Expr) -> Call:
    return Call("det", matrix)


def rank_of(matrix: Expr) -> Call:
    return Call("rank", matrix)


def is_number(expr: Expr, value: int) -> bool:
    return isinstance(expr, Number) and expr.value == value


def unsigned(expr: Expr) -> tuple[bool, Expr]:
    """Whether the expression is written with a leading minus, and the expression without it."""
    match expr:
        case Negative(operand):
            return True, operand
        case Number(value, decimal) if value < 0:
            return True, Number(-value, decimal)
        case Rounded(digits, "") if digits.startswith("-"):
            return True, Rounded(digits[1:], "", None if expr.value is None else -expr.value)
    return False, expr


def all_negative(expr: Expr) -> bool:
    return isinstance(expr, Sum) and all(unsigned(term)[0] for term in expr.terms)


def negated(expr: Expr) -> Expr:
    negative, size = unsigned(expr)
    if isinstance(expr, Number):
        return Number(-expr.value, expr.decimal)
    return size if negative else Negative(expr)


def plus(terms: Iterable[Expr]) -> Expr:
    """A sum as one writes it: no zeros, and no brackets round an inner sum."""
    flat = [part for term in terms for part in (term.terms if isinstance(term, Sum) else (term,))]
    kept = [term for term in flat if not is_number(term, 0)]
    return Sum(tuple(kept)) if len(kept) > 1 else kept[0] if kept else number(0)


def times(*factors: Expr) -> Expr:
    """A product as one writes it: no ones, and a single sign in front."""
    negative, kept = False, list[Expr]()
    for factor in factors:
        minus, size = unsigned(factor)
        if is_number(size, 0):
            return number(0)
        negative ^= minus
        kept += size.factors if isinstance(size, Product) else [] if is_number(size, 1) else [size]
    whole = Product(tuple(kept)) if len(kept) > 1 else kept[0] if kept else number(1)
    return negated(whole) if negative else whole


def over(top: Expr, bottom: Expr) -> Expr:
    """A fraction with its sign in front, and no denominator 1."""
    if is_number(bottom, 1) or is_number(top, 0):
        return top
    negative, size = unsigned(top)
    return Negative(Quotient(size, bottom)) if negative else Quotient(top, bottom)


def put(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    """The tree with expressions written in place of symbols, and nothing worked out."""
    if isinstance(expr, Symbol):
        return values.get(expr.name, expr)
    if isinstance(expr, Name | Number | Rounded):
        return expr
    changed = expr.with_parts(lambda part: put(part, values))
    if isinstance(changed, Sum):
        return Sum(tuple(part for term in changed.terms for part in (term.terms if isinstance(term, Sum) else (term,))))
    return changed
