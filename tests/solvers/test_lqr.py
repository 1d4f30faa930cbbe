import control
import numpy as np
import pytest
from kit import random_matrix, solved

from symctrl.errors import Refusal

MASS = {"A": "[0 1; 0 0]", "B": "[0; 1]"}


def assert_optimal(found, A, B, Q, R, **values):
    K, P, _ = control.lqr(A, B, Q, R)
    assert np.allclose(found.at("K", **values), K)
    assert np.allclose(found.at("P", **values), P)


@pytest.mark.parametrize("method", [None, "hamiltonian"])
@pytest.mark.parametrize("seed", range(8))
def test_agrees_with_python_control(seed, method):
    order, inputs = 1 + seed % 4, 1 + seed // 6
    A = np.tril(random_matrix(seed, order, size=2)) + np.eye(order, k=1, dtype=int)
    B = np.eye(order, dtype=int)[:, -inputs:]
    Q, R = np.diag(range(1, order + 1)), np.diag(range(2, inputs + 2))
    assert_optimal(solved("lqr", A=A, B=B, Q=Q, R=R, method=method), A, B, Q, R)


@pytest.mark.parametrize("method", ["entries", "hamiltonian"])
def test_a_hand_solution_is_exact(method):
    answer = solved("lqr", **MASS, Q="diag(4, 1)", R=1, x0="[0; 1]", method=method).answer
    assert answer == {"K": [["2", "sqrt(5)"]], "P": [["2*sqrt(5)", "2"], ["2", "sqrt(5)"]], "cost": "sqrt(5)"}


@pytest.mark.parametrize("method", ["entries", "hamiltonian"])
def test_parameters(method):
    found = solved("lqr", A="[0 1; -k -1]", B="[0; 1]", Q="diag(q, 1)", R="r", positive="k q r", method=method)
    assert_optimal(found, [[0, 1], [-2, -1]], [[0], [1]], np.diag([3, 1]), 5, k=2, q=3, r=5)


def test_the_sign_of_a_parameter_chooses_the_root():
    found = solved("lqr", A="a", B=1, Q=0, R=1)
    assert [found.at("K", a=a).item() for a in (3, -3)] == [6, 0]


def test_a_numerical_solution_is_marked_and_has_a_small_residual():
    found = solved("lqr", A="[0 1 0; 0 0 1; -1 -2 -1]", B="[0; 0; 1]", Q="diag(3, 1, 2)", R=1)
    assert found.answer["approximate"] is True
    assert r"\mathbf{K} \approx" in found.markdown.replace("&", "")
    assert found.steps("riccati_residual")[0].exponent < -25


def test_repeated_eigenvalues_of_the_hamiltonian():
    A, B = np.kron(np.eye(2), [[0, 1, 0], [0, 0, 1], [-1, -2, -1]]), np.kron(np.eye(2), [[0], [0], [1]])
    assert_optimal(solved("lqr", A=A, B=B, Q="2I", R="I"), A, B, 2 * np.eye(6), np.eye(2))


def test_a_stable_mode_need_not_be_reached():
    A, B = np.diag([1, -2]), [[1], [0]]
    found = solved("lqr", A=A, B=B, Q="I", R=1)
    assert_optimal(found, A, B, np.eye(2), 1)
    assert "stabilizable" in found.markdown


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"Q": "[1 1; 0 1]"}, "Q must be symmetric"),
        ({"Q": "[1 2; 2 1]"}, "Q must be positive semidefinite"),
        ({"Q": "[0 1; 1 0]"}, "Q must be positive semidefinite"),
        ({"A": "[0 1 0; 0 0 1; -1 -2 -1]", "B": "[0; 0; 1]", "Q": "diag(1e-70, 0, 0)"}, "ill-conditioned"),
        ({"R": 0}, "R must be positive definite"),
        ({"A": "[3 0; 0 -1]"}, "not stabilizable.* mode at 3"),
        ({"Q": "diag(0, 1)"}, "no weight on the mode at 0"),
        ({"A": "[1 2; 3 4]", "B": "[1; 1]", "method": "entries"}, "use the method hamiltonian"),
        ({"A": "[0 1 0; 0 0 1; 0 0 0]", "B": "[0; 0; 1]", "Q": "diag(q, 0, 0)", "positive": "q"}, "give numbers"),
    ],
)
def test_refusals(keys, reason):
    with pytest.raises(Refusal, match=reason):
        solved("lqr", **{**MASS, "Q": "I", "R": 1} | keys)


def test_a_refusal_names_a_mode_with_a_parameter():
    with pytest.raises(Refusal, match="cannot reach the mode at a,"):
        solved("lqr", A="[a 0; 0 -1]", B="[0; 0]", Q="I", R=1, positive="a")
