import itertools
import operator
import random
from fractions import Fraction

import pytest

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import Exact, total
from symctrl.algebra.inequalities import possible, possible_signs
from symctrl.algebra.signs import known_sign, rely_on_nonzero, sign
from symctrl.problems.problem import Problem
from symctrl.runner.statements import as_given, in_words, simplified

HOLDS = {">": operator.gt, ">=": operator.ge, "!=": operator.ne, "=": operator.eq}


def facts(*texts):
    return Problem({"assume": list(texts)}).assumptions()


def value(text):
    return Problem({"x": text}).scalar("x")


@pytest.mark.parametrize(
    ("text", "assumed", "expected"),
    [
        ("zeta^2 - 1", ["0 < zeta < 1"], -1),
        ("zeta^2 - 1", ["zeta > 0"], None),
        ("a^2 + a + 1", [], 1),
        ("a^2 - a*b + b^2 + 1", [], 1),
        ("a^3 + a + 1", ["a > -1/2"], 1),
        ("a^3 + a + 1", ["a > -1"], None),
        ("a - sqrt(2)", ["a > 3/2"], 1),
        ("a - pi", ["a > 3"], None),
        ("M - m/2", ["M > m", "m > 0"], 1),
        ("a*b - 1", ["a > 1", "b > 1"], 1),
        ("a*b - 2", ["a > 1", "b > 1"], None),
        ("R^2*C - 5*L", ["R^2*C < 4*L", "L > 0"], -1),
        ("sqrt(b^2 - 4*k) - b", ["b > 0", "k > 0"], -1),
        ("1 - exp(-a*T)", ["a > 0", "T > 0"], 1),
        ("a", ["1/a > 2"], 1),
    ],
)
def test_assumptions_settle_a_sign(text, assumed, expected):
    asked = value(text)
    with assuming(Assumptions(facts(*assumed))):
        assert known_sign(asked) == expected


@pytest.mark.parametrize(
    ("text", "assumed", "recorded"),
    [
        ("a^2 + 1", [], []),
        ("a^2 + b^2", [], ["a^2 + b^2"]),
        ("(a - 1)*(a - 3)", ["a > 2"], ["a - 3"]),
        ("a", ["a >= 0"], ["a"]),
        ("(1 - exp(-a*T))*b", ["T > 0", "b > 0"], ["a"]),
    ],
)
def test_only_what_can_vanish_goes_on_record(text, assumed, recorded):
    divisor = value(text)
    with assuming(Assumptions(facts(*assumed))) as record:
        rely_on_nonzero(divisor)
    assert list(record.nonzero) == [value(each) for each in recorded]


def test_the_sign_of_a_surd_is_guessed_without_the_root():
    root = value("sqrt(1 - K) - 1")
    with assuming(Assumptions(facts("K < 1"))) as record:
        assert sign(root) == known_sign(root) == -1
    assert record.guessed_positive == [value("K")]


@pytest.mark.parametrize(
    "assumed",
    [
        ["a > 1", "a <= 1"],
        ["a^2 < 0"],
        ["a > b", "b > c", "c >= a"],
        ["a >= 1", "a <= 1", "a != 1"],
        ["a*b < 0", "a > 0", "b >= 0"],
        ["a^2 < 2", "a > 1.4143"],
    ],
)
def test_contradictions_are_found(assumed):
    assert not possible(facts(*assumed))
    assert possible(facts(*assumed[:-1]))


@pytest.mark.parametrize("seed", range(150))
def test_what_holds_at_a_point_is_never_called_impossible(seed):
    draw = random.Random(seed)
    point = {name: Exact.of(Fraction(draw.randint(-4, 4), 2)) for name in "abc"}
    letters = [Exact.of(1), Exact.of(1), *map(Exact.symbol, point)]
    monomials = [a * b for a, b in itertools.combinations_with_replacement(letters, 2)]

    def polynomial():
        found = total(draw.choice(monomials) * draw.randint(-2, 2) for _ in range(draw.randint(1, 3)))
        return found - substitute(found, point) if draw.random() < 0.4 else found

    true = []
    for _ in range(draw.randint(2, 6)):
        side = polynomial() * polynomial() if draw.random() < 0.3 else polynomial()
        options = [(each, how) for each in (side, -side) for how in HOLDS]
        true.append(draw.choice([(v, how) for v, how in options if HOLDS[how](substitute(v, point).rational, 0)]))
    assert possible(true)


@pytest.mark.parametrize(
    ("typed", "stated"),
    [
        ("a - 1 != 0", "a != 1"),
        ("1 - 2*a > 0", "a < 1/2"),
        ("4*L - R^2*C > 0", "R^2*C < 4*L"),
        ("a + b + 1 > 0", "a + b > -1"),
        ("a - b + 1 >= 0", "a + 1 >= b"),
        ("a^2 - a - 1 > 0", "a^2 - a - 1 > 0"),
        ("1 > zeta > 0", "0 < zeta and zeta < 1"),
    ],
)
def test_conditions_are_stated_as_people_do(typed, stated):
    assert in_words(as_given(facts(typed))) == stated


def test_conditions_on_one_parameter_become_an_interval():
    assert (
        in_words(simplified(facts("zeta^2 > 1", "zeta != 1", "zeta != 3"), facts("zeta > 0")))
        == "zeta > 1 and zeta != 3"
    )
    assert in_words(simplified(facts("zeta^2 > 1"), [])) == "zeta^2 > 1"


@pytest.mark.parametrize(
    ("text", "signs"),
    [
        ("1 - cos(a)", {0, 1}),
        ("sin(a) + cos(2b) - 3", {-1}),
        ("1 - 2cos(a)", {-1, 0, 1}),
        ("2 - exp(a)", {-1, 0, 1}),
        ("2 - b cos(a)", {-1, 0, 1}),
        ("3 - cosh(a)", {-1, 0, 1}),
    ],
)
def test_sines_and_cosines_lie_between_minus_one_and_one(text, signs):
    assert possible_signs(value(text), []) == signs
