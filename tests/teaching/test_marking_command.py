"""`symctrl check`, its manual and its wording."""

import doctest
import json
import re
import subprocess
import sys

import pytest
from kit import ROOT

from symctrl.api import check
from symctrl.cli import main

EXAMPLE = ROOT / "examples/check/homework.yaml"
RIGHT = "- {task: laplace, f: t, answer: 1/s^2}\n"


@pytest.fixture
def run(tmp_path, capsys):
    def command(text, *options):
        (tmp_path / "sheet.yaml").write_text(text, "utf-8")
        status = main(["check", str(tmp_path / "sheet.yaml"), *options])
        return status, "".join(capsys.readouterr())

    return command


def test_the_example_gets_the_findings_that_the_manual_shows(run):
    status, output = run(EXAMPLE.read_text("utf-8"))
    shown = re.search(r"```text\n(.*?)```", (ROOT / "docs/checking.md").read_text("utf-8"), re.DOTALL)[1]
    assert (status, output.count(": right")) == (1, 4)
    assert shown in output


def test_json_has_the_findings_as_data(run):
    status, output = run("task: expm\nA: [0 1; 0 0]\nanswer: [1 0; 0 1]\n", "--format", "json")
    [result] = json.loads(output)["results"]
    assert (status, result["outcome"], result["correct"], result["first_wrong"]) == (1, "wrong", False, "Phi")
    assert (result["marks"][0]["entries"], result["marks"][0]["slip"]) == ([[1, 2]], "missing_t")


@pytest.mark.parametrize(
    ("text", "options", "status", "words"),
    [
        (RIGHT, [], 0, "F is right"),
        ("task: limits\nF: 1/s^2\nanswer:\n  initial: 0\n  final: null\n", [], 0, "final is right"),
        (RIGHT + "- {task: laplace, f: 1}\n", [], 1, "no answer given"),
        (RIGHT + "- {task: laplace, f: 1}\n", ["--partial"], 0, "1 of 2 right"),
        ("task: expm\nA: [0 1; 0 a]\nanswer: [1, (e^(a t) - 1)/a; 0, e^(a t)]\n", ["--partial"], 0, "Phi is right"),
        ("- task: laplace\n  f: 1\n  answer: 1/(s\n" + RIGHT, [], 1, "line 3, answer: this bracket is never closed"),
        ("A: -1\nparts:\n  - {task: expm, answer: e^(-t)}\n  - {task: stability, answer: unstable}\n", [], 1, "1b"),
        ("task: laplace\nf: 1\n", [], 2, "nothing to check"),
    ],
)
def test_exit_status(run, text, options, status, words):
    found, output = run(text, *options)
    assert found == status
    assert words in output


def test_cases_are_read_from_a_file(run):
    text = "task: expm\nA: [0 1; 0 a]\nanswer:\n  Phi: [1, (e^(a t) - 1)/a; 0, e^(a t)]\n  cases:\n    - when: a = 0\n"
    assert run(text + "      Phi: [1 t; 0 1]\n")[0] == 0
    assert "Phi is wrong in entry (1, 2) for a = 0" in run(text + "      Phi: [1 1; 0 1]\n")[1]


def test_the_wording_can_be_replaced(run, tmp_path):
    (tmp_path / "skins").mkdir()
    (tmp_path / "skins/check.jinja").write_text("{% macro finding(mark) %}{{ mark.key }}: bien{% endmacro %}")
    assert "F: bien" in run(RIGHT, "--templates", str(tmp_path))[1]


def test_every_named_property_and_slip_has_its_words():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "symctrl").rglob("*.py"))
    names = set(re.findall(r'\b(?:Equation|claim|[Ss]lip)\(\s*"([^"]+)"', sources))
    worded = set(re.findall(r'^  "([^"]+)":', (ROOT / "templates/skins/check.jinja").read_text("utf-8"), re.MULTILINE))
    assert names
    assert names - worded == set()


def test_solving_does_not_load_the_rules():
    script = "import sys, symctrl; symctrl.solve('expm', A=1); print([m for m in sys.modules if 'marking' in m])"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"


def test_the_python_examples_run():
    manual = doctest.testfile(str(ROOT / "docs/checking.md"), module_relative=False, encoding="utf-8")
    for result in (manual, doctest.testmod(check)):
        assert result.attempted
        assert not result.failed
