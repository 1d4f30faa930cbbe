"""A sheet as JSON data, and back. Loading needs no solver, and builds nothing but the classes listed here.

docs/json.md describes the encoding.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from fractions import Fraction
from functools import cache
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from symctrl.algebra import expression
from symctrl.algebra.expression import Blocks, Expr, Grid, Name, Number, Rounded, Symbol
from symctrl.errors import InputError
from symctrl.trace import claims, figures
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.figures import Figure
from symctrl.trace.solution import Case, Failure, Heading, Sheet, Trace
from symctrl.trace.step import Record, Role, Step

VERSION = 1
_FRONT = ("title", "course", "author", "date")
_ABSTRACT = (Expr, claims.Claim, Figure, Record)
_CLASSES: dict[str, type] = {
    name: each
    for module in (expression, claims, figures)
    for name, each in vars(module).items()
    if isinstance(each, type) and is_dataclass(each) and each not in _ABSTRACT
}
_RATIONAL = re.compile(r"-?[0-9]{1,4000}(?:/[1-9][0-9]{0,3999})?")
_DECIMAL = re.compile(r"-?[0-9]{0,400}\.?[0-9]{1,400}(?:[eE][-+]?[0-9]{1,3})?")
_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_LARGEST_COUNT = 1000
_LARGEST_SAFE_INTEGER = 2**53


class SavedRecord(Record):
    """Has the fields of the record that was saved, and none of its methods."""


class SavedStep(Step):
    """Has the kind, role and fields of the step that was saved."""


def save_front(sheet: Sheet) -> dict[str, Any]:
    return {"version": VERSION} | {key: getattr(sheet, key) for key in _FRONT if getattr(sheet, key)}


def save_entry(entry: Trace | Failure) -> dict[str, Any]:
    """The keys that `load` needs besides task, method, checks and error."""
    heading = {key: text for key, text in vars(entry.heading).items() if text or key == "number"}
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
    names = vars(value) if isinstance(value, SavedStep | SavedRecord) else [slot.name for slot in _slots(value)]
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
    if _CLASSES.get(type(value).__name__) is not type(value):
        raise TypeError(f"a {type(value).__name__} cannot be saved in a step")
    slots = _slots(value)
    while slots and getattr(value, slots[-1].name) == slots[-1].default:
        slots.pop()
    return [type(value).__name__, *(_pack(getattr(value, slot.name)) for slot in slots)]


def _slots(record: Any) -> list[Field[Any]]:
    """The fields that are not hidden."""
    return [slot for slot in fields(record) if slot.compare]


class _Damaged(Exception):
    pass


def load(text: str) -> Sheet:
    """The sheet that `--format json` wrote. Its claims were checked then, and are not checked again."""
    place = ""
    try:
        data = json.loads(text)
        if not isinstance(data, dict) or "solutions" not in data:
            raise _Damaged('it has no "solutions"')
        if data.get("version") != VERSION:
            raise _Damaged(f"its version is {_brief(data.get('version'))}, and only version {VERSION} can be read")
        front = [_unpack(data.get(key, ""), str) for key in _FRONT]
        entries = []
        for index, entry in enumerate(_expect(data["solutions"], list), 1):
            place = f"solution {index}: "
            entries.append(_entry(_expect(entry, dict)))
    except (_Damaged, ValueError, OverflowError) as error:
        raise InputError(f"the saved trace cannot be read: {place}{error}") from None
    except KeyError as error:
        raise InputError(f"the saved trace cannot be read: {place}the key {error} is missing") from None
    except RecursionError:
        raise InputError(f"the saved trace cannot be read: {place}it is nested too deeply") from None
    return Sheet(tuple(entries), *front)


def _entry(data: dict[str, Any]) -> Trace | Failure:
    texts = _expect(data["heading"], dict)
    heading = Heading(**{slot.name: _expect(texts.get(slot.name, ""), str) for slot in fields(Heading)})
    if "error" in data:
        return Failure(heading, _expect(data["task"], str), _expect(data["error"], str))
    rest = _expect(data["trace"], dict)
    cases = [_expect(case, dict) for case in _expect(rest["cases"], list)]
    return Trace(
        heading,
        _word(data["task"]),
        _word(data["method"]),
        _all(data["steps"], Step),
        _results(rest["answer"]),
        _expect(_expect(data["checks"], dict)["passed"], int),
        _all(rest["conditions"], Statement),
        tuple(
            Case(_all(c["when"], Statement), _all(c["steps"], Step), _results(c["answer"]), _expect(c["refusal"], str))
            for c in cases
        ),
        _all(rest["summary"], Step),
    )


def _all(data: object, kind: type) -> tuple[Any, ...]:
    return tuple(_expect(_load(item), kind) for item in _expect(data, list))


def _results(data: object) -> dict[str, Any]:
    def result(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(result, value))
        return value if value is None or isinstance(value, int | str) else _expect(value, Expr)

    return {key: result(_load(value)) for key, value in _expect(data, dict).items()}


def _load(data: Any, depth: int = 0) -> Any:
    match data:
        case list():
            return tuple(_load(item, _deeper(depth)) for item in data)
        case str():
            return _word(data)
        case float():
            return _unpack(data, float)
        case {"$": packed}:
            return _node(packed, _deeper(depth))
        case {"$fraction": text}:
            return _unpack(text, Fraction)
        case {"$map": list() as pairs}:
            items = [_load(_expect(pair, list), _deeper(depth)) for pair in pairs]
            return {_expect(key, str | int): value for key, value in items}
        case {"$record": dict() as values}:
            return _record(SavedRecord, values, depth)
        case {"kind": str(), "role": role}:
            _unpack(role, Role)
            return _record(SavedStep, data, depth)
        case dict():
            raise _Damaged(f"{_brief(data)} is neither a step nor a formula")
    return data


def _record(kind: type[Record], values: dict[str, Any], depth: int) -> Record:
    record = object.__new__(kind)
    for name, value in values.items():
        if not name.isidentifier() or name.startswith("_"):
            raise _Damaged(f"{_brief(name)} is not the name of a field")
        vars(record)[name] = _load(value, _deeper(depth))
    return record


def _node(data: Any, depth: int) -> Any:
    if isinstance(data, str) and _IDENTIFIER.fullmatch(data):
        return Symbol(data)
    if isinstance(data, str) or type(data) is int:
        return Number(_unpack(str(data), Fraction))
    if not (isinstance(data, list) and data and isinstance(data[0], str) and data[0] in _CLASSES):
        raise _Damaged(f"{_brief(data)} is not a formula")
    kind = _CLASSES[data[0]]
    slots, hints = _slots(kind), _hints(kind)
    if not sum(slot.default is MISSING for slot in slots) <= len(data) - 1 <= len(slots):
        raise _Damaged(f"{_brief(data)} has the wrong number of parts")
    node = kind(**{slot.name: _unpack(part, hints[slot.name], _deeper(depth)) for slot, part in zip(slots, data[1:])})
    if not _is_well_formed(node):
        raise _Damaged(f"{_brief(data)} is not well formed")
    return node


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, localns={"Exact": object, "Matrix": object})


def _unpack(data: Any, hint: Any, depth: int = 0) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is tuple:
        items = _expect(data, list)
        hints = parts[:1] * len(items) if parts[-1] is ... else parts
        if len(hints) == len(items):
            return tuple(_unpack(item, each, depth) for item, each in zip(items, hints))
    elif origin in (Union, UnionType):
        return None if data is None and type(None) in parts else _unpack(data, parts[0], depth)
    elif origin is Literal:
        if data in parts:
            return data
    elif hint is Fraction:
        if _RATIONAL.fullmatch(_expect(data, str)):
            return Fraction(data)
    elif hint is float:
        if math.isfinite(_expect(data, int | float)):
            return data
    elif hint is int:
        if abs(_expect(data, int)) <= _LARGEST_COUNT:
            return data
    else:
        return _expect(data if hint in (str, bool) else _node(data, depth), hint)
    raise _Damaged(f"{_brief(data)} is not allowed where it stands")


def _is_well_formed(node: object) -> bool:
    match node:
        case Grid() | Blocks():
            breadths = set(map(len, node.rows))
            return len(breadths) == 1 and min(breadths) > 0 and 0 <= getattr(node, "split", 0) <= min(breadths)
        case Rounded():
            return bool(_DECIMAL.fullmatch(node.digits) and _IDENTIFIER.fullmatch(node.name or "x"))
        case Symbol():
            return bool(_IDENTIFIER.fullmatch(node.name)) and node.order >= 0
        case Name():
            return min(node.order, node.primes) >= 0
        case Equal():
            return len(node.sides) > 0
        case expression.Sum(parts) | expression.Product(parts):
            return len(parts) > 0
    return True


def _deeper(depth: int) -> int:
    if depth > 80:
        raise RecursionError
    return depth + 1


def _word(data: object) -> str:
    text: str = _expect(data, str)
    if _CONTROL.search(text):
        raise _Damaged(f"{_brief(text)} holds a control character")
    return text


def _expect(data: Any, kind: Any) -> Any:
    if not isinstance(data, kind):
        raise _Damaged(f"{_brief(data)} stands where {getattr(kind, '__name__', kind)} is expected")
    return data


def _brief(data: object) -> str:
    text = json.dumps(data, default=lambda value: type(value).__name__)
    return text if len(text) <= 50 else text[:50] + "…"
