"""The room that a formula takes, found item by item.

Laying out a page tries the same terms and entries in many arrangements, and parsing each would take longer than
solving the problem. So a row is cut into its items, and each is measured once, by the rules of `measure`. All digits
are equally wide, so one item serves for many. Only the rarer constructs go to the parser.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import repeat
from typing import TypeAlias

from symctrl.render.typeset import commands, measure, spacing
from symctrl.render.typeset.measure import DISPLAY, SCRIPT, TEXT, Box, Line, box
from symctrl.render.typeset.parse import MathError, parse
from symctrl.render.typeset.tree import Kind, Space

Item: TypeAlias = tuple[float, float, float, Kind | None]
"""Width, height, depth, and TeX's class, which a space lacks."""


def _nested(opening: str, closing: str, other: str, depth: int) -> str:
    """A pattern for `opening` … `closing`, with more of the same inside, down to some depth."""
    inside = f"|{_nested(opening, closing, other, depth - 1)}" if depth else ""
    return f"{opening}(?:{other}{inside})*+{closing}"


_COMMAND = r"\\(?:[A-Za-z]++|.)"
_BRACKET = rf"(?:{_COMMAND}|.)"
_GROUP = _nested(r"\{", r"\}", r"[^{}]++", 6)
_FENCE = _nested(r"\\left(?![a-z])", r"\\right(?![a-z])", r"[^\\]++|\\(?!(?:left|right)(?![a-z])).", 4)
_TABLE = _nested(r"\\begin\{", r"\\end\{", r"[^\\]++|\\(?!begin|end).", 3)
_NUCLEUS = rf"[0-9]++(?:\.[0-9]++)?|[^\s\\{{]|{_GROUP}|{_FENCE}{_BRACKET}|{_TABLE}[a-z]+\}}|\\[Bb]ig[lr]{_BRACKET}"
_SCRIPT = rf"(?:{_GROUP}|[A-Za-z0-9])"
_ITEMS = re.compile(rf" *+((?:{_NUCLEUS}|\\[A-Za-z]++(?:{_GROUP})*+|\\.|\S)(?:[_^]{_SCRIPT}|'++)*+)")
"""Cuts a row into its items, each a nucleus with its scripts."""
_SCRIPTED = re.compile(rf"((?:{_NUCLEUS}|{_COMMAND}(?:{_GROUP})*+))(?:_({_SCRIPT}))?('*)(?:\^({_SCRIPT}))?")
"""An item as its nucleus, subscript, primes and superscript."""
_GROUPS = re.compile(_GROUP)
_FENCED = re.compile(r"\\left([(\[|.])(.*)\\right([)\]|.])")
_TABULAR = re.compile(r"\\begin\{([bv]matrix|cases|array(?=\}\{))\}(?:(?<=array\})\{([lcr|]+)\})?(.*)\\end\{\1\}")
_INNER_TABLES = re.compile(rf"{_TABLE}|\\substack{_GROUP}")
_SHIELD, _UNSHIELD = str.maketrans("\\&", "\1\2"), str.maketrans("\1\2", "\\&")
"""The rows and columns of a table inside another are hidden while the outer one is cut up."""
_ROW_END = re.compile(r"\\\\(?:\[([0-9]+)pt\])?")
_NOT_ITEMWISE = re.compile(r"\\(?:(?:display|text|script)style|hspace|[{}&]|hline|limits|nolimits|not(?![a-z]))")
_ZEROS = bytes.maketrans(b"123456789", b"000000000")


@lru_cache(maxsize=1 << 12)
def extent(tex: str, level: int = DISPLAY) -> Box:
    """Raises MathError for one outside the subset."""
    try:
        return box(parse(tex), level) if _NOT_ITEMWISE.search(tex) else _row(_blurred(tex), level)
    except (MathError, ValueError):
        return box(parse(tex), level)  # a cut fell badly, a table is ragged, or the whole formula is at fault


def labelled_arrow(labels: Iterable[str]) -> float:
    """The width of an arrow under a stack of labels, which is that under the widest."""
    widest = max(map(extent, labels, repeat(SCRIPT)))
    return measure.stacked(_item(r"\to", DISPLAY)[:3], widest, None, stretch=True)[0]


def _blurred(tex: str) -> str:
    """With every digit a zero, unless some say how far apart rows are."""
    return tex if "pt]" in tex else tex.encode().translate(_ZEROS).decode()


@lru_cache(maxsize=1 << 13)
def _row(tex: str, level: int) -> Box:
    items = [tex] if tex.endswith("matrix}") and _is_one_table(tex) else _ITEMS.findall(tex)
    if len(items) <= 1:
        return _item(items[0], level)[:3] if items else measure.EMPTY
    widths, heights, depths, kinds = zip(*map(_item, items, repeat(level)))
    return sum(widths) + _spaces(kinds, level), max(heights), max(depths)


def _is_one_table(tex: str) -> bool:
    """For a formula that ends with a matrix. To tell so is far quicker than to match it."""
    return tex.startswith(r"\begin") and tex.count(r"\begin") == 1


@lru_cache(maxsize=1 << 10)
def _spaces(kinds: tuple[Kind | None, ...], level: int) -> float:
    return measure.SCALES[level] * spacing.total_gap(kinds, level >= SCRIPT)


@lru_cache(maxsize=1 << 13)
def _item(tex: str, level: int) -> Item:
    if atom := commands.CHARACTERS.get(tex) or commands.SYMBOLS.get(tex):
        return *measure.letters(atom.text, atom.font, level), atom.kind
    if tex.replace(".", "").isalnum() and tex.isascii():
        return *measure.letters(tex, "italic" if tex.isalpha() else "upright", level), "ord"
    if operator := commands.OPERATORS.get(tex):
        return *box(operator, level), "op"
    if tex in commands.SPACES:
        return commands.SPACES[tex], 0.0, 0.0, None
    if tex.endswith("matrix}") and _is_one_table(tex):
        return _construct(tex, level) or _parsed(tex, level)
    parts = _SCRIPTED.fullmatch(tex)
    if parts is None:
        return _parsed(tex, level)
    nucleus, sub, primes, sup = parts.groups()
    if nucleus in commands.OPERATORS or nucleus[0] in "^_'" or "brace" in nucleus:  # these place scripts their own way
        return _parsed(tex, level)
    if nucleus == tex:
        return _construct(tex, level) or _parsed(tex, level)
    base, small = _item(nucleus, level), measure.OF_SCRIPTS[level]
    below = _row(_bare(sub), small) if sub else None
    above = _row(_bare(sup), small) if sup else None
    return *measure.scripted(base[:3], below, above, len(primes), level), base[3] or "ord"


def _construct(tex: str, level: int) -> Item | None:
    if tex[0] == "{":
        return (*_row(tex[1:-1], level), "ord") if tex[1:] else None
    if table := _TABULAR.fullmatch(tex):
        return _table(*table.groups())
    if fenced := _FENCED.fullmatch(tex):
        return *measure.fenced(fenced[1].strip("."), _row(fenced[2], level), fenced[3].strip(".")), "inner"
    match tex.partition("{")[0], _GROUPS.findall(tex):
        case r"\frac" | r"\dfrac" as command, [above, below]:
            level = DISPLAY if command == r"\dfrac" else level
            inner = measure.IN_FRACTIONS[level]
            return *measure.fraction(_row(above[1:-1], inner), _row(below[1:-1], inner), level), "ord"
        case r"\mathbf" | r"\mathcal" as command, [letter] if len(letter) == 3 and letter[1].isalnum():
            return *measure.letters(letter[1], commands.FONTS[command], level), "ord"
        case r"\mathrm", [word] if word[1:-1].isalpha() and word.isascii():
            widths, heights, depths = zip(*[measure.letters(sign, "upright", level) for sign in word[1:-1]])
            return sum(widths), max(heights), max(depths), "ord"
        case r"\bar" | r"\dot" | r"\hat" | r"\tilde" as command, [body]:
            return *measure.accented(_row(body[1:-1], level), commands.ACCENTS[command]), "ord"
        case r"\sqrt", [body]:
            return *measure.root(_row(body[1:-1], level), level), "ord"
    return None


def _table(name: str, columns: str | None, body: str) -> Item | None:
    if r"\begin" in body or r"\substack" in body:
        body = _INNER_TABLES.sub(lambda inner: inner[0].translate(_SHIELD), body)
    gap = 0.0
    if "pt]" in body:
        parts = _ROW_END.split(body)
        body, gap = _blurred("\\\\".join(parts[::2])), 0.1 * sum(map(int, filter(None, parts[1::2])))
    layout = "array" if columns else "cases" if name == "cases" else "matrix"
    rows = body.split("\\\\")
    if not rows[-1].strip():
        return None
    inside = measure.table(layout, map(_line, rows, repeat(layout), repeat(TEXT)), (columns or "").count("|"), gap)
    if columns:
        return *inside, "ord"
    brackets = commands.MATRIX_BRACKETS.get(name, "{")
    return *measure.fenced(brackets[0], inside, brackets[1:]), "inner"


@lru_cache(maxsize=1 << 12)
def _line(tex: str, layout: str, level: int) -> Line:
    cells = [cell.translate(_UNSHIELD) for cell in tex.split("&")] if "\1" in tex else tex.split("&")
    return measure.line(map(_row, cells, repeat(level)), layout)


def _bare(script: str) -> str:
    return script[1:-1] if script[0] == "{" else script


def _parsed(tex: str, level: int) -> Item:
    items = parse(tex).items
    if len(items) != 1:
        raise MathError("this is not one item")
    return *box(items[0], level), None if isinstance(items[0], Space) else spacing.kind_of(items[0])
