from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import signal

from symctrl.errors import InputError
from symctrl.problems.problem import Problem


def matrix(value, variables=""):
    return Problem({"M": value}).checked_against("test", ["M"]).matrix("M", variables=variables)


def system(**values):
    return Problem(values).checked_against("test", ["A", "B"], ["C", "D"]).system()


@pytest.mark.parametrize(
    "value",
    [
        [[0.1 + 0.2, -2]],
        (Fraction(3, 10), Decimal("-2.0")),
        np.array([[0.3, -2]]),
        np.array([0.3, -2], dtype=np.float32),
        np.array([0.3, -2], dtype=complex),
        [np.float64(0.3), np.int8(-2)],
        sympy.Matrix([[sympy.Rational(3, 10), -2]]),
        [sympy.Float("0.3"), sympy.Integer(-2)],
    ],
)
def test_numbers_are_exact(value):
    assert matrix(value) == matrix("[3/10 -2]")


def test_sympy_names_stay_whole():
    RC, I = sympy.symbols("RC I")
    assert matrix(sympy.Matrix([[1 / RC, I]])).rows[0][0].symbols == {"RC"}
    assert matrix([sympy.E, sympy.sqrt(2) * I]) == matrix("[exp(1) sqrt(2)*I]")


def test_sympy_equations():
    t, y, force = sympy.Symbol("t"), sympy.Function("y"), sympy.Function("force")
    typed = Problem({"ode": sympy.Eq(y(t).diff(t, 2), force(t).diff(t))})
    assert typed.equations("ode") == Problem({"ode": "y'' = force'"}).equations("ode")


def test_positive_sympy_symbols_are_assumed_positive():
    problem = Problem({"A": [[sympy.Symbol("m", positive=True), sympy.Symbol("k")]]})
    assert [(value.symbols, relation) for value, relation in problem.assumptions()] == [({"m"}, ">")]


@pytest.mark.parametrize("name", ["a + b", "a/b", "a b", r"\omega^2"])
def test_a_symbol_named_by_a_formula_keeps_together(name):
    assert matrix(2 / sympy.Symbol(name) ** 3) == matrix(f"2/({name})^3")


def test_systems_of_other_libraries():
    import control

    parts = {"A": [[0, 1], [-2, -3]], "B": [[0], [1]], "C": [[1, 0]], "D": [[0]]}
    for library in (control.ss, signal.StateSpace):
        assert system(system=library(*parts.values())) == system(**parts)
    assert system(A=control.ss(*parts.values())) == system(**parts)
    for G in (control.tf([2, 2], [1, 2, 0]), signal.lti([2, 2], [1, 2, 0]), signal.lti([-1], [0, -2], 2)):
        assert matrix(G, "s") == matrix("2(s+1)/(s(s+2))", "s")
    assert matrix(control.tf([[[1], [2]]], [[[1, 1], [1, 0]]]), "s") == matrix("[1/(s+1) 2/s]", "s")
    with pytest.raises(InputError, match="discrete"):
        system(system=control.ss(*parts.values(), 0.1))
    with pytest.raises(InputError, match="state space"):
        system(system=control.tf([1], [1, 1]))


@pytest.mark.parametrize("value", [float("nan"), [float("inf")], sympy.oo, object(), {1, 2}, b"1", [None], True])
def test_what_is_no_number(value):
    with pytest.raises(InputError, match="M"):
        matrix(value)
