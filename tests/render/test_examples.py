"""Every example, through the tools that will read it."""

import re
from dataclasses import replace
from functools import cache

from render_kit import ROOT, compile_latex, fragile_lines, katex_faults, overfull

from symctrl.render import Options, render
from symctrl.trace.restoring import load
from symctrl.trace.solution import Sheet


@cache
def examples():
    from symctrl.runner import solve_file

    entries = [
        replace(entry, heading=replace(entry.heading, number=f"{path.stem} {entry.heading.number}"))
        for path in sorted((ROOT / "examples").glob("*.yaml"))
        for entry in solve_file(path).entries
    ]
    assert entries
    return Sheet(tuple(entries), title="Examples")


@cache
def markdown():
    return render(examples(), "markdown")


def test_examples_compile_and_fit_the_page(tmp_path):
    assert overfull(compile_latex(render(examples(), "latex"), tmp_path)) == []


def test_examples_compile_as_a_brief_exam_on_letter_paper(tmp_path):
    source = render(examples(), "exam", Options(detail="brief", paper="letter", refs=False, bold=False))
    assert overfull(compile_latex(source, tmp_path)) == []


def test_examples_parse_in_katex():
    assert katex_faults(markdown()) == []


def test_examples_survive_markdown():
    assert fragile_lines(markdown()) == []
    assert re.findall(r".*(?:\+ -|- -|e\^\{0t\}).*", markdown()) == []


def test_examples_render_the_same_from_json():
    assert render(load(render(examples(), "json")), "markdown") == markdown()


def test_examples_render_with_less():
    choices = Options(detail="answer"), Options(mode="worksheet")
    sizes = [len(markdown()), *(len(render(examples(), "markdown", options)) for options in choices)]
    assert sizes == sorted(set(sizes), reverse=True)
