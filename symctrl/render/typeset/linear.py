"""The layout tree as one line of Unicode, for formulas within a sentence. Brackets make up for lost height."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from symctrl.render.typeset import spacing
from symctrl.render.typeset.alphabets import styled_letter
from symctrl.render.typeset.tree import (
    Accented,
    Atom,
    Big,
    Boxed,
    Braced,
    Fenced,
    Fraction,
    Kind,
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

_RAISED = dict(
    zip(
        "0123456789+−=()abcdefghijklmnoprstuvwxyzABDHJKLMNPT∗∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴴᴶᴷᴸᴹᴺᴾᵀ*°"
    )
)
_LOWERED = dict(zip("0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"))
_COMBINING: dict[Mark, str] = {
    "dot": "\u0307", "ddot": "\u0308", "dddot": "\u20db", "ddddot": "\u20dc", "bar": "\u0304", "tilde": "\u0303",
    "hat": "\u0302", "check": "\u030c", "vec": "\u20d7", "overline": "\u0305", "underline": "\u0332",
}  # fmt: skip
_NUMBER_OR_LETTER = re.compile(r"[0-9.]+|[^\W\d][\u0300-\u036f₀-₉]*|∞")


def linear(node: Node, tight: bool = False) -> str:
    """With `tight`, as in a script, signs have no space around them."""
    match node:
        case Atom(font="script" | "double-struck"):
            return styled_letter(node.text[0], node.font) + node.text[1:]
        case Atom() | Text() | Operator() | Big():
            return node.text
        case Space():
            return " " * max(round(2 * node.em), 1) if node.em > 0 else ""
        case Row():
            return _row(node.items, tight)
        case Scripts():
            base = linear(node.base, tight)
            return (f"({base})" if is_fraction(node.base) else base) + scripts(node)
        case Fraction():
            top, bottom = _numerator(node.numerator, tight), _operand(node.denominator, tight)
            return f"{top}/{bottom}" if node.bar else f"{top} choose {bottom}"
        case Root():
            return _script(node.index, "^", _RAISED) + "√" + _operand(node.body, tight)
        case Fenced():
            return node.left + linear(node.body, tight) + node.right
        case Accented():
            body = linear(node.body, tight)
            marked = re.sub(r".[\u0300-\u036f\u20d0-\u20ff]*", lambda letter: letter[0] + _COMBINING[node.mark], body)
            return unicodedata.normalize("NFC", marked)
        case Stack():
            return linear(node.base) + "".join(f"[{linear(note)}]" for note in (node.over, node.under) if note)
        case Braced():
            return linear(node.body, tight) + (f" [{linear(node.label)}]" if node.label else "")
        case Phantom():
            return " " * len(linear(node.body, tight))
        case Boxed() | Styled():
            return linear(node.body, tight)
        case Table():
            comma = "" if node.layout == "aligned" else ", "
            return "; ".join(comma.join(linear(cell, tight) for cell in row) for row in node.rows)


def scripts(node: Scripts) -> str:
    return _script(node.sub, "_", _LOWERED) + "′" * node.primes + _script(node.sup, "^", _RAISED)


def _script(node: Node | None, sign: str, small: dict[str, str]) -> str:
    text = linear(node, tight=True) if node else ""
    if all(letter in small for letter in text):
        return "".join(small[letter] for letter in text)
    return sign + (text if len(text) == 1 else f"({text})")


def is_fraction(node: Node) -> bool:
    if isinstance(node, Row) and len(node.items) == 1:
        return is_fraction(node.items[0])
    return is_fraction(node.body) if isinstance(node, Styled) else isinstance(node, Fraction)


def _operand(node: Node, tight: bool) -> str:
    """In brackets, unless it is one number or letter."""
    text = linear(node, tight)
    return text if _NUMBER_OR_LETTER.fullmatch(text) else f"({text})"


def _numerator(node: Node, tight: bool) -> str:
    """Before a slash, a product needs no brackets either."""
    items = node.items if isinstance(node, Row) else (node,)
    single = len(items) == 1 and isinstance(items[0], Scripts | Fenced | Root)
    product = all(spacing.kind_of(item) in ("ord", "inner") and not is_fraction(item) for item in items)
    return linear(node, tight) if single or product else _operand(node, tight)


def joints(items: Sequence[Node], tight: bool = False) -> list[str]:
    """What goes before each item: a space where TeX has one, or a dot where a root would seem to run on."""
    found = [" " if gap else "" for gap in spacing.gaps(items, tight)]
    for index, (before, item) in enumerate(pairwise(items), start=1):
        if spacing.kind_of(item) not in ("ord", "open", "inner", "op") or isinstance(item, Space) or found[index]:
            continue
        if isinstance(before, Root):
            found[index] = "·"
        elif isinstance(before, Scripts) and spacing.kind_of(item) == "ord" and re.search("[_^]", scripts(before)):
            found[index] = " "
    return found


def is_factor(items: Sequence[Node], index: int) -> bool:
    """Whether the item is multiplied by a neighbour, so that a slash in it needs brackets."""
    return _begins_with_factor(items[:index][::-1], "close") or _begins_with_factor(items[index + 1 :], "open")


def _begins_with_factor(items: Sequence[Node], bracket: Kind) -> bool:
    """A narrow space does not part two factors, but a wide one does."""
    first = next((item for item in items if not isinstance(item, Space) or item.em >= 0.5), Row())
    if first == Row() or isinstance(first, Space | Text):
        return False
    return spacing.kind_of(first) in ("ord", "inner", "op", bracket)


def _row(items: Sequence[Node], tight: bool) -> str:
    text = ""
    for index, (joint, item) in enumerate(zip(joints(items, tight), items)):
        piece = linear(item, tight)
        text += joint + (f"({piece})" if is_fraction(item) and is_factor(items, index) else piece)
    return text
