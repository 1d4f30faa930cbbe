"""`symctrl TASK`: one problem, with its keys as options."""

from __future__ import annotations

import argparse
import re

from symctrl.cli.output import Destination, add_output_options
from symctrl.cli.timeout import add_timeout_option
from symctrl.errors import InputError
from symctrl.problems.file import ProblemSheet
from symctrl.problems.keys import canonical
from symctrl.problems.problem import Problem
from symctrl.problems.source import shortened, suggestion
from symctrl.runner import solve_sheet
from symctrl.solvers import registry

COMMON_KEYS = {
    "positive": "parameters that are positive, as in R,L,C",
    "assume": "inequalities, as in '0 < zeta < 1'",
    "convention": "the meaning of P: x=Pz or z=Px",
    "text": "words to put before the problem",
}
INSTEAD_OF_MATRICES = {
    "equations": "state equations in place of the matrices, as in \"x1' = x2; x2' = -x1 + u; y = x1\"",
    "inputs": "the inputs in those equations, if they are not u or u1, u2, ...",
    "states": "the order of the states in those equations",
}


class _Once(argparse.Action):
    def __call__(
        self, parser: argparse.ArgumentParser, into: argparse.Namespace, value: object, _: object = ""
    ) -> None:
        if getattr(into, self.dest) is not None:
            parser.error(f"{self.option_strings[0]} is given twice")
        setattr(into, self.dest, value)


def run(name: str, parser: argparse.ArgumentParser, arguments: list[str]) -> int:
    task = registry.load(name)
    keys = dict.fromkeys(task.required, "required") | dict.fromkeys(task.optional, "optional")
    if task.methods:
        keys["method"] = ", ".join([*task.methods, "all"])
    if "A" in keys:
        keys |= {key: explanation for key, explanation in INSTEAD_OF_MATRICES.items() if key not in keys}
    keys = keys | {key: explanation for key, explanation in COMMON_KEYS.items() if key not in keys}
    group = parser.add_argument_group("the problem")
    flags = {key: [f"-{key}", f"--{key}"] if len(key) == 1 else [f"--{key}"] for key in keys}
    for key, explanation in keys.items():
        group.add_argument(*flags[key], dest=f"key {key}", metavar="VALUE", help=explanation, action=_Once)
    add_timeout_option(parser)
    add_output_options(parser)
    parsed, stray = parser.parse_known_args(_attached(arguments, list(keys)))
    if stray:
        raise InputError(_explained(stray[0], name, [names[0] for names in flags.values()], parser))
    values = {key: value for key in keys if (value := getattr(parsed, f"key {key}")) is not None}
    if not values.keys() - COMMON_KEYS.keys() - {"method"}:
        parser.error(f"give the problem: {', '.join(flags[key][0] for key in task.required or task.optional)}")
    destination = Destination(parsed)
    return destination.write(solve_sheet(ProblemSheet(problems=[Problem({"task": name, **values})]), parsed.timeout))


def _attached(arguments: list[str], keys: list[str]) -> list[str]:
    """`-G -1/s` as `--G=-1/s`, since argparse would take the value for an option."""
    joined, rest = [], list(arguments)
    while rest:
        word = rest.pop(0)
        flag, equals, value = word.partition("=")
        key = _key_of(flag, keys)
        if key and not equals and rest and not _is_option(rest[0], keys):
            equals, value = "=", rest.pop(0)
        joined.append(f"--{key}{equals}{value}" if key else word)
    return joined


def _key_of(flag: str, keys: list[str]) -> str | None:
    """Letter case does not matter, nor that a word processor has made a dash of the hyphens."""
    match = re.fullmatch(r"[-–—－]{1,2}(\w+)", flag)
    return canonical(match[1], keys) if match and flag not in ("-h", "-o") else None


def _is_option(word: str, keys: list[str]) -> bool:
    """`-a` after `-A` is a value, though anywhere else it would stand for `-A`."""
    return word.startswith("--") or word == "-o" or (len(word) == 2 and word[0] == "-" and word[1] in keys)


def _explained(stray: str, task: str, flags: list[str], parser: argparse.ArgumentParser) -> str:
    if not re.fullmatch(r"--?[A-Za-z][\w-]*(?:=.*)?", stray):
        return f"'{shortened(stray)}' belongs to no option; put each value in quotes, as in {flags[0]} \"...\""
    option = stray.partition("=")[0]
    near = suggestion(option, re.findall(r"--[\w-]{2,}", parser.format_usage())) if len(option) > 3 else ""
    return f"{task} takes no option {shortened(option)}" + (near or f"; it takes {', '.join(flags)}")
