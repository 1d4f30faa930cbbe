"""The gain N in u = −Kx + Nr that makes the output settle at a constant reference."""

from __future__ import annotations

from symctrl.algebra.build import identity, named, number
from symctrl.algebra.elimination import rank
from symctrl.algebra.expression import Expr, Inverse, Name, Quotient
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_plain, show_pulled
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.forms import transfer_name, written_out
from symctrl.solvers.shared.inverse import inverse_working, invert
from symctrl.solvers.shared.systems import has_feedthrough, names_of
from symctrl.solvers.shared.values import has_parameters
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.structure.mode_lists import Decay, factor_decay
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step


class ReferenceGain(Step):
    """`conditions` show that the loop settles, as is plain without `parameters`. `spare` means more inputs."""

    conditions: tuple[Decay, ...]
    parameters: bool
    loop: Equal
    working: Step | None
    inverse: Equal
    steady: Equal
    spare: bool
    gain: Equal
    unity: Equal

    def holds(self) -> bool:
        return all(each.decays for each in self.conditions)


def wants_reference(problem: Problem) -> bool:
    if problem.flag("reference") and "C" not in problem:
        raise problem.error("reference", "a reference gain needs C, which is missing")
    return problem.flag("reference")


def settling_conditions(matrix: Matrix, what: str) -> tuple[Decay, ...]:
    factors = [factor for factor, _ in irreducible_factors(matrix.characteristic())]
    decays = [factor_decay(factor) for factor in sorted(factors, key=repr)]
    if not all(each.decays for each in decays):
        raise Refusal(f"there is no reference gain: {what} is not asymptotically stable, so the output does not settle")
    return tuple(decays)


def reference_gain(system: System, K: Name, sub: str = "cl") -> Derivation[Name]:
    A, B, C, D = names_of(system)
    loop = named("A", matrix_of(A - B * K), sub)
    conditions = settling_conditions(matrix_of(loop), "the closed loop")
    inverse = invert(matrix_of(loop))
    working, (start, *ending) = inverse_working(matrix_of(loop), loop, inverse)
    output: Expr = C - D * K if has_feedthrough(system) else C
    formula: Expr = -(output * start * B)
    values: Expr = -(grid(matrix_of(output)) * show_pulled(inverse) * written_out(B))
    if has_feedthrough(system):
        formula, values = formula + D, values + written_out(D)
    steady = matrix_of(formula)
    _require_full_rank(steady)
    single, spare = steady.shape == (1, 1), steady.width > steady.height
    G = transfer_name(steady, "cl", at=number(0))
    solution = Quotient(number(1), G) if single else G.T * Inverse(G * G.T) if spare else Inverse(G)
    N = named("N", scalar_of(solution) if single else matrix_of(solution))
    yield ReferenceGain(
        conditions,
        has_parameters(matrix_of(loop).characteristic()),
        define(loop, A - B * K),
        working,
        equal(start, *ending),
        equal(G, formula, values, show_plain(steady)),
        spare,
        define(N, solution),
        equal(G * N, number(1) if steady.height == 1 else identity(steady.height)),
    )
    return N


def _require_full_rank(steady: Matrix) -> None:
    if steady.height > steady.width:
        raise Refusal("there is no reference gain: there are more outputs than inputs, so not all of them can be set")
    if rank(steady) < steady.height:
        raise Refusal("there is no reference gain: the system has a zero at s = 0, which state feedback cannot move")
