"""A row reduction as matrices joined by labelled arrows."""

from __future__ import annotations

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.render import shapes
from symctrl.render.breaking import Breaker
from symctrl.render.letters import script
from symctrl.render.precedence import Typeset, joint_between
from symctrl.render.printer import Printer
from symctrl.render.shapes import fits, width
from symctrl.render.typeset.extent import labelled_arrow
from symctrl.render.typeset.spacing import THICK
from symctrl.trace.claims import RowOperation, RowReduction, RowStage

_WIDEST_FACTOR = 14.0


class Reduction:
    def __init__(self, printer: Printer, claim: RowReduction, brief: bool) -> None:
        self.printer, self.start, self.stages = printer, claim.start, claim.stages
        if brief and len(claim.stages) > 1:
            self.stages = (RowStage((), claim.stages[-1].result),)
        # In a circuit, R₁ is a resistor.
        self.row = r"\mathrm{row}" if "R" in printer.tex(claim.start) else "R"
        self._typeset_row = Typeset(self.row)

    def letters(self) -> str:
        """Enough of it to tell which letters it uses."""
        matrices = [self.start, *(stage.result for stage in self.stages)]
        return " ".join([f"{self.row}_", *map(self.printer.tex, matrices)])

    def inline(self) -> str:
        stages = (f"{_arrow(self._labels(stage))} {self.printer.tex(stage.result)}" for stage in self.stages)
        return " ".join((self.printer.tex(self.start), *stages))

    def lines(self, breaker: Breaker, room: float) -> list[str]:
        lines = self._matrix(self.start, breaker, room)
        whole = len(lines) == 1
        used = width(lines[-1])
        for stage in self.stages:
            labels = self._labels(stage, breaker)
            first, *rest = self._matrix(stage.result, breaker, room)
            arrow, needed = _arrow(labels), width(first)
            arrow_width = (labelled_arrow(labels) if labels else width(arrow)) + THICK
            if whole and not rest and used + THICK + arrow_width + needed <= room:
                lines[-1] += f" {arrow} {first}"
                needed += used + THICK + arrow_width
            elif THICK + arrow_width + needed <= room:
                lines += [f"{arrow} {first}", *rest]
                needed += arrow_width
            elif used + arrow_width <= room:
                lines[-1:] = [f"{lines[-1]} {arrow}", first, *rest]
            else:
                lines += [arrow, first, *rest]
            whole, used = not rest, width(rest[-1]) if rest else needed
        return lines

    def _matrix(self, matrix: Expr, breaker: Breaker, room: float) -> list[str]:
        """A matrix that is too wide runs on below, so that its rows can still be followed."""
        if fits(tex := self.printer.tex(matrix), room):
            return [tex]
        if isinstance(matrix, node.Grid):
            runs = shapes.running_on(self.printer.cells(matrix.rows), matrix.split, room)
            if runs:
                return shapes.indented(runs)
        return [self.printer.tex(breaker.narrowed(matrix, room))]

    def _labels(self, stage: RowStage, breaker: Breaker | None = None) -> list[str]:
        return [self._label(operation, breaker) for operation in stage.operations]

    def _label(self, operation: RowOperation, breaker: Breaker | None) -> str:
        own, other = script(str(operation.row)), script(str(operation.other))
        row = f"{self.row}_{own}"
        if operation.action == "swap" or operation.factor is None:
            return rf"{row} \leftrightarrow {self.row}_{other}"
        multiple = self._multiple(operation.factor, breaker)
        if operation.action == "scale":
            return rf"{row} \leftarrow {multiple}_{own}"
        added = f"- {multiple[1:]}" if multiple[0] == "-" else f"+ {multiple}"
        return rf"{row} \leftarrow {row} {added}_{other}"

    def _multiple(self, factor: Expr, breaker: Breaker | None) -> str:
        """The factor times a row, without the row's number."""
        tex = self.printer.tex(factor)
        if tex in ("1", "-1"):
            return tex[:-1] + self.row
        if breaker and not fits(tex, _WIDEST_FACTOR):
            factor = breaker.named(factor)
        elif isinstance(factor, node.Number):
            return tex + joint_between(factor, tex, self._typeset_row, self.row) + self.row
        return self.printer.product((factor, self._typeset_row))


def _arrow(labels: list[str]) -> str:
    if not labels:
        return r"\to \cdots \to"
    stacked = r" \\ ".join(labels)
    return rf"\xrightarrow{{\substack{{{stacked}}}}}" if labels[1:] else rf"\xrightarrow{{{stacked}}}"
