import json
import random

import numpy as np
import pytest
from kit import solved
from scipy import signal

import symctrl
from symctrl.errors import InputError, Refusal

GENERAL = ("controllable", "undetermined", "observable", "parallel", "series")


def matrices(found, **values):
    return [found.at(key, **values).tolist() for key in "ABCD"]


def assert_realizes(found, top, bottom, **values):
    numerator, denominator = signal.ss2tf(*matrices(found, **values))
    assert denominator == pytest.approx(np.divide(bottom, bottom[0]), abs=1e-7)
    assert numerator[0] == pytest.approx(np.pad(top, (len(bottom) - len(top), 0)) / bottom[0], abs=1e-7)


def side(coefficients, letter):
    return " + ".join(f"({c}) {letter}" + "'" * k for k, c in enumerate(reversed(coefficients)))


@pytest.mark.parametrize("method", GENERAL)
@pytest.mark.parametrize("seed", range(8))
def test_scipy_gets_the_transfer_function_back(method, seed):
    draw, bottom = random.Random(seed), [1]
    for _ in range(draw.randint(1, 3)):
        factor = [draw.randint(1, 2), *(draw.randint(0, 3) for _ in range(draw.randint(1, 2)))]
        bottom = np.polymul(bottom, factor).tolist()
    top = [draw.choice([-2, 1, 3]) for _ in range(draw.randint(1, len(bottom)))]
    keys = {"G": f"{top}/{bottom}"} if seed % 2 else {"ode": f"{side(bottom, 'y')} = {side(top, 'u')}"}
    assert_realizes(solved("realize", method=method, **keys), top, bottom)


@pytest.mark.parametrize("method", ["parallel", "series"])
@pytest.mark.parametrize(
    ("top", "bottom"),
    [
        ([1, 2], [1, 0, 2, 0, 1]),
        ([1, 1], [1, 2, 3, 1]),
        ([1, 0, 1], [1, 3, 2]),
        ([1, 3, 1], [1, 5, 1]),
        ([1], [1, 0, 0]),
    ],
)
def test_awkward_poles_and_zeros_give_real_matrices(method, top, bottom):
    found = solved("realize", G=f"{top}/{bottom}", method=method)
    assert_realizes(found, top, bottom)
    assert "1j" not in str(found.answer)


COMPANION = [[0, 1], [-7, -4]]


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("controllable", [COMPANION, [[0], [1]], [[-15, -3]], [[2]]]),
        ("undetermined", [COMPANION, [[-3], [-3]], [[1, 0]], [[2]]]),
        ("observable", [[[0, -7], [1, -4]], [[-15], [-3]], [[0, 1]], [[2]]]),
    ],
)
def test_the_canonical_forms(method, expected):
    assert matrices(solved("realize", ode="y'' + 4y' + 7y = 2u'' + 5u' - u", method=method)) == expected


def test_parallel_form_has_jordan_and_modal_blocks():
    found = solved("realize", G="1/(s + 1)^2 + 3/(s + 1) + 2(s + 2)/((s + 2)^2 + 9)", method="parallel")
    A = [[-1, 1, 0, 0], [0, -1, 0, 0], [0, 0, -2, 3], [0, 0, -3, -2]]
    assert matrices(found) == [A, [[0], [1], [0], [1]], [[1, 3, 0, 2]], [[0]]]


def test_series_form_is_a_chain():
    found = solved("realize", G="6/((s + 1)(s + 2)(s + 3))", method="series")
    assert found.at("A").tolist() == [[-1, 0, 0], [6, -2, 0], [0, 1, -3]]


def test_the_input_column_multiplies_the_input():
    """(2.3.5) of the notes lacks the u."""
    found = solved("realize", ode="y'' + y = 5u")
    assert found.json["method"] == "phase-variable"
    assert r"\dot{x}_2 = -x_1 + 5u" in found.markdown
    assert r"\mathbf{B}u" in found.markdown


def test_the_condition_for_phase_variables_is_m_zero():
    """The notes head the other case with m ≠ n."""
    assert solved("realize", ode="y' + y = u' + 2u").json["method"] == "controllable"
    with pytest.raises(Refusal, match="m = 1; use the method controllable"):
        solved("realize", ode="y'' + y = u'", method="phase-variable")


def test_each_undetermined_state_follows_from_the_one_before():
    """(2.3.19) and the line above (2.3.20) have their indices one too low."""
    text = solved("realize", ode="y''' + y = 2u'' + 3u' + 5u", method="undetermined").markdown
    assert r"x_3 = \dot{x}_2 - 3u = \ddot{y} - 2\dot{u} - 3u" in text
    assert r"\dot{x}_1 = x_2 + 2u" in text


def test_the_last_beta_takes_a0_times_the_first():
    """(2.3.21) ends in a₀βₙ₋₁, which would give 0 here."""
    found = solved("realize", ode="y'' + 3y = 2u''", method="undetermined")
    assert found.at("B").tolist() == [[0], [-6]]


@pytest.mark.parametrize(("keys", "letter"), [({"ode": "y'' + y = u'"}, r"\tilde{y}"), ({"G": "s/(s^2 + 1)"}, "Z(s)")])
def test_the_intermediate_signal_is_that_of_the_notes(keys, letter):
    assert f"${letter}$" in solved("realize", **keys).markdown


@pytest.mark.parametrize(
    "keys",
    [
        {"ode": "2x'' = F - 6x' - 4x"},
        {"ode": "r = 2c'' + 6c' + 4c"},
        {"ode": "2theta'' + 6theta' + 4theta - tau = 0"},
        {"ode": "(2D^2 + 6D + 4)y = u"},
        {"ode": "2u'' + 6u' + 4u = f"},
        {"ode": "2q'' + 6q' + 4q = k g(t)"},
        {"ode": "2q'' + 6q' + 4q = k g", "inputs": "g"},
        {"ode": "2x1'' + 6x1' + 4x1 = v_i"},
    ],
)
def test_equations_in_any_letters(keys):
    assert_realizes(solved("realize", **keys), [1], [2, 6, 4], k=1)


@pytest.mark.parametrize(
    ("keys", "top", "bottom"),
    [
        ({"ode": "(y + u)' + y = u"}, [-1, 1], [1, 1]),
        ({"ode": "(m y')' + 2(y - u)' + y = u"}, [2, 1], [3, 2, 1]),
        ({"ode": "d/dt((y + u)' + y) = u"}, [-1, 0, 1], [1, 1, 0]),
        ({"ode": "x'' + (x - r)' + x = r", "inputs": "r"}, [1, 1], [1, 1, 1]),
    ],
)
def test_a_bracket_may_be_differentiated(keys, top, bottom):
    assert_realizes(solved("realize", **keys), top, bottom, m=3)


def test_a_part_may_give_an_equation_in_place_of_the_function_that_it_inherits(tmp_path):
    path = tmp_path / "parts.yaml"
    path.write_text("task: realize\nG: 1/(s + 1)\nparts:\n  - method: series\n  - ode: y' + 2y = u\n")
    entries = json.loads(symctrl.solve_file(path).render("json"))["solutions"]
    assert [entry["answer"]["A"] for entry in entries] == [[["-1"]], [["-2"]]]


def test_parameters_named_like_the_general_coefficients_are_not_equated_with_them():
    found = solved("realize", ode="y'' + a1 y' + a2 y = u' + u", method="undetermined")
    assert_realizes(found, [1, 1], [1, 3, 5], a1=3, a2=5)
    assert "a_0 = a_2" not in found.markdown


def test_a_vanishing_leading_coefficient_lowers_the_order():
    found = solved("realize", ode="a y'' + y' + 2y = u")
    assert_realizes(found, [1], [3, 1, 2], a=3)
    assert_realizes(found, [1], [1, 2], a=0)


def test_a_common_factor_is_kept_and_pointed_out():
    found = solved("realize", G="(s + 1)/(s^2 + 3s + 2)")
    assert_realizes(found, [1, 1], [1, 3, 2])
    assert "not minimal" in found.markdown


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"ode": "y' + y = u''"}, Refusal, "not regular"),
        ({"ode": "y' + sin(y) = u"}, Refusal, "not linear"),
        ({"ode": "y' + y = u + 1"}, Refusal, "not linear"),
        ({"ode": "y' + t y = u"}, Refusal, "constant"),
        ({"ode": "y' + y = u + w'"}, Refusal, "third signal"),
        ({"ode": "(y^2)' + y = u"}, Refusal, "not linear"),
        ({"ode": "y' + y = (k g)'"}, InputError, "whether g or k changes with time"),
        ({"ode": "(y/0)' = u"}, InputError, "division by zero"),
        ({"ode": "y' + y = k g"}, InputError, "could be g or k"),
        ({"ode": "y' + y = u", "inputs": "r"}, InputError, "r does not occur"),
        ({"G": "4"}, Refusal, "no state"),
        ({"G": "e^(-s)/s"}, Refusal, "delay"),
        ({"G": "[1/s 1]"}, Refusal, "minimal"),
        ({"G": "1/s", "ode": "y' = u"}, InputError, "not both"),
        ({}, InputError, "ode or G"),
    ],
)
def test_refusals(keys, error, words):
    with pytest.raises(error, match=words):
        solved("realize", **keys)
