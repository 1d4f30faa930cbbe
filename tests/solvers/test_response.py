import random
from itertools import pairwise

import numpy as np
import pytest
from kit import random_matrix, records_in, solved
from scipy.integrate import solve_ivp
from scipy.linalg import expm

import symctrl
from symctrl.errors import InputError
from symctrl.trace.figures import TimePlot

METHODS = ["convolution", "laplace"]
LAG = {"A": "[0 1; -2 -3]", "B": "[0; 1]"}
INPUTS = {
    "step": lambda t: 1.0 * (t >= 0),
    "t^2 - 1": lambda t: t**2 - 1,
    "exp(-t)": lambda t: np.exp(-t),
    "t cos(2t)": lambda t: t * np.cos(2 * t),
    "exp(-t) sin(t)": lambda t: np.exp(-t) * np.sin(t),
    "t step(t - 1)": lambda t: t * (t >= 1),
    "0.5 (step(t) - step(t - 1))": lambda t: 0.5 * (0 <= t < 1),
}


def integrated(A, B, x0, u, start, stop):
    """Restarted at each instant where an input may jump."""
    instants = [start, *(instant for instant in (0, 1) if instant > start), stop]
    for begin, end in pairwise(instants):
        slope = lambda t, x, end=end: A @ x + B @ u(min(t, end - 1e-13))  # noqa: E731
        x0 = solve_ivp(slope, (begin, end), x0, method="DOP853", rtol=1e-10, atol=1e-12).y[:, -1]
    return x0


def plots(found):
    return [record for record in records_in(found.solution.steps) if isinstance(record, TimePlot)]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(7))
def test_agrees_with_numerical_integration(seed, method):
    draw = random.Random(seed)
    order, t0 = 1 + seed % 2 + (seed == 2) * 2, [0, 1, 0, -1][seed % 4]
    typed = [list(INPUTS)[seed], *draw.sample(list(INPUTS), seed % 3 == 1)]
    A, B = random_matrix(seed, order, size=2), random_matrix(seed + 20, order, len(typed))
    C, D = random_matrix(seed + 40, 1, order), random_matrix(seed + 60, 1, len(typed))
    x0 = random_matrix(seed + 80, order, 1)
    found = solved("response", A=A, B=B, C=C, D=D, x0=x0, u=[[each] for each in typed], t0=t0, method=method)

    def u(t):
        return np.array([INPUTS[each](t) for each in typed])

    x = integrated(A, B, x0[:, 0], u, t0, 2.2)
    assert np.allclose(found.at("x", t=2.2)[:, 0], x, atol=1e-6)
    assert np.allclose(found.at("y", t=2.2)[:, 0], C @ x + D @ u(2.2), atol=1e-6)
    assert np.allclose(found.at("x_zero_input", t=2.2), expm(A * (2.2 - t0)) @ x0)
    assert np.allclose(found.at("y_zero_input", t=2.2) + found.at("y_zero_state", t=2.2), found.at("y", t=2.2))
    assert "1j" not in str(found.answer)


@pytest.mark.parametrize("method", METHODS)
def test_a_late_start_uses_the_elapsed_time(method):
    """(3.1.3) is Φ(t − t₀), not Φ(t)."""
    assert solved("response", A=-1, x0=2, t0=3, method=method).answer["x"] == [["2*exp(-(t - 3))"]]


@pytest.mark.parametrize("method", METHODS)
def test_impulses(method):
    A, B = np.array([[0, 1], [-2, -3]]), np.array([[0], [1]])
    found = solved("response", **LAG, u="impulse + 2 delta(t - 1) + delta'(t)", method=method)
    assert np.allclose(found.at("x", t=0.5), expm(A / 2) @ (B + A @ B))
    assert np.allclose(found.at("x", t=2), expm(2 * A) @ (B + A @ B) + 2 * expm(A) @ B)
    assert found.answer["x"][1][0].count("DiracDelta(t)") == 1
    assert found.steps("response_check")[0].jump


def test_an_impulse_before_the_start_is_said_to_be_lost():
    found = solved("response", A=-1, B=1, x0=1, u="impulse", t0=1)
    assert found.answer["x_zero_state"] == [["0"]]
    assert "plays no part" in found.markdown


@pytest.mark.parametrize("method", METHODS)
def test_resonance_is_a_case_of_its_own(method):
    found = solved("response", A=-1, B=1, u="exp(-a t)", method=method)
    assert found.at("x", t=2, a=1) == pytest.approx(2 * np.exp(-2))
    assert found.at("x", t=2, a=3) == pytest.approx((np.exp(-2) - np.exp(-6)) / 2)


@pytest.mark.parametrize("method", METHODS)
def test_a_symbolic_state_and_delay(method):
    found = solved("response", **LAG, x0="[a; b]", u="step(t - tau)", positive="tau", method=method)
    A = np.array([[0, 1], [-2, -3]])
    forced = np.linalg.solve(A, expm(A * 1.5) - np.eye(2)) @ [0, 1]
    assert np.allclose(found.at("x", t=2, a=3, b=-1, tau=0.5)[:, 0], expm(2 * A) @ [3, -1] + forced)
    assert not plots(found)


def test_each_mode_is_integrated_once_and_a_delayed_copy_not_again():
    found = solved("response", **LAG, u="step(t) - step(t - 2)", method="convolution")
    [share] = found.steps("convolved_share")
    assert len(share.integrals) == 2
    assert len(found.steps("repeated_share")) == 1


def test_the_plot_runs_until_the_slowest_mode_has_settled():
    [plot] = plots(solved("response", **LAG, C="[1 1]", u="step(t - 2)"))
    assert (plot.start, plot.stop, len(plot.curves)) == (0, 7, 3)


@pytest.mark.parametrize(("u", "method"), [("step", "convolution"), ("sin(t)", "laplace")])
def test_the_usual_method(u, method):
    assert solved("response", **LAG, u=u).json["method"] == method


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (LAG, "needs an initial state x0, an input u, or both"),
        ({"A": "-1", "u": "1"}, "u has no meaning without B"),
        (LAG | {"u": "[1; 1]"}, "u must have 1 row"),
        (LAG | {"x0": "[1; 2; 3]"}, "x0 must have 2 rows"),
        (LAG | {"u": "1/(t + 1)"}, "u: only sums and products"),
        (LAG | {"u": "sin(t^2)", "method": "laplace"}, "u: only sums and products"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        symctrl.solve("response", **keys)
