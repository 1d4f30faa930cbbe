import numpy as np
import pytest
from kit import random_matrix, solved
from scipy.linalg import solve_continuous_lyapunov, solve_discrete_lyapunov

from symctrl.errors import Refusal


@pytest.mark.parametrize("seed", range(15))
def test_agrees_with_scipy(seed):
    order = 1 + seed % 5
    A = random_matrix(seed, order) - (seed % 4 + 1 / 8) * np.eye(order)
    root = random_matrix(seed + 50, order)
    Q = root.T @ root + np.eye(order, dtype=int)
    found = solved("lyapunov", A=A, Q=Q)
    assert np.allclose(found.at("P"), solve_continuous_lyapunov(A.T, -Q))
    assert found.answer["asymptotically_stable"] == (np.linalg.eigvals(A).real.max() < 0)


@pytest.mark.parametrize("seed", range(6))
def test_discrete_time_agrees_with_scipy(seed):
    A = random_matrix(seed, 1 + seed % 3) * 0.375
    found = solved("lyapunov", A=A, discrete=True)
    assert np.allclose(found.at("P"), solve_discrete_lyapunov(A.T, np.eye(len(A))))
    assert found.answer["asymptotically_stable"] == (abs(np.linalg.eigvals(A)).max() < 1)


def test_the_working_has_an_equation_for_each_entry_and_a_minor_for_each_size():
    found = solved("lyapunov", A="[0 1 0; 0 0 1; -1 -3 -3]")
    assert len(found.steps("entry_equations")[0].equations) == 6
    assert [each.relation for each in found.steps("sylvester_test")[0].signs] == [">"] * 3


def test_no_solution():
    found = solved("lyapunov", A="[0 2; -2 0]")
    assert found.answer == {"P": None, "family": None, "asymptotically_stable": False}
    assert "impossible" in found.markdown


def test_many_solutions():
    assert solved("lyapunov", A="[1 0; 0 -1]").answer["family"] == [["-1/2", "p_12"], ["p_12", "1/2"]]


def test_a_semidefinite_weight_gives_the_range_of_a_gain():
    found = solved("lyapunov", A="[0 1 0; 0 -1 1; -K 0 -1]", Q="diag(0, 0, 1)")
    assert [found.answer_at(K=K)["asymptotically_stable"] for K in (-1, 0, 1, 2, 3)] == [
        False,
        False,
        True,
        False,
        False,
    ]


@pytest.mark.parametrize("Q", ["diag(1, 0)", "diag(1, -1)"])
def test_a_weight_that_decides_nothing(Q):
    assert solved("lyapunov", A="diag(-1, 2)", Q=Q).answer["asymptotically_stable"] is None


def test_a_parameter_named_like_an_unknown():
    assert np.allclose(solved("lyapunov", A="-p11", positive="p11").at("P", p11=2), 1 / 4)


def test_an_unsymmetric_weight_is_refused():
    with pytest.raises(Refusal, match="symmetric"):
        solved("lyapunov", A="diag(-1, -2)", Q="[1 1; 0 1]")
