import control
import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from numpy.linalg import inv, matrix_rank

from symctrl.errors import InputError, Refusal

KALMAN_PATTERN = np.array([[1, 0, 1, 0], [1, 1, 1, 1], [0, 0, 1, 0], [0, 0, 1, 1]])
SIZES = [(1, 1, 1, 1), (2, 0, 1, 0), (1, 2, 0, 0), (0, 1, 1, 0), (2, 1, 0, 1), (0, 0, 1, 2), (1, 0, 0, 2), (3, 0, 0, 0)]
POINT = 0.3 + 1.1j


def with_parts(sizes, seed):
    """A disguised system whose four Kalman parts have these sizes, and whose modes are −1, −2, … in their order."""
    part = np.repeat(range(4), sizes)
    coupling = random_matrix(seed, len(part), size=1) * KALMAN_PATTERN[np.ix_(part, part)] * (part[:, None] != part)
    A, change = disguised(coupling - np.diag(range(1, len(part) + 1)), seed)
    B, C = np.array([1, 7, 0, 0])[part][:, None], np.array([1, 0, 11, 0])[part][None]
    return A, change @ B, C @ np.rint(inv(change)).astype(int)


def matrices(solution, keys="ABC", **values):
    return [solution.at(key, **values) for key in keys]


def transfer(A, B, C, D=0):
    return C @ inv(POINT * np.eye(len(A)) - A) @ B + D


def assert_similar(solution, A, B, C):
    P = solution.at("P")
    for new, expected in zip(matrices(solution), (inv(P) @ A @ P, inv(P) @ B, C @ P)):
        assert new == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(("seed", "sizes"), list(enumerate(SIZES)))
def test_the_kalman_parts_are_recovered(seed, sizes):
    A, B, C = with_parts(sizes, seed)
    solution = solved("decompose", A=A, B=B, C=C)
    assert solution.answer["sizes"] == list(sizes)
    assert_similar(solution, A, B, C)
    new, part = solution.at("A"), np.repeat(range(4), sizes)
    assert not (new * (1 - KALMAN_PATTERN[np.ix_(part, part)])).any()
    for number in set(part):
        states = np.flatnonzero(part == number)
        assert np.poly(new[np.ix_(states, states)]) == pytest.approx(np.poly(-1 - states))


@pytest.mark.parametrize(("seed", "sizes"), list(enumerate(SIZES)))
def test_the_two_part_decompositions(seed, sizes):
    A, B, C = with_parts(sizes, seed)
    for method, rank in (("controllable", sizes[0] + sizes[1]), ("observable", sizes[0] + sizes[2])):
        solution = solved("decompose", A=A, B=B, C=C, method=method)
        assert solution.answer["sizes"] == [rank, len(A) - rank]
        assert_similar(solution, A, B, C)
        new_A, new_B, new_C = matrices(solution)
        zeros = (
            (new_A[rank:, :rank], new_B[rank:]) if method == "controllable" else (new_A[:rank, rank:], new_C[:, rank:])
        )
        assert not any(block.any() for block in zeros)


def test_each_subsystem_is_written_out():
    A, B, C = with_parts((1, 1, 1, 1), 0)
    [step] = solved("decompose", A=A, B=B, C=C).steps("subsystems")
    assert [(part.controllable, part.observable, len(part.equations)) for part in step.parts] == [
        (True, True, 2),
        (True, False, 2),
        (False, True, 2),
        (False, False, 2),
    ]


def test_the_uncontrollable_block_may_be_zero():
    """(4.2.21) asks for Ã₂₂ ≠ 0, but it need only have a row."""
    solution = solved("decompose", A=[[-1, 1], [0, 0]], B=[[1], [0]])
    assert solution.answer["sizes"] == [1, 1]
    assert solution.answer["A"][1] == ["0", "0"]


@pytest.mark.parametrize(("task", "B"), [("decompose", [[2], [-2]]), ("canonical", [[2], [1]])])
def test_p_gives_the_old_state_unless_the_convention_says_otherwise(task, B):
    """(4.2.20) has x = Px̃."""
    A = np.array([[0, 1], [-2, -3]])
    usual, other = (solved(task, A=A, B=B, convention=convention) for convention in (None, "z=Px"))
    assert usual.at("P") @ usual.at("B") == pytest.approx(np.array(B))
    assert other.at("P") == pytest.approx(inv(usual.at("P")))
    assert other.answer["A"] == usual.answer["A"]


def test_the_sizes_follow_a_parameter():
    solution = solved("decompose", A="[1 0; 0 a]", B="[1; 1]")
    assert [solution.answer_at(a=a)["sizes"] for a in (1, 2)] == [[1, 1], [2, 0]]


@pytest.mark.parametrize("seed", range(5))
def test_the_canonical_forms_hold_the_transfer_function(seed):
    order = seed + 1
    A, B, C = random_matrix(seed, order), random_matrix(seed + 20, order, 1), random_matrix(seed + 42, 1, order)
    first, second = (solved("canonical", A=A, B=B, C=C, method=method) for method in ("controllable", "observable"))
    assert_similar(first, A, B, C)
    assert_similar(second, A, B, C)
    assert first.at("A") == pytest.approx(np.vstack([np.eye(order)[1:], -np.poly(A)[:0:-1]]), abs=1e-8)
    assert first.at("B") == pytest.approx(np.eye(order)[:, -1:])
    assert second.at("A") == pytest.approx(first.at("A").T)
    assert second.at("B") == pytest.approx(first.at("C").T)


@pytest.mark.parametrize("seed", range(3))
def test_several_inputs_give_luenbergers_form(seed):
    A, B, C = random_matrix(seed, 4), random_matrix(seed + 20, 4, 2), random_matrix(seed + 42, 2, 4)
    for method, turn in (("controllable", np.array), ("observable", np.transpose)):
        solution = solved("canonical", A=A, B=B, C=C, method=method)
        assert_similar(solution, A, B, C)
        assert solution.steps("luenberger_chains")[0].indices == (2, 2)
        assert turn(solution.at("A"))[[0, 2]] == pytest.approx(np.eye(4)[[1, 3]])


def test_an_input_that_repeats_another_gets_no_chain():
    solution = solved("canonical", A=[[1, 0], [0, 2]], B=[[1, 2], [1, 2]])
    assert solution.steps("luenberger_chains")[0].indices == (2, 0)
    assert solution.answer["B"] == [["0", "0"], ["1", "2"]]


def test_a_missing_canonical_form_names_the_mode():
    keys = {"A": [[1, 0], [0, 2]], "B": [[1], [0]], "C": [[1, 1]]}
    with pytest.raises(Refusal, match="does not reach the mode at 2; use the method observable"):
        solved("canonical", method="controllable", **keys)
    assert solved("canonical", **keys).json["method"] == "observable"


@pytest.mark.parametrize(("seed", "sizes"), [pair for pair in enumerate(SIZES) if pair[1][0]])
def test_a_model_keeps_only_its_first_kalman_part(seed, sizes):
    A, B, C = with_parts(sizes, seed)
    solution = solved("minimal", A=A, B=B, C=C, D=[[2]])
    assert solution.answer["order"] == sizes[0]
    assert transfer(*matrices(solution, "ABCD")) == pytest.approx(transfer(A, B, C, 2))


@pytest.mark.parametrize(
    ("G", "value", "order"),
    [
        ("(2s + 2)/(3s^2 + 9s + 6)", lambda s: [[2 / (3 * s + 6)]], 1),
        ("[1/(s+1), 1/(s+1); 1/(s+1), 1/(s+1)]", lambda s: np.ones((2, 2)) / (s + 1), 1),
        ("[1/(s+1), 0; 0, s/(s+1)]", lambda s: np.diag([1, s]) / (s + 1), 2),
        ("[1/s^2, 1/s; 1/s, 1]", lambda s: [[s**-2, 1 / s], [1 / s, 1]], 2),
        ("[1/(s^2+1), 0, s/(s^2+1)]", lambda s: np.array([[1, 0, s]]) / (s * s + 1), 2),
        ("[1/(s+sqrt(2)); 1/(s^2-2)]", lambda s: [[1 / (s + 2**0.5)], [1 / (s * s - 2)]], 2),
    ],
)
def test_a_transfer_matrix_gets_its_mcmillan_degree(G, value, order):
    for method in (None, "decomposition"):
        A, B, C, D = matrices(solved("minimal", G=G, method=method), "ABCD")
        assert len(A) == matrix_rank(control.ctrb(A, B)) == matrix_rank(control.obsv(A, C)) == order
        assert transfer(A, B, C, D) == pytest.approx(np.array(value(POINT)))


@pytest.mark.parametrize("keys", [{"G": "3"}, {"G": "(3s + 3)/(s + 1)"}, {"A": "1", "B": "0", "C": "1", "D": "3"}])
def test_a_constant_needs_no_states(keys):
    assert solved("minimal", **keys).answer == {"A": [], "B": [], "C": [], "D": [["3"]], "order": 0}


def test_a_parameter_can_cancel_a_pole():
    solution = solved("minimal", G="(s + a)/((s + 1)(s + 2))")
    assert [solution.answer_at(a=a)["order"] for a in (1, 2, 3)] == [1, 1, 2]


@pytest.mark.parametrize(
    ("task", "keys", "error", "message"),
    [
        ("minimal", {"G": "s^2/(s + 1)"}, Refusal, "not regular"),
        ("minimal", {"G": "exp(-s)/s"}, Refusal, "ratio of polynomials"),
        ("minimal", {"G": "1/s^2", "method": "gilbert"}, Refusal, "use the method decomposition"),
        ("minimal", {"A": "1", "B": "1"}, InputError, "missing: C"),
        ("minimal", {"A": "1", "G": "1/s"}, InputError, "not both"),
        ("decompose", {"A": "1"}, InputError, "needs B or C"),
        ("decompose", {"A": "1", "B": "1", "method": "kalman"}, Refusal, "needs C; use the method controllable"),
        ("canonical", {"A": "1", "B": "1", "method": "observable"}, Refusal, "needs C"),
    ],
)
def test_refusals(task, keys, error, message):
    with pytest.raises(error, match=message):
        solved(task, **keys)


def test_a_repeated_mode_is_counted():
    assert "the mode at $2$ (twice)" in solved("decompose", A="[2 1 0; 0 2 0; 0 0 1]", B="[0; 1; 0]").markdown
