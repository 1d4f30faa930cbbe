"""What release 0.1.0 offered must go on working. It may be added to; the stored files are never made again."""

import argparse
import inspect
import json
import re
import tarfile
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints
from unittest.mock import patch

import pytest
from kit import EXAMPLES, ROOT, example

import symctrl
from symctrl.api.values import Common
from symctrl.cli import main
from symctrl.render import Options, render

HERE = Path(__file__).parent
REQUIRED = "!"


@cache
def released():
    """For each name and command, the words that `words_of_name` and `words_of_command` gave at the release."""
    return json.loads((HERE / "interface-0.1.0.json").read_text("utf-8"))


def literals(hint):
    if get_origin(hint) is Literal:
        return list(get_args(hint))
    return [value for part in get_args(hint) for value in literals(part)]


def words_of_function(function):
    """`0:A` for a position, `A` for a keyword, `method=laplace` for a choice, and `!task` if it is required."""
    hints = get_type_hints(function)
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if parameter.kind is parameter.VAR_KEYWORD:
            yield from {"common": Common.__annotations__, "style": [slot.name for slot in fields(Options)]}.get(
                name, ["**"]
            )
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{place}:{name}"
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield name
        if parameter.default is parameter.empty:
            yield REQUIRED + name
        yield from (f"{name}={value}" for value in literals(hints.get(name)))


def words_of_name(name):
    assert name in symctrl.__all__
    thing = getattr(symctrl, name)
    if inspect.isfunction(thing):
        return list(words_of_function(thing))
    if issubclass(thing, Exception):
        return [base.__name__ for base in thing.__mro__[:-2]]
    if is_dataclass(thing):
        return [slot.name for slot in fields(thing)]
    instance = symctrl.expm(1) if name == "Solution" else symctrl.solve_file(ROOT / "examples" / "limits.yaml")
    attributes = [attribute for attribute in dir(instance) if not attribute.startswith("_")]
    methods = [method for attribute in attributes if inspect.ismethod(method := getattr(instance, attribute))]
    return attributes + [f"{word}@{method.__name__}" for method in methods for word in words_of_function(method)]


def words_of_command(command):
    """As for a function. A flag that takes no value is `--fragment`, and one that takes a value is `--digits=`."""
    with patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help, suppress(SystemExit):
        main([command, "--help"])
    [parser] = print_help.call_args.args
    positions = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for name in action.option_strings or [str(positions.index(action))]:
            yield from [name] if action.nargs == 0 else (f"{name}={value}" for value in action.choices or [""])
            if action.required:
                yield REQUIRED + name


def breaches(before, now):
    """What is no longer offered, and what is newly required."""
    before, now = set(before.split()), set(now)
    return sorted(word for word in before ^ now if (word in now) == word.startswith(REQUIRED))


@pytest.mark.parametrize("name", released()["names"])
def test_a_public_name_keeps_its_parameters_and_attributes(name):
    assert breaches(released()["names"][name], words_of_name(name)) == []


@pytest.mark.parametrize("command", released()["commands"])
def test_a_command_keeps_its_flags(command):
    assert breaches(released()["commands"][command], words_of_command(command)) == []


@pytest.mark.parametrize(
    ("function", "found"),
    [
        (lambda A, B=0, C=0, *, extra=0: None, []),
        (lambda A=0, B=0: None, []),
        (lambda A: None, ["1:B", "B"]),
        (lambda A, b=0: None, ["1:B", "B"]),
        (lambda A, C=0, B=0: None, ["1:B"]),
        (lambda A, B=0, *, extra: None, ["!extra"]),
    ],
)
def test_only_additions_pass(function, found):
    assert breaches(" ".join(words_of_function(lambda A, B=0: None)), words_of_function(function)) == found


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """What `symctrl templates DIR` wrote at the release, less the styles, the script and the fonts."""
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(HERE / "templates-0.1.0.tar.xz") as archive:
        for member in archive:
            (folder / member.name).parent.mkdir(exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


def macros_in(folder):
    return {
        (path.relative_to(folder).as_posix(), name): re.findall(r"(?:^|,)\s*(\w+)", parameters)
        for path in folder.rglob("*.jinja")
        for name, parameters in re.findall(r"{%[-+]?\s*macro (\w+)\((.*?)\)\s*[-+]?%}", path.read_text("utf-8"))
    }


def test_a_macro_keeps_its_file_and_its_parameters(copy):
    """Otherwise a user's version of it would be passed over without a word."""
    before, now = macros_in(copy), macros_in(ROOT / "templates")
    assert len(before) > 300
    assert [macro for macro, names in before.items() if macro not in now or now[macro][: len(names)] != names] == []


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_released_templates_word_an_example(path, copy):
    for detail in ("full", "brief"):
        assert r"\boxed" in render(example(path), "markdown", Options(templates=copy, detail=detail))


@pytest.mark.parametrize("format", ["latex", "exam", "html", "typst", "text"])
@pytest.mark.parametrize("mode", ["key", "answers", "worksheet"])
def test_the_released_skins_set_a_sheet(format, mode, copy):
    options = Options(templates=copy, mode=mode, figures=mode == "key")
    sheet = example(ROOT / "examples" / "homework.yaml")
    assert sheet.title in render(sheet, format, options)


@pytest.mark.parametrize("path", sorted((ROOT / "examples" / "check").glob("*.yaml")), ids=lambda path: path.stem)
def test_the_released_templates_word_feedback(path, copy, capsys):
    assert main(["check", str(path), "--templates", str(copy)]) in (0, 1)
    output = capsys.readouterr()
    assert output.out and not output.err


def test_the_released_templates_word_variants(copy, tmp_path):
    (tmp_path / "sheet.yaml").write_text("task: expm\nvariants: true\n")
    command = ["variants", tmp_path / "sheet.yaml", "--count", 2, "--combined", "-o", tmp_path / "out"]
    assert main([*map(str, command), "--templates", str(copy)]) == 0
    assert any(r"\boxed" in path.read_text("utf-8") for path in (tmp_path / "out").glob("*.tex"))
