"""Conjugates, real and imaginary parts. Variables and parameters are real, and so are their square roots."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from symctrl.algebra.exact import Exact, I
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

HALF = Exact.of(Fraction(1, 2))


def conjugate(value: Exact) -> Exact:
    return replace_atoms(value, {atom: image for atom in value.atoms if (image := _mirrored(atom)) is not None})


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
        case Logarithm():
            image = logarithm(conjugate(atom.argument))
        case Root() if not atom.symbols:
            height = numeric_roots(atom.coefficients)[atom.index].imag
            image = atom.sibling(atom.index + int(height > 0) - int(height < 0))
    return None if image is atom else Exact.atom(image)
