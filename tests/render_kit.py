"""Small trees, steps and sheets for the renderer's tests, and the outside tools that read its output."""

import json
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from symctrl.algebra import expression as node
from symctrl.render import Options, render
from symctrl.trace.solution import Heading, Sheet, Trace
from symctrl.trace.step import Answer, Check, Question, Step

ROOT = Path(__file__).parent.parent
s, t, x, y = map(node.Symbol, "stxy")
A = node.Name("A", bold=True)


def num(value, decimal=False):
    return node.Number(Fraction(value), decimal)


def grid(*rows, split=0):
    return node.Grid(tuple(tuple(e if isinstance(e, node.Expr) else num(e) for e in row) for row in rows), split)


def exp(argument):
    return node.Call("exp", argument)


class KitAsked(Question):
    value: object


class KitWorked(Step):
    value: object


class KitContinued(Step):
    value: object


class KitFound(Answer):
    value: object


class KitChecked(Check):
    value: object


class KitFree(Step):
    a: object = None
    b: object = None


KIT = """
{% macro kit_asked(step) %}Find {{ step.value }}.{% endmacro %}
{% macro kit_worked(step) %}
# Work
We have {{ display(step.value) }}
{% endmacro %}
{% macro kit_continued(step) %}Also {{ step.value }}.{% endmacro %}
{% macro kit_found(step) %}{{ boxed(step.value) }}{% endmacro %}
{% macro kit_checked(step) %}It gives {{ step.value }}.{% endmacro %}
"""


def templates(folder, free=""):
    """A folder with the macros of the steps above. `free` is the body of KitFree's."""
    (folder / "steps").mkdir(exist_ok=True)
    (folder / "steps/kit.jinja").write_text(f"{KIT}{{% macro kit_free(step) %}}\n{free}\n{{% endmacro %}}", "utf-8")
    return folder


def trace(*steps, heading=None, method="laplace", answer=None, **rest):
    return Trace(heading or Heading(), "expm", method, steps, answer or {}, 3, **rest)


def rendered(folder, *entries, format="markdown", free="", **options):
    return render(Sheet(entries), format, Options(templates=templates(folder, free), **options))


def compile_latex(source, folder, engine="pdflatex"):
    """The log, once the document has compiled."""
    if not shutil.which(engine):
        pytest.skip(f"{engine} is not installed")
    (folder / "sheet.tex").write_text(source, "utf-8")
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "sheet.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=300)
    log = (folder / "sheet.log").read_text("utf-8", "replace")
    assert done.returncode == 0, log[-1500:]
    return log


def overfull(log):
    """The boxes that stick out by more than 2 pt."""
    found = re.finditer(r"Overfull \\[hv]box \(([0-9.]+)pt.*", log)
    return [box[0] for box in found if float(box[1]) > 2]


_KATEX = """
const katex = require("katex"), faults = [];
for (const [tex, displayMode] of JSON.parse(require("fs").readFileSync(0, "utf8")))
  try { katex.__parse(tex, {displayMode, strict: "error"}); } catch (error) { faults.push(error.message); }
console.log(JSON.stringify(faults));
"""


def formulas(markdown):
    found = re.finditer(r"\\.|^\$\$\n(.*?)\n\$\$$|\$((?:\\.|[^$\\])+)\$", markdown, re.DOTALL | re.MULTILINE)
    return list(dict.fromkeys((each[1] or each[2], bool(each[1])) for each in found if each[1] or each[2]))


def katex_faults(markdown):
    if not shutil.which("node") or not (ROOT / "node_modules/katex").is_dir():
        pytest.skip("KaTeX is not installed: npm install --no-save --no-package-lock katex")
    assert formulas(markdown)
    done = subprocess.run(
        ["node", "-e", _KATEX],
        input=json.dumps(formulas(markdown)),
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


def fragile_lines(markdown):
    """Lines of mathematics that GitHub, Jupyter or pandoc would take for Markdown."""
    fragile = re.compile(r"^[-+] |^=$|^$|\\\\.|\\[,;{]|<|\*|\\(?:operatorname|tag|label)")
    return [line for tex, _ in formulas(markdown) for line in tex.split("\n") if fragile.search(line)]
