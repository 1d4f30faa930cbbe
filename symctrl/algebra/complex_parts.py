"""Conjugates, real and imaginary parts. Variables and parameters are real, and so are their square roots."""

from __future__ import annotations

from functools import lru_cache

from symctrl.algebra.exact import ZERO, Exact, I, product
from symctrl.algebra.generators import (
    IMAGINARY,
    Exponential,
    Generator,
    Logarithm,
    Radical,
    Root,
    exponential,
    logarithm,
    radical,
)
from symctrl.algebra.numeric import numeric_roots
from symctrl.algebra.rewriting import replace_atoms
from symctrl.algebra.terms import Monomial, without

_HALF_I = I / 2


def conjugate(value: Exact) -> Exact:
    mirrored = [atom for atom in value.atoms if not atom.plainly_real and _mirrored(atom) is not None]
    if not mirrored:
        return value
    if value.divisors and any(atom in divisor.atoms for divisor in value.divisors for atom in mirrored):
        return replace_atoms(value, {atom: conjugate(Exact.atom(atom)) for atom in mirrored})
    terms = {}
    for monomial, weight in value.terms.items():
        image, sign = _mirrored_monomial(monomial)
        terms[image] = weight * sign
    return Exact(terms, value.scale, value.divisors)


@lru_cache(maxsize=1 << 12)
def _mirrored_monomial(monomial: Monomial) -> tuple[Monomial, int]:
    """The conjugate of an atom is an atom, or minus one."""
    [(image, sign)] = product((_mirrored(atom) or Exact.atom(atom)) ** power for atom, power in monomial).terms.items()
    return image, sign


def real_part(value: Exact) -> Exact:
    if _only_i_is_complex(value):
        return _part_with(value, 0)
    mirror = conjugate(value)
    return value if mirror is value else (value + mirror).scaled(1, 2)


def imaginary_part(value: Exact) -> Exact:
    if _only_i_is_complex(value):
        return _part_with(value, 1)
    mirror = conjugate(value)
    return ZERO if mirror is value else (mirror - value) * _HALF_I


def _only_i_is_complex(value: Exact) -> bool:
    """And i is above the line. It can stand below only in a sum of exponentials."""
    doubtful = [atom for atom in value.atoms if not atom.plainly_real]
    return doubtful == [IMAGINARY] and not any(divisor.transcendental for divisor in value.divisors)


def _part_with(value: Exact, power: int) -> Exact:
    """The factor of i to this power."""
    terms = {}
    for monomial, weight in value.terms.items():
        rest, own = without(monomial, IMAGINARY)
        if own == power:
            terms[rest] = weight
    return Exact.reduced(terms, value.scale, value.divisors)


@lru_cache(maxsize=1 << 10)
def _mirrored(atom: Generator) -> Exact | None:
    """The conjugate of an atom, or None if it is real."""
    image = atom
    match atom:
        case _ if atom is IMAGINARY:
            return -I
        case Exponential():
            image = exponential(conjugate(atom.exponent))
        case Radical():
            image = radical(conjugate(atom.radicand))
        case Logarithm() if not atom.argument.is_real and atom.argument * conjugate(atom.argument) == 1:
            return -Exact.atom(atom)  # i times an angle
        case Logarithm():
            image = logarithm(conjugate(atom.argument))
        case Root() if not atom.symbols:
            height = numeric_roots(atom.coefficients)[atom.index].imag
            image = atom.sibling(atom.index + int(height > 0) - int(height < 0))
    return None if image is atom else Exact.atom(image)
