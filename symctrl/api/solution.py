"""The result of a Python call."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from symctrl.api.values import checked_timeout
from symctrl.errors import InputError

if TYPE_CHECKING:
    from symctrl.render import Options
    from symctrl.trace.solution import Sheet, Trace
    from symctrl.trace.step import Result, Step

TextFormat = Literal["markdown", "latex", "exam", "html", "typst", "text", "json"]


class Document:
    """Solved problems, ready to be rendered. `style` takes the fields of the render options, such as `detail`."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    @overload
    def render(self, format: TextFormat = "markdown", **style: Any) -> str: ...
    @overload
    def render(self, format: Literal["pdf"], **style: Any) -> bytes: ...
    def render(self, format: str = "markdown", **style: Any) -> str | bytes:
        from symctrl.render import render

        return render(self._sheet, format, _options(style))

    def save(self, path: str | Path, format: str = "", **style: Any) -> None:
        """Write a file, in the format of its ending unless one is named."""
        from symctrl.files import save_sheet

        save_sheet(self._sheet, Path(path), format, _options(style))

    def _repr_markdown_(self) -> str:
        from symctrl.render import Options, render_for_notebook

        return render_for_notebook(self._sheet, Options())

    def __str__(self) -> str:
        return self.render("text")


class Solution(Document):
    """One solved problem. Under `method="all"`, the attributes are those of the first method."""

    def __init__(self, sheet: Sheet, trace: Trace) -> None:
        super().__init__(sheet)
        self._trace = trace
        self.label: str = trace.heading.label
        self.task: str = trace.task
        self.method: str = trace.method
        self.steps: tuple[Step, ...] = trace.steps
        self.checks_passed: int = trace.checks_passed

    @cached_property
    def answer(self) -> dict[str, Any]:
        """The generic answer, in SymPy objects. It holds under `conditions`."""
        return _in_sympy(self._trace.answer)

    @cached_property
    def conditions(self) -> list[str]:
        """Python conditions on the parameters."""
        from symctrl.render.answers import PythonPrinter

        return [PythonPrinter().condition((statement,)) for statement in self._trace.conditions]

    @cached_property
    def cases(self) -> list[tuple[str, dict[str, Any] | None]]:
        """(condition, answer) for each special case. The first that holds applies; None means that it has none."""
        from symctrl.render.answers import PythonPrinter

        condition = PythonPrinter().condition
        return [(condition(case.when), None if case.refusal else _in_sympy(case.answer)) for case in self._trace.cases]

    def __repr__(self) -> str:
        return f"<Solution of {self.task}{f' by {self.method}' * bool(self.method)}: {', '.join(self._trace.answer)}>"


class Solutions(Document):
    """A whole file. A problem that failed is in `errors`, by its label."""

    def __init__(self, sheet: Sheet) -> None:
        from symctrl.runner import failures_in
        from symctrl.trace.solution import Trace

        super().__init__(sheet)
        traces = [entry for entry in sheet.entries if isinstance(entry, Trace)]
        self.solutions = [Solution(replace(sheet, entries=(trace,)), trace) for trace in traces]
        self.errors = dict(failures_in(sheet))


def solved(task: str, keys: Mapping[str, Any]) -> Solution:
    """`keys` are the arguments of a task's function, with those that all tasks take under `common`."""
    from symctrl.problems.problem import Problem
    from symctrl.runner import solve_one
    from symctrl.trace.solution import Sheet

    values = {key: value for key, value in {**keys, **keys.get("common", {})}.items() if key != "common"}
    timeout = checked_timeout(values.pop("timeout", 0))
    traces = solve_one(Problem({**values, "task": task}), timeout)
    return Solution(Sheet(tuple(traces)), traces[0])


def solve(task: str, /, **keys: Any) -> Solution:
    """Any task, by the name that problem files give it. Raises SymctrlError if it is not solved."""
    return solved(task, keys)


def solve_file(path: str | Path, *, timeout: float = 0) -> Solutions:
    """Solve a problem file, or load a saved trace. `timeout` is in seconds for each problem; 0 is no limit."""
    from symctrl.runner.loading import sheet_from

    return Solutions(sheet_from(Path(path), checked_timeout(timeout)))


def _in_sympy(answer: Mapping[str, Result]) -> dict[str, Any]:
    from symctrl.render.to_sympy import to_sympy

    return {key: to_sympy(result) for key, result in answer.items()}


def _options(style: dict[str, Any]) -> Options:
    from symctrl.render import Options

    known = [slot.name for slot in fields(Options)]
    for name in style.keys() - known:
        raise InputError(f"there is no option '{name}'; the options are {', '.join(known)}")
    if style.get("templates"):
        style["templates"] = Path(style["templates"])
    return Options(**style)
