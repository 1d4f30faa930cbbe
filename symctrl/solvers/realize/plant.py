"""What is to be realized, and the signals in which its equations are written.

A signal's value is a polynomial in s: its transform, in units of U(s)/a(s). So u is a(s), y is b(s), and a derivative
is a factor s. That makes every differential equation on the page a claim that can be checked.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from symctrl.algebra.build import all_negative, named, negated, plus, s, times
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.integration import S
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show
from symctrl.problems.system import System
from symctrl.solvers.equations.unknowns import valued
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.systems import ports
from symctrl.solvers.shared.values import companion
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal


@dataclass(frozen=True)
class Plant:
    """a(d/dt)·output = b(d/dt)·input, where a is monic."""

    b: Polynomial
    a: Polynomial
    output: str = "y"
    input: str = "u"

    @property
    def order(self) -> int:
        return self.a.degree

    @property
    def direct(self) -> Exact:
        """bₙ, which passes the input straight to the output."""
        return self.b[self.order]

    @property
    def remainder(self) -> Polynomial:
        return self.b % self.a

    @property
    def y(self) -> Name:
        return valued(self.output, self.b.in_terms_of("s"))

    @property
    def u(self) -> Name:
        return valued(self.input, self.a.in_terms_of("s"))

    @property
    def g(self) -> Name:
        return named("g", scalar_of(self.y) / scalar_of(self.u), of=(s,))

    @property
    def names(self) -> frozenset[str]:
        return scalar_of(self.y).symbols | scalar_of(self.u).symbols | {self.output, self.input}

    @property
    def has_own_coefficients(self) -> bool:
        """Whether the problem has an a₁ or a b₀ that is not the a₁ or b₀ of the general formulas."""
        found = (re.fullmatch(r"([ab])_?(\d+)", name) for name in self.names)
        return any({"a": self.a, "b": self.b}[m[1]][int(m[2])] != Exact.symbol(m[0]) for m in found if m)

    def states(self, values: Iterable[Exact]) -> list[Name]:
        letter = free_letter(("x", "z", "q", "xi"), numbered(self.names))
        return [named(letter, value, index) for index, value in enumerate(values, 1)]


@dataclass(frozen=True)
class Realization:
    system: System
    states: list[Name]


def rate(name: Name, order: int = 1) -> Name:
    return replace(name, order=name.order + order, value=scalar_of(name) * S**order)


def transformed(name: Name) -> Name:
    """Y(s) for y."""
    return replace(name, letter=name.letter.capitalize(), arguments=(s,))


def scaled(weight: Exact, factor: Expr) -> Expr:
    written = show(weight)
    if all_negative(written):
        written = negated(show(-weight))
    return times(written, factor)


def combination(weights: Iterable[Exact], signals: Iterable[Expr]) -> Expr:
    return plus(map(scaled, weights, signals))


def applied(polynomial: Polynomial, name: Name) -> Expr:
    """p(d/dt) acting on a signal, the highest derivative first."""
    return plus(scaled(polynomial[k], rate(name, k)) for k in reversed(range(polynomial.degree + 1)))


def equation(*sides: Expr) -> Equal:
    """Unlike `equal`, it keeps its left side in front even if a later side repeats it."""
    return Equal((sides[0], *dict.fromkeys(sides[1:])))


def unit(size: int, place: int) -> list[Exact]:
    return [Exact.of(k == place) for k in range(size)]


def siso(A: Matrix, B: Iterable[Exact], C: Iterable[Exact], D: Exact) -> System:
    return System(A, Matrix.column_of(B), Matrix([C]), Matrix([[D]]))


def controllable_system(b: Polynomial, a: Polynomial) -> System:
    """The controllable canonical form of the proper function b/a, where a is monic."""
    order, remainder = a.degree, b % a
    return siso(companion(a), unit(order, order - 1), (remainder[k] for k in range(order)), b[order])


def state_equations(system: System, states: Sequence[Name], u: Expr) -> tuple[Equal, ...]:
    rows = Matrix.beside([system.A, ports(system)[0]]).rows
    return tuple(equation(rate(state), combination(row, [*states, u])) for state, row in zip(states, rows))


def output_sum(system: System, states: Sequence[Name], u: Expr) -> Expr:
    _, C, D = ports(system)
    return combination([*C, *D], [*states, u])
