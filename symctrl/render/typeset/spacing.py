"""TeX's rules for the space between the items of a row. Every format follows them, so all agree on widths."""

from collections.abc import Sequence
from functools import cache
from itertools import repeat

from symctrl.render.typeset.tree import Atom, Big, Braced, Fenced, Kind, Node, Operator, Scripts, Space, Stack

THIN, MEDIUM, THICK = 3 / 18, 4 / 18, 5 / 18


def kind_of(node: Node) -> Kind:
    match node:
        case Atom() | Big():
            return node.kind
        case Operator() | Braced():
            return "op"
        case Scripts() | Stack():
            return kind_of(node.base)
        case Fenced():
            return "inner"
    return "ord"


def own_kinds(items: Sequence[Node]) -> list[Kind | None]:
    """The class of each item, or None for a space."""
    return [None if isinstance(item, Space) else kind_of(item) for item in items]


def kinds(items: Sequence[Node]) -> list[Kind | None]:
    """The class that each item has among its neighbours."""
    return _with_unary_signs(own_kinds(items))


def gaps(items: Sequence[Node], script: bool = False) -> list[float]:
    """The space before each item, in em."""
    spaces, left = [], None
    for right in kinds(items):
        spaces.append(_between(left, right, script) if left and right else 0.0)
        left = right or left
    return spaces


def total_gap(classes: Sequence[Kind | None], script: bool) -> float:
    """All the gaps together, from the items' own classes."""
    solid = list(filter(None, _with_unary_signs(classes) if "bin" in classes else classes))
    return sum(map(_between, solid, solid[1:], repeat(script)))


def _with_unary_signs(classes: Sequence[Kind | None]) -> list[Kind | None]:
    """A sign with no operand on one side is not binary."""
    found, last = list(classes), None
    for index, kind in enumerate(found):
        if kind is None:
            continue
        if kind == "bin" and (last is None or found[last] in ("bin", "op", "rel", "open", "punct")):
            found[index] = "ord"
        elif last is not None and found[last] == "bin" and kind in ("rel", "close", "punct"):
            found[last] = "ord"
        last = index
    if last is not None and found[last] == "bin":
        found[last] = "ord"
    return found


@cache
def _between(left: Kind, right: Kind, script: bool) -> float:
    if (left == "op" and right in ("ord", "op")) or (right == "op" and left in ("ord", "close", "inner")):
        return THIN
    if script or left == "open":
        return 0.0
    if left == "punct":
        return THIN
    if "rel" in (left, right):
        return 0.0 if left == right or right in ("close", "punct") else THICK
    if "bin" in (left, right):
        return MEDIUM
    return THIN if "inner" in (left, right) and right != "close" else 0.0
