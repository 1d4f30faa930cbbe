"""Text that remembers where it was typed, and messages that point back there."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from typing import TypeAlias

from symctrl.errors import InputError


class Text(str):
    """One value as typed. `line` is where it starts in its file, or 0; `names` are known to be whole names."""

    line: int
    follows_lines: bool
    names: frozenset[str]
    positive: frozenset[str] = frozenset()

    def __new__(cls, text: str, line: int = 0, follows_lines: bool = True, names: Iterable[str] = ()) -> Text:
        self = super().__new__(cls, text)
        self.line, self.follows_lines, self.names = line, follows_lines, frozenset(names)
        return self


Value: TypeAlias = "Text | list[Value] | dict[str, Value]"


def texts(value: Value) -> list[Text]:
    """Every text in a value, however deep."""
    if isinstance(value, str):
        return [value]
    found: list[Text] = []
    for item in value.values() if isinstance(value, dict) else value:
        found += [item] if isinstance(item, str) else texts(item)
    return found


def as_words(value: Value) -> str:
    return " ".join(texts(value)).strip()


class Fault(InputError):
    """A fault at one character of a value. The problem adds the file and the key."""

    def __init__(self, message: str, text: str = "", position: int | None = None) -> None:
        super().__init__(message)
        self.text, self.position = text, position

    @property
    def line(self) -> int:
        if not isinstance(self.text, Text) or not self.text.line:
            return 0
        return self.text.line + (self.text.count("\n", 0, self.position or 0) if self.text.follows_lines else 0)

    @property
    def pointer(self) -> str:
        return "" if self.position is None else pointer(self.text, self.position)


def pointer(text: str, position: int) -> str:
    """Two lines to append to a message: the text around `position`, and a caret under it."""
    before = text[:position].rpartition("\n")[2].lstrip()
    after = text[position:].partition("\n")[0].rstrip()
    before = "…" + before[-50:] if len(before) > 50 else before
    after = after[:25] + "…" if len(after) > 25 else after
    shown = "".join(c if c.isprintable() else " " for c in before + after)
    return f"\n    {shown}\n    {' ' * sum(map(_width, before))}^" if shown.strip() else ""


def _width(character: str) -> int:
    return 0 if unicodedata.combining(character) else 2 if unicodedata.east_asian_width(character) in "WF" else 1


def place(file: str, line: int, key: str = "") -> str:
    """The start of a message, such as `hw.yaml, line 4, A: `."""
    parts = [part for part in (file, f"line {line}" if line else "", shortened(key)) if part]
    return ", ".join(parts) + ": " if parts else ""


def shortened(text: str) -> str:
    text = "".join(c if c.isprintable() else " " for c in text[:41])
    return text if len(text) <= 40 else text[:40] + "…"


def suggestion(word: str, options: Iterable[str]) -> str:
    """`; did you mean …?` with the nearest option, or nothing if none is near."""
    by_folded = {option.casefold(): option for option in options}
    word = word[:40].casefold()
    nearest = get_close_matches(word, by_folded, 1) or [o for o in by_folded if len(word) > 2 and o.startswith(word)]
    return f"; did you mean '{by_folded[nearest[0]]}'?" if nearest else ""


def unknown(kind: str, word: str, options: Iterable[str]) -> str:
    options = list(options)
    return f"unknown {kind} '{shortened(word)}'" + (suggestion(word, options) or f"; choose from {', '.join(options)}")


def keyword(text: str) -> str:
    """A task, method or option in its usual spelling: `Cayley_Hamilton` is `cayley-hamilton`."""
    text = unicodedata.normalize("NFKC", text).casefold().strip(" “”‘’")
    words = "".join(" " if c in "_−" or unicodedata.category(c) == "Pd" else c for c in text).split()
    return "-".join(words) or text.strip()


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"
