import io
import json
import sys

import pytest
import typst
from pypdf import PdfReader

from symctrl.errors import InputError, SymctrlError
from symctrl.render.document import AnswerSpace, Display, Document, Math, Paragraph, Problem, Text
from symctrl.render.typeset import commands
from symctrl.render.typeset.measure import width
from symctrl.render.typeset.pdf import render_pdf, render_typst
from symctrl.render.typeset.typst_math import typst_math


def pages(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


def test_no_formula_is_much_wider_than_measured(formulas):
    measures = "".join(f"measure($ {typst_math(tex)} $).width / 11pt," for tex in formulas)
    source = f"#context [#metadata(({measures})) <widths>]".encode()
    widths = json.loads(typst.query(source, "<widths>", field="value", one=True, ignore_system_fonts=True))
    ratios = [round(true / width(tex), 2) for tex, true in zip(formulas, widths, strict=True)]
    assert all(0.88 <= ratio <= 1.01 for ratio in ratios), str(ratios)


def test_every_command_compiles_where_it_could_be_taken_for_syntax(page):
    signs = [*commands.SYMBOLS, *commands.CHARACTERS, *commands.OPERATORS, *commands.SPACES]
    signs += [f"{name}{{x}}" for name in (*commands.ACCENTS, *commands.FONTS, *commands.TEXT_FONTS, *commands.ARROWS)]
    signs += ["{}", r"\phantom{x}", r"\boxed{x}", r"\big.", r"\left.\right.", r"\text{}", r"\overbrace{x}^{y}", "^2"]
    runs = [Math(rf"{sign} \frac{{{sign}}}{{a {sign} 1 {sign} }} \sqrt{{{sign}}}") for sign in signs]
    assert len(pages(render_pdf(*page(*(Paragraph((run,)) for run in runs))))) > 1


def test_text_stays_text(page):
    typed = r'50% & #read("x") *a* _b_ $c$ \input <d> @e // f ] `g` = h'
    (sheet,) = pages(render_pdf(*page(Paragraph((Text(typed),)), title=typed[:20])))
    assert typed.replace(" ", "") in sheet.extract_text().replace(" ", "")


def test_the_bytes_are_the_same_every_time(page):
    arguments = page(Paragraph((Text("Émile Σοφία Đặng Иван\u200b"),)))
    pdf = render_pdf(*arguments)
    assert pdf == render_pdf(*arguments)
    assert b"CreationDate" not in pdf


def test_a_long_derivation_breaks_across_pages(page):
    sheets = pages(render_pdf(*page(Display(tuple(("", f"= {1000 + k}") for k in range(80))), paper="letter")))
    assert len(sheets) > 1
    assert "1000" in sheets[0].extract_text()
    assert "1079" in sheets[-1].extract_text()
    assert sheets[0].mediabox.width == 612


def test_a_worksheet_starts_on_its_first_page(page):
    _, options, environment = page()
    problem = Problem((Text("Problem"),), "1", question=(Paragraph((Text("Find it."),)),), solution=(AnswerSpace(8),))
    sheets = pages(render_pdf(Document((problem,) * 3, title=(Text("Quiz"),)), options, environment))
    assert [sheet.extract_text().count("Find it.") for sheet in sheets] == [2, 1]


def test_a_missing_glyph_names_the_font(page, monkeypatch):
    own_fonts = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(typst, "Fonts", lambda **settings: own_fonts)
    with pytest.raises(SymctrlError, match=r"王 \(U\+738B\): install Noto Serif CJK"):
        render_pdf(*page(title="É 王"))


def test_a_missing_extra_gives_the_line_that_installs_it(page, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(SymctrlError, match="pip install typst"):
        render_pdf(*page())


@pytest.mark.parametrize(
    ("skin", "error", "message"),
    [
        ("{% if %}", InputError, "line 1 of skins/typst.jinja"),
        ("{{ nothing }}", InputError, "'nothing' is undefined"),
        ("#nothing", SymctrlError, "unknown variable: nothing .check skins/typst.jinja"),
    ],
)
def test_a_broken_skin_is_named(page, tmp_path, skin, error, message):
    (tmp_path / "skins").mkdir()
    (tmp_path / "skins/typst.jinja").write_text(skin)
    with pytest.raises(error, match=message):
        render_pdf(*page(templates=tmp_path))


def test_a_formula_that_cannot_be_broken_stays_on_the_page(page):
    source = render_typst(*page(Display((("7" * 170,),))))
    assert "#text(size: 0.5em)[$ 777" in source
