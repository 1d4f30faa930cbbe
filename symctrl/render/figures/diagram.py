"""A block diagram as parts and straight wires, in centimetres."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from symctrl.render.typeset.measure import box
from symctrl.render.typeset.parse import parse

EM = 0.37
SUM_RADIUS = 0.17
INTEGRATOR = r"\int"


@dataclass(frozen=True)
class Part:
    """A `joint` is a point on a wire. It gets a dot where the wire branches."""

    kind: Literal["block", "sum", "joint", "terminal"]
    x: float
    y: float
    tex: str = ""

    @property
    def reach(self) -> tuple[float, float]:
        """Half the width and half the height."""
        if self.kind == "block":
            width, height = block_size(self.tex)
            return width / 2, height / 2
        return (SUM_RADIUS, SUM_RADIUS) if self.kind == "sum" else (0.0, 0.0)


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    tex: str
    align: Literal["left", "center", "right"] = "center"


@dataclass
class Diagram:
    wires: list[tuple[Part, Part]] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    @property
    def parts(self) -> list[Part]:
        return list(dict.fromkeys(part for wire in self.wires for part in wire))

    def connect(self, *path: Part | None) -> None:
        stops = [part for part in path if part]
        self.wires += pairwise(stops)


def direction(step: float) -> int:
    return (step > 0) - (step < 0)


def block_size(tex: str) -> tuple[float, float]:
    if tex == INTEGRATOR:
        return 0.76, 0.76
    width, height, depth = box(parse(tex))
    return max(0.66, EM * width + 0.26), max(0.6, min(1.0, EM * (height + depth) + 0.2))


def feedback_loop(sign: int, bold: bool) -> Diagram:
    def name(letter: str) -> str:
        return rf"\mathbf{{{letter}}}(s)" if bold else f"{letter}(s)"

    diagram = Diagram()
    error, tap = Part("sum", 1.7, 0), Part("joint", 6.7, 0)
    diagram.connect(Part("joint", 0, 0), error, Part("block", 4.4, 0, name("G")), tap, Part("terminal", 8.2, 0))
    diagram.connect(tap, Part("joint", 6.7, -1.5), Part("block", 4.4, -1.5, name("H")), Part("joint", 1.7, -1.5), error)
    diagram.labels += [
        Label(0.45, 0.3, name("u")), Label(2.8, 0.3, name("E")), Label(7.6, 0.3, name("y")),
        Label(2.8, -1.2, name("B")), Label(1.3, 0.24, "+"), Label(1.42, -0.42, "-" if sign < 0 else "+"),
    ]  # fmt: skip
    return diagram
