"""`symctrl practice TASK`."""

from __future__ import annotations

import argparse
import secrets
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from symctrl.cli.output import Destination, add_output_options
from symctrl.cli.timeout import add_timeout_option
from symctrl.errors import InputError
from symctrl.files import write_atomically

_STRUCTURE = {
    "order": "the number of states, or of poles",
    "eigenvalues": "distinct, repeated, defective or complex",
    "stable": "true, false or marginal",
    "controllable": "true, false or the rank",
    "observable": "true, false or the rank",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("task", help="any of those that 'symctrl --help' lists")
    parser.add_argument("--seed", type=int, help="the number of the problem (default: a new one)")
    parser.add_argument("--solution", action="store_true", help="work the problem that has this seed")
    parser.add_argument("--method", default="", help="the method to practise")
    parser.add_argument("--save", type=Path, metavar="FILE", help="keep the problem file, for 'symctrl check'")
    structure = parser.add_argument_group("structure")
    for word, explanation in _STRUCTURE.items():
        structure.add_argument(f"--{word}", metavar="VALUE", help=explanation)
    add_timeout_option(parser)
    add_output_options(parser)
    parser.set_defaults(mode=None)


def run(arguments: argparse.Namespace) -> int:
    from symctrl.problems.file import parse_sheet
    from symctrl.problems.source import keyword
    from symctrl.runner import solve_sheet
    from symctrl.teaching.variants.binding import wording
    from symctrl.teaching.variants.practice import practice_problem

    if arguments.solution and arguments.seed is None:
        raise InputError("--solution needs the --seed that was printed with the problem")
    if arguments.save and arguments.save.exists():
        raise InputError(f"{arguments.save} exists already, and may hold your answer; choose another name")
    arguments.mode = arguments.mode or ("key" if arguments.solution else "worksheet")
    destination, task = Destination(arguments), keyword(arguments.task)
    seed = secrets.randbelow(10**6) if arguments.seed is None else arguments.seed
    asked = {word: value for word in ("method", *_STRUCTURE) if (value := getattr(arguments, word))}
    if arguments.method:
        asked["method"] = keyword(arguments.method)
    text = practice_problem(task, seed, timeout=arguments.timeout, **asked)
    if arguments.save:
        write_atomically(arguments.save, text)
    title = wording(destination.options, "practice", task, seed)
    status = destination.write(replace(solve_sheet(parse_sheet(text), arguments.timeout), title=title))
    if arguments.mode == "worksheet":
        options = [word for name, value in asked.items() for word in (f"--{name}", value)]
        again = shlex.join(["symctrl", "practice", task, *options, "--seed", str(seed), "--solution"])
        print(f"For the solution: {again}", file=sys.stderr)
    return status
