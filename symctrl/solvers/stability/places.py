"""Where the roots of a polynomial lie: inside the stable region, on its boundary, or outside."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from symctrl.algebra.assumptions import fresh_variable
from symctrl.algebra.build import named, number
from symctrl.algebra.complex_parts import conjugate, real_part
from symctrl.algebra.elimination import rank
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Name, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import Matrix, polynomial_at
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.resultant import resultant
from symctrl.algebra.show import grid, show, show_polynomial
from symctrl.algebra.signs import known_sign, rely_on_nonzero, sign
from symctrl.solvers.shared.characteristic import characteristic_polynomial, shift, shifted
from symctrl.solvers.shared.comparing import RELATIONS, against_zero
from symctrl.solvers.shared.eigenvalues import Eigenvalue, eigenvalues, roots_of, spectral_variable
from symctrl.solvers.shared.forms import in_powers_of
from symctrl.solvers.shared.reduction import has_rank, row_reduction
from symctrl.solvers.shared.values import has_parameters
from symctrl.solvers.shared.writing import matrix_of, scalar_of
from symctrl.solvers.stability.dynamics import MARGINAL, STABLE, UNSTABLE, for_half_plane, variable_for
from symctrl.solvers.stability.rows import column_signs, root_count, routh_rows
from symctrl.solvers.stability.table import bilinear_image, polynomial_of, routh_table
from symctrl.trace.claims import Compare, Equal, RowReduction, Statement, equal
from symctrl.trace.step import Derivation, Record, Step, collect

LARGEST_WRITTEN_REDUCTION = 6


class RootPlace(Record):
    """A real root or a conjugate pair. `test` compares its real part with 0, or its modulus with 1."""

    discrete: bool
    names: tuple[Name, ...]
    multiplicity: int
    test: Statement
    side: int

    def holds(self) -> bool:
        root, measure = scalar_of(self.names[0]), scalar_of(self.test.left)
        measured = measure**2 == root * conjugate(root) if self.discrete else measure == real_part(root)
        bounded = scalar_of(self.test.right) == int(self.discrete) and self.test.relation == RELATIONS[self.side]
        return measured and bounded and self.side == side_of(root, self.discrete)


class RootPlaces(Step):
    noun: str
    discrete: bool
    places: tuple[RootPlace, ...]


class FactorPlace(Step):
    """The roots of one irreducible factor, placed by the signs of a first column and not by solving it."""

    discrete: bool
    factor: Expr
    variable: Symbol
    degree: int
    multiplicity: int
    working: tuple[Step, ...]
    signs: tuple[Compare, ...]
    outside: int
    on: int

    def holds(self) -> bool:
        factor = polynomial_of(self.factor, self.variable)
        return (self.degree, self.outside, self.on) == (factor.degree, *count_roots(factor, self.discrete))


class FactorPlaces(Step):
    polynomial: tuple[Step, ...]
    places: tuple[FactorPlace, ...]


class BlockTest(Record):
    """All the blocks of a repeated root have size 1 exactly when the rank of `matrix` falls to `needed`."""

    root: Name | None
    factor: Expr
    multiplicity: int
    matrix: Equal
    reduction: RowReduction | None
    rank: Equal
    needed: int
    simple: bool

    def holds(self) -> bool:
        return self.simple == (scalar_of(self.rank.last) == self.needed)


class BoundaryBlocks(Step):
    discrete: bool
    tests: tuple[BlockTest, ...]


@dataclass(frozen=True)
class Located:
    """Roots are counted with their multiplicities. `repeated` are those on the boundary that occur more than once."""

    outside: int
    on: int
    repeated: tuple[tuple[Polynomial, int, Eigenvalue | None], ...]


def verdict_from(outside: int, on: int, defective: bool) -> str:
    return UNSTABLE if outside or defective else MARGINAL if on else STABLE


def side_of(root: Exact, discrete: bool) -> int:
    """−1 inside the stable region, 0 on its boundary and 1 outside. With parameters, inside is the first guess."""
    return -sign(1 - root * conjugate(root) if discrete else -real_part(root))


def count_roots(polynomial: Polynomial, discrete: bool = False) -> tuple[int, int]:
    """How many roots lie outside the stable region, and how many on its boundary."""
    image = for_half_plane(polynomial, discrete)
    rows = routh_rows(image, with_epsilon=False)
    outside, on = root_count(rows, column_signs(rows))
    return outside, on + polynomial.degree - image.degree


def count_by_factors(polynomial: Polynomial, discrete: bool = False) -> tuple[int, int]:
    """As `count_roots`, but a sign is asked only of what the factors show."""
    counts = [(count_roots(factor, discrete), power) for factor, power in irreducible_factors(polynomial)]
    return sum(outside * power for (outside, _), power in counts), sum(on * power for (_, on), power in counts)


def solves_plainly(polynomial: Polynomial) -> bool:
    """Whether the roots can be written down and placed without a case for the sign of a discriminant."""
    for factor, _ in irreducible_factors(polynomial):
        if factor.degree > 1 and has_parameters(factor):
            discriminant = factor[1] ** 2 - factor[0] * 4
            if factor.degree > 2 or known_sign(discriminant) not in ((-1,) if factor[1] else (-1, 1)):
                return False
    return True


def locate_eigenvalues(A: Matrix, discrete: bool) -> Derivation[Located]:
    if solves_plainly(A.characteristic()):
        roots = yield from eigenvalues(A)
        step, located = place_roots(roots, discrete, "eigenvalue")
        yield step
        return located
    variable = "z" if discrete else spectral_variable(A.symbols)
    steps, polynomial = collect(characteristic_polynomial(named("A", A), variable))
    places, located = place_factors(polynomial, variable, discrete)
    yield FactorPlaces(steps, places)
    return located


def locate_roots(
    polynomial: Polynomial, discrete: bool, noun: str = "root", letter: str = ""
) -> tuple[tuple[Step, ...], Located]:
    """Untitled steps, for a polynomial whose factors the reader has just seen."""
    variable = variable_for(discrete)
    if not solves_plainly(polynomial):
        return place_factors(polynomial, variable, discrete)
    listing, roots = roots_of(polynomial, variable, noun, letter or variable)
    step, located = place_roots(roots, discrete, noun)
    return (listing, step), located


def place_roots(roots: Sequence[Eigenvalue], discrete: bool, noun: str) -> tuple[RootPlaces, Located]:
    places, repeated = [], []
    for index, root in enumerate(roots):
        if root.side < 0:
            continue
        side = side_of(root.value, discrete)
        test = Statement(_modulus(root) if discrete else show(root.sigma), RELATIONS[side], number(int(discrete)))
        names = tuple(each.name for each in roots[index : index + 1 + root.side])
        places.append(RootPlace(discrete, names, root.multiplicity, test, side))
        if side == 0 and root.multiplicity > 1:
            repeated.append((root.factor, root.multiplicity, root))
    outside, on = (sum(len(p.names) * p.multiplicity for p in places if p.side == side) for side in (1, 0))
    return RootPlaces(noun, discrete, tuple(places)), Located(outside, on, tuple(repeated))


def _modulus(root: Eigenvalue) -> Expr:
    if root.side:
        return show(sqrt(root.value * conjugate(root.value)))
    known = known_sign(root.value)
    return Call("abs", show(root.value)) if known is None else show(root.value * known)


def place_factors(polynomial: Polynomial, variable: str, discrete: bool) -> tuple[tuple[FactorPlace, ...], Located]:
    factors = sorted(irreducible_factors(polynomial), key=lambda pair: (pair[0].degree, repr(pair[0])))
    places = tuple(_factor_place(factor, power, variable, discrete) for factor, power in factors)
    touching = [pair for pair, place in zip(factors, places) if place.on]
    for (first, _), (second, _) in combinations(touching, 2):
        rely_on_nonzero(resultant(first, second))
    outside, on = sum(p.outside * p.multiplicity for p in places), sum(p.on * p.multiplicity for p in places)
    return places, Located(outside, on, tuple((factor, power, None) for factor, power in touching if power > 1))


def _factor_place(factor: Polynomial, multiplicity: int, variable: str, discrete: bool) -> FactorPlace:
    working: list[Step] = []
    image, letter = factor, variable
    if discrete:
        letter = fresh_variable("w", "v", avoiding=factor.in_terms_of("z").symbols)
        step, image = bilinear_image(factor, letter)
        working.append(step)
    column = [coefficient for coefficient in reversed(image.coefficients) if coefficient]
    if factor.degree > 2:
        working.append(routh_table(image, letter))
        column = [row.first for row in routh_rows(image, with_epsilon=False)]
    open_signs = dict.fromkeys(value for value in column if value.symbols)
    signs = tuple(against_zero(show(value)) for value in open_signs)
    written = show_polynomial(factor, variable)
    counts = count_roots(factor, discrete)
    return FactorPlace(discrete, written, Symbol(variable), factor.degree, multiplicity, tuple(working), signs, *counts)


def judge(located: Located, A: Matrix | None, discrete: bool) -> Derivation[bool]:
    """Whether a repeated root on the boundary makes the state grow. A root outside leaves nothing to decide."""
    if located.outside or not located.repeated:
        return False
    if A is None:
        return True
    tests = tuple(_block_test(named("A", A), *repeated, discrete) for repeated in located.repeated)
    yield BoundaryBlocks(discrete, tests)
    return not all(test.simple for test in tests)


def _block_test(
    name: Name, factor: Polynomial, multiplicity: int, root: Eigenvalue | None, discrete: bool
) -> BlockTest:
    A = matrix_of(name)
    if root is not None and not root.is_named:
        written, matrix, needed = shifted(name, root.name), shift(A, root.value), A.height - multiplicity
    else:
        written = in_powers_of(name, factor)
        root, matrix, needed = None, polynomial_at(factor, A), A.height - multiplicity * factor.degree
    reduction = row_reduction(matrix, reduced=False)[0] if A.height <= LARGEST_WRITTEN_REDUCTION else None
    found, shown = rank(matrix), show_polynomial(factor, variable_for(discrete))
    claims = equal(written, grid(matrix)), reduction, has_rank(written, found)
    return BlockTest(root.name if root else None, shown, multiplicity, *claims, needed, found == needed)
