"""Each spelling must give the same value as the plain one beside it."""

from fractions import Fraction

import pytest

from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Negative, Number, Power, Product, Quotient, Sum, Symbol
from symctrl.errors import InputError
from symctrl.problems.problem import Problem


def tree(text, variables="", **others):
    return Problem({"x": text, **others}).checked_against("test", ["x"]).expression("x", variables)


def number(value):
    return Number(Fraction(value))


def test_the_tree_is_as_typed():
    s = Symbol("s")
    assert tree("2s(s + 1)/(s^2 - 0.5)", "s") == Quotient(
        Product((number(2), s, Sum((s, number(1))))),
        Sum((Power(s, number(2)), Negative(Number(Fraction(1, 2), decimal=True)))),
    )
    assert tree("u(t - 2)", "t") == Call("step", Sum((Symbol("t"), Negative(number(2)))))


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.10", "1/10"), ("010", "10"), ("1e-3", "1/1000"), ("2.5E2", "250"), (".5", "1/2"), ("3.", "3"),
        ("3×10⁻²", "3/100"), ("2^3^2", "512"), ("-2^2", "-4"), ("2**-1", "1/2"), ("1/2/3", "1/6"), ("2*-3", "-6"),
        ("½", "1/2"), (r"\frac12", "1/2"), (r"\dfrac{3}{4}", "3/4"), ("－１．５", "-3/2"), ("–3", "-3"), ("3!", "6"),
        ("(1+2)(3+4)", "21"), ("√4", "2"), (r"2\sqrt{9}", "6"), ("6÷4", "3/2"), ("|-2|", "2"), ("2 % two", "2"),
    ],
)  # fmt: skip
def test_numbers(typed, value):
    assert Problem({"x": typed}).scalar("x").rational == Fraction(value)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("RC", "R*C"), ("1/RC", "1/(R*C)"), ("1/R C", "(1/R)*C"), ("R1C1", "R1*C1"), ("mgl", "m*g*l"),
        ("2ζω_n", "2*zeta*omega_n"), (r"2\zeta\omega_{n}", "2*zeta*omega_n"), ("2ζωₙ", "2*zeta*omega_n"),
        ("ωn²", "omega_n^2"), ("2zetawn", "2*zeta*wn"), ("k/2m", "k/(2*m)"), ("𝑎𝜆", "a*lambda"), ("µ", "mu"),
        ("2π", "2*pi"), ("R₁", "R1"), ("sqrt2/2", "sqrt(2)/2"), (r"\left(a+b\right)\cdot c", "(a+b)*c"),
    ],
)  # fmt: skip
def test_parameters(typed, plain):
    assert Problem({"x": typed}).scalar("x") == Problem({"x": plain}).scalar("x")


@pytest.mark.parametrize(
    "name", [*"IESNCke", "gamma", "zeta", "lambda", "beta", "wn", "Kp", "Ts", "mass", "omega_n", "R1"]
)
def test_ordinary_parameters(name):
    assert tree(name) == Symbol(name)


@pytest.mark.parametrize("typed", ["sin^{-1}(a)", "tan⁻¹ a", "cos^(-1)(a)"])
def test_a_function_to_the_power_minus_one_is_not_read_silently(typed):
    problem = Problem({"x": typed})
    reciprocal = Power(Call(typed[:3], Symbol("a")), Negative(number(1)))
    assert (problem.expression("x"), problem.readings) == (reciprocal, [(typed, reciprocal)])


@pytest.mark.parametrize(("typed", "plain"), [(r"\tan^{-1}(2)", "atan(2)"), ("cos⁻¹(1/3)", "acos(1/3)")])
def test_in_an_answer_it_is_an_angle(typed, plain):
    answer = Problem({"typed": typed, "plain": plain}).as_answer()
    assert answer.expression("typed", "k") == answer.expression("plain", "k")


def test_a_declared_name_is_never_split():
    assert tree("2RC", positive="RC") == Product((number(2), Symbol("RC")))
    assert tree("RCs", "s", positive="RC") == Product((Symbol("RC"), Symbol("s")))
    assert tree("j", positive="j") == Symbol("j")


def test_two_spellings_of_a_subscript_are_one_name():
    assert Problem({"x": "k_1 - k1 + k₁"}).scalar("x") == Exact.symbol("k_1")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("G(s) = Y(s)/U(s) = 1/s", "1/s"), ("2ωₙs", "2*omega_n*s"),
        ("K/(Ts+1)", "K/(T*s+1)"), ("1/s(s+1)", "1/(s*(s+1))"), ("G(s) = 1/(s²+1)", "1/(s^2+1)"),
        ("[1 5]/[1 3 2]", "(s+5)/(s^2+3*s+2)"), ("1/[1, 0, -2]", "1/(s^2-2)"), ("tf([2],[1 1])", "2/(s+1)"),
        (r"\frac{s+5}{s\left(s+1\right)}", "(s+5)/(s*(s+1))"), ("(s+1)/[s(s+2)]", "(s+1)/(s*(s+2))"),
        ("e^-2s/(s+1)", "exp(-2*s)/(s+1)"), ("(Kps+Ki)/s", "(Kp*s+Ki)/s"), ("2ζω_ns", "2*zeta*omega_n*s"),
        ("  s + 5\n ---------\n s^2 + 3 s", "(s+5)/(s^2+3*s)"), ("（s＋1）／（s＾2）", "(s+1)/(s^2)"),
    ],
)  # fmt: skip
def test_transfer_functions(typed, plain):
    assert tree(typed, "s") == tree(plain, "s")


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("e^(-3t) sin(2t)", "exp(-3*t)*sin(2*t)"), ("e^-3tsin2t", "exp(-3*t)*sin(2*t)"), ("te⁻ᵗ", "t*exp(-t)"),
        (r"e^{-at}\cos\omega t", "exp(-a*t)*cos(omega*t)"), ("sin t cos t", "sin(t)*cos(t)"), ("sinwt", "sin(w*t)"),
        ("sin^2 t", "sin(t)^2"), ("1/2 t^2", "(1/2)*t^2"), ("tu(t)", "t*step(t)"), ("t·1(t-1)", "t*step(t-1)"),
        ("ramp", "t"), ("δ(t-1)", "impulse(t-1)"), ("DiracDelta(t)", "impulse"), ("a(t+1)", "a*(t+1)"),
    ],
)  # fmt: skip
def test_signals(typed, plain):
    assert tree(typed, "t") == tree(plain, "t")


@pytest.mark.parametrize(
    "typed", ["step", "Unit Step", "1(t)", "u(t)", "u_s(t)", "H(t)", "ε(t)", "Heaviside(t)", r"\mathbb{1}(t)"]
)
def test_the_unit_step(typed):
    assert tree(typed, "t") == Call("step", Symbol("t"))


@pytest.mark.parametrize(
    ("typed", "variables", "said"),
    [("1/RC", "", ["1/RC"]), ("wn", "", ["wn"]), ("1/(Ts+1)", "s", ["Ts"]), ("e^(-at)", "t", []), ("2R*C", "", [])],
)
def test_doubtful_spellings_are_reported(typed, variables, said):
    problem = Problem({"x": typed})
    problem.expression("x", variables)
    assert [text for text, _ in problem.readings] == said


@pytest.mark.parametrize(
    ("typed", "variables", "cause"),
    [
        ("1/2t", "t", "above or below"), ("e^-t/2", "t", "exponent"), ("2e-3t", "t", r"e\^\(-3t\)"),
        ("e-2t", "t", "exponential"), ("sinn(t)", "t", "did you mean 'sin'"), ("f(t)", "t", "unknown function"),
        ("1/(s2+1)", "s", r"s\^2"), ("1 2", "", "missing"), ("1,5", "", "decimal"), ("1½", "", "mixed"),
        ("1/√LC", "", "root"), ("e^-2(t-1)", "t", "exponent"),
        ("2 +", "", "stops short"), ("(1", "", "never closed"), ("5%", "", "'%'"), ("2t", "", "time"),
        ("t + s", "t", "Laplace"), ("2i", "", "real"), ("NaN", "", "finite"), ("1±2", "", "two values"),
        ("\frac{1}{2}", "", "backslash"), (r"\int", "", "not supported"), ("", "", "no value"),
        ("__import__('os')", "", "no meaning"), ("1/(2-2)", "", "zero"), ("ramp(ramp(t-1))", "t", "inside another"),
    ],
)  # fmt: skip
def test_what_is_unclear_is_refused(typed, variables, cause):
    with pytest.raises(InputError, match=cause):
        tree(typed, variables)


def test_the_caret_stands_under_the_character():
    with pytest.raises(InputError) as error:
        tree("２\\alpha ? 1")
    _, line, caret = str(error.value).split("\n")
    assert caret.index("^") == line.index("?") + 1  # the full-width digit takes two columns


@pytest.mark.parametrize("typed", ["d/dt(t^2 e^(-t))", "(d/dt)(t^2 e^(-t))", r"\frac{d}{dt}\left(t^2 e^{-t}\right)"])
def test_the_derivative_of_a_signal(typed):
    assert Problem({"f": typed}).scalar("f", variables="t") == Problem({"f": "(2t-t^2)e^-t"}).scalar("f", variables="t")


def test_d_dt_needs_brackets_round_a_product():
    with pytest.raises(InputError, match="how far d/dt reaches"):
        tree("d/dt t e^(-t)", "t")


def test_steps_and_impulses_of_a_sequence():
    assert tree("1(k)", "k") == tree("step", "k") == Call("discrete_step", Symbol("k"))
    assert tree("δ(k)", "k") == tree("δ[k]", "k") == Call("discrete_impulse", Symbol("k"))
