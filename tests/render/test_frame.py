import re
import shutil
import subprocess

import pytest
from render_kit import (
    KitAsked,
    KitChecked,
    KitContinued,
    KitFound,
    KitFree,
    KitWorked,
    compile_latex,
    katex_faults,
    num,
    overfull,
    rendered,
    s,
    templates,
    trace,
    x,
    y,
)  # fmt: skip

from symctrl.errors import InputError
from symctrl.render import Options, RenderWarning, render
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Case, Failure, Heading, Sheet

STEPS = (KitAsked(x), KitWorked(y), KitContinued(s), KitWorked(y), KitFound(num(7)), KitChecked(x))
ZERO = Statement(x, "=", num(0))


def outline(markdown):
    """Each paragraph, with the displays left out."""
    return [part.strip() for part in markdown.split("\n\n") if not part.startswith("$$")]


def test_a_key_numbers_its_steps(tmp_path):
    assert outline(rendered(tmp_path, trace(*STEPS))) == [
        "## Problem 1", "Find $x$.", "### Step 1. Work", "We have", "Also $s$.", "### Step 2. Work", "We have",
        "**Answer**", "**Check.** It gives $x$.",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"detail": "answer"}, ["Text", "Find $x$.", "**Answer**"]),
        ({"mode": "answers"}, []),
        ({"mode": "worksheet"}, ["Text", "Find $x$.", '<div style="height: 7cm"></div>']),
    ],
)
def test_modes(tmp_path, options, expected):
    entry = trace(*STEPS, heading=Heading(text="Text", points="5"))
    assert outline(rendered(tmp_path, entry, **options)) == ["## Problem 1 (5 points)", *expected]


def test_parts_share_the_text_and_a_failure_keeps_its_place(tmp_path):
    failed = Failure(Heading("2", "a", "Shared", "First"), "expm", "A is $not$ square\n  [1 2]\n     ^")
    solved = trace(KitAsked(x), heading=Heading("2", "b", "Shared", points="1"))
    assert outline(rendered(tmp_path, failed, solved)) == [
        "## Problem 2", "Shared", "### Part (a)", "First", r"**Not solved:** A is \$not\$ square",
        "### Part (b) (1 point)", "Find $x$.",
    ]  # fmt: skip


def test_boxes_that_follow_one_another_become_one(tmp_path):
    markdown = rendered(tmp_path, trace(KitFound(x), KitFound(y)))
    assert "\\boxed{\\begin{gathered} x \\\\\ny \\end{gathered}}" in markdown


def test_methods_share_the_question(tmp_path):
    steps = (KitAsked(x), KitFound(y))
    entries = trace(*steps), trace(*steps, method="series", summary=(KitContinued(s),))
    assert outline(rendered(tmp_path, *entries))[1:] == [
        "Find $x$.", "### Method 1: Laplace transform", "**Answer**", "### Method 2: Power series", "**Answer**",
        "Also $s$.",
    ]  # fmt: skip
    assert rendered(tmp_path, *entries, mode="answers") == "## Problem 1\n\n$$\n\\boxed{y}\n$$\n"


@pytest.mark.parametrize("detail", ["full", "answer"])
def test_conditions_and_cases_are_never_left_out(tmp_path, detail):
    cases = (Case((ZERO,), (KitAsked(y), KitFound(y))), Case((ZERO, Statement(y, ">", s)), refusal="singular"))
    entry = trace(KitFound(x), conditions=(Statement(x, "!=", num(0)),), cases=(*cases, Case((ZERO,))))
    assert outline(rendered(tmp_path, entry, detail=detail))[1:] == [
        "**Answer**", r"This holds provided $x \ne 0$.", "### Special case: $x = 0$", "**Answer**",
        r"### Special case: $x = 0$ and $y \gt s$", "**No answer in this case:** singular",
    ]  # fmt: skip


AWKWARD = r"50% & a_b #1 \input{notes} <script>x</script> [x] ~^ costs $5 or $6"


def pdf_text(folder):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    return subprocess.run(["pdftotext", folder / "sheet.pdf", "-"], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("format", ["latex", "exam"])
def test_user_text_stays_text_in_latex(tmp_path, format):
    text = f"{AWKWARD}\n\nwith $ω_n^2 ≤ 1$, 5 kΩ, x₁ → 2 m², Erdős, Łukasz, Ṛta, `a` and {'long' * 40}"
    entry = trace(KitFree(((x, "[a]"), ("[b]", x / y))), heading=Heading("1_%", "a&", text, AWKWARD, "2.5"))
    sheet = Sheet((entry,), title=AWKWARD, author="Zoë Müller", course="C#", date="[today]")
    source = render(sheet, format, Options(templates=templates(tmp_path, "{{ table(step.a) }}")))
    assert overfull(compile_latex(source, tmp_path)) == []
    printed = pdf_text(tmp_path)
    assert printed.count(r"\input{notes} <script>x</script> [x]") >= 2
    assert "costs $5 or $6" in printed


def test_user_text_stays_text_in_markdown(tmp_path):
    markdown = rendered(tmp_path, trace(heading=Heading(text=f"1. {AWKWARD}\n\n- and $a<b$")))
    assert "<" not in markdown
    assert outline(markdown)[1].startswith(r"1\. 50% &amp; a\_b \#1 \\input{notes}")
    assert outline(markdown)[2] == r"\- and $a\lt b$"
    assert katex_faults(markdown) == []


def test_words_inside_math_stay_text_in_markdown(tmp_path):
    markdown = rendered(tmp_path, trace(heading=Heading(text=r"$x_\text{<script>} + \textbf{a<b*c \{d\}}$")))
    assert "<" not in markdown
    assert katex_faults(markdown) == []


def test_unsafe_math_is_shown_as_typed(tmp_path):
    with pytest.warns(RenderWarning, match="shown as typed"):
        source = rendered(tmp_path, trace(heading=Heading(text=r"$\input{notes}$")), format="latex")
    assert r"\$\textbackslash{}input\{notes\}\$" in source


@pytest.mark.parametrize("name", ["王小明", "Γιώργος", "Nguyễn Hải"])
def test_other_scripts_name_their_engine(name):
    with pytest.warns(RenderWarning, match="xelatex or lualatex"):
        source = render(Sheet((), author=name), "latex")
    assert name in re.sub(r"\\(?:cjk|other)text|[{}]", "", source)
    assert source.startswith("% !TEX program = xelatex")


def test_printanswers_switches_the_exam_key_on(tmp_path):
    worksheet = rendered(tmp_path, trace(*STEPS, heading=Heading(points="4")), format="exam", mode="worksheet")
    compile_latex(worksheet, tmp_path)
    assert "4 points" in pdf_text(tmp_path)
    assert "Answer" not in pdf_text(tmp_path)
    compile_latex(worksheet.replace(r"% \printanswers", r"\printanswers"), tmp_path)
    assert "Answer" in pdf_text(tmp_path)


def test_a_fragment_compiles_inside_another_document(tmp_path):
    fragment = rendered(tmp_path, trace(*STEPS), format="latex", fragment=True)
    assert "documentclass" not in fragment
    compile_latex(
        rf"\documentclass{{report}}\usepackage{{amsmath}}\begin{{document}}{fragment}\end{{document}}", tmp_path
    )


@pytest.mark.parametrize("options", [{"digits": 0}, {"paper": "a5"}, {"mode": "exam"}])
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        Options(**options)
