"""Values of the parameters at which to mark: a few from each region that the solution or the answer tells apart."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from symctrl.algebra.exact import Exact
from symctrl.algebra.inequalities import Fact
from symctrl.algebra.polynomial import Polynomial
from symctrl.errors import Refusal
from symctrl.runner.regions import factors_of
from symctrl.runner.statements import in_words
from symctrl.solvers.marking.numbers import Number, close, mp, roots
from symctrl.solvers.marking.point import Point, generic
from symctrl.teaching.marking.conditions import Comparison, Condition, sign_at
from symctrl.teaching.relations import SIGNS
from symctrl.trace.solution import Trace
from symctrl.trace.step import Result

SCALES = (2, 3, 0.05, 40)
"""How far from the last boundary each draw goes."""
POINTS_IN_A_REGION = 3
MOST_POINTS_IN_A_DRAW = 120


@dataclass(frozen=True)
class Situation:
    """`special` if it belongs to one of the solution's further cases, and `when` says which."""

    points: Sequence[Point]
    results: Mapping[str, Result]
    special: bool
    when: str

    @property
    def example(self) -> str:
        values = sorted(self.points[0].values.items())
        return " and ".join(f"{name} = {mp.nstr(value, 5).removesuffix('.0')}" for name, value in values)


def situations(
    trace: Trace, domain: Sequence[Fact], typed: Sequence[Comparison], names: Collection[str], signed: Sequence[Exact]
) -> list[Situation]:
    """Those of the first answer come first. Values that the solution refuses, or leaves open, are left out.

    `names` are all the parameters. One that is in no condition is taken to be positive, but each of the `signed`
    values is tried with either sign.
    """
    cases = [(Condition.of(case.when), case) for case in trace.cases]
    main = Condition.of(trace.conditions)
    borders = [each.exact for condition in (main, *dict(cases)) for each in condition.comparisons]
    critical = list(dict.fromkeys([*borders, *(each.exact for each in typed)]))
    points = list(_points(critical, domain, signed)) if names else [Point({})]
    regions: dict[tuple[int | None, ...], list[Point]] = {}
    for point in _clear_of_rounding(points, typed, borders):
        regions.setdefault(tuple(sign_at(value, point) for value in (*critical, *signed)), []).append(point)
    found = []
    for inside in regions.values():
        inside = inside[:: max(len(inside) // POINTS_IN_A_REGION, 1)][:POINTS_IN_A_REGION]
        if inside[0].values.keys() >= set(names) and all(each.values == inside[0].values for each in inside):
            inside = inside[:1]
        case = next((case for condition, case in cases if condition.holds(inside[0])), None)
        if case and not case.refusal:
            found.append(Situation(inside, case.answer, True, in_words(case.when)))
        elif not case and main.holds(inside[0]):
            found.append(Situation(inside, trace.answer, False, ""))
    return sorted(found, key=lambda situation: situation.special)


def _clear_of_rounding(points: list[Point], typed: Sequence[Comparison], borders: Sequence[Exact]) -> list[Point]:
    """Between a rounded boundary and the true one, an answer claims nothing."""
    on_a_border = [point for point in points if any(sign_at(value, point) == 0 for value in borders)]
    for comparison in (each for each in typed if Point({}).digits(each.gap)):
        signs = [sign_at(comparison.exact, point) for point in on_a_border if comparison.is_blurred(point)]
        if signs and not all(sign == 0 for sign in signs):
            comparison.rounded = 0 not in signs or len(comparison.exact.symbols) > 1
        if comparison.rounded:
            points = [point for point in points if point in on_a_border or not comparison.is_blurred(point)]
    return points


def _points(critical: Sequence[Exact], domain: Sequence[Fact], signed: Sequence[Exact]) -> Iterator[Point]:
    """Each parameter takes its turn as the last to be fixed, since only the last can be put on every boundary."""
    edges = list(dict.fromkeys(factor for value in critical for factor in factors_of(value)))
    walls = [factor for value in (*dict(domain), *signed) for factor in factors_of(value)]
    names = sorted({name for value in (*edges, *walls) for name in value.symbols})

    def completed(point: Point, rest: list[str]) -> Iterator[Point]:
        facts = (fact for fact in domain if fact[0].symbols <= point.values.keys())
        if not all(sign_at(value, point) in SIGNS[relation] for value, relation in facts):
            return
        if not rest:
            yield point
            return
        exact = _zeros(edges, rest[0], point)
        cuts = _distinct([*exact, *_zeros(walls, rest[0], point), mp.zero])
        for value in [*_between(cuts, generic(rest[0], point.draw), SCALES[point.draw]), *exact]:
            yield from completed(point.at(**{rest[0]: value}), rest[1:])

    for draw in range(len(SCALES)):
        for turn in range(max(len(names), 1)):
            every = completed(Point({}, draw), names[turn:] + names[:turn])
            yield from islice(every, MOST_POINTS_IN_A_DRAW)


def _zeros(values: Sequence[Exact], name: str, point: Point) -> list[Number]:
    found = []
    for value in (value for value in values if value.symbols - point.values.keys() == {name}):
        try:
            coefficients = [point.exact(each) for each in reversed(Polynomial.of(value, name).coefficients)]
        except (Refusal, ArithmeticError):
            continue
        found += [root.real for root in roots(coefficients) if not root.imag]
    return _distinct(found)


def _distinct(numbers: list[Number]) -> list[Number]:
    ordered = sorted(mp.zero if close(number, 0) else number for number in numbers)
    return [number for i, number in enumerate(ordered) if not i or not close(number, ordered[i - 1])]


def _between(cuts: list[Number], share: Number, scale: float) -> list[Number]:
    """A value in each interval, the largest first."""
    inner = [low + share * (high - low) for low, high in pairwise(cuts)]
    return [cuts[-1] + share * scale, *reversed(inner), cuts[0] - share * scale]
