"""Cut a value into tokens, and walk over them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from symctrl.problems import idioms, limits, primes
from symctrl.problems.source import Fault, Text
from symctrl.problems.spelling import BREAK, CLOSE_ROWS, D_DT, LETTER, OPEN_ROWS, Spelling
from symctrl.problems.words import FUNCTIONS, Context, is_function, pieces

Kind = Literal["number", "name", "function", "mark", "end"]
CLOSERS = {"(": ")", "[": "]", "{": "}", OPEN_ROWS: CLOSE_ROWS}

_TOKEN = re.compile(
    rf"""(?P<gap>[ \t{BREAK}]+)
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<word>(?P<letters>{LETTER}+)(?P<subscript>[0-9]*(?:_(?:[0-9]+|{LETTER}+[0-9]*|\{{(?:{LETTER}|[0-9 ])+\}}))*))
    | (?P<mark>\\frac|[<>!=~]=|[-+*/^'=<>,;&|:±∓√!\n()\[\]{{}}{OPEN_ROWS}{CLOSE_ROWS}{D_DT}])""",
    re.VERBOSE,
)
_GAIN_ON_SIGNAL = re.compile(r"[KkT]_[pidtbsv][xyu](?![A-Za-z])")


@dataclass(frozen=True)
class Token:
    kind: Kind
    text: str
    start: int  # in the typed text
    end: int
    gap: str = ""  # the white space before it
    run: int = 0  # on the first name cut from a run of letters, how many there are


class Cursor:
    """The tokens of one value, with each opening bracket matched to its partner."""

    def __init__(self, text: Text, context: Context, labelled: bool = False) -> None:
        self.text, self.context, self.index = text, context, 0
        spelling = _plain_spelling(text, context, labelled)
        self.tokens = [*self._scan(spelling), Token("end", "", len(text.rstrip()), len(text))]
        self.partners = self._match_brackets()
        self._round_the_brackets_of_calls()
        if "\n" in spelling.text:
            self.tokens = list(self._without_idle_line_breaks())
            self.partners = self._match_brackets()

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    def ahead(self, steps: int = 1) -> Token:
        return self.tokens[min(self.index + steps, len(self.tokens) - 1)]

    def at(self, *marks: str) -> bool:
        return self.token.kind == "mark" and self.token.text in marks

    def spells(self, *texts: str) -> bool:
        return all(self.ahead(steps).text == text for steps, text in enumerate(texts))

    def take(self, count: int = 1) -> Token:
        token = self.token
        self.index = min(self.index + count, len(self.tokens) - 1)
        return token

    def accept(self, *marks: str) -> bool:
        return self.at(*marks) and bool(self.take())

    def skip(self, *marks: str) -> None:
        while self.accept(*marks):
            pass

    def level(self, start: int) -> Iterator[Token]:
        """The tokens from `start` to the end of its brackets, leaving out whatever is in deeper ones."""
        while (token := self.tokens[start]).kind != "end" and token.text not in CLOSERS.values():
            yield token
            start = self.partners.get(start, start) + 1

    def spans_all(self, index: int) -> bool:
        """Whether a bracket opens here and nothing of substance follows its partner."""
        return index in self.partners and all(t.text in "\n;'" for t in self.tokens[self.partners[index] + 1 :])

    def typed_since(self, start: int) -> str:
        return self.text[self.tokens[start].start : self.tokens[self.index - 1].end].strip()

    def fault(self, message: str, token: Token | None = None) -> Fault:
        return Fault(message, self.text, (token or self.token).start)

    def unexpected(self) -> Fault:
        if self.token.kind == "end" or self.at("\n"):
            return self.fault("the expression stops short" if self.index else "there is no value")
        typed = self.text[self.token.start : self.token.end].strip()
        return self.fault(f"'{typed or self.token.text}' is out of place here")

    def _scan(self, spelling: Spelling) -> Iterator[Token]:
        text, origins, position, gap = spelling.text, spelling.origins, 0, ""
        whole = {*spelling.whole_names, *self.text.names, *self.context.signals}
        while position < len(text):
            match = _TOKEN.match(text, position)
            if not match:
                raise Fault(_unreadable(text[position:]), self.text, origins[position])
            if match["gap"]:
                gap, position = gap + match[0].replace(BREAK, ""), match.end()
                continue
            parts = self._words(match["letters"], match["subscript"], whole) if match["word"] else [match[0]]
            run = len(parts) if match["word"] and match[0] not in whole else 0
            for part in parts:
                kind: Kind = "number" if match["number"] else "mark" if match["mark"] else "name"
                kind = "function" if is_function(part) else kind
                yield Token(kind, part, origins[position], origins[position + len(part)], gap, run)
                position, gap, run = position + len(part), "", 0

    def _words(self, letters: str, subscript: str, whole: set[str]) -> list[str]:
        """The names in a word. What they leave of the subscript, as in `sin2t` or `K_tK_e`, is scanned again."""
        word, context = letters + subscript, self.context
        if len(word) > limits.DIGITS:
            raise limits.too_large("the length of a name", limits.DIGITS)
        if word in whole or context.vocabulary.declares(word):
            return [word]
        if _runs_into_a_factor(letters, subscript, context):
            subscript = subscript[:2]
        if subscript[:1].isdigit() and is_function((bare := pieces(letters, "", context, whole))[-1]):
            return bare
        return pieces(letters, subscript, context, whole)

    def _round_the_brackets_of_calls(self) -> None:
        """`Sin[2 t]` has one argument, not a row of two."""
        for opening, closing in self.partners.items():
            bracket = self.tokens[opening]
            if bracket.text == "[" and not bracket.gap and self.tokens[opening - 1].text.lower() in FUNCTIONS:
                self.tokens[opening] = replace(bracket, text="(")
                self.tokens[closing] = replace(self.tokens[closing], text=")")

    def _without_idle_line_breaks(self) -> Iterator[Token]:
        """In a LaTeX matrix, and in brackets that only group, a line break is a space."""
        idle, broken = [False], False
        for index, token in enumerate(self.tokens):
            if token.text == "\n" and idle[-1]:
                broken = True
                continue
            yield replace(token, gap=" ") if broken else token
            broken = False
            if token.text in CLOSERS:
                idle.append(token.text == OPEN_ROWS or (token.text != "[" and not (index == 0 and self.spans_all(0))))
            elif token.text in CLOSERS.values():
                idle.pop()

    def _match_brackets(self) -> dict[int, int]:
        partners: dict[int, int] = {}
        opened: list[int] = []
        for index, token in enumerate(self.tokens):
            if token.text in CLOSERS:
                opened.append(index)
                if len(opened) > limits.NESTING:
                    raise limits.too_large("the depth of brackets", limits.NESTING)
            elif token.text in CLOSERS.values():
                if not opened:
                    raise self.fault("this bracket closes nothing", token)
                if CLOSERS[(partner := self.tokens[opened[-1]]).text] != token.text:
                    raise self.fault("this bracket is never closed, or is closed by another kind", partner)
                partners[opened.pop()] = index
        if opened:
            raise self.fault("this bracket is never closed", self.tokens[opened[-1]])
        return partners


def _runs_into_a_factor(letters: str, subscript: str, context: Context) -> bool:
    """Whether the subscript is one letter and the rest a factor, as in `T_ds`, `ω_nt`, `K_tK_e` and `K_py`."""
    if re.match(r"_[a-z](?:[A-ZΑ-ω]|[a-z]_)", subscript):
        return True
    if re.match(r"_[nd][A-Za-z]", subscript) and letters.endswith(("ω", "omega", "w")) and len(subscript) < 6:
        return True
    if context.in_equation:
        return bool(_GAIN_ON_SIGNAL.match(letters + subscript))
    return bool(re.fullmatch(r"_[a-z][st]", subscript)) and subscript[2] in context.variables


def _plain_spelling(text: Text, context: Context, labelled: bool) -> Spelling:
    spelling = Spelling(text)
    if not text.names and (blank := re.search(r"(?<![^\s\[,;])(?:n/a|N/A)(?![^\s\],;])", spelling.text)):
        quotient = f"{blank[0][:2]}({blank[0][2]})"
        raise spelling.fault(f"a value is missing here; for a quotient, write {quotient}", blank.start())
    if context.kind == "complex":
        idioms.use_pole_notation(spelling)
    if labelled:
        idioms.drop_label(spelling)
        idioms.undo_printing(spelling)
    if context.in_equation:
        primes.use_primes(spelling)
    elif context.time:
        idioms.use_signal_words(spelling, context.time)
        if context.time == "t":
            primes.use_operators(spelling)
    elif not labelled:
        idioms.use_comparisons(spelling)
    spelling.replace(r"(?<=[-+*/=])[ \t]*\n\s*", " ")  # a line that ends in an operator goes on
    return spelling


def _unreadable(rest: str) -> str:
    if rest[0] in "\a\b\f\v\x1b":
        return "a backslash was taken for an escape; use single quotes in a file, or r'...' in Python"
    if rest[0] in "\u0307\u0308" or re.match(r"\\d+ot(?![a-z])", rest):
        return "a derivative belongs in an equation, and its dot on a single name"
    if command := re.match(r"\\(?:begin\{\w{1,20}\}|[A-Za-z]{1,20})", rest):
        return f"the LaTeX command {command[0]} is not supported"
    if rest[0].isprintable() and not unicodedata.combining(rest[0]):
        return f"the character '{rest[0]}' has no meaning here"
    return f"the character U+{ord(rest[0]):04X} has no meaning here"
