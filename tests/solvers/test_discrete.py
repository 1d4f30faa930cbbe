import random

import control
import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from scipy.signal import cont2discrete, dlsim

import symctrl
from symctrl.errors import SymctrlError

METHODS = ["z-transform", "cayley-hamilton", "jordan"]
FORMS = {
    "zero": [[0]],
    "negative and repeated": [[-2, 1], [0, -2]],
    "nilpotent beside a mode": [[0, 1, 0], [0, 0, 0], [0, 0, 3]],
    "a sixth of a turn": [[0, 1], [-1, 1]],
    "an arc cosine": [[1, -2], [2, 1]],
    "a repeated pair": [[0, 1, 1, 0], [-1, 0, 0, 1], [0, 0, 0, 1], [0, 0, -1, 0]],
    "surds": [[0, 1], [1, 1]],
    "an irreducible cubic": [[0, 1, 0], [0, 0, 1], [1, 1, 0]],
}
INPUTS = {
    "step": lambda k: 1,
    "ramp": lambda k: k,
    "impulse": lambda k: k == 0,
    "k (1/2)^k": lambda k: k / 2**k,
    "cos(pi k)": lambda k: (-1) ** k,
    "2^k sin(pi k/3)": lambda k: 2**k * np.sin(np.pi * k / 3),
    "k step(k - 2) + delta(k - 1)": lambda k: k * (k >= 2) + (k == 1),
    "sin(k)": np.sin,
}


def assert_powers(found, A, **parameters):
    assert "1j" not in str(found.answer_at(**parameters))
    for k in (0, 1, 2, 3, 8):
        assert np.allclose(found.at("Phi", k=k, **parameters), np.linalg.matrix_power(np.array(A), k))


@pytest.mark.parametrize("seed", range(6))
def test_discretize_agrees_with_scipy(seed):
    order, period = 1 + seed % 3, ["T", "1/2", "0.5"][seed // 2]
    A, B, C = random_matrix(seed, order, size=2), random_matrix(seed + 9, order, 2), random_matrix(seed, 1, order)
    found = solved("discretize", A=A, B=B, C=C, T=period)
    for key, matrix in zip("ABCD", cont2discrete((A, B, C, np.zeros((1, 2))), 0.5)):
        assert np.allclose(found.at(key, T=0.5), matrix)


def test_discretize_needs_no_inverse_of_a():
    found = solved("discretize", A="[0 1; 0 -a]", B="[0; 1]", T="T")
    assert found.steps("held_input")[0].singular
    assert np.allclose(found.at("B", a=0, T=3), [[4.5], [3]])
    assert found.at("B", a=2, T=3)[1, 0] == pytest.approx((1 - np.exp(-6)) / 2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("form", FORMS)
def test_powers_of_each_kind_of_eigenvalue(form, method):
    A, _ = disguised(FORMS[form], 1)
    assert_powers(solved("matrix-power", A=A, method=method), A)


@pytest.mark.parametrize("seed", range(6))
def test_powers_of_random_decimal_matrices(seed):
    A = random_matrix(seed, 2, size=9) / 10
    assert_powers(solved("matrix-power", A=A, method=METHODS[seed % 3]), A)


def test_named_roots_on_the_unit_circle():
    A = np.roll(np.eye(5, dtype=int), 1, axis=0)
    assert_powers(solved("matrix-power", A=A), A)


def test_powers_are_written_as_people_write_them():
    assert solved("matrix-power", A="[a 1; 0 a]").answer["Phi"][0] == ["a**k", "k*a**(k - 1)"]
    assert solved("matrix-power", A="[0 1; -1 0]").answer["Phi"][0] == ["cos(pi/2*k)", "sin(pi/2*k)"]
    assert r"\theta_1 = \arccos" in solved("matrix-power", A="[1 2; -2 1]").markdown
    assert solved("matrix-power", A="[0 1; 1 1]", k=30).answer["power"][0][1] == "832040"


def test_powers_split_on_a_parameter():
    found = solved("matrix-power", A="[-2 1; -2 a]")
    for a in (3, 1, 0.25):  # real, zero and complex eigenvalues
        assert_powers(found, [[-2, 1], [-2, a]], a=a)
    assert_powers(solved("matrix-power", A="[a 1; 0 a]"), [[0, 1], [0, 0]], a=0)


@pytest.mark.parametrize("method", METHODS)
def test_powers_of_sampled_systems(method):
    lag = solved("matrix-power", A="[1, 1 - exp(-T); 0, exp(-T)]", method=method)
    assert_powers(lag, [[1, 1 - np.exp(-0.3)], [0, np.exp(-0.3)]], T=0.3)
    turn = solved("matrix-power", A="[cos(a), -sin(a); sin(a), cos(a)]", method=method)
    assert_powers(turn, [[np.cos(2), -np.sin(2)], [np.sin(2), np.cos(2)]], a=2)


@pytest.mark.parametrize("seed", range(len(INPUTS)))
def test_responses_agree_with_scipy(seed):
    order, typed = 1 + seed % 2 + 2 * (seed == 0), [list(INPUTS)[seed]]
    typed += random.Random(seed).sample(list(INPUTS)[:-1], seed % 3 == 1)
    A, B = random_matrix(seed, order, size=2), random_matrix(seed + 20, order, len(typed))
    C, D = random_matrix(seed + 40, 1, order), random_matrix(seed + 60, 1, len(typed))
    x0 = random_matrix(seed + 80, order, 1)
    keys = {"A": A, "B": B, "C": C, "D": D, "x0": x0, "u": [[each] for each in typed]}
    samples = [[float(INPUTS[each](k)) for each in typed] for k in range(6)]
    _, y, x = dlsim((A * 1.0, B, C, D, 1), samples, x0=x0[:, 0])
    closed, stepped = solved("discrete-response", **keys), solved("discrete-response", **keys, steps=5)
    assert np.allclose([closed.at("x", k=k)[:, 0] for k in range(6)], x)
    assert np.allclose([closed.at("y", k=k)[:, 0] for k in range(6)], y)
    assert np.allclose(closed.at("x_zero_input", k=4), np.linalg.matrix_power(A, 4) @ x0)
    assert np.allclose(stepped.at("states"), x.T) and np.allclose(stepped.at("outputs"), y.T)


def test_a_delayed_step_is_one_at_its_own_instant():
    y = symctrl.solve("discrete-response", A=0, B=1, C=0, D=1, u="step(k - 2)").answer["y"][0]
    assert [y.subs("k", k) for k in range(4)] == [0, 0, 1, 1]


def test_resonance_is_a_case_of_its_own():
    found = solved("discrete-response", A="a", B=1, u="step")
    assert found.at("x", k=5, a=1) == pytest.approx(5)
    assert found.at("x", k=5, a=2) == pytest.approx(31)


def test_a_sine_of_any_frequency_has_a_real_response():
    found = solved("discrete-response", A="1/2", B=1, u="sin(w k)")
    assert "1j" not in str(found.answer)
    assert found.at("x", k=3, w=0.7) == pytest.approx(np.sin(0.7) / 2 + np.sin(1.4))


def test_recursion_takes_an_input_that_has_no_transform():
    keys = {"A": "1/2", "B": 1, "u": "1/(k + 1)"}
    assert solved("discrete-response", **keys, steps=3).answer == {"states": [["0", "1", "1", "5/6"]]}
    with pytest.raises(SymctrlError, match="use the method recursion"):
        symctrl.solve("discrete-response", **keys)


@pytest.mark.parametrize("seed", range(4))
def test_the_pulse_transfer_function_agrees_with_python_control(seed):
    order, width = 1 + seed, 1 + seed % 2
    A, B = random_matrix(seed, order), random_matrix(seed + 5, order, width)
    C, D = random_matrix(seed + 9, width, order), random_matrix(seed + 13, width)
    found = solved("discrete-transfer-function", A=A, B=B, C=C, D=D)
    assert np.allclose(found.at("G", z=0.3 + 2j), control.ss(A, B, C, D, True)(0.3 + 2j))


@pytest.mark.parametrize(
    ("task", "keys", "message"),
    [
        ("discretize", {"A": 1, "B": 1, "T": -1}, "T must be positive"),
        ("matrix-power", {"A": "[0 1; -k 0]"}, "k is the discrete time"),
        ("matrix-power", {"A": 2, "k": -1}, "k must be from 0"),
        ("discrete-response", {"A": 1, "x0": "k"}, "x0 must not depend on it"),
        ("discrete-response", {"A": 1, "x0": 1, "steps": 0}, "steps must be from 1"),
        ("discrete-response", {"A": 1, "B": 1, "u": "step(k - 1/2)"}, "whole number"),
        ("discrete-response", {"A": 1, "B": 1, "u": "delta(k - 5000)"}, "too long"),
        ("discrete-response", {"A": 1, "B": 1, "u": "1/k", "steps": 2}, "u has no value at k = 0"),
    ],
)
def test_bad_input(task, keys, message):
    with pytest.raises(SymctrlError, match=message):
        symctrl.solve(task, **keys)


@pytest.mark.parametrize(
    ("task", "keys"),
    [
        ("discretize", {"B": 1, "T": 1}),
        ("discrete-transfer-function", {"B": 1, "C": 1}),
        ("discrete-stability", {}),
        ("lyapunov", {"discrete": True}),
    ],
)
def test_the_time_is_n_beside_a_parameter_k(task, keys):
    assert r"\mathbf{x}(n + 1)" in solved(task, A="-k", **keys).markdown


def test_a_named_root_on_the_unit_circle_shows_no_power_of_one():
    assert "1.000^" not in solved("matrix-power", A="[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 -1 -1 -1]").markdown
