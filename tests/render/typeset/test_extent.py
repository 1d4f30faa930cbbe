import pytest
from kit import EXAMPLES

import symctrl
from symctrl.render import shapes
from symctrl.render.typeset.extent import extent, labelled_arrow
from symctrl.render.typeset.measure import box
from symctrl.render.typeset.parse import MathError, parse

FORMULAS = [
    r"x = -12(s + 3)(s - 45) \approx 0.5e^{-t - 1} \cdot 1(t - 2)",
    r"\quad {}+ 3\left[x(x - 4) + \frac{a + b}{2}\right] - \sin t",
    r"A = \begin{bmatrix} s + 1 & -\dfrac{1}{s - 2} \\[10pt] 0 & 17 \end{bmatrix}^{-1} + B",
    r"\begin{bmatrix} \begin{vmatrix} 1 & s - 2 \\ 3 & 4 \end{vmatrix} & 1 + x \\[15pt] 0 & 1 \end{bmatrix} = 0",
    r"\left[\begin{array}{c|c} 1 & 22 \\ 333 & 4 \end{array}\right] \xrightarrow{\substack{a \leftarrow b - c \\ d}} x",
    r"\begin{cases} x = a + b \\ y = c \end{cases}, \qquad \text{a - b} = \lim_{s \to 0} y - x",
    r"\mathrm{adj}(A)^{\mathrm{T}} + \mathrm{row}_2 \mathrm{x1} \mathrm{}",
    r"\begin{bmatrix} 1 & 2 \\ 3 \\ \end{bmatrix}",
    r"\textstyle \frac{a}{b} + \frac{c}{d} \hspace{3em} + x^ - y",
    r"x^2_1 + y'_2 - \mathop{\mathrm{res}}_{s} \sum_{k=0}^{n} \overset{!}{=} \sqrt[3]{x} \frac12 \frac {a}{b}",
    r"\left\lbrace a \right. \underbrace{a + b}_{c} \text{if } \mathbf x \bar x \mathbf{+} x \dots + y",
]


@pytest.mark.parametrize("tex", FORMULAS)
def test_the_pieces_add_up_to_the_whole(tex):
    assert extent(tex) == pytest.approx(box(parse(tex)))


def test_so_they_do_for_every_kind_of_node(formulas):
    for tex in formulas:
        assert extent(tex) == pytest.approx(box(parse(tex))), tex


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_and_for_all_that_the_examples_measure(path, monkeypatch):
    measured = {}
    monkeypatch.setattr(shapes, "extent", lambda tex: measured.setdefault(tex, extent(tex)))
    symctrl.solve_file(path).render("latex")
    assert measured
    for tex, found in measured.items():
        assert found == pytest.approx(box(parse(tex))), tex


def test_an_arrow_is_as_wide_as_under_its_whole_stack():
    labels = [r"R_1 \leftrightarrow R_2", r"R_3 \leftarrow R_3 - \frac{12}{5}R_1"]
    whole = r"\xrightarrow{\substack{" + r" \\ ".join(labels) + "}}"
    assert labelled_arrow(labels) == pytest.approx(box(parse(whole))[0])


def test_a_fault_is_reported_for_the_whole_formula():
    with pytest.raises(MathError, match=r"1 \+ \\unknown"):
        extent(r"1 + \unknown")
