"""Answers found by other means than ours, or disguised at random, are right; with one entry changed they are not."""

import random

import control
import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
import scipy.signal
import sympy

import symctrl
from symctrl.api.check import check
from symctrl.teaching.marking.least_squares import bounded_least_squares

SEEDS = range(1, 3)


def unimodular(rng, size):
    T = sympy.eye(size)
    for _ in range(2 * size):
        i, j = rng.sample(range(size), 2)
        T[i, :] += rng.choice([-1, 1]) * T[j, :]
    return T


def spoilt(matrix, rng):
    changed = np.array(matrix, dtype=complex if np.iscomplexobj(matrix) else float)
    changed.flat[rng.randrange(changed.size)] += np.pi / 300
    return changed


@pytest.mark.parametrize("seed", SEEDS)
def test_any_jordan_basis_under_either_convention(seed):
    rng = random.Random(seed)
    blocks = [sympy.Matrix([[-1, 1], [0, -1]]), sympy.Matrix([[rng.choice([-1, 2])]])]
    rng.shuffle(blocks)
    J, T, B = sympy.diag(*blocks), unimodular(rng, 3), sympy.Matrix([1, 0, 2])
    problem = {"A": T * J * T.inv(), "B": B}
    T *= sympy.diag(*(rng.randint(2, 5) * sympy.eye(b.rows) + rng.randint(1, 3) * (b - b[0] * b**0) for b in blocks))
    answer = {"A": J, "B": T.inv() * B}
    assert check("jordan", answer | {"P": T}, **problem)
    assert check("jordan", answer | {"P": T.inv()}, **problem)
    assert check("jordan", answer | {"P": T}, convention="z=Px", **problem).marks["P"].slip == "inverse_swapped"


@pytest.mark.parametrize("seed", SEEDS)
def test_numpy_eigenvectors_in_full_and_rounded(seed):
    rng = random.Random(seed)
    A = np.random.default_rng(seed).integers(-3, 4, (3, 3))
    values, P = np.linalg.eig(A)
    assert check("diagonalize", {"P": P, "A": np.diag(values)}, A=A)
    assert check("diagonalize", {"P": P.round(3), "A": np.diag(values).round(3)}, A=A)
    assert not check("diagonalize", {"P": spoilt(P, rng), "A": np.diag(values)}, A=A)


@pytest.mark.parametrize(
    ("task", "problem"),
    [
        ("realize", {"ode": "2y''' + y' + 4y = u''' + 3u"}),
        ("minimal", {"G": "[1/(s + 1), 2/(s + 2); 1, 1/(s + 1)]"}),
        ("model", {"equations": "x' = -x + v; v' = -3x - a v + u", "inputs": "u", "outputs": "x"}),
        ("connect", {"connection": "series", "first": {"A": -1, "B": 1, "C": 2}, "second": {"A": -3, "B": 1, "C": 1}}),
    ],
)
def test_a_realization_in_any_basis(task, problem):
    A, B, C, D = (symctrl.solve(task, **problem).answer[letter] for letter in "ABCD")
    T = unimodular(random.Random(task), A.rows)
    answer = {"A": T.inv() * A * T, "B": T.inv() * B, "C": C * T, "D": D}
    assert check(task, answer, **problem)
    assert not check(task, answer | {"B": 2 * answer["B"]}, **problem)


@pytest.mark.parametrize("seed", SEEDS)
def test_gains_by_scipy_and_python_control(seed):
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    A, B, poles = numbers.integers(-3, 4, (3, 3)), numbers.integers(-2, 3, (3, 2)), [-1, -2 + 1j, -2 - 1j]
    K = scipy.signal.place_poles(A, B, poles).gain_matrix
    for task, gain, problem in [
        ("place", K, {"A": A, "B": B, "poles": poles}),
        ("observer", K.T, {"A": A.T, "C": B.T, "poles": poles}),
        ("lqr", control.lqr(A, B, np.eye(3), np.eye(2))[0], {"A": A, "B": B, "Q": "I", "R": "I"}),
        (
            "lyapunov",
            scipy.linalg.solve_continuous_lyapunov((A - 9 * np.eye(3)).T, -np.eye(3)),
            {"A": A - 9 * np.eye(3)},
        ),
    ]:
        assert check(task, gain, **problem), task
        assert check(task, np.vectorize("{:.3f}".format)(gain).tolist(), **problem), task
        assert not check(task, spoilt(gain, rng), **problem), task


def test_a_compensator_follows_from_the_gains_that_were_chosen():
    A, B, C = np.array([[0, 1], [2, -1]]), np.eye(2), np.array([[1, 0]])
    K, L = np.array([[1, 1], [2, 1]]), np.array([[6], [8]])
    problem = {"A": A, "B": B, "C": C, "poles": [-1, -2], "observer_poles": [-3, -4]}
    G = control.tf(control.ss(A - B @ K - L @ C, L, K, 0))
    assert check("compensator", {"K": K, "L": L, "G": G}, **problem)
    assert check("compensator", {"K": [[2, 1], [2, 0]], "L": L, "G": G}, **problem).first_wrong == "G"


def test_python_control_objects_are_answers():
    G = control.tf([1, 4, 1], [3, 1, 2])
    assert check("realize", control.ss(G), G=G)
    assert not check("realize", control.ss(2 * G), G=G)


@pytest.mark.parametrize("seed", range(8))
def test_bounded_least_squares_agrees_with_scipy(seed):
    numbers = np.random.default_rng(seed)
    J = numbers.normal(size=(numbers.integers(3, 9), 6))
    misses = 3 * numbers.normal(size=len(J))
    x = np.array(bounded_least_squares(J.T.tolist(), misses.tolist(), [-1] * 6, [0.5] * 6))
    best = scipy.optimize.lsq_linear(J, -misses, (-1, 0.5), "bvls").x
    assert np.all((x >= -1 - 1e-12) & (x <= 0.5 + 1e-12))
    assert np.linalg.norm(J @ x + misses) == pytest.approx(np.linalg.norm(J @ best + misses), abs=1e-6)
