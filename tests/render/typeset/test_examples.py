"""Every example, in each format that is set from the layout tree."""

import io
from functools import cache
from pathlib import Path

import pytest
from pypdf import PdfReader

from symctrl.render import Options, figures
from symctrl.render.frame import build
from symctrl.render.library import library
from symctrl.render.typeset.cells import columns
from symctrl.render.typeset.html import render_html
from symctrl.render.typeset.pdf import render_pdf, render_typst
from symctrl.render.typeset.terminal import render_text
from symctrl.runner import solve_file

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_an_example_is_set_in_every_format(path, monkeypatch):
    # Drawing is slow, so the first figure of each kind stands in for the rest.
    draw, firsts = cache(figures.draw), {}
    monkeypatch.setattr(figures, "draw", lambda figure, *rest: draw(firsts.setdefault(type(figure), figure), *rest))
    options = Options()
    document = build(solve_file(path), options, "drawn")
    arguments = document, options, library(None).skins
    assert "#text(size: 0." not in render_typst(*arguments), "a formula had to be shrunk"
    assert "Problem" in PdfReader(io.BytesIO(render_pdf(*arguments))).pages[0].extract_text()
    assert '<details class="answer"' in render_html(*arguments)
    text = render_text(document, options, width=80)
    assert max(map(columns, text.splitlines())) <= 80
    assert "\\" not in text


def test_the_notebook_runs_and_shows_its_solutions():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(EXAMPLES / "notebook.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120, resources={"metadata": {"path": EXAMPLES}}).execute()
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any(r"\boxed" in output.get("text/markdown", "") for output in outputs)
    assert any("text/latex" in output for output in outputs)
