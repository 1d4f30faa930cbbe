"""The poles that a design is asked for, and their polynomial α*(s)."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import named, negated, plus, s
from symctrl.algebra.complex_parts import conjugate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Name, Product
from symctrl.algebra.plain_text import typed
from symctrl.algebra.polynomial import Polynomial, linear
from symctrl.algebra.show import show, show_polynomial
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import InputError, Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.keys import one_of
from symctrl.solvers.shared.writing import define, scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Record, Step


class AskedPoles(Record):
    """The poles as a list, or else as the roots of a polynomial."""

    poles: tuple[Expr, ...]
    polynomial: Equal | None


class WantedPolynomial(Step):
    paired: bool
    work: Equal


@dataclass(frozen=True)
class Wanted:
    """`poles` is empty if the polynomial itself was given. `sub` tells two designs of one problem apart."""

    poles: list[Exact]
    polynomial: Polynomial
    problem: Problem
    key: str
    sub: str = ""

    @property
    def name(self) -> Name:
        return polynomial_name(self.polynomial, self.sub)

    @property
    def asked(self) -> AskedPoles:
        return AskedPoles(tuple(map(show, self.poles)), None if self.poles else define(self.name))

    def error(self, message: str) -> InputError:
        return self.problem.error(self.key, message)

    def step(self) -> WantedPolynomial:
        """A factor for each pole, then one for each complex pair, then multiplied out."""
        counts = {pole: self.poles.count(pole) for pole in self.poles}
        single = [plus([s, negated(show(pole)) if pole.is_real else show(-pole)]) ** n for pole, n in counts.items()]
        real = {_real_factor(pole): count for pole, count in counts.items()}
        paired = len(real) < len(counts)
        grouped = [show_polynomial(factor, "s") ** count for factor, count in real.items()]
        lines = (_product(factors) for factors in (single if paired else [], grouped) if factors)
        return WantedPolynomial(paired, equal(self.name, *lines, show_polynomial(self.polynomial, "s")))


def polynomial_name(polynomial: Polynomial, sub: str = "") -> Name:
    return named("alpha", polynomial.in_terms_of("s"), sub, of=(s,), star=True)


def _product(factors: list[Expr]) -> Expr:
    return Product(tuple(factors)) if len(factors) > 1 else factors[0]


def _real_factor(pole: Exact) -> Polynomial:
    return linear(pole) if pole.is_real else linear(pole) * linear(conjugate(pole))


def read_wanted(problem: Problem, prefix: str = "", sub: str = "") -> Wanted:
    """From the key `poles` or the key `polynomial`, either with this prefix."""
    poles_key, polynomial_key = prefix + "poles", prefix + "polynomial"
    if (key := one_of(problem, poles_key, polynomial_key)) == polynomial_key:
        return Wanted([], _read_polynomial(problem, key), problem, key, sub)
    poles, polynomial = problem.values(key), Polynomial([1])
    for pole in poles:
        if poles.count(pole) != poles.count(conjugate(pole)):
            raise problem.error(key, f"the pole {typed(show(pole))} lacks its conjugate, which a real gain needs")
        polynomial *= linear(pole)
    return Wanted(poles, polynomial, problem, key, sub)


def _read_polynomial(problem: Problem, key: str) -> Polynomial:
    try:
        polynomial = Polynomial.of(scalar_of(problem.polynomial(key)), "s")
    except (Refusal, ZeroDivisionError):
        raise problem.error(key, "a polynomial in s is needed here") from None
    if polynomial.degree < 1 or not all(coefficient.is_real for coefficient in polynomial.coefficients):
        raise problem.error(key, "a real polynomial in s of degree 1 or more is needed here")
    rely_on_nonzero(polynomial.lead)
    return polynomial.monic()
