"""Sets of parameter values, and solving an equation to find the sets on which it holds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.calculus import substitute
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact
from symctrl.algebra.generators import Exponential, variable
from symctrl.algebra.inequalities import Fact, implied, possible, possible_signs
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.real_line import is_on_a_line, is_polynomial, real_roots
from symctrl.algebra.show_constant import has_named_roots
from symctrl.errors import Refusal

MOST_TERMS_TO_SOLVE = 10


@dataclass(frozen=True)
class Region:
    """Some parameters have `values` in terms of the others, and those others satisfy the `facts`."""

    values: tuple[tuple[str, Exact], ...] = ()
    facts: tuple[Fact, ...] = ()

    @property
    def is_solved(self) -> bool:
        return all(relation != "=" for _, relation in self.facts)

    @property
    def equations(self) -> list[Fact]:
        """The values without fractions: an equation for each, and that no denominator vanishes."""
        cleared = [((Exact.symbol(name) - value).numerator, "=") for name, value in self.values]
        below = ((factor, "!=") for _, value in self.values for factor in value.denominator_factors() if factor.symbols)
        return cleared + list(dict.fromkeys(below))

    def given(self, *facts: Fact) -> Region:
        return replace(self, facts=tuple(dict.fromkeys((*self.facts, *facts))))

    def put(self, facts: Iterable[Fact]) -> list[Fact]:
        """The facts with the values put in. One that then divides by zero is false."""
        values, found = dict(self.values), []
        for value, relation in facts:
            try:
                found.append((substitute(value, values), relation))
            except ZeroDivisionError:
                found.append((Exact.of(0), "!="))
            except Refusal:
                found.append((value, relation))
        return found

    def known(self, domain: Iterable[Fact]) -> list[Fact]:
        """All that holds here for the parameters that are still free."""
        return [fact for fact in dict.fromkeys((*self.put(domain), *self.facts)) if fact[0].symbols]

    def meets(self, facts: Iterable[Fact]) -> bool:
        """False only if the facts are proved to hold nowhere in the region."""
        return possible((*self.put(facts), *self.facts))


@dataclass(frozen=True)
class ZeroFinder:
    """`domain` is what the problem allows. With `any_root`, a value may be a named root or hold a radical."""

    domain: tuple[Fact, ...]
    any_root: bool

    def where_zero(self, region: Region, *values: Exact) -> Iterator[Region]:
        """Regions that cover the points at which all the values vanish. Some may be left unsolved."""
        if not values or not region.is_solved:
            yield region.given(*region.put((value, "=") for value in values))
            return
        [(first, _)] = region.put([(values[0], "=")])
        if first.is_zero:
            yield from self.where_zero(region, *values[1:])
            return
        for factor in factors_of(first):
            if region.given((factor, "=")).meets(self.domain):
                for part in self._solved(region, factor):
                    yield from self.where_zero(part, *values[1:])

    def _solved(self, region: Region, factor: Exact) -> Iterable[Region]:
        found = None
        if is_on_a_line(factor):
            roots = real_roots(factor)
            if self.any_root or not any(map(has_named_roots, roots)):
                found = self._fixed(region, min(factor.symbols), roots)
        elif is_polynomial(factor) and len(factor.terms) <= MOST_TERMS_TO_SOLVE:
            ways = (way(region, factor) for way in (self._by_terms, self._as_linear, self._as_quadratic))
            found = next((regions for regions in ways if regions is not None), None)
        return [region.given((factor, "="))] if found is None else found

    def _by_terms(self, region: Region, factor: Exact) -> list[Region] | None:
        """Terms of one sign, as in a² + b⁴, must all vanish."""
        terms = [Exact({monomial: weight}) for monomial, weight in factor.terms.items()]
        known = region.known(self.domain)
        if any(all(implied((term * side, ">="), known) for term in terms) for side in (1, -1)):
            return list(self.where_zero(region, *terms))
        return None

    def _as_linear(self, region: Region, factor: Exact) -> list[Region] | None:
        known = region.known(self.domain)

        def awkwardness(choice: tuple[str, list[Exact]]) -> tuple[bool, bool, int, int]:
            name, (_, slope) = choice
            divides = (Exact.symbol(name), "!=") in known
            return not implied((slope, "!="), known), divides, len(slope.terms), len(slope.symbols)

        if not (choices := _of_degree(factor, 1)):
            return None
        name, (rest, slope) = min(choices, key=awkwardness)
        needed = [(part, "!=") for part in factors_of(slope) if not implied((part, "!="), known)]
        return [*self._fixed(region.given(*needed), name, [-rest / slope]), *self.where_zero(region, slope, rest)]

    def _as_quadratic(self, region: Region, factor: Exact) -> list[Region] | None:
        known = region.known(self.domain)
        for name, (c, b, a) in _of_degree(factor, 2):
            if not implied((a, "!="), known):
                continue
            discriminant = b * b - a * c * 4
            if 1 not in possible_signs(discriminant, known):
                return list(self.where_zero(region, discriminant, a * Exact.symbol(name) * 2 + b))
            with assuming(Assumptions(known)):
                gap = sqrt(discriminant, either_sign=True)
            if is_polynomial(gap) or self.any_root:
                real = region if is_polynomial(gap) else region.given((discriminant, ">="))
                return self._fixed(real, name, [(-b - gap) / (a * 2), (-b + gap) / (a * 2)])
        return None

    def _fixed(self, region: Region, name: str, choices: Sequence[Exact]) -> list[Region]:
        found = []
        for value in choices:
            facts = Region(((name, value),)).put(region.facts)
            try:
                values = {other: substitute(old, {name: value}) for other, old in region.values} | {name: value}
            except ZeroDivisionError:
                continue  # the region never held this value
            whole = Region(tuple((other, values[other]) for other in sorted(values)))
            if whole.given(*facts).meets(self.domain):
                found.append(whole.given(*(fact for fact in facts if not implied(fact, whole.known(self.domain)))))
        return found


def factors_of(value: Exact) -> list[Exact]:
    """The factors of the numerator that depend on a parameter."""
    if value.holds(Exponential):
        return [value.numerator] if value.numerator.symbols else []
    return [Exact(divisor.terms) for divisor in factorise(value.terms)[1] if divisor.symbols]


def _of_degree(value: Exact, degree: int) -> list[tuple[str, list[Exact]]]:
    """The parameters in which it has this degree, late letters first, each with the ascending coefficients."""
    every = ((name, coefficients_in(value, variable(name))) for name in sorted(value.symbols, reverse=True))
    return [(name, coefficients) for name, coefficients in every if len(coefficients) == degree + 1]
