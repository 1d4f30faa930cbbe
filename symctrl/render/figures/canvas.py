"""Drawing with matplotlib, on a figure of our own, so that a program's pyplot state and style are left alone."""

from collections import Counter
from functools import lru_cache
from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch, Polygon, Rectangle
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, Bbox

from symctrl.render.figures import sampling
from symctrl.render.figures.diagram import EM, INTEGRATOR, SUM_RADIUS, Diagram, Part, direction, feedback_loop
from symctrl.render.figures.wiring import integrator_diagram
from symctrl.render.options import Options
from symctrl.render.printer import Printer
from symctrl.trace.figures import FeedbackLoop, Figure, IntegratorDiagram, PoleZeroMap, TimePlot

_INCH = 2.54  # centimetres
_OUTLINE_SIZE = 10
_PAGE_WIDTH, _PAGE_HEIGHT = 16.0, 19.0
_COLOURS = ("#1f4e8c", "#b5442e", "#2e7d4f", "#7a4b94", "#b8860b", "#444444")
_DASHES = ("-", "--", "-.", ":")  # Keys get printed in black and white.
_STYLE: dict[Any, Any] = {
    "font.family": "cmr10", "font.size": 10, "mathtext.fontset": "cm", "axes.formatter.use_mathtext": True,
    "axes.linewidth": 0.6, "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True,
    "grid.color": "#e4e4e4", "grid.linewidth": 0.5, "legend.frameon": False, "svg.hashsalt": "symctrl",
}  # fmt: skip
_NO_METADATA: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": dict.fromkeys(("CreationDate", "Creator", "Producer")),
    "png": dict.fromkeys(("Software",)),
}


def draw(figure: Figure, format: str, options: Options) -> bytes | None:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        output = BytesIO()
        try:
            if not (canvas := _canvas(figure, options)):
                return None
            canvas.savefig(output, format=format, dpi=150, metadata=_NO_METADATA[format])
        except ValueError:  # a label that matplotlib cannot set
            return None
    return output.getvalue()


def _canvas(figure: Figure, options: Options) -> Canvas | None:
    match figure:
        case TimePlot() if samples := sampling.sample(figure):
            return _time_plot(samples, [Printer(options).tex(label) for label in figure.labels])
        case PoleZeroMap():
            return _pole_zero_map(figure)
        case FeedbackLoop():
            return _diagram(feedback_loop(figure.sign, options.bold))
        case IntegratorDiagram() if diagram := integrator_diagram(figure, options):
            return _diagram(diagram)
    return None


def _mathtext(tex: str) -> str:
    """Matplotlib reads most of the printer's LaTeX."""
    for ours, theirs in ((r"\tfrac", r"\frac"), (r"\frac", r"\dfrac"), (r"\bigl", ""), (r"\bigr", ""), ("{}", "")):
        tex = tex.replace(ours, theirs)
    # Only in braces is a leading minus sign set close to its number.
    return "${-}" + tex[1:] + "$" if tex.startswith("-") else f"${tex}$"


def _time_plot(samples: sampling.Samples, labels: list[str]) -> Canvas:
    canvas = Canvas(figsize=(12.5 / _INCH, 5.6 / _INCH), layout="constrained")
    axes = canvas.add_subplot(xlabel="$t$", xlim=(samples.times[0], samples.times[-1]))
    axes.axhline(0, color="black", linewidth=0.5)
    for k, (curve, label) in enumerate(zip(samples.curves, labels)):
        dashes, colour = _DASHES[k % len(_DASHES)], _COLOURS[k % len(_COLOURS)]
        axes.plot(samples.times, curve, dashes, color=colour, linewidth=1.3, label=_mathtext(label))
    if len(labels) == 1:
        axes.set_ylabel(_mathtext(labels[0]))
    else:
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), ncols=1 + (len(labels) - 1) // 8)
    return canvas


def _pole_zero_map(figure: PoleZeroMap) -> Canvas:
    canvas = Canvas(figsize=(9.5 / _INCH, 5.8 / _INCH), layout="constrained")
    left, right, top = sampling.window(figure)
    axes = canvas.add_subplot(xlabel="Re", ylabel="Im", xlim=(left, right), ylim=(-top, top))
    axes.axhline(0, color="black", linewidth=0.6)
    axes.axvline(0, color="black", linewidth=0.6)
    if figure.discrete:
        axes.add_patch(Circle((0, 0), 1, fill=False, linestyle="--", linewidth=0.6))
        axes.set_aspect("equal")
    for points, marker, colour, side in ((figure.poles, "x", _COLOURS[0], 1), (figure.zeros, "o", _COLOURS[1], -1)):
        for (x, y), count in Counter(map(tuple, points)).items():
            axes.plot(x, y, marker, color=colour, fillstyle="none", markersize=7, markeredgewidth=1.3, zorder=3)
            if count > 1:
                offset = (4, 9 * side - 3)
                axes.annotate(f"$({count})$", (x, y), offset, textcoords="offset points", color=colour, fontsize=8)
    return canvas


def _diagram(diagram: Diagram) -> Canvas:
    parts = diagram.parts
    left, right = min(p.x - p.reach[0] for p in parts) - 0.5, max(p.x + p.reach[0] for p in parts) + 0.5
    low, high = min(p.y - p.reach[1] for p in parts) - 0.15, max(p.y + p.reach[1] for p in parts) + 0.3
    scale = min(1.0, _PAGE_WIDTH / (right - left), _PAGE_HEIGHT / (high - low))
    canvas = Canvas(figsize=(scale * (right - left) / _INCH, scale * (high - low) / _INCH))
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(low, high))
    axes.set_axis_off()
    for start, end in diagram.wires:
        _wire(axes, start, end)
    branches = Counter(start for start, _ in diagram.wires)
    for part in parts:
        if part.kind == "joint" and branches[part] > 1:
            axes.add_artist(Circle((part.x, part.y), 0.05, color="black", linewidth=0))
        elif part.kind in ("block", "sum"):
            _shape(axes, part, is_signed=any(label.tex == "+" for label in diagram.labels))
    for label in diagram.labels:
        _write(axes, label.x, label.y, label.tex, align=label.align)
    return canvas


def _write(axes: Axes, x: float, y: float, tex: str, size: float = 1.0, align: str = "center") -> None:
    """As outlines, which can be kept: text costs a parse and some unreleased memory in every PDF."""
    outline, box = _outline(tex)
    across = {"left": box.x0, "center": (box.x0 + box.x1) / 2, "right": box.x1}[align]
    place = Affine2D().translate(-across, -(box.y0 + box.y1) / 2).scale(size * EM / _OUTLINE_SIZE).translate(x, y)
    axes.add_artist(PathPatch(outline, transform=place + axes.transData, color="black", linewidth=0, zorder=3))


@lru_cache(maxsize=256)
def _outline(tex: str) -> tuple[TextPath, Bbox]:
    outline = TextPath((0, 0), _mathtext(tex), size=_OUTLINE_SIZE)
    return outline, outline.get_extents()


def _wire(axes: Axes, start: Part, end: Part) -> None:
    dx, dy = direction(end.x - start.x), direction(end.y - start.y)
    x, y = end.x - dx * end.reach[0], end.y - dy * end.reach[1]
    if end.kind != "joint":
        tip, x, y = (x, y), x - 0.19 * dx, y - 0.19 * dy
        head = [tip, (x + 0.065 * dy, y + 0.065 * dx), (x - 0.065 * dy, y - 0.065 * dx)]
        axes.add_artist(Polygon(head, color="black", linewidth=0))
    axes.add_artist(Line2D([start.x, x], [start.y, y], color="black", linewidth=0.7, zorder=1))


def _shape(axes: Axes, part: Part, is_signed: bool) -> None:
    fill = "#eef3fa" if part.tex == INTEGRATOR else "white"
    look: dict[str, Any] = {"facecolor": fill, "edgecolor": "black", "linewidth": 0.7, "zorder": 2}
    x, y = part.x, part.y
    if part.kind == "block":
        across, up = part.reach
        axes.add_artist(Rectangle((x - across, y - up), 2 * across, 2 * up, **look))
        _write(axes, x, y, part.tex, size=0.8 if part.tex == INTEGRATOR else 1.0)
        return
    axes.add_artist(Circle((x, y), SUM_RADIUS, **look))
    if not is_signed:
        arm = 0.55 * SUM_RADIUS
        axes.plot([x - arm, x + arm, x, x, x], [y, y, y, y - arm, y + arm], color="black", linewidth=0.6, zorder=3)
