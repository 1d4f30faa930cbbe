"""The Riccati equation through the stable eigenvectors of the Hamiltonian matrix."""

from __future__ import annotations

from fractions import Fraction

from symctrl.algebra.build import identity, named, plus, times
from symctrl.algebra.elimination import solve
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Blocks, Constant, Expr, Inverse, Name, Product, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import polynomial_at
from symctrl.algebra.notation import notation
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.show import grid, show_factors, show_polynomial
from symctrl.algebra.show_constant import has_named_roots
from symctrl.errors import Refusal
from symctrl.solvers.lqr.numerical import (
    ILL_CONDITIONED,
    decimal,
    decimals,
    largest,
    stabilizing_solution,
    stable_basis,
)
from symctrl.solvers.lqr.regulator import Regulator
from symctrl.solvers.shared.characteristic import characteristic_polynomial
from symctrl.solvers.shared.forms import in_powers_of
from symctrl.solvers.shared.inverse import invert
from symctrl.solvers.shared.values import has_parameters, multiplied_out
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.solvers.stability.places import count_roots
from symctrl.trace.claims import Equal, Statement, equal
from symctrl.trace.step import Derivation, Record, Step, collect

LARGEST_EXACT_ORDER = 4
MOST_RADICALS = 3
TOLERANCE = Fraction(1, 10**15)


class Near(Record):
    """Two matrices that agree to 15 digits of their largest entry, far beyond what is printed."""

    line: Statement

    def holds(self) -> bool:
        left, right = matrix_of(self.line.left), matrix_of(self.line.right)
        return largest(left - right) <= TOLERANCE * largest(right)


class HamiltonianMatrix(Step):
    """`working` expands the determinant of a small matrix."""

    coupling: Equal
    matrix: Equal
    working: tuple[Step, ...]
    polynomial: Expr

    def holds(self) -> bool:
        return matrix_of(self.matrix.last).characteristic().in_terms_of("s") == scalar_of(self.polynomial)


class StableFactor(Step):
    split: Equal
    factor: Equal
    image: Equal
    blocks: Equal
    solution: Equal


class StableEigenvectors(Step):
    """`eigenvalues` has one of each complex pair, as `paired` marks. With repeated ones, no basis is shown."""

    eigenvalues: tuple[Expr, ...]
    paired: bool
    halves: tuple[Equal, ...]
    modal: Equal | None
    invariance: Near
    quotient: Near | None
    solution: Equal


def near(left: Expr, right: Expr) -> Near:
    if not (claim := Near(Statement(left, "=", right))).holds():
        raise Refusal(ILL_CONDITIONED)
    return claim


def by_hamiltonian(regulator: Regulator) -> Derivation[tuple[Name, bool]]:
    """Returns P, and whether it is exact."""
    H, A = named("H", regulator.hamiltonian), regulator.name("A")
    polynomial = regulator.hamiltonian.characteristic()
    factors = _stable_factors(polynomial)
    if factors is None and regulator.symbols:
        raise Refusal("this Riccati equation has no solution in square roots; give numbers for the parameters")
    coupling = regulator.name("B") * regulator.gain_factor
    blocks = Blocks(((A, -coupling), (-regulator.name("Q"), -A.T)))
    working = collect(characteristic_polynomial(H, "s"))[0] if regulator.A.height <= 2 else ()
    yield HamiltonianMatrix(
        equal(coupling, grid(regulator.S)), define(H, blocks), working, show_polynomial(polynomial, "s")
    )
    step = _numerically(regulator, polynomial) if factors is None else _exactly(H, polynomial, factors)
    yield step
    return named("P", matrix_of(step.solution.last)), factors is not None


def _mirrored(polynomial: Polynomial) -> Polynomial:
    return Polynomial(c * (-1) ** power for power, c in enumerate(polynomial.coefficients)).monic()


def _stable_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]] | None:
    """The factors with the roots on the left, if a few short square roots are enough to write them."""
    if polynomial.degree > 2 * LARGEST_EXACT_ORDER:
        return None
    factors = []
    for part, power in irreducible_factors(Polynomial(polynomial.coefficients[::2])):
        if part.degree == 1:
            factors.append((Polynomial([sqrt(-part[0]), 1]), power))
        elif part.degree == 2:
            product = sqrt(part[0])
            factors.append((Polynomial([product, sqrt(product * 2 - part[1]), 1]), power))
        elif half := _rational_half(part):
            factors.append((half, power))
        else:
            return None
    coefficients = [c for factor, _ in factors for c in factor.coefficients]
    radicals = {atom for c in coefficients for atom in c.atoms if atom.degree}
    unwieldy = any(map(has_named_roots, coefficients)) or (notation().decimals and radicals)
    numeric = not any(c.symbols for c in coefficients)
    return None if len(radicals) > MOST_RADICALS or (unwieldy and numeric) else factors


def _rational_half(part: Polynomial) -> Polynomial | None:
    if has_parameters(part):
        return None
    even = Polynomial.of(part.at(Exact.symbol("s") ** 2), "s")
    return next((half for half, _ in irreducible_factors(even) if count_roots(half) == (0, 0)), None)


def _exactly(H: Name, polynomial: Polynomial, factors: list[tuple[Polynomial, int]]) -> StableFactor:
    stable = multiplied_out(factors)
    n, image = stable.degree, polynomial_at(stable, matrix_of(H))
    left, right = image.part(range(2 * n), range(n)), image.part(range(2 * n), range(n, 2 * n))
    P = named("P", solve(right, -left))
    both = show_factors(factors, "s") * show_factors([(_mirrored(factor), k) for factor, k in factors], "s")
    name = named("alpha", stable.in_terms_of("s"), of=(Symbol("s"),), star=True)
    return StableFactor(
        equal(show_polynomial(polynomial, "s"), both),
        equal(name, show_factors(factors, "s"), show_polynomial(stable, "s")),
        equal(Name("alpha", arguments=(H,), star=True, value=image), in_powers_of(H, stable), grid(image, n)),
        equal(Product((grid(right), P)), grid(-left)),
        define(P),
    )


def _numerically(regulator: Regulator, polynomial: Polynomial) -> StableEigenvectors:
    H, n = named("H", regulator.hamiltonian), regulator.A.height
    P = named("P", stabilizing_solution(regulator))
    solution = equal(P, decimals(matrix_of(P)))
    if polynomial.gcd(polynomial.derivative()).degree > 0:
        basis = Blocks(((identity(n),), (P,)))
        closed = regulator.name("A") - regulator.name("B") * regulator.gain_factor * P
        invariance = near(H * basis, basis * closed)
        return StableEigenvectors((), False, (), None, invariance, None, solution)
    V, modal = stable_basis(regulator)
    upper, lower = (named("X", V.part(range(k * n, k * n + n), range(n)), k + 1) for k in (0, 1))
    basis, letter = Blocks(((upper,), (lower,))), named("Lambda", modal)
    heights = [modal[k, k + 1] if k + 1 < n else Exact.of(0) for k in range(n)]
    kept = [k for k in range(n) if not k or not heights[k - 1]]
    return StableEigenvectors(
        tuple(plus([decimal(modal[k, k]), times(decimal(heights[k]), Constant("i"))]) for k in kept),
        any(heights),
        tuple(equal(half, decimals(matrix_of(half))) for half in (upper, lower)),
        equal(letter, decimals(modal)),
        near(H * basis, basis * letter),
        near(lower * Inverse(upper, invert(matrix_of(upper))), solution.last),
        solution,
    )
