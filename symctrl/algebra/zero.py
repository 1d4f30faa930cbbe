"""Deciding whether a value with a non-empty numerator is zero all the same, through relations between its atoms."""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations

from symctrl.algebra.exact import ZERO, Exact, dot, total
from symctrl.algebra.generators import Exponential, Gate, Generator, Root
from symctrl.algebra.inversion import by_exponent, defining_polynomial, top_algebraic
from symctrl.algebra.numeric import estimate, looks_zero
from symctrl.algebra.polynomial import Polynomial, coefficients_in
from symctrl.algebra.terms import Monomial, Terms, atoms_of, monomial_of
from symctrl.errors import Refusal


def vanishes(value: Exact) -> bool:
    value = value.numerator
    if value.holds(Gate):
        from symctrl.algebra.gates import by_gate

        return all(part.is_zero for part in by_gate(value).values())
    if _independent(value.atoms) or (not looks_zero(value) and estimate(value, (64,)) is not None):
        return False
    if value.holds(Exponential):
        proved = all(coefficient.is_zero for coefficient in _merge_equal_exponents(value))
    else:
        proved = not symmetric_reduction(value).terms
    if proved or estimate(value) is not None:
        return proved
    if not _shares_a_root(value):
        raise Refusal("an expression in this problem could be neither proved zero nor told from zero")
    return True


def _independent(atoms: frozenset[Generator]) -> bool:
    """Whether the atoms are known to satisfy no relation beyond their own."""
    if len(atoms) == 1 and isinstance(atom := next(iter(atoms)), Root):
        return all(coefficient.rational is not None for coefficient in atom.coefficients)
    return all(atom.independent for atom in atoms)


def _merge_equal_exponents(value: Exact) -> list[Exact]:
    """e^{(λ₁+λ₂+λ₃)t} and e^{t·trace} are different atoms for one function."""
    groups = by_exponent(value)
    left = {exponent: coefficient for exponent, coefficient in groups.items() if not coefficient.is_zero}
    merged = []
    while left:
        exponent = next(iter(left))
        merged.append(total([left.pop(other) for other in list(left) if other == exponent]))
    return merged


def _shares_a_root(value: Exact) -> bool:
    """The complete but slow test: p(g) = 0 exactly when g is a root of gcd(p, f), and so not of f/gcd."""
    top = top_algebraic(value)
    if top is None:
        return False
    element = Polynomial(coefficients_in(value, top))
    if element.degree < 0:
        return True
    defining = defining_polynomial(top, value)
    return estimate((defining // defining.gcd(element)).at(Exact.atom(top))) is not None


def symmetric_reduction(value: Exact) -> Exact:
    """An equal value, rewritten by the relations that hold between the roots of any polynomial.

    This finds the zeros that a solution relies on (left times right eigenvector, a sum over all the roots) without
    building the splitting field, whose degree can be n!.
    """
    families = {atom.family: atom for atom in value.atoms if isinstance(atom, Root)}
    for member in families.values():
        roots = [member.sibling(index) for index in range(member.degree)]
        for first, second in _pairs_that_meet(value, roots):
            value = _without_pair_relation(value, first, second)
        if sum(root in value.atoms for root in roots) > 1:
            value = _without_last_root(value, roots)
    return value


def _pairs_that_meet(value: Exact, roots: list[Root]) -> list[tuple[Root, Root]]:
    met = {frozenset(atom for atom, _ in monomial if atom in roots) for monomial in value.terms if len(monomial) > 1}
    return [pair for pair in combinations(roots, 2) if frozenset(pair) in met]


def _cofactor(value: Exact, wanted: dict[Root, int], free: Root | None = None) -> Exact:
    """The terms with exactly these powers and no other sibling root, except `free`, which must occur."""
    family = next(iter(wanted)).family
    needed = next(iter(wanted.items()))
    kept: Terms = {}
    for monomial, weight in (term for term in value.terms.items() if needed in term[0]):
        powers = {atom: power for atom, power in monomial if isinstance(atom, Root) and atom.family == family}
        if (free is None or powers.pop(free, 0)) and powers == wanted:
            kept[_without(monomial, wanted)] = weight
    return Exact.reduced(kept, value.scale, value.divisors)


def _without(monomial: Monomial, atoms: dict[Root, int]) -> Monomial:
    return monomial_of(pair for pair in monomial if pair[0] not in atoms)


def _without_pair_relation(value: Exact, x: Root, y: Root) -> Exact:
    """Subtracts the multiple of (f(y) − f(x))/(y − x) that the mixed terms in x and y call for."""
    value = value.plus_product(-_cofactor(value, {y: y.degree - 1}, free=x), _divided_difference(x, y))
    return value.plus_product(-_cofactor(value, {x: x.degree - 2, y: 1}), _divided_difference(x, y))


@lru_cache(maxsize=1 << 8)
def _divided_difference(x: Root, y: Root) -> Exact:
    return defining_polynomial(y, Exact.atom(x)).at(Exact.atom(y))


def _without_last_root(value: Exact, roots: list[Root]) -> Exact:
    """Powers of the last root are power sums less the powers of the others."""
    if roots[-1] not in atoms_of(value.terms):
        return value
    for power, power_sum in enumerate(_power_sums(roots[0]), 1):
        relation = total(Exact({((root, power),): 1}) for root in roots) - power_sum
        value -= _cofactor(value, {roots[-1]: power}) * relation
    return value


@lru_cache(maxsize=1 << 6)
def _power_sums(root: Root) -> list[Exact]:
    """Σλ, Σλ², … by Newton's identities."""
    descending = root.coefficients[-2::-1]
    sums: list[Exact] = []
    for power in range(1, root.degree):
        sums.append(ZERO - descending[power - 1] * power - dot(descending, reversed(sums)))
    return sums
