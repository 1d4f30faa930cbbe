from pathlib import Path

import pytest

from symctrl.render.document import Document, Problem, Text
from symctrl.render.library import library
from symctrl.render.options import Options


@pytest.fixture(scope="session")
def formulas():
    """Between them, these use every kind of node."""
    return Path(__file__).with_name("formulas.txt").read_text(encoding="utf-8").splitlines()


@pytest.fixture
def page():
    """The arguments of a renderer, for one problem with these blocks as its solution."""

    def arguments(*blocks, title="Homework", **settings):
        problem = Problem((Text("Problem 1"),), "1", solution=blocks)
        options = Options(**settings)
        return Document((problem,), title=(Text(title),)), options, library(options.templates).skins

    return arguments
