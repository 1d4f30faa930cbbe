import numpy as np
import pytest
from kit import disguised, random_matrix, solved

from symctrl.errors import InputError, Refusal


@pytest.mark.parametrize("convention", ["x=Pz", "z=Px"])
@pytest.mark.parametrize("order", range(1, 7))
def test_numpy_gets_the_same_matrices(order, convention):
    A, B, C, D = (
        random_matrix(order + k, *shape) for k, shape in enumerate([(order,), (order, 2), (1, order), (1, 2)])
    )
    P = 2 * disguised(A, order)[1]
    found = solved("transform", A=A, B=B, C=C, D=D, P=P, convention=convention)
    basis = P if convention == "x=Pz" else np.linalg.inv(P)
    expected = np.linalg.solve(basis, A @ basis), np.linalg.solve(basis, B), C @ basis, D
    for key, matrix in zip("ABCD", expected):
        assert found.at(key) == pytest.approx(matrix, abs=1e-9)


def test_by_default_the_columns_of_p_are_the_new_basis():
    """As in (2.5.1), and unlike the P of (2.5.11)."""
    A, P = disguised(np.diag([1, 2, 3]), 4)
    found = solved("transform", A=A, P=P)
    assert found.answer == {"A": [["1", "0", "0"], ["0", "2", "0"], ["0", "0", "3"]]}
    assert r"\mathbf{x} = \mathbf{P}\bar{\mathbf{x}}" in found.markdown


def test_what_is_unchanged_is_shown():
    keys = {"A": "[0 1; -6 -5]", "P": "[1 2; 0 1]", "B": "[0; 1]"}
    found = solved("transform", **keys, C="[1 0]")
    assert r"\lambda_1 = -2" in found.markdown
    assert r"\frac{1}{(s + 2)(s + 3)}" in found.markdown
    assert not solved("transform", **keys).steps("invariant_transfer")


def test_a_parameter_that_makes_p_singular_is_a_case():
    found = solved("transform", A="[0 1; 0 0]", P="[1 k; 1 1]")
    assert [case["when"] for case in found.json["cases"]] == ["k == 1"]


@pytest.mark.parametrize(
    ("P", "error", "words"), [("[1 2; 2 4]", Refusal, "singular"), ("[1 2]", InputError, "2 rows")]
)
def test_refusals(P, error, words):
    with pytest.raises(error, match=words):
        solved("transform", A="[0 1; 0 0]", P=P)


@pytest.mark.parametrize("convention", ["x=Pz", "z=Px"])
def test_a_state_equation_alone_is_set_as_a_formula(convention):
    page = solved("transform", A="[0 1; 2 3]", P="[1 1; 0 1]", convention=convention).markdown
    assert "$$\n" + r"\dot{\bar{\mathbf{x}}} =" in page
