"""Many sheets in one document."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import TypeAlias

from symctrl.files import replacing, write_atomically
from symctrl.render import Options, render_with_files
from symctrl.render.document import Document, PageBreak, Paragraph, Problem
from symctrl.render.frame import build
from symctrl.render.library import library
from symctrl.render.typeset import typeset
from symctrl.trace.solution import Sheet

Leaf: TypeAlias = str | Document
"""One sheet of a binder. Text goes straight to disk; the formats that are set as a whole stay in memory."""
_SET_AS_A_WHOLE = ("html", "typst", "pdf")
_BODY = re.compile(r"(?<=\\begin\{document\}\n)|(?=\\end\{document\}\s*\Z)")


def wording(options: Options, macro: str, *arguments: object) -> str:
    return library(options.templates).call("skins/variants.jinja", macro, *arguments).strip()


def leaf(sheet: Sheet, format: str, options: Options) -> tuple[Leaf, dict[str, bytes]]:
    """And the figures that it refers to."""
    if format in _SET_AS_A_WHOLE:
        return build(sheet, options, "drawn"), {}
    rendered = render_with_files(sheet, format, options)
    return _cut(str(rendered.content))[1], rendered.files


def _cut(text: str) -> list[str]:
    """What comes before the body, the body, and what follows it."""
    parts = _BODY.split(text)
    return parts if len(parts) == 3 else ["", text, ""]


class Binder:
    """Nothing is at `path` until `close` has put all of it there."""

    def __init__(self, path: Path, format: str, options: Options) -> None:
        self.path, self.format, self.options = path, format, options
        self._new_page = options.mode != "answers"
        self._problems: list[Problem] = []
        self._spool = TemporaryFile(dir=path.parent)  # noqa: SIM115

    def add(self, leaf: Leaf) -> None:
        if isinstance(leaf, str):
            if self._spool.tell():
                leaf = f"\n{wording(self.options, 'between', self.format, self._new_page)}\n\n{leaf}"
            self._spool.write(leaf.encode("utf-8", "replace"))
            return
        if self._problems and self._new_page:
            self._problems.append(Problem((), "", question=(PageBreak(),)))
        byline = tuple(Paragraph(runs) for runs in (leaf.course, leaf.author, leaf.date) if runs)
        self._problems += [Problem(leaf.title, "", question=byline), *leaf.problems]

    def close(self, words: Iterable[str]) -> None:
        """`words` is all the user's text, from which LaTeX's preamble learns what fonts it needs."""
        if self.format in _SET_AS_A_WHOLE:
            write_atomically(self.path, typeset(Document(tuple(self._problems)), self.format, self.options))
            return
        signs = "".join(sorted({sign for text in words for sign in text if not sign.isascii()}))
        empty = render_with_files(Sheet((), title=signs), self.format, replace(self.options, figure_folder=""))
        opening, _, closing = _cut(str(empty.content))
        self._spool.seek(0)
        with replacing(self.path) as draft, draft.open("wb") as file:
            file.write(opening.encode())
            copyfileobj(self._spool, file)
            file.write(closing.encode())

    def discard(self) -> None:
        self._spool.close()
