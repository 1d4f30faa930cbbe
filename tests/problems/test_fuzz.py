"""Seeded fuzzing: well-formed input has the right value, and any other gives a clear error."""

import random
from contextlib import suppress
from fractions import Fraction

from symctrl.errors import SymctrlError
from symctrl.problems.file import parse_sheet
from symctrl.problems.problem import Problem

WORDS = r"""0 1 2 0.5 1e3 a R1 wn RC e i j I s t y u x1 pi ζ _ _n + - * / ^ ** ' ' ! ( ) ( ) [ ] [ ] { } , ; & = < ± | √
² ⁻ ᵀ ½ − ， \\ \frac \dot \sqrt \begin{bmatrix} \end{bmatrix} \omega sin exp step ramp δ(t) eye diag zeros tf d/dt
dy/dt (t) (k+1) ^T ^(2) [1] (2) ... % # : . $"""
PIECES = [*WORDS.split(), " ", " ", " ", "\n", "\t", "[1 2]", "[a 1; 2 3]"]
READERS = [
    lambda problem: problem.matrix("x"),
    lambda problem: problem.matrix("x", 2, 2, "s"),
    lambda problem: problem.scalar("x", variables="t"),
    lambda problem: problem.values("x"),
    lambda problem: problem.polynomial("x"),
    lambda problem: problem.equations("x"),
    lambda problem: problem.functions("x"),
    lambda problem: problem.bindings("x"),
    lambda problem: problem.names("x"),
    lambda problem: problem.with_values(assume=problem.raw("x")).assumptions(),
    lambda problem: Problem({"system": problem.raw("x")}).checked_against("test", ["A"]).system(),
]
VALUES = ["[0 1; -a/2 -3]", "x1' = x2; x2' = -2x1 + u", "e^(-2t) sin(t) u(t-1)", "[1 5]/[1 3 2]", "-1, -2±j", "0<a<1"]
SHEET = """title: "One"
problems:
  - task: expm
    A: &a [0 1
       -2 -3]
  - text: |
      Two
    A: *a
    parts:
      - {task: expm, positive: [R, "L"]}
"""


def mutated(random, text, pieces):
    for _ in range(random.randint(1, 3)):
        at = random.randint(0, len(text))
        text = text[:at] + random.choice(pieces) + text[at + random.randint(0, 2) :]
    return text


def arithmetic(random, depth):
    """A random expression in mixed spellings, and its value."""
    if not depth:
        whole = random.randint(1, 9)
        return random.choice([(str(whole), Fraction(whole)), (f"{whole}.25", whole + Fraction(1, 4))])
    (left, a), (right, b) = arithmetic(random, depth - 1), arithmetic(random, random.randrange(depth))
    forms = [("{} + {}", a + b), ("{}−({})", a - b), ("({})({})", a * b), ("（{}）×({})", a * b), ("-({})²", -(a**2))]
    forms += [(r"\frac{{{}}}{{{}}}", a / b), ("({})/({})", a / b), ("({1})^-1", 1 / b)] if b else []
    form, value = random.choice(forms)
    return form.format(left, right), value


def test_random_matrices_have_their_values():
    seeded = random.Random(1)
    for _ in range(60):
        cells = [[arithmetic(seeded, 3) for _ in range(2)] for _ in range(2)]
        form = seeded.choice(["[{} {}; {} {}]", "[[{}, {}], [{}, {}]]", "{}\t{}\n{}\t{}", r"{}&{}\\{}&{}"])
        text = form.format(*(typed for row in cells for typed, _ in row))
        rows = Problem({"A": text}).matrix("A").rows
        assert [[entry.rational for entry in row] for row in rows] == [[value for _, value in row] for row in cells]


def test_any_value_gives_a_result_or_a_clear_error():
    seeded, results = random.Random(2), 0
    for _ in range(400):
        soup = "".join(seeded.choices(PIECES, k=seeded.randint(1, 7)))
        problem = Problem({"x": seeded.choice([soup, mutated(seeded, seeded.choice(VALUES), PIECES)])})
        for reader in READERS:
            with suppress(SymctrlError):
                reader(problem)
                results += 1
    assert results > 100


def test_any_file_gives_a_sheet_or_a_clear_error():
    seeded, results = random.Random(3), 0
    for _ in range(400):
        with suppress(SymctrlError):
            for problem in parse_sheet(mutated(seeded, SHEET, [*"\n\t :-[]{}\"'#&*|>?!,\\\0é", ""])).problems:
                with suppress(SymctrlError):
                    results += problem.checked_against("expm", ["A"]).matrix("A").height
    assert results > 400
