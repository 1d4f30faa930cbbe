"""Turning a sheet of solutions into a document. Each format is imported only when it is asked for."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from symctrl.errors import InputError
from symctrl.render.notices import RenderWarning
from symctrl.render.options import Options
from symctrl.trace.solution import Sheet

__all__ = [
    "FORMATS",
    "Options",
    "RenderWarning",
    "Rendered",
    "copy_templates",
    "render",
    "render_for_notebook",
    "render_with_files",
]

FORMATS = ("markdown", "latex", "exam", "html", "pdf", "typst", "text", "json")
_DEFAULTS = Options()


@dataclass(frozen=True)
class Rendered:
    content: str | bytes
    files: dict[str, bytes] = field(default_factory=dict)
    """The figures that LaTeX or Markdown refers to, by their paths relative to the document."""


def render(sheet: Sheet, format: str, options: Options = _DEFAULTS) -> str | bytes:
    """The document: bytes for `pdf`, and text for the rest. What the user should know is a `RenderWarning`."""
    return render_with_files(sheet, format, options).content


def render_with_files(sheet: Sheet, format: str, options: Options = _DEFAULTS) -> Rendered:
    """The document and its side files, which there are only if `options.figure_folder` is set."""
    if format not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}, not {format!r}")
    if format == "json":
        from symctrl.render.json_format import render_json

        return Rendered(render_json(sheet))
    if format in ("markdown", "latex", "exam"):
        return _source(sheet, format, options)
    return Rendered(_typeset(sheet, format, options))


def render_for_notebook(sheet: Sheet, options: Options = _DEFAULTS) -> str:
    """Markdown with its figures inside it."""
    from symctrl.render import figures
    from symctrl.render.frame import build
    from symctrl.render.markdown import NotebookWriter

    return NotebookWriter(options).write(build(sheet, options, "drawn" if figures.available() else "none"))


def copy_templates(destination: Path) -> list[Path]:
    """Copy the default templates into a folder, and list the copies. An edited file is never overwritten."""
    from symctrl.render.library import copy_out

    return copy_out(Path(destination))


def _source(sheet: Sheet, format: str, options: Options) -> Rendered:
    from symctrl.render.frame import build
    from symctrl.render.latex import EXAM_LINE_WIDTH, ExamWriter, LatexWriter
    from symctrl.render.markdown import MarkdownWriter
    from symctrl.render.vocabulary import Figures

    figures: Figures = "drawn" if options.figure_folder else "none"
    if format == "exam":
        worked = replace(options, mode="key", detail="answer" if options.mode == "answers" else options.detail)
        document = build(sheet, worked, figures, EXAM_LINE_WIDTH)
    else:
        document = build(sheet, options, figures)
    writer = (MarkdownWriter if format == "markdown" else ExamWriter if format == "exam" else LatexWriter)(options)
    return Rendered(writer.write(document), writer.files)


def _typeset(sheet: Sheet, format: str, options: Options) -> str | bytes:
    from symctrl.render.frame import build
    from symctrl.render.typeset import typeset

    return typeset(build(sheet, options, "characters" if format == "text" else "drawn"), format, options)
