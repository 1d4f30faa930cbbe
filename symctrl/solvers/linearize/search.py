"""The real solutions of f(x, u) = 0."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from symctrl.algebra.calculus import substitute
from symctrl.algebra.complex_parts import conjugate
from symctrl.algebra.elementary import PI_VALUE, exp, log
from symctrl.algebra.exact import ZERO, Exact, I
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.generators import Exponential, Radical
from symctrl.algebra.inversion import by_exponent
from symctrl.algebra.polynomial import Polynomial, coefficients_in
from symctrl.algebra.roots import mode_order, zeros
from symctrl.algebra.signs import certainly_nonzero, rely_on_nonzero, sign
from symctrl.errors import Refusal
from symctrl.solvers.equations.deduction import Equation, Position
from symctrl.solvers.equations.real_solutions import (
    Alternatives,
    Move,
    by_resultant,
    next_move,
    quadratic_roots,
    tidied,
)
from symctrl.solvers.equations.unknowns import powers_of
from symctrl.solvers.shared.values import has_parameters
from symctrl.solvers.stability.places import count_roots
from symctrl.trace.claims import Statement
from symctrl.trace.step import Step

MOST_MOVES = 200
OUT_OF_REACH = "the equilibria cannot all be found in closed form; give the one that you want under 'at'"
ANGLES = [Fraction(k * side, 12) for k in range(13) for side in (1, -1)][1:-1]


class EquilibriumBranch(Step):
    """What follows from the alternatives taken so far."""

    options: tuple[Statement, ...]
    working: tuple[Step, ...]


class UndefinedThere(Step):
    """The values found are no equilibrium, since f has a zero denominator there."""


@dataclass
class Search:
    """`angles` are the unknowns that were found within one turn, and each of the `families` leaves some free."""

    functions: Sequence[Exact]
    points: list[dict[str, Exact]] = field(default_factory=list)
    angles: dict[str, None] = field(default_factory=dict)
    families: list[dict[str, Exact]] = field(default_factory=list)
    moves: int = 0

    def explore(self, position: Position, taken: tuple[Statement, ...] = ()) -> list[Step]:
        position = tidied(position)
        if not position.equations:
            return self._arrive(position)
        move = next_move(position, self._real_roots) or _by_squaring(position) or by_resultant(position)
        self.moves += 1
        if move is None or self.moves > MOST_MOVES:
            raise Refusal(OUT_OF_REACH)
        if not isinstance(move.step, Alternatives) or len(move.positions) == 1:
            return [move.step, *(step for after in move.positions for step in self.explore(after, taken))]
        steps: list[Step] = [move.step]
        for option, after in zip(move.step.options, move.positions):
            if working := self.explore(after, (*taken, option)):
                steps.append(EquilibriumBranch((*taken, option), tuple(working)))
        return steps

    def _arrive(self, position: Position) -> list[Step]:
        free = dict.fromkeys((name for name in position.unknowns if name not in position.solved), ZERO)
        try:
            point = {name: substitute(value, free) for name, value in position.values().items()} | free
            residues = [substitute(function, point) for function in self.functions]
        except ZeroDivisionError:
            if not free:
                return [*position.back_substitution(), UndefinedThere()]
            raise Refusal(OUT_OF_REACH) from None
        if any(residues):
            raise Refusal(OUT_OF_REACH)
        if point not in self.points:
            self.points.append(point)
        if free and position.values() not in self.families:
            self.families.append(position.values())
        return position.back_substitution()

    def _real_roots(self, value: Exact, name: str) -> list[Exact] | None:
        value = value.numerator
        if (coefficients := powers_of(value, name)) is not None:
            return _polynomial_roots(Polynomial(coefficients))
        moving = [atom for atom in value.atoms if name in atom.symbols]
        if all(isinstance(atom, Exponential) for atom in moving):
            return self._exponential_roots(value, name)
        radical = next((atom for atom in moving if isinstance(atom, Radical)), None)
        return _radical_roots(value, radical, name) if radical else None

    def _exponential_roots(self, value: Exact, name: str) -> list[Exact] | None:
        """A polynomial in e^{ix}, as sines and cosines are, or in eˣ."""
        unknown = Exact.symbol(name)
        for unit in (I, Exact.of(1)):
            weights: dict[Fraction | None, Exact] = {}
            for exponent, weight in by_exponent(value).items():
                offset = substitute(exponent, {name: ZERO})
                power = ((exponent - offset) / (unknown * unit)).rational
                weights[power] = weights.get(power, ZERO) + weight * exp(offset)
            powers = [int(power) for power in weights if power is not None and power.denominator == 1]
            if len(powers) == len(weights):
                polynomial = Polynomial(weights.get(Fraction(k), ZERO) for k in range(min(powers), max(powers) + 1))
                rely_on_nonzero(polynomial.lead)
                if unit == I:
                    return self._angles(polynomial.monic(), name)
                roots = _polynomial_roots(polynomial)
                return None if roots is None else [log(root) for root in roots if sign(root) > 0]
        return None

    def _angles(self, polynomial: Polynomial, name: str) -> list[Exact] | None:
        """Multiples of 15°, if there are no other roots on the unit circle."""
        turned = {name: Exact.symbol(name) + PI_VALUE * 2}
        if has_parameters(polynomial) or any(substitute(f, turned) != f for f in self.functions):
            return None
        found = []
        for angle in (PI_VALUE * fraction for fraction in ANGLES):
            point = exp(angle * I)
            if polynomial.at(point).is_zero:
                found.append(angle)
            while polynomial.at(point).is_zero:
                polynomial //= Polynomial([-point, 1])
        real = polynomial * Polynomial(map(conjugate, polynomial.coefficients))
        if real.degree and count_roots(real, discrete=True)[1]:
            return None
        self.angles[name] = None
        return found


def _by_squaring(position: Position) -> Move | None:
    """An equation that says no more than √r = c."""
    for equation in position.equations:
        for atom in sorted(equation.value.atoms, key=lambda atom: atom.key):
            if isinstance(atom, Radical) and position.open_in(atom.radicand):
                plain, weight = coefficients_in(equation.value, atom)
                if not position.open_in(plain) and not position.open_in(weight):
                    rely_on_nonzero(weight)
                    if sign(root := -plain / weight) < 0:
                        return Move(Alternatives(position.premise(equation), None, True, ()), [])
                    found, rest = atom.radicand - root * root, position.without(equation)
                    step = Alternatives(position.premise(equation), None, False, (position.as_equation(found),))
                    return Move(step, [replace(rest, equations=(Equation(0, found, found), *rest.equations))])
    return None


def _polynomial_roots(polynomial: Polynomial) -> list[Exact] | None:
    rely_on_nonzero(polynomial.lead)
    roots = []
    for factor, _ in sorted(irreducible_factors(polynomial), key=lambda pair: (pair[0].degree, repr(pair[0]))):
        if factor.degree == 1 or not has_parameters(factor):
            roots += [zero.value for zero in zeros(factor) if not zero.side]
        elif factor.degree == 2:
            roots += quadratic_roots(factor) if sign(factor[1] ** 2 - factor[0] * 4) >= 0 else []
        elif not certainly_nonzero(factor.in_terms_of("(x)").numerator):
            return None
    return sorted(roots, key=mode_order)


def _radical_roots(value: Exact, radical: Radical, name: str) -> list[Exact] | None:
    """p + q√r = 0 holds where p² = q²r, and p and q do not have the same sign."""
    plain, weight = coefficients_in(value, radical)
    if name not in weight.symbols:
        rely_on_nonzero(weight)
    squared = powers_of(plain * plain - weight * weight * radical.radicand, name)
    roots = _polynomial_roots(Polynomial(squared)) if squared else None
    if roots is None:
        return None
    real = (root for root in roots if sign(substitute(radical.radicand, {name: root})) >= 0)
    return [root for root in real if sign(substitute(-plain * weight, {name: root})) >= 0]
