"""Replacing atoms by values: the mechanism under substitution and conjugation."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.exact import Exact, dot, product
from symctrl.algebra.generators import Generator
from symctrl.algebra.terms import Monomial, Terms


def replace_atoms(value: Exact, images: Mapping[Generator, Exact]) -> Exact:
    """Raises ZeroDivisionError if a factor of the denominator becomes zero."""
    if not images:
        return value
    if not value.divisors:
        return _replace_in(value.terms, images) * Exact({(): 1}, value.scale)
    touched = {divisor: power for divisor, power in value.divisors.items() if images.keys() & divisor.atoms}
    kept = {divisor: power for divisor, power in value.divisors.items() if divisor not in touched}
    result = _replace_in(value.terms, images) * Exact({(): 1}, value.scale, kept)
    for divisor, power in touched.items():
        result *= _replace_in(divisor.terms, images) ** -power
    return result


def _replace_in(terms: Terms, images: Mapping[Generator, Exact]) -> Exact:
    vanishing = {atom for atom, image in images.items() if not image.terms}
    if vanishing:
        terms = {key: weight for key, weight in terms.items() if vanishing.isdisjoint([atom for atom, _ in key])}
    groups: dict[Monomial, Terms] = {}
    for monomial, weight in terms.items():
        replaced = tuple([pair for pair in monomial if pair[0] in images])
        groups.setdefault(replaced, {})[tuple([pair for pair in monomial if pair[0] not in images])] = weight
    replacements = (product(images[atom] ** power for atom, power in replaced) for replaced in groups)
    return dot(replacements, map(Exact, groups.values()))
