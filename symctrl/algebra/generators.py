"""The atoms that exact values are polynomials in.

Each atom exists once, so identity is equality. `serial` orders atoms inside a monomial and grows up a tower of
extensions; `key` orders them on the page, and does not depend on what was solved before.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from typing import TYPE_CHECKING

from symctrl.algebra.interning import unique

if TYPE_CHECKING:
    from symctrl.algebra.exact import Exact
    from symctrl.algebra.terms import Terms

CERTAINLY_PRIME_BELOW = 10**8  # radicands are split by trial division up to its square root
_serials = count()


class Generator:
    degree = 0
    """For an algebraic atom g, g**degree equals `overflow`. It is 0 for a transcendental one."""
    overflow: Terms
    independent = False
    """Whether it is known to satisfy no relation with other such atoms."""
    plainly_real = False
    """Whether it is real at a glance. Others may be real too."""

    def __init__(self, key: tuple[int, str], symbols: frozenset[str] = frozenset()) -> None:
        self.serial = next(_serials)
        self.key = key
        self.symbols = symbols

    def __repr__(self) -> str:
        return self.key[1]


class Variable(Generator):
    independent = plainly_real = True

    def __init__(self, name: str) -> None:
        super().__init__((2, f"{name.lower()} {name}"), frozenset({name}))
        self.name = name

    def __repr__(self) -> str:
        return self.name


class Radical(Generator):
    """The principal square root of a polynomial with integer coefficients."""

    degree = 2

    def __init__(self, radicand: Exact) -> None:
        super().__init__((3, f"sqrt({radicand})"), radicand.symbols)
        self.radicand = radicand
        self.overflow = radicand.terms
        self.independent = self.plainly_real = 0 < (radicand.top or 0) < CERTAINLY_PRIME_BELOW


class Root(Generator):
    """Root number `index` of a monic irreducible polynomial, whose integral `coefficients` ascend."""

    def __init__(self, coefficients: tuple[Exact, ...], index: int) -> None:
        symbols = frozenset().union(*(c.symbols for c in coefficients))
        super().__init__((4, f"root({list(coefficients)}, {index})"), symbols)
        self.coefficients = coefficients
        self.index = index
        self.degree = len(coefficients) - 1
        self.overflow = {
            (*monomial, (self, power)) if power else monomial: -weight
            for power, coefficient in enumerate(coefficients[:-1])
            for monomial, weight in coefficient.terms.items()
        }
        self.family = tuple(c.key for c in coefficients)

    def sibling(self, index: int) -> Root:
        return root(self.coefficients, index)


class Logarithm(Generator):
    def __init__(self, argument: Exact) -> None:
        super().__init__((5, f"log({argument})"), argument.symbols)
        self.argument = argument


class Exponential(Generator):
    """A monomial holds at most one: a product adds the exponents. Sines and cosines are pairs of these."""

    def __init__(self, exponent: Exact) -> None:
        super().__init__((6, ""), exponent.symbols)
        self.exponent = exponent
        # Over a sum of exponentials, one exponent can be written in several ways.
        has_one_form = exponent.is_canonical and not any(divisor.transcendental for divisor in exponent.divisors)
        self.independent = has_one_form and PI not in exponent.atoms
        self.plainly_real = all(atom.plainly_real for atom in exponent.atoms)

    def __repr__(self) -> str:
        return f"exp({self.exponent})"


class Gate(Generator):
    """Derivative number `order` of the unit step at `variable` = `delay`: 0 is the step, 1 the impulse."""

    def __init__(self, variable: str, delay: Exact, order: int) -> None:
        super().__init__((7, f"gate({variable}, {delay}, {order})"), delay.symbols | {variable})
        self.variable = variable
        self.delay = delay
        self.order = order


PI = Generator((1, "pi"))
IMAGINARY = Generator((8, "i"))
IMAGINARY.degree, IMAGINARY.overflow = 2, {(): -1}
PI.independent = PI.plainly_real = IMAGINARY.independent = True


@lru_cache(maxsize=1 << 8)
def variable(name: str) -> Variable:
    return unique(Variable, name, name)


def radical(radicand: Exact) -> Radical:
    return unique(Radical, radicand.key, radicand)


def root(coefficients: tuple[Exact, ...], index: int) -> Root:
    return unique(Root, (*[c.key for c in coefficients], index), coefficients, index)


def logarithm(argument: Exact) -> Logarithm:
    return unique(Logarithm, argument.key, argument)


def exponential(exponent: Exact) -> Exponential:
    return unique(Exponential, exponent.key, exponent)


def gate(variable: str, delay: Exact, order: int) -> Gate:
    return unique(Gate, (variable, delay.key, order), variable, delay, order)
