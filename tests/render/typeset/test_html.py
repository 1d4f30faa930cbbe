import html
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from symctrl.render.document import Answer, Display, Paragraph, Section, Text, Working
from symctrl.render.typeset.alphabets import styled_letter
from symctrl.render.typeset.html import render_html
from symctrl.render.typeset.mathml import mathml

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
ARITY = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}
PROBE = """<script>
document.fonts.ready.then(() => {
  const box = (selector) => document.querySelector(selector).getBoundingClientRect();
  const shown = () => [...document.querySelectorAll(".solution p")].filter((p) => p.checkVisibility())
    .map((p) => p.textContent).join("");
  const seen = {
    bracket: box("mo[stretchy=true]").height / box(".matrix").height,
    radical: box("msqrt > *").left - box("msqrt").left,
    leftCells: [1, 3].map((n) => box(`.rows > :nth-child(${n}) math`).right),
    levels: [".rows mi", ".rows mo"].map((x) => box(x).bottom),
    fonts: [...document.fonts].map((font) => font.status),
    shown: [shown()],
  };
  practise.click();
  for (const summary of document.querySelectorAll("summary")) { seen.shown.push(shown()); summary.click(); }
  practise.click();
  dispatchEvent(new Event("beforeprint"));
  seen.printed = shown();
  document.body.textContent = JSON.stringify(seen);
});
</script>"""


def words(text):
    return (Text(text),)


def test_mathml_is_well_formed(formulas):
    for tex in formulas:
        for element in ElementTree.fromstring(mathml(tex).replace("&nbsp;", " ")).iter():
            assert len(element) == ARITY.get(element.tag, len(element))


def test_letters_come_from_the_mathematical_alphabets():
    letters = [("A", "bold"), ("Φ", "bold"), ("λ", "bold-italic"), ("L", "script"), ("R", "double-struck")]
    assert "".join(styled_letter(*letter) for letter in letters) == "𝐀𝚽𝝀ℒℝ"


def test_text_stays_text_and_nothing_is_fetched(page):
    typed = '<script>"&'
    blocks = Paragraph(words(typed)), Working(typed, ()), Display(((r"\text{<script>}",),))
    source = render_html(*page(Section("step", words(typed), blocks), title=typed))
    assert source.count("<script>") == 1
    assert html.unescape(source).count(typed) == 5
    assert set(re.findall(r"(?:url\(|src=\"|href=\")(\w*)", source)) == {"data"}


def test_a_fragment_has_no_page_around_it(page):
    source = render_html(*page(Paragraph(words("a")), fragment=True))
    assert "<p>a</p>" in source
    assert not re.search("<(html|body|script)|font-face", source)


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_a_browser_sets_the_math_and_reveals_one_step_at_a_time(page, tmp_path):
    a, b, c, d, e = (Paragraph(words(letter)) for letter in "abcde")
    math = Display((("x", r"= \begin{bmatrix} 1 \\ 2 \\ \sqrt{3} \end{bmatrix}"), ("1000y", "= 0")))
    first = Section("step", words("Step 1"), (a, math, Working("Details", (b,)), c))
    source = render_html(*page(first, Section("step", words("Step 2"), (d,)), Answer(words("Answer"), (e,))))
    (file := tmp_path / "key.html").write_text(source.replace("</body>", PROBE + "</body>"), encoding="utf-8")
    flags = ["--headless", "--no-sandbox", f"--user-data-dir={tmp_path}", "--virtual-time-budget=5000", "--dump-dom"]
    dom = subprocess.run([CHROMIUM, *flags, file.as_uri()], capture_output=True, text=True, timeout=120).stdout
    seen = json.loads(re.search(r"<body[^>]*>(.*?)\s*</body>", dom, re.DOTALL)[1])
    assert seen["shown"] == ["abcde", "", "a", "abc", "abcd"]
    assert seen["printed"] == "abcde"
    assert seen["fonts"] == ["loaded"] * 3
    assert 0.95 < seen["bracket"] < 1.2
    assert seen["levels"][0] == pytest.approx(seen["levels"][1], abs=4)
    assert seen["radical"] > 10
    assert seen["leftCells"][0] == pytest.approx(seen["leftCells"][1], abs=1)
