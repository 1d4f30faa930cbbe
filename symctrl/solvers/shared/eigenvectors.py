"""Eigenvectors and Jordan chains (2.5.13)."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count, pairwise
from math import comb

from symctrl.algebra.build import named, zero_matrix
from symctrl.algebra.complex_parts import conjugate
from symctrl.algebra.elimination import awkwardness, echelon, independent_columns, null_space, smallest_multiple, solve
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import At, Call, Expr, Name, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.notation import notation
from symctrl.algebra.show import grid
from symctrl.algebra.show_constant import has_decimals
from symctrl.solvers.shared.characteristic import adjugate_at, is_companion, shift, shifted
from symctrl.solvers.shared.eigenvalues import Eigenvalue, spectral_variable
from symctrl.solvers.shared.reduction import has_rank, row_reduction
from symctrl.solvers.shared.writing import define, matrix_of, scalar_of
from symctrl.trace.claims import Compare, Equal, RowReduction, equal
from symctrl.trace.step import Derivation, Record, Step


@dataclass(frozen=True)
class Chain:
    """v, v′, v″, …: the columns that belong to one Jordan block."""

    eigenvalue: Eigenvalue
    vectors: tuple[Name, ...]

    @property
    def size(self) -> int:
        return len(self.vectors)


class Link(Record):
    """One vector of a chain, with the equation (2.5.13) that it satisfies."""

    equation: Equal
    reduction: RowReduction | None
    vector: Equal


class Eigenspace(Step):
    eigenvalue: Equal
    matrix: Equal
    reduction: RowReduction | None
    rank: Equal
    algebraic: int
    geometric: int
    free: tuple[int, ...]
    scaled: bool
    links: tuple[Link, ...]

    def holds(self) -> bool:
        return scalar_of(self.rank.last) + self.geometric == matrix_of(self.matrix.last).height


class EigenvectorFromRow(Step):
    """Of a singular 2×2 matrix, one row is enough."""

    eigenvalue: Equal
    matrix: Equal
    explained: bool
    row: int
    scaled: bool
    links: tuple[Link, ...]


class SingleChain(Step):
    links: tuple[Link, ...]


class ChainStart(Record):
    """A chain that is found from its last vector, which the first `size − 1` powers do not annihilate."""

    size: int
    vanishes: Equal
    survives: Compare
    links: tuple[Link, ...]


class SeveralChains(Step):
    powers: tuple[Equal, ...]
    ranks: tuple[Equal, ...]
    chains: tuple[ChainStart, ...]

    def holds(self) -> bool:
        order = matrix_of(self.powers[0].last).height
        sizes = [chain.size for chain in self.chains]
        expected = [order - sum(min(size, power) for size in sizes) for power in range(1, len(self.ranks) + 1)]
        return [scalar_of(rank.last) for rank in self.ranks] == expected


class VandermondeColumns(Step):
    repeated: bool
    links: tuple[Link, ...]


class AdjugateColumn(Step):
    index: int
    column: Equal
    links: tuple[Link, ...]


class FurtherColumn(Step):
    links: tuple[Link, ...]


class ConjugateVectors(Step):
    eigenvalue: Name
    partner: Name
    links: tuple[Link, ...]


def jordan_chains(A: Matrix, roots: list[Eigenvalue], *, conjugates: bool = True) -> Derivation[list[Chain]]:
    """Untitled steps. Without `conjugates`, the lower root of a complex pair is left out."""
    finder = _Finder(A)
    wanted = [root for root in roots if conjugates or root.side >= 0]
    if is_companion(A):
        yield finder.vandermonde(wanted)
        return finder.chains
    for place, root in enumerate(wanted):
        if root.side < 0:
            yield finder.conjugate(root, wanted[place - 1])
        elif root.is_named and root.multiplicity == 1:
            yield finder.from_adjugate(root)
        elif A.height == root.factor.degree == 2:
            yield finder.from_row(root)
        else:
            yield from finder.by_elimination(root)
    return finder.chains


class _Finder:
    """Numbers the chains as it finds them."""

    def __init__(self, A: Matrix) -> None:
        self.A, self.name = A, named("A", A)
        self.chains: list[Chain] = []
        self.columns_shown: set[int] = set()

    def _add(self, root: Eigenvalue, vectors: list[Matrix], *workings: Expr) -> list[Link]:
        # The vector of a skipped conjugate keeps its number, so that v₃ belongs to λ₃.
        previous = self.chains[-1] if self.chains else None
        gap = int(root.name.sub) - int(previous.eigenvalue.name.sub) if previous else 1
        index = (int(previous.vectors[0].sub) if previous else 0) + max(gap, 1)
        names = tuple(named("v", vector, index, primes=k) for k, vector in enumerate(vectors))
        self.chains.append(Chain(root, names))
        rights = [zero_matrix(self.A.height, 1), *(-name for name in names)]
        return [
            Link(equal(shifted(self.name, root.name) * name, right), None, define(name, *workings))
            for name, right in zip(names, rights)
        ]

    def vandermonde(self, roots: list[Eigenvalue]) -> Step:
        links = []
        for root in roots:
            columns = [
                Matrix.column_of(root.value ** max(i - k, 0) * comb(i, k) for i in range(self.A.height))
                for k in range(root.multiplicity)
            ]
            links += self._add(root, columns)
        return VandermondeColumns(any(root.multiplicity > 1 for root in roots), tuple(links))

    def conjugate(self, root: Eigenvalue, partner: Eigenvalue) -> Step:
        links = []
        for chain in [chain for chain in self.chains if chain.eigenvalue is partner]:
            links += self._add(root, [matrix_of(vector).map(conjugate) for vector in chain.vectors])
        return ConjugateVectors(root.name, partner.name, tuple(links))

    def from_adjugate(self, root: Eigenvalue) -> Step:
        """Elimination would divide by polynomials in the root; a column of the adjugate needs no division."""
        variable = spectral_variable(self.A.symbols)
        layers = self.A.resolvent_parts()[1]
        index = next(j for j, column in enumerate(adjugate_at(layers, root.value).columns()) if not column.is_zero)
        layers = [layer.column(index) for layer in layers]
        general = named("v", adjugate_at(layers, Exact.symbol(variable)), of=(Symbol(variable),))
        unit = named("e", Matrix.identity(self.A.height).column(index), index + 1)
        column = define(general, Call("adj", shifted(self.name, Symbol(variable))) * unit)
        links = self._add(root, [adjugate_at(layers, root.value)], At(general, Symbol(variable), root.name))
        fresh = index not in self.columns_shown
        self.columns_shown.add(index)
        return AdjugateColumn(index + 1, column, tuple(links)) if fresh else FurtherColumn(tuple(links))

    def from_row(self, root: Eigenvalue) -> Step:
        """Elimination would divide by a surd or a complex number."""
        N = shift(self.A, root.value)
        row = min((row for row in (0, 1) if any(N.rows[row])), key=lambda row: awkwardness(N[row, 1 - row]))
        plain = Matrix.column_of([-N[row, 1], N[row, 0]])
        vector = _tidied(plain)
        matrix = equal(shifted(self.name, root.name), grid(N))
        explained, scaled = not self.chains, vector not in (plain, -plain)
        links = tuple(self._add(root, [vector]))
        return EigenvectorFromRow(define(root.name), matrix, explained, row + 1, scaled, links)

    def by_elimination(self, root: Eigenvalue) -> Derivation[None]:
        N, written = shift(self.A, root.value), shifted(self.name, root.name)
        reduction, form = row_reduction(N)
        plain = [form.null_vector(free) for free in form.free]
        basis = list(map(_shortest if root.factor.degree == 2 else _tidied, plain))
        several = 1 < len(basis) < root.multiplicity
        links: list[Link] = []
        if len(basis) == root.multiplicity:
            links = [link for vector in basis for link in self._add(root, [vector])]
        elif not several:
            links = self._single_chain(root, N, basis[0])
        yield Eigenspace(
            define(root.name),
            equal(written, grid(N)),
            reduction,
            has_rank(written, len(form.pivots)),
            root.multiplicity,
            len(basis),
            tuple(free + 1 for free in form.free),
            basis != plain,
            tuple(links[: len(basis)]),
        )
        if several:
            yield self._several_chains(root, N)
        elif len(links) > len(basis):
            yield SingleChain(tuple(links[1:]))

    def _single_chain(self, root: Eigenvalue, N: Matrix, eigenvector: Matrix) -> list[Link]:
        vectors, reductions = [eigenvector], list[RowReduction | None]([None])
        while len(vectors) < root.multiplicity:
            reductions.append(row_reduction(Matrix.beside([N, -vectors[-1]]), split=N.width)[0])
            following = solve(N, -vectors[-1])
            assert following is not None, "with one block, the chain can always go on"
            vectors.append(following)
        links = self._add(root, vectors)
        return [Link(link.equation, reduction, link.vector) for link, reduction in zip(links, reductions)]

    def _several_chains(self, root: Eigenvalue, N: Matrix) -> Step:
        written = shifted(self.name, root.name)
        powers = _powers_to_index(N, root.multiplicity)
        starts = []
        for vectors in _chains_from_the_top(powers):
            links = self._add(root, vectors)
            last, size = self.chains[-1].vectors[-1], len(vectors)
            image = written ** (size - 1) * last if size > 1 else last
            zero = zero_matrix(N.height, 1)
            starts.append(ChainStart(size, equal(written**size * last, zero), Compare(image, "!=", zero), tuple(links)))
        return SeveralChains(
            tuple(equal(written**k, grid(power)) for k, power in enumerate(powers, 1) if k > 1),
            tuple(has_rank(written**k, len(echelon(power).pivots)) for k, power in enumerate(powers, 1)),
            tuple(starts),
        )


def _tidied(vector: Matrix) -> Matrix:
    rounded = any(map(has_decimals, vector))
    whole = vector if rounded else smallest_multiple(vector)
    bulky = notation().decimals and any(abs(weight) > 99 for entry in whole for weight in entry.terms.values())
    return vector if bulky else whole


def _shortest(vector: Matrix) -> Matrix:
    """A complex or surd multiple may have smaller entries than any rational one."""
    if vector.symbols or any(map(has_decimals, vector)):
        return _tidied(vector)
    multiples = [_tidied(vector / entry) for entry in reversed(list(vector)) if entry]
    return min(multiples, key=lambda whole: sum(abs(weight) for entry in whole for weight in entry.terms.values()))


def _powers_to_index(N: Matrix, multiplicity: int) -> list[Matrix]:
    """N, N², … up to the first whose null space is as large as the multiplicity."""
    powers = [N]
    while len(echelon(powers[-1]).free) < multiplicity:
        powers.append(powers[-1] * N)
    return powers


def _chains_from_the_top(powers: list[Matrix]) -> list[list[Matrix]]:
    """The longest chains first. Each starts from a vector outside the smaller null space and the earlier chains."""
    kernels = [[], *map(null_space, powers)]
    chains: list[list[Matrix]] = []
    for size, (lower, upper) in reversed(list(zip(count(1), pairwise(kernels)))):
        taken = [*lower, *(chain[size - 1] for chain in chains)]
        for place in independent_columns(Matrix.beside(taken + upper)):
            if place >= len(taken):
                chain = [upper[place - len(taken)]]
                while len(chain) < size:
                    chain.insert(0, -powers[0] * chain[0])
                chains.append(chain)
    return chains
