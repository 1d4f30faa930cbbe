import numpy as np
import pytest
import sympy
from kit import random_matrix

from symctrl.algebra.elimination import null_space, rank, smallest_multiple, solve
from symctrl.algebra.exact import Exact
from symctrl.algebra.matrix import Matrix, polynomial_at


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
