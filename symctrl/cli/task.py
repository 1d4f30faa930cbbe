"""`symctrl TASK`: one problem, with its keys as options."""

from __future__ import annotations

import argparse

from symctrl.cli.output import Destination, add_output_options
from symctrl.cli.timeout import add_timeout_option
from symctrl.problems.file import ProblemSheet
from symctrl.problems.problem import Problem
from symctrl.runner import solve_sheet
from symctrl.solvers import registry

COMMON_KEYS = {
    "positive": "parameters that are positive, as in R,L,C",
    "assume": "inequalities, as in '0 < zeta < 1'",
    "convention": "the meaning of P: x=Pz or z=Px",
    "text": "words to put before the problem",
}
INSTEAD_OF_MATRICES = "scalar state equations in place of the matrices, as in \"x1' = x2; x2' = -x1 + u; y = x1\""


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
        keys.setdefault("equations", INSTEAD_OF_MATRICES)
    keys = keys | {key: explanation for key, explanation in COMMON_KEYS.items() if key not in keys}
    group = parser.add_argument_group("the problem")
    flags = {key: [f"-{key}", f"--{key}"] if len(key) == 1 else [f"--{key}"] for key in keys}
    for key, explanation in keys.items():
        group.add_argument(*flags[key], dest=f"key {key}", metavar="VALUE", help=explanation, action=_Once)
    add_timeout_option(parser)
    add_output_options(parser)
    parsed = parser.parse_args(_attached(arguments, {flag: names[-1] for names in flags.values() for flag in names}))
    values = {key: value for key in keys if (value := getattr(parsed, f"key {key}")) is not None}
    if not values.keys() - COMMON_KEYS.keys() - {"method"}:
        parser.error(f"give the problem: {', '.join(flags[key][0] for key in task.required or task.optional)}")
    destination = Destination(parsed)
    return destination.write(solve_sheet(ProblemSheet(problems=[Problem({"task": name, **values})]), parsed.timeout))


def _attached(arguments: list[str], long_forms: dict[str, str]) -> list[str]:
    """`-G -1/s` as `--G=-1/s`, since argparse would take the value for an option."""
    joined, rest = [], list(arguments)
    while rest:
        word = rest.pop(0)
        takes_next = word in long_forms and rest and rest[0] not in long_forms and not rest[0].startswith("--")
        joined.append(f"{long_forms[word]}={rest.pop(0)}" if takes_next else word)
    return joined
