"""The short cut for whole numbers must agree with the parser wherever it is taken."""

import random
from fractions import Fraction

import pytest
import sympy

from symctrl.errors import InputError, LimitExceeded
from symctrl.problems import grids
from symctrl.problems.integers import integer_grid
from symctrl.problems.parser import Parser, Spacing
from symctrl.problems.problem import Problem
from symctrl.problems.source import Text
from symctrl.problems.words import Context


def random_matrix(seeded):
    width = seeded.randint(1, 3)
    rows = [seeded.choices(["0", "-0", "1", "-2", "010", "35"], k=width) for _ in range(seeded.randint(1, 3))]
    gaps = [" ", "  ", ",", ", ", " ,"]
    typed = ["".join(seeded.choice(gaps) + entry for entry in row).lstrip(" ,") for row in rows]
    return seeded.choice(
        ["[" + "; ".join(typed) + "]", "[ " + " ;".join(typed) + " ]", "[[" + "], [".join(typed) + "]]"]
    )


def test_the_short_cut_gives_the_tree_of_the_parser():
    seeded, taken = random.Random(4), 0
    for _ in range(600):
        text, context = Text(random_matrix(seeded)), Context(variables=seeded.choice([(), ("s",), ("t",)]))
        if grid := integer_grid(text, context):
            spacing = Spacing(seeded.random() < 0.5, seeded.random() < 0.5)
            assert grid == grids.as_grid(Parser(text, context, spacing).value()), text
            taken += 1
    assert taken > 200


@pytest.mark.parametrize(
    ("value", "error", "words"),
    [
        ("[1 2; 3]", InputError, r"row 2 has 1 entry, but row 1 has 2\n.*\n *\^"),
        ("[1,5 2; 3 4]", InputError, "decimal comma"),
        ([[1, 2], [3]], InputError, "row 2 has 1 entry"),
        ([[]], InputError, "the matrix is empty"),
        ("[" + "1 " * 21 + "]", LimitExceeded, "rows or columns"),
        ("[1" + " " * 20_000 + "]", LimitExceeded, "number of characters"),
        ([[10**100]], LimitExceeded, "number of digits"),
        (sympy.Matrix([[sympy.Rational(1, 10**100)]]), LimitExceeded, "number of digits"),
    ],
    ids=range(8),
)
def test_whole_numbers_meet_the_same_limits(value, error, words):
    with pytest.raises(error, match=words):
        Problem({"A": value}).checked_against("expm", ["A"]).matrix("A")


def test_a_changed_problem_is_read_afresh():
    problem = Problem({"A": "[1]"})
    assert (problem.matrix("A")[0, 0], problem.uses_decimals) == (1, False)
    changed = problem.with_values(A="[0.5]")
    assert (changed.matrix("A")[0, 0], changed.uses_decimals) == (Fraction(1, 2), True)
