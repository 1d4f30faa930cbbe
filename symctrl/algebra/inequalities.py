"""Whether some equations and inequalities in real parameters can hold together.

"Impossible" is always proved. "Possible" is exact for one parameter and for linear inequalities; beyond those it may
only mean that no contradiction was found.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import product as pairs
from typing import TypeAlias

from symctrl.algebra.complex_parts import real_part
from symctrl.algebra.divisors import factorise, primitive
from symctrl.algebra.exact import Exact, product
from symctrl.algebra.generators import IMAGINARY, Exponential, Generator, variable
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.real_line import Cell, cells, constant_sign, is_on_a_line, is_polynomial, sign_at
from symctrl.algebra.rewriting import replace_atoms

Fact: TypeAlias = tuple[Exact, str]
"""A value, and how it compares with 0."""
Signs: TypeAlias = frozenset[int]
_Limit: TypeAlias = tuple[Exact, Signs]
_Limits: TypeAlias = Mapping[Exact, Signs]

ANY = frozenset({-1, 0, 1})
SIGNS = {">": frozenset({1}), ">=": frozenset({0, 1}), "!=": frozenset({-1, 1}), "=": frozenset({0})}
MOST_TERMS = 24
MOST_STEPS = 120


def opposite(fact: Fact) -> Fact:
    value, relation = fact
    return -value if ">" in relation else value, {">": ">=", ">=": ">", "=": "!=", "!=": "="}[relation]


def possible(facts: Iterable[Fact]) -> bool:
    return _possible(tuple(facts))


def implied(fact: Fact, facts: Iterable[Fact]) -> bool:
    return not possible((*_bearing_on(fact[0], facts), opposite(fact)))


def possible_signs(value: Exact, facts: Iterable[Fact]) -> Signs:
    known = _bearing_on(value, facts)
    trials = {1: (value, ">"), 0: (value, "="), -1: (-value, ">")}
    return frozenset(sign for sign, fact in trials.items() if _possible((*known, fact)))


def _bearing_on(value: Exact, facts: Iterable[Fact]) -> list[Fact]:
    facts, names = list(facts), value.symbols
    for _ in facts:
        names = names.union(*(other.symbols for other, _ in facts if other.symbols & names))
    return [fact for fact in facts if fact[0].symbols & names]


@lru_cache(maxsize=1 << 12)
def _possible(facts: tuple[Fact, ...]) -> bool:
    bare = {name for value, _ in facts for name in value.symbols if value.key == Exact.symbol(name).key}
    if len(bare) == len(facts):  # each is about a parameter of its own, as in R > 0, L > 0
        return True
    return _Search().possible([(value, SIGNS[relation]) for value, relation in facts])


def _times(left: Iterable[int], right: Iterable[int]) -> Signs:
    return frozenset(a * b for a, b in pairs(left, right))


def _merged(limits: Iterable[_Limit]) -> dict[Exact, Signs] | None:
    """One entry for each primitive numerator; None if that already shows a contradiction."""
    merged: dict[Exact, Signs] = {}
    for value, signs in limits:
        if not value.symbols:
            if (constant_sign(value) if value.is_real else 1) not in signs:
                return None
            continue
        below = [(Exact(divisor.terms), power) for divisor, power in value.divisors.items()]
        content, terms = primitive((value.numerator * product(part for part, power in below if power % 2)).terms)
        entries = [(Exact(terms), _times(signs, [1 if content > 0 else -1]))]
        for part, allowed in entries + [(part, SIGNS["!="]) for part, _ in below if part.symbols]:
            merged[part] = (merged[part] if part in merged else _signs_of_a_swing(part)) & allowed
    return merged if all(merged.values()) else None


def _signs_of_a_swing(value: Exact) -> Signs:
    """A constant plus sines and cosines, as 1 − cos a, keeps its sign if they cannot outweigh it. Else any sign."""
    constant = value.terms.get((), 0)
    slack = 2 * abs(constant) - sum(map(abs, value.terms.values()))
    if slack < 0 or not all(map(_has_size_one, value.atoms)):
        return ANY
    side = 1 if constant > 0 else -1
    return frozenset({side} if slack else {side, 0})


def _has_size_one(atom: Generator) -> bool:
    return atom is IMAGINARY or (isinstance(atom, Exponential) and not real_part(atom.exponent))


def _factors(value: Exact) -> tuple[int, list[tuple[Exact, int]]]:
    content, divisors = factorise(value.terms)
    return (1 if content > 0 else -1), [(Exact(divisor.terms), power) for divisor, power in divisors.items()]


class _Box:
    """What follows from the limits on single parameters."""

    def __init__(self, limits: _Limits) -> None:
        self.lines = {value: signs for value, signs in limits.items() if is_on_a_line(value)}

    def allowed(self, name: str, *cuts: Exact) -> tuple[tuple[Cell, ...], list[int]]:
        """The cells of a parameter's line, and the places of those that it may lie in."""
        own = {value: signs for value, signs in self.lines.items() if name in value.symbols}
        line = cells((*own, *cuts))
        return line, [k for k, cell in enumerate(line) if all(sign_at(v, cell.point) in own[v] for v in own)]

    def bounds(self, name: str) -> Iterator[_Limit]:
        line, places = self.allowed(name)
        for end, outwards in ((places[0], -1), (places[-1], 1)):
            if line[end].is_root:
                yield (line[end].point - Exact.symbol(name)) * outwards, SIGNS[">="]
            elif 0 <= end + outwards < len(line):
                yield (line[end + outwards].point - Exact.symbol(name)) * outwards, SIGNS[">"]

    def signs(self, value: Exact) -> Signs:
        if not value.symbols:
            return frozenset({constant_sign(value)})
        if is_on_a_line(value):
            line, places = self.allowed(min(value.symbols), value)
            return frozenset(sign_at(value, line[place].point) for place in places)
        found = self._termwise(value)
        if len(found) == 1 or len(value.terms) > MOST_TERMS or value.divisors:
            return found
        unit, factors = _factors(value)
        if [power for _, power in factors] == [1]:
            return found & self._as_a_quadratic(value)
        whole = frozenset({unit})
        for factor, power in factors:
            whole = _times(whole, (sign**power for sign in self.signs(factor)))
        return found & whole

    def _termwise(self, value: Exact) -> Signs:
        terms = []
        for monomial, weight in value.terms.items():
            term = frozenset({1 if weight > 0 else -1})
            for atom, power in monomial:
                if not atom.symbols and not Exact.atom(atom).is_real:
                    return ANY
                term = _times(term, (sign**power for sign in self.signs(Exact.atom(atom))))
            terms.append(term)
        every = frozenset[int]().union(*terms)
        if every >= SIGNS["!="] or value.divisors:
            return terms[0] if len(terms) == 1 and not value.divisors else ANY
        return every if all(0 in term for term in terms) else every - {0}

    def _as_a_quadratic(self, value: Exact) -> Signs:
        for name in sorted(value.symbols):
            if len(coefficients := coefficients_in(value, variable(name))) == 3:
                c, b, a = coefficients
                if 0 not in (lead := self.signs(a)) and 1 not in (discriminant := self.signs(b * b - a * c * 4)):
                    return lead | (discriminant & {0})
        return ANY


class _Search:
    """Splits products by the signs of their factors, then removes one parameter at a time (Fourier–Motzkin)."""

    def __init__(self) -> None:
        self.steps_left = MOST_STEPS

    def possible(self, given: Iterable[_Limit]) -> bool:
        if (merged := _merged(given)) is None:
            return False
        self.steps_left -= 1
        limits = {value: signs for value, signs in merged.items() if signs != ANY and is_polynomial(value)}
        box = _Box(limits)
        if not all(box.allowed(name)[1] for name in {min(value.symbols) for value in box.lines}):
            return False
        for value in [value for value in limits if value not in box.lines]:
            signs = box.signs(value)
            if not signs & limits[value]:
                return False
            if signs <= limits[value] or len(value.terms) > MOST_TERMS:
                del limits[value]
        joint = [value for value in limits if value not in box.lines]
        if self.steps_left < 0 or not joint:
            return True
        for value in joint:
            if [power for _, power in _factors(value)[1]] != [1]:
                rest = [limit for limit in limits.items() if limit[0] is not value]
                return any(self.possible(rest + way) for way in _ways(value, limits[value]))
        if all(limits[value] == SIGNS["!="] for value in joint):
            return True
        return self.possible(_with_one_parameter_less(limits, box))


def _ways(value: Exact, signs: Signs) -> Iterator[list[_Limit]]:
    """The ways in which a product can have one of these signs, by the sign of its first factor."""
    unit, ((first, power), *others) = _factors(value)
    rest = product(factor**times for factor, times in others) * unit
    needs = {own: frozenset(sign for sign in ANY if sign * own**power in signs) for own in (1, -1, 0)}
    for needed in dict.fromkeys(filter(None, needs.values())):
        yield [(first, frozenset(own for own in needs if needs[own] == needed)), (rest, needed)]


def _with_one_parameter_less(limits: _Limits, box: _Box) -> list[_Limit]:
    """Consequences of the limits. Those that are not linear in the parameter are left out, which is safe."""

    def slope(value: Exact, name: str) -> int:
        coefficients = coefficients_in(value, variable(name))
        signs = box.signs(coefficients[1]) if len(coefficients) == 2 else ANY
        return min(signs) if len(signs) == 1 else 0

    joint = [value for value, signs in limits.items() if value not in box.lines and signs != SIGNS["!="]]
    for value in (value for value in joint if limits[value] == SIGNS["="]):
        for name in (name for name in sorted(value.symbols) if slope(value, name)):
            rest, weight = coefficients_in(value, variable(name))
            return [(replace_atoms(other, {variable(name): -rest / weight}), signs) for other, signs in limits.items()]

    def losses(name: str) -> tuple[int, int, str]:
        holding = [value for value in joint if name in value.symbols]
        return sum(not slope(value, name) for value in holding), len(holding), name

    name = min({name for value in joint for name in value.symbols}, key=losses)
    linear = [(value, limits[value]) for value in joint if name in value.symbols and slope(value, name)]
    sides: dict[int, list[tuple[list[Exact], bool]]] = {1: [], -1: []}
    for value, signs in (*linear, *box.bounds(name)):
        for side in (side for side in (1, -1) if -side not in signs):
            sides[side * slope(value, name)].append((coefficients_in(value * side, variable(name)), 0 not in signs))
    return [limit for limit in limits.items() if name not in limit[0].symbols] + [
        (lower[1] * upper[0] - upper[1] * lower[0], SIGNS[">" if strict or also_strict else ">="])
        for (lower, strict), (upper, also_strict) in pairs(sides[1], sides[-1])
    ]
