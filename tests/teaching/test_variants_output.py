"""`symctrl variants` and `symctrl practice`, from the command to the files."""

import csv
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from kit import ROOT

from symctrl.cli import main
from symctrl.teaching.variants.publishing import Edition
from symctrl.teaching.variants.roster import Student
from symctrl.teaching.variants.source import Source

SHEET = """title: Quiz
problems:
  - {task: diagonalize, variants: true}
  - {task: laplace, f: t}
"""
ODD_NAME = r"=A_1 & $x$ 50% \b <i> #"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("quiz.yaml").write_text(SHEET)
    Path("class.csv").write_text(f"id,name\n007,{ODD_NAME}\ns2,Student É\n", "utf-8")


def variants(options):
    return main(["variants", "quiz.yaml", *options.split()])


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*.*")}


def test_the_files_do_not_depend_on_the_workers_or_the_count():
    assert variants("--count 3 --jobs 1 -o few") == variants("--count 5 --jobs 2 -o many") == 0
    few, many = contents("few"), contents("many")
    assert len(few) == 3 * 3 + 2 and len(many) == 5 * 3 + 2
    assert all(many[name] == content for name, content in few.items() if "/" in name)
    assert many["answers.csv"].startswith(few["answers.csv"])


def test_a_problem_file_gives_its_key_and_names_stay_text():
    assert variants("--roster class.csv --count 3 -o out") == 0
    stems = sorted(path.stem for path in Path("out/worksheets").iterdir())
    assert stems == ["0001-007-A-1-x-50-b-i", "0002-s2-Student-É", "0003"]
    assert main(["solve", f"out/problems/{stems[0]}.yaml", "-o", "again.tex"]) == 0
    key, worksheet = (Path(f"out/{kind}/{stems[0]}.tex").read_text("utf-8") for kind in ("keys", "worksheets"))
    assert key == Path("again.tex").read_text("utf-8")
    assert "boxed" in key and "boxed" not in worksheet and r"\$x\$" in worksheet
    with open("out/answers.csv", encoding="utf-8-sig", newline="") as table:
        first = next(csv.DictReader(table))
    assert (first["id"], first["name"], first["2 F"]) == ("'007", f"'{ODD_NAME}", "1/s**2")


def test_the_table_has_the_answer_of_each_method():
    Path("quiz.yaml").write_text("task: realize\nmethod: all\nG: 1/(s^2 + 3s + a)\nvariants: {a: 2}")
    assert variants("--count 1 --no-figures -o out") == 0
    with open("out/answers.csv", encoding="utf-8-sig", newline="") as table:
        (row,) = csv.DictReader(table)
    assert (row["1 controllable A"], row["1 observable A"]) == ("[0, 1; -2, -3]", "[0, -2; 1, -3]")


@pytest.mark.parametrize(("format", "suffix"), [("markdown", "md"), ("html", "html"), ("text", "txt"), ("pdf", "pdf")])
def test_a_combined_document_holds_every_variant(format, suffix):
    assert variants(f"--roster class.csv --combined --format {format} -o out") == 0
    for name in ("worksheets", "keys", "answers"):
        path = Path(f"out/{name}.{suffix}")
        if format == "pdf":
            pages = pytest.importorskip("pypdf").PdfReader(path).pages
            text = "".join(page.extract_text() for page in pages)
        else:
            text = path.read_text("utf-8")
        assert re.findall(r"Quiz, variant (\d)", text) == ["1", "2"]
        assert format != "html" or "&lt;i&gt;" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_combined_latex_compiles():
    assert variants("--roster class.csv --combined -o out") == 0
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "keys.tex"]
    assert subprocess.run(command, cwd="out", capture_output=True, timeout=120).returncode == 0


def test_an_interruption_leaves_only_whole_files():
    def interrupt(stage, done, _):
        if (stage, done) == ("writing", 2):
            raise KeyboardInterrupt

    edition = Edition(Source(SHEET), 1, combined=True)
    with pytest.raises(KeyboardInterrupt):
        edition.publish([Student()] * 4, Path("cut"), progress=interrupt)
    edition.publish([Student()] * 4, Path("whole"))
    assert sorted(contents("cut")) == ["problems/0001.yaml", "problems/0002.yaml"]
    assert contents("cut").items() < contents("whole").items()


def test_nothing_is_written_over_or_in_vain(capsys):
    assert variants("--count 1 -o out") == 0
    before = contents("out")
    assert variants("--count 1 --seed 2 -o out") == 2 and contents("out") == before
    assert variants("--count 1 --seed 2 -o out --overwrite") == 0 and contents("out") != before
    assert variants("--count 1 --roster class.csv -o other") == variants("-o other") == 2
    Path("quiz.yaml").write_text(SHEET + "  - {task: expm, A: '[1 2]'}")
    assert variants("--count 1 -o other") == 2 and not Path("other").exists()
    assert "problem 3 cannot be solved: A must be square" in capsys.readouterr().err


def test_the_example_sheet():
    example = ROOT / "examples" / "variants"
    options = ["--roster", str(example / "roster.csv"), "--no-figures", "-o", "out"]
    assert main(["variants", str(example / "sheet.yaml"), *options]) == 0
    sheets = [path.read_text().split("\n  - ")[1:] for path in Path("out/problems").iterdir()]
    assert [len(set(versions)) for versions in zip(*sheets)] == [6] * 5


def test_practice_prints_the_command_for_its_own_solution(capsys):
    assert main(["practice", "jordan", "--order", "2", "--save", "mine.yaml"]) == 0
    problem, hint = capsys.readouterr()
    assert main(shlex.split(hint.partition("symctrl")[2])) == 0
    solution = capsys.readouterr().out
    assert solution.startswith(problem.partition("<div")[0]) and "Answer" in solution and "Answer" not in problem
    assert main(["solve", "mine.yaml"]) == 0 and capsys.readouterr().out.strip() in solution
    assert main(["practice", "jordan", "--solution"]) == 2


def test_a_practice_method_may_be_spelt_as_in_a_problem_file(capsys):
    for method in ("series", "Series"):
        assert main(["practice", "expm", "--method", method, "--seed", "1"]) == 0
    first, second = capsys.readouterr().out.split("# Practice")[1:]
    assert first == second


@pytest.mark.skipif(not Path("/dev/stdin").exists(), reason="needs a path for standard input")
def test_the_sheet_may_come_through_a_pipe():
    command = [sys.executable, "-m", "symctrl", "variants", "/dev/stdin", "--count", "1", "-o", "out"]
    subprocess.run(command, input=SHEET, text=True, check=True)
    assert "task: diagonalize" in Path("out/problems/0001.yaml").read_text()
