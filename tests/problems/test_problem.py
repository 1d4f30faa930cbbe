import pytest

from symctrl.algebra.exact import Exact
from symctrl.errors import InputError
from symctrl.problems.problem import Problem

a, b, zeta = map(Exact.symbol, ("a", "b", "zeta"))
ONE = Exact.of(1)


def checked(**values):
    return Problem(values).checked_against("expm", ["A"], ["t0"], ["laplace", "cayley-hamilton"])


def test_case_in_keys_and_names_is_free():
    problem = checked(Task="EXPM", a="1", T_0="2", METHOD="Cayley_Hamilton")
    assert (problem.task, problem.method, problem.scalar("t0").rational) == ("expm", "cayley-hamilton", 2)
    assert "A" in problem


def test_an_exact_key_wins():
    problem = Problem({"F": 1, "f": 2}).checked_against("test", ["f", "F"])
    assert (problem.scalar("F").rational, problem.scalar("f").rational) == (1, 2)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({}, "expm needs A"),
        ({"A": 1, "a": 2}, "given twice"),
        ({"A": 1, "method": "all", "Method": "laplace"}, "given twice"),
        ({"A": 1, "methd": "all"}, "did you mean 'method'"),
        ({"A": 1, "B": 1}, "no key 'B'; it takes A, t0"),
        ({"A": 1, "method": "caley-hamilton"}, "did you mean 'cayley-hamilton'"),
        ({"A": 1, "system": "x' = x"}, "given twice"),
        ({"A": 1, "inputs": "u"}, "no key 'inputs'"),
    ],
)
def test_keys_that_do_not_suit_the_task(values, cause):
    with pytest.raises(InputError, match=cause):
        checked(**values)


def test_system_sizes():
    assert Problem({"A": "eye(2)", "B": "eye(2)", "C": [1, 0]}).system().D.rows == ((Exact.of(0),) * 2,)
    assert Problem({"A": "1", "C": "1", "D": 0}).system().D is None
    for values, cause in [
        ({"A": "[1 2]"}, "A must be square, but it has 1 row and 2 columns"),
        ({"A": "eye(2)", "C": "[1 2 3]"}, "C must have 2 columns"),
        ({"A": "eye(2)", "B": "eye(2)", "C": "eye(2)", "D": 1}, "D must have 2 rows and 2 columns"),
        ({"A": 1, "B": 1, "D": 1}, "without C"),
    ]:
        with pytest.raises(InputError, match=cause):
            Problem(values).system()


@pytest.mark.parametrize(
    ("value", "decimals"),
    [("0.5", True), ("1e-2", True), (0.25, True), ("０．５", True), ("2.0", False), ("1.5e1", False), ("1/2", False)],
)
def test_uses_decimals(value, decimals):
    assert Problem({"A": value, "text": "See 2.5", "points": 1.5}).uses_decimals is decimals


def test_assumptions():
    problem = Problem({"positive": ["a"], "assume": ["0 < ζ ≤ 1", "a ≠ b and b >= 0"]})
    assert problem.assumptions() == [(a, ">"), (zeta, ">"), (ONE - zeta, ">="), (a - b, "!="), (b, ">=")]
    assert Problem({"assume": "a, b > 0"}).assumptions() == [(a, ">"), (b, ">")]
    for bad in ("a", "a = 1", "1 < 0"):
        with pytest.raises(InputError, match="assume"):
            Problem({"assume": bad}).assumptions()


def test_specialised_values_and_trees():
    problem = Problem({"A": "[a 1/b]", "u": "e^(-a t)"})
    special = problem.specialised({"a": b + ONE}).specialised({"b": Exact.of(2)})
    assert special.matrix("A") == Problem({"A": "[3 1/2]"}).matrix("A")
    assert special.scalar("u", variables="t") == Problem({"u": "e^(-3t)"}).scalar("u", variables="t")
    assert problem.matrix("A").rows[0][0] == a
    with pytest.raises(InputError, match="zero"):
        problem.specialised({"b": Exact.of(0)}).matrix("A")


def test_divisors_are_those_typed_even_if_they_cancel():
    problem = Problem({"A": "[a/a 1/2; b^-2 0]", "G": "1/(zeta s + 1)"})
    problem.matrix("A"), problem.matrix("G", variables="s")
    assert problem.divisors == [a, b]


@pytest.mark.parametrize("typed", ["x1 = 0, u = a", "[x1 = 0; u = a]", "{x1: 0, u: a}", {"x1": 0, "u": "a"}])
def test_bindings(typed):
    assert Problem({"at": typed}).bindings("at") == {"x1": Exact.of(0), "u": a}


def test_plain_readers():
    problem = Problem({"n": "3", "on": "Yes", "sign": "Negative", "who": "[θ, x_1 u(t)]", "raw": "[1, 2]"})
    assert (problem.integer("n"), problem.integer("m", 5), problem.flag("on")) == (3, 5, True)
    assert problem.choice("sign", ["positive", "negative"]) == "negative"
    assert problem.names("who") == ["theta", "x_1", "u"]
    assert problem.raw("raw") == ["1", "2"]
    for read in (problem.integer, problem.flag, problem.nested, lambda key: problem.choice(key, ["a"])):
        with pytest.raises(InputError, match="sign"):
            read("sign")


def test_nested_errors_name_the_whole_path():
    with pytest.raises(InputError, match=r"answer\.K: .*never closed"):
        Problem({"answer": {"K": "[1"}}).nested("answer").matrix("K")


def test_with_values_leaves_the_original():
    problem = checked(A=1, method="all")
    assert (problem.with_values(method="laplace").method, problem.method) == ("laplace", "all")


def test_a_key_may_carry_its_argument():
    problem = Problem({"x(0)": 1, "u(t)": 2, "F(s)": 3}).checked_against("test", ["x0", "u", "F"], ["f"])
    assert [problem.scalar(key).rational for key in ("x0", "u", "F")] == [1, 2, 3]
