import control
import numpy as np
import pytest
from kit import random_matrix, solved


@pytest.mark.parametrize("seed", range(16))
def test_agrees_with_python_control(seed):
    order, inputs, outputs = 1 + seed % 8, 1 + seed % 2, 1 + seed % 3
    sizes = [(order, order), (order, inputs), (outputs, order), (outputs, inputs)]
    A, B, C, D = (random_matrix(4 * seed + k, *size) for k, size in enumerate(sizes))
    found = solved("transfer-function", A=A, B=B, C=C, D=D)
    np.testing.assert_allclose(found.at("G", s=0.3 + 2j), control.ss(A, B, C, D)(0.3 + 2j, squeeze=False), rtol=1e-9)


def test_a_cancellation_is_named_and_its_pole_is_gone():
    found = solved("transfer-function", A="[-1 0; 0 -2]", B="[1; 0]", C="[1 1]")
    assert found.answer["G"] == [["1/(s + 1)"]]
    assert "share the factor $s + 2$" in found.markdown
    assert len(found.steps("roots")[0].found.roots) == 1


@pytest.mark.parametrize(("D", "words"), [(0, "strictly regular, or strictly proper"), (2, "regular, or proper")])
def test_regular_stands_beside_proper(D, words):
    assert f"is {words}" in solved("transfer-function", A=-1, B=1, C=1, D=D).markdown


def test_a_leading_coefficient_is_kept():
    assert solved("transfer-function", A="-1/3", B="2/3", C=1).answer["G"] == [["2/(3*s + 1)"]]


def test_an_input_that_reaches_no_output():
    assert solved("transfer-function", A="[-1 0; 0 -2]", B="[1; 0]", C="[0 1]").answer["G"] == [["0"]]
