"""The layout of a formula: what stands beside, above or below what. It knows nothing of what the formula means."""

from __future__ import annotations

from typing import Literal

from symctrl.algebra.immutable import immutable

# TeX's classes of atom, which settle the space between neighbours.
Kind = Literal["ord", "op", "bin", "rel", "open", "close", "punct", "inner"]
Font = Literal["italic", "upright", "bold", "bold-italic", "script", "double-struck"]
Style = Literal["display", "text", "script"]
Mark = Literal["dot", "ddot", "dddot", "ddddot", "bar", "tilde", "hat", "vec", "check", "overline", "underline"]


@immutable
class Atom:
    """One letter or sign, or a run of digits, in Unicode."""

    text: str
    kind: Kind = "ord"
    font: Font = "upright"


@immutable
class Operator:
    """A function name, or a `large` sign such as ∑. With `limits`, its scripts go above and below in a display."""

    text: str
    large: bool = False
    limits: bool = False


@immutable
class Text:
    text: str
    font: Font = "upright"


@immutable
class Space:
    em: float


@immutable
class Row:
    items: tuple[Node, ...] = ()


@immutable
class Scripts:
    base: Node
    sub: Node | None = None
    sup: Node | None = None
    primes: int = 0


@immutable
class Fraction:
    numerator: Node
    denominator: Node
    bar: bool = True


@immutable
class Root:
    body: Node
    index: Node | None = None


@immutable
class Fenced:
    """Brackets that grow with the body. Either may be empty."""

    left: str
    body: Node
    right: str


@immutable
class Big:
    """A bracket of a fixed height, in em."""

    text: str
    height: float
    kind: Kind


@immutable
class Accented:
    body: Node
    mark: Mark


@immutable
class Stack:
    """Small notes above and below a base. With `stretch`, the base is an arrow that grows to their width."""

    base: Node
    over: Node | None = None
    under: Node | None = None
    stretch: bool = False


@immutable
class Braced:
    body: Node
    above: bool
    label: Node | None = None


@immutable
class Boxed:
    body: Node


@immutable
class Phantom:
    body: Node


@immutable
class Styled:
    body: Node
    style: Style


@immutable
class Table:
    """Rows of equal length. `bars` and `rules` count the columns and rows before each line; `gaps` are in em."""

    layout: Literal["matrix", "array", "cases", "aligned", "gathered", "substack"]
    rows: tuple[tuple[Row, ...], ...]
    aligns: str
    gaps: tuple[float, ...]
    bars: tuple[int, ...] = ()
    rules: tuple[int, ...] = ()


Node = (
    Atom | Operator | Text | Space | Row | Scripts | Fraction | Root | Fenced | Big
    | Accented | Stack | Braced | Boxed | Phantom | Styled | Table
)  # fmt: skip
