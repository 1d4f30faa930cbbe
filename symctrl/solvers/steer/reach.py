"""The vector d that the input has to cancel, and whether any input can."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import named, number, plus, zero_matrix
from symctrl.algebra.elimination import null_space
from symctrl.algebra.expression import Expr, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_plain
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.steer.journey import Journey, integration_lines
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Record, Result, Step


class SteeringOffset(Step):
    parts: tuple[Equal, ...]
    offset: Equal


class BlindRow(Record):
    """A row that annihilates Q_c, so that no input changes its product with the state's offset."""

    row: Equal
    annihilates: Equal
    component: Equal
    verdict: Compare


class WithinReach(Step):
    rows: tuple[BlindRow, ...]
    reachable: bool

    def holds(self) -> bool:
        return self.reachable == all(row.verdict.relation == "=" for row in self.rows)


class UnreachableAnswer(Answer):
    obstacle: Compare
    reachable: bool = False

    def holds(self) -> bool:
        return self.reachable == (self.obstacle.relation == "=")

    def results(self) -> Mapping[str, Result]:
        return {"reachable": self.reachable, "u": None}


class UnreachableCheck(Check):
    products: tuple[Equal, ...]


def offset(journey: Journey, phi: Matrix) -> Derivation[Name]:
    terms: list[Expr] = [journey.start]
    parts = []
    if not journey.x1.is_zero:
        back = exponential_of(journey.A, phi, show(-journey.t1))
        target = back * journey.target
        parts.append(equal(target, Product((grid(matrix_of(back)), grid(journey.x1))), grid(matrix_of(target))))
        terms.append(-target)
    if not journey.f.is_zero:
        drift = journey.drift(phi)
        parts.append(equal(drift, *integration_lines(journey, matrix_of(drift.integrand)), grid(matrix_of(drift))))
        terms.append(drift)
    d = named("d", matrix_of(plus(terms)))
    yield SteeringOffset(tuple(parts), define(d, plus(terms)))
    return d


def within_reach(Q: Name, d: Name) -> WithinReach:
    """All the blind rows if the target can be reached, and otherwise the first that is in the way."""
    rows = tuple(_blind_rows(Q, d))
    obstacles = tuple(row for row in rows if row.verdict.relation == "!=")
    return WithinReach(obstacles[:1] or rows, reachable=not obstacles)


def _blind_rows(Q: Name, d: Name) -> list[BlindRow]:
    vectors, rows = null_space(matrix_of(Q).T), []
    for index, vector in enumerate(vectors, 1):
        a = named("a", vector.T, index if len(vectors) > 1 else "")
        component = vector.T * matrix_of(d)
        rows.append(
            BlindRow(
                define(a),
                equal(a * Q, zero_matrix(1, matrix_of(Q).width)),
                equal(a * d, Product((grid(vector.T), grid(matrix_of(d)))), show_plain(component)),
                Compare(a * d, "=" if component.is_zero else "!=", number(0)),
            )
        )
    return rows


def out_of_reach(journey: Journey, obstacle: BlindRow) -> Derivation[None]:
    yield UnreachableAnswer(obstacle.verdict)
    row, zero = obstacle.row.first, zero_matrix(1, journey.B.width)
    A, B = named("A", journey.A), named("B", journey.B)
    yield UnreachableCheck(tuple(equal(row * A**k * B if k else row * B, zero) for k in range(journey.A.height)))
