"""Writing the variants of a sheet into a folder. Workers make the contents, and only this process touches a file."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from symctrl.errors import InputError, SymctrlError
from symctrl.files import FORMAT_OF_SUFFIX, write_atomically
from symctrl.problems.file import parse_sheet
from symctrl.render import Options, RenderWarning, render_with_files
from symctrl.render.options import Mode
from symctrl.runner import solve_sheet
from symctrl.teaching.variants.answer_table import AnswerTable, cells_of
from symctrl.teaching.variants.binding import Binder, Leaf, leaf, wording
from symctrl.teaching.variants.roster import Student
from symctrl.teaching.variants.sections import as_text
from symctrl.teaching.variants.selection import Search
from symctrl.teaching.variants.source import Source
from symctrl.teaching.variants.workers import Workers
from symctrl.trace.solution import Failure, Sheet, Trace

SUFFIXES = {format: suffix for suffix, format in reversed(FORMAT_OF_SUFFIX.items())} | {"exam": ".tex"}
_NAMES: dict[Mode, str] = {"worksheet": "worksheets", "key": "keys", "answers": "answers"}
Progress = Callable[[str, int, int], None]
"""Is told the stage, how much of it is done, and of how much."""


@dataclass(frozen=True)
class Variant:
    number: int
    student: Student
    draws: tuple[int, ...]

    @property
    def stem(self) -> str:
        """The number keeps apart names that differ only in case or punctuation, and those that Windows reserves."""
        return "-".join(filter(None, (f"{self.number:04}", self.student.file_stem)))


@dataclass
class Output:
    files: dict[str, str | bytes] = field(default_factory=dict)
    leaves: dict[Mode, Leaf] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Edition:
    source: Source
    seed: int
    format: str = "latex"
    options: Options = field(default_factory=Options)
    combined: bool = False
    repeat: bool = False
    timeout: float = 0

    def variants(self, students: Sequence[Student], workers: Workers, progress: Progress) -> list[Variant]:
        plans, count = self.source.plans, len(students)
        if not any(plan.rules for plan in plans):
            raise InputError(f"{self.source.name}: no problem has the key 'variants'; try 'variants: true'")
        found = iter(range(1, count * len(plans) + 1))
        chosen = [
            Search(self.source, plan.number, self.timeout).chosen(
                self.seed, count, workers, self.repeat, lambda: progress("choosing", next(found), count * len(plans))
            )
            for plan in plans
        ]
        return [Variant(n, student, draws) for n, (student, draws) in enumerate(zip(students, zip(*chosen)), 1)]

    def problem_file(self, variant: Variant) -> str:
        sheet = self.source.sheet
        student = (text.replace("$", r"\$") for text in (variant.student.id, variant.student.name))
        front = {
            "title": wording(self.options, "title", sheet.title, variant.number),
            "course": sheet.course,
            "author": wording(self.options, "byline", sheet.author, *student),
            "date": sheet.date,
        }
        return as_text([plan.drawn(self.seed, index) for plan, index in zip(self.source.plans, variant.draws)], front)

    def output(self, variant: Variant) -> Output:
        """The key is solved from the very text of the problem file, so the two cannot disagree."""
        text = self.problem_file(variant)
        sheet = solve_sheet(parse_sheet(text), self.timeout)
        for entry in sheet.entries:
            if isinstance(entry, Failure):
                raise SymctrlError(f"variant {variant.number}, problem {entry.heading.label}: {entry.error}")
        answers = cells_of([entry for entry in sheet.entries if isinstance(entry, Trace)])
        output = Output({f"problems/{variant.stem}.yaml": text}, answers=answers)
        with warnings.catch_warnings(record=True) as notices:
            warnings.simplefilter("always", RenderWarning)
            for mode in _NAMES:
                self._render(sheet, variant, mode, output)
        output.notes = [str(notice.message) for notice in notices if issubclass(notice.category, RenderWarning)]
        return output

    def _render(self, sheet: Sheet, variant: Variant, mode: Mode, output: Output) -> None:
        options = replace(self.options, mode=mode, figure_folder=f"{mode}-{variant.number:04}-figures")
        if mode in self._bound:
            short = replace(sheet, course="", date="") if mode == "answers" else sheet
            has_figures = options.figures and mode != "answers"
            options = replace(options, figure_folder=f"figures/{options.figure_folder}", figures=has_figures)
            output.leaves[mode], figures = leaf(short, self._format_of(mode), options)
            output.files |= figures
        else:
            rendered = render_with_files(sheet, self._format_of(mode), options)
            files = {**rendered.files, f"{variant.stem}{SUFFIXES[self.format]}": rendered.content}
            output.files |= {f"{_NAMES[mode]}/{name}": content for name, content in files.items()}

    def _format_of(self, mode: Mode) -> str:
        """The exam class hides the solutions but keeps them in the source, which a student may be sent."""
        return "latex" if self.format == "exam" and mode != "key" else self.format

    @property
    def _bound(self) -> tuple[Mode, ...]:
        return tuple(_NAMES) if self.combined else ("answers",)

    def publish(
        self, students: Sequence[Student], folder: Path, jobs: int = 1, progress: Progress = lambda *_: None
    ) -> list[str]:
        """Notes for the user. Nothing is written before every variant is known to exist."""
        notes: dict[str, None] = {}
        with Workers(jobs) as workers, ExitStack() as stack:
            variants = self.variants(students, workers, progress)
            _make_folder(folder)
            binders = {mode: self._binder(folder, mode) for mode in self._bound}
            for binder in binders.values():
                stack.callback(binder.discard)
            table = AnswerTable()
            for variant, output in zip(variants, stack.enter_context(closing(workers.map(self.output, variants)))):
                for name, content in output.files.items():
                    _make_folder((folder / name).parent)
                    write_atomically(folder / name, content)
                for mode, bound in output.leaves.items():
                    binders[mode].add(bound)
                table.add(variant.number, variant.student, output.answers)
                notes |= dict.fromkeys(output.notes)
                progress("writing", variant.number, len(variants))
            write_atomically(folder / "answers.csv", table.content)
            with warnings.catch_warnings(action="ignore", category=RenderWarning):  # the workers have reported them
                for binder in binders.values():
                    binder.close([self.problem_file(variants[0]), *(each.id + each.name for each in students)])
        return list(notes)

    def _binder(self, folder: Path, mode: Mode) -> Binder:
        path = folder / f"{_NAMES[mode]}{SUFFIXES[self.format]}"
        return Binder(path, self._format_of(mode), replace(self.options, mode=mode))


def earlier_output(folder: Path) -> list[Path]:
    endings = ("", ".csv", *(suffix for format, suffix in SUFFIXES.items() if format != "json"))
    paths = (folder / f"{name}{ending}" for name in (*_NAMES.values(), "problems") for ending in endings)
    return [path for path in paths if path.exists()]


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
