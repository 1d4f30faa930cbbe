"""The integrator diagram of a realization.

Integrators stand in a row with the signal flowing to the right. Paths forward run above the row and feedback runs
below it. Groups of states that do not feed one another get a row each. One rule thus gives the textbook pictures of
the controllable, observable, parallel and series forms.
"""

from dataclasses import replace
from itertools import pairwise

from symctrl.algebra.expression import Number
from symctrl.render.figures.diagram import INTEGRATOR, Diagram, Label, Part, block_size
from symctrl.render.figures.routing import INPUT, OUTPUT, SOURCE, TARGET, Bus, Gains, buses, rows
from symctrl.render.options import Options
from symctrl.render.printer import Printer
from symctrl.trace.figures import IntegratorDiagram

_MOST_STATES, _MOST_CROSSINGS = 8, 8
_WIDEST = 26.0
_ARROW = 0.45
_BAND = 1.15  # From a row to the gains beside it.
_FIRST_LANE, _NEXT_LANE = 2.15, 0.7


def integrator_diagram(figure: IntegratorDiagram, options: Options) -> Diagram | None:
    """None where the picture would be a tangle, or too small to read on a page."""
    order = len(figure.A.rows)
    if not 1 <= order <= _MOST_STATES or len(figure.C.rows) != 1 or len(figure.B.rows[0]) != 1:
        return None
    gains = _gains(figure, options)
    if not any(source == INPUT for source, _ in gains) or not any(target == OUTPUT for _, target in gains):
        return None
    plan = rows(gains, order)
    diagram = _joined([_Row(plan[0], gains, 0.0)] if len(plan) == 1 else _stack(plan, gains))
    too_wide = max(part.x for part in diagram.parts) > _WIDEST
    return None if too_wide or crossings(diagram) > _MOST_CROSSINGS else diagram


def crossings(diagram: Diagram) -> int:
    level = [(*sorted((a.x, b.x)), a.y) for a, b in diagram.wires if a.y == b.y]
    upright = [(*sorted((a.y, b.y)), a.x) for a, b in diagram.wires if a.x == b.x]
    return sum(left < x < right and low < y < high for left, right, y in level for low, high, x in upright)


def _gains(figure: IntegratorDiagram, options: Options) -> Gains:
    states = range(len(figure.A.rows))
    entries = {(j, i): figure.A.rows[i][j] for i in states for j in states}
    entries |= {(INPUT, i): figure.B.rows[i][0] for i in states} | {(j, OUTPUT): figure.C.rows[0][j] for j in states}
    entries[INPUT, OUTPUT] = figure.D.rows[0][0]
    printer = Printer(options)
    return {
        pair: printer.tex(gain) for pair, gain in entries.items() if not (isinstance(gain, Number) and not gain.value)
    }


class _Row:
    """One row, drawn from x = 0. `inlet` and `outlet` are None where no signal enters or leaves."""

    def __init__(self, nodes: list[int], gains: Gains, y: float) -> None:
        self.diagram = Diagram()
        self.y = y
        self.x = 0.0
        self.taken = {True: 0.0, False: 0.0}  # How far the gains above and below the row reach.
        self.buses = buses(nodes, gains)
        self.posts: dict[tuple[Bus, int, int], Part] = {}  # Where a bus leaves the row (a tap), or enters it (a port).
        start = Part("joint", 0.0, y)
        last: Part | None = self.branches(0, start)
        self.inlet = start if any((INPUT, node) in gains for node in nodes) else None
        for place, (before, node) in enumerate(pairwise(nodes), start=1):
            gain = gains.get((before, node))
            last = self.sums(place, self.gain(last, gain) if gain else None)
            if node != OUTPUT:
                last = self.branches(place, self.integrator(last, node))
        self.outlet = last
        lanes: list[tuple[bool, float, float, int]] = []
        for bus in self.buses:
            self.wire(bus, lanes)

    def put(self, last: Part | None, part: Part, lead: float) -> Part:
        part = replace(part, x=max(part.x, self.x + lead + part.reach[0]))
        self.diagram.connect(last, part)
        self.x = part.x + part.reach[0]
        return part

    def gain(self, last: Part | None, gain: str) -> Part | None:
        return last if gain == "1" else self.put(last, Part("block", 0.0, self.y, gain), _ARROW)

    def integrator(self, last: Part | None, state: int) -> Part:
        block = self.put(last, Part("block", 0.0, self.y, INTEGRATOR), _ARROW)
        self.diagram.labels.append(Label(self.x + 0.07, self.y + 0.22, f"x_{{{state + 1}}}", "left"))
        self.x += 0.28
        return self.put(block, Part("joint", 0.0, self.y), 0.0)

    def branches(self, place: int, last: Part) -> Part:
        for pair in self.pairs(place, SOURCE):
            last = self.post(last, Part("joint", 0.0, self.y), pair, place, SOURCE)
        return last

    def sums(self, place: int, last: Part | None) -> Part | None:
        for pair in self.pairs(place, TARGET):
            meeting = Part("sum" if last or len(pair) > 1 else "joint", 0.0, self.y)
            last = self.post(last, meeting, pair, place, TARGET)
        return last

    def pairs(self, place: int, end: int) -> list[list[Bus]]:
        """The buses that meet the row at a place, one from above with one from below, in an order that nests them."""
        here = [bus for bus in self.buses if any(signal[end] == place for signal in bus.signals)]
        above, below = ([bus for bus in here if bus.forward == side] for side in (True, False))
        above, below = (above[::-1], below) if end == SOURCE else (above, below[::-1])
        return [above[k : k + 1] + below[k : k + 1] for k in range(max(len(above), len(below)))]

    def post(self, last: Part | None, part: Part, pair: list[Bus], place: int, end: int) -> Part:
        """Put a tap or a sum on the row, far enough right that the gains above and below it have room."""
        halves = {bus.forward: _half_width(bus, place, end) for bus in pair}
        clear = max(self.taken[side] + half + 0.25 for side, half in halves.items())
        part = self.put(last, replace(part, x=clear), _ARROW if part.kind == "sum" else 0.4)
        for bus in pair:
            self.posts[bus, place, end] = part
            self.taken[bus.forward] = part.x + halves[bus.forward]
        if end == TARGET and _is_loop(pair[-1]):
            self.taken[False] += block_size(pair[-1].signals[0][2])[0] + _ARROW
        return part

    def wire(self, bus: Bus, lanes: list[tuple[bool, float, float, int]]) -> None:
        ends = [(self.posts[bus, i, SOURCE], self.posts[bus, j, TARGET], gain) for i, j, gain in bus.signals]
        side = 1 if bus.forward else -1
        band = self.y + side * _BAND

        def block(x: float, gain: str) -> Part | None:
            return None if gain == "1" else Part("block", x, band, gain)

        if _is_loop(bus):
            ((tap, port, gain),) = ends
            middle = block((tap.x + port.x) / 2, gain)
            self.diagram.connect(tap, Part("joint", tap.x, band), middle, Part("joint", port.x, band), port)
            return
        xs = [part.x for tap, port, _ in ends for part in (tap, port)]
        passed = (
            n for forward, left, right, n in lanes if forward == bus.forward and left <= max(xs) and min(xs) <= right
        )
        lane = max(passed, default=-1) + 1
        lanes.append((bus.forward, min(xs), max(xs), lane))
        y = self.y + side * (_FIRST_LANE + lane * _NEXT_LANE)
        ends.sort(key=lambda end: side * (end[0].x + end[1].x))
        if bus.collects:
            stops = [Part("sum" if k else "joint", tap.x, y) for k, (tap, _, _) in enumerate(ends)]
            for (tap, _, gain), stop in zip(ends, stops):
                self.diagram.connect(tap, block(tap.x, gain), stop)
            self.diagram.connect(*stops, Part("joint", ends[0][1].x, y), ends[0][1])
        else:
            stops = [Part("joint", port.x, y) for _, port, _ in ends]
            self.diagram.connect(ends[0][0], Part("joint", ends[0][0].x, y), *stops)
            for (_, port, gain), stop in zip(ends, stops):
                self.diagram.connect(stop, block(port.x, gain), port)


def _is_loop(bus: Bus) -> bool:
    return bus.span == 0


def _half_width(bus: Bus, place: int, end: int) -> float:
    """A gain stands at the source on a bus that collects, and at the target on one that fans out."""
    gain = next(signal[2] for signal in bus.signals if signal[end] == place)
    has_block = gain != "1" and not _is_loop(bus) and end == (SOURCE if bus.collects else TARGET)
    return block_size(gain)[0] / 2 if has_block else 0.1


def _stack(plan: list[list[int]], gains: Gains) -> list[_Row]:
    direct = {pair: gain for pair, gain in gains.items() if pair == (INPUT, OUTPUT)}
    others = {pair: gain for pair, gain in gains.items() if pair not in direct}
    layers = [([INPUT, OUTPUT], direct)] if direct else []
    layers += [(nodes, others) for nodes in plan]
    drawn, floor = [], 0.0
    for nodes, own in layers:
        above = max((part.y + part.reach[1] for part in _Row(nodes, own, 0.0).diagram.parts), default=0.0)
        drawn.append(row := _Row(nodes, own, floor - above))
        floor = min((part.y - part.reach[1] for part in row.diagram.parts), default=row.y) - 0.5
    return drawn


def _joined(drawn: list[_Row]) -> Diagram:
    """Feed every row from u, and add up what they give."""
    diagram = Diagram(
        [wire for row in drawn for wire in row.diagram.wires], [x for row in drawn for x in row.diagram.labels]
    )
    inlets = [row.inlet for row in drawn if row.inlet]
    diagram.connect(Part("joint", -0.7, inlets[0].y), *inlets)
    outlets = [row.outlet for row in drawn if row.outlet]
    right = max(part.x + part.reach[0] for part in diagram.parts)
    last = outlets[0]
    if len(outlets) > 1:
        right += 0.9
        stops = [Part("sum" if k else "joint", right, outlet.y) for k, outlet in enumerate(outlets[::-1])]
        diagram.wires += zip(outlets[::-1], stops)
        diagram.connect(*stops)
        last = stops[-1]
    diagram.connect(last, Part("terminal", right + 0.9, last.y))
    diagram.labels += [Label(-0.8, inlets[0].y, "u", "right"), Label(right + 1.0, last.y, "y", "left")]
    return diagram
