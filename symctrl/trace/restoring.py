"""A sheet from its saved form. This needs no solver, and builds nothing but the classes that `saved` lists."""

from __future__ import annotations

import json
import math
import re
from dataclasses import MISSING, fields
from fractions import Fraction
from functools import cache
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from symctrl.algebra import expression
from symctrl.algebra.expression import Blocks, Expr, Grid, Name, Number, Rounded, Symbol
from symctrl.errors import InputError
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.saved import CLASSES, FRONT, VERSION, SavedRecord, SavedStep, saved_fields
from symctrl.trace.solution import Case, Failure, Heading, Sheet, Trace
from symctrl.trace.step import Record, Role, Step

_RATIONAL = re.compile(r"-?[0-9]{1,4000}(?:/[1-9][0-9]{0,3999})?")
_DECIMAL = re.compile(r"-?[0-9]{0,400}\.?[0-9]{1,400}(?:[eE][-+]?[0-9]{1,3})?")
_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_LARGEST_COUNT = 1000
_DEEPEST = 80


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
        front = [_unpack(data.get(key, ""), str) for key in FRONT]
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
    return Trace(
        heading,
        _word(data["task"]),
        _word(data["method"]),
        _all(data["steps"], Step),
        _results(rest["answer"]),
        _expect(_expect(data["checks"], dict)["passed"], int),
        _all(rest["conditions"], Statement),
        tuple(_case(_expect(case, dict)) for case in _expect(rest["cases"], list)),
        _all(rest["summary"], Step),
    )


def _case(data: dict[str, Any]) -> Case:
    when, steps = _all(data["when"], Statement), _all(data["steps"], Step)
    return Case(when, steps, _results(data["answer"]), _expect(data["refusal"], str))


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
    if not (isinstance(data, list) and data and isinstance(data[0], str) and data[0] in CLASSES):
        raise _Damaged(f"{_brief(data)} is not a formula")
    kind = CLASSES[data[0]]
    slots, hints = saved_fields(kind), _hints(kind)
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
    if depth > _DEEPEST:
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
