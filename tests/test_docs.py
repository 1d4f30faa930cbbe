"""Every command, snippet and link in the manual works."""

import doctest
import json
import re
import shlex
import shutil

import pytest
from kit import ROOT

import symctrl
from symctrl.cli import main
from symctrl.solvers import registry

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def commands(page):
    return re.findall(r"^(?: {4}|\$ )symctrl (.*)", page.read_text("utf-8"), re.MULTILINE)


def pages_with(find):
    return pytest.mark.parametrize("page", list(filter(find, PAGES)), ids=lambda page: page.name)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with(commands)
def test_commands(page, clone, capsys):
    for command in commands(page):
        status = main(shlex.split(command, comments=True))
        output = capsys.readouterr()
        marked_wrong = command.startswith("check") and status == 1 and not output.err
        assert status == 0 or marked_wrong, (command, output.err)


@pages_with(lambda page: blocks(page, "python"))
def test_python_sessions(page, clone):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, None, 0)
    assert all(block.startswith(">>>") for block in blocks(page, "python"))
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session).failed == 0


@pages_with(lambda page: blocks(page, "yaml"))
def test_problem_files(page, clone):
    for block in blocks(page, "yaml"):
        if block.startswith("- "):
            block = "problems:\n" + block
        (clone / "snippet.yaml").write_text(block if "task:" in block else "task: expm\nA: 1\n" + block, "utf-8")
        if "variants:" in block:
            assert main(["variants", "snippet.yaml", "--count", "1", "-o", f"out{hash(block)}"]) == 0
        else:
            assert symctrl.solve_file("snippet.yaml").errors == {}


@pages_with(lambda page: blocks(page, "jinja"))
def test_templates(page, clone):
    rename, step = blocks(page, "jinja")
    (clone / "mine" / "steps").mkdir(parents=True)
    (clone / "mine" / "sheet.jinja").write_text(rename)
    (clone / "mine" / "steps" / "mine.jinja").write_text(step)
    rendered = symctrl.expm("[0 1; -2 -3]", method="cayley-hamilton").render(templates=clone / "mine")
    assert "Exercise 1" in rendered and re.search("# (.*)", step)[1] in rendered


@pages_with(lambda page: blocks(page, "json"))
def test_json_snippets_parse(page):
    assert all(json.loads(block) for block in blocks(page, "json"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", re.sub("`[^`]*`", "", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def source_paths(page):
    """NAME stands for a file that the reader adds, and `mine/` for the reader's own folder."""
    quoted = re.findall(r"`([\w.*/-]+)`", page.read_text("utf-8"))
    commands = re.findall(r"\b(?:benchmarks|docs|tests)/[\w/]+\.py\b", page.read_text("utf-8"))
    form = r"(symctrl|templates|tests|docs|examples|benchmarks|\.ci)/.*|.*\w/|.+\.(py|jinja|css|js|toml|\*)"
    paths = [path for path in quoted + commands if re.fullmatch(form, path) and not path.startswith("mine/")]
    return [re.sub(r"\w*NAME.*", "", path) for path in paths]


@pages_with(source_paths)
def test_source_paths(page):
    """A path may be given from the root, or from a folder in the source that the text around it names."""
    folders = [ROOT, *(ROOT / "symctrl").glob("**/"), *(ROOT / "templates").glob("**/")]
    assert [path for path in source_paths(page) if not any(any(folder.glob(path)) for folder in folders)] == []


@pytest.mark.parametrize("name", registry.TASKS)
def test_the_reference_lists_every_key_and_method(name):
    task = registry.load(name)
    [row] = re.findall(rf"^\| \[`{name}`\].*", (ROOT / "docs" / "tasks.md").read_text("utf-8"), re.MULTILINE)
    keys, methods = (re.findall(r"[\w-]+", cell) for cell in row.split("|")[3:5])
    assert (keys, methods) == ([*task.required, *task.optional], list(task.methods))


def test_ci_runs_the_test_command_of_the_readme():
    assert blocks(ROOT / "README.md", "sh")[1] in (ROOT / ".ci" / "run").read_text()
