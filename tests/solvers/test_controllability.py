import control
import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from scipy.integrate import quad_vec
from scipy.linalg import block_diag, expm

from symctrl.errors import InputError

METHODS = ["rank", "pbh", "gramian", "jordan"]
TWO_BLOCKS = [[2, 1, 0], [0, 2, 0], [0, 0, 2]]


def companion(coefficients):
    return np.vstack([np.eye(len(coefficients), dtype=int)[1:], -np.array(coefficients)])


def both(A, B, **keys):
    """A pair and its transpose, which must get the same verdict."""
    A, B = np.array(A), np.array(B)
    return solved("controllability", A=A, B=B, **keys), solved("observability", A=A.T, C=B.T, **keys)


def integral(A, B, t1):
    return quad_vec(lambda tau: expm(A * tau) @ B @ B.T @ expm(A * tau).T, 0, t1, epsrel=1e-11)[0]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_the_rank_agrees_with_python_control(method, seed):
    form = np.diag(random_matrix(seed, 1, 3, size=1)[0]) + np.diag([seed % 2, 0], 1)
    A, change = disguised(form, seed)
    B = change @ random_matrix(seed + 50, 3, 1 + seed % 3 // 2, size=1)
    rank = np.linalg.matrix_rank(control.ctrb(A, B))
    inputs, outputs = both(A, B, method=method)
    assert (inputs.answer["rank"], inputs.answer["controllable"]) == (rank, rank == 3)
    assert (outputs.answer["rank"], outputs.answer["observable"]) == (rank, rank == 3)


@pytest.mark.parametrize(
    ("B", "controllable"),
    [
        ([[0], [1], [1]], False),
        ([[0, 0], [1, 2], [2, 4]], False),
        ([[1, 1], [0, 0], [0, 1]], False),
        ([[0, 0], [1, 2], [2, 3]], True),
    ],
)
def test_blocks_of_one_eigenvalue_need_independent_last_rows(B, controllable):
    solution = solved("controllability", A=TWO_BLOCKS, B=B, method="jordan")
    assert solution.answer["controllable"] is controllable
    [step] = solution.steps("jordan_tests")
    assert step.as_given
    assert [test.lines for test in step.tests] == [(2, 3)]


def test_observability_reads_the_first_column_of_each_block():
    solution = solved("observability", A=TWO_BLOCKS, C=[[1, 0, 0], [0, 0, 1]], method="jordan")
    assert solution.answer["observable"]
    assert solution.steps("jordan_tests")[0].tests[0].lines == (1, 3)


def test_ones_between_different_eigenvalues_are_not_a_jordan_form():
    solution = solved("controllability", A=[[1, 1], [0, 2]], B=[[1], [1]], method="jordan")
    assert not solution.steps("jordan_tests")[0].as_given
    assert solution.answer["modes"] == ["1"]


def test_full_rank_means_the_number_of_states():
    """(4.2.8): Q_c has four columns here, and rank 2 is enough."""
    assert solved("controllability", A=[[0, 0], [0, 0]], B=[[1, 0], [0, 1]]).answer["controllable"]


def test_the_gramian_runs_backwards_over_a_finite_horizon():
    """(4.2.1) has e^{−Aτ}, so an unstable mode gives the smaller entry."""
    assert solved("controllability", A=[[1]], B=[[1]], t1=1).at("W") == pytest.approx((1 - np.exp(-2)) / 2)
    assert solved("observability", A=[[1]], C=[[1]], t1=1).at("W") == pytest.approx((np.exp(2) - 1) / 2)


@pytest.mark.parametrize(
    ("coefficients", "t1"),
    [([2, 3], None), ([5, 2], 2), ([0, 0, 0], None), ([1, 2, 3], None), ([0, 1, 2, 3], 1)],
)
def test_both_gramians_agree_with_quadrature(coefficients, t1):
    A, B = companion(coefficients), random_matrix(7, len(coefficients), 1)
    inputs, outputs = both(A, B, method="gramian", t1=t1)
    assert inputs.at("W", t1=0.7) == pytest.approx(integral(-A, B, t1 or 0.7))
    assert outputs.at("W", t1=0.7) == pytest.approx(integral(A, B, t1 or 0.7))


def test_the_gramian_of_an_irreducible_quintic():
    A, B = companion([3, 1, 2, 1, 1]), np.eye(5, dtype=int)[:, 4:]
    solution = solved("controllability", A=A, B=B, t1=1)
    assert solution.steps("gramian_by_lyapunov")
    assert solution.at("W") == pytest.approx(integral(-A, B, 1))


@pytest.mark.parametrize("method", ["pbh", "jordan"])
def test_hidden_roots_of_a_cubic_are_listed(method):
    A, change = disguised(block_diag([[1]], companion([1, 2, 3])), 4)
    for solution in both(A, change[:, :1], method=method):
        assert np.poly(solution.at("modes")) == pytest.approx([1, 3, 2, 1])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("hidden", "decays"), [([[-1]], True), ([[0]], False), ([[0, 1], [-1, 0]], False), ([[-1, 2], [-2, -1]], True)]
)
def test_only_the_hidden_modes_must_decay(method, hidden, decays):
    A, change = disguised(block_diag([[3]], hidden), 1)
    inputs = solved("controllability", A=A, B=change[:, :1], method=method, stabilizability=True)
    outputs = solved("observability", A=A.T, C=change[:, :1].T, method=method, detectability=True)
    assert inputs.answer["stabilizable"] is outputs.answer["detectable"] is decays


def test_stabilizability_splits_on_the_parameters():
    solution = solved("controllability", A="[1 0 0; 0 0 1; 0 -k -c]", B="[1; 0; 0]", stabilizability=True)
    for k, c in [(1, 1), (1, 3), (1, 0), (0, 1), (-1, 1), (1, -1)]:
        assert solution.answer_at(k=k, c=c)["stabilizable"] is (k > 0 and c > 0)


def test_hurwitz_decides_for_a_cubic_with_a_parameter():
    solution = solved("controllability", A="[0 1 0; 0 0 1; -k -2 -3]", B="[0; 0; 0]", stabilizability=True)
    assert [solution.answer_at(k=k)["stabilizable"] for k in (-1, 0, 5, 6, 7)] == [False, False, True, False, False]


@pytest.mark.parametrize("method", METHODS)
def test_a_parameter_can_hide_a_mode(method):
    solution = solved("observability", A="[1 0; 0 a]", C="[1 1]", method=method)
    assert [solution.answer_at(a=a)["observable"] for a in (1, 2)] == [False, True]


@pytest.mark.parametrize(("A", "rank"), [(np.diag([1, 2, 3, 4]), 4), (np.diag([1, 1, 1, 1]), 2)])
def test_only_the_leading_blocks_of_a_wide_matrix_are_reduced(A, rank):
    solution = solved("controllability", A=A, B=[[1, 0], [1, 1], [0, 1], [1, 2]], method="rank")
    [step] = solution.steps("rank_working")
    assert solution.answer["rank"] == rank
    assert len(step.reduction.start.rows[0]) == 4
    assert (step.earlier is None) == (rank == 4)


@pytest.mark.parametrize("seed", range(12))
def test_output_controllability_agrees_with_numpy(seed):
    A, B = np.diag(random_matrix(seed, 1, 3, size=1)[0]), random_matrix(seed + 1, 3, 1, size=1)
    C, D = random_matrix(seed + 2, 2, 3, size=1), random_matrix(seed + 3, 2, 1, size=seed % 2)
    rank = np.linalg.matrix_rank(np.hstack([C @ control.ctrb(A, B), D]))
    answer = solved("output-controllability", A=A, B=B, C=C, D=D).answer
    assert answer == {"output_controllable": rank == 2, "rank": rank}


def test_the_horizon_must_be_positive():
    with pytest.raises(InputError, match="t1 must be positive"):
        solved("observability", A=[[1]], C=[[1]], t1=0)


def test_the_question_states_the_horizon():
    assert r"t_1 = \pi" in solved("observability", A="[0 1; -1 0]", C="[1 0]", t1="pi").markdown.split("Step")[0]


def test_the_loss_of_rank_is_worked_before_other_special_cases(monkeypatch):
    monkeypatch.setattr("symctrl.runner.branches.MOST_RUNS", 1)
    found = solved("controllability", A="[a 0; 0 -1]", B="[1; b]", method="gramian", assume="a != -1")
    assert found.answer_at(a=2, b=0)["controllable"] is False
