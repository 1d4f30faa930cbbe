"""The gain that gives A − BK, or A − LC, the wanted poles: for any number of inputs, and any rank."""

from __future__ import annotations

from dataclasses import dataclass, replace

from symctrl.algebra.build import det, named, s
from symctrl.algebra.elimination import awkwardness
from symctrl.algebra.expression import Expr, Name, Quotient
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.solvers.placement.gain_by_coefficients import LARGEST_DIRECT_DETERMINANT, by_coefficients
from symctrl.solvers.placement.gain_by_formula import by_ackermann, by_canonical_form, in_old_state, is_canonical
from symctrl.solvers.placement.single_input import single_input
from symctrl.solvers.placement.wanted_poles import Wanted, polynomial_name
from symctrl.solvers.shared.characteristic import characteristic_polynomial, factored, shifted
from symctrl.solvers.shared.forms import name_in, written_out
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import hidden_polynomial, rank_in, rank_test
from symctrl.solvers.structure.mode_lists import ModeList, modes_in_words, modes_of
from symctrl.solvers.structure.new_state import Model, Naming
from symctrl.solvers.structure.splitting import split_by
from symctrl.solvers.task import Choice
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Check, Derivation, Step, collect

METHODS = ("coefficients", "canonical", "ackermann")


class PlacementChoice(Choice):
    pass


class PolesCanBePlaced(Step):
    dual: bool
    rank: Equal
    order: int

    def holds(self) -> bool:
        return rank_in(self.rank) == self.order


class FixedModes(Step):
    """`rest` is the wanted polynomial without them, if they were among the wanted poles. `part` is what can move."""

    dual: bool
    modes: ModeList
    rest: Equal | None
    part: tuple[Name, ...]


class ClosedLoopCheck(Check):
    matrix: Equal
    working: tuple[Step, ...]
    agreement: Equal


@dataclass(frozen=True)
class Design:
    """`fixed` are the modes that no gain moves. `polynomial` is that of the loop, in terms of the wanted one."""

    pair: Pair
    gain: Name
    polynomial: Expr
    fixed: ModeList | None

    @property
    def loop(self) -> Expr:
        return self.pair.closed_by(self.gain)

    def loop_matrix(self, letter: str = "A", sub: str = "cl") -> Equal:
        return define(named(letter, matrix_of(self.loop), sub), self.loop, written_out(self.loop))

    def check(self, letter: str = "A", sub: str = "cl") -> ClosedLoopCheck:
        matrix = self.loop_matrix(letter, sub)
        working, _ = collect(characteristic_polynomial(name_in(matrix), "s"))
        return ClosedLoopCheck(matrix, working, equal(det(shifted(name_in(matrix), s)), self.polynomial))


def usual_method(pair: Pair) -> Choice:
    if pair.order > 1 and is_canonical(pair):
        return PlacementChoice("canonical")
    return PlacementChoice(method_for_order(pair.order))


def method_for_order(order: int) -> str:
    return "coefficients" if order <= LARGEST_DIRECT_DETERMINANT else "ackermann"


def design(pair: Pair, wanted: Wanted, method: str, naming: Naming) -> Derivation[Design]:
    gain = Name("L" if pair.dual else "K", bold=True)
    Q, rank = yield from rank_test(pair)
    fixed = hidden_polynomial(pair)
    _require_possible(pair, wanted, fixed)
    if rank == pair.order:
        yield PolesCanBePlaced(pair.dual, has_rank(Q, rank), pair.order)
    if wanted.poles:
        yield wanted.step()
    if rank == pair.order:
        return Design(pair, (yield from _placed(pair, wanted.name, gain, method, naming)), wanted.name, None)
    if rank == 0:
        modes = modes_of(pair.dynamics)
        yield FixedModes(pair.dual, modes, None, ())
        return Design(
            pair, replace(gain, value=pair.turned(Matrix.zeros(pair.B.width, pair.order))), wanted.name, modes
        )
    split = yield from split_by(Model.of_pair(pair), pair.dual, naming)
    movable, stuck = (split.subsystem(part).pair(pair.dual) for part in split.parts)
    modes, target, rest = modes_of(stuck.dynamics), wanted.name, None
    whole: Expr = wanted.name * factored(fixed, "s")
    if wanted.polynomial.degree == pair.order:
        target, whole = polynomial_name(wanted.polynomial // fixed, wanted.sub + "1"), wanted.name
        rest = define(target, Quotient(wanted.name, factored(fixed, "s")))
    yield FixedModes(pair.dual, modes, rest, (movable.dynamics, movable.port))
    if method != "coefficients" and movable.B.width == 1:
        yield from rank_test(movable)
    part = yield from _placed(movable, target, replace(gain, sub="1", accent=naming.accent), method, naming.following)
    padded = pair.joined([part, pair.zeros(pair.B.width, stuck.order)])
    return Design(pair, (yield from in_old_state(pair, split.change, padded, gain)), whole, modes)


def _require_possible(pair: Pair, wanted: Wanted, fixed: Polynomial) -> None:
    count, movable = wanted.polynomial.degree, pair.order - fixed.degree
    if count == movable:
        return
    if count != pair.order:
        instead = f", or {movable} for the modes that can be moved" if 0 < movable < pair.order else ""
        needed = f"{pair.order} poles are" if pair.order > 1 else "1 pole is"
        raise wanted.error(f"{needed} needed{instead}, but {count} {'is' if count == 1 else 'are'} given")
    if (remainder := wanted.polynomial % fixed).degree < 0:
        return
    rely_on_nonzero(min((each for each in remainder.coefficients if each), key=awkwardness))
    missing = fixed // fixed.gcd(wanted.polynomial)
    able, gain = ("observable", "observer gain") if pair.dual else ("controllable", "state feedback")
    raise Refusal(
        f"these poles cannot be placed: {modes_in_words(missing)} {'is' if missing.degree == 1 else 'are'} not {able}, "
        f"so no {gain} can move {'it' if missing.degree == 1 else 'them'}; keep each un{able} mode among the poles"
        + (f", or give only the {movable} that can be chosen" if movable else "")
    )


def _placed(pair: Pair, wanted: Name, gain: Name, method: str, naming: Naming) -> Derivation[Name]:
    """For a pair of full rank. With one input, the reader has seen its Q, if the method needs that."""
    if pair.B.width > 1:
        single = yield from single_input(pair, gain)
        yield from rank_test(single.pair)
        found = yield from _placed(single.pair, wanted, Name(gain.letter.lower(), bold=True), method, naming)
        return (yield from single.whole_gain(found, gain))
    if method == "canonical":
        return (yield from by_canonical_form(pair, wanted, gain, naming))
    return (yield from (by_ackermann if method == "ackermann" else by_coefficients)(pair, wanted, gain))
