import random

import numpy as np
import pytest
from kit import solved


@pytest.mark.parametrize(
    ("F", "initial", "final"),
    [
        ("(2s + 6)/(s (s + 3/2))", "2", "4"),
        ("1/(s + 1)^2", "0", "0"),
        ("s/(s + 1)", None, "0"),
        ("e^(-s)/s", "0", "1"),
        ("s e^(-s)/(s + 1)", "0", "0"),
        ("(1 - e^(-3s))/s^2", "0", "3"),
        ("(1 - e^(-2 pi s))/(s^2 + 1)", "0", "0"),
        ("(s - 1)/(s (s - 1)(s + 2))", "0", "1/2"),
        ("0", "0", "0"),
    ],
)
def test_values(F, initial, final):
    assert solved("limits", F=F).answer == {"initial": initial, "final": final}


@pytest.mark.parametrize(
    "F", ["3/(s^2 + 4)", "1/(s (s - 1))", "1/s^2", "1/(s (s^3 + s^2 + s + 2))", "(1 + e^(-s))/s^2"]
)
def test_the_final_value_theorem_has_a_condition(F):
    """The notes state it without one."""
    found = solved("limits", F=F)
    assert found.answer["final"] is None
    assert not found.steps("final_value")
    assert "negative real part" in found.markdown


@pytest.mark.parametrize("seed", range(15))
def test_step_responses_settle_when_numpy_finds_the_poles_on_the_left(seed):
    draw = random.Random(seed)
    bottom = [1, *(draw.randint(1, 6) for _ in range(draw.randint(1, 4)))]
    found = solved("limits", F=f"[7]/{[*bottom, 0]}")
    if np.roots(bottom).real.max() < -1e-9:
        assert found.at("final") == pytest.approx(7 / bottom[-1])
    else:
        assert found.answer["final"] is None


@pytest.mark.parametrize(("K", "settles"), [(1, True), (5.9, True), (6, False), (7, False), (-1, False)])
def test_a_gain_decides_whether_the_signal_settles(K, settles):
    found = solved("limits", F="K/(s (s^3 + 3s^2 + 2s + K))")
    assert found.answer_at(K=K)["final"] == ("1" if settles else None)


def test_a_parameter_can_cancel_the_growing_term():
    found = solved("limits", F="(s - a)/(s (s - 1))")
    assert (found.answer_at(a=2)["final"], found.answer_at(a=1)["final"]) == (None, "1")


@pytest.mark.parametrize("delay", ["1", "(1 - exp(-2s))"])
@pytest.mark.parametrize("below", ["(s^2 - 2)(s + sqrt(2))", "(s + sqrt(2))^2 (s - sqrt(2))"])
def test_a_surd_pole_that_two_factors_share(below, delay):
    assert solved("limits", F=f"{delay}/({below})").answer == {"initial": "0", "final": None}
