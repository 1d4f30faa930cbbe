import control
import numpy as np
import pytest
from kit import random_matrix, solved

from symctrl.errors import InputError, Refusal

LAG = {"A": -1, "B": 1, "C": 1}


def system(seed, order, size):
    shapes = {"A": (order, order), "B": (order, size), "C": (size, order), "D": (size, size)}
    matrices = {key: random_matrix(4 * seed + k, *shape) for k, (key, shape) in enumerate(shapes.items())}
    return matrices | {"D": matrices["D"] * (seed % 3) * 2}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("keys", "oracle"),
    [
        ({"connection": "series"}, control.series),
        ({"connection": "parallel"}, control.parallel),
        ({"connection": "parallel", "sign": "-"}, lambda first, second: first - second),
        ({"connection": "feedback"}, control.feedback),
        ({"connection": "feedback", "sign": 1}, lambda first, second: control.feedback(first, second, 1)),
    ],
)
def test_agrees_with_python_control(keys, oracle, seed):
    first, second = system(seed, 2, 1 + seed % 2), system(seed + 10, 1 + seed % 3, 1 + seed % 2)
    found = solved("connect", first=first, second=second, **keys)
    wanted = oracle(control.ss(*first.values()), control.ss(*second.values()))
    joined = control.ss(*(found.at(key) for key in "ABCD"))
    assert joined.nstates == wanted.nstates
    assert np.allclose(joined(0.4 + 1.3j), wanted(0.4 + 1.3j))


def test_unity_feedback_and_static_gains():
    assert solved("connect", connection="feedback", first=LAG).answer["A"] == [["-2"]]
    assert solved("connect", connection="series", first="K", second=LAG).answer["B"] == [["K"]]


@pytest.mark.parametrize(("sign", "pole"), [("minus", "-2"), ("–1", "-2"), ("Plus", "0")])
def test_the_sign_is_spelt_as_in_the_task_feedback(sign, pole):
    assert solved("connect", connection="feedback", first=LAG, sign=sign).answer["A"] == [[pole]]


def test_a_parameter_can_make_the_loop_ill_posed():
    [case] = solved("connect", connection="feedback", first=LAG | {"D": "d"}).json["cases"]
    assert case["when"] == "d == -1"
    assert "not well posed" in case["error"]


@pytest.mark.parametrize(
    ("keys", "error", "message"),
    [
        ({"second": "[1 2]"}, Refusal, "do not fit"),
        ({"first": 2, "second": 3}, Refusal, "no state"),
        ({}, InputError, "needs second"),
        ({"second": {"A": 1, "B": 1}}, InputError, "needs C"),
        ({"second": LAG | {"E": 1}}, InputError, "not 'E'"),
        ({"second": LAG, "sign": "-"}, InputError, "no summing point"),
    ],
)
def test_bad_input(keys, error, message):
    with pytest.raises(error, match=message):
        solved("connect", **{"connection": "series", "first": LAG} | keys)
