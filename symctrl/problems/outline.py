"""The structure of a YAML or JSON file, or as much of it as can be saved from a fault."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import yaml

from symctrl.errors import InputError
from symctrl.problems.masking import masked
from symctrl.problems.sections import Builder, Section
from symctrl.problems.source import Value, place, pointer


def outline(text: str, name: str) -> Value:
    """A fault in the YAML of one problem is left in that problem's place, where the others can still be read."""
    tabbed = re.search(r"(?m)^ *\t", text)
    builders = [Builder(masked(text, width), name) for width in ((4, 2, 8) if tabbed else (4,))]
    readings, errors = [], []
    for builder in builders:
        try:
            readings.append(builder.build(0, len(builder.document.source)))
        except yaml.YAMLError as error:
            errors.append(error)
    if not readings:
        return _salvaged(Builder(builders[0].document, name), errors[0])
    if tabbed and any(_layout(reading) != _layout(readings[0]) for reading in readings[1:]):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise InputError(f"{place(name, line)}what belongs where depends on the width of a tab; indent with spaces")
    return readings[0]


def _layout(value: Value) -> object:
    if isinstance(value, dict):
        return {key: _layout(item) for key, item in value.items()}
    return value.split() if isinstance(value, str) else [_layout(item) for item in value]


def _salvaged(builder: Builder, error: Exception) -> Value:
    """Read the items under `problems:` one by one."""
    skeleton, whole = builder.document.skeleton, _explained(builder, error)
    heading = re.search(r"(?im)^problems *: *(?:#.*)?\n(?: *(?:#.*)?\n)*+( *)- ", skeleton)
    if not heading:
        return _salvaged_flow(builder, whole)
    after = re.compile(r"(?m)^\w+ *:").search(skeleton, heading.end())
    start, stop = heading.start(1), after.start() if after else len(skeleton)
    try:
        top = builder.build(0, len(skeleton), _blanked(skeleton, start, stop))
    except yaml.YAMLError as outside:
        raise _explained(builder, outside) from None
    if not isinstance(top, dict):
        raise whole from None
    cuts = [match.start() for match in re.compile(rf"(?m)^{heading[1]}-\s").finditer(skeleton, start, stop)]
    problems: list[Value] = []
    for begin, end in zip(cuts, [*cuts[1:], stop]):
        problems += _items(builder, begin, end)
    top[next(key for key in top if key.lower() == "problems")] = problems
    return top


def _salvaged_flow(builder: Builder, whole: InputError) -> Value:
    """The same for `problems: [{...}, {...}]`, as long as its braces pair up."""
    skeleton = builder.document.skeleton
    heading = re.search(r"""(?i)\bproblems["']? *:\s*\[""", skeleton)
    spans = list(_braced(skeleton, heading.end())) if heading else []
    if not heading or not spans:
        raise whole from None
    try:
        top = builder.build(0, len(skeleton), _blanked(skeleton, heading.end(), spans[-1][1]))
    except yaml.YAMLError:
        raise whole from None
    lists = [key for key in top if key.lower() == "problems" and not top[key]] if isinstance(top, dict) else []
    if not isinstance(top, dict) or not lists:
        raise whole from None
    top[lists[0]] = [item for begin, end in spans for item in _items(builder, begin, end)]
    return top


def _items(builder: Builder, begin: int, end: int) -> list[Value]:
    try:
        items = builder.build(begin, end)
    except yaml.YAMLError as inside:
        broken = Section()
        broken.line, broken.fault = builder.line(begin), _explained(builder, inside)
        return [broken]
    return items if isinstance(items, list) else [items]


def _blanked(text: str, start: int, stop: int) -> str:
    return text[:start] + re.sub(r"[^\n]", " ", text[start:stop]) + text[stop:]


def _braced(text: str, start: int) -> Iterator[tuple[int, int]]:
    """Where each `{...}` of a list starts and ends."""
    depth, opening = 0, start
    for mark in re.compile(r""""(?:[^"\\\n]|\\.)*+"|[^\s,]""").finditer(text, start):
        if not depth and mark[0] != "{":
            return
        opening = opening if depth else mark.start()
        depth += (mark[0] == "{") - (mark[0] == "}")
        if not depth:
            yield opening, mark.end()


def _explained(builder: Builder, error: Any) -> InputError:
    mark = getattr(error, "problem_mark", None)
    if "quoted scalar" in (getattr(error, "context", "") or "") and "escape" not in error.problem:
        mark = error.context_mark
        cause = "this quotation mark is never closed; inside {...}, a transpose needs double quotes"
    elif not mark:
        cause = "this is not a text file, or it holds a control character"
    elif "flow" in (error.context or ""):
        cause = "this is not valid YAML or JSON; check the commas, and put a value such as [0 1]' in double quotes"
    elif "escape" in error.problem:
        cause = "a backslash inside double quotes must be doubled"
    else:
        cause = f"this is not valid YAML ({error.problem}); check the indentation and the colon after each key"
    index = builder.offset + (mark.index if mark else getattr(error, "position", 0))
    return InputError(place(builder.name, builder.line(index)) + cause + pointer(builder.document.source, index))
