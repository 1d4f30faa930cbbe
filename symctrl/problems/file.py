"""Read a problem file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from unicodedata import normalize

from symctrl.errors import InputError
from symctrl.problems import keys, limits
from symctrl.problems.decoding import cleaned, decoded, opened
from symctrl.problems.outline import outline
from symctrl.problems.problem import Problem
from symctrl.problems.sections import Section
from symctrl.problems.source import Text, Value, as_words, place, shortened, suggestion, unknown

_HEADING = ("title", "course", "author", "date")
_SHEET = (*_HEADING, "version", "problems")


@dataclass(frozen=True)
class ProblemSheet:
    title: str = ""
    course: str = ""
    author: str = ""
    date: str = ""
    problems: list[Problem] = field(default_factory=list)


def read_sheet(path: str | Path) -> ProblemSheet:
    with opened(path) as file:
        data = file.read(limits.FILE_BYTES + 1)
    return parse_sheet(data, str(path))


def parse_sheet(text: str | bytes, name: str = "") -> ProblemSheet:
    """A fault within one problem waits in that problem, to be raised by `checked_against`."""
    if len(text) > limits.FILE_BYTES:
        raise InputError(f"{place(name, 0)}the file is too large: the limit is {limits.FILE_BYTES // 2**20} MiB")
    text = decoded(text, name) if isinstance(text, bytes) else text
    top = outline(cleaned(text), name)
    if isinstance(top, str):
        raise InputError(f"{place(name, top.line)}this is no problem file: write lines such as 'task: expm'")
    top = top if isinstance(top, Section) else Section(problems=top)
    sheet: dict[str, Value] = {}
    rest = Section()
    rest.line, rest.fault = top.line, top.fault
    for typed, value in top.items():
        if (key := keys.canonical(typed, _SHEET)) in sheet:
            raise InputError(f"{place(name, _line(typed))}the key {key} is given twice")
        (sheet if key else rest)[key or typed] = value
    if sheet.get("version", "1") != "1":
        raise InputError(f"{place(name, _line(sheet['version']), 'version')}only version 1 of the file format is known")
    title, course, author, date = (_heading(sheet.get(key, Text("")), key, name) for key in _HEADING)
    items = _items(sheet, rest, name)
    problems = [problem for number, item in enumerate(items, 1) for problem in _problems(item, str(number), name)]
    return ProblemSheet(title, course, author, date, problems)


def unused_keys(parts: list[Problem]) -> list[InputError]:
    """An error for each key of a problem that none of its parts takes. Pass what `checked_against` gave for all."""
    unused = frozenset.intersection(*(part.ignored for part in parts)) if parts else frozenset()
    valid = [key for part in parts for key in part.valid_keys]
    return [
        InputError(
            f"{place(parts[0].file, parts[0].line_of(key))}no part of this problem takes the key '{shortened(key)}'"
            + suggestion(key, valid)
        )
        for key in sorted(unused)
    ]


def _line(value: object) -> int:
    return int(getattr(value, "line", 0))


def _heading(value: Value, key: str, name: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{place(name, 0, key)}text is wanted here; put it in quotes")
    if len(value) > limits.VALUE_LENGTH:
        excess = limits.too_large("the number of characters", limits.VALUE_LENGTH)
        raise InputError(f"{place(name, value.line, key)}{excess}")
    return normalize("NFC", str(value)).strip()


def _items(sheet: dict[str, Value], rest: Section, name: str) -> list[Value]:
    if "problems" not in sheet and any(keys.canonical(key, ("task", "parts")) for key in rest):
        return [rest]
    if rest.fault:
        raise rest.fault
    for key in rest:
        if "problems" not in sheet and len(key) < 3:
            return [rest]
        known = _SHEET if "problems" in sheet else (*_SHEET, "task")
        raise InputError(place(name, _line(key)) + unknown("key", key, known))
    items = sheet.get("problems")
    if not items or isinstance(items, str):
        raise InputError(
            f"{place(name, _line(items))}there are no problems; list them under 'problems:', each after '- '"
        )
    return items if isinstance(items, list) else [items]


def _problems(item: Value, number: str, name: str) -> Iterator[Problem]:
    own = _section(item, name)
    parts = own.pop("parts", None)
    if parts is not None and (isinstance(parts, str) or not parts):
        own.fault = own.fault or InputError(f"{place(name, own.line, 'parts')}list the parts, each after '- '")
    if not parts or isinstance(parts, str):
        yield Problem(own, number=number, file=name, line=own.line, fault=own.fault)
        return
    text = own.pop("text", [])
    own.pop("points", "")  # each part has its own
    for index, part in enumerate(parts if isinstance(parts, list) else [parts]):
        values = _section(part, name)
        if "parts" in values:
            values.fault = InputError(f"{place(name, values.line, 'parts')}a part cannot have parts of its own")
        inherited = {key: value for key, value in own.items() if key not in values}
        for key in ("positive", "assume"):
            if key in own and key in values:
                values[key] = [own[key], values[key]]
        yield Problem(
            {**inherited, **values},
            number=number,
            part=_letter(index),
            text=as_words(text),
            part_text=as_words(values.get("text", [])),
            file=name,
            line=values.line,
            inherited=inherited,
            fault=own.fault or values.fault,
        )


def _section(item: Value, name: str) -> Section:
    """A copy, since an alias may share the original, with the keys of every task in their usual spelling."""
    section = Section()
    section.line, section.fault = _line(item), getattr(item, "fault", None)
    if not isinstance(item, dict):
        section.fault = InputError(f"{place(name, section.line)}a problem needs keys and values, such as 'task: expm'")
        return section
    for typed, value in item.items():
        key = keys.canonical(typed, keys.COMMON)
        if key in section:
            section.fault = InputError(f"{place(name, _line(typed))}the key {key} is given twice")
        section[Text(key, _line(typed)) if key else typed] = value
    return section


def _letter(index: int) -> str:
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)
