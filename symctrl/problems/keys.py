"""Match the keys that were typed to the keys that a task takes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

COMMON = ("task", "method", "text", "points", "positive", "assume", "convention", "parts", "answer", "variants")
PROSE = ("text", "title", "course", "author", "date")
NO_MATHEMATICS = (*PROSE, "task", "method", "points", "convention", "answer", "variants")
SYSTEM = ("system", "equations")  # either may stand in for A, B, C and D
LISTS_OF_NAMES = ("positive", "states", "inputs", "outputs", "constants")
BESIDE_EQUATIONS = ("inputs", "states")
_IGNORED = re.compile(r"[-_() ]")
_ARGUMENT = re.compile(r"\([tszk]\)$")


def valid_for(own: Sequence[str], typed: Sequence[str]) -> list[str]:
    """A task's own keys, those of every task, and the other ways to give its system."""
    valid = [*own, *COMMON]
    if "A" in own:
        valid += SYSTEM
        valid += BESIDE_EQUATIONS if any(canonical(key, SYSTEM) for key in typed) else ()
    return [*valid, "system"] if "G" in own else valid


def canonical(typed: str, valid: Sequence[str]) -> str | None:
    """The valid key that was meant. Case and underscores matter only where they tell two keys apart."""
    typed = _ARGUMENT.sub("", typed)
    if typed in valid:
        return typed
    wanted = folded(typed)
    return next((key for key in valid if folded(key) == wanted), None)


@lru_cache(maxsize=1 << 8)
def folded(key: str) -> str:
    return _IGNORED.sub("", unicodedata.normalize("NFKC", key).casefold())
