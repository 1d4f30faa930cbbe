"""The layout of a formula: what stands beside, above or below what. It knows nothing of what the formula means."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

# TeX's classes of atom, which settle the space between neighbours.
Kind = Literal["ord", "op", "bin", "rel", "open", "close", "punct", "inner"]
Font = Literal["italic", "upright", "bold", "bold-italic", "script", "double-struck"]
Style = Literal["display", "text", "script"]
Mark = Literal["dot", "ddot", "dddot", "ddddot", "bar", "tilde", "hat", "vec", "check", "overline", "underline"]


@dataclass(frozen=True)
class Atom:
    """One letter or sign, or a run of digits, in Unicode."""

    text: str
    kind: Kind = "ord"
    font: Font = "upright"


@dataclass(frozen=True)
class Operator:
    """A function name, or a `large` sign such as ∑. With `limits`, its scripts go above and below in a display."""

    text: str
    large: bool = False
    limits: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    font: Font = "upright"


@dataclass(frozen=True)
class Space:
    em: float


@dataclass(frozen=True)
class Row:
    items: tuple[Node, ...] = ()


@dataclass(frozen=True)
class Scripts:
    base: Node
    sub: Node | None = None
    sup: Node | None = None
    primes: int = 0


@dataclass(frozen=True)
class Fraction:
    numerator: Node
    denominator: Node
    bar: bool = True


@dataclass(frozen=True)
class Root:
    body: Node
    index: Node | None = None


@dataclass(frozen=True)
class Fenced:
    """Brackets that grow with the body. Either may be empty."""

    left: str
    body: Node
    right: str


@dataclass(frozen=True)
class Big:
    """A bracket of a fixed height, in em."""

    text: str
    height: float
    kind: Kind


@dataclass(frozen=True)
class Accented:
    body: Node
    mark: Mark


@dataclass(frozen=True)
class Stack:
    """Small notes above and below a base. With `stretch`, the base is an arrow that grows to their width."""

    base: Node
    over: Node | None = None
    under: Node | None = None
    stretch: bool = False


@dataclass(frozen=True)
class Braced:
    body: Node
    above: bool
    label: Node | None = None


@dataclass(frozen=True)
class Boxed:
    body: Node


@dataclass(frozen=True)
class Phantom:
    body: Node


@dataclass(frozen=True)
class Styled:
    body: Node
    style: Style


@dataclass(frozen=True)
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
