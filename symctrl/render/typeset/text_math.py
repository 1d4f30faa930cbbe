"""The layout tree as Unicode in two dimensions, broken to the room that there is."""

from itertools import pairwise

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
    Space,
    Stack,
    Styled,
    Table,
)

_NARROWEST = 12
# The cost of starting a line at each place. Every bracket that is open there adds more than any of them.
_AFTER_WIDE_SPACE, _AT_RELATION, _AT_SIGN, _IN_PRODUCT, _PER_BRACKET = range(5)
_BLANK = patch("")


def text_math(node: Node, room: int, display: bool = True) -> Patch:
    match node:
        case Row():
            return _row(node, room, display)
        case Fraction() if display or " " in linear.linear(node):
            top, bottom = (text_math(part, room, display=False) for part in (node.numerator, node.denominator))
            bar = patch(("─" if node.bar else " ") * max(top.width, bottom.width))
            return stacked([top, bar, bottom], level_with=1)
        case Fenced():
            body = text_math(node.body, room - 4, display)
            left, right = (patch(" " if sign and body.height > 1 else "") for sign in (node.left, node.right))
            return beside([bracket(node.left, body), left, body, right, bracket(node.right, body)])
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
            start, end = ("╭", "╮") if node.above else ("╰", "╯")
            parts = [body, patch(start + "─" * (body.width - 2) + end), *_note(node.label, room)]
            return stacked(parts[::-1], level_with=len(parts) - 1) if node.above else stacked(parts, level_with=0)
        case Boxed():
            return framed(text_math(node.body, room - 4))
        case Styled():
            return text_math(node.body, room, display and node.style == "display")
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
    parts = [text_math(item, room - 5, display) for item in items]
    _grow_brackets(items, parts)
    joints = linear.joints(items)
    for index, item in enumerate(items):
        if linear.is_fraction(item) and parts[index].height == 1 and linear.is_factor(items, index):
            parts[index] = patch(f"({parts[index].lines[0]})")
        elif linear.is_fraction(item) and parts[index].height > 1:
            # A bar that touched a minus sign or another bar would read as one line.
            for gap in (index, index + 1):
                if 0 < gap < len(items) and spacing.kind_of(items[gap]) != "punct":
                    joints[gap] = joints[gap] or " "
    parts = [beside([patch(joint), part]) for joint, part in zip(joints, parts)]
    lines = _lines(parts, _break_costs(items), room)
    if any(line.height > 1 for line in lines):
        lines = [piece for line in lines for piece in (_BLANK, line)][1:]
    return stacked(lines, "l", level_with=0)


def _break_costs(items: tuple[Node, ...]) -> list[int | None]:
    """How bad it is to start a line with each item; None where no line may start."""
    costs: list[int | None] = []
    depth, before = 0, None
    for index, kind in enumerate(spacing.kinds(items)):
        last = items[index - 1]
        if before is None or kind is None or (index == 1 and last == Row()):
            cost = None
        elif kind in ("rel", "bin"):
            cost = None if isinstance(last, Space) or last == Row() else _AT_RELATION if kind == "rel" else _AT_SIGN
        elif isinstance(last, Space) and last.em >= 1:
            cost = _AFTER_WIDE_SPACE
        elif isinstance(last, Stack) and last.stretch:
            cost = _AT_SIGN
        else:
            cost = _IN_PRODUCT if kind in ("inner", "open", "op") and _multiplies_a_bracket(last) else None
        costs.append(None if cost is None else cost + _PER_BRACKET * depth)
        if isinstance(items[index], Atom | Big | Scripts):
            depth = max(0, depth + (kind == "open") - (kind == "close"))
        before = kind or before
    return costs


def _multiplies_a_bracket(node: Node) -> bool:
    """After a name or d/dt, the bracket holds an argument."""
    if linear.is_fraction(node):
        return not linear.linear(node).startswith(("d", "∂"))
    is_exponential = isinstance(node, Scripts) and node.base == Atom("e", font="italic") and not node.sub
    return is_exponential or spacing.kind_of(node) in ("inner", "close")


def _lines(parts: list[Patch], costs: list[int | None], room: int) -> list[Patch]:
    whole = beside(parts)
    cheapest = min((cost for cost in costs[1:] if cost is not None), default=None)
    if whole.width <= room or cheapest is None:
        return [whole]
    cuts = [0, *(index for index, cost in enumerate(costs) if index and cost == cheapest), len(parts)]
    lead = patch(" ×" if cheapest % _PER_BRACKET == _IN_PRODUCT else "")
    lines: list[Patch] = []
    for start, end in pairwise(cuts):
        first, *rest = _lines(parts[start:end], costs[start:end], room - 2)
        if lines and lines[-1].width + first.width <= room:
            lines[-1] = beside([lines[-1], first])
        else:
            lines.append(beside([lead, first]) if lines else first)
        lines += [beside([patch("  "), line]) for line in rest]
    return lines


def _grow_brackets(items: tuple[Node, ...], parts: list[Patch]) -> None:
    opened = []
    for index, item in enumerate(items):
        if isinstance(item, Atom | Big) and item.kind == "open":
            opened.append(index)
        elif isinstance(item, Atom | Big) and item.kind == "close" and item.text in ")]}" and opened:
            start = opened.pop()
            body = beside(parts[start + 1 : index])
            parts[start], parts[index] = bracket(parts[start].lines[0], body), bracket(item.text, body)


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
