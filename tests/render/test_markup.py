import os

import pytest
from render_kit import A, KitContinued, KitFree, KitWorked, grid, num, rendered, s, templates, trace, x, y

import symctrl
from symctrl.errors import InputError
from symctrl.render import Options, copy_templates, render, render_for_notebook, render_with_files
from symctrl.trace.claims import Statement, equal
from symctrl.trace.figures import PoleZeroMap
from symctrl.trace.solution import Sheet

NORM_IN_A_TABLE = "|  |\n|:-:|\n| $\\Vert x\\Vert \\vert y\\vert$ |"
WORDS_IN_MATH = r"${{\lt }\text{b}{\gt }} {\textbf{a}{\ast }{\lbrace }} \text{a\_b}$"


@pytest.fixture
def words(tmp_path):
    def written(body, a=None, b=None, **options):
        markdown = rendered(tmp_path, trace(KitFree(a, b)), free=body, **options)
        return markdown.removeprefix("## Problem 1\n\n").rstrip("\n")

    return written


@pytest.mark.parametrize(
    ("body", "a", "expected"),
    [
        ("one\n   two\n\nthree", None, "one two\n\nthree"),
        ("# Title {{ step.a }}\nText", x, "### Step 1. Title $x$\n\nText"),
        ("**So {{ step.a }}** then", x, "**So $x$** then"),
        ("{{ step.a }}", "**$x$** # <b>", r"\*\*\$x\$\*\* \# &lt;b&gt;"),
        (r"$\det{{ step.a | tex }} + a_{ {{ 2 }} }$", x, r"$\det x + a_{ 2 }$"),
        ("{{ step.a | series }}.", (x, y, s), "$x$, $y$ and $s$."),
        ("{{ step.a | series('or') }}", (x, "it's"), "$x$ or it's"),
        ("{{ step.a | series }}", (Statement(s, "<", x), Statement(x, "<=", y)), r"$s \lt x \le y$"),
        ("{{ step.a | series }}", (Statement(s, "<", x), Statement(x, ">", y)), r"$s \lt x$ and $x \gt y$"),
        ("{{ step.a | join('; ') }}", (x, y), "$x$; $y$"),
        ("So {{ display(step.a, None) }}.", (x, y), "So\n\n$$\nx, \\qquad y\n$$"),
        ("{{ display(step.a, 'with', step.a) }}", x, "$$\nx \\quad \\text{with} \\quad x\n$$"),
        ("{{ display(step.a) }}", (), "## Problem 1"),
        ("{{ boxed(step.a) }}", equal(x, y), "$$\n\\boxed{x = y}\n$$"),
        ("{{ system(step.a) }}", (equal(x, y), equal(y, s)), "$$\n\\begin{cases} x = y \\\\\ny = s \\end{cases}\n$$"),
        ("{{ step.a }}", (KitWorked(x), KitContinued(y)), "**Work.** We have\n\n$$\nx\n$$\n\nAlso $y$."),
        ("{{ table(step.a, ['a', 'b']) }}", ((x, "p|q"),), "| a | b |\n|:-:|:-:|\n| $x$ | p\\|q |"),
        (r"{% set norm %}$\|x\| |y|${% endset %}{{ table([[norm]]) }}", None, NORM_IN_A_TABLE),
        (r"$\text{<b>} \textbf{a*\{} \text{a\_b}$", None, WORDS_IN_MATH),
        ("By{{ cite('3.2.1', '3.2.2') }}.", None, "By (3.2.1, 3.2.2)."),
        ("{{ 2 | word }} {{ 22 | ordinal }} {{ 4 | fold }} {{ plural(1, 'row') }}", None, "two 22nd 4-fold one row"),
        ("{% set part %}**$x$**{% endset %}{{ part }}", None, "**$x$**"),
    ],
)
def test_markup(words, body, a, expected):
    assert words(body, a) == expected


def test_a_tall_formula_leaves_its_line(words):
    assert words("With {{ step.a }}, go on.", grid([1], [2], [3])).split("\n\n")[::2] == ["With", "go on."]


def test_options_reach_the_wording(words):
    body = r"{% if full %}Full {% endif %}$\mathbf{A}\ii${{ cite('1') }} {{ working(step.a) }}"
    assert words(body, KitContinued(A)) == "Full $\\mathbf{A} i$ (1)\n\nAlso $\\mathbf{A}$."
    assert words(body, KitContinued(A), detail="brief", bold=False, imaginary="j", refs=False) == "${A} j$"


def test_a_table_that_is_too_wide_names_its_entries(words):
    long = [sum((num(k + 10 * row) * s**k for k in range(2, 9)), x) for row in range(3)]
    table, where, definitions = words("{{ table([step.a]) }}", long).split("\n\n")
    assert table.endswith("| $m_1$ | $m_2$ | $m_3$ |")
    assert where == "where"
    assert "m_3 &= x + 22s^2" in definitions


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("{{ step.missing }}", r"kit.jinja, line 11, macro kit_free: .*missing"),
        ("{% if %}", r"kit.jinja, line 11, macro kit_free"),
        ("{{ step.__class__.__mro__ }}", "unsafe"),
        (r"$\input{notes}$", r"kit_free: the command \\input is not supported"),
    ],
)
def test_a_faulty_template_is_located(words, body, message):
    with pytest.raises(InputError, match=message):
        words(body)


def test_one_macro_can_be_replaced_and_an_edit_is_seen(tmp_path):
    for name in ("Exercise", "Aufgabe"):
        (tmp_path / "sheet.jinja").write_text(f"{{% macro problem(n, points) %}}{name} {{{{ n }}}}{{% endmacro %}}")
        assert rendered(tmp_path, trace(KitWorked(x))).startswith(f"## {name} 1\n\n### Step 1. Work")


def test_an_edit_is_seen_in_an_included_file_of_any_name(tmp_path):
    (tmp_path / "sheet.jinja").write_text('{% macro problem(n, points) %}{% include "name.txt" %}{% endmacro %}')
    sheet, options = Sheet((trace(KitWorked(x)),)), Options(templates=templates(tmp_path, ""))
    for time, name in enumerate(("Exercise", "Aufgabe")):
        (tmp_path / "name.txt").write_text(name)
        os.utime(tmp_path / "name.txt", (time, time))
        assert render(sheet, "markdown", options).startswith(f"## {name}\n")


@pytest.mark.parametrize(
    ("file", "macro", "words"),
    [
        ("eigen", "eigenvectors(step)", "My words"),
        ("eigen", "meaning_of_p(new)", "With My words,"),
        ("duality", "mine()", "Answer"),
    ],
)
def test_a_file_that_others_import_from_can_be_replaced_in_part(tmp_path, file, macro, words):
    (tmp_path / "steps").mkdir()
    (tmp_path / f"steps/{file}.jinja").write_text(f"{{% macro {macro} %}}My words{{% endmacro %}}")
    solutions = [symctrl.diagonalize("[0 1; -2 -3]"), symctrl.expm("[0 1; -2 -3]", method="all")]
    assert words in "".join([solution.render(templates=tmp_path) for solution in solutions])


def test_copied_templates_change_nothing_and_edits_are_kept(tmp_path):
    plain, copied = tmp_path / "plain", tmp_path / "copied"
    plain.mkdir()
    assert copied / "skins/latex.jinja" in copy_templates(copied)
    entry = trace(KitWorked(x))
    assert rendered(copied, entry, format="latex") == rendered(plain, entry, format="latex")
    (copied / "sheet.jinja").write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        copy_templates(copied)
    assert (copied / "sheet.jinja").read_text() == "mine"


def test_a_step_with_no_template_is_named():
    with pytest.raises(InputError, match=r"kit_worked\(step\)"):
        render(Sheet((trace(KitWorked(x)),)), "markdown")


@pytest.mark.parametrize(("format", "name"), [("markdown", "art/figure-1.svg"), ("latex", "art/figure-1.pdf")])
def test_figures_are_side_files(tmp_path, format, name):
    pytest.importorskip("matplotlib")
    sheet = Sheet((trace(KitFree(PoleZeroMap(((-1.0, 0.0),)))),))
    folder = templates(tmp_path, "{{ step.a }}")
    result = render_with_files(sheet, format, Options(templates=folder, figure_folder="art"))
    assert list(result.files) == [name]
    assert name in result.content
    assert "](data:image/png;base64,iVBOR" in render_for_notebook(sheet, Options(templates=folder))
    assert "figure-1" not in render(sheet, format, Options(templates=folder))
