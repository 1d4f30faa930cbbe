"""Results on the way to an answer, and the slips that are made there, for the tasks that share them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeAlias, TypeVar

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Grid, Negative, Power, Product, Quotient, Sum, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.problems.trees import ONE, ZERO
from symctrl.solvers.marking.numbers import Numbers, characteristic, eigenvalues, krylov, mp, resolvent_parts, roots
from symctrl.solvers.marking.orders import in_any_order
from symctrl.solvers.marking.rules import Equation, Jointly, Key, Marking, Slip, Value
from symctrl.solvers.marking.scene import Formula, Scene

K = TypeVar("K", bound=Key)
OfMatrix: TypeAlias = Callable[[Scene, Numbers], Numbers]
"""A result as a function of A, so that it can be worked out for a mistaken A too."""
_COMMON_KEYS = ("positive", "assume", "convention")


def on_the_way(key: K) -> K:
    """An intermediate result: it may be given, though the solver's answer does not have it."""
    return replace(key, needed=False, extra=True)


def posed_as(task: str, *kept: str, **changes: object) -> Callable[[Problem], Problem]:
    """Another task on the same data."""

    def pose(problem: Problem) -> Problem:
        spare = dict.fromkeys(set(problem.keys()) - {*kept, *_COMMON_KEYS})
        return problem.with_values(**{**spare, **changes, "task": task})

    return pose


def sign_slips(A: Matrix, result: OfMatrix, variable: str) -> list[Slip]:
    """sI + A, or sI − A with the sign changed on the diagonal only or off it only."""

    def with_signs(diagonal: int, elsewhere: int) -> Formula:
        signs = [[diagonal if i == j else elsewhere for j in range(A.height)] for i in range(A.height)]
        mistaken = Matrix([entry * sign for entry, sign in zip(*rows)] for rows in zip(A.rows, signs))
        return lambda scene: result(scene, scene.given(mistaken))

    return [Slip(f"sign_in_{variable}I_A", with_signs(*signs)) for signs in ((-1, -1), (1, -1), (-1, 1))]


def resolvent_slips(A: Matrix, result: OfMatrix, variable: str = "s") -> list[Slip]:
    """For anything that is made from (sI − A)⁻¹."""
    return [
        Slip("adjugate_not_transposed", lambda scene: result(scene, scene.given(A.T))),
        *sign_slips(A, result, variable),
    ]


def resolvent(scene: Scene, A: Numbers, variable: str = "s") -> Numbers:
    return (scene[variable] * mp.eye(A.rows) - A) ** -1


def polynomial_of(A: Matrix, variable: str = "s") -> Value:
    def determinant(scene: Scene, matrix: Numbers) -> Numbers:
        return mp.polyval(characteristic(matrix), scene[variable])

    def right(scene: Scene) -> Numbers:
        return determinant(scene, scene.given(A))

    slips = sign_slips(A, determinant, variable)
    return on_the_way(Value("characteristic", right, slips=slips, form="polynomial", variable=variable))


def spectrum(name: str, values: Callable[[Scene], list[Numbers]]) -> Jointly:
    """Each value may be listed once, or as often as it occurs."""
    rule = in_any_order(on_the_way(Key(name, form="list", exists=lambda scene: bool(values(scene)))), values)
    opposite = in_any_order(rule.keys[0], lambda scene: [-value for value in values(scene)])
    return replace(rule, slips=[("roots_negated", opposite.ways[0])])


def eigenvalue_working(A: Matrix, variable: str = "s") -> Marking:
    return [polynomial_of(A, variable), spectrum("eigenvalues", lambda scene: eigenvalues(scene.given(A)))]


def resolvent_working(A: Matrix, variable: str = "s") -> Marking:
    def adjugate(scene: Scene, matrix: Numbers) -> Numbers:
        terms = enumerate(reversed(resolvent_parts(matrix)[1]))
        return sum((term * scene[variable] ** power for power, term in terms), mp.zeros(A.height))

    def inverse(scene: Scene, matrix: Numbers) -> Numbers:
        return resolvent(scene, matrix, variable)

    def inverts(scene: Scene) -> Iterator[Equation]:
        shifted = scene[variable] * mp.eye(A.height) - scene.given(A)
        yield Equation(f"resolvent in {variable}", shifted * scene.typed("resolvent"), mp.eye(A.height))

    def value(name: str, result: OfMatrix) -> Value:
        slips = resolvent_slips(A, result, variable)
        return on_the_way(Value(name, lambda scene: result(scene, scene.given(A)), slips=slips, variable=variable))

    last = replace(value("resolvent", inverse), properties=inverts)
    return [*eigenvalue_working(A, variable), value("adjugate", adjugate), last]


def krylov_working(A: Matrix, port: Matrix, *, dual: bool = False) -> Value:
    """Q_c of A and B, or Q_o of A and C."""

    def built(scene: Scene, dynamics: Matrix) -> Numbers:
        matrix, beside = scene.given(dynamics), scene.given(port)
        return krylov(matrix.T, beside.T).T if dual else krylov(matrix, beside)

    slips = [Slip("A_transposed", lambda scene: built(scene, A.T))]
    return on_the_way(Value("Qo" if dual else "Qc", lambda scene: built(scene, A), slips=slips))


def krylov_matrices(system: System) -> Marking:
    ports = ((system.B, False), (system.C, True))
    return [krylov_working(system.A, port, dual=dual) for port, dual in ports if port]


def poles_of(function: Exact) -> Jointly:
    def poles(scene: Scene) -> list[Numbers]:
        factors = [Polynomial.of(Exact(f.terms), "s") for f, power in function.divisors.items() for _ in range(power)]
        return [pole for factor in factors for pole in roots([*map(scene.number, reversed(factor.coefficients))])]

    return spectrum("poles", poles)


def missing_ramp(key: str, variable: str = "t") -> list[Slip]:
    """A repeated eigenvalue taken for a simple one: the term t·e^{λt} is lost, or its factor t."""

    def without(stand_in: Expr) -> Formula:
        def result(scene: Scene) -> Numbers:
            right = scene.solution[key]
            assert isinstance(right, Grid)
            return scene.given(Grid(tuple(tuple(_put(e, variable, stand_in) for e in row) for row in right.rows)))

        return result

    return [Slip(f"missing_{variable}", without(stand_in), local=True) for stand_in in (ZERO, ONE)]


def _put(tree: Expr, variable: str, value: Expr) -> Expr:
    """Put the value for the variable where it is a factor, and not where it is in an exponent or an angle."""
    match tree:
        case Symbol(name) if name == variable:
            return value
        case Sum(parts) | Product(parts):
            return type(tree)(tuple(_put(part, variable, value) for part in parts))
        case Negative(operand):
            return -_put(operand, variable, value)
        case Quotient(above, below) | Power(above, below):
            return type(tree)(_put(above, variable, value), below)
    return tree
