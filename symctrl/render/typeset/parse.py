"""Reading a subset of LaTeX math into a layout tree.

What this accepts is safe to hand to TeX: it is balanced, and it holds only the commands of `commands.py`.
"""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any

from symctrl.errors import InputError
from symctrl.render.typeset import commands
from symctrl.render.typeset.tree import (
    Accented,
    Atom,
    Big,
    Boxed,
    Braced,
    Fenced,
    Font,
    Fraction,
    Node,
    Operator,
    Phantom,
    Root,
    Row,
    Scripts,
    Space,
    Stack,
    Styled,
    Table,
    Text,
)

_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\.|\S)", re.DOTALL)
_MORE_DIGITS = re.compile(r"[0-9]*(?:\.[0-9]+)?")
_LENGTH = r"\s*(-?[0-9]{1,2}(?:\.[0-9]+)?|-?\.[0-9]+)\s*(pt|em|ex|mm)\s*"
_EM_PER_UNIT = {"pt": 0.1, "em": 1.0, "ex": 0.43, "mm": 0.285}
_TEXT = re.compile(r"\s*\{((?:[^\\{}$%&#_^]|\\[ %&#_${}])*)\}")
_ENDS_OF_ROW = ("", "}", "&", r"\\", r"\end", r"\right")
_SCRIPT_MARKS = ("^", "_", "'", r"\limits", r"\nolimits")
_BARE_SCRIPTS = (*commands.FONTS, r"\text", r"\frac")
_DEEPEST = 40


class MathError(InputError):
    """A formula that lies outside the subset."""


@lru_cache(maxsize=2048)
def parse(tex: str) -> Row:
    return _Parser(tex).whole()


def spelt_out(tex: str) -> str:
    """The formula with signs such as λ and ≤ written as commands, as `parse` and pdflatex need them."""
    if tex.isascii():
        return tex
    pieces = re.split(r"(\\text[a-z]*\s*\{[^{}]*\})", tex)
    pieces[::2] = ["".join(commands.SPELLINGS.get(sign, sign) for sign in piece) for piece in pieces[::2]]
    return "".join(pieces)


class _Parser:
    def __init__(self, tex: str) -> None:
        self.tex = tex
        self.position = 0
        self._peeked_at, self._next, self._next_end = -1, "", 0
        self.depth = 0
        self.font: Font | None = None

    def whole(self) -> Row:
        row = self.row()
        self.expect("")
        return row

    def error(self, cause: str) -> MathError:
        shown = self.tex if len(self.tex) <= 60 else "…" + self.tex[max(0, self.position - 40) : self.position + 20]
        return MathError(f"{cause} in the formula ${' '.join(shown.split())}$")

    def peek(self) -> str:
        if self._peeked_at != self.position:
            found = _TOKEN.match(self.tex, self.position)
            self._peeked_at = self.position
            self._next, self._next_end = (found[1], found.end()) if found else ("", self.position)
        return self._next

    def take(self) -> str:
        token = self.peek()
        self.position = self._next_end
        return token.replace("\n", " ")

    def match(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        found = (re.compile(pattern) if isinstance(pattern, str) else pattern).match(self.tex, self.position)
        if found:
            self.position = found.end()
        return found

    def expect(self, wanted: str) -> None:
        if (token := self.take()) != wanted:
            raise self.error(f"{wanted} is missing" if wanted else f"{token} is out of place")

    def row(self, until: str = "") -> Row:
        items: list[Node] = []
        while (token := self.peek()) not in _ENDS_OF_ROW and token != until:
            if token in commands.STYLES:
                self.take()
                self.descend()
                items.append(Styled(self.row(until), commands.STYLES[token]))
                self.depth -= 1
            else:
                items.append(self.scripts(Row() if token in ("^", "_", "'") else self.item(whole_number=True)))
        return Row(tuple(items))

    def descend(self) -> None:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.error("groups are nested too deeply")

    def scripts(self, base: Node) -> Node:
        if self.peek() not in _SCRIPT_MARKS:
            return base
        found: dict[str, Node] = {}
        primes = 0
        while (token := self.peek()) in _SCRIPT_MARKS:
            self.take()
            if token.endswith("limits"):
                if not isinstance(base, Operator):
                    raise self.error(f"{token} must follow an operator")
                base = replace(base, limits=token == r"\limits")
            elif token in found or (token == "'" and "^" in found) or (primes and token == "^" and self.parted()):
                raise self.error("a double subscript or superscript needs braces")
            elif token == "'":
                if primes and self.parted():
                    raise self.error("primes must stand together")
                primes += 1
            else:
                found[token] = self.argument(token)
        if isinstance(base, Braced) and list(found) == ["^" if base.above else "_"] and not primes:
            return replace(base, label=found.popitem()[1])
        return Scripts(base, found.get("_"), found.get("^"), primes) if found or primes else base

    def parted(self) -> bool:
        """Whether something stands between the last prime and the sign just taken. TeX then sees two superscripts."""
        return self.tex[self.position - 2] != "'"

    def argument(self, command: str) -> Node:
        if (token := self.peek()) in (*_ENDS_OF_ROW, "^", "_", "'"):
            raise self.error(f"{command} lacks its argument")
        sign = commands.SYMBOLS.get(token)
        single = not token.startswith("\\") or (sign and sign.kind in ("ord", "bin"))
        if token == "~" or not (single or (command in "^_" and token in _BARE_SCRIPTS)):
            raise self.error(f"the argument of {command} needs braces")
        node = self.item()
        return node.items[0] if isinstance(node, Row) and len(node.items) == 1 else node

    def optional(self) -> Node | None:
        if self.peek() != "[":
            return None
        self.take()
        row = self.row(until="]")
        self.expect("]")
        return row

    def item(self, whole_number: bool = False) -> Node:
        token = self.take()
        if token.isascii() and token.isalnum():
            if token.isdigit() and whole_number and (more := self.match(_MORE_DIGITS)):
                token += more[0]
            return self.in_font(Atom(token, font="italic" if token.isalpha() else "upright"))
        if token == r"\dots" and self.peek() in ("+", "-", "="):
            token = r"\cdots"
        if atom := commands.CHARACTERS.get(token) or commands.SYMBOLS.get(token):
            return self.in_font(atom)
        if token in commands.OPERATORS:
            return commands.OPERATORS[token]
        if token in commands.SPACES:
            return Space(commands.SPACES[token])
        self.descend()
        node = self.construct(token)
        self.depth -= 1
        return node

    def in_font(self, atom: Atom) -> Atom:
        if self.font is None or not atom.text[0].isalnum():
            return atom
        if self.font == "bold-italic":
            return replace(atom, font="bold-italic" if atom.font == "italic" else "bold")
        # TeX's alphabets leave small Greek letters as they are.
        return atom if atom.text.islower() and not atom.text.isascii() else replace(atom, font=self.font)

    def construct(self, token: str) -> Node:
        if token == "{":
            group = self.row()
            self.expect("}")
            return group
        if token in commands.FONTS:
            outer, self.font = self.font, commands.FONTS[token]
            body = self.argument(token)
            self.font = outer
            return body
        if token in commands.TEXT_FONTS:
            return Text(self.text(token), commands.TEXT_FONTS[token])
        if token in commands.ACCENTS:
            return Accented(self.argument(token), commands.ACCENTS[token])
        if token in commands.FRACTIONS:
            fraction = Fraction(self.argument(token), self.argument(token), bar=token.endswith("frac"))
            body = fraction if fraction.bar else Row((Fenced("(", fraction, ")"),))
            return Styled(body, style) if (style := commands.FRACTIONS[token]) else body
        if token in commands.BIG:
            return Big(self.delimiter(token), *commands.BIG[token])
        if token in commands.ARROWS:
            under = self.optional()
            return Stack(Atom(commands.ARROWS[token], "rel"), self.argument(token), under, stretch=True)
        return self.special(token)

    def special(self, token: str) -> Node:
        match token:
            case r"\left":
                left, body = self.delimiter(token), self.row()
                self.expect(r"\right")
                return Fenced(left, body, self.delimiter(r"\right"))
            case r"\sqrt":
                return Root(index=self.optional(), body=self.argument(token))
            case r"\overset" | r"\stackrel":
                return Stack(over=self.argument(token), base=self.argument(token))
            case r"\underset":
                return Stack(under=self.argument(token), base=self.argument(token))
            case r"\underbrace" | r"\overbrace":
                return Braced(self.argument(token), above=token == r"\overbrace")
            case r"\boxed":
                return Boxed(self.argument(token))
            case r"\phantom":
                return Phantom(self.argument(token))
            case r"\operatorname":
                return Operator(self.text(token))
            case r"\mathop" if name := self.match(r"\{\\mathrm\{([A-Za-z]+)\}\}"):
                return Operator(name[1], limits=True)
            case r"\hspace" if length := self.match(r"\{" + _LENGTH + r"\}"):
                return Space(float(length[1]) * _EM_PER_UNIT[length[2]])
            case r"\not" if isinstance(sign := self.argument(token), Atom) and sign.text in commands.NEGATED:
                return Atom(commands.NEGATED[sign.text], "rel")
            case r"\substack":
                self.expect("{")
                return self.table("substack", "}")
            case r"\begin":
                return self.environment()
        if token.startswith("\\"):
            raise self.error(f"the command {token} is not supported")
        hint = f" (write \\{token})" if token in "%#$" else "" if token.isascii() else r" (put words in \text{...})"
        raise self.error(f"the character {token}{hint} is not supported")

    def text(self, command: str) -> str:
        if not (found := self.match(_TEXT)):
            raise self.error(f"{command} takes plain words in braces")
        return re.sub(r"\\(.)", r"\1", re.sub(r"[\s~]+", " ", found[1]))

    def delimiter(self, command: str) -> str:
        token = self.take()
        if token == ".":
            return ""
        atom = commands.CHARACTERS.get(token) or commands.SYMBOLS.get(token)
        if atom is None or atom.text not in commands.DELIMITERS:
            raise self.error(f"{command} must be followed by a bracket")
        return atom.text

    def environment(self) -> Node:
        name = self.text(r"\begin")
        if name not in commands.ENVIRONMENTS:
            raise self.error(f"the environment {name} is not supported")
        if name in ("aligned", "gathered"):
            self.match(r"\[[tcb]\]")
        columns = self.text("array").replace(" ", "") if name == "array" else ""
        if name == "array" and not re.fullmatch(r"\|?(?:[lcr]\|?)+", columns):
            raise self.error("the columns of an array must be l, c or r, with | between them")
        table = self.table("matrix" if name in commands.MATRIX_BRACKETS else name, r"\end", columns)
        if self.text(r"\end") != name:
            raise self.error(rf"\end{{{name}}} is missing")
        if brackets := commands.MATRIX_BRACKETS.get(name):
            return Fenced(brackets[0], table, brackets[1])
        return Fenced("{", table, "") if name == "cases" else table

    def table(self, layout: Any, end: str, columns: str = "") -> Table:
        rows, gaps, rules = self.table_rows(ruled=layout in ("array", "matrix"))
        self.expect(end)
        count = max(map(len, rows))
        aligns = columns.replace("|", "") or {"cases": "ll", "aligned": "rl" * count}.get(layout, "c" * count)
        if count > (1 if layout in ("gathered", "substack") else len(aligns)):
            raise self.error(f"a row of {layout} has too many columns")
        if layout == "aligned":
            # As in amsmath, a sign that opens a right-hand column is spaced as if something stood before it.
            rows = [[Row((Row(), *cell.items)) if j % 2 else cell for j, cell in enumerate(row)] for row in rows]
        bars = [len(columns[:index].replace("|", "")) for index, sign in enumerate(columns) if sign == "|"]
        cells = tuple((*row, *[Row()] * (count - len(row))) for row in rows)
        return Table(layout, cells, aligns[:count], tuple(gaps), tuple(bars), tuple(rules))

    def table_rows(self, ruled: bool) -> tuple[list[list[Row]], list[float], list[int]]:
        rows: list[list[Row]] = []
        gaps: list[float] = []
        rules: list[int] = []
        while True:
            if ruled and self.peek() == r"\hline":
                self.take()
                rules.append(len(rows))
            cells = [self.row()]
            while self.peek() == "&":
                self.take()
                cells.append(self.row())
            if self.peek() != r"\\":
                trailing_break = rows and cells == [Row()]
                return (rows, gaps, rules) if trailing_break else ([*rows, cells], [*gaps, 0.0], rules)
            self.take()
            gap = self.match(r"\[" + _LENGTH + r"\]")
            rows.append(cells)
            gaps.append(float(gap[1]) * _EM_PER_UNIT[gap[2]] if gap else 0.0)
