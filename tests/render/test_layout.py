import random
import re

import pytest
from render_kit import (
    A,
    KitFound,
    KitFree,
    KitWorked,
    compile_latex,
    exp,
    fragile_lines,
    grid,
    katex_faults,
    num,
    overfull,
    rendered,
    s,
    t,
    trace,
    x,
    y,
)  # fmt: skip

from symctrl.algebra import expression as node
from symctrl.render import Options
from symctrl.render.layout import Layout, System
from symctrl.render.options import LINE_WIDTH
from symctrl.render.printer import Printer
from symctrl.render.typeset.measure import width
from symctrl.trace.claims import Equal, RowOperation, RowReduction, RowStage, Statement


def layout(**options):
    return Layout(Printer(Options(**options)), LINE_WIDTH)


def wide_cases():
    """Every coefficient is a different number of four digits, so that a lost term can be noticed."""
    coefficients = iter(random.Random(5).sample(range(1000, 10000), 9000))

    def c():
        return num(next(coefficients))

    def polynomial(degree):
        return node.Sum(tuple(c() * s ** (k + 1) for k in reversed(range(degree))))

    def modes(count):
        return node.Sum(tuple(c() * exp(num(-k - 1) * t) * node.Call("cos", num(2) * t) for k in range(count)))

    def matrix(rows, columns, entry, split=0):
        return grid(*[[entry() for _ in range(columns)] for _ in range(rows)], split=split)

    def reduction(rows, columns, entry):
        operations = (RowOperation("add", 2, 1, entry()), RowOperation("scale", 1, factor=num("-1/2")))
        stages = [RowStage(operations, matrix(rows, columns, entry, columns // 2)) for _ in range(2)]
        return RowReduction(matrix(rows, columns, entry, columns // 2), tuple(stages))

    Phi = node.MatrixExp(A, t)
    return {
        "sum": Equal((x, polynomial(25), polynomial(3))),
        "long first side": Equal((polynomial(14), num(0))),
        "product": Equal((x, node.Product(tuple(polynomial(2) for _ in range(9))))),
        "factor of a sum": Equal((x, exp(-t) * polynomial(20), -(polynomial(20)))),
        "quotient": Equal((x, polynomial(14) / polynomial(17))),
        "huge quotient": Equal((x, polynomial(70) / polynomial(3))),
        "root and power": Equal((x, node.Call("sqrt", polynomial(14)), polynomial(14) ** 2, exp(polynomial(20)))),
        "by columns": Equal((Phi, matrix(4, 4, lambda: modes(2)))),
        "by entries": Equal((Phi, matrix(3, 3, lambda: modes(7)))),
        "order eight": Equal((Phi, matrix(8, 8, lambda: modes(5)))),
        "column": Equal((x, matrix(3, 1, lambda: modes(8)))),
        "row": Equal((x, matrix(1, 6, lambda: polynomial(3) / polynomial(2)))),
        "many columns": Equal((A, matrix(4, 24, c))),
        "matrix product": Equal((A, matrix(5, 5, c) * matrix(5, 5, c) * node.Inverse(matrix(5, 5, c)) * A)),
        "scaled": Equal((A, num(1) / polynomial(6) * matrix(4, 4, lambda: polynomial(3)))),
        "determinant": Equal((node.Call("det", A), node.Call("det", matrix(6, 6, lambda: polynomial(2))))),
        "blocks": Equal((A, node.Blocks((tuple(matrix(4, 4, c) for _ in range(4)),)))),
        "integral": Equal((x, node.Integral(matrix(2, 2, lambda: modes(2)) * matrix(2, 1, lambda: modes(2)), s, x, y))),
        "inverse transform": Equal((x, node.InverseTransform(node.Sum(tuple(c() / polynomial(2) for _ in range(9)))))),
        "short reduction": reduction(3, 4, c),
        "wide reduction": reduction(8, 16, c),
        "symbolic reduction": reduction(2, 2, lambda: polynomial(12)),
        "system": (Statement(x, "=", polynomial(20)), Statement(y, "=", polynomial(2) / s)),
        "tall fractions": Equal((A, matrix(3, 3, lambda: polynomial(10) / polynomial(10)))),
        "long chain": Equal((x, *(polynomial(6) for _ in range(70)))),
    }


WIDE = wide_cases()


@pytest.mark.parametrize("boxed", [False, True])
@pytest.mark.parametrize("name", WIDE)
def test_a_wide_formula_fits_and_loses_nothing(name, boxed):
    item = System(WIDE[name]) if name == "system" else WIDE[name]
    laid = layout().display([item], boxed)
    shown = [display.tex for display in (*laid.displays, *laid.definitions)]
    assert max(map(width, shown)) <= LINE_WIDTH + 0.5
    assert set(re.findall(r"\d{4}", " ".join(shown))) == set(re.findall(r"\d{4}", layout().inline(item)))


def wide_document(folder, format):
    steps = [KitFree(item) if name == "system" else KitWorked(item) for name, item in WIDE.items()]
    steps += [
        KitFound(WIDE[name]) for name in ("by columns", "by entries", "order eight", "tall fractions", "long chain")
    ]
    return rendered(folder, trace(*steps), format=format, free="{{ system(step.a) }}")


@pytest.mark.parametrize("format", ["latex", "exam"])
def test_pdflatex_finds_nothing_off_the_page(tmp_path, format):
    assert overfull(compile_latex(wide_document(tmp_path, format), tmp_path)) == []


def test_wide_formulas_survive_markdown(tmp_path):
    markdown = wide_document(tmp_path, "markdown")
    assert fragile_lines(markdown) == []
    assert katex_faults(markdown) == []


def test_a_matrix_is_spelt_out_once_but_a_box_stands_alone():
    page = layout()
    first, again, boxed = (page.display([WIDE["by columns"]], box) for box in (False, False, True))
    assert first.definitions
    assert (again.displays, again.definitions) == (first.displays, ())
    assert again.recalled == (r"\boldsymbol{\phi}_1, \dots, \boldsymbol{\phi}_4",)
    assert r"\cos" in boxed.displays[0].tex


def test_a_name_given_anew_is_not_recalled_for_its_old_meaning():
    page = layout()
    for name in ("by columns", "by entries"):
        page.display([WIDE[name]])
    assert page.display([WIDE["by columns"]]).definitions


def test_short_items_stand_side_by_side():
    (display,) = layout().display([Equal((x, num(1))), Equal((y, num(2)))]).displays
    assert display.rows == ((r"x = 1, \qquad y = 2",),)


def test_short_links_share_a_line():
    long = node.Sum(tuple(num(k) * s**k for k in range(2, 15)))
    (display,) = layout().display([Equal((x, long, y + s, t + s, num(3)))]).displays
    assert display.rows[0][0] == "x"
    assert display.rows[-1][1].endswith("= t + s = 3")
    assert len(display.rows) == 2


def test_brief_keeps_the_ends_of_a_chain_and_of_a_reduction():
    stages = tuple(RowStage((RowOperation("swap", 1, 2),), grid([k])) for k in (7, 8))
    brief = layout(detail="brief")
    assert brief.display([Equal((x, y + s, num(3)))]).displays[0].tex == "x = 3"
    assert re.findall(r"\d", brief.display([RowReduction(grid([6]), stages)]).displays[0].tex) == ["6", "8"]


@pytest.mark.parametrize(
    ("operation", "label"),
    [
        (RowOperation("swap", 1, 2), r"R_1 \leftrightarrow R_2"),
        (RowOperation("add", 2, 1, num(-1)), r"R_2 \leftarrow R_2 - R_1"),
        (RowOperation("add", 2, 1, num(-3)), r"R_2 \leftarrow R_2 - 3R_1"),
        (RowOperation("add", 2, 1, x + y), r"R_2 \leftarrow R_2 + (x + y)R_1"),
        (RowOperation("scale", 2, factor=num("1/2")), r"R_2 \leftarrow \frac{1}{2}R_2"),
    ],
)
def test_row_operations_label_their_arrow(operation, label):
    reduction = RowReduction(grid([1], [2]), (RowStage((operation,), grid([1], [0])),))
    assert rf"\xrightarrow{{{label}}}" in layout().inline(reduction)


def test_a_relation_is_approximate_only_beside_a_rounded_side():
    chain = Equal((x, num("0.25", True), num("1/3"), num("1/3", True), y, s))
    assert layout().inline(chain) == r"x = 0.25 = \frac{1}{3} \approx 0.3333 \approx y = s"


def test_numbered_equations_fit_and_keep_their_numbers():
    [display] = layout().numbered(WIDE["system"]).displays
    numbers = [number for number, _ in display.rows if number]
    assert numbers == [rf"({k}) \qquad" for k in range(1, len(WIDE["system"]) + 1)]
    assert width(display.tex) <= LINE_WIDTH + 0.5
