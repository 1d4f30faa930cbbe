"""How much room a formula takes, in em, by TeX's rules for Computer Modern at 11 pt. It errs on the large side."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from symctrl.render.typeset import spacing
from symctrl.render.typeset.parse import parse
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

DISPLAY, TEXT, SCRIPT, SMALLEST = range(4)
LEVELS = {"display": DISPLAY, "text": TEXT, "script": SCRIPT}
AXIS = 0.25
_SCALES = (1.0, 1.0, 0.79, 0.69)  # Small letters are cut wider than their size alone would make them.
_COLUMN_GAP = 0.914


def _widths(listing: str) -> dict[str, float]:
    words = listing.split()
    return {sign: int(hundredths) / 100 for hundredths, signs in zip(words[::2], words[1::2]) for sign in signs}


_UPRIGHT = {" ": 0.334} | _widths("""
    28 '′il⋮|⋅∣[].!,;: 31 j 36 I_ 38 f 39 rst⟨⟩() 44 ℓcez†⌊⌈⌋⌉ 50 0123456789?"ao∅‖$∗⋆∘∙∖∥↑↓{}/ 51 gJ 54 kqxvyℏ
    56 bdhnpuS∀∃ 59 ∂ 63 ZLΓ 68 FΞ¬∪∩∧∨∈∉∴EP 72 ΛBCTΣΦΩℜℑ∠ 76 wRAHNUXΠDV 78 GKOQYΘΥΨ×÷±∓≤≥≠≈≡∼=<>+−
    83 mΔ∇✓%# 92 M 104 W 117 …⋯⋱ 161 ⟶⟵ 183 ⟷ 220 ⟹⟸ 240 ⟺
""")
_ITALIC = _widths("""
    32 l 35 iι 36 t 44 ϵbcς 47 ejsε 48 oqrδξ 51 pθgzζ 53 dvIρϱayη 56 kτν 57 uxγ 58 hκλυ 60 ϑfnμϕ 62 πσβ 64 χα 66 Jφω
    69 SLψ 75 TwAZ 79 RFPCGOQU 81 EYBV 88 Dϖm 92 HNXK 108 MW
""")
_BOLD = {" ": 0.384} | _widths("""
    35 ilj. 47 Istfr 53 cze 58 ao0123456789 62 gJkqxvy 64 bdhnpuS 72 LZF 80 EPT 83 BCΦΣΓΛ 88 wOQRAXDU 90 VGHKNYΘΨ 96 mΔ
    109 M 120 W
""")
_FONTS: dict[Font, tuple[dict[str, float], float]] = {
    "upright": (_UPRIGHT, 1.0), "italic": (_ITALIC, 1.0), "bold": (_BOLD, 1.0), "bold-italic": (_ITALIC, 1.17),
    "script": (_UPRIGHT, 1.12), "double-struck": (_UPRIGHT, 1.05),
}  # fmt: skip

# A bracket comes in fixed heights, and past the last one it is built from pieces.
_BRACKET_HEIGHTS = (1.0, 1.2, 1.8, 2.4, 3.0)
_BRACKET_WIDTHS = {
    **dict.fromkeys("[]", (0.28, 0.42, 0.48, 0.53, 0.59, 0.67)),
    **dict.fromkeys("()", (0.39, 0.46, 0.60, 0.74, 0.80, 0.88)),
    "|": (0.28, 0.34, 0.34, 0.34, 0.34, 0.34),
    "": (0.11,) * 6,
}
_BRACE_WIDTHS = (0.50, 0.59, 0.67, 0.75, 0.81, 0.89)


class Box(NamedTuple):
    width: float
    height: float = 0.0
    depth: float = 0.0


_EMPTY = Box(0.0)


@dataclass(frozen=True)
class Sized(Row):
    """A row that has been measured already."""

    box: Box = _EMPTY


@lru_cache(maxsize=8192)
def width(tex: str) -> float:
    """The width of a displayed formula."""
    return box(parse(tex)).width


def box(node: Node, level: int = DISPLAY) -> Box:
    scale = _SCALES[level]
    match node:
        case Sized():
            return node.box
        case Atom() | Text():
            return _letters(node.text, node.font, scale)
        case Row():
            boxes = [box(item, level) for item in node.items]
            if len(boxes) == 1:
                return boxes[0]
            return _beside(boxes, scale * sum(spacing.gaps(node.items, level >= SCRIPT)))
        case Scripts():
            return _scripts(node, level)
        case Fraction():
            return _fraction(node, level)
        case Fenced():
            body = box(node.body, level)
            size = 1.802 * max(body.height - AXIS, body.depth + AXIS)
            return _beside([_bracket(node.left, size), body, _bracket(node.right, size)])
        case Table():
            return _table(node, level)
        case Operator(large=False):
            return _letters(node.text, "upright", scale)
        case Operator():
            wide = 1.0 if node.text in "∫∮" else 1.6 if node.text == "∬" else 1.45
            tall = 1.11 if node.text in "∫∮∬" else 0.8
            return Box(wide, AXIS + tall, tall - AXIS) if level == DISPLAY else Box(0.74 * wide, 0.81, 0.31)
        case Space():
            return Box(node.em)
        case Big():
            return _bracket(node.text, node.height)
        case Root():
            body = box(node.body, level)
            sign = 0.84 * scale if body.height + body.depth < 0.8 else 1.06 * scale
            index = max(0.0, box(node.index, SMALLEST).width - 0.27) if node.index else 0.0
            return Box(index + sign + body.width, body.height + 0.22, body.depth + 0.1)
        case Accented():
            body = box(node.body, level)
            dots = {"dddot": 1.0, "ddddot": 1.3}.get(node.mark, 0.0)
            return Box(max(body.width, dots), body.height + 0.25, body.depth)
        case Stack():
            stacked = _stacked(box(node.base, level), node.over, node.under, level)
            return Box(stacked.width + 0.62 * node.stretch, stacked.height, stacked.depth)
        case Braced():
            body = box(node.body, DISPLAY)
            braced = Box(max(body.width, 1.8), body.height + 0.7 * node.above, body.depth + 0.7 * (not node.above))
            return _stacked(braced, node.label if node.above else None, None if node.above else node.label, level)
        case Boxed():
            body = box(node.body, DISPLAY)
            return Box(body.width + 0.63, body.height + 0.32, body.depth + 0.32)
        case Phantom():
            return box(node.body, level)
        case Styled():
            return box(node.body, LEVELS[node.style])


@lru_cache(maxsize=1024)
def _letters(text: str, font: Font, scale: float) -> Box:
    widths, stretch = _FONTS[font]
    total = stretch * sum(widths.get(sign) or _UPRIGHT.get(sign, 1.0) for sign in text)
    height = 0.44 if text in "acegmnopqrsuvwxyzαγεηκμνπρστυχω" else 0.75 if text in "()[]/|" else 0.7
    depth = 0.25 if text in "()[]/|,fgjpqyβγζημξρϕφχψ" else 0.08 if text in "+−" else 0.0
    return Box(scale * total, scale * height, scale * depth)


def _beside(boxes: list[Box], space: float = 0.0) -> Box:
    widths, heights, depths = zip(*boxes or [_EMPTY])
    return Box(space + sum(widths), max(heights), max(depths))


def _bracket(sign: str, size: float) -> Box:
    step = sum(size > height for height in _BRACKET_HEIGHTS)
    half = (_BRACKET_HEIGHTS[step] if step < len(_BRACKET_HEIGHTS) else size) / 2
    return Box(_BRACKET_WIDTHS.get(sign, _BRACE_WIDTHS)[step], AXIS + half, half - AXIS)


def _small(node: Node | None, level: int) -> Box:
    return box(node, SCRIPT if level < SCRIPT else SMALLEST) if node else Box(0.0)


def _stacked(base: Box, over: Node | None, under: Node | None, level: int) -> Box:
    top, bottom = _small(over, level), _small(under, level)
    return Box(
        max(base.width, top.width, bottom.width),
        base.height + (top.height + top.depth + 0.25 if over else 0.0),
        base.depth + (bottom.height + bottom.depth + 0.25 if under else 0.0),
    )


def _scripts(node: Scripts, level: int) -> Box:
    base = box(node.base, level)
    if isinstance(node.base, Operator) and node.base.limits and level == DISPLAY:
        return _stacked(base, node.sup, node.sub, level)
    sub, sup = _small(node.sub, level), _small(node.sup, level)
    scale = _SCALES[level]
    return Box(
        base.width + max(sub.width, sup.width + 0.23 * node.primes) + 0.046,
        max(base.height, max(0.36 * scale, base.height - 0.39) + sup.height if node.sup else 0.0),
        max(base.depth, max(0.15 * scale, base.depth + 0.05) + sub.depth if node.sub else 0.0),
    )


def _fraction(node: Fraction, level: int) -> Box:
    top, bottom = (box(part, min(level + 1, SMALLEST)) for part in (node.numerator, node.denominator))
    rise, drop, clearance = (0.68, 0.69, 0.14) if level == DISPLAY else (0.39, 0.34, 0.06)
    return Box(
        max(top.width, bottom.width) + 0.22,
        max(rise, AXIS + clearance + top.depth) + top.height,
        max(drop, bottom.height + clearance - AXIS) + bottom.depth,
    )


def cell_level(table: Table, level: int) -> int:
    return {"aligned": DISPLAY, "gathered": DISPLAY, "substack": max(level, SCRIPT)}.get(table.layout, TEXT)


def _table(table: Table, level: int) -> Box:
    inner = cell_level(table, level)
    cells = [[box(cell, inner) for cell in row] for row in table.rows]
    count = len(table.aligns)
    between = {
        "matrix": _COLUMN_GAP * (count - 1),
        "array": _COLUMN_GAP * count,
        "cases": 1.25,
        "aligned": _COLUMN_GAP * ((count - 1) // 2),
    }.get(table.layout, 0.0)
    total = between + 0.04 * len(table.bars) + sum(max(column).width for column in zip(*cells))
    strut = {"substack": Box(0.0, 0.5, 0.15), "cases": Box(0.0, 1.05, 0.45)}.get(table.layout, Box(0.0, 0.87, 0.38))
    lines = [_beside([strut, *row]) for row in cells]
    jots = 0.28 * (len(lines) - 1) * (table.layout in ("aligned", "gathered"))
    half = (sum(line.height + line.depth for line in lines) + sum(table.gaps) + jots) / 2
    return Box(total, AXIS + half, half - AXIS)
