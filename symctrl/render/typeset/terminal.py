"""A sheet as plain Unicode text, for reading in a terminal."""

import shutil
from collections.abc import Iterator, Sequence

from symctrl.render import document as doc
from symctrl.render.figures.characters import sketch
from symctrl.render.options import Options
from symctrl.render.typeset.cells import columns
from symctrl.render.typeset.linear import linear
from symctrl.render.typeset.parse import parse
from symctrl.render.typeset.skins import without_controls
from symctrl.render.typeset.text_math import text_math
from symctrl.render.typeset.tree import Boxed

_LONGEST_SENTENCE_LINE = 100
_INDENT = "    "
_NO_BREAK = "\0"


def render_text(document: doc.Document, options: Options, width: int | None = None) -> str:
    page = _Page(max(40, width or shutil.get_terminal_size().columns), options)
    lines = (line.rstrip() for passage in page.document(document) for line in (*passage, ""))
    return "\n".join(lines).strip("\n") + "\n"


class _Page:
    """Each method gives passages: lists of lines, which a blank line separates."""

    def __init__(self, width: int, options: Options) -> None:
        self.width = width
        self.options = options

    def document(self, document: doc.Document) -> Iterator[list[str]]:
        head = (document.title, document.course, document.author, document.date)
        yield [line for runs in head if runs for line in self.sentences(runs)]
        for problem in document.problems:
            yield from self.problem(problem, "═")

    def problem(self, problem: doc.Problem, underline: str) -> Iterator[list[str]]:
        if problem.title:
            yield self.heading(problem.title, underline)
        yield from self.blocks(problem.question + problem.solution)
        for part in problem.parts:
            yield from self.problem(part, "━")

    def blocks(self, blocks: Sequence[doc.Block]) -> Iterator[list[str]]:
        for block in blocks:
            match block:
                case doc.Paragraph():
                    yield self.sentences(block.runs)
                case doc.Display():
                    formula = Boxed(parse(block.tex)) if block.boxed else parse(block.tex)
                    yield _indented(text_math(formula, self.width - len(_INDENT)).lines)
                case doc.Table():
                    yield _indented(_table(block))
                case doc.Picture():
                    if lines := sketch(block.figure, self.width - len(_INDENT), self.options):
                        yield _indented(lines)
                case doc.Working():
                    yield from self.blocks(block.blocks)
                case doc.Section() | doc.Answer():
                    is_step = isinstance(block, doc.Answer) or block.kind == "step"
                    yield self.heading(block.title, "─" if is_step else "━")
                    yield from self.blocks(block.blocks)
                case doc.AnswerSpace():
                    yield [""]

    def heading(self, runs: doc.Runs, underline: str) -> list[str]:
        lines = self.sentences(runs)
        return [*lines, underline * max(map(columns, lines))]

    def sentences(self, runs: doc.Runs) -> list[str]:
        room = min(self.width, _LONGEST_SENTENCE_LINE)
        lines = [""]
        for word in _words(runs, whole_up_to=room // 2).split():
            if lines[-1] and columns(lines[-1]) + 1 + columns(word) > room:
                lines.append("")
            lines[-1] += (" " if lines[-1] else "") + word.replace(_NO_BREAK, " ")
        return lines


def _words(runs: doc.Runs, whole_up_to: int = 0) -> str:
    """A formula of up to `whole_up_to` characters is tied together, so that no line ends within it."""
    pieces = []
    for run in runs:
        if isinstance(run, doc.Strong):
            pieces.append(_words(run.runs, whole_up_to))
        elif isinstance(run, doc.Text):
            pieces.append(without_controls(run.text))
        else:
            formula = without_controls(linear(parse(run.tex)))
            pieces.append(formula.replace(" ", _NO_BREAK) if len(formula) <= whole_up_to else formula)
    return "".join(pieces)


def _table(table: doc.Table) -> list[str]:
    rows = [[_words(cell) for cell in row] for row in (table.header, *table.rows) if row]
    widths = [max(map(columns, column)) for column in zip(*rows)]
    lines = ["   ".join(cell + " " * (width - columns(cell)) for cell, width in zip(row, widths)) for row in rows]
    return [lines[0], "─" * columns(lines[0]), *lines[1:]] if table.header else lines


def _indented(lines: Sequence[str]) -> list[str]:
    return [_INDENT + without_controls(line) for line in lines]
