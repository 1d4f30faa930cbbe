"""The values of the parameters for which a system is not unstable, as conjunctions of conditions.

No root lies to the right of the axis exactly when each row of the Routh table either starts with a positive entry or
vanishes altogether. The first row that vanishes brings roots on the axis, and a second shows that some are repeated.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from symctrl.algebra.assumptions import Assumptions, assuming, current
from symctrl.algebra.calculus import substitute
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact, product
from symctrl.algebra.generators import Variable
from symctrl.algebra.inequalities import possible
from symctrl.algebra.matrix import polynomial_at
from symctrl.algebra.polynomial import Polynomial, coefficients_in
from symctrl.algebra.signs import certainly_nonzero, known_sign
from symctrl.solvers.shared.characteristic import is_companion
from symctrl.solvers.shared.values import has_exponentials
from symctrl.solvers.stability.dynamics import MARGINAL, STABLE, UNSTABLE, Dynamics, bilinear, for_half_plane
from symctrl.solvers.stability.rows import entries, first_rows, next_row

Condition = tuple[Exact, str]


@dataclass(frozen=True)
class Region:
    """Conditions on polynomials in the parameters, beyond the `given` ones. Narrowing it to nothing gives None."""

    given: tuple[Condition, ...]
    zeros: tuple[Exact, ...] = ()
    signs: tuple[Condition, ...] = ()
    solved: dict[str, Exact] = field(default_factory=dict)
    """What the `zeros` say of single parameters. It shortens the other conditions and exposes contradictions."""

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return *((value, "=") for value in self.zeros), *self.signs

    def where(self, value: Exact, relation: str) -> Region | None:
        try:
            value = substitute(value, self.solved)
        except ZeroDivisionError:
            return None
        if value.is_zero:
            return self if relation in ("=", ">=") else None
        with assuming(Assumptions([*self.given, *self.signs])):
            factors = _factors(value)
            if relation == ">":
                return self._positive(value, factors)
            if relation == ">=":
                return self if known_sign(value) != -1 or not all(map(certainly_nonzero, factors)) else None
            doubtful = [factor for factor in _factors(value.numerator) if not certainly_nonzero(factor)]
        if relation == "!=":
            return replace(self, signs=(*self.signs, *((factor, "!=") for factor in doubtful)))
        return self._zero(product(doubtful)) if doubtful else None

    def _positive(self, value: Exact, factors: dict[Exact, int]) -> Region | None:
        deciding = product(factor for factor, power in factors.items() if power % 2 and known_sign(factor) is None)
        deciding *= known_sign(value / deciding) or 1
        if (known := known_sign(deciding)) == -1:
            return None
        found = [(deciding, ">")] if known is None else []
        with assuming(Assumptions([*self.given, *self.signs, *found])):
            found += [(factor, "!=") for factor in factors if not certainly_nonzero(factor)]
        return replace(self, signs=(*self.signs, *found))

    def _zero(self, value: Exact) -> Region | None:
        if value in self.zeros:
            return self
        zeros, root = (*self.zeros, value), _solved_for_one(value)
        if not root:
            return replace(self, zeros=zeros)
        solved = {name: substitute(other, root) for name, other in self.solved.items()} | root
        if any(Region((), solved=solved).where(*fact) is None for fact in self.given):
            return None
        given = tuple((substitute(fact, root), relation) for fact, relation in self.given)
        region: Region | None = Region(given, zeros, (), solved)
        for condition in self.signs:
            region = region and region.where(*condition)
        return region


def _factors(value: Exact) -> dict[Exact, int]:
    whole = has_exponentials(value)
    above = {value.numerator: 1} if whole else {Exact(f.terms): k for f, k in factorise(value.terms)[1].items()}
    return above | {Exact(divisor.terms): power for divisor, power in value.divisors.items()}


def _solved_for_one(value: Exact) -> dict[str, Exact]:
    for atom in sorted(value.atoms, key=lambda atom: atom.key, reverse=True):
        if isinstance(atom, Variable):
            rest, *weights = coefficients_in(value, atom)
            if len(weights) == 1 and not weights[0].symbols and atom.name not in rest.symbols:
                return {atom.name: -rest / weights[0]}
    return {}


def normalised(polynomial: Polynomial) -> Polynomial:
    """A multiple whose leading coefficient is positive."""
    lead = polynomial.lead
    evident = all(map(certainly_nonzero, _factors(lead))) and known_sign(lead)
    return polynomial * evident if evident else polynomial.monic()


def regions(dynamics: Dynamics) -> Iterator[tuple[Region, str]]:
    """Disjoint regions with their verdicts. Everywhere else, the system is unstable."""
    image = for_half_plane(normalised(dynamics.polynomial), dynamics.discrete)
    region: Region | None = Region(tuple(current().facts))
    # In discrete time the leading coefficient is p(1), and each root at 1 removes one more.
    for degree in reversed(range(dynamics.polynomial.degree + 1)):
        if region is None:
            return
        if positive := region.where(image[degree], ">"):
            rest = Polynomial(image.coefficients[: degree + 1])
            for found, auxiliaries in _down_the_table(*first_rows(rest), positive, (), _may_repeat(dynamics)):
                yield from _judged(dynamics, rest, found, auxiliaries)
        region = region.where(image[degree], "=")


def verdict_of(dynamics: Dynamics) -> str:
    """For a system without parameters."""
    return next((verdict for _, verdict in regions(dynamics)), UNSTABLE)


def _may_repeat(dynamics: Dynamics) -> bool:
    """Whether a root could have several Jordan blocks."""
    A = dynamics.matrix
    return A is not None and not is_companion(A) and not is_companion(A.T)


def _down_the_table(
    upper: Polynomial, lower: Polynomial, region: Region, auxiliaries: tuple[Polynomial, ...], may_repeat: bool
) -> Iterator[tuple[Region, tuple[Polynomial, ...]]]:
    power = upper.degree - 1
    if power < 0:
        yield region, auxiliaries
        return
    if positive := region.where(lower[power], ">"):
        yield from _down_the_table(lower, next_row(upper, lower), positive, auxiliaries, may_repeat)
    vanishing = region if may_repeat or not auxiliaries else None
    for entry in entries(lower, power):
        vanishing = vanishing and vanishing.where(entry, "=")
    if vanishing:
        slope = upper.derivative()
        yield from _down_the_table(slope, next_row(upper, slope), vanishing, (*auxiliaries, upper), may_repeat)


def _judged(
    dynamics: Dynamics, image: Polynomial, region: Region, auxiliaries: tuple[Polynomial, ...]
) -> Iterator[tuple[Region, str]]:
    at_one = dynamics.polynomial.degree - image.degree
    if not possible((*current().facts, *region.conditions)):
        return
    if len(auxiliaries) <= 1 and at_one <= 1:
        yield region, MARGINAL if auxiliaries or at_one else STABLE
    elif dynamics.matrix is not None:
        # The blocks on the boundary have size 1 exactly when A satisfies the polynomial with each of those roots once.
        once = image // auxiliaries[1] if auxiliaries[1:] else image
        once = bilinear(once, once.degree + min(at_one, 1)) if dynamics.discrete else once
        narrowed: Region | None = region
        for entry in sorted(polynomial_at(once, dynamics.matrix), key=lambda entry: len(entry.terms)):
            narrowed = narrowed and narrowed.where(entry, "=")
        if narrowed and possible((*current().facts, *narrowed.conditions)):
            yield narrowed, MARGINAL
