"""Runs of text and mathematics, tidied and gathered into paragraphs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from symctrl.render.document import Block, Math, Paragraph, Run, Runs, Strong, Text

_SPACES = " \t\r\n"
_LOOSE_SPACE = re.compile(r"[\t\r\n][ \t\r\n]*| [ \t\r\n]+")
_SPACE_BEFORE_STOP = re.compile(r" (?=[.,](?: |$))")


def strong(runs: Iterable[Run]) -> Strong:
    flat = [inner for run in runs for inner in (run.runs if isinstance(run, Strong) else (run,))]
    return Strong(tuple([run for run in tidied(flat) if not isinstance(run, Strong)]))


def run_in(title: Runs, blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The title in bold, at the start of the first paragraph."""
    if blocks and isinstance(blocks[0], Paragraph):
        return (Paragraph(tidied((strong(title), Text(" "), *blocks[0].runs))), *blocks[1:])
    return (Paragraph((strong(title),)), *blocks)


def paragraphs(pieces: Iterable[Run | Block]) -> list[Block]:
    """Runs gathered into paragraphs, between the blocks. Punctuation left over after a display is dropped."""
    blocks: list[Block] = []
    runs: list[Run] = []
    for piece in (*pieces, None):
        if isinstance(piece, Text) and blocks and not runs:
            if text := piece.text.lstrip(" \t\r\n.,;:"):
                runs.append(Text(text))
        elif isinstance(piece, (Text, Math, Strong)):
            runs.append(piece)
        else:
            if runs and (line := tidied(runs)):
                blocks.append(Paragraph(line))
            runs = []
            if piece is not None:
                blocks.append(piece)
    return blocks


def tidied(runs: Iterable[Run]) -> Runs:
    """With neighbouring texts joined, single spaces, and none at the ends."""
    tidy: list[Run] = []
    text = ""
    for run in runs:
        if isinstance(run, Text):
            text += run.text
        elif not isinstance(run, Strong) or run.runs:
            if not tidy:
                text = text.lstrip(_SPACES)
            if text:
                tidy.append(Text(_spaced(text)))
            tidy.append(run)
            text = ""
    if text := text.rstrip(_SPACES) if tidy else text.strip(_SPACES):
        tidy.append(Text(_spaced(text)))
    return tuple(tidy)


def _spaced(text: str) -> str:
    text = text.replace("\n", " ")
    if "  " in text or "\t" in text or "\r" in text:
        text = _LOOSE_SPACE.sub(" ", text)
    return _SPACE_BEFORE_STOP.sub("", text) if " ." in text or " ," in text else text
