"""A minimal realization, from a state-space model or from G(s)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import named, over, s, times
from symctrl.algebra.calculus import limit_at_infinity
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Limit, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.show import show, show_plain
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.characteristic import factored
from symctrl.solvers.shared.forms import INFINITY, transfer_name, values_by_letter
from symctrl.solvers.shared.reduction import has_rank
from symctrl.solvers.shared.systems import ports, transfer_of
from symctrl.solvers.shared.typed_ratio import reads_alike, typed_ratio
from symctrl.solvers.shared.writing import define, given_system, matrix_of
from symctrl.solvers.structure.krylov import krylov_name, rank_in, rank_test
from symctrl.solvers.structure.mode_lists import ModeList, modes_of
from symctrl.solvers.structure.new_state import Model, Naming
from symctrl.solvers.structure.splitting import split_by
from symctrl.solvers.structure.stacked_realization import companion_blocks, gilbert, has_simple_real_poles
from symctrl.solvers.task import Choice, Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step


class MinimalQuestion(Question):
    from_model: bool
    matrices: tuple[Equal, ...]


class MinimalChoice(Choice):
    from_model: bool


class StrictlyProperPart(Step):
    """`lowest` is None if G was typed as it is written here, and `rest` is None if D is zero."""

    lowest: Equal | None
    feedthrough: Equal
    rest: Equal | None


class HiddenPartDropped(Step):
    """`kept` is empty if no state is left."""

    dual: bool
    modes: ModeList
    kept: tuple[Equal, ...]


class MinimalAnswer(Answer):
    """`matrices` are A, B, C and D; only D if the order is 0. `ranks` are those of its Q_c and Q_o."""

    order: int
    unchanged: bool
    matrices: tuple[Equal, ...]
    ranks: tuple[Equal, ...]

    def holds(self) -> bool:
        if len(self.matrices) == 1:
            return self.order == 0
        return [*map(rank_in, self.ranks), matrix_of(self.matrices[0].last).height] == [self.order] * 3

    def results(self) -> Mapping[str, Result]:
        return {"A": (), "B": (), "C": (), **values_by_letter(self.matrices), "order": self.order}


class SameTransferFunction(Check):
    work: Equal


def solve(problem: Problem, method: str) -> Derivation[None]:
    naming = Naming.read(problem)
    if _from_model(problem):
        if method == "gilbert":
            raise Refusal("Gilbert's method starts from G(s); for a state-space model use the method decomposition")
        system = problem.system()
        yield MinimalQuestion(from_model=True, matrices=given_system(system))
        start, D = Model.of(system), ports(system)[2]
        model = yield from _reduced(start, (False, True), naming)
        unchanged, original = model == start, _transfer(start, D)
    else:
        original, strict, D = yield from _read_transfer(problem)
        unchanged, model = False, None if matrix_of(strict).is_zero else (yield from _realized(strict, method, naming))
    names = [named(letter, name.value, "m") for letter, name in model.names.items()] if model else []
    minimal = Model(*names) if names else None
    order = matrix_of(names[0]).height if names else 0
    ranks = tuple(has_rank(krylov_name(minimal.pair(dual)), order) for dual in (False, True) if minimal)
    yield MinimalAnswer(order, unchanged, tuple(map(define, [*names, named("D", D)])), ranks)
    yield SameTransferFunction(equal(_transfer(minimal, D), show_plain(matrix_of(original)), original))


def _from_model(problem: Problem) -> bool:
    """A part's own keys win over those that it inherits."""
    own = [key for key in "GA" if key in problem and key not in problem.inherited]
    if len(own) == 2:
        raise problem.error("G", "give either G or A, B and C, but not both")
    if "G" in problem and own != ["A"]:
        return False
    if missing := [key for key in "ABC" if key not in problem]:
        raise problem.error("", f"minimal needs G, or else A, B and C; missing: {', '.join(missing)}")
    return True


def _transfer(model: Model | None, D: Matrix) -> Expr:
    if model is None:
        return named("D", D)
    strict = transfer_of(*model.names.values())
    return strict if D.is_zero else strict + named("D", D)


def _reduced(model: Model, sides: tuple[bool, ...], naming: Naming) -> Derivation[Model | None]:
    """The controllable part, and then the observable part of that. None if no state is left."""
    for dual in sides:
        pair = model.pair(dual)
        _, rank = yield from rank_test(pair)
        if rank == 0:
            yield HiddenPartDropped(dual, modes_of(model.A), ())
            return None
        if rank < pair.order:
            split = yield from split_by(model, dual, naming)
            kept, dropped = map(split.subsystem, split.parts)
            yield HiddenPartDropped(dual, modes_of(dropped.A), tuple(map(define, kept.names.values())))
            model, naming = kept, naming.following
    return model


def _limit(entry: Exact) -> Exact:
    function = RationalFunction.of(entry)
    if function.numerator.degree > function.denominator.degree:
        raise Refusal("G is not regular (proper): it grows without bound as s does, so no state-space model has it")
    return limit_at_infinity(entry, "s") or Exact.of(0)


def _read_transfer(problem: Problem) -> Derivation[tuple[Name, Name, Matrix]]:
    """G, its strictly proper part, and D."""
    written, G = problem.typed_matrix("G", variables="s"), problem.matrix("G", variables="s")
    name, D = transfer_name(G), G.map(_limit)
    as_typed = written.rows[0][0] if G.shape == (1, 1) else written
    yield MinimalQuestion(from_model=False, matrices=(equal(name, as_typed),))
    strict = name if D.is_zero else transfer_name(G - D, "0")
    yield StrictlyProperPart(
        _in_lowest_terms(name, as_typed),
        equal(named("D", D), Limit(name, s, INFINITY), show_plain(D)),
        None if D.is_zero else equal(strict, name - named("D", D), show_plain(G - D)),
    )
    return name, strict, D


def _in_lowest_terms(name: Name, as_typed: Expr) -> Equal | None:
    """A single ratio shows the factors that cancel."""
    lowest = show_plain(matrix_of(name))
    if reads_alike(as_typed, lowest):
        return None
    if name.bold or matrix_of(name).is_zero:
        return equal(name, lowest)
    top, bottom = typed_ratio(as_typed)
    if top.gcd(bottom).degree == 0:
        return equal(name, lowest)
    above = times(show(top.lead / bottom.lead), factored(top, "s"))
    return equal(name, over(above, factored(bottom, "s")), lowest)


def _realized(strict: Name, method: str, naming: Naming) -> Derivation[Model | None]:
    if method == "gilbert":
        if not has_simple_real_poles(matrix_of(strict)):
            raise Refusal(
                "Gilbert's method needs every denominator to split into distinct real linear factors; "
                "use the method decomposition"
            )
        return Model.of((yield from gilbert(strict)))
    system, by_rows = yield from companion_blocks(strict)
    return (yield from _reduced(Model.of(system), (not by_rows,), naming))


def choose(problem: Problem) -> Choice:
    if _from_model(problem):
        return MinimalChoice("decomposition", from_model=True)
    G = problem.matrix("G", variables="s")
    by_residues = min(G.shape) > 1 and not G.is_zero and G.symbols == {"s"} and has_simple_real_poles(G)
    return MinimalChoice("gilbert" if by_residues else "decomposition", from_model=False)


TASK = Task(
    solve,
    required=(),
    optional=("A", "B", "C", "D", "G"),
    methods=("decomposition", "gilbert"),
    choose=choose,
    marking=rules_in("minimal"),
)
