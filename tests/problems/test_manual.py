"""The manual's examples of input must be readable, and its limits the ones in force."""

import re
from pathlib import Path

import pytest

from symctrl.problems import limits
from symctrl.problems.file import parse_sheet
from symctrl.problems.problem import Problem

MANUAL = (Path(__file__).parents[2] / "docs" / "input.md").read_text("utf-8")


def rows(heading):
    table = MANUAL.partition(f"# {heading}\n")[2].partition("\n#")[0]
    return [re.findall(r"`([^`]+)`", line) for line in table.splitlines() if line.startswith("|") and "`" in line]


@pytest.mark.parametrize("text", re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL))
def test_files(text):
    for problem in parse_sheet(text).problems:
        assert problem.checked_against(problem.task, ["A"], "BCD", ["cayley-hamilton"]).system().order == 2


@pytest.mark.parametrize("typed", [typed for row in rows("Matrices") for typed in row])
def test_matrices(typed):
    assert Problem({"A": typed}).matrix("A").height > 1 or typed == "ones(1, 2)"


@pytest.mark.parametrize(("typed", "plain"), [row for row in rows("Two readings") if len(row) == 2])
def test_two_readings(typed, plain):
    assert Problem({"x": typed}).expression("x", "st") == Problem({"x": plain}).expression("x", "st")


@pytest.mark.parametrize("typed", [typed for row in rows("State equations") for typed in row])
def test_systems(typed):
    assert Problem({"system": typed}).checked_against("test", "ABC", "D").system().order == 2


def test_limits():
    stated = re.findall(r"\| ([\d,]+)(?: MiB)? \|", MANUAL.partition("# Size limits")[2])
    names = ["ORDER", "DEGREE", "EXPONENT", "DIGITS", "COMPUTED_DIGITS", "TERMS", "NESTING", "VALUE_LENGTH"]
    in_force = [*(getattr(limits, name) for name in names), limits.FILE_BYTES >> 20, limits.FILE_VALUES]
    assert [int(figure.replace(",", "")) for figure in stated] == in_force
