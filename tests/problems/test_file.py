import json
from fractions import Fraction

import pytest

from symctrl.errors import InputError
from symctrl.problems.file import parse_sheet, read_sheet, unused_keys
from symctrl.problems.problem import Problem

SHEET = """\
title: Übung 3
version: 1
problems:
  - task: expm
    A: [0 1; -2 -3]   # companion
  - text: Note: a series circuit,
      on two lines.
    A: [0.10 010
        -1 1/2]
    B: [0 1]'
    positive: [R, L]
    parts:
      - task: expm
        text: First.
        points: 2
      - task: controllability
"""


def checked(problem):
    return problem.checked_against(problem.task, ["A"], ["B"] * (problem.task == "controllability"))


def summary(sheet):
    return sheet.title, [(p.number + p.part, p.task, p.text, checked(p).system()) for p in sheet.problems]


def only(text):
    [problem] = parse_sheet(text, "hw.yaml").problems
    return problem


def test_a_sheet():
    sheet = parse_sheet(SHEET)
    assert [(p.number, p.part, p.part_text, p.points) for p in sheet.problems] == [
        ("1", "", "", ""),
        ("2", "a", "First.", "2"),
        ("2", "b", "", ""),
    ]
    last = sheet.problems[2]
    assert last.text == "Note: a series circuit, on two lines."
    assert [entry.rational for entry in last.matrix("A").rows[0]] == [Fraction(1, 10), 10]
    assert (last.matrix("B").height, last.names("positive")) == (2, ["R", "L"])


@pytest.mark.parametrize(
    "data",
    [
        SHEET.encode("utf-8-sig"),
        SHEET.encode("utf-16"),
        SHEET.encode("utf-16-be"),
        SHEET.encode("utf-16-le"),
        SHEET.encode("utf-32"),
        f"# coding: cp1252\n{SHEET}".encode("cp1252"),
        SHEET.replace("\n", "\r\n"),
        SHEET.replace("\n", "\r"),
        SHEET.replace("\n", " \t\n\n").replace(", \t\n\n", ",\n"),
        SHEET.replace("    ", "\t"),
        SHEET.replace("  ", "\u00a0 "),
        SHEET.replace("A: ", "a：").replace("task: ", "Task:\t").replace("B: ", "B:"),
        SHEET.replace("problems", "PROBLEMS").replace("parts", "Parts").replace("expm", "Expm"),
        f"---\n{SHEET}...\n",
    ],
)
def test_resaved_files_read_alike(data):
    assert summary(parse_sheet(data)) == summary(parse_sheet(SHEET))


def test_a_legacy_code_page_is_not_guessed():
    with pytest.raises(InputError, match=r"hw\.yaml, line 1: .*UTF-8.*coding"):
        parse_sheet(SHEET.encode("cp1252"), "hw.yaml")


@pytest.mark.parametrize(
    "text",
    [
        "A: [[0, 1], [-2, -3]]",
        "A: [\n  [0, 1],\n  [-2, -3]\n]",
        "A: [0 1;\n-2 -3]",
        "A: [[0,\n  1], [-2,\n  -3]]",
        "A: [0 1  # first row\n    -2 -3]",
        "A:\n  - [0, 1]\n  - [-2, -3]",
        "A:\n- - 0\n  - 1\n- - -2\n  - -3",
        "A:\n  - 0 1\n  - -2 -3",
        "A:\n   0  1\n  -2 -3",
        "A: |\n  0\t1\n  -2\t-3",
        "A: >\n  0 1\n  -2 -3",
        "A: '0 1\n  -2 -3'",
        'A: "0 1\n  -2 -3"',
        'A: "0 1\\n-2 -3"',
        'A: [["0", "1"],\n    ["-2", "-3"]]',
        "A: {{0, 1}, {-2, -3}}",
        "A: [0 -2; 1 -3]'",
        "A: “[0 1; -2 -3]”",
        "A: \\begin{bmatrix} 0 & 1 \\\\\n  -2 & -3 \\end{bmatrix}",
        'A: "\\begin{bmatrix} 0 & 1 \\\\ -2 & -3 \\end{bmatrix}"',
        "answer: &plant [0 1; -2 -3]\nA: *plant",
        "answer: &plant\n  A: [0 1; -2 -3]\n<<: *plant",
    ],
)
def test_ways_to_write_a_matrix(text):
    assert only(f"task: expm\n{text}\nmethod: all\n").matrix("A") == Problem({"A": "[0 1; -2 -3]"}).matrix("A")


@pytest.mark.parametrize(
    "text",
    [
        "problems:\n  - {task: expm, A: [0.10 1; 2 3]}",
        "problems: [{task: expm,\n  A: [[0.1, 1], [2, 3]]}]",
        "- task: expm\n  A: [0.1 1; 2 3]",
        json.dumps({"task": "expm", "A": [[0.1, 1], [2, 3]], "method": None}, indent="\t"),
        json.dumps([{"task": "expm", "A": [[0.1, "1"], [2, 3]], "text": "😀"}], separators=(",", ":")),
    ],
)
def test_flow_style_and_json(text):
    assert checked(only(text)).matrix("A") == Problem({"A": "[1/10 1; 2 3]"}).matrix("A")


def test_an_error_names_file_line_and_key():
    with pytest.raises(InputError) as error:
        only("task: expm\nA: [0 1\n    2 ?]\n").matrix("A")
    assert str(error.value) == "hw.yaml, line 3, A: the character '?' has no meaning here\n    2 ?]\n      ^"


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("  - task: expm\n    A: [1 2; 3 4\n", "line 5, A: this bracket is never closed"),
        ("  - task: expm\n    A: 1\n    A: 2\n", "line 6: the key A is given twice"),
        ("  - task: expm\n    Task: expm\n", "line 5: the key task is given twice"),
        ("  - task: expm\n      A: 1\n", "line 5: .*indentation"),
        ("  - task: expm\n   A: 1\n", "line 5: .*indentation"),
        ('  - task: expm\n    A: "[1]\n', "line 5: .*never closed"),
        ("  - {task: expm, A: [0 1]'}\n", "line 4: .*quotes"),
        ("  - task: expm\n    A: *nothing\n", "line 5: .*anchor"),
        ("  - expm\n", "line 4: a problem needs keys"),
        ("  - parts: a\n", "parts: list the parts"),
    ],
)
def test_a_fault_stays_in_its_problem(broken, cause):
    good = "  - task: expm\n    A: 7\n"
    first, second, third = parse_sheet(f"problems:\n{good}{broken}{good}").problems
    assert checked(first).scalar("A") == checked(third).scalar("A")
    assert third.number == "3"
    with pytest.raises(InputError, match=cause):
        checked(second).matrix("A")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no problems"),
        ("hello", "no problem file"),
        ("problem:\n  - task: expm", "line 1: .*did you mean 'problems'"),
        ("version: 2\ntask: expm", "version"),
        ("title: a\ntitle: b\nproblems:\n  - task: expm", "twice"),
        ('{"problems": [{"task": "expm"}', "not valid"),
        (b"\x89PNG\r\n\x1a\n", "not UTF-8"),
        (b"# coding: rot13\n", "encoding"),
    ],
)
def test_unreadable_files(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_sheet(text)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"none\.yaml: cannot read"):
        read_sheet(tmp_path / "none.yaml")


def test_a_key_that_no_part_takes():
    assert unused_keys([checked(part) for part in parse_sheet(SHEET).problems[1:]]) == []
    parts = parse_sheet(SHEET.replace("positive", "positiv")).problems[1:]
    [error] = unused_keys([checked(part) for part in parts])
    assert str(error) == "line 11: no part of this problem takes the key 'positiv'; did you mean 'positive'?"


def test_a_number_sign_in_a_title_is_no_comment():
    assert parse_sheet("title: Homework #3  # due Friday\ntask: expm").title == "Homework #3"


@pytest.mark.parametrize(
    "text",
    [
        "problems:\n\t- text: One\n\t\ttask: expm\n\t\tA: 7",
        "problems:\n\t- task: expm\n    A: 7",
        "```yaml\ntask: expm\nA: 7\nmethod: ~\n```",
        '// saved today\n{"title": null, "task": "expm", "A": 7}',
    ],
)
def test_tabs_fences_and_nulls(text):
    assert checked(only(text)).scalar("A").rational == 7


def test_the_width_of_a_tab_is_not_guessed():
    with pytest.raises(InputError, match=r"line 4: .*width of a tab"):
        parse_sheet("problems:\n  - parts:\n      - task: expm\n\tA: 7")


def test_text_given_as_a_list_is_joined_in_parts_too():
    [part] = parse_sheet("text:\n  - one\n  - two\nparts:\n  - text:\n      - three\n").problems
    assert (part.text, part.part_text) == ("one two", "three")
