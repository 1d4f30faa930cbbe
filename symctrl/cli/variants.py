"""`symctrl variants FILE`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from symctrl.cli.output import FORMATS, add_style_options, style_of
from symctrl.cli.timeout import add_timeout_option
from symctrl.errors import InputError

if TYPE_CHECKING:
    from symctrl.teaching.variants.roster import Student

MOST_VARIANTS = 9999
_FEW = 8
"""Starting workers takes longer than so many variants."""
_BAR = 30


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a problem file in which problems have the key 'variants'")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", required=True, help="the folder to write into")
    parser.add_argument("--count", type=_count, metavar="N", help="default: one for each student on the roster")
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same variants (default 1)")
    parser.add_argument("--format", choices=[format for format in FORMATS if format != "json"], default="latex")
    parser.add_argument("--combined", action="store_true", help="all worksheets in one document, and all keys in one")
    parser.add_argument("--repeat", action="store_true", help="when a problem runs out of variants, start it again")
    parser.add_argument("--overwrite", action="store_true", help="write over the files of an earlier run")
    parser.add_argument("--jobs", type=_count, metavar="N", help="processes to use (default: one for each core)")
    add_timeout_option(parser)
    roster = parser.add_argument_group("roster")
    roster.add_argument("--roster", type=Path, metavar="CSV", help="the student in row k gets variant k")
    roster.add_argument("--id-column", default="", metavar="HEADING")
    roster.add_argument("--name-column", default="", metavar="HEADING")
    roster.add_argument("--encoding", default="", help="of a roster that is not in Unicode, such as cp1252 or gbk")
    add_style_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from symctrl.problems.source import counted
    from symctrl.teaching.variants.publishing import Edition
    from symctrl.teaching.variants.source import Source
    from symctrl.teaching.variants.workers import cores

    source, students = Source.read(arguments.file), _students(arguments)
    _refuse_to_overwrite(arguments)
    edition = Edition(
        source,
        arguments.seed,
        arguments.format,
        style_of(arguments),
        combined=arguments.combined,
        repeat=arguments.repeat,
        timeout=arguments.timeout,
    )
    jobs = arguments.jobs or min(cores(), 1 + len(students) // _FEW)
    try:
        notes = edition.publish(students, arguments.output, jobs, _show_progress)
    except OSError as error:
        raise InputError(f"cannot write into {arguments.output}: {error.strerror}") from None
    finally:
        _show("")
    for note in notes:
        print(f"symctrl: note: {note}", file=sys.stderr)
    written = counted(len(students), "variant")
    print(f"symctrl: {written} of seed {arguments.seed} in {arguments.output}", file=sys.stderr)
    return 0


def _students(arguments: argparse.Namespace) -> list[Student]:
    """One for each variant. Those past the end of the roster are spares, without a name."""
    from symctrl.teaching.variants.roster import Student, read_roster

    if not arguments.roster and not arguments.count:
        raise InputError("say how many variants are wanted, with --count or --roster")
    reading = (arguments.encoding, arguments.id_column, arguments.name_column)
    listed = read_roster(arguments.roster, *reading) if arguments.roster else []
    if len(listed) > (most := arguments.count or MOST_VARIANTS):
        raise InputError(f"{arguments.roster} has {len(listed)} students, and {most} variants are too few for them")
    return listed + [Student()] * ((arguments.count or 0) - len(listed))


def _refuse_to_overwrite(arguments: argparse.Namespace) -> None:
    """The keys in the folder may belong to sheets that have been handed out."""
    from symctrl.teaching.variants.publishing import earlier_output

    folder = arguments.output
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; -o names a folder")
    for path in earlier_output(folder):
        if not arguments.overwrite:
            raise InputError(f"{path} exists already; choose another folder, or add --overwrite")
        for given in filter(None, (arguments.file, arguments.roster)):
            if given.resolve().is_relative_to(path.resolve()):
                raise InputError(f"{given} is an input, and might be written over; choose another folder")


def _count(text: str) -> int:
    if text.isdecimal() and 1 <= int(text) <= MOST_VARIANTS:
        return int(text)
    raise argparse.ArgumentTypeError(f"a whole number from 1 to {MOST_VARIANTS} is wanted, not '{text}'")


def _show_progress(stage: str, done: int, total: int) -> None:
    _show(f"{stage:<9}[{'#' * (_BAR * done // total):<{_BAR}}] {done}/{total}")


def _show(line: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{line:<{_BAR + 26}}\r", end="", file=sys.stderr, flush=True)
