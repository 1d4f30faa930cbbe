"""`symctrl check FILE`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from symctrl.cli.streams import write_out
from symctrl.cli.timeout import add_timeout_option
from symctrl.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a problem file with the key 'answer'; - for standard input")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--partial", action="store_true", help="mark what is given, and overlook what is left out")
    parser.add_argument("--templates", type=Path, metavar="DIR", help="templates that override the default ones")
    add_timeout_option(parser)


def run(arguments: argparse.Namespace) -> int:
    """0 if all is right, and 1 if anything is wrong, is left out or cannot be marked."""
    from symctrl.problems.file import parse_sheet, read_sheet
    from symctrl.problems.limits import FILE_BYTES
    from symctrl.teaching.marking import mark_sheet
    from symctrl.teaching.marking.report import Report

    report = Report(arguments.templates)
    if arguments.file == Path("-"):
        sheet = parse_sheet(sys.stdin.buffer.read(FILE_BYTES + 1), "standard input")
    else:
        sheet = read_sheet(arguments.file)
    marked = mark_sheet(sheet, arguments.timeout, partly=arguments.partial)
    outcomes = {problem.outcome for problem in marked}
    if outcomes == {"unanswered"}:
        raise InputError("there is nothing to check; give each problem its answer under the key 'answer'")
    write_out(report.json(marked) if arguments.format == "json" else report.text(marked))
    passing = {"right", "unanswered"} if arguments.partial else {"right"}
    return 0 if outcomes <= passing else 1
