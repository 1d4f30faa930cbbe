"""A sheet as JSON data, which `restoring` reads back. docs/json.md describes the encoding."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import Field, asdict, fields, is_dataclass
from fractions import Fraction
from typing import Any

from symctrl.algebra import expression
from symctrl.algebra.expression import Expr, Number, Symbol
from symctrl.trace import claims, figures
from symctrl.trace.figures import Figure
from symctrl.trace.solution import Case, Failure, Sheet, Trace
from symctrl.trace.step import Record, Step

VERSION = 1
FRONT = ("title", "course", "author", "date")
_ABSTRACT = (Expr, claims.Claim, Figure, Record)
CLASSES: dict[str, type] = {
    name: each
    for module in (expression, claims, figures)
    for name, each in vars(module).items()
    if isinstance(each, type) and is_dataclass(each) and each not in _ABSTRACT
}
_LARGEST_SAFE_INTEGER = 2**53


class SavedRecord(Record):
    """Has the fields of the record that was saved, and none of its methods."""


class SavedStep(Step):
    """Has the kind, role and fields of the step that was saved."""


def save_front(sheet: Sheet) -> dict[str, Any]:
    return {"version": VERSION} | {key: getattr(sheet, key) for key in FRONT if getattr(sheet, key)}


def save_entry(entry: Trace | Failure) -> dict[str, Any]:
    """The keys that `restoring.load` needs besides task, method, checks and error."""
    heading = {key: text for key, text in asdict(entry.heading).items() if text or key == "number"}
    if isinstance(entry, Failure):
        return {"heading": heading}
    cases = [
        {"when": _save(case.when), "steps": _save(case.steps), "answer": _answer(case), "refusal": case.refusal}
        for case in entry.cases
    ]
    rest = {"answer": _answer(entry), "conditions": _save(entry.conditions), "summary": _save(entry.summary)}
    return {"heading": heading, "steps": _save(entry.steps), "trace": rest | {"cases": cases}}


def _answer(solved: Trace | Case) -> dict[str, Any]:
    return {key: _save(result) for key, result in solved.answer.items()}


def _save(value: object) -> Any:
    """A field of a step, where any kind of value may stand."""
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, tuple | list):
        return [_save(item) for item in value]
    if isinstance(value, Fraction):
        return {"$fraction": str(value)}
    if isinstance(value, Mapping):
        return {"$map": _save(list(value.items()))}
    if not isinstance(value, Record) or isinstance(value, Figure):
        return {"$": _pack(value)}
    names = vars(value) if isinstance(value, SavedStep | SavedRecord) else [slot.name for slot in saved_fields(value)]
    saved = {name: _save(getattr(value, name)) for name in names}
    if not isinstance(value, Step):
        return {"$record": saved}
    return {"kind": value.kind, "role": value.role} | saved


def _pack(value: Any) -> Any:
    """A value whose type its place declares."""
    if isinstance(value, Number) and not value.decimal:
        small = value.value.denominator == 1 and abs(value.value.numerator) < _LARGEST_SAFE_INTEGER
        return value.value.numerator if small else str(value.value)
    if isinstance(value, Symbol) and not value.order:
        return value.name
    if isinstance(value, tuple | list):
        return [_pack(item) for item in value]
    if isinstance(value, Fraction):
        return str(value)
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if CLASSES.get(type(value).__name__) is not type(value):
        raise TypeError(f"a {type(value).__name__} cannot be saved in a step")
    slots = saved_fields(value)
    while slots and getattr(value, slots[-1].name) == slots[-1].default:
        slots.pop()
    return [type(value).__name__, *(_pack(getattr(value, slot.name)) for slot in slots)]


def saved_fields(record: Any) -> list[Field[Any]]:
    """The fields that are not hidden."""
    return [slot for slot in fields(record) if slot.compare]
