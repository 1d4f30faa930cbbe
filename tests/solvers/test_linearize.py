import random
from dataclasses import replace

import control
import numpy as np
import pytest
from kit import FUNCTIONS, solved

from symctrl.errors import InputError, Refusal

STABLE, UNSTABLE, OPEN = "asymptotically stable", "unstable", "inconclusive"
TERMS = [
    "x1*x2", "x2**3", "sin(x1)*cos(x2)", "u*exp(-x1)", "x1/(1 + x2**2)", "sqrt(x1 + u)", "log(x1)*u", "tan(x2)",
    "x2*abs(x2)", "sinh(x1 - u)**2", "2**x1",
]  # fmt: skip


@pytest.mark.parametrize("seed", range(12))
def test_the_jacobians_agree_with_python_control(seed):
    draw = random.Random(seed)
    f1, f2, g = (" - ".join(draw.sample(TERMS, 3)) + " + u" for _ in range(3))

    def evaluated(*sources):
        names = FUNCTIONS | {"tan": np.tan}
        return lambda _t, x, u, _p: [float(eval(s, names | {"x1": x[0], "x2": x[1], "u": u[0]})) for s in sources]

    plant = control.nlsys(evaluated(f1, f2), evaluated(g), states=2, inputs=1, outputs=1)
    wanted = plant.linearize([1, -2], [3], eps=1e-8)
    found = solved("linearize", f=[f1, f2], g=g, at=[1, -2, 3])
    for key in "ABCD":
        assert np.allclose(found.at(key), getattr(wanted, key), atol=1e-4)
    assert found.answer["verdict"] is None


@pytest.mark.parametrize(
    ("keys", "points", "verdicts"),
    [
        ({"f": "[x2; -sin(x1) - x2]"}, [[0, 0], [np.pi, 0]], [STABLE, UNSTABLE]),
        ({"f": "[x2; x1 - x1^3]"}, [[0, 0], [1, 0], [-1, 0]], [UNSTABLE, OPEN, OPEN]),
        ({"f": ["x2 - x1(x1^2 + x2^2)", "-x1 - x2(x1^2 + x2^2)"]}, [[0, 0]], [OPEN]),
        ({"f": ["x1 x2 - 1", "x1 - x2^3"]}, [[1, 1], [-1, -1]], [UNSTABLE, STABLE]),
        ({"f": ["x1/(1 + x1) - x2", "x1 - 2 x2"]}, [[0, 0], [1, 0.5]], [UNSTABLE, STABLE]),
        ({"f": ["u - sqrt(x1 - x2)", "sqrt(x1 - x2) - sqrt(x2)"], "at": "u = 2"}, [[8, 4, 2]], [STABLE]),
        ({"f": "2 - exp(x)"}, [[np.log(2)]], [STABLE]),
        ({"f": "u - x abs(x)"}, [[0, 0]], [OPEN]),
        ({"f": "2 y'' + y' + 4 sin(y) = u", "at": "y = pi/6"}, [[np.pi / 6, 0, 2]], [STABLE]),
    ],
)
def test_equilibria_and_verdicts(keys, points, verdicts):
    found = solved("linearize", **keys)
    assert found.answer["verdicts"] == verdicts
    assert np.allclose(found.at("points"), points)


@pytest.mark.parametrize("f", ["x^2 + 1", "sqrt(x) + 1", "2 + cos(x)"])
def test_no_equilibrium(f):
    assert solved("linearize", f=f).answer == {"A": None, "points": []}


def test_a_bifurcation_splits_into_cases():
    found = solved("linearize", f="mu x - x^3")
    verdicts = [found.answer_at(mu=mu)["verdicts"] for mu in (1, 0, -1)]
    assert verdicts == [[UNSTABLE, STABLE, STABLE], [OPEN], [STABLE]]


@pytest.mark.parametrize("seed", range(12))
def test_no_equilibrium_is_missed(seed):
    import sympy

    draw, (x1, x2) = random.Random(seed), sympy.symbols("x1 x2")
    lines = [
        draw.choice([-1, 1, 2]) * x1 + draw.choice([-2, 0, 1]) * x2 + shift for shift in draw.sample(range(-3, 4), 3)
    ]
    f = [lines[0] * lines[1], lines[2] + draw.choice([x1 * x2, x2**2, x1**2 - x2**2])]
    wanted = {tuple(np.round(np.array(each, dtype=complex), 6)) for each in sympy.solve_poly_system(f, x1, x2) or ()}
    found = solved("linearize", f=list(map(str, f)))
    assert {*map(tuple, np.round(found.at("points"), 6))} == {each for each in wanted if not np.imag(each).any()}


def test_a_root_that_is_left_out_fails_the_check():
    [step] = solved("linearize", f="x - x^3").steps("alternatives")
    assert step.holds()
    assert not replace(step, options=step.options[1:]).holds()


def test_the_answer_says_that_there_are_more_equilibria():
    line = solved("linearize", f="[x2; x1 x2]")
    assert line.answer["free"] == ["x1"]
    assert "also equilibria with other values of $x_1$" in line.markdown
    assert "at every whole turn of $x_1$" in solved("linearize", f="[x2; -sin(x1)]").markdown


def test_a_root_at_which_f_is_not_defined_is_named():
    found = solved("linearize", f=["x1(x1 - 1)", "x2 - 1/x1"])
    assert found.answer["points"] == [["1", "1"]]
    assert "not defined at $x_1 = 0$" in found.markdown


def test_a_constant_below_the_bar_gives_no_special_case():
    found = solved("linearize", f="1 - u/(m x^2)", at="x = 1")
    assert (found.answer["A"], found.json["cases"]) == ([["2"]], [])
    assert r"{2}{mx^3}" in found.markdown


def test_a_state_is_not_a_parameter():
    found = solved("linearize", f="h' = q - sqrt(h)", inputs="q", at="h = 4")
    assert (found.answer["A"], found.json["cases"]) == ([["-1/4"]], [])


@pytest.mark.parametrize("f", ["x' = 1/(1 + x) - 1", "x'' + x'/(1 + x) + x = 0", "x'' + (sqrt(1 + x))' + x = 0"])
def test_a_state_below_the_bar_gives_no_special_case(f):
    assert solved("linearize", f=f).json["cases"] == []


@pytest.mark.parametrize(
    ("bracket", "damping"), [("(2x)'", 2), ("(x^3 - x)'", -1), ("d/dt(sin(3x))", 3), ("(1/(1 + x))'", -1), ("(5)'", 0)]
)
def test_the_derivative_of_a_bracket_follows_the_chain_rule(bracket, damping):
    assert solved("linearize", f=f"x'' + {bracket} + x = 0").at("A").tolist() == [[0, 1], [-1, -damping]]


@pytest.mark.parametrize(
    ("f", "line", "row"),
    [
        ("2(x'' + x') + x = 0", "-2x_2 - x_1", [-0.5, -1]),
        ("(x^2 x')' + x = 1", "{1 - (2x_1", [-1, 0]),
        ("3(x'' - x' - x) = 0", "3(-x_2 - x_1)", [1, 1]),
    ],
)
def test_the_highest_derivative_leaves_no_zero_behind_in_a_bracket(f, line, row):
    solution = solved("linearize", f=f)
    assert line in solution.markdown and solution.at("A")[1].tolist() == row


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ({"f": "x' = y - x", "g": "2x", "inputs": "y"}, "w = 2x"),
        ({"f": ["y1' = -y1", "y2' = -y2"], "g": ["y2", "3y1"]}, "w_2 = 3y_1"),
        ({"f": ["y' = -y", "w' = -w"], "g": "2w"}, "z = 2w"),
    ],
)
def test_an_output_takes_a_letter_that_is_free(keys, line):
    assert line in solved("linearize", **keys).markdown


@pytest.mark.parametrize(
    ("keys", "error", "message"),
    [
        ({"f": "x - cos(x)"}, Refusal, "under 'at'"),
        ({"f": "sin(x) - 1/3"}, Refusal, "under 'at'"),
        ({"f": "sqrt(x)", "at": "x = 0"}, Refusal, "no derivative"),
        ({"f": "[x2; x1]", "at": "x1 = 1"}, Refusal, "no equilibrium has these values"),
        ({"f": "[x2; x3]"}, InputError, "under 'states'"),
        ({"f": "t x"}, InputError, "time"),
        ({"f": "x'' + (x + t)' = 0"}, InputError, "time"),
        ({"f": "x'' + (x + w)' = 0"}, InputError, "whether w changes with time"),
        ({"f": "-x", "at": "w = 1"}, InputError, "neither a state nor an input"),
        ({"f": "x'^2 = x"}, InputError, "linear in x'"),
    ],
)
def test_bad_input(keys, error, message):
    with pytest.raises(error, match=message):
        solved("linearize", **keys)
