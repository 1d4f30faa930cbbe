"""The structure of a YAML or JSON file, with every value as it stands in the source."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterator
from typing import Any

import yaml

from symctrl.errors import InputError
from symctrl.problems import keys, limits
from symctrl.problems.masking import PLACEHOLDER, Masked, masked
from symctrl.problems.source import Text, Value, place, pointer, shortened

_NULLS = ("null", "~")
_DEEPEST_SKIPPED = 1000  # YAML's scanner slows down with the square of the depth


class Null(Text):
    """JSON's and YAML's word for no value."""


class Section(dict[str, "Value"]):
    """A mapping, the line on which it starts, and the first fault in it."""

    line = 0
    fault: InputError | None = None


def outline(text: str, name: str) -> Value:
    """A fault in the YAML of one problem is left in that problem's place, where the others can still be read."""
    tabbed = re.search(r"(?m)^ *\t", text)
    builders = [_Builder(masked(text, width), name) for width in ((4, 2, 8) if tabbed else (4,))]
    readings, errors = [], []
    for builder in builders:
        try:
            readings.append(builder.build(0, len(builder.document.source)))
        except yaml.YAMLError as error:
            errors.append(error)
    if not readings:
        return _Builder(builders[0].document, name).salvage(errors[0])
    if tabbed and any(_layout(reading) != _layout(readings[0]) for reading in readings[1:]):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise InputError(f"{place(name, line)}what belongs where depends on the width of a tab; indent with spaces")
    return readings[0]


def _layout(value: Value) -> object:
    if isinstance(value, dict):
        return {key: _layout(item) for key, item in value.items()}
    return value.split() if isinstance(value, str) else [_layout(item) for item in value]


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


class _Builder:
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

    def salvage(self, error: Exception) -> Value:
        """Read the items under `problems:` one by one."""
        skeleton, whole = self.document.skeleton, self._explained(error)
        heading = re.search(r"(?im)^problems *: *(?:#.*)?\n(?: *(?:#.*)?\n)*+( *)- ", skeleton)
        if not heading:
            return self._salvage_flow(whole)
        after = re.compile(r"(?m)^\w+ *:").search(skeleton, heading.end())
        start, stop = heading.start(1), after.start() if after else len(skeleton)
        try:
            top = self.build(0, len(skeleton), _blanked(skeleton, start, stop))
        except yaml.YAMLError as outside:
            raise self._explained(outside) from None
        if not isinstance(top, dict):
            raise whole from None
        cuts = [match.start() for match in re.compile(rf"(?m)^{heading[1]}-\s").finditer(skeleton, start, stop)]
        problems: list[Value] = []
        for begin, end in zip(cuts, [*cuts[1:], stop]):
            problems += self._items(begin, end)
        top[next(key for key in top if key.lower() == "problems")] = problems
        return top

    def _salvage_flow(self, whole: InputError) -> Value:
        """The same for `problems: [{...}, {...}]`, as long as its braces pair up."""
        skeleton = self.document.skeleton
        heading = re.search(r"""(?i)\bproblems["']? *:\s*\[""", skeleton)
        spans = list(_braced(skeleton, heading.end())) if heading else []
        if not heading or not spans:
            raise whole from None
        try:
            top = self.build(0, len(skeleton), _blanked(skeleton, heading.end(), spans[-1][1]))
        except yaml.YAMLError:
            raise whole from None
        lists = [key for key in top if key.lower() == "problems" and not top[key]] if isinstance(top, dict) else []
        if not isinstance(top, dict) or not lists:
            raise whole from None
        top[lists[0]] = [item for begin, end in spans for item in self._items(begin, end)]
        return top

    def _items(self, begin: int, end: int) -> list[Value]:
        try:
            items = self.build(begin, end)
        except yaml.YAMLError as inside:
            broken = Section()
            broken.line, broken.fault = self._line(begin), self._explained(inside)
            return [broken]
        return items if isinstance(items, list) else [items]

    def _line(self, index: int) -> int:
        return bisect(self.breaks, index - 1) + 1

    def _explained(self, error: Any) -> InputError:
        mark = getattr(error, "problem_mark", None)
        if "quoted scalar" in (getattr(error, "context", "") or "") and "escape" not in error.problem:
            mark, cause = (
                error.context_mark,
                "this quotation mark is never closed; inside {...}, a transpose needs double quotes",
            )
        elif not mark:
            cause = "this is not a text file, or it holds a control character"
        elif "flow" in (error.context or ""):
            cause = "this is not valid YAML or JSON; check the commas, and put a value such as [0 1]' in double quotes"
        elif "escape" in error.problem:
            cause = "a backslash inside double quotes must be doubled"
        else:
            cause = f"this is not valid YAML ({error.problem}); check the indentation and the colon after each key"
        index = self.offset + (mark.index if mark else getattr(error, "position", 0))
        return InputError(place(self.name, self._line(index)) + cause + pointer(self.document.source, index))

    def _node(self, event: Any, depth: int, key: str = "") -> Value:
        before, line = self.count, self._line(self.offset + event.start_mark.index)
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
