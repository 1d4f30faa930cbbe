import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from scipy.linalg import block_diag, expm

import symctrl
from symctrl.errors import Refusal

METHODS = ["laplace", "cayley-hamilton", "transform"]
ROTATION = np.array([[-1, 2], [-2, -1]])
MATRICES = {
    "order one": [[-3]],
    "zero": [[0, 0], [0, 0]],
    "surd eigenvalues": [[0, 1], [-1, -3]],
    "decimals": [[-0.313, 56.7, 0], [-0.0139, -0.426, 0], [0, 56.7, 0]],
    "cubic with three real roots": [[0, 1, 0], [0, 0, 1], [-1, 3, 0]],
    "biquadratic": [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-2, 0, -4, 0]],
    "repeated cubic": np.eye(6, k=1) - np.outer(np.eye(6)[5], [1, 2, 1, 2, 2, 0]),
    "two blocks": disguised(block_diag([[-1, 1], [0, -1]], -1, 2), 1)[0],
    "repeated pair": disguised(np.block([[ROTATION, np.eye(2)], [0 * ROTATION, ROTATION]]), 2)[0],
    **{f"random {seed}": random_matrix(seed, 2 + seed % 4) for seed in range(8)},
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", MATRICES)
def test_every_method_agrees_with_scipy(name, method):
    A = np.array(MATRICES[name])
    found = solved("expm", A=A, method=method)
    assert "1j" not in str(found.answer)
    np.testing.assert_allclose(found.at("Phi", t=0.7), expm(A * 0.7), rtol=1e-9, atol=1e-10)


def test_order_eight():
    A = disguised(block_diag(ROTATION, [[1, 1], [0, 1]], [[0, 1, 0], [0, 0, 1], [-1, -1, 0]], -2), 3)[0]
    np.testing.assert_allclose(solved("expm", A=A).at("Phi", t=0.3), expm(A * 0.3), rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "values", "A"),
    [
        ("[0 sqrt(2); sqrt(3) 1]", {}, [[0, 2**0.5], [3**0.5, 1]]),
        ("[0, 1; -k/m, 0]", {"k": 3, "m": 2}, [[0, 1], [-1.5, 0]]),
        ("[lambda 1; 1 lambda]", {"lambda_": -2}, [[-2, 1], [1, -2]]),
        ("[exp(-1), 1; 0, exp(-2)]", {}, [[np.exp(-1), 1], [0, np.exp(-2)]]),
    ],
)
def test_surds_and_parameters(text, values, A, method):
    found = solved("expm", A=text, method=method, positive=[name for name in values if name != "lambda_"] or None)
    np.testing.assert_allclose(found.at("Phi", t=0.7, **values), expm(np.array(A) * 0.7), rtol=1e-9)


@pytest.mark.parametrize(
    "A", [[[0, 2, 1], [0, 0, 3], [0, 0, 0]], [[3, 1], [-1, 1]], block_diag([[2, 1], [0, 2]], ROTATION, 5), [[0]]]
)
def test_series(A):
    np.testing.assert_allclose(solved("expm", A=A, method="series").at("Phi", t=0.7), expm(np.array(A) * 0.7))


def test_the_series_is_refused_with_the_methods_that_apply():
    with pytest.raises(Refusal, match="laplace, cayley-hamilton or transform"):
        symctrl.expm("[0 1; -2 -3]", method="series")


def test_a_late_start_gives_phi_of_the_elapsed_time():
    found = solved("expm", A="[0 1; -5 -2]", t0="3/2")
    np.testing.assert_allclose(found.at("Phi", t=2), expm(np.array([[0, 1], [-5, -2]]) * 0.5))
    assert r"\boldsymbol{\Phi}" in found.markdown


def test_the_derivative_equations_have_powers_of_t_on_the_left():
    """The notes have powers of λ in (3.2.23)."""
    [step] = solved("expm", A="[2 1 0; 0 2 1; 0 0 2]", method="cayley-hamilton").steps("coefficient_equations")
    assert [equation.first.factors[-2:][0] for equation in step.equations[:2]] == [
        symctrl.algebra.build.t**2,
        symctrl.algebra.build.t,
    ]


def test_all_methods_share_the_eigenvalues_and_are_compared():
    page = symctrl.expm("[0 1; -3 -4]", method="all").render("markdown")
    assert page.count("These were found above") == 2
    assert "All three methods give the same result" in page


def test_named_roots_come_with_their_digits():
    found = solved("expm", A="[0 1 0; 0 0 1; -1 -2 -3]")
    assert set(found.json["where"]) == {"sigma_1", "omega_1", "lambda_3"}
    assert found.json["where"]["lambda_3"].startswith("-2.32471795724474602596")


def test_each_coefficient_of_the_resolvent_has_its_own_name():
    steps = solved("expm", A="[0 1; -2 -3]", method="laplace").steps("partial_fractions")
    assert [line.first.sub for step in steps for line in step.coefficients] == list("12345678")
    assert [step.explained for step in steps] == [True, False, False, False]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("typed", "order"), [("1/tan(1)", 1), ("[1/tan(1) 1; 0 2]", 2)])
def test_a_sine_in_a_denominator(typed, order, method):
    A = np.array([[1 / np.tan(1), 1], [0, 2]])[:order, :order]
    np.testing.assert_allclose(solved("expm", A=typed, method=method).at("Phi", t=0.7), expm(0.7 * A), atol=1e-12)
