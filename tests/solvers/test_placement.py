import control
import numpy as np
import pytest
from kit import disguised, random_matrix, solved
from numpy.linalg import inv

from symctrl.errors import InputError, Refusal

METHODS = ["coefficients", "canonical", "ackermann"]
POLES = [-2, -1 + 1j, -1 - 1j, -2, -3]
DOUBLE_INTEGRATOR = {"A": [[0, 1], [0, 0]], "B": [[0], [1]]}


def poles_for(order):
    return POLES[:order] if order != 2 else POLES[1:3]


def plant(seed, order, inputs=1, outputs=1):
    return random_matrix(seed, order), random_matrix(seed + 20, order, inputs), random_matrix(seed + 42, outputs, order)


def assert_poles(matrix, poles):
    assert np.poly(matrix) == pytest.approx(np.poly(poles), abs=1e-6)


def assert_both_place(A, B, poles, expected, method):
    assert_poles(A - B @ solved("place", A=A, B=B, poles=poles, method=method).at("K"), expected)
    assert_poles(A.T - solved("observer", A=A.T, C=B.T, poles=poles, method=method).at("L") @ B.T, expected)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", range(1, 6))
def test_one_input_agrees_with_python_control(method, order):
    (A, B, C), poles = plant(order - 1, order), poles_for(order)
    K = solved("place", A=A, B=B, poles=poles, method=method).at("K")
    L = solved("observer", A=A, C=C, poles=poles, method=method).at("L")
    assert K.ravel() == pytest.approx(np.ravel(control.acker(A, B, poles)))
    assert L.ravel() == pytest.approx(np.ravel(control.acker(A.T, C.T, poles)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("form", "inputs"),
    [
        (np.diag([1, 2, 3]), [[1, 0], [1, 1], [1, 2]]),
        (np.diag([1, 2, 3]), [[1, 0], [1, 0], [0, 1]]),
        (np.diag([1, 1, 3]), [[0, 1, 0], [0, 0, 1], [0, 1, 1]]),
        (np.zeros((3, 3), int), np.eye(3, dtype=int)),
    ],
)
def test_several_inputs(method, form, inputs):
    A, change = disguised(form, 2)
    assert_both_place(A, change @ inputs, [-2, -2, -2], [-2, -2, -2], method)


def test_a_first_feedback_is_used_only_where_no_single_input_will_do():
    for diagonal, needed in (([1, 2], False), ([1, 1], True)):
        [step] = solved("place", A=np.diag(diagonal), B=np.eye(2), poles=[-1, -2]).steps("one_input_suffices")
        assert (step.first is not None) is needed


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("poles", [[-1, -4, -5], [-4, -5]])
@pytest.mark.parametrize("inputs", [[[1], [1], [0]], [[1, 0], [0, 1], [0, 0]]])
def test_a_fixed_mode_that_need_not_move_is_no_obstacle(method, poles, inputs):
    A, change = disguised([[1, 0, 1], [0, 2, 1], [0, 0, -1]], 3)
    assert_both_place(A, change @ inputs, poles, [-1, -4, -5], method)


def test_no_input_at_all_needs_no_gain():
    assert solved("place", A=[[-1]], B=[[0]], poles=[-1]).answer["K"] == [["0"]]


@pytest.mark.parametrize(
    ("A", "named"),
    [
        ("[1 0 0; 0 2 0; 0 0 -1]", "the mode at 2 is not"),
        ("[1 0 0; 0 -1 0; 0 0 -1]", "the mode at -1 is not"),
        ("[1 0 0; 0 0 2; 0 -2 0]", r"the modes at 2\*i and -2\*i are not"),
    ],
)
def test_a_fixed_mode_that_would_have_to_move_is_named(A, named):
    with pytest.raises(Refusal, match=f"{named} controllable"):
        solved("place", A=A, B=[1, 0, 0], poles=[-1, -2, -3])
    with pytest.raises(Refusal, match=f"{named} observable"):
        solved("observer", A=A, C=[1, 0, 0], poles=[-1, -2, -3])


@pytest.mark.parametrize("method", METHODS)
def test_parameters_named_like_the_unknowns(method):
    solution = solved("place", A="[k1 1; a0 k_2]", B="[1; 2]", polynomial="2s^2 + 4p s + 6", method=method)
    K = solution.at("K", k1=3, k_2=5, a0=7, p=2)
    assert np.poly(np.array([[3, 1], [7, 5]]) - np.array([[1], [2]]) @ K) == pytest.approx([1, 4, 3])


@pytest.mark.parametrize(("inputs", "outputs"), [(1, 1), (2, 2), (2, 1)])
@pytest.mark.parametrize("feedthrough", [0, 1])
def test_the_reference_gain_makes_the_steady_gain_one(inputs, outputs, feedthrough):
    A, B, C = plant(5, 3, inputs, outputs)
    D = np.ones((outputs, inputs), int) * feedthrough
    solution = solved("place", A=A, B=B, C=C, D=D, poles=poles_for(3), reference=True)
    K, N = solution.at("K"), solution.at("N")
    steady = control.ss(A - B @ K, B @ N, C - D @ K, D @ N).dcgain()
    assert np.atleast_2d(steady) == pytest.approx(np.eye(outputs), abs=1e-8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("order", "outputs"), [(2, 1), (3, 1), (3, 2), (4, 2)])
def test_the_reduced_observer_reproduces_the_state(method, order, outputs):
    (A, B, C), D, poles = plant(6, order, 1, outputs), np.ones((outputs, 1), int), poles_for(order - outputs)
    solution = solved("reduced-observer", A=A, B=B, C=C, D=D, poles=poles, method=method)
    F, G, H, M, N = map(solution.at, "FGHMN")
    assert_poles(F, poles)
    state = inv(2j * np.eye(order) - A) @ B
    estimate = M @ inv(2j * np.eye(len(F)) - F) @ (G @ C @ state + H) + N @ C @ state
    assert estimate == pytest.approx(state)


@pytest.mark.parametrize("convention", ["x=Pz", "z=Px"])
def test_the_reduced_observer_leaves_an_unobservable_mode(convention):
    keys = {"A": [[0, 1, 0], [0, 0, 0], [1, 1, -1]], "C": [[2, 0, 0]], "convention": convention}
    assert_poles(solved("reduced-observer", poles=[-1, -5], method="canonical", **keys).at("F"), [-1, -5])


@pytest.mark.parametrize(("order", "ports", "feedthrough"), [(1, 1, 0), (2, 1, 1), (3, 1, 0), (3, 2, 1)])
def test_the_compensator_closes_the_loop_with_both_sets_of_poles(order, ports, feedthrough):
    (A, B, C), D = plant(order - 1, order, ports, ports), np.eye(ports, dtype=int) * feedthrough
    poles, fast = poles_for(order), [-4, -5, -6][:order]
    solution = solved("compensator", A=A, B=B, C=C, D=D, poles=poles, observer_poles=fast)
    K, L = solution.at("K"), solution.at("L")
    compensator = control.ss(A - B @ K - L @ C + L @ D @ K, L, K, 0 * D)
    assert solution.at("G", s=2j) == pytest.approx(np.atleast_2d(compensator(2j)))
    assert solution.at("A") == pytest.approx(control.feedback(control.ss(A, B, C, D), compensator).A)
    assert solution.at("polynomial", s=1) == pytest.approx(np.polyval(np.poly(poles + fast), 1))


def test_the_compensator_takes_given_gains():
    solution = solved("compensator", C=[[1, 0]], K=[2, 3], L=[9, 20], reference=True, **DOUBLE_INTEGRATOR)
    assert_poles(solution.at("A"), [-1, -2, -4, -5])
    assert solution.answer["N"] == [["2"]]


@pytest.mark.parametrize(
    ("task", "keys", "error", "message"),
    [
        ("place", {}, InputError, "needs poles"),
        ("place", {"poles": [-1]}, InputError, "2 poles are needed, but 1 is given"),
        ("place", {"poles": "-1 + i, -2"}, InputError, r"-1 \+ i lacks its conjugate"),
        ("place", {"poles": [-1, -2], "polynomial": "s^2"}, InputError, "not both"),
        ("place", {"polynomial": "1/s"}, InputError, "polynomial in s"),
        ("place", {"poles": [-1, -2], "reference": True}, InputError, "needs C"),
        ("place", {"poles": [-1, 2], "C": [1, 0], "reference": True}, Refusal, "not asymptotically stable"),
        ("place", {"poles": [-1, -2], "C": [0, 1], "reference": True}, Refusal, "zero at s = 0"),
        ("place", {"poles": [-1, -2], "C": "[1 0; 0 1]", "reference": True}, Refusal, "more outputs than inputs"),
        ("reduced-observer", {"poles": [-1], "C": "[1 0; 0 1]"}, Refusal, "nothing left to observe"),
        ("reduced-observer", {"poles": [-1], "C": "[1 0; 2 0]"}, Refusal, "row 2 of C"),
        ("reduced-observer", {"poles": [-1, -2], "C": [1, 0]}, InputError, "1 pole is needed"),
        ("compensator", {"poles": [-1, -2], "C": [1, 0]}, InputError, "needs observer_poles"),
        ("compensator", {"K": [1, 2, 3], "L": [1, 2], "C": [1, 0]}, InputError, "K"),
        ("compensator", {"K": [1, 2], "L": [-1, 2], "C": [1, 0], "reference": True}, Refusal, "the observer is not"),
    ],
)
def test_refusals(task, keys, error, message):
    with pytest.raises(error, match=message):
        solved(task, **DOUBLE_INTEGRATOR, **keys)
