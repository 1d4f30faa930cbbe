import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from kit import random_matrix

from symctrl.algebra.elimination import null_space, rank, smallest_multiple, solve
from symctrl.algebra.exact import Exact, I
from symctrl.algebra.matrix import Matrix, combination, polynomial_at
from symctrl.algebra.numeric import approximate
from symctrl.algebra.radicals import sqrt

WHOLE = [Exact.of(number) for number in (0, 0, 1, -1, 3, 1000)]
RATIONAL = [*WHOLE, Exact.of(Fraction(1, 2)), Exact.of(Fraction(-5, 6))]
SURDS = [*RATIONAL, sqrt(Exact.of(2)) / 3 + 1, I * 2 - 1, Exact.symbol("a") * I]
RATIOS = [*SURDS, 1 / (Exact.symbol("a") + 1), I / Exact.symbol("a")]
KINDS = {"whole": WHOLE, "rational": RATIONAL, "surds": SURDS, "ratios": RATIOS}


def drawn(draw, kind, height, width):
    return Matrix([draw.choices(KINDS[kind], k=width) for _ in range(height)])


def floats(matrix):
    return np.array([[approximate(entry) for entry in row] for row in matrix.rows])


@pytest.mark.parametrize("first", KINDS)
@pytest.mark.parametrize("second", KINDS)
def test_arithmetic_on_each_kind_of_entry_matches_numpy(first, second):
    draw = random.Random(first + second)
    for height, inner, width in [(1, 1, 1), (2, 2, 2), (3, 3, 3), (4, 2, 1), (1, 3, 4)]:
        left, right = drawn(draw, first, height, inner), drawn(draw, second, inner, width)
        np.testing.assert_allclose(floats(left * right), floats(left) @ floats(right), atol=1e-7)
        weights, matrices = drawn(draw, first, 1, inner), [drawn(draw, second, height, width) for _ in range(inner)]
        expected = sum(weight * floats(matrix) for weight, matrix in zip(floats(weights)[0], matrices))
        np.testing.assert_allclose(floats(combination(list(weights), matrices)), expected, atol=1e-7)
        square = drawn(draw, second, height, height)
        assert approximate(square.det()) == pytest.approx(np.linalg.det(floats(square)), rel=1e-9, abs=1e-6)


def test_a_high_power():
    assert (Matrix([[1, 1], [1, 0]]) ** 2000)[0, 1] == int(sympy.fibonacci(2000))


@pytest.mark.parametrize("order", range(1, 8))
def test_determinant_adjugate_and_polynomial_match_sympy(order):
    rows = random_matrix(order, order).tolist()
    matrix, oracle = Matrix(rows), sympy.Matrix(rows)
    assert matrix.det() == int(oracle.det())
    assert [entry.rational for entry in matrix.adjugate()] == list(oracle.adjugate())
    assert [c.rational for c in matrix.characteristic().coefficients] == oracle.charpoly().all_coeffs()[::-1]
    assert polynomial_at(matrix.characteristic(), matrix).is_zero


@pytest.mark.parametrize("seed", range(10))
def test_rank_and_null_space_match_numpy(seed):
    inner = 1 + seed % 4
    rows = random_matrix(seed, 4, inner) @ random_matrix(seed + 99, inner, 5)
    matrix = Matrix(rows.tolist())
    assert rank(matrix) == np.linalg.matrix_rank(rows)
    assert len(null_space(matrix)) == 5 - rank(matrix)
    assert (matrix * Matrix.beside(null_space(matrix))).is_zero


def test_solving():
    singular = Matrix([[1, 2], [2, 4]])
    assert solve(singular, Matrix.column_of([3, 6])) == Matrix.column_of([3, 0])
    assert solve(singular, Matrix.column_of([3, 7])) is None


def test_vectors_are_scaled_to_their_smallest_whole_multiple():
    a = Exact.symbol("a")
    assert smallest_multiple(Matrix.column_of([-a * 2 / 3, a * a * 4])) == Matrix.column_of([1, -a * 6])
