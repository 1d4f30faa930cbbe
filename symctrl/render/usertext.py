"""Words that came with a problem. They stay text, but for `$...$` around safe mathematics."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from symctrl.render.document import Block, Math, Run, Runs, Text
from symctrl.render.notices import notify
from symctrl.render.paragraphs import paragraphs, tidied
from symctrl.render.prose import Prose
from symctrl.render.shapes import is_too_big_for_a_line
from symctrl.render.typeset.parse import MathError, parse, spelt_out

# As in pandoc, the dollars hug the formula and no digit follows, so that "$5 or $6" is money.
_MATH = re.compile(
    r"\\\$|\$\$(?P<display>[^$]+)\$\$|\$(?P<inline>(?![\s$])(?:\\.|[^$\\])+(?<!\s))\$(?![0-9])", re.DOTALL
)


def printable(text: str) -> str:
    """Without control characters, and with accents joined to their letters."""
    if text.isascii() and text.isprintable():
        return text
    kept = (" " if unicodedata.category(sign) in ("Cc", "Cs", "Zl", "Zp") and sign != "\n" else sign for sign in text)
    return unicodedata.normalize("NFC", "".join(kept))


def literal(text: str) -> Runs:
    return tidied([Text(printable(text))])


def line(text: str) -> Runs:
    return tidied(run for run, _ in _runs(text)) if text else ()


def passage(text: str, prose: Prose) -> tuple[Block, ...]:
    def piece(run: Run, displayed: bool) -> Run | Block:
        if isinstance(run, Math) and (displayed or is_too_big_for_a_line(run.tex)):
            return prose.layout.formula(run.tex)
        return run

    pieces = ([piece(*each) for each in _runs(paragraph)] for paragraph in re.split(r"\n\s*\n", text))
    return tuple(block for each in pieces for block in paragraphs(each))


def _runs(text: str) -> Iterator[tuple[Run, bool]]:
    """Each run, and whether it was typed as a display."""
    text = printable(text)
    position = 0
    for found in _MATH.finditer(text):
        yield Text(text[position : found.start()]), False
        position = found.end()
        source = found["display"] or found["inline"]
        if not source:
            yield Text("$"), False
            continue
        tex = " ".join(spelt_out(source).split())
        try:
            parse(tex)
        except MathError as error:
            notify(f"{error}, so it is shown as typed")
            yield Text(found[0]), False
        else:
            yield (Math(tex) if tex else Text(found[0])), bool(found["display"])
    yield Text(text[position:]), False
