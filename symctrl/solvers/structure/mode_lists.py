"""The modes of one part of a system, and whether modes decay."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from symctrl.algebra.build import det, number
from symctrl.algebra.complex_parts import real_part
from symctrl.algebra.expression import Call, Expr, Name, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.plain_text import typed
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.roots import zeros_of_factors
from symctrl.algebra.show import grid, show, show_factors, show_polynomial
from symctrl.algebra.signs import sign
from symctrl.solvers.shared.characteristic import factored, shifted
from symctrl.solvers.shared.comparing import RELATIONS, against_zero
from symctrl.solvers.shared.values import has_parameters, hurwitz_minors
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.step import Record


class ModeList(Record):
    """The roots of `polynomial`: the `values`, each as often as it is repeated, and those of the factor `unsolved`."""

    polynomial: Equal
    values: tuple[Expr, ...]
    unsolved: Expr | None

    def holds(self) -> bool:
        whole = Polynomial.of(scalar_of(self.polynomial.last), "s")
        solved, remainder = divmod(whole, Polynomial.of(scalar_of(self.unsolved or number(1)), "s"))
        counts = Counter(map(scalar_of, self.values))
        are_roots = not any(any(solved.taylor(value, count)) for value, count in counts.items())
        return remainder.degree < 0 and are_roots and solved.degree == len(self.values)


class Decay(Record):
    """One `mode` by its real part, or all the roots of a `factor` by Hurwitz's conditions on it."""

    mode: Expr | None
    factor: Expr | None
    conditions: tuple[Compare, ...]
    decays: bool

    def holds(self) -> bool:
        return self.decays == all(each.relation == (">" if self.factor else "<") for each in self.conditions)


def needs_discriminant(factor: Polynomial) -> bool:
    """Whether the form of its roots depends on the parameters. Such a factor is left unsolved, to spare the cases."""
    return factor.degree > 1 and has_parameters(factor)


def _roots(polynomial: Polynomial) -> tuple[tuple[Expr, ...], Expr | None]:
    factors = irreducible_factors(polynomial)
    unsolved = [pair for pair in factors if needs_discriminant(pair[0])]
    found = zeros_of_factors([pair for pair in factors if pair not in unsolved])
    values = tuple(show(zero.value) for zero in found for _ in range(zero.multiplicity))
    return values, show_factors(unsolved, "s") if unsolved else None


def modes_of(block: Name) -> ModeList:
    polynomial = matrix_of(block).characteristic()
    written = equal(det(shifted(block, Symbol("s"))), show_polynomial(polynomial, "s"), factored(polynomial, "s"))
    return ModeList(written, *_roots(polynomial))


def modes_in_words(polynomial: Polynomial) -> str:
    """For a refusal: "the mode at 2", "the modes at -1 + i and -1 - i"."""
    values, unsolved = _roots(polynomial)
    repeats = {1: "", 2: " (twice)"}
    listed = [typed(value) + repeats.get(count, f" ({count} times)") for value, count in Counter(values).items()]
    *others, last = [*listed, *([f"the roots of {typed(unsolved)}"] if unsolved else [])]
    places = f"{', '.join(others)} and {last}" if others else last
    return f"the {'modes' if polynomial.degree > 1 else 'mode'} at {places}"


def mode_decay(mode: Expr) -> Decay:
    value = scalar_of(mode)
    side = -sign(-real_part(value))  # where the parameters decide, the generic case is the one that decays
    return Decay(
        mode, None, (Compare(mode if value.is_real else Call("re", mode), RELATIONS[side], number(0)),), side < 0
    )


def factor_decay(factor: Polynomial) -> Decay:
    """It stops at the first condition that fails."""
    conditions = []
    for written in _hurwitz(factor):
        conditions.append(against_zero(written))
        if conditions[-1].relation != ">":
            break
    return Decay(None, show_polynomial(factor, "s"), tuple(conditions), conditions[-1].relation == ">")


def decay_of(polynomial: Polynomial) -> tuple[Decay, ...]:
    """For all its roots, a complex pair counting once."""
    factors = sorted(irreducible_factors(polynomial), key=repr)
    solved = zeros_of_factors([pair for pair in factors if not needs_discriminant(pair[0])])
    by_value = (mode_decay(show(zero.value)) for zero in solved if zero.side >= 0)
    return (*by_value, *(factor_decay(factor) for factor, _ in factors if needs_discriminant(factor)))


def _hurwitz(monic: Polynomial) -> Iterator[Expr]:
    yield from (show(monic[power]) for power in reversed(range(monic.degree)))
    yield from (det(grid(corner)) for corner in hurwitz_minors(monic))
