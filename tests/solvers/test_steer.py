import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from scipy.linalg import expm

import symctrl
from symctrl.errors import InputError

CART = {"A": "[0 1; 0 0]", "B": "[0; 1]"}


def arrival(found, A, B, x0, horizon=1, f=lambda _: 0, **parameters):
    """x(t₁) by Gauss quadrature of the convolution integral."""
    A, B = np.array(A), np.array(B)
    nodes, weights = np.polynomial.legendre.leggauss(12)
    x = expm(A * horizon) @ np.reshape(x0, (-1, 1))
    for t, weight in zip((nodes + 1) * horizon / 2, weights * horizon / 2):
        x = x + weight * expm(A * (horizon - t)) @ (B @ found.at("u", t=t, **parameters) + f(t))
    return x[:, 0]


def test_the_input_is_that_of_the_gramian_with_the_negative_exponent():
    """(4.2.1) and (4.2.4), for ẋ = −x + u."""
    found = solved("steer", A=-1, B=1, x0=1, t1=1)
    assert found.at("u", t=0.3) == pytest.approx(-np.exp(0.3) * 2 / (np.exp(2) - 1))


@pytest.mark.parametrize("seed", range(6))
def test_reaches_the_target_against_a_disturbance(seed):
    order = 2 + (seed == 5)
    A, B = random_matrix(seed, order, size=2), random_matrix(seed + 10, order, 1 + seed % 2)
    x0, x1 = random_matrix(seed + 20, order, 1), random_matrix(seed + 30, order, 1)
    found = solved("steer", A=A, B=B, x0=x0, x1=x1, t1=1, f=[["t"]] * order)
    assert np.allclose(arrival(found, A, B, x0, f=lambda t: t), x1[:, 0], atol=1e-7)


def test_a_symbolic_horizon_and_state():
    found = solved("steer", **CART, x0="[p; v]", t1="T")
    assert np.allclose(arrival(found, [[0, 1], [0, 0]], [[0], [1]], [3, -1], 2, p=3, v=-1, T=2), 0)


def test_long_weights_are_rounded_and_the_miss_is_bounded():
    A, B = np.diag([0, -1, -2]), np.ones((3, 1), dtype=int)
    found = solved("steer", A=A, B=B, x0=[1, 0, 0], t1=2)
    assert found.steps("rounded_weights") and found.steps("steer_check")[0].bound
    assert np.allclose(arrival(found, A, B, [1, 0, 0], 2), 0, atol=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_an_uncontrollable_system_reaches_some_targets_only(seed):
    A, change = disguised([[0, 1, 1], [0, 0, 0], [0, 0, -1]], seed)
    B, inside, outside = (change @ np.reshape(column, (3, 1)) for column in ([0, 1, 0], [2, 1, 0], [0, 0, 1]))
    assert np.allclose(arrival(solved("steer", A=A, B=B, x0=inside, t1=1), A, B, inside), 0)
    refused = solved("steer", A=A, B=B, x0=outside, t1=1)
    assert refused.answer == {"reachable": False, "u": None}
    assert not refused.steps("exact_weights")


def test_an_uncontrollable_mode_may_arrive_by_itself():
    keys = {"A": "[0 0; 0 -1]", "B": "[1; 0]", "x0": "[1; 1]", "t1": 1}
    assert solved("steer", **keys, x1="[0; exp(-1)]").answer == {"reachable": True, "u": [["-1"]]}
    assert solved("steer", **keys, x1="[0; 1/3]").answer["reachable"] is False
    assert solved("steer", **keys, x1="[1; exp(-1)]").answer["u"] == [["0"]]


def test_reachability_splits_on_a_parameter():
    found = solved("steer", A="[0 0; 0 0]", B="[1; 1]", x0="[1; a]", t1=1)
    assert found.answer_at(a=2)["reachable"] is False
    assert found.at("u", a=1, t=0.5) == pytest.approx(-1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"t1": 0}, "t1 must be positive"), ({"t1": 1, "f": "[1/t; 0]"}, "f: only sums"), ({"t1": 1, "x1": 3}, "x1 must")],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        symctrl.solve("steer", **CART, x0="[1; 0]", **keys)
