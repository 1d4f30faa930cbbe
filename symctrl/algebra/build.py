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


@lru_cache(maxsize=1 << 10)
def number(value: int | Fraction) -> Number:
    return Number(Fraction(value))


def fraction(top: int, bottom: int, decimal: bool) -> Number:
    """A number exists once as far as may be, so that it is evaluated and printed once."""
    return number(top) if bottom == 1 and not decimal else _fraction(top, bottom, decimal)


@lru_cache(maxsize=1 << 10)
def _fraction(top: int, bottom: int, decimal: bool) -> Number:
    return Number(Fraction(top, bottom), decimal)


@lru_cache(maxsize=1 << 8)
def power_of(name: str, power: int) -> Expr:
    return Symbol(name) if power == 1 else power_of(name, 1) ** power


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


@lru_cache(maxsize=1 << 5)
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
    return isinstance(expr, Number) and expr.value.as_integer_ratio() == (value, 1)


def unsigned(expr: Expr) -> tuple[bool, Expr]:
    """Whether the expression is written with a leading minus, and the expression without it."""
    if isinstance(expr, Negative):
        return True, expr.operand
    if isinstance(expr, Number) and expr.value.numerator < 0:
        return True, _opposite(expr)
    if isinstance(expr, Rounded) and not expr.name and expr.digits.startswith("-"):
        return True, Rounded(expr.digits[1:], "", None if expr.value is None else -expr.value)
    return False, expr


def _opposite(expr: Number) -> Number:
    top, bottom = expr.value.as_integer_ratio()
    return fraction(-top, bottom, expr.decimal)


def all_negative(expr: Expr) -> bool:
    return isinstance(expr, Sum) and all(unsigned(term)[0] for term in expr.terms)


def negated(expr: Expr) -> Expr:
    if isinstance(expr, Number):
        return _opposite(expr)
    negative, size = unsigned(expr)
    return size if negative else Negative(expr)


def plus(terms: Iterable[Expr]) -> Expr:
    """A sum as one writes it: no zeros, and no brackets round an inner sum."""
    kept = []
    for term in terms:
        for part in term.terms if isinstance(term, Sum) else (term,):
            if not isinstance(part, Number) or part.value:
                kept.append(part)
    return Sum(tuple(kept)) if len(kept) > 1 else kept[0] if kept else number(0)


def times(*factors: Expr) -> Expr:
    """A product as one writes it: no ones, and a single sign in front."""
    negative = False
    kept: list[Expr] = []
    for factor in factors:
        if isinstance(factor, (Number, Negative, Rounded)):
            minus, factor = unsigned(factor)
            negative ^= minus
        if not isinstance(factor, Number):
            kept += factor.factors if isinstance(factor, Product) else (factor,)
        elif (size := factor.value.as_integer_ratio()) == (0, 1):
            return number(0)
        elif size != (1, 1):
            kept.append(factor)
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
