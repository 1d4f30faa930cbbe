"""The answers of all variants as CSV, for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from symctrl.render.answers import Plain, PythonPrinter, parameters_of
from symctrl.teaching.variants.roster import Student
from symctrl.trace.solution import Trace


class AnswerTable:
    """A row for each variant, and a column for each result."""

    def __init__(self) -> None:
        self._rows: list[bytes] = []
        self._columns: dict[str, None] = dict.fromkeys(("variant", "id", "name"))

    def add(self, number: int, student: Student, answers: dict[str, str]) -> None:
        cells = {"variant": str(number), "id": student.id, "name": student.name} | answers
        self._columns |= dict.fromkeys(cells)
        self._rows.append(_line([cells.get(column, "") for column in self._columns]))

    @property
    def content(self) -> bytes:
        """With the mark by which Excel knows UTF-8."""
        return b"".join(["\ufeff".encode(), _line([*self._columns]), *self._rows])


def _line(cells: Sequence[str]) -> bytes:
    line = io.StringIO()
    csv.writer(line).writerow(f"'{cell}" if _would_be_converted(cell) else cell for cell in cells)
    return line.getvalue().encode("utf-8", "replace")


def _would_be_converted(cell: str) -> bool:
    """By a spreadsheet: into a formula, a date, or a number without its leading zeros or its last digits."""
    return bool(re.match(r"[=+@]|-(?!\d+(\.\d+)?$)|0\d|\d+/\d+$|\d{12,}$", cell))


def cells_of(traces: Sequence[Trace]) -> dict[str, str]:
    """By column. A problem that is worked by several methods has columns for each."""
    times_worked = Counter(trace.heading.label for trace in traces)
    cells: dict[str, str] = {}
    for trace in traces:
        label = trace.heading.label
        prefix = f"{label} {trace.method}" if times_worked[label] > 1 else label
        cells |= {f"{prefix} {key}": cell for key, cell in _results(trace).items()}
    return cells


def _results(trace: Trace) -> dict[str, str]:
    printer = PythonPrinter(parameters_of(trace))
    found = {key: _cell(printer.result(result)) for key, result in trace.answer.items()}
    if printer.where:
        found["where"] = ", ".join(f"{name} = {float(digits):.6g}" for name, digits in printer.where.items())
    return found


def _cell(result: Plain) -> str:
    if not isinstance(result, list):
        return "none" if result is None else str(result).lower() if isinstance(result, bool) else str(result)
    rows = [", ".join(map(_cell, row)) if isinstance(row, list) else _cell(row) for row in result]
    return "[" + ("; " if any(isinstance(row, list) for row in result) else ", ").join(rows) + "]"
