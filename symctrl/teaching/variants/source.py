"""The problem file that the variants are made of."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from symctrl.problems.decoding import decoded, opened
from symctrl.problems.file import ProblemSheet, parse_sheet
from symctrl.problems.limits import FILE_BYTES
from symctrl.teaching.variants.plan import Plan
from symctrl.teaching.variants.sections import sections


@dataclass(frozen=True)
class Source:
    """A problem file. It is all that a worker needs to be sent."""

    text: str
    name: str = ""

    @staticmethod
    def read(path: Path) -> Source:
        with opened(path) as file:
            data = file.read(FILE_BYTES + 1)
        parse_sheet(data, str(path))  # for its errors
        return Source(decoded(data, str(path)), str(path))

    @property
    def sheet(self) -> ProblemSheet:
        return _read(self)[0]

    @property
    def plans(self) -> list[Plan]:
        return _read(self)[1]


@lru_cache(maxsize=1)
def _read(source: Source) -> tuple[ProblemSheet, list[Plan]]:
    sheet = parse_sheet(source.text, source.name)
    for problem in sheet.problems:
        if problem.fault:
            raise problem.fault
    found = sections(source.text, source.name)
    return sheet, [Plan(section, number, source.name) for number, section in enumerate(found, 1)]
