"""How much room a formula takes, in em, by TeX's rules for Computer Modern at 11 pt. It errs on the large side."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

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
OF_SCRIPTS = (SCRIPT, SCRIPT, SMALLEST, SMALLEST)
"""For each level, that of its scripts."""
IN_FRACTIONS = (TEXT, SCRIPT, SMALLEST, SMALLEST)
AXIS = 0.25
SCALES = (1.0, 1.0, 0.79, 0.69)  # Small letters are cut wider than their size alone would make them.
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
_STRUTS = {"substack": (0.5, 0.15), "cases": (1.05, 0.45)}

Box: TypeAlias = tuple[float, float, float]
"""Width, height and depth."""
Line: TypeAlias = tuple[tuple[float, ...], float]
"""A row of a table: the widths of its cells, and its height with its depth."""
EMPTY: Box = (0.0, 0.0, 0.0)


@lru_cache(maxsize=8192)
def width(tex: str) -> float:
    """The width of a displayed formula."""
    return box(parse(tex))[0]


def box(node: Node, level: int = DISPLAY) -> Box:
    match node:
        case Atom() | Text():
            return letters(node.text, node.font, level)
        case Row():
            widths, heights, depths = zip(*[box(item, level) for item in node.items] or [EMPTY])
            spaces = SCALES[level] * spacing.total_gap(spacing.own_kinds(node.items), level >= SCRIPT)
            return spaces + sum(widths), max(heights), max(depths)
        case Scripts():
            base, sub, sup = box(node.base, level), _small(node.sub, level), _small(node.sup, level)
            if isinstance(node.base, Operator) and node.base.limits and level == DISPLAY:
                return stacked(base, sup, sub)
            return scripted(base, sub, sup, node.primes, level)
        case Fraction():
            inner = IN_FRACTIONS[level]
            return fraction(box(node.numerator, inner), box(node.denominator, inner), level)
        case Fenced():
            return fenced(node.left, box(node.body, level), node.right)
        case Table():
            lines = [line([box(cell, cell_level(node, level)) for cell in row], node.layout) for row in node.rows]
            return table(node.layout, lines, len(node.bars), sum(node.gaps))
        case Operator(large=False):
            return letters(node.text, "upright", level)
        case Operator():
            wide = 1.0 if node.text in "∫∮" else 1.6 if node.text == "∬" else 1.45
            tall = 1.11 if node.text in "∫∮∬" else 0.8
            return (wide, AXIS + tall, tall - AXIS) if level == DISPLAY else (0.74 * wide, 0.81, 0.31)
        case Space():
            return node.em, 0.0, 0.0
        case Big():
            return _bracket(node.text, node.height)
        case Root():
            return root(box(node.body, level), level, box(node.index, SMALLEST) if node.index else EMPTY)
        case Accented():
            return accented(box(node.body, level), node.mark)
        case Stack():
            return stacked(box(node.base, level), _small(node.over, level), _small(node.under, level), node.stretch)
        case Braced():
            (wide, height, depth), label = box(node.body, DISPLAY), _small(node.label, level)
            if node.above:
                return stacked((max(wide, 1.8), height + 0.7, depth), label, None)
            return stacked((max(wide, 1.8), height, depth + 0.7), None, label)
        case Boxed():
            wide, height, depth = box(node.body, DISPLAY)
            return wide + 0.63, height + 0.32, depth + 0.32
        case Phantom():
            return box(node.body, level)
        case Styled():
            return box(node.body, LEVELS[node.style])


def _small(node: Node | None, level: int) -> Box | None:
    return box(node, OF_SCRIPTS[level]) if node else None


def cell_level(table: Table, level: int) -> int:
    return {"aligned": DISPLAY, "gathered": DISPLAY, "substack": max(level, SCRIPT)}.get(table.layout, TEXT)


def letters(text: str, font: Font, level: int) -> Box:
    (widths, stretch), scale = _FONTS[font], SCALES[level]
    total = widths.get(text) or sum([widths.get(sign) or _UPRIGHT.get(sign, 1.0) for sign in text])
    height = 0.44 if text in "acegmnopqrsuvwxyzαγεηκμνπρστυχω" else 0.75 if text in "()[]/|" else 0.7
    depth = 0.25 if text in "()[]/|,fgjpqyβγζημξρϕφχψ" else 0.08 if text in "+−" else 0.0
    return scale * stretch * total, scale * height, scale * depth


def scripted(base: Box, sub: Box | None, sup: Box | None, primes: int, level: int) -> Box:
    wide, height, depth = base
    below, above = 0.0, 0.23 * primes
    if sub:
        below, depth = sub[0], max(0.15 * SCALES[level], depth + 0.05) + sub[2]
    if sup:
        above, height = above + sup[0], max(height, 0.36 * SCALES[level] + sup[1], height - 0.39 + sup[1])
    return wide + max(below, above) + 0.046, height, depth


def accented(body: Box, mark: str) -> Box:
    wide, height, depth = body
    return max(wide, {"dddot": 1.0, "ddddot": 1.3}.get(mark, 0.0)), height + 0.25, depth


def stacked(base: Box, over: Box | None, under: Box | None, stretch: bool = False) -> Box:
    """With `stretch`, the base is an arrow that reaches past its notes."""
    wide, height, depth = base
    if over:
        wide, height = max(wide, over[0]), height + over[1] + over[2] + 0.25
    if under:
        wide, depth = max(wide, under[0]), depth + under[1] + under[2] + 0.25
    return wide + 0.62 * stretch, height, depth


def fraction(top: Box, bottom: Box, level: int) -> Box:
    rise, drop, clearance = (0.68, 0.69, 0.14) if level == DISPLAY else (0.39, 0.34, 0.06)
    height = max(rise, AXIS + clearance + top[2]) + top[1]
    depth = max(drop, bottom[1] + clearance - AXIS) + bottom[2]
    return max(top[0], bottom[0]) + 0.22, height, depth


def root(body: Box, level: int, index: Box = EMPTY) -> Box:
    wide, height, depth = body
    sign = (0.84 if height + depth < 0.8 else 1.06) * SCALES[level]
    return max(0.0, index[0] - 0.27) + sign + wide, height + 0.22, depth + 0.1


def fenced(left: str, body: Box, right: str) -> Box:
    wide, height, depth = body
    brackets, height, depth = _brackets_around(left, height, depth, right)
    return wide + brackets, height, depth


@lru_cache(maxsize=1 << 8)
def _brackets_around(left: str, height: float, depth: float, right: str) -> Box:
    size = 1.802 * max(height - AXIS, depth + AXIS)
    opening, closing = _bracket(left, size), _bracket(right, size)
    return opening[0] + closing[0], max(height, opening[1]), max(depth, opening[2])


def _bracket(sign: str, size: float) -> Box:
    step = bisect_left(_BRACKET_HEIGHTS, size)
    half = (_BRACKET_HEIGHTS[step] if step < len(_BRACKET_HEIGHTS) else size) / 2
    return _BRACKET_WIDTHS.get(sign, _BRACE_WIDTHS)[step], AXIS + half, half - AXIS


def line(cells: Iterable[Box], layout: str) -> Line:
    widths, heights, depths = zip(*cells)
    height, depth = _STRUTS.get(layout, (0.87, 0.38))
    return widths, max(height, *heights) + max(depth, *depths)


def table(layout: str, lines: Iterable[Line], bars: int = 0, gap: float = 0.0) -> Box:
    """`gap` is all the extra space between the lines. Raises ValueError if they differ in length."""
    widths, sizes = zip(*lines)
    columns = list(map(max, zip(*widths, strict=True)))
    tall = sum(sizes) + gap + (0.28 * (len(sizes) - 1) if layout in ("aligned", "gathered") else 0.0)
    gaps = {"matrix": len(columns) - 1, "array": len(columns), "aligned": (len(columns) - 1) // 2}.get(layout, 0)
    between = 1.25 if layout == "cases" else _COLUMN_GAP * gaps
    return between + 0.04 * bars + sum(columns), AXIS + tall / 2, tall / 2 - AXIS
