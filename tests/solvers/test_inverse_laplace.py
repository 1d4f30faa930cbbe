import random

import numpy as np
import pytest
from kit import solved
from scipy import signal

from symctrl.errors import Refusal

TIMES = np.linspace(0, 2, 5)


def assert_impulse_response(top, bottom):
    found = solved("inverse-laplace", F=f"{list(map(int, top))}/{list(map(int, bottom))}")
    expected = signal.impulse((top, bottom), T=TIMES)[1]
    assert [found.at("f", t=t) for t in TIMES] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", range(15))
def test_random_fractions(seed):
    draw, bottom = random.Random(seed), [1]
    for _ in range(draw.randint(1, 2)):
        factor = [draw.randint(1, 2), *(draw.randint(-1, 4) for _ in range(draw.randint(1, 2)))]
        for _ in range(draw.randint(1, 2)):
            bottom = np.polymul(bottom, factor)
    assert_impulse_response([draw.randint(1, 5) for _ in range(draw.randint(1, len(bottom) - 1))], bottom)


@pytest.mark.parametrize("bottom", [[1, 2, 3, 1], [1, 0, 0, 0, 1], [1, 0, 0, 0, 1, 3, 0]])
def test_factors_beyond_quadratics(bottom):
    assert_impulse_response([1, 2], bottom)


def test_a_polynomial_part_gives_impulses():
    found = solved("inverse-laplace", F="(s^2 + 3s + 4)/(s + 1)")
    assert found.answer == {"f": "DiracDelta(t, 1) + 2*DiracDelta(t) + 2*exp(-t)"}
    assert len(found.steps("polynomial_part")) == 1


def test_delayed_parts_that_differ_by_a_factor_are_inverted_once():
    found = solved("inverse-laplace", F="(1 - e^(-s))^2/s^2")
    assert [found.at("f", t=t) for t in (0.5, 1.25, 3)] == pytest.approx([0.5, 0.75, 0])
    assert len(found.steps("undelayed_part")) == 1


@pytest.mark.parametrize("F", ["4/(s + 1)^3", "2 + 1/s - 3/(s + 2)", "(s + 4)/(s^2 + 2s + 5)"])
def test_terms_of_the_table_are_not_split_again(F):
    assert not solved("inverse-laplace", F=F).steps("partial_fractions")


def test_poles_that_merge_get_their_own_case():
    found = solved("inverse-laplace", F="1/((s + 1)(s + a))")
    assert found.at("f", t=2, a=3) == pytest.approx((np.exp(-2) - np.exp(-6)) / 2)
    assert found.at("f", t=2, a=1) == pytest.approx(2 * np.exp(-2))


@pytest.mark.parametrize(
    ("F", "words"), [("e^s/s", "T >= 0"), ("1/(1 - e^(-s))", "ratios of polynomials"), ("1/sqrt(s)", "ratios")]
)
def test_refusals(F, words):
    with pytest.raises(Refusal, match=words):
        solved("inverse-laplace", F=F)


def test_poles_and_coefficients_avoid_the_letters_of_parameters():
    page = solved("inverse-laplace", F="K_1/((s + p1)(s + p2))", assume="p1 != p2").markdown
    assert "$s_1 = -p_1$" in page
    assert r"\frac{R_1}{s + p_1}" in page


@pytest.mark.parametrize(
    ("task", "keys"),
    [
        ("inverse-laplace", {"F": "(s + p_1)/((s + 1)(s + 2))"}),
        ("inverse-laplace", {"F": "(1 + p_1 e^(-s))/((s + 1)(s + 2))"}),
        ("limits", {"F": "p_1/(s + 1)"}),
        ("realize", {"G": "p1/(s + 1)", "method": "parallel"}),
        ("transfer-function", {"A": -1, "B": "p1", "C": 1}),
        ("stability", {"A": -1, "B": "p1", "C": 1}),
        ("response", {"A": "[0 1; -2 -3]", "x0": "[p1; 0]", "method": "laplace"}),
    ],
)
def test_poles_avoid_the_letter_of_a_parameter_in_the_numerator(task, keys):
    page = solved(task, **keys).markdown
    assert "$s_1 = -1$" in page
    assert "$p_1 = -1$" not in page


def test_the_derivative_at_a_repeated_complex_pole_is_written_out():
    assert r"\frac{-s + i}{(s - p_2)^3}" in solved("inverse-laplace", F="s/(s^2 + 1)^2").markdown


def test_a_denominator_that_does_not_factor_is_not_restated():
    assert solved("inverse-laplace", F="(s + 2)/(s^2 + 2s - 1)").steps("transform_poles")[0].factored is None
