"""A sheet as a document: problems and parts, methods and cases, numbered steps, answers and checks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from symctrl.render import usertext
from symctrl.render.document import Answer, AnswerSpace, Block, Document, Problem, Runs, Section
from symctrl.render.layout import one_box
from symctrl.render.library import library
from symctrl.render.options import LINE_WIDTH, Options
from symctrl.render.paragraphs import run_in
from symctrl.render.prose import Prose, Worded
from symctrl.render.shapes import is_too_big_for_a_line
from symctrl.render.vocabulary import SHELF, Figures, Shelf
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Case, Failure, Sheet, Trace
from symctrl.trace.step import Step

Entries = Sequence[Trace | Failure]
ANSWER_SPACE = 7.0
"""In centimetres."""
_EXCERPT = re.compile(r"\n.*\n *\^+ *$")
"""The typed line and the caret under it, which line up only in a terminal."""


def build(sheet: Sheet, options: Options, figures: Figures = "none", room: float = LINE_WIDTH) -> Document:
    shelf = Shelf(options, figures)
    previous = SHELF.set(shelf)
    try:
        frame = _Frame(Prose(library(options.templates), shelf, room))
        numbered = groupby(sheet.entries, lambda entry: entry.heading.number)
        problems = tuple(frame.problem(list(entries)) for _, entries in numbered)
    finally:
        SHELF.reset(previous)
    return Document(problems, *map(usertext.line, (sheet.title, sheet.course, sheet.author, sheet.date)))


class _Frame:
    def __init__(self, prose: Prose) -> None:
        self.prose, self.mode = prose, prose.options.mode
        self.answers_only = self.mode == "answers" or prose.options.detail == "answer"

    def problem(self, entries: Entries) -> Problem:
        self.prose.layout.printer.forget()
        heading = entries[0].heading
        whole = [entry for entry in entries if not entry.heading.part]
        parts = groupby((entry for entry in entries if entry.heading.part), lambda entry: entry.heading.part)
        points = whole[0].heading.points if whole else ""
        return Problem(
            self._title("problem", heading.number, points),
            usertext.printable(heading.number),
            usertext.printable(points),
            self._question(heading.text, whole),
            self._solution(whole),
            tuple(self._part(list(part)) for _, part in parts),
        )

    def _part(self, entries: Entries) -> Problem:
        heading = entries[0].heading
        return Problem(
            self._title("part", heading.part, heading.points),
            usertext.printable(heading.part),
            usertext.printable(heading.points),
            self._question(heading.part_text, entries),
            self._solution(entries),
        )

    def _title(self, macro: str, label: str, points: str) -> Runs:
        return self.prose.phrase(macro, usertext.literal(label), " ".join(usertext.printable(points).split()))

    def _question(self, text: str, entries: Entries) -> tuple[Block, ...]:
        if self.mode == "answers":
            return ()
        self.prose.layout.glossary.clear()
        steps = next((entry.steps for entry in entries if isinstance(entry, Trace)), ())
        asked = (block for step in steps if step.role == "question" for block in self.prose.nested(step))
        return (*usertext.passage(text, self.prose), *asked)

    def _solution(self, entries: Entries) -> tuple[Block, ...]:
        traces = [entry for entry in entries if isinstance(entry, Trace)]
        if self.mode == "worksheet" and traces:
            return (AnswerSpace(ANSWER_SPACE),)
        worked = [self._entry(entry) for entry in entries]
        if len(entries) <= 1 or (self.answers_only and all(blocks == worked[0] for blocks in worked)):
            return (*(worked[0] if worked else ()), *(self._summary(traces[-1]) if traces else ()))
        blocks: list[Block] = []
        for entry, own in zip(entries, worked):
            if isinstance(entry, Failure):
                blocks += own
                continue
            title = self.prose.phrase(
                "method", [each is entry for each in traces].index(True) + 1, entry.task, entry.method
            )
            blocks += [Section("method", title, own), *self._summary(entry)]
        return tuple(blocks)

    def _entry(self, entry: Trace | Failure) -> tuple[Block, ...]:
        if isinstance(entry, Failure):
            return self.prose.passage("failure", usertext.literal(_EXCERPT.sub("", entry.error)))
        self.prose.layout.glossary.clear()
        worked = (case for case in entry.cases if case.steps or case.refusal)  # the rest are for programs
        return (*self._steps(entry.steps, entry.conditions), *map(self._case, worked))

    def _case(self, case: Case) -> Block:
        self.prose.layout.glossary.clear()
        title = self.prose.phrase("case", case.when)
        short = not any(is_too_big_for_a_line(self.prose.layout.inline(each)) for each in case.when)
        opening = () if short else self.prose.passage("long_case", case.when)
        blocks = self.prose.passage("refusal", usertext.literal(case.refusal)) if case.refusal else ()
        return Section(
            "case", title if short else self.prose.phrase("case", ()), (*opening, *self._steps(case.steps), *blocks)
        )

    def _summary(self, trace: Trace) -> tuple[Block, ...]:
        return self._steps(trace.summary, numbered=False)

    def _steps(
        self, steps: Sequence[Step], conditions: Sequence[Statement] = (), numbered: bool = True
    ) -> tuple[Block, ...]:
        shown = [step for step in steps if step.role == "answer" or not (self.answers_only or step.role == "question")]
        stretches = [
            (role, list(map(self.prose.step, group))) for role, group in groupby(shown, lambda step: step.role)
        ]
        proviso = self.prose.passage("provided", tuple(conditions)) if conditions else ()
        last_answer = max((index for index, (role, _) in enumerate(stretches) if role == "answer"), default=None)
        blocks: list[Block] = []
        for index, (role, worded) in enumerate(stretches):
            if role == "work":
                self._work(worded, blocks, numbered)
            elif role == "answer":
                body = (*one_box(self._continuous(worded)), *(proviso if index == last_answer else ()))
                bare = self.mode == "answers" and not worded[0].title
                blocks += body if bare else [Answer(self.prose.phrase("answer", worded[0].title), body)]
            elif body := self._continuous(worded):
                blocks += run_in(self.prose.phrase("check", worded[0].title), body)
        return (*blocks, *(proviso if last_answer is None else ()))

    def _work(self, steps: Sequence[Worded], blocks: list[Block], numbered: bool) -> None:
        """A titled step opens a section, and an untitled one continues it. One with nothing to show is left out."""
        joined: list[Worded] = []
        for step in steps:
            if step.title or not joined:
                joined.append(step)
            else:
                joined[-1] = Worded(joined[-1].title, joined[-1].blocks + step.blocks)
        for step in joined:
            if step.title and step.blocks:
                number = 1 + sum(isinstance(block, Section) for block in blocks) if numbered else 0
                blocks.append(Section("step", self.prose.phrase("step", number, step.title), step.blocks))
            else:
                blocks += step.blocks

    def _continuous(self, steps: Sequence[Worded]) -> tuple[Block, ...]:
        """Steps under one heading, which takes the title of the first."""
        blocks = steps[0].blocks
        for step in steps[1:]:
            blocks += run_in(self.prose.phrase("run_in", step.title), step.blocks) if step.title else step.blocks
        return blocks
