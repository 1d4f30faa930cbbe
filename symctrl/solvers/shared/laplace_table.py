"""From partial fractions back to time, by the table."""

from __future__ import annotations

from functools import lru_cache
from math import factorial

from symctrl.algebra.build import plus, t, times
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.elementary import cos, exp, sin
from symctrl.algebra.evaluate import Value, as_matrix, entrywise
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, InverseTransform, Quotient
from symctrl.algebra.integration import T
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.show import show
from symctrl.solvers.shared.eigenvalues import written_root
from symctrl.solvers.shared.partial_fractions import Expansion, Term
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Step


class TablePairs(Step):
    """`shifted`: some pair is a table row moved by the shift rule. `conjugate`: complex terms were joined."""

    pairs: tuple[Equal, ...]
    shifted: bool
    conjugate: bool


def mode(term: Term) -> Exact:
    """The function of time whose transform is the term without its coefficient."""
    return _mode(term.pole.value, term.power, term.wave)


@lru_cache(maxsize=1 << 6)
def _mode(pole: Exact, power: int, wave: str) -> Exact:
    if wave:
        return exp(real_part(pole) * T) * (cos if wave == "cos" else sin)(imaginary_part(pole) * T)
    return _ramp(power) * exp(pole * T)


def in_time(expansion: Expansion) -> Value:
    whole = combination(list(map(mode, expansion.terms)), [as_matrix(term.value) for term in expansion.terms])
    return whole if isinstance(expansion.terms[0].value, Matrix) else whole[0, 0]


def table_pairs(expansions: list[Expansion]) -> TablePairs:
    """The rows of the table that these expansions need, each once."""
    terms = [term for expansion in expansions for term in expansion.terms if not as_matrix(term.value).is_zero]
    pairs = {}
    for term in terms:
        if term.wave or term.pole.side >= 0:
            fraction = Quotient(term.above, term.below)
            if fraction not in pairs:
                pairs[fraction] = equal(InverseTransform(fraction, witness=mode(term)), _written_mode(term))
    shifted = any((term.wave and term.pole.sigma) or (term.power > 1 and term.pole.value) for term in terms)
    return TablePairs(tuple(pairs.values()), shifted, any(term.pole.side and not term.wave for term in terms))


def sum_of_modes(expansion: Expansion, *, lettered: bool) -> Expr:
    """Each coefficient times its mode, in real form; by its letter or by its value."""
    parts = []
    for term in expansion.terms:
        if as_matrix(term.value).is_zero or term.pole.side < 0:
            continue
        if term.wave or not term.pole.side:
            parts.append(_scaled(term, term.coefficient if lettered else show(term.value), show(mode(term))))
            continue
        envelope = _ramp(term.power) * exp(term.pole.sigma * T) * 2
        angle = term.pole.omega * T
        real = Call("re", term.coefficient) if lettered else show(entrywise(term.value, real_part))
        imaginary = Call("im", term.coefficient) if lettered else show(entrywise(term.value, imaginary_part))
        parts.append(_scaled(term, real, show(envelope * cos(angle))))
        parts.append(_scaled(term, imaginary, show(-envelope * sin(angle))))
    return plus(parts)


def _scaled(term: Term, coefficient: Expr, function: Expr) -> Expr:
    return times(function, coefficient) if isinstance(term.value, Matrix) else times(coefficient, function)


def _ramp(power: int) -> Exact:
    return T ** (power - 1) / factorial(power - 1)


def _written_mode(term: Term) -> Expr:
    if term.wave or not term.pole.side:
        return show(mode(term))
    return times(show(_ramp(term.power)), Call("exp", times(written_root(term.pole), t)))
