import json
import random
import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest
import sympy
from render_kit import A, KitAsked, KitFound, KitFree, KitWorked, exp, grid, num, s, t, templates, trace, x

import symctrl
from symctrl.algebra import expression as node
from symctrl.errors import InputError
from symctrl.render import Options, render
from symctrl.render.to_sympy import to_sympy
from symctrl.trace.claims import Compare, RowOperation, RowReduction, RowStage, Statement, equal
from symctrl.trace.figures import PoleZeroMap
from symctrl.trace.restoring import load
from symctrl.trace.solution import Case, Failure, Heading, Sheet
from symctrl.trace.step import Record

ROOT = node.Rounded("-0.374313456789012345678901", "sigma_1")
PHI = num(1) / (s + num(1)) * grid([exp(ROOT * t), 0], [1, node.Constant("i")])


class Pair(Record):
    left: object
    count: int


def sheet():
    reduction = RowReduction(grid([2]), (RowStage((RowOperation("scale", 1, factor=num("1/2")),), grid([1])),))
    hidden = node.Name("Phi", "c", (t,), "bar", value=object())
    steps = (
        KitAsked(Compare(node.Symbol("y", 2), "<", num("0.25", True))),
        KitWorked((reduction, equal(hidden, node.At(node.Inverse(A), s, num(10**30)), PHI))),
        KitFree((Pair(x, 2), {"k": Fraction(1, 3)}, PoleZeroMap(((0.5, 1.0),)), "word"), (KitWorked(x),)),
        KitFound(PHI),
    )
    when = (Statement(x - num(1), "=", num(0)), Statement(s, ">", num(0)))
    solved = trace(
        *steps,
        heading=Heading("1", "a", "Text é", "More", "3"),
        answer={"Phi": PHI, "stable": True, "blocks": [(num(-1), 2)], "final": None},
        conditions=(Statement(x, "!=", num(1)),),
        cases=(Case(when, (KitFound(x),), {"u": node.Call("step", t - num(1))}), Case(when[:1], refusal="singular")),
        summary=(KitWorked(x),),
    )
    return Sheet((solved, Failure(Heading("2"), "expm", "A must be square")), title="Homework")


@pytest.fixture
def options(tmp_path):
    body = "{{ step.a[0].left }} {{ step.a[0].count | word }} {{ step.a[1].k }} ${{ step.a[3] }}$ {{ step.b }}"
    return Options(templates=templates(tmp_path, body))


def test_a_root_does_not_take_the_name_of_a_parameter():
    solution = symctrl.inverse_laplace("omega_1/(s^3 + 3s^2 + 2s + 1)")
    [solved] = json.loads(solution.render("json"))["solutions"]
    assert "omega_1" not in solved["where"]
    f = sympy.sympify(solved["answer"]["f"]).subs({**solved["where"], "omega_1": 7, "t": 1})
    expected = mpmath.invertlaplace(lambda p: 7 / (p**3 + 3 * p**2 + 2 * p + 1), 1)
    assert float(f) == pytest.approx(float(expected))


def test_answers_are_python_source():
    solved, failed = json.loads(render(sheet(), "json"))["solutions"]
    assert solved["answer"] == {
        "Phi": [["1/(s + 1)*exp(sigma_1*t)", "0"], ["1/(s + 1)", "1/(s + 1)*1j"]],
        "stable": True,
        "blocks": [["-1", 2]],
        "final": None,
    }
    assert solved["where"] == {"sigma_1": ROOT.digits}
    assert solved["conditions"] == ["x != 1"]
    assert solved["cases"] == [
        {"when": "x - 1 == 0 and s > 0", "answer": {"u": "Heaviside(t - 1)"}},
        {"when": "x - 1 == 0", "answer": {}, "error": "singular"},
    ]
    assert (solved["label"], solved["checks"]) == ("1a", {"passed": 3, "unchecked": 0})
    assert (failed["label"], failed["error"]) == ("2", "A must be square")


def test_answers_as_sympy():
    matrix = to_sympy(PHI + node.Blocks(((grid([1, 2]).T, grid([3], [4])),)))
    assert isinstance(matrix, sympy.ImmutableMatrix)
    assert matrix[1, 1] == sympy.I / (sympy.Symbol("s") + 1) + 4
    assert abs(to_sympy(ROOT) - sympy.Rational(ROOT.digits)) < 1e-29
    assert to_sympy([(num("1/2"), 2), True]) == [[sympy.Rational(1, 2), 2], True]


@pytest.mark.parametrize("format", ["markdown", "latex", "exam", "json"])
def test_a_saved_sheet_renders_the_same(options, format):
    assert render(load(render(sheet(), "json")), format, options) == render(sheet(), format, options)


def test_rendering_a_saved_sheet_needs_neither_solvers_nor_sympy(tmp_path):
    script = (
        "import sys, pathlib; from symctrl.render import *; from symctrl.trace.restoring import load;"
        "render(load(sys.stdin.read()), 'latex', Options(templates=pathlib.Path(sys.argv[1])));"
        "print([name for name in sys.modules if name.startswith(('sympy', 'symctrl.solvers'))])"
    )
    command = [sys.executable, "-c", script, templates(tmp_path)]
    done = subprocess.run(command, input=render(sheet(), "json"), capture_output=True, text=True, check=True)
    assert done.stdout == "[]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "line 1"),
        ("[]", "no .solutions"),
        ('{"version": 2, "solutions": []}', "version is 2"),
        ('{"version": 1, "solutions": [{}]}', "solution 1: the key 'heading' is missing"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["cut off", "other JSON", "newer", "no heading", "deep"],
)
def test_a_damaged_file_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def places(data):
    for key in range(len(data)) if isinstance(data, list) else data if isinstance(data, dict) else ():
        yield data, key
        yield from places(data[key])


def test_no_change_to_a_saved_sheet_crashes_or_injects(options):
    data = json.loads(render(sheet(), "json"))
    chance = random.Random(2)
    refused = 0
    for holder, key in list(places(data)):
        kept = holder[key]
        for holder[key] in (r"}$\input{notes}", chance.choice([None, [], {}, -7, 10**9, 0.5, True, "", ["Sum", []]])):
            try:
                assert r"\input" not in render(load(json.dumps(data)), "latex", options)
            except InputError:
                refused += 1
        holder[key] = kept
    assert refused > 100
