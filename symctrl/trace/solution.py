"""A solved problem, a failed one, and a sheet of both."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from symctrl.trace.claims import Statement
from symctrl.trace.step import Result, Step


@dataclass(frozen=True)
class Heading:
    """Where an entry stands on the sheet, and the words that came with it. All of it is user text."""

    number: str = "1"
    part: str = ""
    text: str = ""
    part_text: str = ""
    points: str = ""

    @property
    def label(self) -> str:
        return self.number + self.part


@dataclass(frozen=True)
class Case:
    """The problem worked again where every condition of `when` holds. With `refusal`, it has no answer there."""

    when: tuple[Statement, ...]
    steps: tuple[Step, ...] = ()
    answer: Mapping[str, Result] = field(default_factory=dict)
    refusal: str = ""


@dataclass(frozen=True)
class Trace:
    """A checked solution. `steps` and `answer` are the generic case, which rests on `conditions`."""

    heading: Heading
    task: str
    method: str
    steps: tuple[Step, ...]
    answer: Mapping[str, Result]
    checks_passed: int
    conditions: tuple[Statement, ...] = ()
    cases: tuple[Case, ...] = ()
    summary: tuple[Step, ...] = ()
    """Steps that follow all the cases, such as the verdict over every value of the parameters."""


@dataclass(frozen=True)
class Failure:
    heading: Heading
    task: str
    error: str


@dataclass(frozen=True)
class Sheet:
    entries: tuple[Trace | Failure, ...]
    title: str = ""
    course: str = ""
    author: str = ""
    date: str = ""
