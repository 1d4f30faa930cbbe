import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import sympy
from kit import disguised, solved
from scipy.linalg import block_diag

from symctrl.errors import InputError

STABLE, MARGINAL, UNSTABLE = "asymptotically stable", "marginally stable", "unstable"
METHODS = ["eigenvalues", "routh"]
ROTATION = np.array([[0, 1], [-1, 0]])


def by_numpy(coefficients, discrete):
    """The counts and the verdict. Repeated roots are separated first, since they spoil floating point."""
    counts, repeated = [0, 0, 0], False
    for factor, power in sympy.Poly(coefficients, sympy.Symbol("x")).sqf_list()[1]:
        for root in np.roots([float(c) for c in factor.all_coeffs()]):
            side = int(np.sign(round(abs(root) - 1 if discrete else root.real, 8)))
            counts[side + 1] += power
            repeated |= side == 0 and power > 1
    return counts, UNSTABLE if counts[2] or repeated else MARGINAL if counts[1] else STABLE


@pytest.mark.parametrize("task", ["stability", "discrete-stability"])
@pytest.mark.parametrize("seed", range(20))
def test_sparse_polynomials_agree_with_numpy(task, seed):
    draw = random.Random(seed)
    sparse = [draw.choice([1, 2, -1]), *(draw.choice([0, 0, 1, 2, -1]) for _ in range(draw.randint(1, 4)))]
    coefficients = np.polymul(sparse, draw.choice([[1], [1, 0, 1], [1, 0, -1], [1, 0, 2, 0, 1]])).tolist()
    counts, verdict = by_numpy(coefficients, task != "stability")
    for method in METHODS:
        assert solved(task, polynomial=coefficients, method=method).answer == {"verdict": verdict, "roots": counts}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("task", "form", "verdict"),
    [
        ("stability", np.diag([0, 0, -1]), MARGINAL),
        ("stability", [[0, 1, 0], [0, 0, 0], [0, 0, -1]], UNSTABLE),
        ("stability", block_diag(ROTATION, ROTATION), MARGINAL),
        ("stability", block_diag(ROTATION, ROTATION) + np.eye(4, k=2, dtype=int), UNSTABLE),
        ("stability", [[-1, 1], [0, -1]], STABLE),
        ("discrete-stability", np.diag([1, 1, -1]), MARGINAL),
        ("discrete-stability", [[-1, 1], [0, -1]], UNSTABLE),
        ("discrete-stability", [[0, 1], [0, 0]], STABLE),
    ],
)
def test_jordan_blocks_decide_on_the_boundary(task, form, verdict, method):
    assert solved(task, A=disguised(form, 3)[0], method=method).answer["verdict"] == verdict


def test_a_leading_zero_takes_an_epsilon():
    [table] = solved("stability", polynomial="s^4 + s^3 + 3s^2 + 3s + 2").steps("routh_table")
    assert [bool(row.epsilon) for row in table.rows] == [False, False, True, False, False]
    assert table.signs == (1, 1, 1, -1, 1)


def test_a_leading_zero_does_not_hide_roots_on_the_axis():
    found = solved("stability", polynomial="(s^2 + 1)(s^3 + s + 1)")
    assert found.answer["roots"] == [1, 2, 2]
    assert any(row.lifted for row in found.steps("routh_table")[0].rows)


def test_many_leading_zeros():
    coefficients = [1, *[0] * 10, 1, 1]
    assert solved("stability", polynomial=coefficients).answer["roots"] == by_numpy(coefficients, False)[0]


@pytest.mark.parametrize(("B", "bibo"), [("[1; 0]", True), ("[1; 1]", False)])
def test_a_hidden_unstable_mode_leaves_the_output_bounded(B, bibo):
    answer = solved("stability", A="[-2 1; 0 1]", B=B, C="[1 1]").answer
    assert (answer["verdict"], answer["BIBO_stable"]) == (UNSTABLE, bibo)


def test_a_parameter_can_cancel_the_unstable_pole():
    found = solved("stability", A="[1 0; 0 -1]", B="[b; 1]", C="[1 1]")
    assert [found.answer_at(b=b)["BIBO_stable"] for b in (0, 1)] == [True, False]


@pytest.mark.parametrize(
    ("task", "keys", "ends"),
    [
        ("stability", {"polynomial": "s(s + 1)(s + 4) + K"}, [["0", "20"]]),
        ("stability", {"polynomial": "s^3 + K s^2 + K s + 2", "positive": "K"}, [["sqrt(2)", None]]),
        ("stability", {"polynomial": "s^2 + (K^2 - 1)s + 1"}, [[None, "-1"], ["1", None]]),
        ("stability", {"polynomial": "s^3 + K s + 1"}, []),
        ("discrete-stability", {"polynomial": "z^2 + (K - 3/2)z + 1/2"}, [["0", "3"]]),
    ],
)
def test_the_range_of_a_gain(task, keys, ends):
    found = solved(task, **keys)
    assert found.answer["range"] == ends
    assert len(found.steps("routh_table")) == 1
    assert "Special case" not in found.markdown


@pytest.mark.parametrize("task", ["stability", "discrete-stability"])
@pytest.mark.parametrize("polynomial", ["1 a b", "1 a 1 b", "1 0 a 0 b", "2 a-1 a 0", "1 b a b a"])
def test_the_cases_are_right_at_every_point_of_a_grid(task, polynomial):
    found = solved(task, polynomial=polynomial.split())
    for a, b in product([-1, 0, sympy.S.Half, 1, 2], repeat=2):
        coefficients = [sympy.sympify(c).subs({"a": a, "b": b}) for c in polynomial.split()]
        assert found.answer_at(a=float(a), b=float(b))["verdict"] == by_numpy(coefficients, task != "stability")[1]


@pytest.mark.parametrize("method", METHODS)
def test_a_parameter_can_split_a_jordan_block(method):
    found = solved("stability", A="[0 a; 0 b]", method=method)
    verdicts = [found.answer_at(a=a, b=b)["verdict"] for a, b in [(0, 0), (1, 0), (1, -1), (0, 1)]]
    assert verdicts == [MARGINAL, UNSTABLE, MARGINAL, UNSTABLE]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "either A or polynomial"),
        ({"A": "1", "polynomial": "s + 1"}, "not both"),
        ({"polynomial": "1/(s + 1)"}, "a polynomial in s"),
        ({"polynomial": "3"}, "degree 1 or more"),
        ({"polynomial": "s + 1", "B": "1"}, "without A"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        solved("stability", **keys)


def test_a_polynomial_may_be_in_lambda():
    assert solved("stability", polynomial="lambda^3 + 2 lambda^2 + lambda + K").answer["range"] == [["0", "2"]]


def test_a_loop_equation_is_told_to_clear_its_denominator():
    with pytest.raises(InputError, match=r"give D \+ N"):
        solved("stability", polynomial="1 + K/(s(s + 1))")


def test_a_limiting_gain_accounts_for_every_root():
    found = solved("stability", polynomial="s^3 + 2s^2 + s + K")
    assert "on the imaginary axis, and the other lies in the left half-plane" in found.markdown
    limit = found.steps("critical_values")[0].values[-1]
    assert limit.holds()
    assert not replace(limit, verdict="unstable").holds()
