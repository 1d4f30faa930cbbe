"""Shapes that lines take in many topics, and ways to read a line back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symctrl.algebra.build import identity, named, number, over, plus, s, times
from symctrl.algebra.expression import Accent, Constant, Expr, Grid, Name, Product, Quotient, Sum
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import grid, show, show_plain
from symctrl.problems.trees import rewritten
from symctrl.solvers.shared.writing import matrix_of
from symctrl.trace.claims import Equal

INFINITY = Constant("infinity")


def terms_of(written: Expr) -> tuple[Expr, ...]:
    return written.terms if isinstance(written, Sum) else (written,)


def size_of(written: Expr) -> int:
    return sum(1 for _ in written.walk())


def column_of(entries: Sequence[Expr]) -> Expr:
    return entries[0] if len(entries) == 1 else Grid(tuple((entry,) for entry in entries))


def as_grid(written: Expr) -> Grid:
    return written if isinstance(written, Grid) else Grid(((written,),))


def name_in(definition: Equal) -> Name:
    """The name that a chain begins with."""
    assert isinstance(definition.first, Name)
    return definition.first


def names_by_letter(definitions: Iterable[Equal]) -> dict[str, Name]:
    return {name.letter: name for name in map(name_in, definitions)}


def values_by_letter(definitions: Iterable[Equal]) -> dict[str, Expr]:
    return {name_in(line).letter: line.last for line in definitions}


def plain_name(
    letter: str, value: Matrix, sub: str | int = "", *, of: tuple[Expr, ...] = (), accent: Accent = ""
) -> Name:
    """Bold, unless the matrix has a single entry."""
    return named(letter, value[0, 0] if value.shape == (1, 1) else value, sub, of=of, accent=accent)


def transfer_name(value: Matrix, sub: str = "", at: Expr = s) -> Name:
    """g(s) for one input and one output, and otherwise G(s)."""
    return plain_name("g" if value.shape == (1, 1) else "G", value, sub, of=(at,))


def matrix_over(top: Matrix, below: Expr) -> Expr:
    """A single entry stands above the bar; a larger matrix has 1/below in front."""
    return over(show_plain(top), below) if top.shape == (1, 1) else Product((Quotient(number(1), below), grid(top)))


def power_or_one(base: Expr, exponent: int) -> Expr:
    """For `times`, which drops a factor 1."""
    return base**exponent if exponent else number(1)


def written_out(formula: Expr) -> Expr:
    """The formula with each named matrix in its place."""
    return rewritten(formula, lambda node: grid(matrix_of(node)) if isinstance(node, Name) else node)


def in_powers_of(name: Name, polynomial: Polynomial) -> Expr:
    """A polynomial with a matrix for its variable, as in A² + 3A + 2I."""
    powers = [identity(matrix_of(name).height), *(name**k for k in range(1, polynomial.degree + 1))]
    return plus(reversed([times(show(weight), power) for weight, power in zip(polynomial.coefficients, powers)]))
