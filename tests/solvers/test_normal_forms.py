import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from scipy.linalg import block_diag

import symctrl
from symctrl.errors import Refusal


def jordan(*blocks):
    return block_diag(*(value * np.eye(size, dtype=int) + np.eye(size, k=1, dtype=int) for value, size in blocks))


@pytest.mark.parametrize(
    "blocks",
    [
        [(1, 2), (-2, 1)],
        [(2, 2), (2, 1)],
        [(0, 2), (0, 2)],
        [(-1, 3), (-1, 1), (3, 1)],
        [(1, 3), (1, 2), (1, 2), (1, 1)],
    ],
    ids=str,
)
@pytest.mark.parametrize("seed", range(2))
def test_a_disguised_jordan_form_is_recovered(blocks, seed):
    A = disguised(jordan(*blocks), seed)[0]
    found = solved("jordan", A=A)
    assert sorted((int(value), size) for value, size in found.answer["blocks"]) == sorted(blocks)
    np.testing.assert_allclose(found.at("P") @ A, found.at("A") @ found.at("P"), atol=1e-9)


@pytest.mark.parametrize("task", ["diagonalize", "modal"])
@pytest.mark.parametrize("seed", range(6))
def test_the_whole_system_moves_with_p(task, seed):
    """The notes give B̄ = P⁻¹B for this P; it is PB."""
    order = 2 + seed % 3
    A, B, C = random_matrix(seed + 20, order), random_matrix(seed + 40, order, 2), random_matrix(seed + 60, 1, order)
    found = solved(task, A=A, B=B, C=C, D=[[1, 2]])
    P, form = found.at("P"), found.at("A")
    np.testing.assert_allclose(P @ A, form @ P, atol=1e-9)
    np.testing.assert_allclose(found.at("B"), P @ B, atol=1e-9)
    np.testing.assert_allclose(found.at("C") @ P, C, atol=1e-9)
    assert np.isrealobj(P) if task == "modal" else np.array_equal(form, np.diag(np.diag(form)))


def test_a_repeated_complex_pair_has_identity_blocks_above_the_diagonal():
    cell = np.array([[1, 2], [-2, 1]])
    form = block_diag(np.block([[cell, np.eye(2)], [0 * cell, cell]]), 3)
    np.testing.assert_array_equal(solved("modal", A=disguised(form, 5)[0]).at("A"), form)


def test_the_other_convention_gives_the_inverse():
    ours, theirs = (solved("diagonalize", A="[1 2; 3 0]", convention=c).at("P") for c in ("z=Px", "x=Pz"))
    np.testing.assert_allclose(ours @ theirs, np.eye(2), atol=1e-12)


def test_a_companion_matrix_takes_vandermonde_and_derivative_columns():
    found = solved("jordan", A="[0 1 0; 0 0 1; 8 -12 6]", convention="x=Pz")
    assert found.steps("vandermonde_columns")
    np.testing.assert_array_equal(found.at("P"), [[1, 0, 0], [2, 1, 0], [4, 4, 1]])


def test_diagonalizable_goes_by_geometric_multiplicity():
    np.testing.assert_array_equal(solved("diagonalize", A="[2 1 1; 1 2 1; 1 1 2]").at("A"), np.diag([1, 1, 4]))
    with pytest.raises(
        Refusal, match=r"eigenvalue 2 has algebraic multiplicity 2 but geometric multiplicity 1.*jordan"
    ):
        symctrl.solve("diagonalize", A="[3 1; -1 1]")


def test_eigenvectors_are_small_whole_numbers():
    np.testing.assert_array_equal(solved("diagonalize", A="[1 2; 3 0]", convention="x=Pz").at("P"), [[2, 1], [-3, 1]])


def test_a_complex_eigenvector_has_small_entries():
    np.testing.assert_allclose(solved("modal", A="[-2 1; -17 -4]", convention="x=Pz").at("P"), [[1, 0], [-1, 4]])


def test_eigenvalues_avoid_the_letters_of_parameters():
    page = solved("diagonalize", A="[lambda_2 1; 0 lambda_1]", assume="lambda_1 != lambda_2").markdown
    assert r"$\mu_1 = \lambda_1$" in page


def test_a_determinant_in_factors_is_not_multiplied_out():
    assert r"\lambda^3" not in solved("jordan", A="[2 0 0; -1 -1 9; 0 -1 5]").markdown


@pytest.mark.parametrize("parameter", ["lambda_1", "λ₂"])
def test_an_eigenvalue_does_not_take_the_name_of_a_parameter(parameter):
    [roots] = solved("diagonalize", A=f"[1 {parameter}; 0 2]").steps("roots")
    assert [root.name.letter for root in roots.found.roots] == ["mu", "mu"]


def test_a_part_of_a_named_root_does_not_either():
    found = solved("modal", A="[0 1 0; 0 0 1; -1 -2 -3]", B="[0; 0; omega_1]")
    assert set(found.json["where"]) == {"sigma_1", "lambda_3"}


@pytest.mark.parametrize(("typed", "value"), [("cos(a)", np.cos(0.4)), ("1/tan(a)", 1 / np.tan(0.4))])
def test_an_eigenvalue_with_a_sine_in_it_is_split_off_and_stays_real(typed, value):
    found = solved("diagonalize", A=f"[{typed} -1; 0 -1]")
    assert "1j" not in str(found.answer) and "complete the square" not in found.markdown
    P, form = found.at("P", a=0.4), found.at("A", a=0.4)
    np.testing.assert_allclose(P @ [[value, -1], [0, -1]], form @ P, atol=1e-12)
