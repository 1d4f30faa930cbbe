"""The layout tree as Unicode in two dimensions, broken to the room that there is."""

from symctrl.render.typeset import linear, spacing
from symctrl.render.typeset.cells import Patch, beside, bracket, framed, patch, stacked
from symctrl.render.typeset.tree import (
    Atom,
    Big,
    Boxed,
    Braced,
    Fenced,
    Fraction,
    Node,
    Operator,
    Root,
    Row,
    Scripts,
    Stack,
    Styled,
    Table,
)

_NARROWEST = 12
_BLANK = patch("")


def text_math(node: Node, room: int, display: bool = True) -> Patch:
    match node:
        case Row():
            return _row(node, room, display)
        case Fraction() if display or "(" in linear.linear(node):
            top, bottom = (text_math(part, room, display=False) for part in (node.numerator, node.denominator))
            return stacked(
                [top, patch(("─" if node.bar else " ") * max(top.width, bottom.width)), bottom], level_with=1
            )
        case Fenced():
            body = text_math(node.body, room - 4, display)
            pad = patch(" " * (body.height > 1))
            return beside([bracket(node.left, body), pad, body, pad, bracket(node.right, body)])
        case Scripts():
            return _scripts(node, room, display)
        case Root(index=None) if (body := text_math(node.body, room - 3, display)).height > 1:
            return beside([patch("√"), bracket("(", body), body, bracket(")", body)])
        case Stack():
            over, under = (_note(note, room) for note in (node.over, node.under))
            base = text_math(node.base, room, display)
            if node.stretch:
                shaft = "─" * (max(note.width for note in (*over, *under, _BLANK)) + 1)
                base = patch(shaft + "→" if base.lines == ("→",) else "←" + shaft)
            return stacked([*over, base, *under], level_with=len(over))
        case Braced():
            body = text_math(node.body, room, display)
            left, right = "╭╮" if node.above else "╰╯"
            parts = [body, patch(left + "─" * (body.width - 2) + right), *_note(node.label, room)]
            return stacked(parts[::-1], level_with=len(parts) - 1) if node.above else stacked(parts, level_with=0)
        case Boxed():
            return framed(text_math(node.body, room - 4))
        case Styled():
            return text_math(node.body, room, node.style == "display")
        case Table():
            return _table(node, room)
    return patch(linear.linear(node))


def _note(node: Node | None, room: int) -> list[Patch]:
    return [text_math(node, room, display=False)] if node else []


def _scripts(node: Scripts, room: int, display: bool) -> Patch:
    base = text_math(node.base, room - 2, display)
    if isinstance(node.base, Operator) and display and (node.base.limits or node.base.large):
        over, under = ([patch(linear.linear(limit, tight=True))] if limit else [] for limit in (node.sup, node.sub))
        if node.base.limits:
            return stacked([*over, base, *under], level_with=len(over))
        base = bracket(node.base.text, Patch(("",) * 3, 1))
    if base.height == 1:
        return patch(linear.linear(node))
    above, below = (text_math(script or Row(), room, display=False) for script in (node.sup, node.sub))
    above = beside([patch("′" * node.primes), above])
    if not node.sub and not isinstance(node.base, Operator) and "^" not in linear.scripts(node):
        above = patch(linear.scripts(node))
    side = stacked([above, *[_BLANK] * (base.height - above.height - below.height), below], "l")
    return beside([base, Patch(side.lines, base.baseline + (above.height - 1 if side.height > base.height else 0))])


def _row(row: Row, room: int, display: bool) -> Patch:
    items = row.items
    parts = [text_math(item, room - 4, display) for item in items]
    _grow_brackets(items, parts)
    joints = linear.joints(items)
    for index, item in enumerate(items):
        if linear.is_fraction(item) and parts[index].height == 1 and linear.is_factor(items, index):
            parts[index] = patch(f"({parts[index].lines[0]})")
        elif linear.is_fraction(item) and parts[index].height > 1:
            # A bar that touched a minus sign or another bar would read as one line.
            for gap in (index, index + 1):
                if 0 < gap < len(items):
                    joints[gap] = joints[gap] or " "
    chunks: list[list[Patch]] = [[]]
    for index, kind in enumerate(spacing.kinds(items)):
        if index and chunks[-1] and kind in ("bin", "rel"):
            chunks.append([])
        elif index and _is_wide_factor(items, parts, index, chunks[-1], room):
            chunks.append([patch(" ×")])
        chunks[-1] += [patch(joints[index]), parts[index]]
    return _filled([beside(chunk) for chunk in chunks], room)


def _is_wide_factor(items: tuple[Node, ...], parts: list[Patch], index: int, chunk: list[Patch], room: int) -> bool:
    """Whether a product has to be broken before this matrix or bracket."""
    follows_factor = spacing.kind_of(items[index - 1]) in ("inner", "close") or isinstance(items[index - 1], Scripts)
    too_wide = sum(part.width for part in chunk) + parts[index].width + 1 > room
    is_operator = spacing.kind_of(items[index - 1]) == "op"
    return too_wide and follows_factor and not is_operator and spacing.kind_of(items[index]) == "inner"


def _grow_brackets(items: tuple[Node, ...], parts: list[Patch]) -> None:
    opened = []
    for index, item in enumerate(items):
        if isinstance(item, Atom | Big) and item.kind == "open":
            opened.append(index)
        elif isinstance(item, Atom | Big) and item.kind == "close" and item.text in ")]}" and opened:
            start = opened.pop()
            body = beside(parts[start + 1 : index])
            parts[start], parts[index] = bracket(parts[start].lines[0], body), bracket(item.text, body)


def _filled(chunks: list[Patch], room: int) -> Patch:
    lines = [chunks[0]]
    for chunk in chunks[1:]:
        if lines[-1].width + chunk.width <= room or not "".join(lines[-1].lines).strip():
            lines[-1] = beside([lines[-1], chunk])
        else:
            lines += [_BLANK] * (chunk.height > 1 or lines[-1].height > 1) + [chunk]
    return stacked(lines, "l", level_with=0)


def _table(table: Table, room: int) -> Patch:
    count = len(table.aligns)
    between = ["" if table.layout == "aligned" and j % 2 else "  " for j in range(1, count)]
    room -= sum(map(len, between)) + len(table.bars)
    display = table.layout in ("aligned", "gathered")
    cells = [[text_math(cell, room, display) for cell in row] for row in table.rows]
    widths = [max(cell.width for cell in column) for column in zip(*cells)]
    if sum(widths) > room and count > 1:
        share = _fair_share(widths, room)
        cells = [[text_math(cell, share, display) for cell in row] for row in table.rows]
        widths = [max(cell.width for cell in column) for column in zip(*cells)]
    airy = any(cell.height > 1 for row in cells for cell in row)
    strips: list[Patch] = []
    for i, row in enumerate(cells):
        if i in table.rules or (airy and i):
            strips.append(_strip(table, [_BLANK] * count, widths, between, ruled=i in table.rules))
        strips.append(_strip(table, row, widths, between))
    if len(cells) in table.rules:
        strips.append(_strip(table, [_BLANK] * count, widths, between, ruled=True))
    return stacked(strips, level_with=0 if len(strips) == 1 else None)


def _fair_share(widths: list[int], room: int) -> int:
    """The greatest width to which the wide columns can be cut so that all fit."""
    return next((cap for cap in range(room, _NARROWEST, -1) if sum(min(cap, w) for w in widths) <= room), _NARROWEST)


def _strip(table: Table, row: list[Patch], widths: list[int], between: list[str], ruled: bool = False) -> Patch:
    whole = beside(row)
    parts = [bracket("|", whole)] if 0 in table.bars else []
    for j, (cell, gap) in enumerate(zip(row, [*between, ""])):
        parts.append(cell.padded(widths[j], table.aligns[j]))
        parts.append(Patch((" │ ",) * whole.height, whole.baseline) if j + 1 in table.bars else patch(gap))
    strip = beside(parts)
    return patch(strip.lines[0].replace(" ", "─").replace("│", "┼")) if ruled else strip
