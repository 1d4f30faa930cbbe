"""A problem file as keys and values, and back to text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from symctrl.problems import keys
from symctrl.problems.decoding import cleaned
from symctrl.problems.outline import outline

Values: TypeAlias = dict[str, Any]
"""One problem or part: text as it was typed, in lists and mappings."""
_FRONT = ("title", "course", "author", "date", "version")
_NEEDS_NO_QUOTES = re.compile(r"(?!null$)(?:[\w(]|-\S|\[(?=.*\]$))[\w ()\[\];,.+*/^=<>!'-]*(?<! )")


def sections(text: str, name: str) -> list[Values]:
    """The problems of a file that `parse_sheet` has accepted."""
    top: Any = outline(cleaned(text), name)
    if isinstance(top, dict):
        rest = {key: value for key, value in top.items() if not keys.canonical(key, _FRONT)}
        top = next((value for key, value in top.items() if keys.canonical(key, ["problems"])), rest)
    return [_section(item) for item in _listed(top)]


def _section(item: Values) -> Values:
    section = {key if key in keys.COMMON else keys.canonical(key, keys.COMMON) or key: item[key] for key in item}
    if "parts" in section:
        section["parts"] = [_section(part) for part in _listed(section["parts"])]
    return section


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def as_text(problems: list[Values], front: Mapping[str, str] | None = None) -> str:
    heading = {key: value for key, value in (front or {}).items() if value}
    return "".join(f"{line}\n" for line in _lines({**heading, "problems": problems}))


def _lines(value: Any) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from (("  " if row else "- ") + line for row, line in enumerate(_lines(item)))
    elif isinstance(value, dict):
        for key, item in value.items():
            if item and isinstance(item, list | dict):
                yield f"{key}:"
                yield from (f"  {line}" for line in _lines(item))
            else:
                yield f"{key}: {_scalar(item) if isinstance(item, str) else '[]'}"
    else:
        yield _scalar(value)


def _scalar(text: str) -> str:
    if _NEEDS_NO_QUOTES.fullmatch(text) and sum(map(text.count, "([")) == sum(map(text.count, ")]")):
        return text
    return '"' + "".join(c if c.isprintable() and c not in '"\\' else json.dumps(c)[1:-1] for c in text) + '"'


def family(section: Values) -> list[Values]:
    """A problem and its parts."""
    return [section, *section.get("parts", [])]


def line_of(section: Values, key: str) -> int:
    return next(getattr(typed, "line", 0) for typed in section if typed == key)
