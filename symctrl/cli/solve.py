"""`symctrl solve FILE`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from symctrl.cli.output import Destination, add_output_options
from symctrl.cli.timeout import add_timeout_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a problem file or a saved trace; - for standard input")
    add_timeout_option(parser)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from symctrl.runner.loading import sheet_from

    destination = Destination(arguments, arguments.file)
    source = sys.stdin.buffer if arguments.file == Path("-") else arguments.file
    return destination.write(sheet_from(source, arguments.timeout))
