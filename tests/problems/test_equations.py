import pytest

from symctrl.algebra.expression import Symbol
from symctrl.errors import InputError
from symctrl.problems.problem import Problem


def equations(typed, **options):
    return Problem({"ode": typed}).equations("ode", **options)


def system(**values):
    return Problem(values).checked_against("test", ["A"], ["B", "C", "D"]).system()


@pytest.mark.parametrize(
    "typed",
    [
        "y''+3y'=u'", "y″ + 3y′ = u′", "y’’ + 3y’ = u’", "y\" + 3y' = u'", "ÿ + 3ẏ = u̇", "yddot + 3y_dot = udot",
        r"\ddot{y}(t) + 3\dot y(t) = \dot{u}(t)", "y^(2) + 3y^(1) = u^{(1)}", "y⁽²⁾ + 3y'(t) = u(t)'",
        "d^2y/dt^2 + 3dy/dt = du(t)/dt", "d²y/dt² + 3 d/dt y = d/dt(u)", "d2y/dt2 + 3*dy/dt = du/dt",
        r"\frac{\mathrm{d}^2 y}{\mathrm{d}t^2} + 3\frac{d}{dt}y &= \frac{du}{dt}", r"y^{\prime\prime} + 3y^\prime = u'",
        "diff(y,t,2) + 3*diff(y) == diff(u,t)", "ｙ＇＇＋３ｙ＇＝ｕ＇",
    ],
)  # fmt: skip
def test_derivatives(typed):
    [(left, right)] = equations(typed)
    assert left.terms[0] == Symbol("y", 2)
    assert left.terms[1].factors[1] == Symbol("y", 1)
    assert right == Symbol("u", 1)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("mx''+cx'+kx=F", "m*x''+c*x'+k*x=F"),
        (r"J\ddot\theta = \tau", "J*theta'' = tau"),
        ("y'' + 2ζω_ny' = f(t)/m", "y'' + 2*zeta*omega_n*y' = f/m"),
        ("Jw' = Ki; Ldi/dt = v", "J*w' = K*i; L*i' = v"),
        ("vel' = -pos, pos' = vel", ["vel' = -pos", "pos' = vel"]),
        ("ẋ₁ = x₂\nẋ₂ = -sin x1", "[x1' = x2, x2' = -sin(x1)]"),
        (r"\begin{cases} \dot x = u \\ y = x \end{cases}", {"x'": "u", "y": "x"}),
    ],
)
def test_other_letters_and_lists(typed, plain):
    assert equations(typed) == equations(plain)


def test_a_power_is_not_a_derivative():
    assert equations("y' = y²")[0][1] == Symbol("y") ** 2


def test_difference_equations_are_read_only_when_asked_for():
    assert equations("x(k+1) = u[k]", discrete=True) == [(Symbol("x", 1), Symbol("u"))]
    with pytest.raises(InputError, match="discrete"):
        equations("x(k+1) = u(k)")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("y'' + y", "one = sign"),
        ("y' + a(t) y = u", "varies with time"),
        ("y' = u = 1", "one = sign"),
        ("y' = u, y(0) = 1", "initial condition"),
        ("y' = u(t - 1)", "shifted"),
        ("d^2y/dt = u", "orders"),
    ],
)
def test_bad_equations(typed, cause):
    with pytest.raises(InputError, match=cause):
        equations(typed)


@pytest.mark.parametrize("key", ["equations", "system"])
def test_state_equations_supply_the_matrices(key):
    found = system(**{key: "x2' = -2x1 - 3(x2 - u); x1' = x2; y = x1 + 4u"})
    assert found == system(A="[0 1; -2 -3]", B="[0; 3]", C="[1 0]", D=4)


def test_state_equations_with_their_own_letters():
    found = system(equations=["L diL/dt + R iL = v - vC", "C vC' = iL", "y = vC"], inputs="v", states="vC, iL")
    assert found == system(A="[0 1/C; -1/L -R/L]", B="[0; 1/L]", C="[1 0]")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("x1' = x1 x2; x2' = u", "not linear"),
        ("x1' = x2", "no equation for x2"),
        ("x' = -x + f", "neither a state nor an input"),
        ("x' = t x", "time"),
        ("x1' = (2x2)' - x1 + u; x2' = x1", "multiply out the bracket"),
        ("x'' = u", "first derivative"),
        ("x' = x; x' = u", "two equations"),
    ],
)
def test_bad_state_equations(typed, cause):
    with pytest.raises(InputError, match=cause):
        system(equations=typed)


@pytest.mark.parametrize("typed", ["f = [x2; -x1^(3)]", "[x2, -x1³]'", ["x2", "-x1^3"], [["x2"], ["-x1**3"]]])
def test_functions(typed):
    assert Problem({"f": typed}).functions("f") == [Symbol("x2"), -(Symbol("x1") ** 3)]


def test_branch_currents_are_names_unless_there_is_a_current_i():
    assert equations("iL = iC + iR1")[0][1] == Symbol("iC") + Symbol("iR1")
    assert equations("v = iR; Li' = u")[0][1] == Symbol("i") * Symbol("R")
