"""The moves by which a person solves nonlinear equations. Each leads to any number of simpler positions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from symctrl.algebra.build import number, times
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact, product
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.real_line import constant_sign, is_polynomial
from symctrl.algebra.resultant import resultant
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.solvers.equations.deduction import Equation, Position, Premise, gap, solves, spent
from symctrl.solvers.equations.unknowns import name_of, powers_of, symbol_of
from symctrl.solvers.shared.values import has_exponentials
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Statement
from symctrl.trace.step import Step

RealRoots = Callable[[Exact, str], list[Exact] | None]
"""The real solutions of an equation in one unknown; None if they are out of reach."""
LARGEST_RESULTANT = 16


class Alternatives(Step):
    """One of the `options` must hold: they are either all the real `roots`, or the factors put equal to zero.

    `excluded` are further roots, at which another equation is not defined.
    """

    premise: Premise
    factored: Statement | None
    roots: bool
    options: tuple[Statement, ...]
    excluded: tuple[Statement, ...] = ()

    def holds(self) -> bool:
        value = gap(self.premise.result)
        if self.factored and gap(self.factored) != value:
            return False
        if self.roots:
            roots = (*self.options, *self.excluded)
            complete = _count_real_roots(value.numerator) in (None, len(set(map(gap, roots))))
            return complete and all(solves(root, self.premise.result) for root in roots)
        multiple = value if self.factored else value.inverse().denominator  # its norm, if it was squared
        return all((multiple / gap(option)).divisors.keys() <= multiple.divisors.keys() for option in self.options)


class UnknownRemoved(Step):
    premises: tuple[Premise, Premise]
    unknown: Symbol
    resultant: Expr

    def holds(self) -> bool:
        first, second = (Polynomial.of(gap(each.result).numerator, name_of(self.unknown)) for each in self.premises)
        return scalar_of(self.resultant) == resultant(first, second)


def _count_real_roots(value: Exact) -> int | None:
    """By Sturm's theorem, for a real polynomial in one unknown with no parameter; otherwise None."""
    if len(value.symbols) != 1 or not is_polynomial(value):
        return None
    chain = [polynomial := Polynomial.of(value, min(value.symbols)), polynomial.derivative()]
    while (remainder := divmod(chain[-2], chain[-1])[1]).degree >= 0:
        chain.append(remainder * -1)
    left, right = ([constant_sign(each.lead) * end**each.degree for each in chain] for end in (-1, 1))
    return sum(a != b for a, b in pairwise(left)) - sum(a != b for a, b in pairwise(right))


@dataclass(frozen=True)
class Move:
    step: Step
    positions: list[Position]


def tidied(position: Position) -> Position:
    return replace(position, equations=tuple(each for each in position.equations if each.value))


def next_move(position: Position, real_roots: RealRoots) -> Move | None:
    """For a tidied position with equations left. None if no move is in sight."""
    equations = sorted(position.equations, key=lambda each: (len(position.open_in(each.value)), len(each.value.terms)))
    if not position.open_in(equations[0].value):
        return Move(spent(position, equations[0]), [])
    pivots = sorted(position.pivots(), key=lambda pivot: _upheaval(position, *pivot))
    if alone := [pivot for pivot in pivots if len(position.open_in(pivot[0].value)) == 1]:
        return _isolated(position, *alone[0])
    for equation in equations:
        name, *others = position.open_in(equation.value)
        if not others and (roots := real_roots(equation.value, name)) is not None:
            return _by_roots(position, equation, name, roots)
    for equation in equations:
        if len(position.open_in(equation.value)) > 1 and (move := _by_factors(position, equation)):
            return move
    return _isolated(position, *pivots[0]) if pivots else None


def _upheaval(position: Position, equation: Equation, name: str, weight: Exact) -> tuple[int, ...]:
    """Prefer an unknown that no other equation has, and then a value of low degree."""
    elsewhere = any(name in other.value.symbols for other in position.equations if other is not equation)
    degree = max(sum(k for atom, k in term if atom.symbols & {*position.unknowns}) for term in equation.value.terms)
    return elsewhere, degree, len(weight.numerator.symbols), len(equation.value.terms)


def _isolated(position: Position, equation: Equation, name: str, weight: Exact) -> Move | None:
    try:
        step, after = position.isolating(equation, name, weight)
    except ZeroDivisionError:
        return None
    return Move(step, [after])


def _factored(position: Position, value: Exact) -> tuple[Statement | None, list[Exact]]:
    """The equation in factors, unless it has only one; and those of them that hold an unknown."""
    if has_exponentials(value):
        return None, []
    found = {Exact(divisor.terms): power for divisor, power in factorise(value.terms)[1].items()}
    factors = sorted((f for f in found if position.open_in(f)), key=lambda f: (len(f.terms), repr(f)))
    rest = value / product(factor ** found[factor] for factor in factors)
    if not position.open_in(rest):
        rely_on_nonzero(rest)
    if sum(found[factor] for factor in factors) < 2:
        return None, factors
    written = times(position.written(rest), *(position.written(factor) ** found[factor] for factor in factors))
    return Statement(written, "=", number(0)), factors


def _by_roots(position: Position, equation: Equation, name: str, roots: list[Exact]) -> Move:
    options, excluded, positions = [], [], []
    for root in roots:
        try:
            positions.append(position.without(equation).knowing(name, root))
        except ZeroDivisionError:
            excluded.append(position.stated(name, root))
        else:
            options.append(position.stated(name, root))
    factored = _factored(position, equation.value)[0]
    return Move(Alternatives(position.premise(equation), factored, True, tuple(options), tuple(excluded)), positions)


def _by_factors(position: Position, equation: Equation) -> Move | None:
    factored, factors = _factored(position, equation.value)
    if factored is None:
        return None
    options, positions, rest = [], [], position.without(equation)
    for factor in factors:
        found = Equation(0, factor, factor)
        pivot = next((pivot for pivot in replace(rest, equations=(found,)).pivots() if not pivot[2].symbols), None)
        if pivot and (move := _isolated(rest, *pivot)):
            options.append(rest.stated(pivot[1], move.positions[0].solved[pivot[1]]))
            positions += move.positions
        else:
            options.append(rest.as_equation(factor))
            positions.append(replace(rest, equations=(found, *rest.equations)))
    return Move(Alternatives(position.premise(equation), factored, False, tuple(options)), positions)


def by_resultant(position: Position) -> Move | None:
    """Two polynomial equations in the same two unknowns give one in a single unknown."""
    if any(len(position.open_in(each.value)) == 1 for each in position.equations):
        return None
    for pair in combinations(position.equations, 2):
        names = position.open_in(pair[0].value)
        parts = [powers_of(each.value.numerator, name) for name in names[::-1] for each in pair]
        if len(names) != 2 or position.open_in(pair[1].value) != names or None in parts:
            continue
        first, second = (Polynomial(part or ()) for part in parts[:2])
        if first.degree * second.degree <= LARGEST_RESULTANT and (value := resultant(first, second)):
            premises = position.premise(pair[0]), position.premise(pair[1])
            step = UnknownRemoved(premises, symbol_of(names[1]), position.written(value))
            return Move(step, [replace(position, equations=(Equation(0, value, value), *position.equations))])
    return None


def quadratic_roots(factor: Polynomial) -> list[Exact]:
    """Of a monic quadratic whose discriminant is not negative."""
    centre = -factor[1] / 2
    offset = sqrt(centre * centre - factor[0], either_sign=True)
    return list(dict.fromkeys([centre + offset, centre - offset]))
