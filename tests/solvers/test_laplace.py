import random

import mpmath
import numpy as np
import pytest
from kit import solved
from mpmath import cos, exp, sin

from symctrl.errors import InputError, Refusal


def by_quadrature(function, s, breaks=()):
    """The defining integral, which is negligible past 20 for the points used here."""
    return float(mpmath.quad(lambda t: function(t) * exp(-s * t), sorted({0, 1, 3, 8, 20, *breaks})))


@pytest.mark.parametrize(
    ("typed", "function"),
    [
        ("1", lambda t: 1),
        ("t^4", lambda t: t**4),
        ("t^2 e^(-t) cos(3t)", lambda t: t**2 * exp(-t) * cos(3 * t)),
        ("sin(2t + pi/3)", lambda t: sin(2 * t + mpmath.pi / 3)),
        ("sin(t)^3", lambda t: sin(t) ** 3),
        ("cosh(t) - 2sinh(t/2)", lambda t: mpmath.cosh(t) - 2 * mpmath.sinh(t / 2)),
        ("0.5e^(-0.2t) sin(1.5t)", lambda t: 0.5 * exp(-0.2 * t) * sin(1.5 * t)),
        ("sin(t) u(t - 1)", lambda t: sin(t) * (t > 1)),
        ("t u(t + 1) - e^(-t) u(t - 3)", lambda t: t - exp(-t) * (t > 3)),
        ("t u(1 - t)", lambda t: t * (t < 1)),
    ],
)
def test_transform_is_the_defining_integral(typed, function):
    assert solved("laplace", f=typed).at("F", s=3) == pytest.approx(by_quadrature(function, 3))


@pytest.mark.parametrize("seed", range(8))
def test_random_signals(seed):
    draw = random.Random(seed)
    c, k, a, w, T = draw.randint(1, 5), draw.randint(0, 2), draw.randint(0, 3), draw.randint(1, 4), draw.randint(0, 2)
    found = solved("laplace", f=f"{c} t^{k} e^(-{a}t) cos({w}t) u(t - {T})")
    expected = by_quadrature(lambda t: c * t**k * exp(-a * t) * cos(w * t) * (t > T), 2.5, [T])
    assert found.at("F", s=2.5) == pytest.approx(expected)


def test_the_exponential_row_is_a_fraction():
    """The table of the notes prints s + a."""
    assert solved("laplace", f="e^(-a t)").answer == {"F": "1/(s + a)"}


def test_a_frequency_that_is_a_difference_counts_once():
    assert solved("laplace", f="sin((a - b)t)").at("F", s=1, a=5, b=2) == pytest.approx(3 / 10)


def test_each_rule_is_named():
    [step] = solved("laplace", f="delta(t) + 2 + t e^(-t) sin(t)").steps("transform_terms")
    assert [use.rule for use in step.rules] == ["constant", "sin", "impulse", "times-t", "shift"]


@pytest.mark.parametrize(
    ("keys", "function"),
    [
        ({"scale": 3}, lambda t: 1 + sin(6 * t)),
        ({"derivative": 1}, lambda t: 2 * cos(2 * t)),
        ({"derivative": 3}, lambda t: -8 * cos(2 * t)),
        ({"integral": True}, lambda t: t + (1 - cos(2 * t)) / 2),
        ({"delay": 1}, lambda t: (1 + sin(2 * t - 2)) * (t > 1)),
        ({"scale": "1/2", "derivative": 1, "delay": 3}, lambda t: cos(t - 3) * (t > 3)),
    ],
)
def test_operations(keys, function):
    found = solved("laplace", f="1 + sin(2t)", **keys)
    assert found.at("F", s=3) == pytest.approx(by_quadrature(function, 3))
    assert [step.rule for step in found.steps("operation_rule")] == list(keys)


def test_a_step_written_at_zero_has_an_impulse_for_its_derivative():
    assert solved("laplace", f="u(t)", derivative=1).answer == {"F": "1"}
    assert solved("laplace", f="1", derivative=1).answer == {"F": "0"}


def test_a_typed_derivative_goes_by_the_rule():
    found = solved("laplace", f="d/dt(e^(-2t))")
    assert found.answer == {"F": "-2/(s + 2)"}
    assert [step.rule for step in found.steps("operation_rule")] == ["derivative"]


def test_impulses_sift():
    assert solved("laplace", f="t^2 delta(t - 3) + delta(t + 1)").at("F", s=1) == pytest.approx(9 * np.exp(-3))


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"f": "sin(t)/t"}, Refusal, "only sums and products"),
        ({"f": "t", "scale": -1}, Refusal, "a > 0"),
        ({"f": "t", "delay": -1}, Refusal, "T >= 0"),
        ({"f": "t", "derivative": 99}, InputError, "from 0 to 12"),
    ],
)
def test_refusals(keys, error, words):
    with pytest.raises(error, match=words):
        solved("laplace", **keys)
