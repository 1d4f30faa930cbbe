"""The layout tree as MathML Core, which every current browser sets without a script.

Core leaves out column alignment, rules and boxes. Those are classes here, and the skin's style sheet draws them.
"""

from html import escape

from symctrl.render.typeset import spacing
from symctrl.render.typeset.alphabets import styled_letter
from symctrl.render.typeset.measure import AXIS, DISPLAY, LEVELS, SCRIPT, TEXT, box, cell_level
from symctrl.render.typeset.parse import parse
from symctrl.render.typeset.tree import (
    Accented,
    Atom,
    Big,
    Boxed,
    Braced,
    Fenced,
    Fraction,
    Mark,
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

_ACCENTS: dict[Mark, str] = {
    "dot": "˙", "ddot": "¨", "dddot": "˙˙˙", "ddddot": "¨¨", "bar": "ˉ", "tilde": "˜", "hat": "ˆ", "check": "ˇ",
    "vec": "→",
}  # fmt: skip


def mathml(tex: str, display: bool = True) -> str:
    body = _items(parse(tex), DISPLAY if display else TEXT)
    return f'<math displaystyle="true">{body}</math>' if display else f"<math>{body}</math>"


def _print(node: Node, level: int) -> str:
    small = max(level, SCRIPT)
    match node:
        case Atom():
            return _atom(node)
        case Row():
            return f"<mrow>{_items(node, level)}</mrow>"
        case Text():
            font = "" if node.font == "upright" else f' class="{node.font}"'
            return f"<mtext{font}>{escape(node.text).replace(' ', '&nbsp;')}</mtext>"
        case Space():
            return _space(node.em)
        case Operator(large=True):
            return _sign(node.text, 'largeop="true" movablelimits="false"')
        case Operator():
            return f'<mi mathvariant="normal">{escape(node.text)}</mi>'
        case Scripts():
            return _scripts(node, level)
        case Fraction():
            bar = "" if node.bar else ' linethickness="0"'
            return f"<mfrac{bar}>{_print(node.numerator, level + 1)}{_print(node.denominator, level + 1)}</mfrac>"
        case Root():
            body = _print(node.body, level)
            return f"<mroot>{body}{_print(node.index, small)}</mroot>" if node.index else f"<msqrt>{body}</msqrt>"
        case Fenced():
            _, height, depth = box(node.body, min(level, SCRIPT))
            grows = height > 0.9 or depth > 0.4
            return f"<mrow>{_bracket(node.left, grows)}{_print(node.body, level)}{_bracket(node.right, grows)}</mrow>"
        case Big():
            half = node.height / 2 - 0.05
            strut = f'<mpadded height="{half + AXIS:.2f}em" depth="{half - AXIS:.2f}em"><mi></mi></mpadded>'
            return f"<mrow>{_bracket(node.text, grows=node.height > 1.2)}{strut}</mrow>"
        case Accented(mark="overline" | "underline"):
            return f'<mrow class="{node.mark}">{_print(node.body, level)}</mrow>'
        case Accented():
            slanted = " slanted" if isinstance(node.body, Atom) and "italic" in node.body.font else ""
            mark = f'<mtext class="accent {node.mark}{slanted}">{_ACCENTS[node.mark]}</mtext>'
            return f'<mover accent="true">{_print(node.body, level)}{mark}</mover>'
        case Stack():
            return _stack(node, level)
        case Braced():
            tag, brace = ("mover", "⏞") if node.above else ("munder", "⏟")
            braced = f"<{tag}>{_print(node.body, level)}<mo>{brace}</mo></{tag}>"
            return f"<{tag}>{braced}{_print(node.label, small)}</{tag}>" if node.label else braced
        case Boxed():
            return f'<mrow class="boxed">{_print(node.body, DISPLAY)}</mrow>'
        case Phantom():
            return f"<mphantom>{_print(node.body, level)}</mphantom>"
        case Styled():
            return f"<mstyle {_style(LEVELS[node.style])}>{_print(node.body, LEVELS[node.style])}</mstyle>"
        case Table():
            return _table(node, level)


def _style(level: int) -> str:
    return f'displaystyle="{str(level == DISPLAY).lower()}" scriptlevel="{int(level >= SCRIPT)}"'


def _space(em: float) -> str:
    return f'<mspace width="{em:.3f}em"/>' if em > 0 else f'<mspace style="margin-left:{em:.3f}em"/>'


def _sign(sign: str, attributes: str) -> str:
    return f'<mo lspace="0" rspace="0" {attributes}>{escape(sign)}</mo>'


def _bracket(sign: str, grows: bool) -> str:
    """A bracket that may grow is given the width of its largest size, which looks loose around a short body."""
    return sign and _sign(sign, 'stretchy="true" symmetric="true"' if grows else 'stretchy="false"')


def _atom(atom: Atom) -> str:
    if not atom.text[0].isalnum():
        # Browsers differ in how they space and stretch operators, so all spacing is ours.
        return _sign(atom.text, 'stretchy="false"')
    plain = atom.font in ("upright", "italic")
    text = atom.text if plain else "".join(styled_letter(letter, atom.font) for letter in atom.text)
    if atom.text[0].isdigit():
        return f"<mn>{text}</mn>"
    return f'<mi mathvariant="normal">{text}</mi>' if atom.font == "upright" else f"<mi>{text}</mi>"


def _items(row: Row, level: int) -> str:
    gaps = spacing.gaps(row.items, level >= SCRIPT)
    return "".join((_space(gap) if gap else "") + _print(item, level) for gap, item in zip(gaps, row.items))


def _attached(base: str, below: str, above: str, stacked: bool) -> str:
    lower, upper = ("under", "over") if stacked else ("sub", "sup")
    tag = "m" + (lower if below else "") + (upper if above else "")
    return f"<{tag}>{base}{below}{above}</{tag}>"


def _scripts(node: Scripts, level: int) -> str:
    base = _print(node.base, level)
    below, above = (_print(script, max(level, SCRIPT)) if script else "" for script in (node.sub, node.sup))
    if node.primes:
        above = f"<mrow><mtext>{'′' * node.primes}</mtext>{above}</mrow>"
    if isinstance(node.base, Atom):
        # TeX sets the scripts of every letter at one level; browsers follow its ascender and descender.
        base = f'<mpadded height="0.45em" depth="0">{base}</mpadded>'
    stacked = isinstance(node.base, Operator) and node.base.limits and level == DISPLAY
    return _attached(base, below, above, stacked)


def _stack(node: Stack, level: int) -> str:
    base = _print(node.base, level)
    below, above = (_print(note, SCRIPT) if note else "" for note in (node.under, node.over))
    if node.stretch:
        base = base.replace('stretchy="false"', 'stretchy="true"')
        below, above = (note and f"<mrow>{_space(0.4)}{note}{_space(0.4)}</mrow>" for note in (below, above))
    return _attached(base, below, above, stacked=True)


def _table(table: Table, level: int) -> str:
    inner = cell_level(table, level)
    rows = ""
    for i, row in enumerate(table.rows):
        cells = (f"<mtd{_cell_classes(table, i, j)}>{_items(cell, inner)}</mtd>" for j, cell in enumerate(row))
        rows += f"<mtr>{''.join(cells)}</mtr>"
    roomy = " roomy" if any(table.gaps) else ""
    return f'<mtable class="{table.layout}{roomy}" {_style(inner)}>{rows}</mtable>'


def _cell_classes(table: Table, row: int, column: int) -> str:
    applies = {
        table.aligns[column]: table.aligns[column] != "c",
        "bar-before": column == 0 and 0 in table.bars,
        "bar": column + 1 in table.bars,
        "rule-before": row == 0 and 0 in table.rules,
        "rule": row + 1 in table.rules,
    }
    names = " ".join(name for name in applies if applies[name])
    return f' class="{names}"' if names else ""
