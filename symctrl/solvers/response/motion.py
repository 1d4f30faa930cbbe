"""What both ways to the response start from."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import named
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Name
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show
from symctrl.solvers.shared.signals import signal, since


@dataclass(frozen=True)
class Motion:
    """ẋ = Ax + Bu from x(t₀) = x₀. The input has been through `from_start`."""

    A: Matrix
    B: Matrix
    x0: Matrix
    u: Matrix
    t0: Exact

    @property
    def forced(self) -> bool:
        return not (self.B * self.u).is_zero

    @property
    def symbols(self) -> frozenset[str]:
        return self.A.symbols | self.B.symbols | self.x0.symbols | self.u.symbols | self.t0.symbols

    @property
    def elapsed(self) -> Expr:
        return since(self.t0)

    @property
    def initial(self) -> Name:
        return signal("x", self.x0, of=show(self.t0))

    @property
    def input_matrix(self) -> Name:
        return named("B", self.B)
