import json
import os
import subprocess
import sys

import pytest
from kit import ROOT

from symctrl.cli import main
from symctrl.solvers.registry import TASKS

SHEET = """\
problems:
  - {task: expm, A: "[1 2 3; 4 5 6]"}
  - {task: exmp, A: 1}
  - {task: expm, A: "[0 1; -3 -4]"}
"""


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "sheet.yaml"
    path.write_text(SHEET)
    return path


def test_a_failed_problem_keeps_its_place_and_the_rest_are_solved(sheet, capsys):
    assert main(["solve", str(sheet), "--format", "json"]) == 1
    output = capsys.readouterr()
    first, second, third = json.loads(output.out)["solutions"]
    assert "sheet.yaml" in first["error"] and "square" in first["error"]
    assert "expm" in second["error"]
    assert third["label"] == "3" and third["checks"]["passed"] > 0
    assert "problem 1" in output.err


@pytest.mark.parametrize(
    ("name", "start"), [("k.tex", b"\\documentclass"), ("k.md", b"## Problem"), ("k.json", b'"version"')]
)
def test_the_format_follows_the_ending(tmp_path, name, start):
    assert main(["expm", "-A", "[0 1; 0 0]", "-o", str(tmp_path / name)]) == 0
    assert start in (tmp_path / name).read_bytes()
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_value_may_start_with_a_minus(capsys):
    assert main(["expm", "-A", "-1/2", "--t0", "-1", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["solutions"][0]["answer"] == {"Phi": [["exp(-(t + 1)/2)"]]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.yaml"], "cannot read"),
        (["exmp"], "did you mean 'expm'"),
        (["solve", "sheet.yaml", "-o", "key.docx"], "format"),
        (["solve", "sheet.yaml", "-o", "nowhere/key.md"], "no folder"),
        (["solve", "sheet.yaml", "-o", "sheet.yaml", "--format", "json"], "is the input file"),
        (["solve", "sheet.yaml", "--digits", "0"], "digits"),
    ],
)
def test_bad_usage_writes_nothing(sheet, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(sheet.parent)
    assert main(arguments) == 2
    output = capsys.readouterr()
    assert message in output.err and not output.out
    assert list(sheet.parent.iterdir()) == [sheet] and sheet.read_text() == SHEET


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(path, data):
        with path.open("wb") as file:
            file.write(data[:5])
        raise OSError(28, "No space left on device")

    key = tmp_path / "key.md"
    key.write_text("old")
    monkeypatch.setattr(type(key), "write_bytes", full_disk)
    assert main(["expm", "-A", "1", "-o", str(key)]) == 2
    assert list(tmp_path.iterdir()) == [key] and key.read_text() == "old"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_behind_standard_output_is_reported():
    with open("/dev/full", "w") as full:
        run = subprocess.run([sys.executable, "-m", "symctrl", "expm", "-A", "1"], stdout=full, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr) == (2, b"symctrl: cannot write to standard output: No space left on device\n")


def test_documents_with_names_in_another_script_keep_their_own_figures(tmp_path):
    for name, rate in (("作业一", "-1"), ("作业二", "3")):
        assert main(["response", "-A", rate, "--x0", "1", "-o", str(tmp_path / f"{name}.md")]) == 0
    assert len({figure.read_bytes() for figure in tmp_path.rglob("*.svg")}) == 2


def test_a_saved_trace_renders_as_the_problem_did(sheet, tmp_path):
    saved, direct, again = (str(tmp_path / name) for name in ("saved.json", "a.tex", "b.tex"))
    for source, target in ((str(sheet), saved), (str(sheet), direct), (saved, again)):
        assert main(["solve", source, "-o", target]) == 1
    assert (tmp_path / "a.tex").read_text() == (tmp_path / "b.tex").read_text()


@pytest.mark.parametrize("task", TASKS)
def test_every_task_is_a_subcommand(task, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([task, "--help"])
    assert f"symctrl {task}" in capsys.readouterr().out


@pytest.mark.parametrize("arguments", [["--help"], ["expm", "--help"], ["expm", "-A", "[0 1; -2 -3]"]])
def test_sympy_is_not_imported_for_help_or_a_small_problem(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "symctrl", *arguments]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert " symctrl.cli" in imports and " sympy" not in imports


def test_output_is_the_same_from_run_to_run():
    command = [sys.executable, "-m", "symctrl", "solve", ROOT / "examples" / "parameters.yaml"]
    first, second = (subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12")
    assert first == second
