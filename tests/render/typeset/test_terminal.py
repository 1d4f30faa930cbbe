import re
from textwrap import dedent

import pytest

from symctrl.render.document import Display, Paragraph, Text
from symctrl.render.typeset.cells import columns
from symctrl.render.typeset.linear import linear
from symctrl.render.typeset.parse import parse
from symctrl.render.typeset.terminal import render_text
from symctrl.render.typeset.text_math import text_math


def drawn(tex, room=80):
    return "".join(line.rstrip() + "\n" for line in text_math(parse(tex), room).lines)


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\dot{\hat{x}}", "x\u0302\u0307"),
        (r"2e^{-t} - \lambda_1^2", "2e⁻ᵗ − λ₁²"),
        (r"\frac{1}{2}t", "(1/2)t"),
        (r"\frac{1}{2t}", "1/(2t)"),
        (r"-\frac{s + 1}{s^2}", "−(s + 1)/(s²)"),
        (r"\frac{\frac{a}{b}}{c}", "(a/b)/c"),
        (r"\sqrt{3}t + \sqrt{3t}", "√3·t + √(3t)"),
        (r"e^{-t/2}x", "e^(−t/2) x"),
        (r"\dot{\mathbf{x}} = \begin{bmatrix} 1 & -2 \\ 0 & s - 1 \end{bmatrix}", "ẋ = [1, −2; 0, s − 1]"),
    ],
)
def test_a_formula_in_one_line_reads_one_way_only(tex, text):
    assert linear(parse(tex)) == text


def test_a_matrix_stands_in_tall_brackets():
    tex = r"A = \left[\begin{array}{c|c} 1 & \frac12 \\ 0 & 0 \\ 100 & -2t \end{array}\right]^{-1}"
    assert drawn(tex) == dedent("""\
            ⎡  1  │ 1/2 ⎤⁻¹
        A = ⎢  0  │  0  ⎥
            ⎣ 100 │ −2t ⎦
    """)


def test_a_line_is_broken_at_an_equals_sign_before_a_plus_or_within_brackets():
    assert drawn("p = s^2 + 4s + 3 = (s + 1)(s + 3)", room=28) == "p = s² + 4s + 3\n = (s + 1)(s + 3)\n"


def test_a_minus_sign_does_not_touch_a_fraction_bar():
    assert "− ─────" in drawn(r"-\frac{1}{s + 1}")


def test_every_line_of_a_formula_has_the_same_width(formulas):
    for tex in formulas:
        for room in (30, 100):
            assert len({columns(line) for line in text_math(parse(tex), room).lines}) == 1


def test_wide_formulas_are_broken_and_lose_nothing(page):
    entries = [" + ".join(f"{100 + 10 * k + term}t" for term in range(8)) for k in range(4)]
    matrix = r"\begin{{bmatrix}} {} & {} \\ {} & {} \end{{bmatrix}}".format(*entries)
    document, options, _ = page(Display((("x", f"= {matrix}{matrix}"),), boxed=True))
    text = render_text(document, options, width=60)
    assert max(map(columns, text.splitlines())) <= 60
    assert sorted(re.findall(r"\d+t", text)) == sorted(re.findall(r"\d+t", matrix * 2))


def test_control_characters_do_not_reach_the_terminal(page):
    document, options, _ = page(Paragraph((Text("a\x1b[2Jb"),)), title="\x1b[31m")
    assert "\x1b" not in render_text(document, options)
