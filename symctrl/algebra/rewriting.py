"""Replacing atoms by values: the mechanism under substitution and conjugation."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import mul

from symctrl.algebra.exact import ONE, Exact, dot
from symctrl.algebra.generators import Generator
from symctrl.algebra.terms import Monomial, Terms


def replace_atoms(value: Exact, images: Mapping[Generator, Exact]) -> Exact:
    """Raises ZeroDivisionError if a factor of the denominator becomes zero."""
    if not images:
        return value
    if not value.divisors:
        return _replace_in(value.terms, images).scaled(1, value.scale)
    touched = {divisor: power for divisor, power in value.divisors.items() if images.keys() & divisor.atoms}
    kept = {divisor: power for divisor, power in value.divisors.items() if divisor not in touched}
    result = _replace_in(value.terms, images) * Exact({(): 1}, value.scale, kept)
    for divisor, power in touched.items():
        result *= _replace_in(divisor.terms, images) ** -power
    return result


def _replace_in(terms: Terms, images: Mapping[Generator, Exact]) -> Exact:
    groups: dict[Monomial, Terms] = {}
    for monomial, weight in terms.items():
        replaced: Monomial = ()
        kept: Monomial = ()
        for pair in monomial:
            if (image := images.get(pair[0])) is None:
                kept += (pair,)
            elif image.top is not None and image.scale == 1:
                weight *= image.top ** pair[1]
            else:
                replaced += (pair,)
        if weight:
            group = groups.setdefault(replaced, {})
            group[kept] = group.get(kept, 0) + weight
    if len(groups) == 1 and () in groups:
        return Exact.reduced(groups[()])
    replacements = [reduce(mul, [images[atom] ** k for atom, k in each]) if each else ONE for each in groups]
    return dot(replacements, map(Exact.reduced, groups.values()))
