"""What is pasted from other programs means what the plain form beside it means."""

import json
from fractions import Fraction

import numpy as np
import pytest
import scipy.signal
import scipy.sparse
import sympy

import symctrl
from symctrl.errors import InputError, LimitExceeded
from symctrl.problems.file import parse_sheet
from symctrl.problems.problem import Problem


def matrix(typed, *size, variables=""):
    return Problem({"x": typed}).matrix("x", *size, variables=variables)


def system(task="test", **values):
    return Problem({"task": task, **values}).checked_against(task, ["A"], "BCD").system()


@pytest.mark.parametrize(
    "typed",
    [
        "A = 2×2\n\n  0  1\n -2 -3\n", "A =\n     x1  x2\n x1   0   1\n x2  -2  -3", "np.matrix('0 1; -2 -3')",
        "np.asarray([[0, 1], [-2, -3]], float)", "[[np.float64(0.0), 1], [-2, Rational(-6, 2)]]", "[[0 1][-2 -3]]",
        "{{0, 1}, {-20*^-1, -Sqrt[9]}} // MatrixForm", "| 0 | 1 |\n|---|---|\n| -2 | -3 |", "[0 1; -2 -3]。",
        r"\left[ {\begin{array}{*{20}{c}}\phantom{-}0&1\\{ - 2}&-{6 \over 2}\end{array}} \right].",
        r"[0 -2; 1 -3]^{\mathsf T}", "𝐀=[■8(0&1@−2&−3)]", "[0 sin(90°); -0.2x10^1 -3]",
        scipy.sparse.csr_matrix([[0, 1], [-2, -3]]), sympy.Identity(2) + sympy.Matrix([[-1, 1], [-2, -4]]),
    ],
)  # fmt: skip
def test_matrices(typed):
    assert matrix(typed) == matrix("[0 1; -2 -3]")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("diag(-1 -2)", "[-1 0; 0 -2]"), ("diag(a - 1, 2)", "[a-1 0; 0 2]"), ("I_2", "eye(2)"), ("[]", "zeros(2)"),
        (r"[\frac{K_tK_e}{R_aJ} 0; 0 \omega_{\rm n}]", "[K_t*K_e/(R_a*J) 0; 0 omega_n]"),
        (r"[\frac kd 0; 0 1]", "[k/d 0; 0 1]"), (r"{{Pi, 0}, {0, \[Omega]}}", "[pi 0; 0 omega]"),
    ],
)  # fmt: skip
def test_square_matrices(typed, plain):
    assert matrix(typed, 2, 2) == matrix(plain)


@pytest.mark.parametrize(
    "typed",
    [
        "num = [3 15]; den = [3 9 6]", "([1, 5], [1, 3, 2])", ([1, 5], [1, 3, 2]), "zpk([-5], [-1 -2], 1)",
        "tf([1 5], conv([1 1], [1 2]))", "zpk([], [-1 -2], 2) * ([1 5]/[2])", "（s+5）/（s……2+3s+2）",
        "sys =\n\n    s + 5\n -------------\n s^2 + 3 s + 2\n\nContinuous-time transfer function.\nModel Properties",
    ],
)  # fmt: skip
def test_transfer_functions(typed):
    assert matrix(typed, variables="s") == matrix("(s + 5)/(s^2 + 3s + 2)", variables="s")


def test_a_float_that_is_a_simple_fraction():
    assert matrix(scipy.signal.lti([1], [3, 1]), variables="s") == matrix("1/(3s + 1)", variables="s")
    assert [entry.rational for entry in matrix([np.pi, 0.3333])] == [Fraction("3.14159265358979"), Fraction("0.3333")]


@pytest.mark.parametrize("typed", [np.poly1d([1, 2, -3]), np.polynomial.Polynomial([-3, 2, 1]), "λ^2 + 2λ - 3"])
def test_polynomials(typed):
    assert Problem({"p": typed}).polynomial("p") == Problem({"p": "s^2 + 2s - 3"}).polynomial("p")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("UnitStep[t - 1]", "step(t - 1)"), ("HeavisideTheta[t]", "step"), ("unit step function", "step"),
        ("单位阶跃信号", "step"), ("u_{-1}(t)", "step"), ("U(t)", "step"), ("Heaviside(t, 1/2)", "step"),
        ("δ", "impulse"), ("zero", "0"), ("E^(-2 t) Sin[3 t]", "exp(-2t) sin(3t)"), ("u(t) = 1, t ≥ 0", "1"),
        ("e^-t for t > 0", "exp(-t)"),
    ],
)  # fmt: skip
def test_signals(typed, plain):
    assert Problem({"u": typed}).expression("u", "t") == Problem({"u": plain}).expression("u", "t")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("-2 (double), -1", "-2, -2, -1"), ("s1 = s2 = -2, s3 = -1", "-2, -2, -1"), ("λ₁,₂ = -2", "-2, -2"),
        ("-1 ± 2 j", "-1+2j, -1-2j"), ("-1+2J, -1-2J", "-1+2j, -1-2j"), (r"\lambda_1^* = -1 和 -2", "-1, -2"),
        ("-1 -2 (x2)", "-1, -2, x2"), ("s1 = -1 s2 = -2", "-1, -2"),
    ],
)  # fmt: skip
def test_poles(typed, plain):
    assert Problem({"p": typed}).values("p") == Problem({"p": plain}).values("p")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("y''[t] + y[t] == u[t]", "y'' + y = u"), ("D[y[t], {t, 2}] == u", "y'' = u"), ("m¨x = F", "m*x'' = F"),
        ("(d^2 y)/(dt^2 ) = u.", "y'' = u"), (r"\frac{{{d^2}y}}{{d{t^2}}} = u \tag{1}", "y'' = u"),
        (r"\frac{\mathrm dy}{{\rm d}t} = u", "y' = u"), (r"y^{\prime \prime} = u   (2.3)", "y'' = u"),
        ("y(t).diff(t, t) = dot(u)", "y'' = u'"), ("y^(iv) = u", "y'''' = u"), ("D2y = u", "D^2 y = u"),
        ("x ̇_1 = x'_2", "x_1' = x_2'"), ("xdot(1) = x(2)", "x1' = x2"), ("T_iy' = K_pu", "T_i*y' = K_p*u"),
        ("th1'' = -th1", "theta1'' = -theta1"),
        (r"\left\{\begin{array}{l} x' = v \\ v' = u \end{array}\right.", "x' = v; v' = u"),
    ],
)  # fmt: skip
def test_equations(typed, plain):
    assert Problem({"e": typed}).equations("e") == Problem({"e": plain}).equations("e")


@pytest.mark.parametrize(
    "typed",
    [
        "x' = [0 1; -2 -3]x + [0 1]'u; y = [1 0]x + 2u",
        ["[x1'; x2'] = [0 1; -2 -3]*[x1; x2] + [0; 1]*u(t)", "y(t) = [1 0][x1; x2] + [2]u(t)"],
        r"\dot{\mathbf x} = \begin{bmatrix}0&1\\-2&-3\end{bmatrix}\mathbf{x} + \left[\begin{matrix}0\\1\end{matrix}"
        r"\right]u, \quad y = \begin{pmatrix}1&0\end{pmatrix}\mathbf x + 2u",
        "A = [0 1\n-2 -3];\nB = [0; 1];\nC = [1 0]; D = 2;",
        "sys = ss([0 1; -2 -3], [0; 1], [1 0], 2)",
    ],
)
def test_a_system_in_one_value(typed):
    assert system(equations=typed) == system(A="[0 1; -2 -3]", B="[0; 1]", C="[1 0]", D=2)


@pytest.mark.parametrize("typed", ["x(k+1) = [0 1; 0 0]x(k) + [0; 1]u(k)", "x1(k+1) = x2(k); x2(k+1) = u(k)"])
def test_difference_equations_are_for_discrete_tasks(typed):
    assert system("discrete-response", equations=typed) == system(A="[0 1; 0 0]", B="[0; 1]")
    with pytest.raises(InputError):
        system("response", equations=typed)


def test_states_in_another_order_are_not_taken_for_x():
    with pytest.raises(InputError):
        system(equations="x' = [0 1; -2 -3][x2; x1]")


def test_components_of_a_vector():
    assert matrix("x1(0) = 1, x2(0) = 3") == matrix("[1 3]")


def test_intervals():
    assert Problem({"assume": "a ∈ (0, 1] && b <> 2"}).assumptions() == (
        Problem({"assume": ["0 < a <= 1", "b != 2"]}).assumptions()
    )


def test_z_is_a_parameter_in_continuous_time():
    assert symctrl.solve("controllability", A="[1 0; 0 z]", B="[1; 1]").conditions == ["z != 1"]


@pytest.mark.parametrize(
    ("task", "values", "message"),
    [
        ("expm", {"A": "[0 1; n/a 2]"}, "missing"),
        ("expm", {"A": "[e 0; 0 e^2]"}, "parameter e"),
        ("expm", {"A": "[a]", "positive": "all"}, "by name"),
        ("expm", {"A": "[a]", "assume": "a > 1 or a < 0"}, "hold together"),
        ("inverse-laplace", {"F": "1/(S + 1)"}, "lower-case s"),
        ("realize", {"G": "1/(z - 0.5)"}, "continuous time"),
        ("realize", {"ode": "y(4) + y'' = u"}, r"y\^\(4\)"),
        ("realize", {"ode": "dy/dx + y = u"}, "respect to the time"),
        ("response", {"A": "eye(2)", "x0": "x2(0) = 1, x1(0) = 0"}, "out of place"),
        ("matrix-power", {"A": "[z]", "positive": "z"}, "z-transform"),
        ("matrix exponential", {"A": "1"}, "'expm'"),
    ],
)
def test_what_would_be_misread_is_refused(task, values, message):
    with pytest.raises(InputError, match=message):
        symctrl.solve(task, **values)


@pytest.mark.parametrize(
    "typed", ["e^e^e^e^e^a", sympy.Integer(10) ** 5000, sympy.Identity(10**6)], ids=["tower", "digits", "order"]
)
def test_too_large(typed):
    with pytest.raises(LimitExceeded):
        symctrl.solve("expm", A=typed)


@pytest.mark.parametrize(
    "broken",
    [
        '{"task": "expm", "A": ' + "[" * 9999 + "1" + "]" * 9999 + "}",
        '{"task": "expm" "A": 1}',
        '{"task": "expm", "A": [[1 2],}',
        '{"A": ' + "[" * 99 + "]" * 99 + ', "task": "expm"}',
    ],
    ids=["very deep", "comma", "bracket", "deep"],
)
def test_a_fault_in_json_stays_with_its_problem(broken):
    sound = json.dumps({"task": "expm", "A": "{{1}}", "text": 'a "}" \x7f'}, ensure_ascii=False)
    sheet = parse_sheet(f'{{"problems": [\n{sound},\n{broken},\n{sound}], "title": "T"}}')
    assert sheet.title == "T"
    assert [str(problem.fault)[:6] for problem in sheet.problems] == ["None", "line 3", "None"]


def test_wording_has_a_limit_and_composed_accents():
    long, short = parse_sheet(f"- {{task: expm, text: {'a' * 20_001}}}\n- {{task: expm, text: e\u0301}}").problems
    assert (type(long.fault), long.text, short.text) == (LimitExceeded, "", "é")


def test_a_file_that_stops_short_is_refused_whole():
    with pytest.raises(InputError):
        parse_sheet('{"problems": [{"task": "expm", "A": 1}, {"task": "ex')


@pytest.mark.parametrize("dash", "－–•")
def test_a_file_from_a_word_processor(dash):
    [problem] = parse_sheet(f"% from MATLAB\nproblems:\n{dash} task: expm\n\u200b  A = [0 1\n   0 0];\n").problems
    assert problem.matrix("A") == matrix("[0 1; 0 0]")
