import random

import numpy as np
import pytest
from kit import random_matrix, solved

from symctrl.errors import InputError, Refusal

POINT = 0.7


@pytest.mark.parametrize("seed", range(14))
def test_the_result_solves_the_loop_equations(seed):
    draw = random.Random(seed)
    outputs, inputs, sign = draw.randint(1, 3), draw.randint(1, 3), draw.choice([-1, 1])
    gains, poles = random_matrix(seed, outputs, inputs), random_matrix(seed + 50, outputs, inputs, 1)
    H = random_matrix(seed + 99, inputs, outputs)
    typed = [[f"{k}/(s + {p + 1})" for k, p in zip(*rows)] for rows in zip(gains, poles)]
    G = gains / (POINT + poles + 1)
    equations = np.block([[np.eye(inputs), -sign * H], [-G, np.eye(outputs)]])  # in the unknowns E and y
    expected = np.linalg.inv(equations)[inputs:, :inputs]
    assert solved("feedback", G=typed, H=H.tolist(), sign=sign).at("G", s=POINT) == pytest.approx(expected)


def test_blocks_that_do_not_commute():
    """The notes have [I + HG]⁻¹G."""
    G, H = np.array([[1 / POINT, 1], [0, 2]]), np.array([[0, 1], [3, 0]])
    found = solved("feedback", G="[1/s 1; 0 2]", H=H.tolist()).at("G", s=POINT)
    assert found == pytest.approx(np.linalg.solve(np.eye(2) + G @ H, G))
    assert found != pytest.approx(np.linalg.solve(np.eye(2) + H @ G, G))


@pytest.mark.parametrize(("G", "H", "at_the_input"), [("[1/s; 1]", "[1 2]", True), ("[1/s 1]", "[1; 2]", False)])
def test_the_smaller_matrix_is_inverted(G, H, at_the_input):
    assert solved("feedback", G=G, H=H).steps("loop_equations")[0].at_the_input == at_the_input


@pytest.mark.parametrize(("sign", "pole"), [(None, "+"), ("Negative", "+"), ("−", "+"), ("+", "-"), ("positive", "-")])
def test_unity_feedback_of_either_sign(sign, pole):
    assert solved("feedback", G="2/s", sign=sign).answer == {"G": [[f"2/(s {pole} 2)"]]}


def test_a_delay_in_the_loop():
    G = np.exp(-POINT) / (POINT + 1)
    assert solved("feedback", G="e^(-s)/(s + 1)").at("G", s=POINT) == pytest.approx(G / (1 + G))


def test_only_a_loop_that_is_singular_at_infinity_is_called_ill_posed():
    assert solved("feedback", G="-s/(s + 1)").steps("ill_posed_loop")
    assert not solved("feedback", G="s/(s + 1)").steps("ill_posed_loop")


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"G": "[1 1/s; 0 2]", "sign": "positive"}, Refusal, "singular.*I - GH"),
        ({"G": "1/s", "H": "-s"}, Refusal, "singular"),
        ({"G": "[1/s 1]"}, InputError, "H of size 2 by 1"),
        ({"G": "1/s", "sign": "up"}, InputError, "negative"),
    ],
)
def test_refusals(keys, error, words):
    with pytest.raises(error, match=words):
        solved("feedback", **keys)
