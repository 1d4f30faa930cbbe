"""Mathematics as it is written.

The reader builds these trees from text, solvers build them from values, printers print them without rearranging
anything, and the checker evaluates them. So what is checked is what is printed.

Fields declared with `hidden()` carry exact values for the checker. They are never printed or saved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import field, fields, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, Literal

from symctrl.algebra.immutable import immutable

if TYPE_CHECKING:
    from symctrl.algebra.exact import Exact
    from symctrl.algebra.matrix import Matrix

Function = Literal[
    "exp", "sin", "cos", "tan", "sinh", "cosh", "sqrt", "log", "abs", "re", "im", "factorial",
    "step", "impulse",  # of t − T; Derivative(impulse) is a doublet
    "discrete_step", "discrete_impulse",  # of k − N; each is 1 at k = N
    "acos",
    "det", "adj", "rank", "trace",
]  # fmt: skip
Accent = Literal["", "bar", "tilde", "hat"]


def hidden() -> Any:
    return field(default=None, compare=False, repr=False)


@immutable
class Expr:
    """The operators join trees as written: `a * b + c` computes nothing."""

    def __add__(self, other: Expr) -> Expr:
        return Sum((*_terms(self), *_terms(other)))

    def __sub__(self, other: Expr) -> Expr:
        return Sum((*_terms(self), Negative(other)))

    def __neg__(self) -> Expr:
        return Negative(self)

    def __mul__(self, other: Expr) -> Expr:
        return Product((*_factors(self), *_factors(other)))

    def __truediv__(self, other: Expr) -> Expr:
        return Quotient(self, other)

    def __pow__(self, exponent: Expr | int) -> Expr:
        if isinstance(exponent, Expr):
            return Power(self, exponent)
        return self if exponent == 1 else Power(self, _exponent(exponent))

    @property
    def T(self) -> Expr:
        return Transpose(self)

    def walk(self) -> Iterator[Expr]:
        """This node and every printed node below it."""
        pending: list[object] = [self]
        while pending:
            part = pending.pop()
            if isinstance(part, Expr):
                yield part
                kind: type = type(part)
                pending += [getattr(part, name) for name in reversed(_printed_fields(kind))]
            elif isinstance(part, tuple):
                pending += reversed(part)

    def with_parts(self, change: Callable[[Expr], Expr]) -> Expr:
        """A copy with `change` applied to each printed node directly below this one."""
        kind: type = type(self)
        return replace(self, **{name: _changed(getattr(self, name), change) for name in _printed_fields(kind)})


@lru_cache(maxsize=1 << 6)
def _exponent(value: int) -> Number:
    return Number(Fraction(value))


@cache
def _printed_fields(kind: type) -> list[str]:
    return [slot.name for slot in fields(kind) if slot.compare]


def _changed(part: Any, change: Callable[[Expr], Expr]) -> Any:
    if isinstance(part, tuple):
        return tuple(_changed(item, change) for item in part)
    return change(part) if isinstance(part, Expr) else part


def _terms(expr: Expr) -> tuple[Expr, ...]:
    return expr.terms if isinstance(expr, Sum) else (expr,)


def _factors(expr: Expr) -> tuple[Expr, ...]:
    return expr.factors if isinstance(expr, Product) else (expr,)


@immutable
class Number(Expr):
    """A rational of either sign. With `decimal` it prints as one, rounded only if its digits run on."""

    value: Fraction
    decimal: bool = False


@immutable
class Rounded(Expr):
    """An exact real irrational, shown as a decimal. `name` is set when it is a named root, or a part of one."""

    digits: str
    name: str = ""
    value: Exact | None = hidden()


@immutable
class Constant(Expr):
    name: Literal["pi", "i", "infinity"]


@immutable
class Symbol(Expr):
    """A variable or parameter, by its ASCII name (`s`, `omega_n`, `R1`). `order` counts time derivatives."""

    name: str
    order: int = 0


@immutable
class Name(Expr):
    """A letter that stands for a value, such as A, x̄, v₁′, α*(s) or W_c(0, t₁). Greek is spelt out: `Phi`."""

    letter: str
    sub: str = ""
    arguments: tuple[Expr, ...] = ()
    accent: Accent = ""
    primes: int = 0
    star: bool = False
    order: int = 0
    bold: bool = False
    value: Exact | Matrix | None = hidden()


@immutable
class Sum(Expr):
    terms: tuple[Expr, ...]


@immutable
class Negative(Expr):
    operand: Expr


@immutable
class Product(Expr):
    factors: tuple[Expr, ...]


@immutable
class Quotient(Expr):
    numerator: Expr
    denominator: Expr


@immutable
class Power(Expr):
    """A matrix to the power k needs Aᵏ as a `witness`, which the checker proves by induction."""

    base: Expr
    exponent: Expr
    witness: Matrix | None = hidden()


@immutable
class Group(Expr):
    """Brackets that precedence alone would not call for."""

    inner: Expr


@immutable
class Call(Expr):
    function: Function
    argument: Expr


@immutable
class Grid(Expr):
    """A matrix, entry by entry. A bar is drawn after the first `split` columns, if that is not 0."""

    rows: tuple[tuple[Expr, ...], ...]
    split: int = 0


@immutable
class Blocks(Expr):
    """A matrix put together from smaller ones, such as [B AB]."""

    rows: tuple[tuple[Expr, ...], ...]


@immutable
class Transpose(Expr):
    matrix: Expr


@immutable
class Inverse(Expr):
    """The inverse of a matrix. A `witness` is multiplied out by the checker, which spares it an elimination."""

    matrix: Expr
    witness: Matrix | None = hidden()


@immutable
class MatrixExp(Expr):
    """e^{matrix·time}. The `witness` is e^{matrix·t}; the checker proves that by Φ(0) = I and Φ′ = AΦ."""

    matrix: Expr
    time: Expr
    witness: Matrix | None = hidden()


@immutable
class Derivative(Expr):
    operand: Expr
    variable: Symbol
    order: int = 1
    partial: bool = False


@immutable
class Integral(Expr):
    integrand: Expr
    variable: Symbol
    lower: Expr
    upper: Expr


@immutable
class At(Expr):
    """The operand with `point` put for the variable; less its value at `lower`, if that is given."""

    operand: Expr
    variable: Symbol
    point: Expr
    lower: Expr | None = None


@immutable
class Limit(Expr):
    operand: Expr
    variable: Symbol
    point: Expr


@immutable
class Transform(Expr):
    """The Laplace transform (t to s) or the z-transform (k to z)."""

    operand: Expr
    kind: Literal["laplace", "z"] = "laplace"


@immutable
class InverseTransform(Expr):
    """The checker transforms the `witness` forwards and compares that with the operand."""

    operand: Expr
    kind: Literal["laplace", "z"] = "laplace"
    witness: Exact | Matrix | None = hidden()
