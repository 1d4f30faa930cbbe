"""Figures drawn in characters, for a terminal."""

from symctrl.render.figures import sampling
from symctrl.render.figures.diagram import Diagram, Part, direction
from symctrl.render.figures.wiring import integrator_diagram
from symctrl.render.options import Options
from symctrl.render.printer import Printer
from symctrl.render.typeset.cells import columns
from symctrl.render.typeset.linear import linear
from symctrl.render.typeset.parse import parse
from symctrl.trace.figures import FeedbackLoop, Figure, IntegratorDiagram, PoleZeroMap, TimePlot

_PLOT_LINES = 7
_BRAILLE_DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
# Indexed by the sides from which a wire enters the cell: 1 left, 2 right, 4 top, 8 bottom.
_JUNCTIONS = " ───│┘└┴│┐┌┬│┤├┼"
_ARROWS = {(1, 0): "→", (-1, 0): "←", (0, 1): "↓", (0, -1): "↑"}
_LOOP = """\
       +     E(s)
u(s) ──→(Σ)───────→[G(s)]───┬──→ y(s)
        {}↑   B(s)           │
         └─────────[H(s)]←──┘"""


def sketch(figure: Figure, width: int, options: Options) -> list[str]:
    """The lines of the picture, or none if it cannot be drawn in this width."""
    match figure:
        case TimePlot() if samples := sampling.sample(figure):
            names = [linear(parse(Printer(options).tex(label))) for label in figure.labels]
            plots = [[name, *_curve(curve, figure, min(width, 72))] for name, curve in zip(names, samples.curves)]
            return [line for plot in plots for line in plot]
        case PoleZeroMap() if (figure.poles or figure.zeros) and not figure.discrete:
            return _pole_zero_map(figure, min(width, 48) - 3)
        case FeedbackLoop():
            return _LOOP.format("−" if figure.sign < 0 else "+").splitlines()
        case IntegratorDiagram() if diagram := integrator_diagram(figure, options):
            return _diagram(diagram, width)
    return []


def _curve(values: list[float], plot: TimePlot, width: int) -> list[str]:
    low, high = min(0.0, *values), max(0.0, *values)
    high = high if high > low else 1.0
    marks = [f"{high:.3g} ┤", *["│"] * (_PLOT_LINES - 2), f"{low:.3g} ┤".replace("-", "−")]
    margin = max(map(len, marks))
    across = width - margin
    dots = [[0] * across for _ in marks]
    for k, value in enumerate(values):
        x = round(k / (len(values) - 1) * (2 * across - 1))
        y = round((high - value) / (high - low) * (4 * _PLOT_LINES - 1))
        dots[y // 4][x // 2] |= _BRAILLE_DOTS[y % 4][x % 2]
    lines = [mark.rjust(margin) + "".join(chr(0x2800 + d) if d else " " for d in row) for mark, row in zip(marks, dots)]
    start, stop = f"t = {plot.start:.3g}", f"{plot.stop:.3g}"
    return [*lines, "└".rjust(margin) + "─" * across, " " * margin + start + stop.rjust(across - len(start))]


def _pole_zero_map(figure: PoleZeroMap, width: int) -> list[str]:
    left, right, top = sampling.window(figure)
    half = 4 if any(y for _, y in (*figure.poles, *figure.zeros)) else 1

    def place(x: float, y: float) -> tuple[int, int]:
        # A point off an axis stays off it, since its side of the axis is what the map is read for.
        column, line = round(x / (right - left) * (width - 1)), round(y / top * half)
        return half - (line or direction(y)), origin + (column or direction(x))

    origin = round(-left / (right - left) * (width - 1))
    grid = [[" "] * width for _ in range(2 * half + 1)]
    grid[half] = ["─"] * width
    for i, row in enumerate(grid):
        row[origin] = "┼" if i == half else "│"
    poles, zeros = ({place(*point) for point in points} for points in (figure.poles, figure.zeros))
    for i, j in poles | zeros:
        grid[i][j] = "×" if (i, j) not in zeros else "⊗" if (i, j) in poles else "○"
    lines = ["".join(row) for row in grid]
    lines[half] += " Re"
    low, high = (f"{edge:.3g}".replace("-", "−") for edge in (left, right))
    return [" " * origin + "Im", *lines, low + high.rjust(width - len(low))]


def _diagram(diagram: Diagram, width: int) -> list[str]:
    texts = {part: _text(part) for part in diagram.parts}
    column = _columns(texts)
    levels = sorted({part.y for part in texts}, reverse=True)
    line = {y: 1 + 2 * k for k, y in enumerate(levels)}
    sides: dict[tuple[int, int], int] = {}
    marks: dict[tuple[int, int], str] = {}

    def write(i: int, j: int, text: str) -> None:
        marks.update({(i, j + k): letter for k, letter in enumerate(text)})

    for start, end in diagram.wires:
        (i, j), goal = (line[start.y], column[start.x]), (line[end.y], column[end.x])
        di, dj = direction(goal[0] - i), direction(goal[1] - j)
        leaving, entering = {(0, 1): (2, 1), (0, -1): (1, 2), (1, 0): (8, 4), (-1, 0): (4, 8)}[di, dj]
        while (i, j) != goal:
            sides[i, j] = sides.get((i, j), 0) | leaving
            i, j = i + di, j + dj
            sides[i, j] = sides.get((i, j), 0) | entering
        if end.kind != "joint":
            before = len(texts[end]) // 2 + 1 if dj > 0 else (len(texts[end]) + 1) // 2
            marks[i - di, j - dj * before] = _ARROWS[dj, di]
    for part, text in texts.items():
        write(line[part.y], column[part.x] - len(text) // 2, text)
    for label in diagram.labels:
        owner = min(texts, key=lambda part: abs(part.x - label.x) + abs(part.y - label.y))
        offset = 1 if owner.kind == "terminal" else -2
        write(line[owner.y] - (label.y > owner.y), column[owner.x] + offset, linear(parse(label.tex)))
    # Wires that cross without meeting pass one behind the other.
    meetings = {(line[part.y], column[part.x]) for part in texts}
    cells = {place: _JUNCTIONS[bits if place in meetings or bits < 15 else 12] for place, bits in sides.items()} | marks
    rows, across = (range(min(axis), max(axis) + 1) for axis in zip(*cells))
    lines = ["".join(cells.get((i, j), " ") for j in across) for i in rows]
    return lines if max(map(columns, lines)) <= width else []


def _text(part: Part) -> str:
    if part.kind == "block":
        return f"[{linear(parse(part.tex))}]"
    return {"sum": "(Σ)", "terminal": " ", "joint": ""}[part.kind]


def _columns(texts: dict[Part, str]) -> dict[float, int]:
    """The column of each x, as far left as its order and its neighbours in the same line allow."""
    column: dict[float, int] = {}
    for x in sorted({part.x for part in texts}):
        needs = [
            column[other.x] + (len(texts[other]) + 1) // 2 + 2 + len(text) // 2
            for part, text in texts.items()
            for other in texts
            if part.x == x and other.x < x
            if other.y == part.y
        ]
        column[x] = max([*needs, max(column.values(), default=0) + 2])
    return column
