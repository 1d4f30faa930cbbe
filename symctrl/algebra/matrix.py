"""Matrices of exact values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain

from symctrl.algebra.exact import ONE, ZERO, Exact, Scalar, dot, total
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.row_arithmetic import by_minors, dots, rows_of_product

_HIGHEST_POWER_BY_STEPS = 24
_NO_SYMBOLS = frozenset[str]()


class Matrix:
    """Immutable. `*` is the matrix product, or scaling when one side is a scalar."""

    __slots__ = ("_hash", "height", "rows", "width")

    def __init__(self, rows: Iterable[Iterable[Scalar]]) -> None:
        self.rows = held = tuple([tuple(map(Exact.of, row)) for row in rows])
        self.height, self.width, self._hash = len(held), len(held[0]) if held else 0, 0

    @staticmethod
    def of(rows: Iterable[Iterable[Exact]]) -> Matrix:
        """Quicker than the constructor, since it need not look at the entries."""
        matrix = Matrix.__new__(Matrix)
        matrix.rows = held = tuple(map(tuple, rows))
        matrix.height, matrix.width, matrix._hash = len(held), len(held[0]) if held else 0, 0
        return matrix

    @staticmethod
    def zeros(height: int, width: int) -> Matrix:
        return Matrix.of([(ZERO,) * width] * height)

    @staticmethod
    @lru_cache(maxsize=32)
    def identity(size: int) -> Matrix:
        return Matrix.of([(ZERO,) * i + (ONE,) + (ZERO,) * (size - i - 1) for i in range(size)])

    @staticmethod
    def column_of(entries: Iterable[Scalar]) -> Matrix:
        return Matrix([entry] for entry in entries)

    @staticmethod
    def beside(blocks: Iterable[Matrix]) -> Matrix:
        return Matrix.of([sum(rows, ()) for rows in zip(*[block.rows for block in blocks], strict=True)])

    @staticmethod
    def stacked(blocks: Iterable[Matrix]) -> Matrix:
        return Matrix.of([row for block in blocks for row in block.rows])

    @staticmethod
    def block_diagonal(blocks: Sequence[Matrix]) -> Matrix:
        widths = [block.width for block in blocks]
        return Matrix.of(
            (ZERO,) * sum(widths[:place]) + row + (ZERO,) * sum(widths[place + 1 :])
            for place, block in enumerate(blocks)
            for row in block.rows
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    @property
    def T(self) -> Matrix:
        return Matrix.of(zip(*self.rows))

    @property
    def symbols(self) -> frozenset[str]:
        return _NO_SYMBOLS.union(*[entry.symbols for entry in self if entry.top is None])

    @property
    def is_zero(self) -> bool:
        return not any(self)

    def __iter__(self) -> Iterator[Exact]:
        """The entries, row by row."""
        return chain.from_iterable(self.rows)

    def __getitem__(self, place: tuple[int, int]) -> Exact:
        return self.rows[place[0]][place[1]]

    def part(self, rows: Iterable[int], columns: Iterable[int]) -> Matrix:
        columns = list(columns)
        return Matrix.of([map(self.rows[i].__getitem__, columns) for i in rows])

    def minor(self, row: int, column: int) -> Matrix:
        """What is left without this row and this column."""
        return Matrix.of([line[:column] + line[column + 1 :] for i, line in enumerate(self.rows) if i != row])

    def row(self, index: int) -> Matrix:
        return Matrix.of([self.rows[index]])

    def column(self, index: int) -> Matrix:
        return Matrix.of([(row[index],) for row in self.rows])

    def columns(self) -> list[Matrix]:
        return [self.column(index) for index in range(self.width)]

    def map(self, function: Callable[[Exact], Exact]) -> Matrix:
        return Matrix.of([map(function, row) for row in self.rows])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.rows == other.rows

    def __hash__(self) -> int:
        self._hash = self._hash or hash(tuple([entry.key if entry.top is None else entry.top for entry in self]))
        return self._hash

    def __repr__(self) -> str:
        return f"Matrix({[list(row) for row in self.rows]})"

    def __neg__(self) -> Matrix:
        return Matrix.of([[-entry if entry.terms else entry for entry in row] for row in self.rows])

    def __add__(self, other: Matrix) -> Matrix:
        return self.plus(other, 1)

    def __sub__(self, other: Matrix) -> Matrix:
        return self.plus(other, -1)

    def plus(self, other: Matrix, weight: int) -> Matrix:
        """self + weight·other."""
        if self.height != other.height or self.width != other.width:
            raise ValueError(f"cannot add sizes {self.shape} and {other.shape}")
        return Matrix.of(
            [[a.plus(b, weight) if b.terms else a for a, b in zip(*rows)] for rows in zip(self.rows, other.rows)]
        )

    def plus_diagonal(self, value: Exact) -> Matrix:
        """self + value·I."""
        return Matrix.of([(*row[:i], row[i] + value, *row[i + 1 :]) for i, row in enumerate(self.rows)])

    def __mul__(self, other: Matrix | Scalar) -> Matrix:
        if not isinstance(other, Matrix):
            if (factor := Exact.of(other)) is ONE:
                return self
            return Matrix.of([[factor * entry if entry.terms else entry for entry in row] for row in self.rows])
        if self.width != other.height:
            raise ValueError(f"cannot multiply sizes {self.shape} and {other.shape}")
        return _product(self, other)

    def __rmul__(self, other: Scalar) -> Matrix:
        return self * other

    def __truediv__(self, other: Scalar) -> Matrix:
        return self * Exact.of(other).inverse()

    def __pow__(self, exponent: int) -> Matrix:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else Matrix.identity(self.height)
        return _power(self, exponent)

    def trace(self) -> Exact:
        return total(row[i] for i, row in enumerate(self.rows))

    def det(self) -> Exact:
        if self.height != self.width:
            raise ValueError(f"a matrix of size {self.shape} has no determinant")
        if self.height == 2:
            (a, b), (c, d) = self.rows
            return dot((a, -b), (d, c))
        return _determinant(self)

    def resolvent_parts(self) -> tuple[Polynomial, list[Matrix]]:
        """det(sI − A), and the coefficients of adj(sI − A) from sⁿ⁻¹ down, by Faddeev and LeVerrier's recursion."""
        polynomial, adjugates = _resolvent_parts(self)
        return polynomial, list(adjugates)

    def characteristic(self) -> Polynomial:
        return self.resolvent_parts()[0]

    def adjugate(self) -> Matrix:
        size = self.height
        if self.shape == (2, 2):
            a, b, c, d = self
            return Matrix.of([(d, -b), (-c, a)])
        if size > 4:
            return (-self).resolvent_parts()[1][-1]
        return _adjugate_by_minors(self)

    def inverse(self) -> Matrix:
        """Raises ZeroDivisionError if there is none."""
        return self.adjugate() / self.det()


@lru_cache(maxsize=32)
def _product(first: Matrix, second: Matrix) -> Matrix:
    """A solution shows the same product by letters and by values, and each is checked."""
    return Matrix.of(rows_of_product(first.rows, second.rows))


@lru_cache(maxsize=64)
def _determinant(matrix: Matrix) -> Exact:
    return by_minors(matrix.rows)


@lru_cache(maxsize=8)
def _adjugate_by_minors(matrix: Matrix) -> Matrix:
    places = range(matrix.height)
    return Matrix.of([[matrix.minor(j, i).det().scaled((-1) ** (i + j), 1) for j in places] for i in places])


@lru_cache(maxsize=32)
def _power(matrix: Matrix, exponent: int) -> Matrix:
    """A solution shows each of the low powers anyway."""
    step = 1 if exponent <= _HIGHEST_POWER_BY_STEPS else exponent // 2
    return matrix ** (exponent - step) * matrix**step


@lru_cache(maxsize=16)
def _resolvent_parts(A: Matrix) -> tuple[Polynomial, tuple[Matrix, ...]]:
    coefficients, adjugates = [ONE], [Matrix.identity(A.height)]
    for k in range(1, A.height + 1):
        product = A * adjugates[-1]
        coefficients.append(product.trace().scaled(-1, k))
        adjugates.append(product.plus_diagonal(coefficients[-1]))
    return Polynomial(reversed(coefficients)), tuple(adjugates[:-1])


def matrix_total(matrices: Sequence[Matrix]) -> Matrix:
    if len(matrices) == 2:
        return matrices[0] + matrices[1]
    layers = zip(*[matrix.rows for matrix in matrices], strict=True)
    return Matrix.of([map(total, zip(*rows, strict=True)) for rows in layers])


def combination(weights: Sequence[Exact], matrices: Sequence[Matrix]) -> Matrix:
    """Σ weight·matrix."""
    shapes = {matrix.shape for matrix in matrices}
    if len(shapes) != 1:
        raise ValueError(f"cannot add sizes {sorted(shapes)}")
    [(height, width)] = shapes
    if len(matrices) == 2 and weights[1].top is not None and weights[1].scale == 1:
        return (matrices[0] * weights[0]).plus(matrices[1], weights[1].top)
    entries = dots(list(zip(*matrices)), weights)
    return Matrix.of([entries[row * width : (row + 1) * width] for row in range(height)])


def polynomial_at(polynomial: Polynomial, matrix: Matrix) -> Matrix:
    value = Matrix.zeros(*matrix.shape)
    for coefficient in reversed(polynomial.coefficients):
        value = (value * matrix).plus_diagonal(coefficient)
    return value
