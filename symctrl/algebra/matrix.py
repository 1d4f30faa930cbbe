"""Matrices of exact values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from math import lcm
from operator import mul

from symctrl.algebra.exact import ONE, ZERO, Exact, Scalar, dot, total
from symctrl.algebra.polynomial import Polynomial


class Matrix:
    """Immutable. `*` is the matrix product, or scaling when one side is a scalar."""

    __slots__ = ("rows",)

    def __init__(self, rows: Iterable[Iterable[Scalar]]) -> None:
        self.rows = tuple([tuple([e if type(e) is Exact else Exact.of(e) for e in row]) for row in rows])

    @staticmethod
    def zeros(height: int, width: int) -> Matrix:
        return Matrix([[ZERO] * width] * height)

    @staticmethod
    def identity(size: int) -> Matrix:
        return Matrix([ONE if i == j else ZERO for j in range(size)] for i in range(size))

    @staticmethod
    def column_of(entries: Iterable[Scalar]) -> Matrix:
        return Matrix([entry] for entry in entries)

    @staticmethod
    def beside(blocks: Iterable[Matrix]) -> Matrix:
        return Matrix(sum(rows, ()) for rows in zip(*(block.rows for block in blocks), strict=True))

    @staticmethod
    def stacked(blocks: Iterable[Matrix]) -> Matrix:
        return Matrix(row for block in blocks for row in block.rows)

    @staticmethod
    def block_diagonal(blocks: Sequence[Matrix]) -> Matrix:
        return Matrix.stacked(
            Matrix.beside(
                block if i == j else Matrix.zeros(block.height, other.width) for j, other in enumerate(blocks)
            )
            for i, block in enumerate(blocks)
        )

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    @property
    def T(self) -> Matrix:
        return Matrix(zip(*self.rows))

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset[str]().union(*(entry.symbols for entry in self))

    @property
    def is_zero(self) -> bool:
        return all(entry.is_zero for entry in self)

    def __iter__(self) -> Iterator[Exact]:
        """The entries, row by row."""
        return (entry for row in self.rows for entry in row)

    def __getitem__(self, place: tuple[int, int]) -> Exact:
        return self.rows[place[0]][place[1]]

    def part(self, rows: Iterable[int], columns: Iterable[int]) -> Matrix:
        columns = list(columns)
        return Matrix([self.rows[i][j] for j in columns] for i in rows)

    def minor(self, row: int, column: int) -> Matrix:
        """What is left without this row and this column."""
        return self.part((i for i in range(self.height) if i != row), (j for j in range(self.width) if j != column))

    def row(self, index: int) -> Matrix:
        return Matrix([self.rows[index]])

    def column(self, index: int) -> Matrix:
        return self.part(range(self.height), [index])

    def columns(self) -> list[Matrix]:
        return [self.column(index) for index in range(self.width)]

    def map(self, function: Callable[[Exact], Exact]) -> Matrix:
        return Matrix(map(function, row) for row in self.rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.rows == other.rows

    def __hash__(self) -> int:
        return hash(self.rows)

    def __repr__(self) -> str:
        return f"Matrix({[list(row) for row in self.rows]})"

    def __neg__(self) -> Matrix:
        return self.map(Exact.__neg__)

    def __add__(self, other: Matrix) -> Matrix:
        return matrix_total([self, other])

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, other: Matrix | Scalar) -> Matrix:
        if not isinstance(other, Matrix):
            return self.map(Exact.of(other).__mul__)
        if self.width != other.height:
            raise ValueError(f"cannot multiply sizes {self.shape} and {other.shape}")
        if (left := self._whole()) and (right := other._whole()):
            across, scale = list(zip(*right[0])), left[1] * right[1]
            return Matrix([_ratio(sum(map(mul, row, column)), scale) for column in across] for row in left[0])
        columns = list(zip(*other.rows))
        return Matrix([dot(row, column) for column in columns] for row in self.rows)

    def _whole(self) -> tuple[list[list[int]], int] | None:
        """A rational matrix as whole numbers over one denominator, which multiply far faster."""
        if any(entry.atoms for row in self.rows for entry in row):
            return None
        scale = lcm(*[entry.scale for row in self.rows for entry in row])
        return [[entry.terms.get((), 0) * (scale // entry.scale) for entry in row] for row in self.rows], scale

    def __rmul__(self, other: Scalar) -> Matrix:
        return self * other

    def __truediv__(self, other: Scalar) -> Matrix:
        return self * Exact.of(other).inverse()

    def __pow__(self, exponent: int) -> Matrix:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else Matrix.identity(self.height)
        return self ** (exponent - 1) * self

    def trace(self) -> Exact:
        return total(row[i] for i, row in enumerate(self.rows))

    def det(self) -> Exact:
        """By minors, each found once: with no division, entries in s or in parameters stay small."""

        @cache
        def lower_minor(columns: tuple[int, ...]) -> Exact:
            if not columns:
                return ONE
            row = self.rows[self.height - len(columns)]
            places = [(k, row[j]) for k, j in enumerate(columns) if row[j].terms]
            signed = (-entry if k % 2 else entry for k, entry in places)
            return dot(signed, (lower_minor(columns[:k] + columns[k + 1 :]) for k, _ in places))

        return lower_minor(tuple(range(self.width)))

    def resolvent_parts(self) -> tuple[Polynomial, list[Matrix]]:
        """det(sI − A), and the coefficients of adj(sI − A) from sⁿ⁻¹ down, by Faddeev and LeVerrier's recursion."""
        polynomial, adjugates = _resolvent_parts(self)
        return polynomial, list(adjugates)

    def characteristic(self) -> Polynomial:
        return self.resolvent_parts()[0]

    def adjugate(self) -> Matrix:
        size = self.height
        if size > 4:
            return (-self).resolvent_parts()[1][-1]
        return Matrix([self.minor(j, i).det() * (-1) ** (i + j) for j in range(size)] for i in range(size))

    def inverse(self) -> Matrix:
        """Raises ZeroDivisionError if there is none."""
        return self.adjugate() / self.det()


def _ratio(top: int, bottom: int) -> Exact:
    return Exact.reduced({(): top}, bottom) if top else ZERO


@lru_cache(maxsize=16)
def _resolvent_parts(A: Matrix) -> tuple[Polynomial, tuple[Matrix, ...]]:
    identity = Matrix.identity(A.height)
    coefficients, adjugates = [ONE], [identity]
    for k in range(1, A.height + 1):
        product = A * adjugates[-1]
        coefficients.append(-product.trace() / k)
        adjugates.append(product + identity * coefficients[-1])
    return Polynomial(reversed(coefficients)), tuple(adjugates[:-1])


def matrix_total(matrices: Sequence[Matrix]) -> Matrix:
    layers = zip(*(matrix.rows for matrix in matrices), strict=True)
    return Matrix(map(total, zip(*rows, strict=True)) for rows in layers)


def polynomial_at(polynomial: Polynomial, matrix: Matrix) -> Matrix:
    identity = Matrix.identity(matrix.height)
    value = Matrix.zeros(*matrix.shape)
    for coefficient in reversed(polynomial.coefficients):
        value = value * matrix + identity * coefficient
    return value
