"""The range of a gain, and the conditions on several parameters, from one Routh table."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cache, partial
from itertools import islice, product

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import named, number, times
from symctrl.algebra.exact import Exact, I
from symctrl.algebra.expression import Expr, Symbol
from symctrl.algebra.generators import Variable
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.real_line import is_polynomial
from symctrl.algebra.roots import zeros
from symctrl.algebra.show import grid, show, show_polynomial
from symctrl.algebra.show_constant import has_named_roots
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.solvers.stability import spans
from symctrl.solvers.stability.dynamics import MARGINAL, STABLE, UNSTABLE, Dynamics, mirrored_factor, variable_for
from symctrl.solvers.stability.places import count_roots, verdict_from
from symctrl.solvers.stability.regions import Condition, Region, regions, verdict_of
from symctrl.solvers.stability.rows import routh_rows
from symctrl.solvers.stability.spans import Span
from symctrl.solvers.stability.table import polynomial_of
from symctrl.trace.claims import Equal, Relation, Statement, equal
from symctrl.trace.solution import Case
from symctrl.trace.step import Answer, Derivation, Record, Result, Step

SAMPLES = (1, 2, 3, 5, 10, Fraction(1, 2), Fraction(1, 10), -1, -3, Fraction(-1, 2), 0)
MOST_SAMPLES = 300


class Tested(Record):
    """The system that a verdict is about, for the checker to judge afresh."""

    discrete: bool
    polynomial: Expr
    matrix: Expr | None


class Inequality(Record):
    """`solution` is for one parameter; with several it is None."""

    condition: Statement
    solution: tuple[Span, ...] | None

    def holds(self) -> bool:
        value = scalar_of(self.condition.left)
        name = min(value.symbols)
        return self.condition.relation == ">" and spans.agrees(
            self.solution or (), partial(spans.positivity, value, name)
        )


class FirstColumnConditions(Step):
    """`obstacle` is a first entry that is never positive, if there is one."""

    discrete: bool
    parameter: Symbol | None
    inequalities: tuple[Inequality, ...]
    obstacle: Expr | None


class CriticalValue(Record):
    """The polynomial at one value of the parameter. It has `inside` stable roots; `roots` has those on the boundary."""

    discrete: bool
    value: Statement
    polynomial: Equal
    roots: tuple[Expr, ...]
    inside: int
    repeated: bool
    lower_degree: bool
    verdict: str

    def holds(self) -> bool:
        value = scalar_of(self.polynomial.last)
        polynomial = Polynomial.of(value, min(value.symbols))
        outside, on = count_roots(polynomial, self.discrete)
        counted = self.inside == polynomial.degree - outside - on
        judged = self.repeated or self.verdict == verdict_from(outside, on, defective=False)
        return counted and judged and not any(polynomial.at(scalar_of(root)) for root in self.roots)


class CriticalValues(Step):
    discrete: bool
    has_matrix: bool
    values: tuple[CriticalValue, ...]


class GainRange(Answer):
    tested: Tested
    parameter: Symbol
    spans: tuple[Span, ...]
    with_output: bool

    def holds(self) -> bool:
        return spans.agrees(self.spans, partial(_verdict_at, _dynamics(self.tested), self.parameter.name))

    def results(self) -> Mapping[str, Result]:
        stable = [(span.lower, span.upper) for span in self.spans if span.label == STABLE]
        return _answer(self._usual(), self.with_output) | {"range": stable}

    def cases(self) -> tuple[Case, ...]:
        others = (span for span in self.spans if span.label != self._usual())
        return tuple(
            Case(
                spans.statements(span, self.parameter), (), {**self.results(), **_answer(span.label, self.with_output)}
            )
            for span in others
        )

    def _usual(self) -> str:
        wide = {span.label for span in self.spans if not span.point}
        return next((verdict for verdict in (STABLE, MARGINAL) if verdict in wide), UNSTABLE)


class StableRegions(Answer):
    """Each region is a conjunction, and an empty one is everywhere. `lead` must not be zero."""

    tested: Tested
    stable: tuple[Statement, ...] | None
    marginal: tuple[tuple[Statement, ...], ...]
    lead: Statement | None
    with_output: bool

    def holds(self) -> bool:
        shown = [] if self.stable is None else [(self.stable, STABLE)]
        shown += [(each, MARGINAL) for each in self.marginal]
        found = [(tuple(map(statement, region.conditions)), v) for region, v in regions(_dynamics(self.tested))]
        return shown == found

    def results(self) -> Mapping[str, Result]:
        usual = STABLE if self.stable is not None else MARGINAL if () in self.marginal else UNSTABLE
        return _answer(usual, self.with_output)

    def cases(self) -> tuple[Case, ...]:
        cases = [Case(when, (), _answer(MARGINAL, self.with_output)) for when in self.marginal if when]
        for condition in self.stable or ():
            opposite = Statement(condition.left, _OPPOSITES[condition.relation], condition.right)
            cases.append(Case((opposite,), (), _answer(UNSTABLE, self.with_output)))
        if self.lead:
            when = (Statement(self.lead.left, "=", self.lead.right),)
            cases.insert(0, Case(when, refusal="the polynomial has a lower degree, and must be tested on its own"))
        return tuple(cases)


_OPPOSITES: dict[Relation, Relation] = {">": "<=", "<": ">=", "!=": "="}
_RELATIONS: dict[str, Relation] = {">": ">", "=": "=", "!=": "!="}


def _answer(verdict: str, with_output: bool) -> dict[str, Result]:
    """Only asymptotic stability settles BIBO stability without a look at the cancellations."""
    return {"verdict": verdict} | ({"BIBO_stable": verdict == STABLE or None} if with_output else {})


def _dynamics(tested: Tested) -> Dynamics:
    polynomial = polynomial_of(tested.polynomial, Symbol(variable_for(tested.discrete)))
    return Dynamics(polynomial, matrix_of(tested.matrix) if tested.matrix else None, tested.discrete)


def statement(condition: Condition) -> Statement:
    """With the negative terms moved across, so that 6 − K > 0 reads K < 6."""
    value, relation = condition[0], _RELATIONS[condition[1]]
    if not is_polynomial(value):
        return Statement(show(value if value.is_real else value * I), relation, number(0))
    left = Exact({monomial: weight for monomial, weight in value.terms.items() if weight > 0})
    right = left - value.numerator
    if not left.symbols:
        left, right, relation = right, left, "<" if relation == ">" else relation
    if len(left.terms) == 1 and not right.symbols:
        [weight] = left.terms.values()
        left, right = left / weight, right / weight
    return Statement(show(left), relation, show(right))


def parameter_ranges(dynamics: Dynamics, image: Polynomial, with_output: bool) -> Derivation[dict[str, Exact] | None]:
    """`image` is the polynomial of the table. Returns values of the parameters to check the answer at."""
    written = show_polynomial(dynamics.polynomial, dynamics.variable)
    tested = Tested(dynamics.discrete, written, grid(dynamics.matrix) if dynamics.matrix else None)
    found, name = list(regions(dynamics)), _sole_parameter(dynamics)
    yield _first_column(dynamics, image, name)
    if name and (len(found) != 1 or found[0][0].conditions or dynamics.polynomial.lead.symbols):
        return (yield from _gain_range(dynamics, tested, found, name, with_output))
    stated = [(tuple(map(statement, region.conditions)), verdict) for region, verdict in found]
    stable = next((when for when, verdict in stated if verdict == STABLE), None)
    marginal = tuple(when for when, verdict in stated if verdict == MARGINAL)
    lead = dynamics.polynomial.lead
    may_drop = Region(tuple(current().facts)).where(lead, "=")
    yield StableRegions(
        tested, stable, marginal, Statement(show(lead), "!=", number(0)) if may_drop else None, with_output
    )
    return _sample(dynamics, found[0][0].conditions if found else ()) or _sample(dynamics, ())


def _sole_parameter(dynamics: Dynamics) -> str:
    """The parameter, if there is just one and everything that is known of it is rational in it."""
    values = [*dynamics.values, *(fact for fact, _ in _facts(dynamics))]
    atoms = {atom for value in values for atom in value.atoms if atom.symbols}
    return dynamics.parameters[0] if len(atoms) == 1 and isinstance(atoms.pop(), Variable) else ""


def _facts(dynamics: Dynamics) -> list[Condition]:
    return [fact for fact in current().facts if fact[0].symbols & {*dynamics.parameters}]


def _first_column(dynamics: Dynamics, image: Polynomial, name: str) -> FirstColumnConditions:
    column = [
        *[Exact.of(0)] * (dynamics.polynomial.degree - image.degree),
        *(row.computed[row.power] for row in routh_rows(image)),
    ]
    everywhere = Region(tuple(current().facts))
    obstacle = next((entry for entry in column if everywhere.where(entry, ">") is None), None)
    inequalities = [
        Inequality(Statement(show(entry), ">", number(0)), spans.where_positive(entry, name) if name else None)
        for entry in dict.fromkeys(column)
        if entry.symbols and obstacle is None
    ]
    return FirstColumnConditions(
        dynamics.discrete,
        Symbol(name) if name else None,
        tuple(inequalities),
        None if obstacle is None else show(obstacle),
    )


def _verdict_at(dynamics: Dynamics, name: str, point: Exact) -> str:
    """Empty where the problem is not defined, or is ruled out by what is assumed."""
    if not all(spans.satisfies(value, relation, {name: point}) for value, relation in _facts(dynamics)):
        return ""
    try:
        special = dynamics.at({name: point})
    except ZeroDivisionError:
        return ""
    return verdict_of(special) if special.polynomial.degree > 0 else ""


def _gain_range(
    dynamics: Dynamics, tested: Tested, found: list[tuple[Region, str]], name: str, with_output: bool
) -> Derivation[dict[str, Exact] | None]:
    deciding = [value for region, _ in found for value in region.zeros[:1] or [v for v, _ in region.signs]]
    deciding += [dynamics.polynomial.lead, *(value for value, _ in _facts(dynamics))]
    deciding += [value.denominator for value in dynamics.values]
    verdict = cache(partial(_verdict_at, dynamics, name))
    points = spans.cuts(deciding)
    pieces = spans.partition(points, verdict)
    ends = [end for span in pieces if span.label != UNSTABLE for end in spans.ends(span) if end is not None]
    critical = [_critical(dynamics, name, end, verdict(end)) for end in dict.fromkeys(ends) if verdict(end)]
    if critical:
        yield CriticalValues(dynamics.discrete, dynamics.matrix is not None, tuple(critical))
    yield GainRange(tested, Symbol(name), pieces, with_output)
    wide = sorted((span for span in pieces if not span.point), key=lambda span: span.label)
    return {name: spans.inner_point(wide[0])} if wide else None


def _critical(dynamics: Dynamics, name: str, point: Exact, verdict: str) -> CriticalValue:
    polynomial, variable = dynamics.at({name: point}).polynomial, dynamics.variable
    boundary = mirrored_factor(polynomial, dynamics.discrete)
    factors = [show_polynomial(part, variable) for part in (boundary, polynomial // boundary)]
    letter = named("p", polynomial.in_terms_of(variable), of=(Symbol(variable),))
    line = equal(letter, show_polynomial(polynomial, variable), times(*factors))
    listed = boundary.degree > 0 and (boundary.degree <= 2 or not has_named_roots(point))
    roots = tuple(show(zero.value) for zero in zeros(boundary)) if listed else ()
    repeated = boundary.gcd(boundary.derivative()).degree > 0
    lower_degree = polynomial.degree < dynamics.polynomial.degree
    value = Statement(Symbol(name), "=", show(point))
    inside = polynomial.degree - sum(count_roots(polynomial, dynamics.discrete))
    return CriticalValue(dynamics.discrete, value, line, roots, inside, repeated, lower_degree, verdict)


def _sample(dynamics: Dynamics, conditions: tuple[Condition, ...]) -> dict[str, Exact] | None:
    facts = [*current().facts, *conditions, (dynamics.polynomial.lead, "!=")]
    facts += [(value.denominator, "!=") for value in dynamics.values if value.divisors]
    names = sorted({*dynamics.parameters, *(name for value, _ in facts for name in value.symbols)})
    # Small numbers first: all the choices from two values, then from three, and so on.
    choices = (choice for size in (2, 3, 5, len(SAMPLES)) for choice in product(SAMPLES[:size], repeat=len(names)))
    for choice in islice(choices, MOST_SAMPLES):
        values = dict(zip(names, map(Exact.of, choice)))
        if all(spans.satisfies(value, relation, values) for value, relation in facts):
            return {name: values[name] for name in dynamics.parameters}
    return None
