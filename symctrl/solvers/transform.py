"""A change of state by a given P, (2.5.1) to (2.5.8), and what it leaves unchanged."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import det, named, number, s
from symctrl.algebra.expression import Accent, Call, Expr, Product, Symbol
from symctrl.algebra.integration import S
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show_plain, show_pulled
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.characteristic import adjugate_at, characteristic_polynomial, factored, shifted
from symctrl.solvers.shared.eigenvalues import roots_of, spectral_variable
from symctrl.solvers.shared.forms import matrix_over, values_by_letter
from symctrl.solvers.shared.inverse import inverse_working, invert
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, OLD_FROM_NEW, Change, convention
from symctrl.solvers.shared.systems import names_of, ports, transfer_of
from symctrl.solvers.shared.values import has_parameters
from symctrl.solvers.shared.writing import given, given_system, matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step, collect

LARGEST_WRITTEN_TWICE = 4
LARGEST_WRITTEN_ADJUGATE = 3


class ChangeQuestion(Question):
    new_from_old: bool
    whole_system: bool
    matrices: tuple[Equal, ...]


class ChangeInverse(Step):
    working: Step | None
    invertible: Compare
    inverse: Equal


class ChangedMatrices(Step):
    new_from_old: bool
    has_input: bool
    has_output: bool
    lines: tuple[Equal, ...]


class InvariantEigenvalues(Step):
    """`roots` is None where the polynomial holds parameters."""

    new_from_old: bool
    variable: Symbol
    polynomials: tuple[Step, ...]
    same: Equal
    roots: Step | None


class InvariantTransfer(Step):
    new_from_old: bool
    numerators: tuple[Equal, ...]
    same: Equal


class ChangeAnswer(Answer):
    new_from_old: bool
    matrices: tuple[Equal, ...]

    def results(self) -> Mapping[str, Result]:
        return values_by_letter(self.matrices)


class ChangeCheck(Check):
    work: Equal


def solve(problem: Problem, _method: str) -> Derivation[None]:
    system = problem.system()
    P, meaning = problem.matrix("P", system.order, system.order), convention(problem, OLD_FROM_NEW)
    if not P.det():
        raise Refusal("P is singular, since det P = 0; a change of state needs an invertible P")
    new_from_old, has_input, has_output = meaning == NEW_FROM_OLD, system.B is not None, system.C is not None
    yield ChangeQuestion(new_from_old, has_input or has_output, (*given_system(system), *given(P=P)))
    name, inverse = named("P", P), invert(P)
    working, chain = inverse_working(P, name, inverse)
    yield ChangeInverse(working, Compare(det(name), "!=", number(0)), equal(*chain))
    change = Change(inverse, P, meaning) if new_from_old else Change(P, inverse, meaning)
    lines = change.transformed(system)
    worked = (_in_two_products(system.A, change, lines["A"]), *(lines[key] for key in "BC" if key in lines))
    yield ChangedMatrices(new_from_old, has_input, has_output, worked)
    new = System(**{letter: matrix_of(line.first) for letter, line in lines.items()})
    yield _same_eigenvalues(system.A, new.A, new_from_old)
    if has_input and has_output:
        yield _same_transfer_function(system, new, new_from_old)
    yield ChangeAnswer(new_from_old, tuple(line.ends for line in lines.values()))
    old_A, new_A = named("A", system.A), lines["A"].first
    left, right = (name * old_A, new_A * name) if new_from_old else (old_A * name, name * new_A)
    yield ChangeCheck(equal(left, grid(matrix_of(left)), right))


def _in_two_products(A: Matrix, change: Change, line: Equal) -> Equal:
    """The chain with A times its right factor worked out on the way."""
    halfway = Product((show_pulled(change.inverse), grid(A * change.basis)))
    return equal(*line.sides[:-1], halfway, line.last)


def _same_eigenvalues(A: Matrix, new_A: Matrix, new_from_old: bool) -> InvariantEigenvalues:
    variable, polynomial = spectral_variable(A.symbols | new_A.symbols), A.characteristic()
    names = [named("A", A), named("A", new_A, accent="bar")]
    worked = names if A.height <= LARGEST_WRITTEN_TWICE and new_A != A else names[:1]
    steps = [step for name in worked for step in collect(characteristic_polynomial(name, variable))[0]]
    same = equal(*(det(shifted(name, Symbol(variable))) for name in reversed(names)), factored(polynomial, variable))
    numeric = not has_parameters(polynomial)
    roots = roots_of(polynomial, variable, "eigenvalue")[0] if numeric else None
    return InvariantEigenvalues(new_from_old, Symbol(variable), tuple(steps), same, roots)


def _same_transfer_function(old: System, new: System, new_from_old: bool) -> InvariantTransfer:
    (old_top, old_formula), (new_top, new_formula) = _transfer(old, ""), _transfer(new, "bar")
    D = ports(old)[2]
    ratio = matrix_over(matrix_of(old_top.last), factored(old.A.characteristic(), "s"))
    same = equal(new_formula, old_formula, ratio if D.is_zero else ratio + show_plain(D))
    return InvariantTransfer(new_from_old, (old_top, new_top), same)


def _transfer(system: System, accent: Accent) -> tuple[Equal, Expr]:
    """C·adj(sI − A)·B worked out, and the formula for the transfer function."""
    (A, B, C, D), (inputs, outputs, direct) = names_of(system, accent), ports(system)
    adjugate = adjugate_at(system.A.resolvent_parts()[1], S)
    factors = [outputs, adjugate, inputs] if system.order <= LARGEST_WRITTEN_ADJUGATE else [outputs, adjugate * inputs]
    formula = C * Call("adj", shifted(A, s)) * B
    top = equal(formula, Product(tuple(map(grid, factors))), show_plain(outputs * adjugate * inputs))
    return top, transfer_of(A, B, C) if direct.is_zero else transfer_of(A, B, C) + D


TASK = Task(solve, required=("A", "P"), optional=("B", "C", "D"), marking=rules_in("transform"))
