"""Markdown whose mathematics survives GitHub, Jupyter, VS Code and pandoc."""

from __future__ import annotations

import re
from base64 import b64encode
from typing import ClassVar, Literal
from urllib.parse import quote

from symctrl.render import document as model
from symctrl.render.writer import Writer

_SPECIAL = re.compile(r"[\\`*_\[\]$#|~^<>&]|(?<=!)\(|(?<=:)/(?=/)")
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_LIST_MARK = re.compile(r"^(?:[0-9]+(?=[.)](?: |$))|(?=[-+=:]))")

# Markdown reads a backslash before punctuation as an escape, and < or * as its own, before the math is seen.
_SPELLINGS = {
    r"\,": r"\thinspace ", r"\;": r"\ ", r"\:": r"\ ", r"\!": "", r"\{": r"\lbrace ", r"\}": r"\rbrace ",
    r"\|": r"\Vert ", "<": r"\lt ", ">": r"\gt ", "*": r"\ast ", r"\operatorname": r"\mathrm",
}  # fmt: skip
_WORDS = r"(?P<font>\\text(?:rm|bf|it)?) ?\{(?P<words>(?:[^\\{}]|\\.)*)\}"
_MATH_SPECIAL = re.compile(_WORDS + r"|\\\\|\\operatorname|\\[,;:!{}|]|[<>*]")
_BAR = re.compile(r"(?P<columns>\{array\}\{[^}]*\})|\\\\|\\?\|")
_ROW_END = re.compile(r" ?\\\\(?:\[([0-9.]+)(pt|[a-z]+)\])? ?")
_STRUT = r" \vphantom{\Bigg(}"
_ROOMY_GAP = 8


class MarkdownWriter(Writer):
    skins = ("skins/markdown.jinja",)
    figure_format: ClassVar[Literal["svg", "png"]] = "svg"

    def text(self, text: str) -> str:
        return _SPECIAL.sub(lambda found: _ENTITIES.get(found[0], "\\" + found[0]), text)

    def math(self, tex: str) -> str:
        # A line of text cannot hold the line break that \\ needs after it.
        one_line = _ROW_END.sub(r" \\cr ", _portable(tex))
        return f"${one_line.strip()}$"

    def strong(self, written: str) -> str:
        return f"**{written}**"

    def block(self, block: model.Block, level: int) -> str:
        written = super().block(block, level)
        return _LIST_MARK.sub(r"\g<0>\\", written) if isinstance(block, model.Paragraph) else written

    def keep(self, name: str, drawn: bytes) -> str:
        return quote(super().keep(name, drawn))

    def cell(self, runs: model.Runs) -> str:
        return self.runs(
            [model.Math(_BAR.sub(_unbarred, run.tex)) if isinstance(run, model.Math) else run for run in runs]
        )

    def display(self, display: model.Display) -> str:
        tex = _portable(rf"\boxed{{{display.tex}}}" if display.boxed else display.tex)
        tex = re.sub(r"^(\\begin\{(?:aligned|gathered)\}) (.*) (\\end\{(?:aligned|gathered)\})$", r"\1\n\2\n\3", tex)
        lines = [line.strip() for line in _ROW_END.sub(_row_end, tex).split("\n")]
        guarded = ("{}" + line if re.match(r"[-+=]|[0-9]+[.)] ", line) else line for line in lines)
        return "\n".join(("$$", *guarded, "$$"))


class NotebookWriter(MarkdownWriter):
    """Figures go inside the Markdown, and as PNG, since VS Code refuses SVG there."""

    figure_format = "png"

    def keep(self, name: str, drawn: bytes) -> str:
        return "data:image/png;base64," + b64encode(drawn).decode()


def _portable(tex: str) -> str:
    return re.sub("  +", " ", _MATH_SPECIAL.sub(_spelt, tex))


def _spelt(found: re.Match[str]) -> str:
    if not found["words"]:
        return _SPELLINGS.get(found[0], found[0])
    # The other spellings exist only in math mode, so the words are closed around them.
    pieces = re.split(r"([<>*]|\\[{}])", found["words"])
    pieces[::2] = [words and f"{found['font']}{{{words}}}" for words in pieces[::2]]
    pieces[1::2] = [f"{{{_SPELLINGS[sign]}}}" for sign in pieces[1::2]]
    return "{" + "".join(pieces) + "}" if pieces[1:] else found[0]


def _unbarred(found: re.Match[str]) -> str:
    """A bar would end the cell of a table."""
    return found[0].replace("|", "") if found["columns"] else {"|": r"\vert ", r"\|": r"\Vert "}.get(found[0], found[0])


def _row_end(found: re.Match[str]) -> str:
    """A gap cannot follow the backslashes here, so a strut keeps rows of large fractions apart."""
    roomy = found[2] == "pt" and float(found[1]) >= _ROOMY_GAP
    return (_STRUT if roomy else "") + " \\\\\n"
