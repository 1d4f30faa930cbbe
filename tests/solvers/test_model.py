import control
import numpy as np
import pytest
from kit import random_matrix, solved

from symctrl.errors import InputError, Refusal


def response(found, s, **values):
    return control.ss(*(found.at(key, **values) for key in "ABCD"))(s)


@pytest.mark.parametrize("seed", range(12))
def test_has_the_transfer_function_of_the_equations(seed):
    """Three signals, with derivatives up to the second; the last occurs in no derivative."""
    layers = [random_matrix(seed, 3) + 7 * np.eye(3, dtype=int), random_matrix(seed + 20, 3), np.diag([1, seed % 2, 0])]
    layers[1][:, 2] = layers[1][2] = 0
    drive = random_matrix(seed + 40, 3, 1) + 4
    equations = [
        " + ".join(f"({layer[i, j]}) w{j + 1}" + "'" * k for k, layer in enumerate(layers) for j in range(3))
        + f" = {drive[i, 0]} u"
        for i in range(3)
    ]
    s = 0.3 + 1.1j
    wanted = np.linalg.solve(sum(layer * s**k for k, layer in enumerate(layers)), drive)
    assert np.allclose(response(solved("model", equations=equations, inputs="u", outputs="w1, w2, w3"), s), wanted)


def test_a_circuit_with_named_states():
    equations = ["u = L iL' + vC", "iL = iC + iR", "iC = C vC'", "vC = R iR"]
    found = solved("model", equations=equations, inputs="u", outputs="iR", states="vC, iL")
    assert np.allclose(found.at("A", R=2, L=4, C=5), [[-1 / 10, 1 / 5], [-1 / 4, 0]])
    assert found.answer["C"] == [["1/R", "0"]]
    assert found.json["cases"] == []


def test_a_loop_of_capacitors_has_one_state_less():
    found = solved("model", equations=["u = v1 + v2", "C1 v1' = C2 v2' + v2/R"], inputs="u", outputs="v2")
    assert len(found.answer["states"]) == 1
    assert found.steps("model_elimination")[0].differentiated[0].number == 1
    assert np.isclose(response(found, 2j, C1=1, C2=2, R=4), 2j / (6j + 1 / 4))


def test_derivatives_of_the_input_join_the_states():
    found = solved("model", equations="m z'' + c (z - r)' + k(z - r) = 0", inputs="r", outputs="z")
    assert np.isclose(response(found, 1j, m=2, c=3, k=5), (3j + 5) / (3j + 3))


def test_states_and_outputs_can_be_defined():
    found = solved(
        "model", equations="y'' + 3y' + 2y = u' + u", inputs="u", outputs="w = 2y", states="x1 = y, x2 = y' - u"
    )
    assert (found.answer["B"], found.answer["C"]) == ([["1"], ["-2"]], [["2", "0"]])


def test_perfect_coupling_is_a_special_case():
    found = solved("model", equations=["i1' + M i2' + i1 = u", "M i1' + i2' + i2 = 0"], inputs="u", outputs="i2")
    assert [len(found.answer_at(M=M)["A"]) for M in (0.5, 1)] == [2, 1]
    assert np.isclose(response(found, 1j, M=1), -1j / (2j + 1))


@pytest.mark.parametrize(
    ("equations", "states", "reason"),
    [
        ("y'' + y = u", "y", "not a valid state.* depends on y'"),
        (["y' + y = u", "w = 2y"], "y, w", "w is not a valid state.* in terms of y"),
        ("y'' + y = u'", "y, y'", "not a valid state.* depends on u'"),
        ("y' + y = u", "y, u", "u is an input"),
        ("y' + y = u''", None, "not proper"),
        ("y' + y^2 = u", None, "not linear in y"),
        ("y' + sin(y) = u", None, "not linear in y"),
        ("y' + y = u + 1", None, "holds no signal"),
        ("y' + y = u + w", None, "do not determine"),
        (["y' = u", "y = 0"], None, "fix the input"),
        ("y = 2u", None, "no state"),
    ],
)
def test_refusals(equations, states, reason):
    with pytest.raises(Refusal, match=reason):
        solved("model", equations=equations, inputs="u", outputs="y", states=states)


@pytest.mark.parametrize("key", ["inputs", "outputs", "states"])
def test_a_name_that_is_not_in_the_equations(key):
    with pytest.raises(InputError, match="w does not occur"):
        solved("model", **{"equations": "y' = u", "inputs": "u", "outputs": "y", key: "w"})


def test_a_constant_taken_to_be_positive_is_a_condition():
    found = solved("model", equations="m y'' + k y = u", inputs="u", outputs="y")
    assert found.json["conditions"] == ["m > 0"]
