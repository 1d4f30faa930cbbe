"""Answers as students write them, each with the finding that it must get."""

import pytest

from symctrl.api.check import check
from symctrl.errors import InputError, Refusal

COMPANION = {"A": "[0 1; -2 -3]"}
DEFECTIVE = {"A": "[-1 1; 0 -1]"}
PLANT = COMPANION | {"B": "[0; 1]", "C": "[3 1]", "D": 2}
SYSTEM = COMPANION | {"B": "[0; 1]", "C": "[1 0]"}
INTEGRATORS = {"A": "[0 1; 0 0]", "B": "[0; 1]"}
JOURNEY = INTEGRATORS | {"x0": "[1; 0]", "t1": 2}
TWO_INPUTS = {"A": "[0 1; 0 0]", "B": "eye(2)", "poles": "[-1, -2]"}
GAIN = {"polynomial": "s^3 + 3s^2 + 2s + K"}
COUPLED = {"A": "[-2 1; 0 a]", "B": "[1; 3]"}
CUBIC = {"F": "1/(s^3 + 3s^2 + 2s + 1)"}
MASS = {"equations": "m x'' + c x' + k x = F", "inputs": "F", "outputs": "x"}
PENDULUM = {"f": "[x2, -sin(x1) - x2]"}
PHI = "[2e^(-t) - e^(-2t), e^(-t) - e^(-2t); -2e^(-t) + 2e^(-2t), -e^(-t) + 2e^(-2t)]"
PHI_TRANSPOSED = "[2e^(-t) - e^(-2t), -2e^(-t) + 2e^(-2t); e^(-t) - e^(-2t), -e^(-t) + 2e^(-2t)]"
PHI_BY_SWAPPED_P = "e^(-t) [2 2; -1 -1] + e^(-2t) [-1 -2; 1 2]"
CHAIN = {"A": "[2 1 0; 0 2 0; 0 0 2]"}
SPLIT = {"A": "[-1 1; 0 -2]", "B": "[1; -1]"}
LAG = {"G": "(s + 3)/(s^2 + 3s + 2)"}
ESTIMATOR = SYSTEM | {"poles": -5}

RIGHT = [
    ("expm", COMPANION, PHI),
    ("expm", COMPANION, "e^(-t) * [2 1; -2 -1] + e^(-2t) * [-1 -1; 2 2]"),
    ("expm", {"A": "[0 1; 1 0]"}, "[cosh(t), sinh(t); sinh(t), cosh(t)]"),
    ("expm", {"A": "[-100 0; 0 -1]"}, "[cosh(100t) - sinh(100t), 0; 0, e^(-t)]"),
    ("expm", {"A": "[0 1; -1 0]"}, "[(e^(it) + e^(-it))/2, sin(t); -sin(t), cos(t)]"),
    ("expm", {"A": "[0 1; -2 0]"}, "[cos(1.41t), 0.707sin(1.414t); -1.4sin(1.4t), cos(1.41421t)]"),
    ("expm", {"A": "[0 1; -w^2 0]", "positive": "w"}, "[cos(w t), sin(w t)/w; -w sin(w t), cos(w t)]"),
    ("expm", {"A": -1, "t0": 2}, "e^2 e^(-t)"),
    (
        "expm",
        COMPANION,
        {"characteristic": "(λ + 1)(λ + 2)", "eigenvalues": "-2, -1", "P": "[1 1; -1 -2]", "Φ(t)": PHI},
    ),
    ("expm", DEFECTIVE, {"characteristic": "[1 2 1]", "eigenvalues": -1, "Phi": "e^(-t) [1, t; 0, 1]"}),
    ("inverse-laplace", CUBIC, "0.2345e^(-2.325t) + e^(-0.3376t)(0.8287sin(0.5623t) - 0.2345cos(0.5623t))"),
    ("inverse-laplace", CUBIC, "0.23e^(-2.3t) + 0.83e^(-0.34t)sin(0.56t) - 0.23e^(-0.34t)cos(0.56t)"),
    ("inverse-laplace", {"F": "(s + 1)/(s^2 + 1)"}, "sqrt(2) sin(t + pi/4) u(t)"),
    ("inverse-laplace", {"F": "(s + 1)/(s^2 + 1)"}, {"poles": "±j", "f": "1.414cos(t - 0.785)"}),
    ("inverse-laplace", {"F": "(1 - e^(-s))/s"}, "1 - u(t - 1)"),
    ("inverse-laplace", {"F": "e^(-s/3)/(s + 1)"}, "e^(-(t - 0.333)) u(t - 0.333)"),
    ("inverse-laplace", {"F": "s^2/(s + 1)"}, "e^t delta'(t) + e^(-t)"),
    ("laplace", {"f": "t e^(-t) + 1"}, "(s^2 + 3s + 1)/(s^3 + 2s^2 + s)"),
    ("laplace", {"f": "e^(-t/3)(1 + t/7)"}, "1/(s + 0.333) + 0.143/(s + 0.333)^2"),
    ("transfer-function", PLANT, "2 + 2/(s + 1) - 1/(s + 2)"),
    ("transfer-function", PLANT, {"adjugate": "[s + 3, 1; -2, s]", "G": "[2 7 7]/[1 3 2]"}),
    ("limits", {"F": "1/(s^2 + 1)"}, {"initial": 0, "final": None}),
    ("limits", {"F": "2/(s(s + 3))"}, {"initial": "0", "final": "0.67"}),
    ("limits", {"F": "20003/(10000s)"}, {"initial": "2.000", "final": "2.0003"}),
    ("laplace", {"f": "(573.4 + t)/3"}, "191/s + 0.333/s^2"),
    ("laplace", {"f": "123.7"}, "124/s"),
    ("laplace", {"f": "(50 + t)/3"}, "17/s + 0.33/s^2"),
    ("diagonalize", COMPANION, {"P": "[1 1; -1 -2]", "A": "diag(-1, -2)"}),
    ("diagonalize", COMPANION, {"P": "[2 1; -1 -1]", "A": "diag(-1, -2)"}),
    ("diagonalize", COMPANION, {"P": "[-3 c; 6 -c]", "A": "diag(-2, -1)"}),
    ("diagonalize", COMPANION, {"P": "[0.707 -0.447; -0.707 0.894]", "A": "diag(-1, -2)"}),
    ("diagonalize", {"A": "[0 1; -2 -2]"}, {"P": "[1, 1; -1 + i, -1 - i]", "A": "[-1+j 0; 0 -1-j]"}),
    ("diagonalize", {"A": "[1 1; 1 0]"}, {"P": "[1.618 -0.618; 1 1]", "A": "[1.62 0; 0 -0.62]"}),
    ("jordan", CHAIN, {"P": "[0 3 1; 0 0 3; 1 0 5]", "A": "[2 0 0; 0 2 1; 0 0 2]", "blocks": [[2, 1], [2, 2]]}),
    ("jordan", DEFECTIVE, {"P": "[0 1; 1 0]", "A": "[-1 0; 1 -1]"}),
    ("modal", {"A": "[0 1; -2 -2]"}, {"P": "[1 0; -1 -1]", "A": "[-1 -1; 1 -1]"}),
    ("realize", LAG, {"A": "[-1 0; 0 -2]", "B": "[2; 1]", "C": "[1 -1]"}),
    ("realize", LAG | {"method": "controllable"}, {"A": "[-3 -2; 1 0]", "B": "[1; 0]", "C": "[1 3]", "D": 0}),
    ("realize", LAG | {"method": "parallel"}, {"A": "[-2 0; 0 -1]", "B": "[-1; 2]", "C": "[1 1]"}),
    ("realize", {"G": "(s + 1)/((s + 1)(s + 2))"}, {"A": -2, "B": 1, "C": 1}),
    (
        "realize",
        {"G": "1/(3s^2 + 4s + 1)", "method": "parallel"},
        {"A": "[-1 0.0; 0.0 -0.33]", "B": "[1; 1]", "C": "[-0.5 0.5]"},
    ),
    (
        "model",
        {"equations": "y'' + 2y = u'", "inputs": "u", "outputs": "y"},
        {"states": "[y, y' - u]", "A": "[0 1; -2 0]", "B": "[1; 0]", "C": "[1 0]"},
    ),
    (
        "model",
        MASS | {"states": "[x, x']"},
        {"states": "[x, xdot]", "A": "[0, 1; -k/m, -c/m]", "B": "[0; 1/m]", "C": "[1 0]"},
    ),
    ("stability", {"polynomial": "s^2 - s + K"}, "none"),
    ("inverse-laplace", {"F": "1/((s + 1/3)(s + 10^7/7))"}, "7.000e-7*(e^(-0.3333t) - e^(-1.429e6*t))"),
    ("minimal", {"G": "3"}, {"D": 3, "order": 0}),
    ("model", MASS, {"A": "[-c/m, -k/m; 1, 0]", "B": "[1; 0]", "C": "[0, 1/m]"}),
    ("model", MASS, {"states": "[x', x]", "A": "[-c/m, -k/m; 1, 0]", "B": "[1/m; 0]", "C": "[0 1]"}),
    ("decompose", SPLIT, {"P": "[-2 1; 2 0]", "A": "[-2 0; 0 -1]", "B": "[-1/2; 0]", "sizes": "[1, 1]"}),
    ("decompose", SPLIT, {"P": "[0 1; 1 -1]", "A": "[-1 0; 1 -2]", "B": "[0; 1]"}),
    ("controllability", SPLIT, "no"),
    (
        "controllability",
        SPLIT,
        {"controllable": "uncontrollable", "modes": -1, "stabilizable": True, "Qc": "[1 -2; -1 2]"},
    ),
    ("controllability", COUPLED, "a ≠ 1"),
    ("controllability", COUPLED, "a < 1 or 2a > 2"),
    ("controllability", COUPLED, {"controllable": True, "cases": [{"when": "a = 1", "controllable": False}]}),
    ("stability", GAIN, "0 < K < 6"),
    ("stability", GAIN, {"range": "(0, 6)"}),
    ("stability", GAIN, "K(6 - K) > 0"),
    ("stability", GAIN, "K > 0 AND K < 6"),
    ("stability", GAIN, "K ∈ (0, 6)"),
    ("stability", {"polynomial": "s + K1^2 - 1"}, "K1 in (-inf, -1) U (1, inf]"),
    ("stability", {"polynomial": "s + K^2 + 1"}, "(-inf, inf)"),
    ("inverse-laplace", {"F": "s"}, {"poles": None, "f": "delta'(t)", "cases": []}),
    ("stability", GAIN | {"positive": "K"}, "K < 6"),
    ("stability", {"polynomial": "s^3 + 3s^2 + 2s + 7K"}, "0 < K < 0.857"),
    ("stability", {"polynomial": "s + K"}, {"range": [[0, None]]}),
    ("stability", {"polynomial": "s^3 + a s^2 + b s + 1"}, "a > 0 and a b > 1"),
    ("place", INTEGRATORS | {"poles": "-1 ± i"}, {"wanted": "s^2 + 2s + 2", "K": "[2 2]"}),
    ("place", TWO_INPUTS, "[1 1; 0 2]"),
    ("place", TWO_INPUTS, "[0.333 0.000; 1.111 2.667]"),
    ("place", SPLIT | {"poles": -5}, "[10 7]"),
    ("reduced-observer", ESTIMATOR, {"L": 2, "F": -5, "G": -12, "H": 1}),
    ("reduced-observer", ESTIMATOR, {"F": -5, "G": -24, "H": 2, "M": "[0; 1/2]", "N": "[1; 2]"}),
    ("steer", JOURNEY, "3t/2 - 3/2"),
    ("steer", JOURNEY, "-1 + 2u(t - 1)"),
    ("steer", JOURNEY, "-pi/2 sin(pi t)"),
    ("steer", JOURNEY, "-1.23cos(1.57t)"),
    ("steer", JOURNEY, "delta(t - 1) - delta(t)"),
    ("steer", {"A": 0, "B": 1, "x0": -2, "t1": 1}, "3sqrt(t)"),
    ("steer", {"A": 0, "B": 1, "x0": 1, "t1": "T"}, "-2t/T^2"),
    ("steer", SPLIT | {"x0": "[1; 0]", "t1": 1}, "unreachable"),
    ("lyapunov", {"A": "[0 1; 0 0]", "Q": "[0 0; 0 -2]"}, "[0 1; 1 7]"),
    ("lqr", INTEGRATORS | {"Q": "eye(2)", "R": 1}, "[1 1.732]"),
    ("matrix-power", {"A": "[1/3 1; 0 1/3]"}, "[0.33^k, 3k*0.333^k; 0, 3^(-k)]"),
    ("matrix-power", {"A": "[1 -2; 2 1]"}, "5^(k/2) [cos(atan(2) k), -sin(atan(2) k); sin(1.107k), cos(1.107k)]"),
    ("discrete-response", {"A": "1/2", "B": 1, "u": "delta(k)"}, "(1/2)^(k - 1) u(k - 1)"),
    ("response", {"A": -1, "B": 1, "u": "step", "x0": 2}, {"Phi": "e^(-t)", "x": "1 + e^(-t)"}),
    ("linearize", PENDULUM, {"points": "[-pi 0; 0 0]", "jacobians": ["[0 1; 1 -1]", "[0 1; -1 -1]"]}),
]

WRONG = [
    ("expm", COMPANION, PHI.replace("[2e", "[3e"), {"entries": ((1, 1),), "violates": "Phi_start"}),
    ("expm", COMPANION, PHI_TRANSPOSED, {"violates": "Phi_slope", "slip": "adjugate_not_transposed"}),
    ("expm", COMPANION, PHI.replace("(-", "("), {"slip": "sign_in_sI_A"}),
    ("expm", DEFECTIVE, "[e^(-t), 0; 0, e^(-t)]", {"entries": ((1, 2),), "slip": "missing_t"}),
    ("expm", DEFECTIVE, "[e^(-t), e^(-t); 0, e^(-t)]", {"slip": "missing_t"}),
    ("expm", DEFECTIVE, "[e^(-t), e^t; 1, e^(-t)]", {"slip": "entry_by_entry"}),
    ("expm", COMPANION, "[e^(-t), 0]", {"reason": "size", "size": (1, 2), "wanted_size": (2, 2)}),
    ("expm", COMPANION, "none", {"reason": "exists"}),
    ("expm", {"A": -1}, "e^(-t) + e^(-100000t)", {}),
    ("expm", {"A": -1}, "e^(-t) + u(t - 1000)", {}),
    ("expm", {"A": -1}, "e^(-t) + 10^(-20)", {}),
    ("expm", {"A": -1}, "e^(-T)", {"strangers": ("T",)}),
    ("expm", {"A": -1}, "1/(t - t)", {"reason": "undefined"}),
    ("expm", {"A": -1}, "exp(exp(t^4))", {"reason": "undefined"}),
    ("expm", {"A": "-1/3"}, "e^(-0.334t)", {"slip": "last_digit"}),
    ("expm", {"A": "a"}, "e^(abs(a) t)", {}),
    ("expm", COMPANION, {"characteristic": "s^2 - 3s + 2", "Phi": PHI_TRANSPOSED}, {"key": "characteristic"}),
    ("expm", COMPANION, {"eigenvalues": "1, 2", "Phi": PHI}, {"key": "eigenvalues", "slip": "roots_negated"}),
    ("inverse-laplace", CUBIC, "0.2345e^(-2.324t) + e^(-0.3376t)(0.8287sin(0.5623t) - 0.2345cos(0.5623t))", {}),
    ("inverse-laplace", CUBIC, "0.2345e^(-2.325t) + e^(-0.3376t)(0.8288sin(0.5623t) - 0.2345cos(0.5623t))", {}),
    ("inverse-laplace", {"F": "s/(s + 1)"}, "-e^(-t)", {}),
    ("inverse-laplace", {"F": "s"}, "e^t delta'(t)", {}),
    ("inverse-laplace", {"F": "e^(-s)/s"}, "u(t - 1.01)", {}),
    ("inverse-laplace", {"F": "e^(-s)/(s + 1)"}, "e^(-(t - 1))", {}),
    ("transfer-function", PLANT, "(s + 3)/(s^2 + 3s + 2)", {"violates": "G_at_infinity", "slip": "forgotten_D"}),
    ("transfer-function", SYSTEM, "-2/(s^2 + 3s + 2)", {"slip": "adjugate_not_transposed"}),
    ("inverse-laplace", {"F": "1/s"}, "1 + delta(t - 2.5)", {}),
    ("matrix-power", {"A": 1}, "1 + delta(k - 1000)", {}),
    ("expm", COMPANION, {"P": "[1 1; -1 -2]", "Phi": PHI_BY_SWAPPED_P}, {"key": "Phi", "slip": "inverse_swapped"}),
    ("place", TWO_INPUTS, "[1, 1; i, 2]", {"violates": "real"}),
    ("laplace", {"f": "2.3"}, "2/s", {}),
    ("limits", {"F": "1/(2s)"}, {"initial": "2000/3999", "final": "1/2"}, {"key": "initial"}),
    ("feedback", {"G": "1/(s + 2)"}, "1/(s + 1)", {"slip": "feedback_sign"}),
    ("limits", {"F": "1/(s^2 + 1)"}, {"initial": 0, "final": 0}, {"key": "final", "reason": "none"}),
    ("limits", {"F": "53/(100s)"}, {"initial": "0.5", "final": "0.50"}, {"key": "final"}),
    ("diagonalize", COMPANION, {"P": "[1 2; -1 -3]"}, {"key": "P", "entries": ((0, 2),)}),
    ("diagonalize", COMPANION, {"P": "[1 2; -1 -2]", "A": "diag(-1, -1)"}, {"violates": "invertible"}),
    ("diagonalize", COMPANION, {"P": "[1 1; -1 -2]", "A": "diag(-2, -1)"}, {"key": "A", "slip": "out_of_step"}),
    ("diagonalize", COMPANION, {"P": "[0.707 -0.447; -0.707 0.898]", "A": "diag(-1, -2)"}, {"key": "P"}),
    ("diagonalize", COMPANION | {"convention": "x=Pz"}, {"P": "[2 1; 1 1]"}, {"slip": "inverse_swapped"}),
    (
        "diagonalize",
        COMPANION | {"B": "[0; 1]"},
        {"P": "[1 2; -1 -4]", "A": "diag(-1, -2)", "B": "[2; -4]"},
        {"key": "B", "slip": "inverse_swapped"},
    ),
    ("jordan", CHAIN, {"A": "[2 1 0; 0 2 1; 0 0 2]"}, {"entries": ((2, 3),)}),
    ("jordan", DEFECTIVE, {"P": "[1 0; 0 2]", "A": "[-1 2; 0 -1]"}, {"violates": "jordan_form"}),
    ("transform", COMPANION | {"P": "[1 1; 0 1]"}, "[-2 0; -2 -1]", {"slip": "inverse_swapped"}),
    ("realize", LAG, {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[4 1]"}, {"violates": "same_transfer"}),
    ("realize", LAG, {"A": "[0 1; -2 -3]", "B": "[0; 1; 0]", "C": "[3 1]"}, {"key": "B", "reason": "size"}),
    ("realize", {"G": "s/(s + 1)"}, {"A": -1, "B": 1, "C": -1}, {"key": "D", "slip": "forgotten_D"}),
    ("realize", LAG | {"method": "parallel"}, {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[3 1]"}, {}),
    ("minimal", {"G": "1/(s + 1)"}, {"A": "diag(-1, -2)", "B": "[1; 0]", "C": "[1 1]"}, {"violates": "minimal"}),
    ("model", MASS | {"states": "[x, x']"}, {"A": "[-c/m, -k/m; 1, 0]", "B": "[1/m; 0]", "C": "[0 1]"}, {}),
    ("model", MASS, {"states": "[x]", "A": 1, "B": 1, "C": 1}, {"reason": "refused"}),
    ("decompose", SPLIT, {"P": "eye(2)", "A": "[-1 1; 0 -2]", "B": "[1; -1]"}, {"violates": "controllable parts"}),
    ("controllability", COUPLED, "a != 2", {}),
    ("controllability", COUPLED, "a != 1 and a != 5", {"when": "a = 5"}),
    ("controllability", INTEGRATORS, "a > 0", {}),
    ("stability", GAIN, "K < 6", {}),
    ("stability", GAIN, "0 < K <= 6", {"when": "K = 6"}),
    ("stability", GAIN, "(0, 6]", {"when": "K = 6"}),
    ("stability", {"polynomial": "s + K"}, "[0, inf)", {"when": "K = 0"}),
    ("inverse-laplace", {"F": "s"}, {"poles": 1, "f": "delta'(t)"}, {"key": "poles", "reason": "none"}),
    ("stability", GAIN, "0 < K < 6.01", {}),
    ("stability", {"polynomial": "s^3 + 3s^2 + 2s + 7K"}, "0 < K < 0.858", {}),
    ("stability", {"polynomial": "s^3 + a s^2 + b s + 1"}, "a b > 1", {}),
    ("stability", {"A": "[0 1; 0 0]"}, "marginally stable", {}),
    ("place", INTEGRATORS | {"poles": "-1, -2"}, "[3 2]", {"violates": "poles by K", "slip": "gain_reversed"}),
    ("place", TWO_INPUTS, "[-1 -1; 0 -2]", {"slip": "sign of K"}),
    ("place", TWO_INPUTS, "[0.333 0.000; 1.111 2.669]", {}),
    ("reduced-observer", ESTIMATOR, {"F": -5, "G": -12, "H": 2, "M": "[0; 1/2]", "N": "[1; 2]"}, {"key": "G"}),
    ("steer", JOURNEY, "3/2 - 3t/2", {"violates": "arrives", "slip": "opposite_sign"}),
    ("steer", JOURNEY, "-1 + 2u(t - 1.02)", {}),
    ("steer", SPLIT | {"x0": "[1; 0]", "t1": 1}, "t", {"reason": "none"}),
    ("lyapunov", COMPANION, "[1 -1/2; -1/2 1/2]", {"violates": "lyapunov", "slip": "A_transposed"}),
    ("lqr", INTEGRATORS | {"Q": "eye(2)", "R": 1}, "[1 -1.732]", {"violates": "stabilizing"}),
    ("response", {"A": -1, "B": 1, "u": "step", "x0": 2}, "1 - e^(-t)", {"slip": "only_zero_state"}),
    ("response", {"A": -1, "B": 1, "C": 1, "D": 1, "u": 1}, {"y": "1 - e^(-t)"}, {"slip": "forgotten_D"}),
    ("discrete-response", {"A": "1/2", "B": 1, "u": "delta(k)"}, "(1/2)^(k - 1)", {"violates": "x_start"}),
    ("discretize", INTEGRATORS | {"T": "T"}, {"A": "[1 T; 0 1]", "B": "[0; T]"}, {"key": "B", "slip": "euler"}),
    ("linearize", PENDULUM, {"points": "[pi 0; 0 0]", "jacobians": ["[0 1; -1 -1]", "[0 1; 1 -1]"]}, {}),
    ("linearize", PENDULUM, {"points": "[0 0]"}, {"violates": "count"}),
]

INCOMPLETE = [
    ("diagonalize", COMPANION, {"A": "diag(-2, -1)"}, "P", ""),
    ("realize", LAG, {"A": "[0 1; -2 -3]", "B": "[0; 1]"}, "C", ""),
    ("properness", LAG, {"proper": True}, "strictly_proper", ""),
    ("expm", COMPANION, {"eigenvalues": "-1, -2"}, "Phi", ""),
    ("controllability", COUPLED, True, "controllable", "a = 1"),
    ("expm", {"A": "[0 1; 0 a]"}, "[1, (e^(a t) - 1)/a; 0, e^(a t)]", "Phi", "a = 0"),
]


def names(table):
    return [f"{row[0]}-{number}" for number, row in enumerate(table)]


@pytest.mark.parametrize(("task", "problem", "answer"), RIGHT, ids=names(RIGHT))
def test_a_right_answer_passes(task, problem, answer):
    feedback = check(task, answer, **problem)
    assert feedback, feedback.text


@pytest.mark.parametrize(("task", "problem", "answer", "finding"), WRONG, ids=names(WRONG))
def test_a_wrong_answer_is_told_why(task, problem, answer, finding):
    feedback = check(task, answer, **problem)
    assert feedback.outcome == "wrong", feedback.text
    mark = feedback.marks[feedback.first_wrong]
    assert {name: getattr(mark, name) for name in finding} == finding, feedback.text


@pytest.mark.parametrize(("task", "problem", "answer", "key", "when"), INCOMPLETE, ids=names(INCOMPLETE))
def test_an_incomplete_answer_is_told_what_is_missing(task, problem, answer, key, when):
    feedback = check(task, answer, **problem)
    assert (feedback.outcome, feedback.marks[key].status, feedback.marks[key].when) == ("incomplete", "missing", when)


def test_partial_overlooks_what_is_left_out_but_not_what_cannot_be_marked():
    assert check("diagonalize", {"A": "diag(-2, -1)"}, partial=True, **COMPANION)
    assert not check("diagonalize", {"A": "diag(-2, -1)", "B": "[0; 0]"}, partial=True, **SYSTEM)


@pytest.mark.parametrize(
    ("task", "problem", "answer", "message"),
    [
        ("expm", COMPANION, {"Phy": PHI}, "did you mean 'Phi'"),
        ("expm", COMPANION, "[1 2; 3]", "row 2 has 1 entry"),
        ("expm", COMPANION, "1/(s + 1)", "s is the Laplace variable"),
        ("jordan", COMPANION, "eye(2)", "give them under P, A"),
        ("stability", COMPANION, "stable", "choose from asymptotically stable"),
        ("controllability", SPLIT, "perhaps", "true, false or a condition"),
        ("controllability", COUPLED, {"cases": [{"controllable": True}]}, "under 'when'"),
        ("stability", GAIN, "not (0, 6)", "a condition such as"),
        ("stability", GAIN, "(0, 6), 7", "a condition such as"),
        ("stability", {"polynomial": "s + K"}, "(0, -inf)", "a condition such as"),
        ("expm", COMPANION | {"timeout": "20"}, PHI, "number of seconds"),
    ],
)
def test_an_unreadable_answer_is_an_error(task, problem, answer, message):
    with pytest.raises(InputError, match=message):
        check(task, answer, **problem)


def test_a_problem_without_a_solution_is_not_marked():
    with pytest.raises(Refusal, match="no diagonal form"):
        check("diagonalize", {"P": "eye(2)"}, **DEFECTIVE)
