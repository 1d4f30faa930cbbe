"""LaTeX for the article class, and for the exam class."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import ClassVar

from symctrl.render import document as model
from symctrl.render.frame import ANSWER_SPACE
from symctrl.render.latex_text import Escaper
from symctrl.render.options import FONT_POINTS, LINE_WIDTH, MARGIN_MILLIMETRES, Options
from symctrl.render.writer import Writer

EXAM_LINE_WIDTH = LINE_WIDTH - 4.5
"""Questions and their parts are indented."""
_BEFORE_DISPLAY = re.compile(r"\n\n(?=\\\[|\\begin\{(?:align|gather)\*\})")


class LatexWriter(Writer):
    skins: ClassVar[tuple[str, ...]] = ("skins/latex.jinja",)
    figure_format = "pdf"

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.escaper = Escaper()

    def page(self, heading: str, problems: str) -> str:
        self.escaper.report()
        # A blank line before a display would add an empty line, and let the page break there.
        body = _BEFORE_DISPLAY.sub("\n", self.skin("body", heading=heading, problems=problems))
        scripts = sorted(self.escaper.scripts)
        if self.options.fragment:
            return self.skin("fragment", body=body, scripts=scripts)
        preamble = self.skin("preamble", margin=MARGIN_MILLIMETRES, scripts=scripts)
        return self.skin(
            "document", preamble=preamble, body=body, points=FONT_POINTS, scripts=scripts, options=self.options
        )

    def text(self, text: str) -> str:
        return self.escaper.text(text)

    def math(self, tex: str) -> str:
        return f"${self.escaper.math(tex)}$"

    def strong(self, written: str) -> str:
        return rf"\textbf{{{written}}}"

    def blocks(self, blocks: Sequence[model.Block], level: int) -> str:
        written = [self.block(block, level) for block in blocks]
        for index, (block, following) in enumerate(pairwise(blocks)):
            if isinstance(block, model.Answer) and isinstance(following, model.Paragraph):
                # A check stays on the page of its answer.
                written[index] = re.sub(r"\n\\\]$", r"\n\\postdisplaypenalty=10000\g<0>", written[index])
        return "\n\n".join(filter(None, written))

    def display(self, display: model.Display) -> str:
        if display.boxed or len(display.rows) == 1:
            tex = self.escaper.math(display.tex)
            return self.skin("boxed", tex=tex) if display.boxed else f"\\[\n{tex}\n\\]"
        environment = "align*" if display.aligned else "gather*"
        rows = f" \\\\[{display.gap}pt]\n".join(self.escaper.math(" &".join(row)) for row in display.rows)
        return f"\\begin{{{environment}}}\n{rows}\n\\end{{{environment}}}"


class ExamWriter(LatexWriter):
    r"""The solutions are always in the file, and `\printanswers` shows them."""

    skins = ("skins/exam.jinja", "skins/latex.jinja")

    def problem(self, problem: model.Problem, macro: str, level: int) -> str:
        halves = re.fullmatch(r"([0-9]{1,4})(\.5)?", problem.points)
        return self.skin(
            macro,
            label=self.text(problem.label),
            points=halves[1] + r"\half" * bool(halves[2]) if halves else "",
            remark="" if halves else self.text(problem.points),
            question=self.blocks(problem.question, level + 1),
            solution=self.blocks(problem.solution, level + 1),
            centimetres=f"{ANSWER_SPACE:g}",
            parts=[self.problem(part, "part", level + 1) for part in problem.parts],
        )
