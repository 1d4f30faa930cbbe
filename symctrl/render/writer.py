"""What the LaTeX and Markdown writers share: walking the document, and handing each part to a skin."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Literal

from symctrl.render import document as model
from symctrl.render import figures
from symctrl.render.library import library
from symctrl.render.options import Options


class Writer(ABC):
    skins: ClassVar[tuple[str, ...]]
    """A macro is taken from the first of these that has it."""
    figure_format: ClassVar[Literal["svg", "pdf", "png"]]

    def __init__(self, options: Options) -> None:
        self.options = options
        self.library = library(options.templates)
        self.files: dict[str, bytes] = {}

    @abstractmethod
    def text(self, text: str) -> str: ...

    @abstractmethod
    def math(self, tex: str) -> str: ...

    @abstractmethod
    def strong(self, written: str) -> str: ...

    @abstractmethod
    def display(self, display: model.Display) -> str: ...

    def skin(self, macro: str, **values: object) -> str:
        file = next((skin for skin in self.skins[:-1] if self.library.has(skin, macro)), self.skins[-1])
        return self.library.call(file, macro, **values).strip()

    def write(self, document: model.Document) -> str:
        problems = "\n\n".join(self.problem(problem, "problem", 2) for problem in document.problems)
        front = {name: self.runs(getattr(document, name)) for name in ("title", "course", "author", "date")}
        return self.page(self.skin("heading", **front) if any(front.values()) else "", problems) + "\n"

    def page(self, heading: str, problems: str) -> str:
        return self.skin("document", heading=heading, problems=problems, options=self.options)

    def problem(self, problem: model.Problem, macro: str, level: int) -> str:
        parts = [self.problem(part, "part", level + 1) for part in problem.parts]
        pieces = (self.blocks(problem.question, level + 1), self.blocks(problem.solution, level + 1), *parts)
        return self.skin(macro, title=self.runs(problem.title), body="\n\n".join(filter(None, pieces)))

    def runs(self, runs: Sequence[model.Run]) -> str:
        return "".join(map(self.run, runs))

    def run(self, run: model.Run) -> str:
        if isinstance(run, model.Strong):
            return self.strong(self.runs(run.runs))
        return self.math(run.tex) if isinstance(run, model.Math) else self.text(run.text)

    def blocks(self, blocks: Sequence[model.Block], level: int) -> str:
        return "\n\n".join(filter(None, (self.block(block, level) for block in blocks)))

    def block(self, block: model.Block, level: int) -> str:
        match block:
            case model.Paragraph():
                return self.runs(block.runs)
            case model.Display():
                return self.display(block)
            case model.Section():
                body = self.blocks(block.blocks, level + 1)
                return self.skin("section", kind=block.kind, level=level, title=self.runs(block.title), body=body)
            case model.Answer():
                return self.skin("answer", title=self.runs(block.title), body=self.blocks(block.blocks, level))
            case model.Working():
                return self.skin("working", body=self.blocks(block.blocks, level))
            case model.Table():
                rows = [[self.cell(cell) for cell in row] for row in block.rows]
                return self.skin("table", header=[self.cell(cell) for cell in block.header], rows=rows)
            case model.Picture():
                return self.picture(block)
            case model.AnswerSpace():
                return self.skin("space", centimetres=f"{block.centimetres:g}")
            case model.PageBreak():
                return self.skin("page_break")

    def cell(self, runs: model.Runs) -> str:
        return self.runs(runs)

    def picture(self, picture: model.Picture) -> str:
        drawn = figures.draw(picture.figure, self.figure_format, self.options)
        if drawn is None:
            return ""
        return self.skin("figure", path=self.keep(picture.name, drawn), description=self.text(picture.description))

    def keep(self, name: str, drawn: bytes) -> str:
        """Where the document will find the figure."""
        path = f"{self.options.figure_folder.rstrip('/')}/{name}.{self.figure_format}"
        self.files[path] = drawn
        return path
