"""Signs and nonzero tests under the current assumptions."""

from __future__ import annotations

from symctrl.algebra.assumptions import current
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact, product
from symctrl.algebra.exponential_sums import split_sum
from symctrl.algebra.generators import IMAGINARY, Exponential, Generator, Radical, Root, Variable
from symctrl.algebra.inequalities import ANY, Signs, possible_signs
from symctrl.algebra.inversion import by_exponent, top_algebraic
from symctrl.algebra.polynomial import coefficients_in
from symctrl.algebra.real_line import constant_sign, is_polynomial
from symctrl.algebra.terms import Terms

LONGEST_SUM_TO_FACTOR = 40


def sign(value: Exact) -> int:
    """−1, 0 or 1. Where the parameters decide, one side is taken, and that is put on record.

    It is the positive side, unless a parameter stands under a root: then the record is kept free of the root.
    """
    if value.is_zero:
        return 0
    known = known_sign(value)
    rely_on_nonzero(value)
    if known is not None:
        return known
    unit, factors = _signed_factors(value)
    open_factors = []
    for factor in (factor for factor, power in factors if power % 2):
        part = _factor_sign(factor)
        if part is None and (surd := _as_surd(factor)):
            plain, weight, norm = surd
            part = sign(plain if sign(norm) > 0 else weight)
        if part is None:
            open_factors.append(factor)
        unit *= part or 1
    if not open_factors:
        return unit
    guess = product(open_factors) * unit
    if (known := known_sign(guess)) is None:
        current().guessed_positive.append(_without_exponentials(guess))
    return known or 1


def known_sign(value: Exact) -> int | None:
    """The sign that a real value has wherever it is not zero, or None if the assumptions leave that open."""
    if not value.symbols:
        return constant_sign(value)
    result, factors = _signed_factors(value)
    open_factors = []
    for factor in (factor for factor, power in factors if power % 2):
        if (part := _factor_sign(factor)) is None:
            open_factors.append(factor)
        result *= part or 1
    if len(open_factors) <= 1:
        return None if open_factors else result
    whole = _stated_sign(product(open_factors))
    return whole and result * whole


def certainly_positive(value: Exact) -> bool:
    """Whether it is positive wherever it is not zero; that it is not zero goes on record."""
    rely_on_nonzero(value)
    return known_sign(value) == 1


def rely_on_nonzero(value: Exact) -> None:
    """Record that the working holds only where this value is not zero."""
    assumptions = current()
    if value.top is not None or value.numerator.symbols <= assumptions.variables or _has_no_real_zero(value):
        return
    for factor in _factors_that_can_vanish(value.numerator):
        if not factor.symbols or factor.symbols & assumptions.variables or certainly_nonzero(factor):
            continue
        if (plainer := _without_exponentials(factor)) is not factor:
            rely_on_nonzero(plainer)
            continue
        algebraic = any(atom is IMAGINARY or (atom.degree and atom.symbols) for atom in factor.atoms)
        if algebraic and not factor.holds(Exponential):
            rely_on_nonzero(factor.inverse().denominator)  # its norm: a polynomial that is zero wherever it is
        else:
            assumptions.nonzero[factor] = None


def certainly_nonzero(factor: Exact) -> bool:
    """Whether the assumptions keep an irreducible expression away from zero."""
    if not factor.symbols:
        return not factor.is_zero
    if _has_no_real_zero(factor):
        return True
    if not factor.is_real:
        parts = [part for part in (real_part(factor), imaginary_part(factor)) if part.terms]
        return any(map(_all_nonzero, sorted(parts, key=lambda part: len(part.terms))))
    assumptions = current()
    strict = [value for value, relation in assumptions.facts if relation != ">="]
    stated = factor.key in [value.key for value in strict]
    if stated or any(factor in dict(_signed_factors(value)[1]) for value in strict):
        return True
    if is_polynomial(factor):
        return 0 not in _deduced_signs(factor)
    return _termwise_sign(factor) is not None and any(
        all(_atom_nonzero(atom) for atom, _ in monomial) for monomial in factor.terms
    )


def _has_no_real_zero(value: Exact) -> bool:
    """At a glance, as for ω² + 1."""
    constant = value.terms.get((), 0)
    return all(
        weight * constant > 0 and all(isinstance(atom, Variable) and power % 2 == 0 for atom, power in monomial)
        for monomial, weight in value.terms.items()
    )


def _all_nonzero(value: Exact) -> bool:
    return all(certainly_nonzero(factor) for factor, _ in _signed_factors(value.numerator)[1])


def _atom_nonzero(atom: Generator) -> bool:
    if isinstance(atom, Radical):
        return _all_nonzero(atom.radicand)
    if isinstance(atom, Variable):
        return certainly_nonzero(Exact.atom(atom))
    return not atom.symbols or isinstance(atom, Exponential | Root)


def _signed_factors(value: Exact) -> tuple[int, list[tuple[Exact, int]]]:
    """±1, and the factors of the numerator and the denominator."""
    if value.holds(Exponential):
        unit, factors = 1, [(value.numerator, 1)]
    else:
        content, divisors = factorise(value.terms)
        unit, factors = 1 if content > 0 else -1, [(Exact(part.terms), power) for part, power in divisors.items()]
    return unit, factors + [(Exact(part.terms), power) for part, power in value.divisors.items()]


def _factors_that_can_vanish(value: Exact) -> list[Exact]:
    weights = by_exponent(value).values()
    if len(weights) == 1:
        return [factor for factor, _ in _signed_factors(value)[1]]
    terms, shared = value.terms, list[Terms]()
    for divisor in factorise(min(weights, key=lambda weight: len(weight.terms)).terms)[1]:
        while divisor.symbols and (quotient := divisor.divide(terms)) is not None:
            terms, shared = quotient, [*shared, divisor.terms]
    worth_splitting = len(terms) <= LONGEST_SUM_TO_FACTOR and not value.symbols & current().variables
    return [*map(Exact, shared + (split_sum(terms) if worth_splitting else [terms]))]


def _without_exponentials(value: Exact) -> Exact:
    """A value with the same sign everywhere: c for c·eᵖ, and c(p − q) for c(eᵖ − e^q)."""
    if not value.numerator.holds(Exponential):
        return value
    groups = by_exponent(value)
    if all(exponent.is_real for exponent in groups):
        match list(groups.items()):
            case [(_, weight)]:
                return weight
            case [(p, weight), (q, other)] if weight == -other:
                return weight * (p - q)
    return value


def _as_surd(value: Exact) -> tuple[Exact, Exact, Exact] | None:
    """For p + q√d with a parameter in d: p, q and p² − q²d. It has the sign of p if that is positive, else of q."""
    top = top_algebraic(value)
    if not isinstance(top, Radical) or not top.symbols or not value.is_real:
        return None
    if value.holds(Exponential):
        return None
    plain, weight = coefficients_in(value, top)
    norm = plain * plain - weight * weight * top.radicand
    return (plain, weight, norm) if plain and norm else None


def _surd_sign(value: Exact) -> int | None:
    if (surd := _as_surd(value)) is None:
        return None
    plain, weight, norm = map(known_sign, surd)
    if plain == weight:
        return plain
    return norm and (plain if norm > 0 else weight)


def _factor_sign(factor: Exact) -> int | None:
    if not factor.symbols:
        return constant_sign(factor)
    if (plainer := _without_exponentials(factor)) is not factor:
        return known_sign(plainer)
    return _termwise_sign(factor) or _stated_sign(factor) or _surd_sign(factor)


def _deduced_signs(value: Exact) -> Signs:
    assumptions = current()
    facts = assumptions.facts + [(guess, ">") for guess in assumptions.guessed_positive]
    return possible_signs(value, facts) or ANY


def _stated_sign(value: Exact) -> int | None:
    assumptions = current()
    positives = [fact for fact, relation in assumptions.facts if relation != "!="] + assumptions.guessed_positive
    for positive in positives:
        if positive.symbols == value.symbols and not (ratio := value / positive).symbols:
            return known_sign(ratio)
    signs = _deduced_signs(value) - {0}
    return min(signs) if len(signs) == 1 else None


def _termwise_sign(value: Exact) -> int | None:
    """The sign that all the terms share, if they do."""
    signs = set()
    for monomial, weight in value.terms.items():
        term = 1 if weight > 0 else -1
        for atom, power in monomial:
            if power % 2:
                if (part := _atom_sign(atom)) is None:
                    return None
                term *= part
        signs.add(term)
    return signs.pop() if len(signs) == 1 else None


def _atom_sign(atom: Generator) -> int | None:
    value = Exact.atom(atom)
    if not value.is_real:
        return None
    if isinstance(atom, Radical | Exponential):
        return 1
    return _stated_sign(value) if atom.symbols else constant_sign(value)
