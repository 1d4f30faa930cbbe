"""What is drawn: structures against NumPy, ranges, and the reasons given for an impossible request."""

import re
from fractions import Fraction

import control
import numpy as np
import pytest
from kit import EXAMPLES

from symctrl.errors import InputError
from symctrl.problems.file import parse_sheet, read_sheet
from symctrl.runner import solve_sheet
from symctrl.solvers.registry import TASKS
from symctrl.teaching.variants.draws import Draws, Rejected, shuffled
from symctrl.teaching.variants.practice import practice_problem
from symctrl.teaching.variants.recipes import FOR_METHOD
from symctrl.teaching.variants.sections import as_text, sections
from symctrl.teaching.variants.selection import Search
from symctrl.teaching.variants.source import Source
from symctrl.teaching.variants.workers import Workers
from symctrl.trace.solution import Trace


def chosen(text, count, seed=1, **options):
    search = Search(Source(text, "hw.yaml"), 1)
    return [search.plan.drawn(seed, index) for index in search.chosen(seed, count, Workers(), **options)]


def numbers(text):
    return np.array([[float(Fraction(entry)) for entry in row.split()] for row in text.strip("[]").split(";")])


def test_draws_are_pinned_so_that_a_seed_keeps_its_meaning():
    draws = Draws(7, "a")
    assert [draws.between(0, 999) for _ in range(3)] == [934, 263, 50]
    assert Source("task: expm\nvariants: true").plans[0].drawn(7, 0)["A"] == "[-5 6; -4 5]"


@pytest.mark.parametrize("size", [1, 2, 7, 64, 1000])
def test_a_shuffle_holds_everything_once(size):
    assert sorted(shuffled(index, size, "seed") for index in range(size)) == list(range(size))


@pytest.mark.parametrize(
    ("pattern", "order", "controllable", "observable", "stable", "inputs"),
    [
        ("distinct", 2, 2, 1, "true", 1),
        ("distinct", 4, 2, 3, "false", 2),
        ("repeated", 3, 3, 2, "true", 2),
        ("repeated", 3, 2, 1, "marginal", 1),
        ("defective", 2, 1, 1, "false", 1),
        ("defective", 4, 3, 2, "marginal", 1),
        ("complex", 3, 1, 2, "marginal", 1),
        ("complex", 5, 5, 5, "true", 1),
    ],
)
def test_a_system_has_the_structure_asked_for(pattern, order, controllable, observable, stable, inputs):
    asked = f"eigenvalues: {pattern}, order: {order}, controllable: {controllable}, observable: {observable}"
    (plan,) = Source(f"task: decompose\nvariants: {{{asked}, stable: {stable}, inputs: {inputs}}}").plans
    built = 0
    for index in range(12):
        try:
            A, B, C = (numbers(plan.drawn(3, index)[key]) for key in "ABC")
        except Rejected:
            continue
        built += 1
        roots = np.round(np.linalg.eigvals(A), 3)
        vectors = sum(order - np.linalg.matrix_rank(A - root * np.eye(order)) for root in set(roots))
        found = "defective" if vectors < order else "repeated" if len(set(roots)) < order else "distinct"
        assert ("complex" if roots.imag.any() else found) == pattern
        assert np.sign(roots.real.max()) == {"true": -1, "marginal": 0, "false": 1}[stable]
        assert np.linalg.matrix_rank(control.ctrb(A, B)) == controllable
        assert np.linalg.matrix_rank(control.obsv(A, C)) == observable
        assert B.shape == (order, inputs) and all((M - np.diag(M.diagonal())).any(axis=0).all() for M in (A, A.T))
        assert all(abs(M).max() <= 9 and (M.round() == M).all() for M in (A, B, C))
    assert built >= 8


def test_stable_means_inside_the_circle_in_discrete_time():
    for section in chosen("task: discrete-stability\nvariants: {stable: true, eigenvalues: complex}", 4):
        assert abs(np.linalg.eigvals(numbers(section["A"]))).max() < 1


@pytest.mark.parametrize("task", TASKS)
def test_every_task_has_practice_problems(task):
    text = practice_problem(task, 1)
    (entry,) = solve_sheet(parse_sheet(text)).entries
    assert isinstance(entry, Trace) and entry.task == task and not entry.cases
    assert "variants" not in text


@pytest.mark.parametrize(("task", "method"), FOR_METHOD)
def test_a_method_gets_a_problem_that_suits_it(task, method):
    (entry,) = solve_sheet(parse_sheet(practice_problem(task, 2, method))).entries
    assert entry.method == method


def test_a_practice_verdict_cannot_be_known_beforehand():
    sheets = (solve_sheet(parse_sheet(practice_problem("controllability", seed))) for seed in range(6))
    assert {sheet.entries[0].answer["controllable"] for sheet in sheets} == {True, False}


COMPANION = "task: diagonalize\nA: [0 1; -a -b]\nvariants:\n  a: 1..8\n  b: 1..6\n  require: b^2 > 4a\n"


def test_ranges_give_the_draws_with_whole_eigenvalues_and_then_run_out():
    expected = {f"[0 1; -{p * q} -{p + q}]" for p in range(1, 7) for q in range(1, p) if p * q <= 8 and p + q <= 6}
    assert {section["A"] for section in chosen(COMPANION, 6)} == expected
    with pytest.raises(InputError, match=r"only 6 variants among all 48 combinations(.|\n)* break 'b\^2 > 4a'"):
        chosen(COMPANION, 7)
    again = chosen(COMPANION, 8, repeat=True)
    assert again[6:] == again[:2]


def test_a_variant_does_not_change_with_the_count_but_does_with_the_seed():
    text = "task: diagonalize\nvariants: true"
    assert chosen(text, 3) == chosen(text, 9)[:3] != chosen(text, 3, seed=2)


def test_cancellations_and_reordered_factors_are_not_variants():
    text = "task: inverse-laplace\nF: (s + 1)/((s + p)(s + q))\nvariants: {p: 1..4, q: 1..4}"
    poles = sorted(sorted(re.findall(r"\d", section["F"])[1:]) for section in chosen(text, 3))
    assert poles == [["2", "3"], ["2", "4"], ["3", "4"]]
    with pytest.raises(InputError, match="only 3 variants"):
        chosen(text, 4)


def test_all_get_the_same_verdict_unless_mixed():
    text = "task: controllability\nA: [0 1; -2 -3]\nB: [1; b]\nvariants:\n  b: -3..3\n"
    assert {"[1; -1]", "[1; -2]"}.isdisjoint(section["B"] for section in chosen(text, 5))
    assert {section["B"] for section in chosen(text + "  controllable: false", 2)} == {"[1; -1]", "[1; -2]"}
    assert len(chosen(text + "  mixed: true", 7)) == 7


@pytest.mark.parametrize(
    ("task", "key", "typed", "values", "written"),
    [
        ("realize", "G", "(a s + b)/(s^2 + c s + ab)", "a: 1, b: -3, c: 0", "(s - 3)/(s^2 - 3)"),
        ("realize", "G", "[1 a]/[1 2a 1]", "a: 2", "(s + 2)/(s^2 + 4*s + 1)"),
        ("realize", "ode", "y'' - a y' = a^2 u", "a: -2", ["y'' + 2*y' = 4*u"]),
        ("expm", "A", "[-1/RC, a; 0, -a/2]", "R: 2, C: 3, a: 0.5", "[-1/6 0.5; 0 -0.25]"),
        ("expm", "A", "[0 1; -wn^2 -2ζwn]", "wn: 3, ζ: 1/2", "[0 1; -9 -3]"),
        ("expm", "A", "[a + c, 1; 0, b]", "a: 2, b: a^2 - 1", "[2 + c, 1; 0, 3]"),
        ("laplace", "f", "t^n e^(-a t) u(t - n)", "n: 1, a: -2", "t*exp(2*t)*step(t - 1)"),
        ("discrete-response", "u", "a^k", "a: -1/2", "(-1/2)^k"),
        ("place", "poles", "-a ± b*i", "a: 2, b: 1", "[-2 + i, -2 - i]"),
        ("discrete-stability", "polynomial", "[1 a b]", "a: -1, b: 0.25", "z^2 - z + 0.25"),
        ("linearize", "at", "x1 = a, u = 0", "a: 2", ["x1 = 2", "u = 0"]),
        ("model", "outputs", "[x, y = R i]", "R: 2", ["x", "y = 2*i"]),
    ],
)
def test_numbers_are_put_in_as_a_person_would(task, key, typed, values, written):
    given = "" if key in ("A", "G", "ode", "polynomial") or task == "laplace" else "A: 1\n"
    (plan,) = Source(f"task: {task}\n{given}{key}: {typed}\nvariants: {{{values}}}").plans
    assert plan.drawn(1, 0)[key] == written


def test_assumptions_constrain_the_draw_and_leave_the_problem():
    text = "task: expm\ntext: $\\frac{a}{2}$, a = {{a}}\nA: [-a c; 0 0]\npositive: [a, c]\nassume: a < 2\nanswer: 1\n"
    (section,) = chosen(text + "variants: {a: -3..3}", 1)
    assert section == {"task": "expm", "text": "$\\frac{a}{2}$, a = 1", "A": "[-1 c; 0 0]", "positive": "c"}


def test_a_part_can_vary_alone_and_keeps_what_is_given():
    text = "parts:\n- {task: expm, A: 2}\n- task: place\n  poles: [-p, -p]\n  variants: {p: 7..8, order: 2}"
    for section in chosen(text, 3):
        fixed, varied = section["parts"]
        assert fixed == {"task": "expm", "A": "2"} and varied["poles"] in ("[-7, -7]", "[-8, -8]")


def test_a_part_with_its_own_ranges_keeps_the_values_of_its_problem():
    part = "- task: place\n  text: at {{a}} and {{p}}\n  poles: [-a, -p]\n  assume: p > a\n  variants: {p: 7}"
    (section,) = chosen(f"A: [0 1; 0 -a]\nB: [0; 1]\nvariants: {{a: 3}}\nparts:\n{part}", 1)
    assert section["A"] == "[0 1; 0 -3]"
    assert section["parts"] == [{"task": "place", "text": "at 3 and 7", "poles": "[-3, -7]"}]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_a_problem_file_reads_back_as_it_was(path):
    def contents(sheet):
        return [(p.part, p.text, p.part_text, {key: p.raw(key) for key in sorted(p.keys())}) for p in sheet.problems]

    assert contents(parse_sheet(as_text(sections(path.read_text("utf-8"), "")))) == contents(read_sheet(path))


@pytest.mark.parametrize(
    ("problem", "variants", "reason"),
    [
        ("task: jordan", "{order: 2, eigenvalues: repeated}", "line 2, variants: .*multiple of I"),
        ("task: decompose", "{order: 2, eigenvalues: complex, controllable: 1}", "together or not at all"),
        ("task: place", "{eigenvalues: repeated, controllable: true}", "needs 2 inputs"),
        ("task: observability", "{order: 3, observable: 4}", "between 1 and the order"),
        ("task: stability", "{order: 2, eigenvalues: defective, stable: marginal}", "not marginal"),
        ("task: expm", "{controllable: 1}", "needs B"),
        ("task: expm", "{order: 7}", "from 2 to 6"),
        ("task: expm", "{eigenvaleus: complex}", "did you mean 'eigenvalues'"),
        ("task: expm", "{ordre: 3}", "did you mean 'order'"),
        ("task: expm\nmethod: laplas", "true", "did you mean 'laplace'"),
        ("task: expn", "true", "did you mean 'expm'"),
        ("task: lqr", "{order: 3}", "not built from a structure"),
        ("task: expm\nA: [0 1; 2 3]", "true", "nothing is left to vary"),
        ("task: expm\nA: a", "{a: 1..3, b: 1..3}", "no parameter b"),
        ("task: expm\nA: a", "{a: 1-9}", "such as 1..9"),
        ("task: expm\nA: a", "{a: 9..1}", "runs upwards"),
        ("task: expm\nA: a", "{a: 0.1..0.9}", "needs its step"),
        ("task: expm\nA: a", "{a: 1..99999999}", "at most"),
        ("task: expm\nA: a", "{a: 1..3, require: a > c}", "c has no range"),
        ("task: expm\nA: a", "{a: 1..3, require: a > 3}", "3 break 'a > 3'"),
        ("task: expm\nA: 1/(a - 1)", "{a: 1}", "1 divide by zero"),
        ("task: expm\nA: [a 1; 0 c]", "{a: 1..2}", "special cases"),
        ("task: diagonalize\nA: [a 1; 0 a]", "{a: 1..2}", "are refused .*diagonal"),
    ],
)
def test_an_impossible_request_says_why(problem, variants, reason):
    with pytest.raises(InputError, match=reason):
        chosen(f"{problem}\nvariants: {variants}", 1)
