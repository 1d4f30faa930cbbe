"""The command line. Nothing heavy is imported until a command needs it."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module

from symctrl.cli.streams import abandon_output
from symctrl.errors import SymctrlError
from symctrl.solvers.registry import TASKS

COMMANDS = {
    "solve": "solve a problem file, or render a saved JSON trace again",
    "check": "check the answers in a problem file",
    "variants": "a different version of a sheet for each student",
    "practice": "a fresh problem to practise on",
    "templates": "copy the default templates into a folder",
}
USAGE_ERROR, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """0: all solved. 1: some problem was refused or failed. 2: bad usage or an unreadable file."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except SymctrlError as error:
        print(f"symctrl: {error}", file=sys.stderr)
        return USAGE_ERROR
    except MemoryError:
        print("symctrl: out of memory; split the file, or ask for less with --detail", file=sys.stderr)
        return USAGE_ERROR
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        abandon_output()
        return 0


def _run(arguments: list[str]) -> int:
    name = arguments[0].lower().replace("_", "-") if arguments else ""
    if name in ("-h", "--help", "help", ""):
        print(_overview(), file=sys.stdout if name else sys.stderr)
        return 0 if name else USAGE_ERROR
    if name == "--version":
        from symctrl import __version__

        print(f"symctrl {__version__}")
        return 0
    if name not in COMMANDS and name not in TASKS:
        near = get_close_matches(name, [*COMMANDS, *TASKS], n=1)
        hint = f"did you mean '{near[0]}'?" if near else "'symctrl --help' lists them"
        hint = f"did you mean 'symctrl solve {arguments[0]}'?" if os.path.isfile(arguments[0]) else hint
        raise SymctrlError(f"there is no command or task '{arguments[0]}'; {hint}")
    summary = COMMANDS.get(name) or TASKS[name][1]
    parser = argparse.ArgumentParser(prog=f"symctrl {name}", description=summary, allow_abbrev=False)
    if name in TASKS:
        from symctrl.cli import task

        return task.run(name, parser, arguments[1:])
    command = import_module(f"symctrl.cli.{name}")
    command.configure(parser)
    return int(command.run(parser.parse_args(arguments[1:])))


def _overview() -> str:
    def listed(entries: dict[str, str]) -> str:
        return "\n".join(f"  {name:<28}{summary}" for name, summary in entries.items())

    return (
        "usage: symctrl COMMAND ...\n       symctrl TASK -A MATRIX ...\n\n"
        "Exact, machine-checked worked solutions to state-space control problems.\n\n"
        f"commands:\n{listed(COMMANDS)}\n\n"
        f"tasks:\n{listed({name: summary for name, (_, summary) in TASKS.items()})}\n\n"
        "Add --help after a command or task for its options."
    )
