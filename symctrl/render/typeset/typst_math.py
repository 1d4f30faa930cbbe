"""The layout tree as Typst math. It uses nothing but Typst's own functions, so a skin needs no definitions."""

from symctrl.render.typeset import spacing
from symctrl.render.typeset.measure import DISPLAY, LEVELS, SCRIPT, SMALLEST, TEXT, cell_level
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

_FONTS: dict[Font, str] = {
    "italic": "italic({})", "upright": "upright({})", "bold": "bold(upright({}))", "bold-italic": "bold(italic({}))",
    "script": "cal({})", "double-struck": "bb({})",
}  # fmt: skip
_ACCENTS: dict[Mark, str] = {
    "dddot": "dot.triple", "ddddot": "dot.quad", "ddot": "dot.double", "bar": "macron", "vec": "arrow",
    "check": "caron",
}  # fmt: skip
_CLASSES = {"ord": "normal", "open": "opening", "close": "closing", "rel": "relation", "punct": "punctuation"}
_SIZES = ("display", "inline", "script", "sscript")
_ALIGNED_CELL = {"l": "&{}", "c": "{}", "r": "{}&"}
_NOTHING = '""'


def typst_math(tex: str, display: bool = True) -> str:
    return _print(parse(tex), DISPLAY if display else TEXT)


def quoted(text: str) -> str:
    """A Typst string, in which nothing is markup."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _print(node: Node, level: int) -> str:
    match node:
        case Atom():
            return _atom(node)
        case Row():
            return _row(node, level)
        case Text():
            return quoted(node.text) if node.font == "upright" else _FONTS[node.font].format(quoted(node.text))
        case Space():
            return f"#h({node.em:.3f}em);"
        case Operator(large=True):
            return node.text
        case Operator():
            return f"op({quoted(node.text)})"
        case Scripts():
            return _scripts(node, level)
        case Fraction(bar=True):
            inner = min(level + 1, SMALLEST)
            return f"frac({_print(node.numerator, inner)}, {_print(node.denominator, inner)})"
        case Fraction():
            above, below = _print(node.numerator, TEXT), _print(node.denominator, TEXT)
            return f"{_SIZES[level]}(vec(delim: #none, {above}, {below}))"
        case Root():
            body = _print(node.body, level)
            return f"root({_print(node.index, SMALLEST)}, {body})" if node.index else f"sqrt({body})"
        case Fenced():
            return _fenced(node, level)
        case Big():
            sign = f"stretch({_escaped(node.text)}, size: #{node.height}em)" if node.text else _NOTHING
            return f'class("{_CLASSES[node.kind]}", {sign})'
        case Accented():
            return f"{_ACCENTS.get(node.mark, node.mark)}({_print(node.body, level)})"
        case Stack():
            return _stack(node)
        case Braced():
            label = f", {_print(node.label, SCRIPT)}" if node.label else ""
            return f"{'over' if node.above else 'under'}brace({_print(node.body, level)}{label})"
        case Boxed():
            body = f'text(top-edge: "bounds", bottom-edge: "bounds", $display({_print(node.body, DISPLAY)})$)'
            return f"#box(stroke: 0.4pt, inset: 3pt, {body});"
        case Phantom():
            return f"#hide(${_SIZES[level]}({_print(node.body, level)})$);"
        case Styled():
            return f"{_SIZES[LEVELS[node.style]]}({_print(node.body, LEVELS[node.style])})"
        case Table():
            return _table(node, level)


def _escaped(sign: str) -> str:
    return "\\" + sign if sign in "()[]{}⟨⟩⌊⌋⌈⌉|/,;:#$&_!.<>" else sign


def _atom(atom: Atom) -> str:
    if atom.text[0].isalnum():
        natural = "italic" if atom.text.isalpha() and (atom.text.isascii() or atom.text.islower()) else "upright"
        return atom.text if atom.font == natural else _FONTS[atom.font].format(atom.text)
    if atom.text in "|‖/.!" and atom.kind in _CLASSES:
        return f'class("{_CLASSES[atom.kind]}", {_escaped(atom.text)})'
    return _escaped(atom.text)


def _row(row: Row, level: int) -> str:
    source = ""
    gaps = spacing.gaps(row.items, level >= SCRIPT)
    kinds = spacing.kinds(row.items)
    for index, (item, kind) in enumerate(zip(row.items, kinds)):
        following = next((k for k in range(index + 1, len(kinds)) if kinds[k]), None)
        if item == Row() and not (following and kinds[following] == "bin"):
            continue
        if isinstance(item, Space) and following == index + 1:
            # In Typst a space takes the place of the usual gap, and in TeX it adds to it.
            item = Space(item.em + gaps[index + 1])
        piece = _print(item, level)
        if isinstance(item, Atom) and item.kind == "bin" and kind == "ord" and (index or item.text not in "+−±∓"):
            piece = f'class("normal", {piece})'
        if kind == "bin" and isinstance(row.items[index - 1], Space):
            piece = f'class("binary", {piece})'
        if gaps[index] == spacing.THIN and any(map(_is_matrix, row.items[index - 1 : index + 1])):
            piece = f"thin {piece}"
        # Typst prints a blank that stands next to words, and needs one between letters.
        beside_words = _has_words(item) or (index > 0 and _has_words(row.items[index - 1]))
        source += piece if not source else f"#none;{piece}" if beside_words else f" {piece}"
    return source or _NOTHING


def _is_matrix(node: Node) -> bool:
    return isinstance(node, Fenced) and isinstance(node.body, Table)


def _has_words(node: Node) -> bool:
    match node:
        case Row():
            return not node.items or any(map(_has_words, node.items))
        case Scripts():
            return _has_words(node.base)
    return isinstance(node, Text | Boxed | Phantom)


def _scripts(node: Scripts, level: int) -> str:
    base = _print(node.base, level)
    inner = SCRIPT if level < SCRIPT else SMALLEST
    if isinstance(node.base, Operator):
        base = f"{'limits' if node.base.limits and level == DISPLAY else 'scripts'}({base})"
    scripts = {"b": node.sub and _print(node.sub, inner), "t": node.sup and _print(node.sup, inner)}
    if node.primes:
        scripts["tr"] = f"primes(#{node.primes})"
    return f"attach({base}, {', '.join(f'{place}: {script}' for place, script in scripts.items() if script)})"


def _stack(node: Stack) -> str:
    base = _print(node.base, TEXT)
    if node.stretch:
        base = f"stretch({base}, size: #(100% + 0.6em))"
    notes = [f"{place}: {_print(note, SCRIPT)}" for place, note in (("t", node.over), ("b", node.under)) if note]
    return f"attach(limits({base}), {', '.join(notes)})"


def _fenced(node: Fenced, level: int) -> str:
    if isinstance(node.body, Table) and node.left != "|":
        return _table(node.body, level, node.left, node.right)
    left, right = (_escaped(sign) if sign else _NOTHING for sign in (node.left, node.right))
    pad = "#h(0.12em);" if isinstance(node.body, Table) else "#none;"
    return f"lr({left}{pad}{_print(node.body, level)}{pad}{right})"


def _table(table: Table, level: int, left: str = "", right: str = "") -> str:
    inner = cell_level(table, level)
    rows = [[_cell(cell, inner) for cell in row] for row in table.rows]
    if table.layout == "aligned":
        lines = [" & ".join(row) for row in rows]
    else:
        lines = [", ".join(_ALIGNED_CELL[align].format(cell) for align, cell in zip(table.aligns, row)) for row in rows]
    # TeX's extra gaps mostly keep fractions apart, which Typst does unasked.
    row_gap = {"matrix": 0.25, "array": 0.25, "substack": 0.3}.get(table.layout, 0.45) + 0.3 * max(table.gaps)
    delimiters = ", ".join(quoted(sign) if sign else "none" for sign in (left, right))
    settings = [f"delim: #({delimiters})", f"row-gap: #{row_gap:.2f}em", "column-gap: #0.9em"]
    if table.bars or table.rules:
        settings.append(f"augment: #(vline: {table.bars}, hline: {table.rules}, stroke: 0.4pt)")
    # Typst shrinks a matrix inside a matrix or a line of text; TeX does not.
    return f"{'script' if inner >= SCRIPT else 'display'}(mat({', '.join(settings)}, {'; '.join(lines)}))"


def _cell(cell: Row, level: int) -> str:
    """Left alone, Typst sets a cell like a denominator, with its exponents low."""
    source = _print(cell, level)
    return source if level == TEXT and "attach(" not in source else f"{_SIZES[level]}({source})"
