"""The keys of a problem, where they were typed, and whether they suit a task."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from symctrl.algebra.expression import Expr, Grid
from symctrl.errors import InputError, LimitExceeded, Refusal, SymctrlError
from symctrl.problems import keys, limits
from symctrl.problems.objects import plain
from symctrl.problems.reading import read_names
from symctrl.problems.source import Fault, Text, Value, as_words, keyword, place, shortened, suggestion, texts, unknown
from symctrl.problems.spelling import has_decimal
from symctrl.problems.words import Vocabulary

if TYPE_CHECKING:
    from symctrl.algebra.exact import Exact

_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Given:
    """The part of `Problem` that needs no mathematics."""

    def __init__(
        self,
        values: Mapping[str, object],
        *,
        number: str = "1",
        part: str = "",
        text: str = "",
        part_text: str = "",
        points: str = "",
        file: str = "",
        line: int = 0,
        inherited: Collection[str] = (),
        fault: SymctrlError | None = None,
    ) -> None:
        self.number, self.part, self.part_text = number, part, part_text
        self.file, self.line, self.inherited, self.fault = file, line, frozenset(inherited), fault
        self.readings: list[tuple[str, Expr]] = []
        self.ignored: frozenset[str] = frozenset()
        self.valid_keys: list[str] = []
        self.divisors: list[Exact] = []
        self.names_met: set[str] = set()  # in the values read so far
        self._derived: dict[str, Grid] = {}  # matrices taken from state equations
        self._path = ""
        self._values: dict[str, Value] = {}
        self._lines: dict[str, int] = {}
        self._vocabulary = Vocabulary()
        self._store(values)
        self.text = text or ("" if part else self._word("text"))
        self.points = points or self._word("points")
        self.text, self.part_text = (unicodedata.normalize("NFC", words) for words in (self.text, self.part_text))
        if max(map(len, (self.text, self.part_text, self.points))) > limits.VALUE_LENGTH:
            self.text = self.part_text = self.points = ""
            excess = limits.too_large("the number of characters", limits.VALUE_LENGTH)
            self.fault = self.fault or LimitExceeded(place(file, self.line_of("text"), "text") + str(excess))

    def _store(self, values: Mapping[str, object]) -> None:
        met = set()
        for typed, thing in values.items():
            key = keys.canonical(str(typed), keys.COMMON) or str(typed)
            self._lines[key] = getattr(typed, "line", 0)
            self._derived = {name: grid for name, grid in self._derived.items() if name != key}
            try:
                if key in met:
                    raise self.error("", f"the key {key} is given twice")
                met.add(key)
                with self._reading(key):
                    self._values[key] = plain(thing)
            except SymctrlError as fault:
                self.fault = self.fault or fault
            if thing is None:
                del self._values[key]
        self.task, self.method = keyword(self._word("task")), keyword(self._word("method"))

    def __copy__(self) -> Self:
        """A copy is about to change, so it forgets what has been read."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        for name in ("uses_decimals", "_mathematics", "_matrices"):
            vars(twin).pop(name, None)
        return twin

    @cached_property
    def uses_decimals(self) -> bool:
        return any(has_decimal(text) for text in self._mathematics if not text.isdigit())

    @cached_property
    def _mathematics(self) -> list[Text]:
        return texts([value for key, value in self._values.items() if key not in keys.NO_MATHEMATICS])

    def line_of(self, key: str) -> int:
        return self._lines.get(key) or self.line

    def _word(self, key: str) -> str:
        return as_words(self._values[key]) if key in self._values else ""

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def keys(self) -> list[str]:
        return list(self._values)

    def with_values(self, **changes: object) -> Self:
        """A copy with these keys replaced; None removes a key."""
        changed = copy(self)
        changed._values, changed._lines = dict(self._values), dict(self._lines)
        changed._store(changes)
        return changed

    def _in_keys_of(self, task_name: str, own: list[str], required: list[str]) -> Self:
        checked = self.with_values()
        checked.valid_keys = keys.valid_for(own, self.keys())
        checked._values, checked.readings, checked.divisors = {}, [], []
        checked.ignored, checked.inherited, checked.names_met = frozenset(), frozenset(), set()
        # A part's own keys come first, and exact spellings before others, so that those win over inherited ones.
        for typed in sorted(self._values, key=lambda key: (key in self.inherited, key not in checked.valid_keys)):
            checked._adopt(self, typed, task_name, own, required)
        return checked

    def _adopt(self, source: Given, typed: str, task_name: str, own: list[str], required: list[str]) -> None:
        key = keys.canonical(typed, self.valid_keys)
        if typed in source.inherited:
            # Between tasks, G and g are different things.
            if key is None or (key != typed and key in ("f", "g", "F", "G") and key not in required):
                self.ignored |= {typed}
                return
            if key in self:
                return
            self.inherited |= {key}
        elif key is None:
            hint = suggestion(typed, self.valid_keys) or f"; it takes {', '.join(own)}"
            raise source.error(typed, f"{task_name} takes no key '{shortened(typed)}'{hint}")
        elif key in self:
            raise source.error(typed, f"the key {key} is given twice")
        self._values[key], self._lines[key] = source._values[typed], source._lines[typed]

    def _check_method(self, task_name: str, methods: list[str]) -> None:
        if self.method and not methods:
            if "method" not in self.inherited:
                raise self.error("method", f"{task_name} has only one method, so leave this key out")
            self.method = ""
        elif self.method and self.method not in (*methods, "all"):
            raise self.error("method", unknown("method", self.method, [*methods, "all"]))

    def _declare_names(self) -> None:
        self._vocabulary = Vocabulary(set(self._vocabulary.declared))
        for key in self._values.keys() & keys.LISTS_OF_NAMES:
            with suppress(SymctrlError):  # reported when the key is read; outputs may be equations
                self._vocabulary.declared.update(read_names(self._values[key]))
        self._vocabulary.declared.update(name for text in texts(self._values) for name in text.names if len(name) > 1)

    def error(self, key: str, message: str) -> InputError:
        """An error that names the file, the line and the key."""
        return InputError(self._place(key, message) + message)

    def _place(self, key: str, message: str, line: int = 0) -> str:
        named = "" if message.startswith(f"{key} ") and not self._path else (self._path + key).rstrip(".")
        return place(self.file, line or self.line_of(key), named)

    @contextmanager
    def _reading(self, key: str) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            raise InputError(self._place(key, str(fault), fault.line) + str(fault) + fault.pointer) from None
        except ZeroDivisionError:
            raise self.error(key, "there is a division by zero") from None
        except (LimitExceeded, Refusal) as error:
            raise type(error)(self._place(key, str(error)) + str(error)) from None

    def _value(self, key: str) -> Value:
        if key not in self:
            raise self.error("", f"{self._path}{key} is missing")
        return self._values[key]

    def raw(self, key: str) -> Any:
        """Strings, lists and dicts, as in the source. A plain `[a, b]` is a list."""
        return _listed(self._value(key))

    def names(self, key: str) -> list[str]:
        value = self._value(key)
        with self._reading(key):
            names = [self._vocabulary.name(name) for name in read_names(value)]
        if len(set(names)) < len(names):
            raise self.error(key, f"{next(name for name in names if names.count(name) > 1)} is listed twice")
        return names

    def choice(self, key: str, options: Iterable[str], default: str = "") -> str:
        if key not in self:
            return default
        spellings = {keyword(option): option for option in options}
        if (word := keyword(self._word(key)).replace("−", "-")) not in spellings:
            raise self.error(key, unknown("value", self._word(key), spellings.values()))
        return spellings[word]

    def integer(self, key: str, default: int = 0) -> int:
        word = unicodedata.normalize("NFKC", self._word(key)).replace("−", "-")
        if key in self and not re.fullmatch(r"[-+]?[0-9]{1,18}", word):
            raise self.error(key, f"a whole number is wanted here, not '{shortened(word)}'")
        return int(word) if key in self else default

    def flag(self, key: str, default: bool = False) -> bool:
        if key in self and keyword(self._word(key)) not in _TRUTH:
            raise self.error(key, f"true or false is wanted here, not '{shortened(self._word(key))}'")
        return _TRUTH[keyword(self._word(key))] if key in self else default

    def nested(self, key: str) -> Self:
        """The mapping under `key`, to be read with the same readers."""
        value = self._value(key)
        if not isinstance(value, dict):
            raise self.error(key, "keys with values are wanted here")
        inner = copy(self)
        inner._values, inner._lines, inner._derived, inner.inherited = {}, {}, {}, frozenset()
        inner._path, inner.line = f"{self._path}{key}.", self.line_of(key)
        inner._store(value)
        return inner


def _listed(value: Value) -> Any:
    if isinstance(value, dict):
        return {str(key): _listed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_listed(item) for item in value]
    if match := re.fullmatch(r"\[([^][;\n]*,[^][;\n]*|[^][;\s]*)\]", value.strip()):
        return [Text(item.strip(), value.line) for item in re.split(r",(?![^()]*\))", match[1]) if item.strip()]
    return value
