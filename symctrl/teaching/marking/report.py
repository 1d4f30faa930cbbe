"""Marks in words, and as JSON."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from symctrl.render.library import library
from symctrl.teaching.marking.marks import Mark, Marked

TEMPLATE = "skins/check.jinja"


class Report:
    def __init__(self, templates: Path | None = None) -> None:
        self._library = library(templates)

    def _say(self, macro: str, **values: object) -> str:
        return " ".join(self._library.call(TEMPLATE, macro, **values).split())

    def message(self, mark: Mark) -> str:
        return self._say("finding", mark=mark)

    def problem(self, marked: Marked) -> str:
        lines = [self._say("heading", problem=marked), *marked.error.splitlines()]
        lines += [self.message(mark) for mark in marked.marks if mark.status != "unmarked"]
        suspects = {key for mark in marked.marks for key in mark.together}
        if unmarked := [mark.key for mark in marked.marks if mark.status == "unmarked" and mark.key not in suspects]:
            lines.append(self._say("unmarked", keys=unmarked))
        if marked.first_wrong and sum(mark.status == "wrong" for mark in marked.marks) > 1:
            lines.append(self._say("first_wrong", key=marked.first_wrong))
        return "\n  ".join(lines)

    def text(self, sheet: Sequence[Marked]) -> str:
        paragraphs = [self.problem(marked) for marked in sheet]
        if len(sheet) > 1:
            counts = Counter(marked.outcome for marked in sheet)
            paragraphs.append(self._say("tally", counts=dict(counts), total=len(sheet)))
        return "\n\n".join(paragraphs) + "\n"

    def json(self, sheet: Sequence[Marked]) -> str:
        return json.dumps({"version": 1, "results": [*map(self._record, sheet)]}, indent=2, ensure_ascii=False) + "\n"

    def _record(self, marked: Marked) -> dict[str, object]:
        record: dict[str, object] = {"label": marked.label, "task": marked.task, "outcome": marked.outcome}
        record |= {"correct": marked.outcome == "right", "first_wrong": marked.first_wrong}
        record["marks"] = [
            {name: value for name, value in asdict(mark).items() if value} | {"message": self.message(mark)}
            for mark in marked.marks
        ]
        return record | ({"error": marked.error} if marked.error else {})
