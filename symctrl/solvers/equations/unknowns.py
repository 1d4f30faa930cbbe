"""Scalar unknowns, and expressions written term by term in them. A name ends in a prime for each time derivative."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from symctrl.algebra.build import is_number, plus, times
from symctrl.algebra.calculus import derivative
from symctrl.algebra.exact import Exact, total
from symctrl.algebra.expression import Derivative, Expr, Grid, Group, Name, Negative, Symbol
from symctrl.algebra.generators import Variable, variable
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.show import show
from symctrl.algebra.terms import Terms
from symctrl.problems.trees import rewritten
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.writing import scalar_of


def stem(name: str) -> str:
    """y for y′′."""
    return name.rstrip("'")


def symbol_of(name: str) -> Symbol:
    return Symbol(stem(name), name.count("'"))


def name_of(symbol: Symbol) -> str:
    return symbol.name + "'" * symbol.order


def valued(name: str, value: Exact) -> Name:
    """It prints as the symbol does, and stands for the value."""
    symbol = symbol_of(name)
    letter, sub = re.split(r"_|(?=\d)|$", symbol.name, maxsplit=1)
    return Name(letter, sub, order=symbol.order, value=value)


def written_in(tree: Expr, values: Mapping[str, Expr]) -> Expr:
    """As `build.put`, but a derivative is an unknown of its own."""

    def filled(node: Expr) -> Expr:
        if isinstance(node, Negative) and is_number(node.operand, 0):
            return Negative(Group(node.operand))
        return values.get(name_of(node), node) if isinstance(node, Symbol) else node

    return rewritten(tree, filled)


def time_derivative(value: Exact, signals: Collection[str]) -> Exact:
    """By the chain rule, with every other name a constant."""
    moving = sorted(name for name in value.symbols if stem(name) in signals)
    return total(derivative(value, name) * Exact.symbol(name + "'") for name in moving)


def with_brackets_differentiated(tree: Expr, signals: Collection[str]) -> Expr:
    """(y + 2u)′ becomes (y′ + 2u′). As it stands its value would be 0, since no name depends on t."""

    def expanded(node: Expr) -> Expr:
        if not isinstance(node, Derivative):
            return node
        value = scalar_of(node.operand)
        for _ in range(node.order):
            value = time_derivative(value, signals)
        return Group(by_terms(value, sorted(name for name in value.symbols if stem(name) in signals)))

    return rewritten(tree, expanded)


def undifferentiated(tree: Expr) -> Expr:
    """Without the derivative signs on its brackets."""
    return rewritten(tree, lambda node: node.operand if isinstance(node, Derivative) else node)


def symmetric_unknowns(order: int, taken: Iterable[str]) -> tuple[Matrix, list[str]]:
    """A symmetric matrix of unknowns p₁₁, p₁₂, …, and their names."""
    letter, gap = free_letter("pxw", numbered(taken)), "_" if order > 9 else ""
    names = [[f"{letter}_{min(i, j) + 1}{gap}{max(i, j) + 1}" for j in range(order)] for i in range(order)]
    return Matrix(map(Exact.symbol, row) for row in names), [name for i, row in enumerate(names) for name in row[i:]]


def powers_of(value: Exact, name: str) -> list[Exact] | None:
    """The ascending coefficients of a polynomial in one unknown; None if it is not one."""
    found = coefficients_in(value, variable(name))
    return None if any(name in coefficient.symbols for coefficient in found) else found


def buried_in(value: Exact) -> set[str]:
    """The names that stand in a denominator or inside a function."""
    functions = (atom.symbols for atom in value.atoms if not isinstance(atom, Variable))
    return set[str]().union(*functions, *(divisor.symbols for divisor in value.divisors))


def by_terms(value: Exact, names: Sequence[str]) -> Expr:
    """A polynomial in the unknowns, with the highest degree first and each coefficient in front."""
    groups: dict[tuple[int, ...], Terms] = {}
    present = [name for name in names if name in value.symbols]
    for monomial, weight in value.terms.items():
        powers = {atom.name: power for atom, power in monomial if isinstance(atom, Variable) and atom.name in present}
        rest = tuple(pair for pair in monomial if not (isinstance(pair[0], Variable) and pair[0].name in powers))
        groups.setdefault(tuple(powers.get(name, 0) for name in present), {})[rest] = weight
    weights = {powers: Exact.reduced(terms, value.scale, value.divisors) for powers, terms in groups.items()}
    if any(weight.symbols.intersection(present) for weight in weights.values()):
        return show(value)
    return plus(
        times(show(weights[powers]), *(symbol_of(name) ** power for name, power in zip(present, powers) if power))
        for powers in sorted(weights, key=lambda powers: (sum(powers), powers), reverse=True)
    )


def grid_by_terms(matrix: Matrix, names: Sequence[str]) -> Grid:
    return Grid(tuple(tuple(by_terms(entry, names) for entry in row) for row in matrix.rows))
