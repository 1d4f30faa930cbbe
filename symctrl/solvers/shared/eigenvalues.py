"""Roots of a polynomial, and the eigenvalues of a matrix."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.assumptions import fresh_variable
from symctrl.algebra.build import named, plus
from symctrl.algebra.expression import Expr, Name, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.notation import notation
from symctrl.algebra.polynomial import Polynomial, linear
from symctrl.algebra.roots import Zero, zeros
from symctrl.algebra.show import show, show_polynomial, show_product
from symctrl.algebra.show_constant import has_named_roots
from symctrl.algebra.signs import rely_on_nonzero
from symctrl.solvers.shared.characteristic import characteristic_polynomial
from symctrl.solvers.shared.letters import unused_letter
from symctrl.solvers.shared.memory import once, remember
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step, collect


@dataclass(frozen=True)
class Eigenvalue(Zero):
    """A root with its letter, such as λ₂."""

    name: Name

    @property
    def is_named(self) -> bool:
        """Whether it has no short closed form."""
        return has_named_roots(self.value)


class ListedRoot(Record):
    """`value` is None for a root that is known only by its name."""

    name: Name
    value: Equal | None
    multiplicity: int


class RootList(Record):
    """All the roots of `polynomial`, each once, with its multiplicity."""

    polynomial: Expr
    variable: Symbol
    roots: tuple[ListedRoot, ...]

    def holds(self) -> bool:
        polynomial = Polynomial.of(scalar_of(self.polynomial), self.variable.name)
        values = [scalar_of(root.name) for root in self.roots]
        for value, root in zip(values, self.roots):
            *vanishing, leading = polynomial.taylor(value, root.multiplicity + 1)
            if any(vanishing) or not leading:
                return False
            rely_on_nonzero(leading)
        return len(set(values)) == len(values) and sum(root.multiplicity for root in self.roots) == polynomial.degree


class HigherFactor(Record):
    """An irreducible factor of degree 3 or more. An `even` one is a polynomial in the square of `centred`."""

    polynomial: Expr
    numeric: bool
    even: bool
    centred: Expr | None


class Roots(Step):
    """`noun` is what the roots are to the reader: eigenvalue, pole, zero or root."""

    noun: str
    squares: tuple[Equal, ...]
    unsolved: tuple[HigherFactor, ...]
    found: RootList


class Eigenvalues(Step):
    polynomial: tuple[Step, ...]
    roots: Roots


class EigenvaluesRecalled(Step):
    part: str
    found: RootList


def lettered(found: list[Zero], letter: str = "lambda") -> list[Eigenvalue]:
    """Number the roots, and give those without a closed form the names that the answer will use."""
    roots, names, taken = [], notation().names, notation().taken
    for index, zero in enumerate(found, 1):
        roots.append(
            Eigenvalue(zero.value, zero.multiplicity, zero.factor, zero.side, named(letter, zero.value, index))
        )
        if roots[-1].is_named and zero.side >= 0:
            parts = {letter: zero.value} if zero.side == 0 else {"sigma": zero.sigma, "omega": zero.omega}
            for part, value in parts.items():
                label = f"{part}_{index}"
                if has_named_roots(value) and label not in (*taken, *zero.value.symbols, *names.values()):
                    names.setdefault(value, label)
    return roots


def written_root(root: Zero) -> Expr:
    """By its letter if it has one."""
    return root.name if isinstance(root, Eigenvalue) else show(root.value)


def root_list(polynomial: Polynomial, roots: list[Eigenvalue], variable: str) -> RootList:
    listed = []
    for root in roots:
        written = show(root.value)
        listed.append(
            ListedRoot(root.name, None if written == root.name else equal(root.name, written), root.multiplicity)
        )
    return RootList(show_polynomial(polynomial, variable), Symbol(variable), tuple(listed))


def roots_of(
    polynomial: Polynomial, variable: str, noun: str, letter: str = "lambda"
) -> tuple[Roots, list[Eigenvalue]]:
    """The step that finds the roots of a polynomial whose factors the reader has just seen."""
    found = zeros(polynomial)
    roots = lettered(found, unused_letter(letter, variable, "mu", "nu"))
    factors = list(dict.fromkeys(root.factor for root in roots))
    squares = [completed_square(factor, variable) for factor in factors if factor.degree == 2 and factor[1]]
    unsolved = [_higher_factor(factor, variable) for factor in factors if factor.degree > 2]
    return Roots(noun, tuple(squares), tuple(unsolved), root_list(polynomial, roots, variable)), roots


def _higher_factor(factor: Polynomial, variable: str) -> HigherFactor:
    centre = -factor[factor.degree - 1] / factor.degree
    even = not any(factor.shifted(centre).coefficients[1::2])
    numeric = not any(coefficient.symbols for coefficient in factor.coefficients)
    centred = show_polynomial(linear(centre), variable) if even and centre else None
    return HigherFactor(show_polynomial(factor, variable), numeric, even, centred)


def completed_square(quadratic: Polynomial, variable: str) -> Equal:
    centre = -quadratic[1] / 2
    square = show_polynomial(linear(centre), variable) ** 2
    return equal(show_polynomial(quadratic, variable), plus([square, show_product(quadratic.at(centre))]))


def spectral_variable(symbols: frozenset[str]) -> str:
    return fresh_variable("lambda", "s", avoiding=symbols)


def eigenvalues(A: Matrix, name: Name | None = None) -> Derivation[list[Eigenvalue]]:
    """One titled step. A complex pair is two entries, the upper one first."""
    variable = spectral_variable(A.symbols)

    def cite(part: str, roots: list[Eigenvalue]) -> Step:
        return EigenvaluesRecalled(part, root_list(A.characteristic(), roots, variable))

    return (yield from once(("eigenvalues", A), _eigenvalues(name or named("A", A), variable), cite))


def _eigenvalues(name: Name, variable: str) -> Derivation[list[Eigenvalue]]:
    steps, polynomial = collect(characteristic_polynomial(name, variable))
    step, roots = roots_of(polynomial, variable, "eigenvalue")
    yield Eigenvalues(steps, step)
    return roots


def remember_eigenvalues(A: Matrix, roots: list[Eigenvalue]) -> None:
    remember(("eigenvalues", A), roots)
