import numpy as np
import pytest
from kit import random_matrix, solved
from scipy.linalg import expm

import symctrl
from symctrl.errors import SymctrlError


@pytest.mark.parametrize("seed", range(6))
def test_recovers_the_matrix_of_an_exponential(seed):
    A = random_matrix(seed, 2)
    found = solved("transition", Phi=solved("expm", A=A).answer["Phi"])
    assert found.answer["transition"] is True
    assert np.allclose(found.at("A"), A)
    assert np.allclose(found.at("inverse", t=0.4), expm(-0.4 * A))


@pytest.mark.parametrize("phi", ["[1, t^2; 0, 1]", "[cos(t), sin(t); sin(t), cos(t)]", "exp(t^2)", "1/(1 + t)"])
def test_the_right_start_is_not_enough(phi):
    found = solved("transition", Phi=phi)
    assert found.answer == {"transition": False, "A": None, "inverse": None}
    assert found.steps("starts_at_identity")[0].trial.met
    assert not found.steps("solves_state_equation")[0].witness.met


def test_a_fundamental_matrix_is_named_as_one():
    found = solved("transition", Phi="[exp(t), exp(-t); exp(t), -exp(-t)]")
    assert found.answer["transition"] is False
    assert len(found.steps("fundamental_matrix")) == 1
    assert not solved("transition", Phi="[2, t^2; 0, 1]").steps("fundamental_matrix")


def test_parameter_values_that_make_it_one_are_found():
    found = solved("transition", Phi="[exp(-t), t exp(a t); 0, exp(-t)]")
    assert found.answer_at(a=2)["transition"] is False
    assert np.allclose(found.at("A", a=-1), [[-1, 1], [0, -1]])


@pytest.mark.parametrize(("psi", "commute"), [("[exp(t), 0; 0, exp(t)]", True), ("[exp(t), 0; 0, 1]", False)])
def test_the_product_rule_needs_commuting_matrices(psi, commute):
    assert solved("transition", Phi="[1, t; 0, 1]", Psi=psi).answer["commute"] is commute


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"Phi": "[1, t]"}, "Phi must be square"),
        ({"Phi": "[1, 1/t; 0, 1]"}, "no value at t = 0"),
        ({"Phi": "1 + step(t - 1)"}, "delayed step"),
        ({"Phi": "exp(t)", "Psi": "1 + t"}, "Psi is no transition matrix"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(SymctrlError, match=message):
        symctrl.solve("transition", **keys)
