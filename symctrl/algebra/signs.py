"""Signs and nonzero tests under the current assumptions."""

from __future__ import annotations

from symctrl.algebra.assumptions import current
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact, product
from symctrl.algebra.generators import IMAGINARY, Exponential, Generator, Radical, Root, Variable
from symctrl.algebra.numeric import estimate


def sign(value: Exact) -> int:
    """−1, 0 or 1. Where the parameters decide, the value is taken to be positive, and that is put on record."""
    if value.is_zero:
        return 0
    known = known_sign(value)
    rely_on_nonzero(value)
    if known is None:
        unit, factors = _signed_factors(value)
        open_factors = [factor for factor, power in factors if power % 2 and _factor_sign(factor) is None]
        settled = (_factor_sign(factor) or 1 for factor, power in factors if power % 2)
        current().guessed_positive.append(product(open_factors) * product(map(Exact.of, (unit, *settled))))
    return known or 1


def known_sign(value: Exact) -> int | None:
    """The sign that a real value has wherever it is not zero, or None if the assumptions leave that open."""
    if (rational := value.rational) is not None:
        return (rational > 0) - (rational < 0)
    if not value.symbols:
        return 0 if value.is_zero else _constant_sign(value)
    result, factors = _signed_factors(value)
    open_factors = []
    for factor in (factor for factor, power in factors if power % 2):
        if (part := _factor_sign(factor)) is None:
            open_factors.append(factor)
        result *= part or 1
    whole = _stated_sign(product(open_factors)) if open_factors else 1
    return whole and result * whole


def certainly_positive(value: Exact) -> bool:
    """Whether it is positive wherever it is not zero; that it is not zero goes on record."""
    rely_on_nonzero(value)
    return known_sign(value) == 1


def rely_on_nonzero(value: Exact) -> None:
    """Record that the working holds only where this value is not zero."""
    assumptions = current()
    if not value.numerator.symbols - assumptions.variables:
        return
    for factor, _ in _signed_factors(value.numerator)[1]:
        if not factor.symbols or factor.symbols & assumptions.variables or certainly_nonzero(factor):
            continue
        algebraic = any(atom is IMAGINARY or (atom.degree and atom.symbols) for atom in factor.atoms)
        if algebraic and not any(isinstance(atom, Exponential) for atom in factor.atoms):
            rely_on_nonzero(factor.inverse().denominator)  # its norm: a polynomial that is zero wherever it is
        else:
            assumptions.nonzero[factor] = None


def certainly_nonzero(factor: Exact) -> bool:
    """Whether the assumptions keep an irreducible expression away from zero."""
    if not factor.symbols:
        return not factor.is_zero
    if not factor.is_real:
        return any(part.terms and _all_nonzero(part) for part in (real_part(factor), imaginary_part(factor)))
    assumptions = current()
    strict = [value for value, relation in assumptions.facts if relation != ">="]
    if any(factor in dict(_signed_factors(value)[1]) for value in strict):
        return True
    return _termwise_sign(factor) is not None and any(
        all(_atom_nonzero(atom, strict) for atom, _ in monomial) for monomial in factor.terms
    )


def _all_nonzero(value: Exact) -> bool:
    return all(certainly_nonzero(factor) for factor, _ in _signed_factors(value.numerator)[1])


def _atom_nonzero(atom: Generator, strict: list[Exact]) -> bool:
    if isinstance(atom, Radical):
        return _all_nonzero(atom.radicand)
    if isinstance(atom, Variable):
        return any(Exact.atom(atom) in dict(_signed_factors(value)[1]) for value in strict)
    return not atom.symbols or isinstance(atom, Exponential | Root)


def _signed_factors(value: Exact) -> tuple[int, list[tuple[Exact, int]]]:
    """±1, and the factors of the numerator and the denominator."""
    if any(isinstance(atom, Exponential) for atom in value.atoms):
        unit, factors = 1, [(value.numerator, 1)]
    else:
        content, divisors = factorise(value.terms)
        unit, factors = 1 if content > 0 else -1, [(Exact(part.terms), power) for part, power in divisors.items()]
    return unit, factors + [(Exact(part.terms), power) for part, power in value.divisors.items()]


def _constant_sign(value: Exact) -> int:
    number = estimate(value)
    return 1 if number is not None and number.real > 0 else -1


def _factor_sign(factor: Exact) -> int | None:
    if not factor.symbols:
        return _constant_sign(factor)
    return _stated_sign(factor) or _termwise_sign(factor)


def _stated_sign(value: Exact) -> int | None:
    assumptions = current()
    positives = [fact for fact, relation in assumptions.facts if relation != "!="] + assumptions.guessed_positive
    for positive in positives:
        if positive.symbols == value.symbols and not (ratio := value / positive).symbols:
            return known_sign(ratio)
    return None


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
    return _stated_sign(value) if atom.symbols else _constant_sign(value)
