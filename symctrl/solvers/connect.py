"""Series, parallel and feedback connections of two state-space models."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count

from symctrl.algebra.assumptions import current
from symctrl.algebra.build import identity, named, negated, number, plus, zero_matrix
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Blocks, Expr, Inverse, Name, Product
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import grid, show, show_plain
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.errors import Refusal
from symctrl.problems.problem import Problem
from symctrl.problems.source import counted
from symctrl.solvers.shared.characteristic import adjugate_at
from symctrl.solvers.shared.inverse import invert
from symctrl.solvers.shared.keys import summing_sign
from symctrl.solvers.shared.systems import names_of
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Result, Step

Term = tuple[int, tuple[Name, ...]]
"""A sign, and a product of matrices that ends in a state or in the input."""


class ConnectionQuestion(Question):
    connection: str
    sign: int
    unity: bool
    first: tuple[Equal, ...]
    second: tuple[Equal, ...]


class ConnectionSignals(Step):
    """`loop` defines E, which solves a loop that runs through both direct terms."""

    connection: str
    sign: int
    loop: Equal | None
    signals: tuple[Equal, ...]
    rates: tuple[Equal, ...]


class ConnectionBlocks(Step):
    state: Equal
    products: tuple[Equal, ...]
    matrices: tuple[Equal, ...]


class ConnectionAnswer(Answer):
    matrices: tuple[Equal, ...]

    def results(self) -> Mapping[str, Result]:
        return dict(zip("ABCD", (each.last for each in self.matrices)))


class ConnectionCheck(Check):
    """The transfer functions, or for several inputs or outputs their values at one `point`."""

    point: Expr | None
    parts: tuple[Equal, ...]
    joined: Equal


@dataclass(frozen=True)
class Part:
    """One of the two systems, with its matrices named. A static gain has only D."""

    index: int
    matrices: dict[str, Name]

    @property
    def order(self) -> int:
        return matrix_of(self.matrices["A"]).height if "A" in self.matrices else 0

    @property
    def D(self) -> Matrix:
        return matrix_of(self.matrices["D"])

    @property
    def state(self) -> Name:
        return _vector("x", self.order, self.index)

    def through(self, letter: str, terms: list[Term]) -> list[Term]:
        name = self.matrices.get(letter)
        if name is None or matrix_of(name).is_zero:
            return []
        unit = matrix_of(name) == Matrix.identity(self.D.height) and not self.order
        return terms if unit else [(sign, (name, *factors)) for sign, factors in terms]

    def output(self, driving: list[Term]) -> list[Term]:
        return self.through("C", [(1, (self.state,))]) + self.through("D", driving)

    def rate(self, driving: list[Term]) -> list[Term]:
        return self.through("A", [(1, (self.state,))]) + self.through("B", driving)


def _vector(letter: str, size: int, index: int | str = "") -> Name:
    """A vector of free variables, so that an equation in it is checked for all their values."""
    entries = [f"({letter}{index} {k})" for k in range(size)]
    current().variables.update(entries)
    return named(letter, Matrix.column_of(map(Exact.symbol, entries)), index)


def _sum(terms: list[Term], height: int, width: int = 1) -> Expr:
    products = [(sign, factors or (identity(height),)) for sign, factors in terms]
    written = [Product(factors) if factors[1:] else factors[0] for _, factors in products]
    signed = [tree if sign > 0 else negated(tree) for (sign, _), tree in zip(products, written)]
    return plus(signed) if terms else zero_matrix(height, width)


def solve(problem: Problem, _method: str) -> Derivation[None]:
    connection = problem.choice("connection", ("series", "parallel", "feedback"))
    first, second, sign = _read(problem, connection)
    unity = "second" not in problem
    yield ConnectionQuestion(connection, sign, unity, _given(first), () if unity else _given(second))
    _require_fit(first.D, second.D, connection)
    u = _vector("u", first.D.width)
    loop, driving, output = _wiring(first, second, connection, sign, [(1, (u,))])
    parts = [part for part in (first, second) if part.order]
    height = (second if connection == "series" else first).D.height
    rates = [part.rate(driving[part.index - 1]) for part in parts]

    def line(letter: str, index: int | str, terms: list[Term], size: int, order: int = 0) -> Equal:
        written = _sum(terms, size)
        return equal(named(letter, matrix_of(written), index, order=order), written)

    signals = [
        line("u", p.index, driving[p.index - 1], p.D.width) for p in parts if driving[p.index - 1] != [(1, (u,))]
    ]
    yield ConnectionSignals(
        connection,
        sign,
        loop,
        (line("y", "", output, height), *signals),
        tuple(line("x", part.index, rate, part.order, order=1) for part, rate in zip(parts, rates)),
    )
    states = [part.state for part in parts]
    rows = [(rate, part.order) for part, rate in zip(parts, rates)], [(output, height)]
    blocks = [_blocks(lines, vectors) for lines in rows for vectors in (states, [u])]
    names = [named(letter, matrix_of(written)) for letter, written in zip("ABCD", blocks)]
    products = dict.fromkeys(node for written in blocks for node in written.walk() if isinstance(node, Product))
    stacked = Blocks(tuple((state,) for state in states)) if states[1:] else states[0]
    yield ConnectionBlocks(
        equal(named("x", matrix_of(stacked)), stacked),
        tuple(equal(p, Product(tuple(grid(matrix_of(f)) for f in p.factors)), grid(matrix_of(p))) for p in products),
        tuple(map(equal, names, blocks)),
    )
    yield ConnectionAnswer(tuple(map(define, names)))
    yield _check(first, second, Part(0, dict(zip("ABCD", names))), connection, sign)


def _given(part: Part) -> tuple[Equal, ...]:
    return tuple(
        define(name) for letter, name in part.matrices.items() if letter != "D" or not part.D.is_zero or not part.order
    )


def _read(problem: Problem, connection: str) -> tuple[Part, Part, int]:
    first = _part(problem, "first", 1)
    if "second" in problem:
        second = _part(problem, "second", 2)
    elif connection == "feedback":
        second = Part(2, {"D": named("D", Matrix.identity(first.D.height), 2)})
    else:
        raise problem.error("", f"a {connection} connection needs second, which is missing")
    if not first.order and not second.order:
        raise Refusal("both systems are static gains, so their connection has no state")
    if connection == "series" and "sign" in problem and "sign" not in problem.inherited:
        raise problem.error("sign", "a series connection has no summing point")
    return first, second, summing_sign(problem, default=-1 if connection == "feedback" else 1)


def _part(problem: Problem, key: str, index: int) -> Part:
    if not isinstance(problem.raw(key), dict):
        return Part(index, {"D": named("D", problem.matrix(key), index)})
    inner = problem.nested(key)
    if stray := [name for name in inner.keys() if name not in tuple("ABCD")]:  # noqa: SIM118
        raise problem.error(key, f"a system has the keys A, B, C and D, but not '{stray[0]}'")
    if inner.keys() == ["D"]:
        return Part(index, {"D": named("D", inner.matrix("D"), index)})
    if missing := [name for name in "ABC" if name not in inner]:
        raise problem.error(key, f"this system needs {' and '.join(missing)}")
    return Part(index, {name.letter: replace(name, sub=str(index)) for name in names_of(inner.system())})


def _require_fit(first: Matrix, second: Matrix, connection: str) -> None:
    wanted = {"series": (second.height, first.height), "parallel": first.shape, "feedback": first.shape[::-1]}
    if second.shape != wanted[connection]:
        sizes = [
            f"{counted(width, 'input')} and {counted(height, 'output')}"
            for height, width in (first.shape, second.shape)
        ]
        raise Refusal(f"a system with {sizes[0]} and one with {sizes[1]} do not fit in a {connection} connection")


def _wiring(
    first: Part, second: Part, connection: str, sign: int, u: list[Term]
) -> tuple[Equal | None, tuple[list[Term], list[Term]], list[Term]]:
    """The inputs of the two systems and the output of the whole, in terms of the states and of u."""

    def signed(terms: list[Term]) -> list[Term]:
        return [(sign * own, factors) for own, factors in terms]

    if connection == "series":
        return None, (u, first.output(u)), second.output(first.output(u))
    if connection == "parallel":
        return None, (u, u), first.output(u) + signed(second.output(u))
    y, loop = first.output(u + signed(second.output([]))), None
    if not (first.D * second.D).is_zero:
        size = first.D.height
        around = signed(first.through("D", second.through("D", [(1, ())])))
        written = _sum([(1, ()), *((-own, factors) for own, factors in around)], size)
        if not (determinant := matrix_of(written).det()):
            raise Refusal(
                f"the loop is not well posed: I {'-' if sign > 0 else '+'} D1 D2 is singular, so the direct terms "
                "leave the output undetermined"
            )
        rely_on_nonzero(determinant)
        E = named("E", invert(matrix_of(written)))
        y, loop = [(own, (E, *factors)) for own, factors in y], define(E, Inverse(written, matrix_of(E)))
    return loop, (u + signed(second.output(y)), y), y


def _blocks(lines: list[tuple[list[Term], int]], vectors: list[Name]) -> Expr:
    rows = tuple(
        tuple(
            _sum([(sign, f[:-1]) for sign, f in terms if f[-1] == vector], height, matrix_of(vector).height)
            for vector in vectors
        )
        for terms, height in lines
    )
    return Blocks(rows) if len(rows) * len(vectors) > 1 else rows[0][0]


def _transfer(part: Part, point: Exact) -> Matrix:
    if not part.order:
        return part.D
    A, B, C = (matrix_of(part.matrices[letter]) for letter in "ABC")
    polynomial, layers = A.resolvent_parts()
    return C * adjugate_at(layers, point) * B / polynomial.at(point) + part.D


def _check(first: Part, second: Part, whole: Part, connection: str, sign: int) -> ConnectionCheck:
    parts = first, second, whole
    point = Exact.symbol("s")
    matrices = [matrix_of(name) for part in parts for name in part.matrices.values()]
    at_a_point = not any(matrix.symbols for matrix in matrices) and (whole.D.shape != (1, 1) or whole.order > 6)
    if at_a_point:
        polynomials = [matrix_of(part.matrices["A"]).characteristic() for part in parts if part.order]
        point = Exact.of(next(k for k in count(1) if all(polynomial.at(k) for polynomial in polynomials)))
    values = [_transfer(part, point) for part in parts]
    single = all(value.shape == (1, 1) for value in values)
    G1, G2, G = (
        named("g" if single else "G", value[0, 0] if single else value, part.index or "", of=(show(point),))
        for part, value in zip(parts, values)
    )
    if connection == "feedback":
        one = number(1) if single else identity(whole.D.height)
        below = one + G1 * G2 if sign < 0 else one - G1 * G2
        formula = G1 / below if single else Inverse(below) * G1
    else:
        formula = G2 * G1 if connection == "series" else G1 + G2 if sign > 0 else G1 - G2
    lines = tuple(equal(name, show_plain(value)) for name, value in zip((G1, G2, G), values))
    return ConnectionCheck(show(point) if at_a_point else None, lines, equal(formula, lines[-1].last))


TASK = Task(solve, required=("connection", "first"), optional=("second", "sign"), marking=rules_in("model:connection"))
