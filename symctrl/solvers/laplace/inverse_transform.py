"""From any F(s) back to time: delays, a polynomial part, partial fractions and the table."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from symctrl.algebra.build import is_number, named, over, plus, t, times
from symctrl.algebra.calculus import derivative, substitute
from symctrl.algebra.elementary import exp
from symctrl.algebra.evaluate import as_scalar
from symctrl.algebra.exact import ZERO, Exact, total
from symctrl.algebra.expression import Call, Expr, Group, InverseTransform, Name
from symctrl.algebra.gates import by_gate, impulse, not_before, step
from symctrl.algebra.integration import S, T
from symctrl.algebra.modes import by_rate
from symctrl.algebra.numeric import approximate
from symctrl.algebra.plain_text import typed
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.show import show, show_factors, show_polynomial
from symctrl.errors import Refusal
from symctrl.solvers.shared.eigenvalues import roots_of
from symctrl.solvers.shared.forms import terms_of
from symctrl.solvers.shared.laplace_table import in_time, sum_of_modes, table_pairs
from symctrl.solvers.shared.partial_fractions import partial_fractions, said_once
from symctrl.solvers.shared.signals import since
from symctrl.solvers.shared.writing import define, scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step, collect


class SeparateDelays(Step):
    work: Equal
    parts: tuple[Equal, ...]


class UndelayedPart(Step):
    name: Name
    steps: tuple[Step, ...]


class DelayInTime(Step):
    terms: tuple[Equal, ...]
    work: Equal


class PolynomialPart(Step):
    """`division` is numerator = quotient·denominator + remainder."""

    division: Equal
    work: Equal
    remainder: Equal


class TransformPoles(Step):
    factored: Equal | None
    poles: Step


class TransformFractions(Step):
    fractions: Step


class TermsInTime(Step):
    """`rewritten` brings fractions that needed no splitting into the forms of the table."""

    rewritten: Equal | None
    impulses: tuple[Equal, ...]
    table: Step | None
    linear: bool
    work: Equal


@dataclass(frozen=True)
class Page:
    """What several inversions in one solution share: the rules of splitting explained so far."""

    explained: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class _Delayed:
    """weight·e^{−s·delay}·base."""

    delay: Exact
    weight: Exact
    base: Name


def inverse_transform(F: Name, letter: str, written: Expr | None = None, page: Page | None = None) -> Derivation[Exact]:
    """The function of time whose transform is F, in titled steps. It is called `letter`, with the subscript of F.

    `written` is F as the reader has last seen it.
    """
    parts, page = by_delay(scalar_of(F)), page or Page()
    if any(parts):
        return (yield from _with_delays(F, letter, parts, page))
    return (yield from _rational(F, letter, written or show(scalar_of(F)), page))


def by_delay(F: Exact) -> dict[Exact, Exact]:
    """delay → ratio of polynomials, the earliest first, where F is Σ ratio·e^{−s·delay}."""
    try:
        parts = {-rate: part for rate, part in by_rate(F, "s").items()}
        for part in parts.values():
            RationalFunction.of(part)
    except Refusal:
        raise Refusal(
            "the transform must be a sum of ratios of polynomials in s, each perhaps times a delay e^(-Ts)"
        ) from None
    if not all(delay.is_real and not_before(delay, ZERO) for delay in parts):
        raise Refusal("a factor e^(-Ts) needs a real T >= 0; no signal that starts at t = 0 has this transform")
    return dict(sorted(parts.items(), key=lambda pair: (bool(pair[0]), approximate(pair[0]).real)))


def delay_factor(delay: Exact) -> Expr:
    return show(exp(-delay * S))


def delayed(function: Exact, delay: Exact) -> Exact:
    """f(t − T)·1(t − T)."""
    return substitute(function, {"t": T - delay}) * step(T - delay) if delay else function


def _with_delays(F: Name, letter: str, parts: dict[Exact, Exact], page: Page) -> Derivation[Exact]:
    terms = _sharing_bases(F, parts)
    bases = list(dict.fromkeys(term.base for term in terms))
    split = plus(times(show(term.weight), delay_factor(term.delay), term.base) for term in terms)
    yield SeparateDelays(equal(F, split), tuple(map(define, bases)))
    functions = {}
    for base in bases:
        steps, functions[base] = collect(_rational(base, letter, show(scalar_of(base)), page))
        yield UndelayedPart(base, steps)
    lines, summands, values = [], [], []
    for term in terms:
        function, argument = functions[term.base], since(term.delay)
        late: Expr = named(letter, substitute(function, {"t": T - term.delay}), term.base.sub, of=(argument,))
        value = delayed(function, term.delay)
        if term.delay:
            late = late * Call("step", argument) if None in by_gate(function) else late
            lines.append(
                equal(InverseTransform(delay_factor(term.delay) * term.base, witness=value), late, show(value))
            )
        summands.append(times(show(term.weight), late))
        values.append(value * term.weight)
    f = named(letter, total(values), F.sub, of=(t,))
    yield DelayInTime(tuple(lines), equal(f, InverseTransform(F, witness=total(values)), plus(summands)))
    return total(values)


def _sharing_bases(F: Name, parts: dict[Exact, Exact]) -> list[_Delayed]:
    """Parts that differ by a constant factor are inverted once."""
    terms: list[_Delayed] = []
    for delay, part in parts.items():
        bases = dict.fromkeys(term.base for term in terms)
        base = next((base for base in bases if "s" not in (part / scalar_of(base)).symbols), None)
        label = f"{F.sub},{len(bases) + 1}" if F.sub else str(len(bases) + 1)
        base = base or replace(F, sub=label, value=part)
        terms.append(_Delayed(delay, part / scalar_of(base), base))
    return terms


def _rational(F: Name, letter: str, written: Expr, page: Page) -> Derivation[Exact]:
    ratio = RationalFunction.of(scalar_of(F))
    quotient, remainder = divmod(ratio.numerator, ratio.denominator)
    pulses = {k: derivative(impulse(T), "t", k) for k in reversed(range(quotient.degree + 1)) if quotient[k]}
    impulses = tuple(equal(InverseTransform(show(S**k), witness=pulse), show(pulse)) for k, pulse in pulses.items())
    f = total(quotient[k] * pulse for k, pulse in pulses.items())
    terms, rewritten, table = [show(f)], None, None
    if remainder.degree >= 0:
        top = remainder.in_terms_of("s")
        poles, roots = roots_of(ratio.denominator, "s", "pole", "p")
        proper = replace(F, accent="tilde", value=scalar_of(F) - quotient.in_terms_of("s")) if pulses else F
        fractions, expansion = partial_fractions(proper, top, roots)
        if all(map(_is_in_table, terms_of(written))):
            forms = plus([show_polynomial(quotient, "s"), expansion.written])
            rewritten = None if {*terms_of(forms)} == {*terms_of(written)} else equal(F, forms)
        else:
            if pulses:
                yield _polynomial_part(F, proper, ratio)
                written = over(show(top), show_polynomial(ratio.denominator, "s"))
            factored = over(show(top), show_factors(ratio.factors, "s"))
            yield TransformPoles(None if typed(factored) == typed(written) else equal(proper, factored), poles)
            yield TransformFractions(said_once(fractions, page.explained))
        f += as_scalar(in_time(expansion))
        terms.append(sum_of_modes(expansion, lettered=False))
        table = table_pairs([expansion])
    name = named(letter, f, F.sub, of=(t,))
    work = equal(name, InverseTransform(F, witness=f), plus(terms), show(f))
    yield TermsInTime(rewritten, impulses, table, len(terms_of(plus(terms))) > 1, work)
    return f


def _polynomial_part(F: Name, proper: Name, ratio: RationalFunction) -> PolynomialPart:
    polynomials = (ratio.numerator, ratio.denominator, *divmod(ratio.numerator, ratio.denominator))
    top, bottom, quotient, remainder = (show_polynomial(polynomial, "s") for polynomial in polynomials)
    return PolynomialPart(
        equal(top, plus([Group(bottom) if is_number(quotient, 1) else times(quotient, bottom), remainder])),
        equal(F, over(top, bottom), plus([quotient, proper])),
        equal(proper, over(remainder, bottom)),
    )


def _is_in_table(term: Expr) -> bool:
    """Whether it is a polynomial, c/(s − p)ᵏ, or a proper fraction over a quadratic with complex roots."""
    try:
        ratio = RationalFunction.of(scalar_of(term))
    except Refusal:
        return False
    match ratio.factors:
        case [(Polynomial(degree=1), _)]:
            return ratio.numerator.degree == 0
        case [(Polynomial(degree=2), 1)]:
            return ratio.numerator.degree < 2 and ratio.poles()[0].side != 0
    return not ratio.factors
