"""Hide mathematics from YAML.

`[0 1]'` is not valid YAML, and a matrix on several lines would lose its rows. So each unquoted value is replaced by a
placeholder of the same length. YAML finds the structure, and the values are then taken from the source.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import accumulate

from symctrl.problems import keys, limits

PLACEHOLDER = "\ue000"

_KEY = r"""(?P<key>[^\W\d][\w'()-]{0,40}|<<|"\w+"|'\w+') *(?P<colon>:[ \t]*|： *)"""
_LEAD = re.compile(rf"(?P<dashes> *(?:- +|-$)*)(?:{_KEY})?")
_KEY_LINE = re.compile(r" *(?:- +)*[^\W\d][\w()-]{0,40} *(?::(?:\s|$)|：)")
_LIKELY_KEY_LINE = re.compile(rf" *(?:[A-Za-z]\d?|{'|'.join(keys.COMMON)}): ")
_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*+"|'(?:[^']|'')*+'""", re.DOTALL)
_LATEX = re.compile(r"(?<!\\)\\(?:begin|frac|beta|theta|tau|times|text|alpha|eta|right|rho|nu\b|[cdgh-mopqswyz][a-z])")
_COMMENT = re.compile(r"(?:^|[ \t])#.*")
_UNPRINTABLE = re.compile(r"[\t\u00a0\u3000\x7f-\x9f\ufffe\uffff]")
_DEEP = re.compile(r"(?:\[\s*+){40,}+[^][]*+(?:\]\s*+)*+")
_OPENING, _CLOSING = "[({［（【", "])}］）】"


@dataclass(frozen=True)
class Masked:
    source: str  # with tabs in the indentation and odd colons put right
    skeleton: str
    spans: dict[int, tuple[int, int]]  # for the start of each placeholder, where its value is in the source


@dataclass(frozen=True)
class _Hidden:
    """Where a value starts and ends in the lines, and the width of the quotes around it."""

    row: int
    column: int
    last_row: int
    end: int
    quotes: int


def masked(text: str, tab_width: int) -> Masked:
    if re.match(r"(?:\s*+#.*+)*+\s*+[\[{]", text):
        return Masked(text, _harmless(text), {})
    lines = [_with_plain_indentation(line, tab_width) for line in text.split("\n")]
    found = _Scanner(lines).values()
    starts = [0, *accumulate(len(line) + 1 for line in lines)]
    source = "\n".join(lines)
    pieces, spans, done = [], {}, 0
    for value in found:
        start, line_end = starts[value.row] + value.column, starts[value.last_row + 1] - 1
        pieces += [source[done:start], PLACEHOLDER, re.sub(r"[^\n]", " ", source[start + 1 : line_end])]
        spans[start], done = (start + value.quotes, starts[value.last_row] + value.end - value.quotes), line_end
    return Masked(source, _harmless("".join(pieces) + source[done:]), spans)


def _harmless(text: str) -> str:
    """The same length, without what would make YAML refuse the whole file or crawl."""
    return _DEEP.sub(_shallower, _UNPRINTABLE.sub(" ", text))


def _shallower(match: re.Match[str]) -> str:
    """Still too deep, but only just."""
    surplus = max(min(match[0].count("["), match[0].count("]")) - limits.NESTING - 1, 0)
    return match[0].replace("[", " ", surplus).replace("]", " ", surplus)


def _with_plain_indentation(line: str, tab_width: int) -> str:
    """Also with the dash of a list item, which a word processor or a Chinese keyboard turns into another."""
    line = re.sub(r"^[\u200b\ufeff]+", "", line)
    line = re.sub(r"^(\s*)[－–—•]\s(?=[^\W\d][\w()-]* ?[:：])", r"\1- ", line, count=1)
    lead = re.match(r"[ \t\u00a0\u3000]*(?:-[ \t\u00a0\u3000]+)?", line)
    assert lead
    return lead[0].replace("\u00a0", " ").replace("\u3000", "  ").expandtabs(tab_width) + line[lead.end() :]


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _code(line: str) -> str:
    return _COMMENT.sub("", line).rstrip()


class _Scanner:
    """Finds the values to hide, and mends the colons of keys in `lines` as it goes."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def values(self) -> list[_Hidden]:
        found, row, parent, key, margin = [], 0, -1, "", -1
        while row < len(self.lines):
            if not _code(self.lines[row]).strip() or re.match(r"---|\.\.\.|%", self.lines[row]):
                row += 1
                continue
            if _indent(self.lines[row]) == margin:  # `A = [...]`, pasted among the keys
                self.lines[row] = re.sub(r"^( *(?:[ABCD]|x0)) *= *", r"\1: ", self.lines[row])
            lead = self._lead(row)
            if lead["key"]:
                parent, key = (margin := lead.start("key")), lead["key"].lower()
            elif "-" in lead["dashes"]:
                parent = lead["dashes"].rindex("-")
            anchor = re.match(r"&[\w-]+ *", self.lines[row][lead.end() :])
            column = lead.end() + (anchor.end() if anchor else 0)
            last, end, quotes = self._extent(row, column, parent, prose=key in keys.PROSE and "-" not in lead[0][-2:])
            if end:
                found.append(_Hidden(row, column, last, end, quotes))
            row = last + 1
        return found

    def _lead(self, row: int) -> re.Match[str]:
        line = self.lines[row]
        lead = _LEAD.match(line)
        assert lead
        if lead["colon"] and (lead["colon"][0] == "：" or (lead["colon"] == ":" and line[lead.end() :])):
            self.lines[row] = f"{line[: lead.start('colon')]}: {line[lead.end() :]}"
            return self._lead(row)
        return lead

    def _extent(self, row: int, column: int, parent: int, prose: bool) -> tuple[int, int, int]:
        """The last row of the value that starts here, its end there (0 if it is left to YAML), and its quotes."""
        rest = self.lines[row][column:]
        if not _code(rest) or re.fullmatch(r"\*[\w-]+", _code(rest)):
            return row, 0, 0
        if re.fullmatch(r"[|>][-+\d]*", _code(rest)):
            return self._indented(row, parent), 0, 0
        if rest[0] in "\"'":
            quoted = _QUOTED.match(rest)
            if quoted and rest[0] == '"' and _LATEX.search(quoted[0]) and not _code(rest[quoted.end() :]):
                return row, column + quoted.end(), 1
            if not quoted or not _code(rest[quoted.end() :]) or rest[quoted.end()] == ":":
                return row if quoted else self._indented(row, parent), 0, 0
        if not prose and rest[0] in "[{" and (last := self._flow(row, column)) is not None:
            return last, 0, 0
        last = row if prose else self._balanced(row, column)
        last = self._indented(last, parent, _LIKELY_KEY_LINE if prose else _KEY_LINE)
        while last > row and not _code(self.lines[last]).strip():
            last -= 1
        # In prose a comment needs a space after its #, so that "Homework #3" stays whole.
        kept = re.sub(r"[ \t]#(?:\s.*)?$", "", self.lines[last]).rstrip() if prose else _code(self.lines[last])
        return last, len(kept), 0

    def _indented(self, row: int, parent: int, stop: re.Pattern[str] | None = None) -> int:
        while row + 1 < len(self.lines):
            line = self.lines[row + 1]
            if line.strip() and (_indent(line) <= parent or (stop and stop.match(line))):
                break
            row += 1
        return row

    def _balanced(self, row: int, column: int) -> int:
        """The row on which the brackets close. If they never do, the value ends before the next key."""
        depth = 0
        while True:
            code = _code(self.lines[row][column:])
            depth += sum(map(code.count, (*_OPENING, "\\begin"))) - sum(map(code.count, (*_CLOSING, "\\end")))
            if depth <= 0 or row + 1 == len(self.lines) or _KEY_LINE.match(self.lines[row + 1]):
                return row
            if re.match(r" *- +[{*]", self.lines[row + 1]):
                return row
            row, column = row + 1, 0

    def _flow(self, row: int, column: int) -> int | None:
        """The last row of a YAML collection with keys, quotes or aliases in it; None for plain mathematics."""
        head = "\n".join([self.lines[row][column:], *self.lines[row + 1 : self._balanced(row, column) + 1]])
        head = _COMMENT.sub("", head)
        if not re.search(r""":\s|[\[{,]\s*["'*]|\A\[\s*\{\s*\Z|\A\{\s*\Z""", head):
            return None
        depth, indent = 0, _indent(self.lines[row])
        for last in range(row, len(self.lines)):
            line = self.lines[last][column if last == row else 0 :]
            if last > row and _KEY_LINE.match(line.replace("{", "")) and _indent(line) <= indent:
                return last - 1
            code = _code(re.sub(r'"(?:[^"\\]|\\.)*+"', "", line))
            depth += sum(map(code.count, "[{")) - sum(map(code.count, "]}"))
            if depth <= 0:
                break
        return last
