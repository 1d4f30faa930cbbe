"""From YAML's events to lists, sections and text, with every value as it stands in the source."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterator
from typing import Any

import yaml

from symctrl.errors import InputError
from symctrl.problems import keys, limits
from symctrl.problems.masking import PLACEHOLDER, Masked
from symctrl.problems.source import Text, Value, place, shortened

_NULLS = ("null", "~")
_DEEPEST_SKIPPED = 1000  # YAML's scanner slows down with the square of the depth


class Null(Text):
    """JSON's and YAML's word for no value."""


class Section(dict[str, "Value"]):
    """A mapping, the line on which it starts, and the first fault in it."""

    line = 0
    fault: InputError | None = None


def _events(text: str) -> Iterator[Any]:
    try:
        yield from yaml.parse(text, yaml.BaseLoader)
    except (OverflowError, ValueError):
        raise InputError("the file has an escape such as \\U... that names no character") from None


def _invalid(problem: str, event: Any) -> Exception:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=event.start_mark)


def _folded(text: str) -> str:
    paragraphs = re.split(r"\n\s*\n", text)
    return "\n\n".join(" ".join(line.strip() for line in paragraph.split("\n")) for paragraph in paragraphs)


class Builder:
    def __init__(self, document: Masked, name: str) -> None:
        self.document, self.name = document, name
        self.breaks = [match.start() for match in re.finditer("\n", document.source)]
        self.anchors: dict[str, tuple[Value, int]] = {}
        self.count = self.offset = 0
        self.too_deep: InputError | None = None
        self.events: Iterator[Any] = iter(())

    def build(self, start: int, stop: int, skeleton: str = "") -> Value:
        self.offset = start
        self.events = _events((skeleton or self.document.skeleton)[start:stop])
        found = [
            self._node(next(self.events), 0) for event in self.events if isinstance(event, yaml.DocumentStartEvent)
        ]
        found = [document for document in found if document != ""]
        return found[0] if len(found) == 1 else found

    def line(self, index: int) -> int:
        return bisect(self.breaks, index - 1) + 1

    def _node(self, event: Any, depth: int, key: str = "") -> Value:
        before, line = self.count, self.line(self.offset + event.start_mark.index)
        if depth > limits.NESTING and isinstance(event, yaml.CollectionStartEvent):
            return self._skipped(line)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _invalid(f"there is no anchor &{event.anchor}", event)
            value, size = self.anchors[event.anchor]
            self.count += size
        elif isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, line, key)
            self.count += 1 + len(value) // 8
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(event, line, depth, key)
        else:
            value = self._mapping(line, depth, keeps_nulls=key.lower() == "answer")
        self.count += not isinstance(value, str)
        if self.count > limits.FILE_VALUES:
            what = "the file, with its aliases written out,"
            raise InputError(f"{place(self.name, line)}{what} is too large: the limit is {limits.FILE_VALUES} values")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = value, self.count - before
        return value

    def _skipped(self, line: int) -> Text:
        """Pass over a collection that is too deep, and leave the fault for the problem that holds it."""
        self.too_deep = InputError(
            place(self.name, line) + str(limits.too_large("the depth of nesting", limits.NESTING))
        )
        depth = 1
        while depth:
            event = next(self.events)
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > _DEEPEST_SKIPPED:
                raise self.too_deep
        return Text("", line)

    def _scalar(self, event: Any, line: int, key: str) -> Text:
        source, spans, prose = self.document.source, self.document.spans, key.lower() in keys.PROSE
        start, end = self.offset + event.start_mark.index, self.offset + event.end_mark.index
        if event.value == PLACEHOLDER and end - 1 in spans:
            text = source[slice(*spans[end - 1])]
            return Null(text, line) if text in _NULLS else Text(_folded(text) if prose else text, line)
        if not event.style and event.value in _NULLS:
            return Null(event.value, line)
        typed = source[start:end]
        if event.style in ("|", ">"):
            return Text(event.value if prose else typed.partition("\n")[2], line + 1)
        if event.style and typed[0] == event.style and not prose and ("\\" not in typed or event.style == "'"):
            return Text(typed[1:-1].replace("''", "'") if event.style == "'" else typed[1:-1], line)
        return Text(event.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace"), line, False)

    def _sequence(self, start: Any, line: int, depth: int, key: str) -> Value:
        items = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self._node(event, depth + 1))
        typed = self._typed(start, event)
        if start.flow_style and key and typed[0] == "[" and items and not re.search(r"""[:&]|[\[,]\s*["'*]""", typed):
            return Text(typed, line)
        return items

    def _typed(self, first: Any, last: Any) -> str:
        return self.document.source[self.offset + first.start_mark.index : self.offset + last.end_mark.index]

    def _mapping(self, line: int, depth: int, keeps_nulls: bool) -> Section:
        section, merged = Section(), Section()
        section.line = line
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self._node(event, depth + 1)
            if not isinstance(key, str):
                raise _invalid("a key must be a word", event)
            value = self._node(next(self.events), depth + 1, key)
            section.fault, self.too_deep = section.fault or self.too_deep, None
            if key == "<<":
                for base in reversed(value) if isinstance(value, list) else [value]:
                    merged.update(base if isinstance(base, dict) else {key: value})
                continue
            if key in section or (len(key) > 2 and key.lower() != key and key.lower() in section):
                section.fault = section.fault or InputError(
                    f"{place(self.name, key.line)}the key {shortened(key)} is given twice"
                )
            if isinstance(value, Section) and key.lower() not in ("problems", "parts"):
                section.fault = section.fault or value.fault
            if keeps_nulls or not isinstance(value, Null):
                section[key] = value
        section.update({key: value for key, value in merged.items() if key not in section})
        return section
