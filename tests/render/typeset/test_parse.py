import random
import re
import shutil
import subprocess

import pytest

from symctrl.render.typeset import commands
from symctrl.render.typeset.parse import MathError, parse, spelt_out
from symctrl.render.typeset.tree import Atom, Fraction, Row, Scripts


def test_a_bare_argument_is_one_character():
    x = Atom("x", font="italic")
    assert parse(r"\frac12 x^23.5") == Row((Fraction(Atom("1"), Atom("2")), Scripts(x, sup=Atom("2")), Atom("3.5")))


def test_an_array_keeps_its_bars_rules_and_gaps():
    (table,) = parse(r"\begin{array}{cc|r} 1 & 2 & 3 \\[5pt] \hline 4 \\ \end{array}").items
    assert (table.aligns, table.bars, table.rules, table.gaps) == ("ccr", (2,), (1,), (0.5, 0.0))
    assert [len(row) for row in table.rows] == [3, 3]


def test_signs_typed_as_themselves_are_spelt_out():
    assert parse(spelt_out(r"λt ≤ −1 \text{ λ}")) == parse(r"\lambda t \le -1 \text{ λ}")


@pytest.mark.parametrize(
    ("tex", "cause"),
    [
        (r"\input{notes}", r"the command \input is not supported"),
        (r"\text{\input{notes}}", "plain words"),
        ("^^5cinput", "lacks its argument"),
        ("50%", r"write \%"),
        ("a & b", "& is out of place"),
        ("a}", "} is out of place"),
        ("{a", "} is missing"),
        (r"\left( a", r"\right is missing"),
        ("x^2^3", "needs braces"),
        (r"\frac{1}", "lacks its argument"),
        (r"\begin{document}", "the environment document"),
        (r"\begin{bmatrix} 1 \end{pmatrix}", r"\end{bmatrix} is missing"),
        (r"\begin{array}{c} 1 & 2 \end{array}", "too many columns"),
        ("{" * 500 + "}" * 500, "nested too deeply"),
    ],
)
def test_what_is_outside_the_subset_is_refused_with_the_cause(tex, cause):
    with pytest.raises(MathError, match=re.escape(cause)):
        parse(tex)


def accepted(tex):
    try:
        parse(tex)
    except MathError:
        return False
    return True


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_whatever_is_accepted_compiles_in_pdflatex(tmp_path):
    pieces = r"""x 1 + ' ' ^ ^ _ { } {a} {b} [ ] ( \frac \sqrt \bar \mathbf \text \left \right \big \sum \sin \limits
        \, \boxed \not = \underbrace \overset \xrightarrow \displaystyle \dots \alpha""".split()  # noqa: SIM905
    chance = random.Random(5)
    jumbles = ("".join(p + chance.choice(["", " "]) for p in chance.choices(pieces, k=4)) for _ in range(6000))
    names = [*commands.SYMBOLS, *commands.OPERATORS, *commands.SPACES]
    body = "\n\n".join(f"${tex}$" for tex in [*names, *filter(accepted, jumbles)])
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\newcommand\lt{<}\newcommand\gt{>}"
    (tmp_path / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}")
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "all"], cwd=tmp_path, capture_output=True, text=True)
    assert not (errors := re.findall(r"^l\.\d+ .*", run.stdout, re.MULTILINE)), str(errors)
    assert run.returncode == 0
