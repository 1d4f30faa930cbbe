"""Writing a real value that holds no variable and no exponential: numbers, surds and parameters."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import gcd

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import fraction, negated, number, over, plus, times, unsigned
from symctrl.algebra.divisors import factorise
from symctrl.algebra.exact import Exact, product
from symctrl.algebra.expression import Call, Constant, Expr, Name, Number, Quotient, Rounded, Symbol
from symctrl.algebra.generators import PI, Generator, Logarithm, Radical, Root, Variable
from symctrl.algebra.notation import notation, remembered
from symctrl.algebra.numeric import decimal_digits, estimate
from symctrl.algebra.polynomial import Polynomial, coefficients_in
from symctrl.algebra.rewriting import replace_atoms
from symctrl.algebra.signs import known_sign
from symctrl.algebra.terms import Monomial, Terms, monomial_of, page_order, without

Show = Callable[[Exact | Fraction], Expr]
LARGEST_NESTED_COEFFICIENT = 99
MOST_EXACT_DIGITS = 14


def show_ratio(top: int, bottom: int) -> Number:
    return fraction(top, bottom, bottom != 1 and (bottom > 10**MOST_EXACT_DIGITS or notation().decimals))


def needs_decimals(value: Exact) -> bool:
    """Whether a constant has no closed form worth reading, or the problem itself is in decimals."""
    if value.top is not None or value.symbols:
        return False
    return notation().decimals or has_named_roots(value)


def has_named_roots(value: Exact) -> bool:
    """Whether it involves a root that has no short closed form."""
    return not value.is_canonical and any(map(_is_unwieldy, value.atoms))


def _is_unwieldy(atom: Generator) -> bool:
    if isinstance(atom, Radical) and atom.radicand.top is None:
        inner = atom.radicand
        if inner.symbols:
            return has_named_roots(inner)
        simple = all(part is PI or (isinstance(part, Radical) and part.radicand.rational) for part in inner.atoms)
        return not simple or len(inner.terms) > 2 or max(map(abs, inner.terms.values())) > LARGEST_NESTED_COEFFICIENT
    return isinstance(atom, Root)


def show_rounded(value: Exact) -> Expr:
    found = estimate(value)
    if found is None and value.is_zero:
        return number(0)
    digits = decimal_digits(found)
    if 1e-6 < abs(float(digits)) < 1e20:  # a rational may hide in the named roots
        near = Fraction(digits).limit_denominator(10**6)
        if abs(near / Fraction(digits) - 1) < 1e-27 and value == near:
            return show_ratio(*near.as_integer_ratio())
    return Rounded(digits, notation().names.get(value, ""), value)


def show_fraction(value: Exact, show: Show) -> Expr:
    """Terms over one denominator. `show` writes whatever stands inside a radical or a logarithm."""
    style = notation()
    if style.names and (name := style.names.get(value)) is not None:
        return _root_name(name, value)
    if style.decimals or any(not atom.independent and not atom.symbols and _is_unwieldy(atom) for atom in value.atoms):
        return _with_decimal_coefficients(value, show)
    if value.divisors and (written := _with_radical_below(value, show) or _over_slope(value, show)) is not None:
        return written
    value, roots = _in_named_roots(value)
    if value.scale == 1 and not value.divisors:
        return _show_terms(value.terms, show, roots)
    below = times(number(value.scale), *show_divisors(value, show)) if value.divisors else number(value.scale)
    if len(value.terms) == 1:
        return over(_show_terms(value.terms, show, roots), below)
    negative = max(value.terms.values()) < 0
    top = _with_common_factor((-value if negative else value).terms, show, roots)
    return negated(over(top, below)) if negative else over(top, below)


def _with_radical_below(value: Exact, show: Show) -> Expr | None:
    """ζ/√(1 − ζ²) and √(k/m), where a denominator without radicals would repeat the radicand."""
    radicals = [atom for atom in value.atoms if isinstance(atom, Radical) and atom.symbols]
    if len(radicals) != 1 or any(part.transcendental for part in value.divisors) or has_named_roots(value):
        return None
    [atom] = radicals
    plain, weight = coefficients_in(value, atom)
    lifted = weight * atom.radicand
    gone = [divisor for divisor, power in weight.divisors.items() if lifted.divisors.get(divisor, 0) < power]
    if not gone or any(part.degree and part.symbols for part in lifted.atoms):
        return None
    below = product(Exact(divisor.terms) for divisor in gone)
    if (atom.radicand / below).symbols and all(len(divisor.terms) == 1 for divisor in gone):
        if len(atom.radicand.terms) > 1 or known_sign(below) != 1 or len(gone) > 1:
            return None
        return plus([show(plain), times(show(weight * below), Call("sqrt", show(atom.radicand / below**2)))])
    denominator = times(number(lifted.scale), *show_divisors(lifted, show), Call("sqrt", show(atom.radicand)))
    return plus([show(plain), over(show(lifted.numerator), denominator)])


def _over_slope(value: Exact, show: Show) -> Expr | None:
    """p(λ)/f′(λ) for a root that is known only by name. Cleared of λ, the denominator would be the discriminant."""
    roots = [atom for atom in value.atoms if isinstance(atom, Root)]
    if len(roots) != 1:
        return None
    slope = Polynomial(roots[0].coefficients).derivative().at(Exact.atom(roots[0]))
    named, names = _in_named_roots(slope)
    content, factors = factorise(named.terms)
    slope /= product(Exact(f.terms) ** k for f, k in factors.items() if names.keys().isdisjoint(f.atoms)) * content
    top = value * slope
    if sum(len(part.terms) for part in top.divisors) >= sum(len(part.terms) for part in value.divisors):
        return None
    negative, written = unsigned(show(top))
    above, below = (written.numerator, written.denominator) if isinstance(written, Quotient) else (written, number(1))
    return over(negated(above) if negative else above, times(below, show(slope)))


def show_divisors(value: Exact, show: Show) -> list[Expr]:
    ordered = sorted(value.divisors, key=lambda d: (len(d.terms), sorted(map(_place, d.atoms)), repr(Exact(d.terms))))
    return [show(Exact(divisor.terms)) ** value.divisors[divisor] for divisor in ordered]


def _root_name(name: str, value: Exact) -> Name:
    letter, _, sub = name.partition("_")
    return Name(letter, sub, value=value)


def _in_named_roots(value: Exact) -> tuple[Exact, dict[Generator, Expr]]:
    """An atom is a multiple of the root that the page names; this rewrites the value in the named one."""
    images: dict[Generator, Exact] = {}
    names: dict[Generator, Expr] = {}
    for root, name in notation().names.items():
        atom = next((atom for atom in root.atoms & value.atoms if isinstance(atom, Root)), None)
        if atom is not None and len(root.terms) == 1 and root.numerator == Exact.atom(atom):
            stand_in = Exact.symbol(f"~{name}")
            images[atom] = stand_in * root.denominator
            names[next(iter(stand_in.atoms))] = _root_name(name, root)
    return replace_atoms(value, images), names


def _with_decimal_coefficients(value: Exact, show: Show) -> Expr:
    groups: dict[Monomial, Terms] = {}
    for monomial, weight in value.terms.items():
        symbolic = tuple(pair for pair in monomial if pair[0].symbols)
        groups.setdefault(symbolic, {})[tuple(pair for pair in monomial if not pair[0].symbols)] = weight
    terms = []
    for monomial in sorted(groups, key=page_order):
        rest, roots = _in_named_roots(Exact({monomial: 1}))
        factor = _show_terms(rest.terms, show, roots)
        terms.append(times(show(Exact.reduced(groups[monomial], value.scale)), factor))
    return over(plus(terms), times(*show_divisors(value, show)))


def _with_common_factor(terms: Terms, show: Show, roots: dict[Generator, Expr]) -> Expr:
    """ab + ac as a(b + c), where that saves writing."""
    candidates = [atom for atom, _ in next(iter(terms)) if atom.symbols]
    common = monomial_of([(atom, min([without(other, atom)[1] for other in terms])) for atom in candidates])
    if not common:
        return _show_terms(terms, show, roots)
    content, taken = gcd(*terms.values()), dict(common)
    rest = {
        monomial_of((atom, power - taken.get(atom, 0)) for atom, power in monomial): weight // content
        for monomial, weight in terms.items()
    }
    return times(_show_terms({common: content}, show, roots), _show_terms(rest, show, roots))


def _show_terms(terms: Terms, show: Show, roots: dict[Generator, Expr]) -> Expr:
    ordered = sorted(terms, key=_term_order)
    if roots:
        ordered.sort(key=lambda monomial: -sum(power for atom, power in monomial if atom in roots))
    # 1 − ζ², not −ζ² + 1; but −1 + √2, as the quadratic formula gives it.
    backwards = len(ordered) == 2 and terms[ordered[0]] < 0 < terms[ordered[1]]
    if backwards and not any(atom.degree for atom, _ in ordered[0] + ordered[1]):
        ordered.reverse()
    return plus([_show_term(monomial, terms[monomial], show, roots) for monomial in ordered])


@lru_cache(maxsize=1 << 10)
def _term_order(monomial: Monomial) -> tuple[object, ...]:
    return any(isinstance(atom, Radical) and atom.symbols for atom, _ in monomial), page_order(monomial)


def _show_term(monomial: Monomial, weight: int, show: Show, roots: dict[Generator, Expr]) -> Expr:
    if not monomial:
        return number(weight)
    if roots:
        return times(number(weight), _show_monomial(monomial, show, roots))
    written = remembered(monomial, _show_monomial, monomial, show, roots)
    return written if weight == 1 else remembered((weight, monomial), times, number(weight), written)


def _show_monomial(monomial: Monomial, show: Show, roots: dict[Generator, Expr]) -> Expr:
    radicands = [atom.radicand for atom, _ in monomial if isinstance(atom, Radical)]
    whole = product(radicand for radicand in radicands if radicand.top)
    others = sorted((radicand for radicand in radicands if not radicand.top), key=repr)
    surd = [Call("sqrt", show(whole))] if whole != 1 else []
    rest = sorted((pair for pair in monomial if not isinstance(pair[0], Radical)), key=lambda pair: _place(pair[0]))
    powers = [(roots.get(atom) or _show_atom(atom, show)) ** power for atom, power in rest]
    return times(*surd, *powers, *(Call("sqrt", show(radicand)) for radicand in others))


def _place(atom: Generator) -> tuple[bool, tuple[int, str]]:
    """ζω and RC, in the order that habit has fixed; named roots go last."""
    habit = {"zeta": "a", "R": "a", "L": "b", "m": "f", "M": "e"}
    name = atom.name if isinstance(atom, Variable) else ""
    return name.startswith("~"), (atom.key[0], habit[name]) if name in habit else atom.key


def _show_atom(atom: Generator, show: Show) -> Expr:
    if isinstance(atom, Variable):
        return Symbol(atom.name.rstrip("'"), atom.name.count("'"))
    if isinstance(atom, Logarithm):
        return Call("log", show(atom.argument))
    if isinstance(atom, Root):
        return Name("r", str(atom.index + 1), value=Exact.atom(atom))
    return Constant("pi" if atom is PI else "i")


def main_variable(value: Exact) -> str:
    names = value.symbols & current().variables
    return min(names - {"t"} or names, default="")


def has_decimals(value: Exact) -> bool:
    """Whether some part of the value can only be written as a rounded decimal."""
    if value.top is not None:
        return False
    return any(not atom.symbols and (notation().decimals or _is_unwieldy(atom)) for atom in value.atoms)
