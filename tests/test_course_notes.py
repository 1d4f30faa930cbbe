"""The map of the notes points at real examples, and each correction of the notes holds."""

import re

import numpy as np
import pytest
from kit import ROOT, solved
from numpy.linalg import inv
from numpy.testing import assert_allclose
from scipy.linalg import expm

from symctrl.problems.file import parse_sheet

MAP = (ROOT / "docs" / "course-notes.md").read_text("utf-8")
ROWS = re.findall(r"^\| \d\.\d \|[^|]*\| `([\w-]+)` \|([^|]*)\| \[[\w-]+\]\(\.\./(\S+)\) \|$", MAP, re.MULTILINE)


def test_every_row_of_the_map_is_read():
    assert len(ROWS) == len(re.findall(r"^\| \d", MAP, re.MULTILINE)) > 30


@pytest.mark.parametrize(("task", "words", "path"), ROWS)
def test_each_row_has_its_example(task, words, path):
    problems = [p for p in parse_sheet((ROOT / path).read_text("utf-8")).problems if p.task == task]
    assert problems
    for word in re.findall(r"`([\w-]+)`", words):
        assert any(problem.method in (word, "all") or word in problem for problem in problems)


def test_transform_of_an_exponential():
    assert solved("laplace", f="exp(-a t)").at("F", s=2, a=3) == pytest.approx(1 / 5)


@pytest.mark.parametrize("F", ["1/(s^2 + 1)", "1/(s (s - 1))", "1/s^2"])
def test_final_value_needs_stable_poles(F):
    assert solved("limits", F=F).answer["final"] is None


def test_order_of_the_blocks_in_a_loop():
    G, H = np.array([[1, 2], [0, 1]]), np.array([[1, 0], [3, 1]])
    closed = solved("feedback", G=G, H=H).at("G", s=1)
    assert_allclose(closed, inv(np.eye(2) + G @ H) @ G, atol=1e-12)
    assert not np.allclose(closed, inv(np.eye(2) + H @ G) @ G)


def test_last_beta():
    # β₀ = 2, β₁ = 1 − 3·2 and β₂ = 7 − 3β₁ − 5β₀.
    found = solved("realize", ode="y'' + 3y' + 5y = 2u'' + u' + 7u", method="undetermined")
    assert found.answer["B"] == [["-5"], ["12"]]


@pytest.mark.parametrize("task", ["diagonalize", "jordan", "modal"])
def test_normal_forms_take_the_new_state_as_p_times_the_old(task):
    B, C = np.array([[1], [2]]), np.array([[3, 1]])
    found = solved(task, A=[[1, 2], [3, 0]], B=B, C=C)
    assert_allclose(found.at("B"), found.at("P") @ B)
    assert_allclose(found.at("C") @ found.at("P"), C)


def test_a_given_p_takes_the_old_state_from_the_new():
    assert solved("transform", A="[1 0; 0 2]", B="[0; 1]", P="[1 1; 0 1]").answer["B"] == [["-1"], ["1"]]


def test_companion_matrix_with_a_repeated_eigenvalue():
    assert_allclose(inv(solved("jordan", A="[0 1; -4 -4]").at("P")), [[1, 0], [-2, 1]], atol=1e-12)


def test_chain_that_no_basic_eigenvector_starts():
    # The eigenvectors e₁ and e₂ both lie outside the range of A, which e₁ + e₂ spans.
    assert solved("jordan", A="[0 0 1; 0 0 1; 0 0 0]").answer["blocks"] == [["0", 2], ["0", 1]]


def test_equations_for_a_repeated_eigenvalue():
    A = np.array([[0, 1, 0], [0, 0, 1], [-8, -12, -6]])
    assert_allclose(solved("expm", A=A, method="cayley-hamilton").at("Phi", t=0.3), expm(0.3 * A))


def test_repeated_eigenvalue_with_a_diagonal_form():
    assert_allclose(solved("diagonalize", A="[2 1 1; 1 2 1; 1 1 2]").at("A"), np.diag([1, 1, 4]))


def test_uncontrollable_block_may_be_zero():
    found = solved("decompose", A="[-1 1; 0 0]", B="[1; 0]", method="controllable")
    assert found.answer["sizes"] == [1, 1]
    assert found.answer["A"][1] == ["0", "0"]


def test_gramian_runs_time_backwards():
    W = solved("controllability", A=-1, B=1, t1=1, method="gramian").at("W")
    assert_allclose(W, [[(np.e**2 - 1) / 2]])
