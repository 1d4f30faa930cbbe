"""A whole system in one value: `x' = [...]x + [...]u; y = [...]x`, `A = [...]; B = [...]`, or `ss(A, B, C, D)`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symctrl.problems.primes import use_primes
from symctrl.problems.source import Fault, Text, Value, texts
from symctrl.problems.spelling import BREAK, CLOSE_ROWS, OPEN_ROWS, Spelling

_HIDDEN = "\0"  # stands for each character of a matrix, so that the others keep their places
_GAP = rf"[\s{BREAK}]*+"
_MATRIX = r"-?(?:\0++(?:'|\^T|\^\{T\})?|[\d.]+)"
_TIMES = rf"{_GAP}\*?{_GAP}"
_SEPARATOR = rf"[\s{BREAK},;]*+"


def matrices_in(value: Value, discrete: bool) -> dict[str, Value]:
    """The text of each matrix, or nothing if the value has none of these forms."""
    first, *others = [*texts(value), Text("")]
    typed = Text("\n".join([first, *others]), first.line, first.follows_lines and len(others) == 1)
    spelling = Spelling(typed)
    use_primes(spelling)
    skeleton = _skeleton(spelling.text)
    for form in _forms(discrete) if _HIDDEN in skeleton else ():
        if match := re.fullmatch(f"{_SEPARATOR}{form}{_SEPARATOR}", skeleton):
            places = {key: [spelling.origins[end] for end in match.span(key)] for key in "ABCD" if match[key]}
            lines = {key: Fault("", typed, start).line for key, (start, _) in places.items()}
            return {key: Text(typed[start:end], lines[key]) for key, (start, end) in places.items()}
    return {}


def _forms(discrete: bool) -> Iterator[str]:
    A, B, C, D = (f"{_GAP}(?P<{key}>{_MATRIX})" for key in "ABCD")
    now = r"(?:\(k\))?" if discrete else r"(?:\(t\))?"
    rate = r"x *\(k ?\+ ?1\)" if discrete else f"x *'{now}"
    x, u, y = (f"{_TIMES}{letter} *{now}" for letter in "xuy")
    output = rf"{_SEPARATOR}{y}{_GAP}={C}{x}(?:{_GAP}\+{D}{u})?"
    yield rf"{rate}{_GAP}={A}{x}(?:{_GAP}\+{B}{u})?(?:{output})?"
    yield f"A *={A}" + "".join(f"(?:{_SEPARATOR}{key} *={matrix})?" for key, matrix in zip("BCD", (B, C, D)))
    yield rf"(?:\w+ *= *)?ss\({A},{B},{C}(?:,{D})?\)"


def _skeleton(text: str) -> str:
    """The text with its matrices hidden, and a column of x₁, x₂, … (or u₁, …, or y₁, …) written as that letter."""
    pieces, depth, start = [], 0, 0
    for place, character in enumerate(text):
        if character in ("[", OPEN_ROWS):
            start, depth = start if depth else place, depth + 1
        elif not depth:
            pieces.append(character)
        elif character in ("]", CLOSE_ROWS) and not (depth := depth - 1):
            group = text[start : place + 1]
            pieces.append(_vector(group).ljust(len(group)) if _vector(group) else _HIDDEN * len(group))
    return "" if depth else "".join(pieces)


def _vector(group: str) -> str:
    entries = re.sub(rf"\(t\)|[][{{}}_ {BREAK}{OPEN_ROWS}{CLOSE_ROWS}]", "", group).replace(";", " ").split()
    for letter, prime in (("x", ""), ("x", "'"), ("u", ""), ("y", "")):
        if entries and entries == [f"{letter}{number}{prime}" for number in range(1, len(entries) + 1)]:
            return letter + prime
    return ""
