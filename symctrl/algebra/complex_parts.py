"""Conjugates, real and imaginary parts. Variables and parameters are real, and so are their square roots."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from symctrl.algebra.exact import Exact, I, product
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
from symctrl.algebra.terms import Monomial

HALF = Exact.of(Fraction(1, 2))


def conjugate(value: Exact) -> Exact:
    images = {atom: image for atom in value.atoms if (image := _mirrored(atom)) is not None}
    if not images:
        return value
    if any(images.keys() & divisor.atoms for divisor in value.divisors):
        return replace_atoms(value, images)
    terms = {}
    for monomial, weight in value.terms.items():
        mirrored, sign = _mirrored_monomial(monomial)
        terms[mirrored] = weight * sign
    return Exact(terms, value.scale, value.divisors)


@lru_cache(maxsize=1 << 12)
def _mirrored_monomial(monomial: Monomial) -> tuple[Monomial, int]:
    """The conjugate of an atom is an atom, or minus one."""
    [(image, sign)] = product((_mirrored(atom) or Exact.atom(atom)) ** power for atom, power in monomial).terms.items()
    return image, sign


def real_part(value: Exact) -> Exact:
    return (value + conjugate(value)) * HALF


def imaginary_part(value: Exact) -> Exact:
    return (conjugate(value) - value) * (HALF * I)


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
