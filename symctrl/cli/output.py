"""The options that shape a document, and writing it out."""

from __future__ import annotations

import argparse
import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from symctrl.cli.streams import write_out
from symctrl.errors import InputError
from symctrl.files import FORMAT_OF_SUFFIX, format_for, save_sheet

if TYPE_CHECKING:
    from symctrl.render import Options
    from symctrl.trace.solution import Sheet

FORMATS = (*dict.fromkeys(FORMAT_OF_SUFFIX.values()), "exam")


def add_output_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="the file to write; its ending sets the format"
    )
    parser.add_argument(
        "--format", choices=FORMATS, type=str.lower, help="default: text on a terminal, markdown in a pipe"
    )
    parser.add_argument("--mode", choices=("key", "answers", "worksheet"), default="key")
    parser.add_argument("--fragment", action="store_true", help="leave out the preamble")
    add_style_options(parser)


def add_style_options(parser: argparse.ArgumentParser) -> None:
    style = parser.add_argument_group("style")
    style.add_argument("--detail", choices=("answer", "brief", "full"), default="full")
    style.add_argument("--paper", choices=("a4", "letter"), default="a4")
    style.add_argument("--no-refs", action="store_true", help="do not cite the formula numbers of the course notes")
    style.add_argument("--no-figures", action="store_true")
    style.add_argument("--plain-matrices", action="store_true", help="do not set matrices in bold")
    style.add_argument("--imaginary", choices=("i", "j"), default="i")
    style.add_argument("--digits", type=int, default=4, metavar="N", help="significant digits of rounded numbers")
    style.add_argument("--templates", type=Path, metavar="DIR", help="templates that override the default ones")


def style_of(arguments: argparse.Namespace) -> Options:
    from symctrl.render import Options

    if arguments.templates and not arguments.templates.is_dir():
        raise InputError(f"--templates: there is no folder {arguments.templates}")
    return Options(
        detail=arguments.detail,
        refs=not arguments.no_refs,
        paper=arguments.paper,
        bold=not arguments.plain_matrices,
        imaginary=arguments.imaginary,
        digits=arguments.digits,
        templates=arguments.templates,
        figures=not arguments.no_figures,
    )


class Destination:
    """Where and how to write. Faults in the options show on construction, before any time is spent on solving."""

    def __init__(self, arguments: argparse.Namespace, source: Path | None = None) -> None:
        self.path: Path | None = None if arguments.output == Path("-") else arguments.output
        self.options = replace(style_of(arguments), mode=arguments.mode, fragment=arguments.fragment)
        shown = "text" if sys.stdout.isatty() else "markdown"
        self.format: str = arguments.format or (format_for(self.path) if self.path else shown)
        if self.path is None and self.format == "pdf" and sys.stdout.isatty():
            raise InputError("a PDF needs a file: add -o key.pdf")
        if self.path and source and self.path.exists() and source.exists() and self.path.samefile(source):
            raise InputError(f"{self.path} is the input file; write to another one")
        if self.path and not self.path.absolute().parent.is_dir():
            raise InputError(f"cannot write {self.path}: there is no folder {self.path.parent}")

    def write(self, sheet: Sheet) -> int:
        """The exit status: 1 if any problem failed."""
        from symctrl.render import RenderWarning, render
        from symctrl.runner import failures_in

        with warnings.catch_warnings(record=True) as notices:
            warnings.simplefilter("always", RenderWarning)
            if self.path:
                save_sheet(sheet, self.path, self.format, self.options)
            else:
                write_out(render(sheet, self.format, self.options))
        for message in dict.fromkeys(str(n.message) for n in notices if issubclass(n.category, RenderWarning)):
            print(f"symctrl: note: {message}", file=sys.stderr)
        failures = list(failures_in(sheet))
        for label, message in failures:
            print(f"symctrl: problem {label}: {message}", file=sys.stderr)
        return 1 if failures else 0
