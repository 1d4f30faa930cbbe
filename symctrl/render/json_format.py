"""A sheet as JSON: the answers for other programs, and the steps for `trace.restoring`."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from symctrl.render.answers import Plain, PythonPrinter, parameters_of
from symctrl.trace import saved
from symctrl.trace.solution import Case, Failure, Sheet, Trace
from symctrl.trace.step import Result


def render_json(sheet: Sheet) -> str:
    """Each key of a solution has a line, and so has each step."""
    front = "".join(f"{_line(key, value)}, " for key, value in saved.save_front(sheet).items())
    solutions = ",\n".join(_block(_solution(entry)) for entry in sheet.entries)
    return f'{{{front}"solutions": [\n{solutions}\n]}}\n'


def _solution(entry: Trace | Failure) -> dict[str, Any]:
    summary: dict[str, Any] = {"label": entry.heading.label, "task": entry.task}
    if isinstance(entry, Failure):
        return summary | {"error": entry.error} | saved.save_entry(entry)
    printer = PythonPrinter(parameters_of(entry))
    summary |= {
        "method": entry.method,
        "answer": _answer(entry.answer, printer),
        "where": printer.where,
        "conditions": [printer.condition([condition]) for condition in entry.conditions],
        "cases": [_case(case, printer) for case in entry.cases],
        "checks": {"passed": entry.checks_passed, "unchecked": 0},
    }
    return summary | saved.save_entry(entry)


def _answer(answer: Mapping[str, Result], printer: PythonPrinter) -> dict[str, Plain]:
    return {key: printer.result(result) for key, result in answer.items()}


def _case(case: Case, printer: PythonPrinter) -> dict[str, Any]:
    shown = {"when": printer.condition(case.when), "answer": _answer(case.answer, printer)}
    return shown | {"error": case.refusal} if case.refusal else shown


def _block(solution: Mapping[str, Any]) -> str:
    return " {" + ",\n  ".join(_line(key, value) for key, value in solution.items()) + "}"


def _line(key: str, value: Any) -> str:
    if key == "steps":
        return '"steps": [' + ",".join(f"\n   {_dumps(step, compact=True)}" for step in value) + "]"
    return f'"{key}": {_dumps(value, compact=key == "trace")}'


def _dumps(value: Any, compact: bool) -> str:
    return json.dumps(value, separators=(",", ":") if compact else None)
