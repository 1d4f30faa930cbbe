"""Partial fractions of a strictly proper scalar or matrix, with each coefficient worked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import factorial

from symctrl.algebra.build import named, negated, number, over, plus, times, unsigned
from symctrl.algebra.calculus import derivative, substitute, substitution
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.evaluate import Value, as_matrix, entrywise
from symctrl.algebra.exact import Exact, I, dot
from symctrl.algebra.expression import At, Constant, Derivative, Expr, Name, Number, Product, Quotient, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial, linear, series_quotient
from symctrl.algebra.roots import Zero
from symctrl.algebra.show import grid, show, show_polynomial, show_product
from symctrl.algebra.show_constant import has_named_roots
from symctrl.solvers.shared.eigenvalues import Eigenvalue, written_root
from symctrl.solvers.shared.letters import unused_letter
from symctrl.solvers.shared.writing import define
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Step


class PartialFractions(Step):
    """`rules` names the ways in which coefficients were found: cover-up, derivative, pair, residue, conjugate.

    They are `explained` unless the reader has just seen them.
    """

    form: Equal
    rules: tuple[str, ...]
    explained: bool
    coefficients: tuple[Equal, ...]
    result: Equal | None


class RewrittenFraction(Step):
    """A fraction over one completed square, or one that needs no splitting."""

    squared: bool
    explained: bool
    work: Equal


@dataclass(frozen=True)
class Term:
    """coefficient/(s − pole)^power. With `wave`, it is coefficient·(s − σ)/((s − σ)² + ω²) or coefficient·ω/(…)."""

    coefficient: Name
    pole: Zero
    power: int
    above: Expr
    below: Expr
    wave: str = ""

    @property
    def value(self) -> Value:
        assert self.coefficient.value is not None
        return self.coefficient.value

    def written(self, coefficient: Expr) -> Expr:
        if isinstance(self.value, Matrix):
            return Product((Quotient(self.above, self.below), coefficient))
        if isinstance(coefficient, Name):
            factors = (self.above, coefficient) if self.wave == "sin" else (coefficient, self.above)
            return over(times(*factors), self.below)
        if self.wave or _holds_fraction(coefficient):
            return times(coefficient, Quotient(self.above, self.below))
        return over(times(coefficient, self.above), self.below)


def _holds_fraction(coefficient: Expr) -> bool:
    """A lone rational number does not count: it fits above a bar as 1/2."""
    fractions = (
        isinstance(part, Quotient) or (isinstance(part, Number) and part.value.denominator > 1 and not part.decimal)
        for part in coefficient.walk()
    )
    return not isinstance(unsigned(coefficient)[1], Number) and any(fractions)


@dataclass(frozen=True)
class Expansion:
    terms: list[Term]

    @property
    def lettered(self) -> Expr:
        return plus(term.written(term.coefficient) for term in self.terms)

    @cached_property
    def written(self) -> Expr:
        """With the values of the coefficients, and without the terms that are zero."""
        return plus(term.written(show(term.value)) for term in self.terms if not as_matrix(term.value).is_zero)


def partial_fractions(
    name: Expr | None,
    numerator: Value,
    poles: Sequence[Zero],
    *,
    variable: str = "s",
    written: Expr | None = None,
    real: bool = True,
    explained: bool = True,
    first: int = 1,
) -> tuple[Step, Expansion]:
    """name = numerator/Π(s − pole)^multiplicity. `written` is a short form of a matrix numerator, such as adj(…).

    With `real`, a simple complex pair is kept together over a completed square. Coefficients count from `first`.
    """
    work = _Splitting(numerator, poles, variable, written or show(numerator), real, first)
    expansion = Expansion(work.terms)
    whole = over(work.top, work.denominator())
    if len(poles) == 1 + (work.terms[0].wave != "") and isinstance(numerator, Exact) and poles[0].multiplicity == 1:
        squared = over(work.top, work.terms[0].below) if work.terms[0].wave else None
        return RewrittenFraction(
            squared is not None, explained, equal(name, whole, squared, expansion.written)
        ), expansion
    result = equal(name or whole, expansion.written) if isinstance(numerator, Exact) and explained else None
    form = equal(name, whole, expansion.lettered)
    return PartialFractions(form, tuple(dict.fromkeys(work.rules)), explained, tuple(work.lines), result), expansion


def said_once(step: Step, known: set[str]) -> Step:
    """The step without its explanation, if that holds only `known` rules. Its own rules become known."""
    if not isinstance(step, PartialFractions | RewrittenFraction):
        return step
    rules = set(step.rules) if isinstance(step, PartialFractions) else {"square" if step.squared else "ready"}
    fresh = not rules <= known
    known |= rules
    return replace(step, explained=fresh)


def without_common_factors(numerator: Polynomial, poles: Sequence[Zero]) -> tuple[Polynomial, list[Zero]]:
    """The numerator and the poles that are left when every common factor is cancelled."""
    left = {pole.factor: pole.multiplicity for pole in poles}
    for factor in left:
        while left[factor] and (numerator % factor).degree < 0:
            numerator, left[factor] = numerator // factor, left[factor] - 1
    return numerator, [replace(pole, multiplicity=left[pole.factor]) for pole in poles if left[pole.factor]]


class _Splitting:
    def __init__(
        self, numerator: Value, poles: Sequence[Zero], variable: str, top: Expr, real: bool, first: int
    ) -> None:
        self.letter, self.first = unused_letter("K", "R", "c"), first
        self.numerator, self.poles, self.top, self.real = numerator, poles, top, real
        self.variable, self.s = variable, Symbol(variable)
        self.whole = Polynomial([1])
        for factor, multiplicity in {pole.factor: pole.multiplicity for pole in poles}.items():
            self.whole *= factor**multiplicity
        self.terms: list[Term] = []
        self.lines: list[Equal] = []
        self.rules: list[str] = []
        for pole in poles:
            if self._kept_together(pole):
                if pole.side > 0:
                    self._pair(pole)
            elif pole.side < 0:
                self._conjugates(pole)
            else:
                self._single(pole)

    def _kept_together(self, pole: Zero) -> bool:
        return self.real and pole.side != 0 and pole.multiplicity == 1 and not has_named_roots(pole.value)

    def _offset(self, pole: Zero) -> Expr:
        """s − pole, by name where its value would be long."""
        if isinstance(pole, Eigenvalue) and (pole.factor.degree > 1 or has_named_roots(pole.value)):
            return self.s - pole.name
        return (
            plus([self.s, negated(show(pole.value))])
            if pole.side
            else show_polynomial(linear(pole.value), self.variable)
        )

    def denominator(self, without: tuple[Exact, ...] = (), raised: int = 0) -> Expr:
        factors: list[Expr] = []
        for pole in self.poles:
            power = pole.multiplicity + raised
            if pole.value in without:
                continue
            if has_named_roots(pole.value):
                if not any(other.factor == pole.factor and other.value in without for other in self.poles):
                    factors.append(show_polynomial(pole.factor, self.variable) ** power)
            elif not pole.side or conjugate(pole.value) in without:
                factors.append(self._offset(pole) ** power)
            elif pole.side > 0:
                quadratic = linear(pole.value) * linear(conjugate(pole.value))
                factors.append(show_polynomial(quadratic, self.variable) ** power)
        return times(*dict.fromkeys(factors))

    def _reciprocal_series(self, pole: Zero) -> list[Exact]:
        """The Taylor coefficients at the pole of 1 over the other factors."""
        count = pole.multiplicity
        unit = [Exact.of(k == 0) for k in range(count)]
        return series_quotient(unit, self.whole.taylor(pole.value, 2 * count)[count:])

    def _coefficients(self, pole: Zero) -> list[Value]:
        """Those of 1/(s − pole)^m, 1/(s − pole)^(m − 1), …"""
        count = pole.multiplicity
        reciprocal = self._reciprocal_series(pole)

        def coefficient(k: int) -> Value:
            return entrywise(
                self.numerator,
                lambda entry: dot(Polynomial.of(entry, self.variable).taylor(pole.value, k + 1), reciprocal[k::-1]),
            )

        return [coefficient(k) for k in range(count)]

    def _letter(self, value: Value, ahead: int = 0) -> Name:
        return named(self.letter, value, self.first + len(self.terms) + ahead)

    def _point(self, pole: Zero) -> Expr:
        return written_root(pole) if pole.factor.degree > 1 else show(pole.value)

    def _single(self, pole: Zero) -> None:
        for k, value in enumerate(self._coefficients(pole)):
            name, power = self._letter(value), pole.multiplicity - k
            self.lines.append(define(name, *self._formula(pole, k)))
            self.terms.append(Term(name, pole, power, number(1), self._offset(pole) ** power))

    def _formula(self, pole: Zero, k: int) -> list[Expr | None]:
        point, rest = self._point(pole), self.denominator(without=(pole.value,))
        covered = over(self.top, rest)
        if has_named_roots(pole.value) and pole.multiplicity == 1:
            self.rules.append("residue")
            slope = show_polynomial(self.whole.derivative(), self.variable)
            return [At(Quotient(self.top, slope), self.s, point)]
        if has_named_roots(pole.value):
            covered = Quotient(times(self._offset(pole) ** pole.multiplicity, self.top), self.denominator())
        self.rules.append("derivative" if k else "cover-up")
        if k:
            weight = show(Exact.of(1) / factorial(k))
            return [times(weight, At(Derivative(covered, self.s, k), self.s, point)), self._differentiated(pole, k)]
        return [At(covered, self.s, point), self._substituted(pole)]

    def _differentiated(self, pole: Zero, k: int) -> Expr | None:
        if has_named_roots(pole.value):
            return None
        if isinstance(self.numerator, Matrix):
            return self._by_product_rule(pole, k)
        # Each derivative raises every other factor of the denominator by one power.
        rest, distinct = self.whole // linear(pole.value) ** pole.multiplicity, Polynomial([1])
        for factor in dict.fromkeys(other.factor for other in self.poles):
            distinct *= factor
        distinct //= linear(pole.value)
        top, growth = Polynomial.of(self.numerator, self.variable), rest.derivative() * distinct // rest
        for _ in range(k):
            top, growth = top.derivative() * distinct - top * growth, growth + distinct.derivative()
        if top.degree < 0 or top.degree == rest.degree == 0:
            return None
        slope = over(show(top.in_terms_of(self.variable)), self.denominator(without=(pole.value,), raised=k))
        return times(show(Exact.of(1) / factorial(k)), At(slope, self.s, self._point(pole)))

    def _by_product_rule(self, pole: Zero, k: int) -> Expr | None:
        """Each derivative of the numerator at the pole, with its weight."""
        terms = []
        for order, weight in enumerate(self._reciprocal_series(pole)[k::-1]):
            slope = entrywise(self.numerator, partial(self._slope, order, pole.value))
            if weight and not as_matrix(slope).is_zero:
                terms.append(times(show(weight / factorial(order)), show(slope)))
        return plus(terms)

    def _slope(self, order: int, point: Exact, entry: Exact) -> Exact:
        return substitute(derivative(entry, self.variable, order), {self.variable: point})

    def _substituted(self, pole: Zero) -> Expr | None:
        below = self.whole.taylor(pole.value, pole.multiplicity + 1)[-1]
        if below == 1 or has_named_roots(pole.value):
            return None
        above = entrywise(self.numerator, substitution({self.variable: pole.value}))
        if isinstance(above, Matrix):
            return Product((show(1 / below) if below.rational else Quotient(number(1), show(below)), grid(above)))
        if below.symbols or above.scale != 1 or below.scale != 1 or (above / below).top is not None:
            return None
        return Quotient(show(above), show(below))

    def _conjugates(self, pole: Zero) -> None:
        self.rules.append("conjugate")
        for term in [term for term in self.terms if term.pole.value == conjugate(pole.value)]:
            name = self._letter(entrywise(term.value, conjugate))
            self.lines.append(define(name))
            self.terms.append(Term(name, pole, term.power, number(1), self._offset(pole) ** term.power))

    def _pair(self, pole: Zero) -> None:
        """(M(s − σ) + Nω)/((s − σ)² + ω²): at s = σ + ωi its numerator is ω(N + Mi)."""
        self.rules.append("pair")
        [residue] = self._coefficients(pole)
        centre, omega = show_polynomial(linear(pole.sigma), self.variable), show(pole.omega)
        square = plus([centre**2, show_product(pole.omega**2)])
        M = self._letter(entrywise(residue, real_part) * 2)
        N = self._letter(entrywise(residue, imaginary_part) * -2, ahead=1)
        covered = over(self.top, self.denominator(without=(pole.value, conjugate(pole.value))))
        scale = [] if pole.omega == 1 else [show(1 / pole.omega) if _holds_fraction(omega) else over(number(1), omega)]
        joined = entrywise(residue, lambda entry: entry * I * 2)
        left = N + M * Constant("i")
        self.lines += [
            equal(left, times(*scale, At(covered, self.s, show(pole.value))), show(joined)),
            define(M),
            define(N),
        ]
        self.terms += [Term(M, pole, 1, centre, square, "cos"), Term(N, pole, 1, omega, square, "sin")]
