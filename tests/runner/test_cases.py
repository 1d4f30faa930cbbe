import itertools
import random
import re
from dataclasses import replace

import numpy as np
import pytest
from kit import solved
from scipy.linalg import expm

from symctrl.algebra.exact import Exact
from symctrl.cli import main
from symctrl.errors import CheckFailed, InputError, Refusal
from symctrl.problems.problem import Problem
from symctrl.runner import branches, cases, solve_one
from symctrl.runner.agreement import compare
from symctrl.runner.regions import Region
from symctrl.runner.statements import described, in_words
from symctrl.solvers.registry import load

SECOND_ORDER = "[0 1; -wn^2 -2*zeta*wn]"
GRID = (-2, -1, 0, 0.5, 1, 2)


def trace(task, **keys):
    return solve_one(Problem({"task": task, **keys}))[0]


def whens(found):
    return [in_words(case.when) for case in found.cases]


def summary(found, kind):
    return next((step for step in found.summary if step.kind == kind), None)


def sentences(found):
    verdicts = summary(found, "over_all_values").verdicts
    return [(each.key, each.value, each.exact, [*map(in_words, each.alternatives)]) for each in verdicts]


def is_claimed(result, **point):
    """Whether some case, or else the generic answer, says that it holds at the point."""
    whole = [case["when"] for case in result.json["cases"]] + [" and ".join(result.json["conditions"]) or "True"]
    return any(eval(condition, {"sqrt": np.emath.sqrt}, point) for condition in whole)


def symbolic_matrix(draw, rows, columns):
    entries = ["0", "0", "1", "1", "-1", "2", "a", "-a", "b", "a-1", "a+b"]
    return [[draw.choice(entries) for _ in range(columns)] for _ in range(rows)]


def numbers(matrix, **point):
    return np.array([[eval(entry, {}, point) for entry in row] for row in matrix], dtype=float)


def test_the_answer_is_one_sentence_and_a_case():
    result = solved("controllability", A="[1 0; 0 a]", B="[1; 1]")
    assert result.json["conditions"] == ["a != 1"]
    assert result.json["cases"] == [{"when": "a == 1", "answer": {"controllable": False, "rank": 1}}]
    assert r"**controllable** exactly when $a \ne 1$" in result.markdown.replace(r"\neq", r"\ne")


@pytest.mark.parametrize(
    ("A", "B", "special", "sentence"),
    [
        ("[0 1; 2 0]", "[a; 1]", ["a = -sqrt(2)/2", "a = sqrt(2)/2"], (True, True, ["2*a^2 != 1"])),
        ("[0 1; -1 0]", "[a; b]", ["a = 0 and b = 0"], (True, True, ["a^2 + b^2 != 0"])),
        ("[0 1; -1 0]", "[a; 1]", [], (True, True, [])),
        ("[1 0; 0 1]", "[a; 1]", [], (False, True, [])),
        ("[0 1; 0 0]", "[0; 1/m]", [], (True, True, [])),
        ("[0 1 0; 0 0 1; -1 -1 0]", "[a; 1; 0]", ["a = 0.465571"], (True, True, ["a^3 + 2*a^2 + a - 1 != 0"])),
    ],
)
def test_where_the_rank_drops(A, B, special, sentence):
    found = trace("controllability", A=A, B=B)
    assert whens(found) == special
    assert sentences(found) == [("controllable", *sentence)]


def test_solving_for_a_parameter_covers_a_vanishing_coefficient():
    result = solved("controllability", A="[a*b 0; 0 c*d]", B="[1; 1]")
    for a, b, c, d in itertools.product((0, 1, 2), repeat=4):
        assert result.answer_at(a=a, b=b, c=c, d=d)["controllable"] == (a * b != c * d)


def test_a_case_keeps_the_denominator_of_its_value_nonzero():
    region = Region((("x", Exact.symbol("b") / Exact.symbol("a")),))
    assert in_words(described(region, [(Exact.symbol("x"), ">")])) == "a*x = b and a != 0"


@pytest.mark.parametrize("method", ["laplace", "cayley-hamilton", "transform"])
def test_the_three_kinds_of_damping(method):
    result = solved("expm", A=SECOND_ORDER, positive="wn, zeta", method=method)
    assert result.json["conditions"] == ["zeta > 1"]
    assert [case["when"] for case in result.json["cases"]] == ["zeta == 1", "0 < zeta and zeta < 1"]
    assert re.findall(r"\*\*(\w+ ?damped)", result.markdown) == ["overdamped", "critically damped", "underdamped"]
    assert "1j" not in str(result.json["cases"])
    circuit = solved("expm", A="[0, -1/C; 1/L, -R/L]", positive="R, L, C", method=method)
    assert [case["when"] for case in circuit.json["cases"]] == ["R**2*C == 4*L", "R**2*C < 4*L"]
    for zeta in (0.5, 1, 3):
        assert np.allclose(result.at("Phi", zeta=zeta, wn=2, t=0.7), expm(np.array([[0, 1], [-4, -4 * zeta]]) * 0.7))
        assert np.allclose(circuit.at("Phi", R=zeta, L=1, C=4, t=0.7), expm(np.array([[0, -0.25], [1, -zeta]]) * 0.7))


@pytest.mark.parametrize(
    ("assume", "conditions", "special"),
    [
        ("0 < zeta < 1", "", []),
        ("zeta >= 1", "zeta != 1", ["zeta = 1"]),
        ("0 <= zeta <= 1", "zeta != 1", ["zeta = 1"]),
        ("1 <= zeta <= 1", "zeta = 1", []),
    ],
)
def test_assumptions_prune_the_cases(assume, conditions, special):
    found = trace("expm", A=SECOND_ORDER, positive="wn", assume=assume, method="cayley-hamilton")
    assert (in_words(found.conditions), whens(found)) == (conditions, special)


def test_contradictory_assumptions_are_an_input_error():
    with pytest.raises(InputError, match="no real values"):
        trace("expm", A="[a 0; 0 b]", positive="a", assume=["a < b", "b < 0"])


def test_a_refused_generic_case_gives_way_to_one_that_works():
    found = trace("diagonalize", A="[1 a; 0 1]")
    assert (in_words(found.conditions), whens(found)) == ("a = 0", ["a != 0"])
    assert "no diagonal form" in found.cases[0].refusal
    assert sentences(found) == [("solvable", True, True, ["a = 0"])]


def test_a_refusal_inside_a_case_is_split_too():
    result = solved("diagonalize", A="[1 a; 0 b]")
    assert [case["when"] for case in result.json["cases"] if "error" in case] == ["b == 1 and a != 0"]
    assert np.allclose(result.at("A", a=0, b=1), np.eye(2))


def test_a_refusal_says_which_values_it_is_for():
    with pytest.raises(Refusal, match=r"this is for a != 0; it can be solved for a = 0"):
        cases.split(load("diagonalize"), Problem({"A": "[1 a; 0 1]", "method": "named"}), "", cases.Memory())
    with pytest.raises(Refusal, match="no other values help"):
        trace("diagonalize", A="[1 1 0; 0 1 0; 0 0 a]")


def test_an_unlucky_pivot_makes_no_case():
    found = trace("controllability", A="[0 0; 0 0]", B="[a a-1 0; 0 0 1]")
    assert (found.conditions, found.cases) == ((), ())
    assert [step.kind for step in found.steps].count("conditions_spared") == 1
    assert sentences(found) == [("controllable", True, True, [])]


def test_what_cannot_be_solved_for_stays_a_condition():
    found = trace("expm", A="[q^3 1; 0 1-q]")
    assert (in_words(found.conditions), found.cases) == ("q^3 + q - 1 != 0", ())
    assert [*map(in_words, summary(found, "cases_left_open").gaps)] == ["q^3 + q - 1 = 0"]


@pytest.mark.parametrize(("module", "limit"), [(branches, "MOST_RUNS"), (branches, "MOST_WORK")])
def test_past_a_budget_nothing_more_is_claimed(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 0)
    found = trace("controllability", A="[1 0; 0 a]", B="[1; 1]")
    assert (in_words(found.conditions), found.cases) == ("a != 1", ())
    assert [step.kind for step in found.summary] == ["cases_left_open"]


def test_a_verdict_is_not_called_exact_while_values_are_left_open():
    found = trace("controllability", A="[0 0; 0 a]", B="[1; sin(b)]")
    assert summary(found, "cases_left_open")
    assert [sentence[:3] for sentence in sentences(found)] == [
        ("controllable", True, False),
        ("controllable", False, False),
    ]


def test_a_condition_that_cannot_be_solved_hides_no_case_that_can():
    assert "a = 1" in whens(trace("steer", A="[1 0; 0 a]", B="[1; 1]", x0="[1; 0]", t1=1))


def test_the_ranges_of_a_gain_are_summed_up():
    found = trace("stability", A="[0 1 0; 0 0 1; -K -2 -3]", method="all")
    assert [(value, where) for _, value, _, where in sentences(found)] == [
        ("asymptotically stable", ["0 < K and K < 6"]),
        ("marginally stable", ["K = 0", "K = 6"]),
        ("unstable", ["K < 0", "K > 6"]),
    ]


def test_methods_are_compared_in_the_special_cases_too():
    def worked(B):
        return cases.split(load("controllability"), Problem({"A": "[1 0; 0 a]", "B": B}), "rank", cases.Memory())

    assert compare(worked("[1; 1]"), worked("[1; 2]"), ["rank"], []) == 2
    with pytest.raises(CheckFailed, match="disagree"):
        compare(worked("[1; 1]"), worked("[a-1; a-1]"), ["rank"], [])


def test_cases_too_many_to_show_still_count_for_the_verdict(monkeypatch):
    monkeypatch.setattr(cases, "MOST_CASES", 3)
    found = trace("controllability", A="[a 0 0; 0 b 0; 0 0 c]", B="[1; 1; 1]")
    assert len(found.cases) == 3
    assert summary(found, "cases_left_open").unlisted == 1
    assert sentences(found)[0] == ("controllable", True, True, ["a != b and a != c and b != c"])


def test_the_first_working_is_for_positive_parameters():
    found = trace("expm", A="[0 1; -k 0]")
    assert (in_words(found.conditions), whens(found)) == ("k > 0", ["k = 0", "k < 0"])


def test_a_case_that_fails_its_check_is_left_open_and_reported(monkeypatch, capsys):
    real = load("controllability")

    def faulty(problem, method):
        if not problem.square("A").symbols:
            raise CheckFailed("a line is false")
        yield from real.solve(problem, method)

    problem = Problem({"A": "[1 0; 0 a]", "B": "[1; 1]"})
    found = cases.split(replace(real, solve=faulty), problem, "rank", cases.Memory())
    assert (in_words(found.conditions), found.cases, found.summary[0].fault) == ("a != 1", (), True)

    monkeypatch.setattr("symctrl.solvers.registry.load", lambda _: replace(real, solve=faulty))
    assert main(["controllability", "-A", "[1 0; 0 a]", "-B", "[1; 1]"]) == 1
    assert "a special case failed its check" in capsys.readouterr().err
    with pytest.warns(RuntimeWarning, match="failed its check"):
        solved("controllability", A="[1 0; 0 a]", B="[1; 1]")


@pytest.mark.parametrize("seed", range(6))
def test_exponentials_agree_with_scipy_on_and_off_the_special_sets(seed):
    A = symbolic_matrix(random.Random(seed), 2, 2)
    result = solved("expm", A=A, method=["laplace", "cayley-hamilton", "transform"][seed % 3])
    assert "report it" not in result.markdown
    for a, b in itertools.product(GRID, GRID):
        if is_claimed(result, a=a, b=b):
            assert np.allclose(result.at("Phi", a=a, b=b, t=0.6), expm(numbers(A, a=a, b=b) * 0.6)), (a, b)
        else:
            assert "left open" in result.markdown


@pytest.mark.parametrize("seed", range(16))
def test_ranks_agree_with_numpy_on_and_off_the_special_sets(seed):
    draw = random.Random(seed)
    order = draw.choice([2, 2, 3])
    A, B = symbolic_matrix(draw, order, order), symbolic_matrix(draw, order, draw.choice([1, 1, 2]))
    result = solved("controllability", A=A, B=B)
    for a, b in itertools.product(GRID, GRID):
        blocks = [np.linalg.matrix_power(numbers(A, a=a, b=b), k) @ numbers(B, a=a, b=b) for k in range(order)]
        if is_claimed(result, a=a, b=b):
            assert result.answer_at(a=a, b=b)["rank"] == np.linalg.matrix_rank(np.hstack(blocks)), (a, b)
        else:
            assert "left open" in result.markdown


def test_what_a_solver_takes_for_granted_is_among_the_conditions():
    assert solved("model", equations="m y'' + k y = u", inputs="u", outputs="y").solution.conditions == ["m > 0"]


def test_a_case_in_one_parameter_is_stated_in_factors():
    found = trace("lyapunov", A="[0 1 0; 0 -2 1; -K 0 -1]", Q="diag(0, 0, 1)")
    assert "K*(K - 6)*(K + 12) > 0" in whens(found)
