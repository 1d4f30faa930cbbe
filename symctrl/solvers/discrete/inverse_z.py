"""From F(z) back to a sequence: partial fractions of F(z)/z, and the table."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.algebra.build import plus, times
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.evaluate import as_matrix
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, InverseTransform, Quotient, Symbol
from symctrl.algebra.matrix import Matrix, combination
from symctrl.algebra.sequences import binomial_mode
from symctrl.algebra.show import show
from symctrl.algebra.show_sequence import show_sequence
from symctrl.solvers.discrete.sequences import lettered_mode, polar_form
from symctrl.solvers.shared.eigenvalues import Eigenvalue
from symctrl.solvers.shared.partial_fractions import Expansion, Term
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Step, collect

z = Symbol("z")


class SequenceTable(Step):
    """`conjugate`: complex terms were joined."""

    polar: tuple[Step, ...]
    pairs: tuple[Equal, ...]
    conjugate: bool


def from_table(expansion: Expansion) -> tuple[SequenceTable, Matrix, Expr]:
    """For an expansion of F(z)/z: the rows of the table, the sequence, and that written mode by mode."""
    terms = [term for term in expansion.terms if not as_matrix(term.value).is_zero]
    polar, _ = collect(polar_form(dict.fromkeys(term.pole for term in terms)))
    upper = [term for term in terms if term.pole.side >= 0]
    table = SequenceTable(polar, tuple(map(_row, upper)), any(term.pole.side and not term.wave for term in terms))
    value = combination(list(map(_mode, expansion.terms)), [as_matrix(term.value) for term in expansion.terms])
    return table, value, plus(part for term in upper for part in _in_real_form(term))


def _mode(term: Term) -> Exact:
    mode = binomial_mode(term.pole.value, term.power - 1)
    return {"cos": real_part, "sin": imaginary_part}[term.wave](mode) if term.wave else mode


def _written(term: Term) -> Expr:
    if term.wave:
        return show_sequence(_mode(term))
    pole = term.pole
    return lettered_mode(pole.name if isinstance(pole, Eigenvalue) and pole.side else show(pole.value), term.power - 1)


def _row(term: Term) -> Equal:
    fraction = Quotient(times(term.above, z) if term.wave == "sin" else times(z, term.above), term.below)
    return equal(InverseTransform(fraction, "z", _mode(term)), _written(term))


def _in_real_form(term: Term) -> Sequence[Expr]:
    coefficient: Expr = term.coefficient if isinstance(term.value, Matrix) else show(term.value)
    if term.wave or not term.pole.side:
        parts = [(_written(term), coefficient)]
    else:
        mode = _mode(term) * 2
        parts = [
            (show_sequence(real_part(mode)), Call("re", coefficient)),
            (show_sequence(-imaginary_part(mode)), Call("im", coefficient)),
        ]
    return [times(*part) if isinstance(term.value, Matrix) else times(*reversed(part)) for part in parts]
