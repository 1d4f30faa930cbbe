"""Reading what a wording template wrote into the blocks of a document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from symctrl.algebra.expression import Expr
from symctrl.algebra.immutable import immutable
from symctrl.errors import InputError
from symctrl.render import figures, shapes
from symctrl.render.document import Block, Math, Paragraph, Picture, Run, Runs, Strong, Text, Working, plain
from symctrl.render.layout import Between, Item, Laid, Layout, System
from symctrl.render.library import Library
from symctrl.render.precedence import Typeset
from symctrl.render.printer import Printer, Style
from symctrl.render.tables import fitted_table
from symctrl.render.typeset.parse import MathError, parse, spelt_out
from symctrl.render.vocabulary import TOKEN, UNMASK, Aside, Shelf, Shown, Tabulated, written
from symctrl.trace.claims import Claim, RowReduction, Statement
from symctrl.trace.figures import Figure
from symctrl.trace.step import Step

FRAME = "sheet.jinja"
_WIDEST_INLINE = 26.0
_PIECES = re.compile(r"\$\$(?P<display>.+?)\$\$|\$(?P<math>[^$]+)\$|(?P<bold>\*\*)|\x02(?P<token>\d+)\x03", re.DOTALL)
_TITLE = re.compile(r"\s*# +(.*)")
_BLANK_LINE = re.compile(r"\n\s*\n")
_ENTITIES = {"&#39;": "'", "&#34;": '"', "&lt;": "<", "&gt;": ">", "&amp;": "&"}
_ENTITY = re.compile("|".join(_ENTITIES))


@immutable
class Worded:
    title: Runs
    blocks: tuple[Block, ...]


class Prose:
    """Words steps and the frame around them. `vocabulary.SHELF` must hold its shelf."""

    def __init__(self, library: Library, shelf: Shelf, room: float) -> None:
        self.library, self.shelf, self.options = library, shelf, shelf.options
        self.layout = Layout(Printer(shelf.options), room)
        self._pictures = 0

    def step(self, step: Step) -> Worded:
        file = self.library.step_files.get(step.kind)
        if file is None:
            raise InputError(f"no template in steps/ has the macro {step.kind}(step)")
        markup = str(self.library.call(file, step.kind, step))
        try:
            if title := _TITLE.match(markup):
                return Worded(self.runs(title[1]), self.blocks(markup[title.end() :]))
            return Worded((), self.blocks(markup))
        except MathError as error:
            raise InputError(f"{file}, macro {step.kind}: {error}") from error

    def nested(self, step: Step) -> tuple[Block, ...]:
        worded = self.step(step)
        return run_in(self.phrase("run_in", worded.title), worded.blocks) if worded.title else worded.blocks

    def phrase(self, macro: str, *arguments: object) -> Runs:
        return self.runs(self._frame(macro, arguments))

    def passage(self, macro: str, *arguments: object) -> tuple[Block, ...]:
        return self.blocks(self._frame(macro, arguments))

    def runs(self, markup: str, style: Style = "line") -> Runs:
        pieces = list(self._pieces(markup, style))
        if not all(isinstance(piece, Run) for piece in pieces):
            raise MathError("a display cannot stand in a title or a table")
        return tidied(piece for piece in pieces if isinstance(piece, Run))

    def blocks(self, markup: str) -> tuple[Block, ...]:
        blocks: list[Block] = []
        for paragraph in _BLANK_LINE.split(markup):
            if title := _TITLE.match(paragraph):
                paragraph = f"**{title[1].rstrip('. ')}.** {paragraph[title.end() :]}"
            blocks += paragraphs(self._pieces(paragraph))
        return tuple(blocks)

    def is_too_big_for_a_line(self, tex: str) -> bool:
        if r"\begin{cases}" in tex or ("\\\\" in tex and shapes.height(tex) > 2.15):
            return True
        return r"\dfrac" in tex or tex.count(r"\frac") > 4 or not shapes.fits(tex, _WIDEST_INLINE)

    def _frame(self, macro: str, arguments: Sequence[object]) -> str:
        return str(self.library.call(FRAME, macro, *map(self._shelved, arguments)))

    def _shelved(self, argument: object) -> object:
        """Runs go to a template as a token, which it prints like any string."""
        if not (isinstance(argument, tuple) and argument and isinstance(argument[0], Run)):
            return argument
        self.shelf.values.append(argument)
        return f"\x02{len(self.shelf.values) - 1}\x03"

    def _pieces(self, markup: str, inline_style: Style | None = None) -> Iterator[Run | Block]:
        """With an `inline_style`, a formula stays in its line whatever its size."""
        markup = _ENTITY.sub(lambda found: _ENTITIES[found[0]], markup)
        bold: list[Run] | None = None
        position = 0
        for found in (*_PIECES.finditer(markup), None):
            text = markup[position : found.start() if found else None]
            pieces: list[Run | Block] = [Text(text.translate(UNMASK))] if text else []
            if found:
                position = found.end()
                pieces += self._piece(found, inline_style or (None if bold is None else "line"))
            for piece in pieces:
                if bold is not None and isinstance(piece, Run):
                    bold.append(piece)
                else:
                    yield piece
            if bold is not None and (not found or found["bold"]):
                yield strong(bold)
                bold = None
            elif found and found["bold"]:
                bold = []

    def _piece(self, found: re.Match[str], inline_style: Style | None) -> Iterable[Run | Block]:
        if found["token"]:
            return self._value(self._taken(found["token"]), inline_style)
        if found["display"]:
            if alone := TOKEN.fullmatch(found["display"].strip()):
                return self._shown(Shown((self._taken(alone[1]),)))
            return [self.layout.formula(self._formula(found["display"]))]
        if found["math"]:
            tex = self._formula(found["math"])
            return [self.layout.formula(tex) if not inline_style and self.is_too_big_for_a_line(tex) else Math(tex)]
        return ()

    def _taken(self, place: str) -> object:
        if int(place) >= len(self.shelf.values):
            raise MathError("the text holds control characters")
        return self.shelf.values[int(place)]

    def _value(self, value: object, inline_style: Style | None) -> Iterable[Run | Block]:
        match value:
            case Expr() | Claim() | Statement() | System() | Between():
                tex = self.layout.inline(value, inline_style or "line")
                if not inline_style and (isinstance(value, RowReduction) or self.is_too_big_for_a_line(tex)):
                    return self._shown(Shown((value,)))
                return [Math(tex)]
            case Shown():
                return self._shown(value)
            case Figure():
                return self._picture(value)
            case Step():
                return self.nested(value)
            case Aside():
                return self._working(value)
            case Tabulated():
                return self._table(value)
            case tuple():
                return value
        return ()

    def _formula(self, source: str) -> str:
        """LaTeX from a template, in the chosen notation and with the values put in."""
        source = re.sub(r"\\ii(?![A-Za-z])", " " + self.options.imaginary, source)
        if not self.options.bold:
            source = re.sub(r"\\(?:mathbf|boldsymbol)(?![A-Za-z])", " ", source)
        tex = ""
        for index, part in enumerate(TOKEN.split(spelt_out(source))):
            piece = self.layout.inline(self._item(self._taken(part))) if index % 2 else part.translate(UNMASK)
            tex += " " * bool(piece[:1].isalpha() and re.search(r"\\[A-Za-z]+$", tex[-20:])) + piece
        tex = " ".join(tex.split())
        parse(tex)
        return tex

    def _item(self, value: object) -> Item:
        if isinstance(value, System):
            items = tuple(map(self._item, value.items))
            return items[0] if len(items) == 1 else System(items)
        if isinstance(value, Expr | Claim | Statement | Between):
            return value
        if not isinstance(value, str | int):
            raise MathError(f"a {type(value).__name__} cannot stand in a formula")
        markup = written(value).strip()
        if alone := TOKEN.fullmatch(markup):
            return self._item(self._taken(alone[1]))
        runs = self.runs(markup)
        words = (run.tex if isinstance(run, Math) else _as_text(plain((run,))) for run in runs)
        return Typeset(markup if markup.isdigit() else " ".join(words))

    def _shown(self, shown: Shown) -> list[Block]:
        items = [self._item(item) for item in shown.items if item not in ("", System(()))]
        if shown.numbered:
            return self._laid(self.layout.numbered(items))
        return self._laid(self.layout.display(items, shown.boxed)) if items else []

    def _laid(self, laid: Laid) -> list[Block]:
        if not laid.definitions and not laid.recalled:
            return list(laid.displays)
        words = self.passage("where", [Typeset(names) for names in laid.recalled], bool(laid.definitions))
        return [*laid.displays, *words, *laid.definitions]

    def _working(self, aside: Aside) -> list[Block]:
        if self.options.detail != "full":
            return []
        blocks = self.blocks(written(aside.steps))
        self.layout.glossary.clear()  # what a folded passage defines may never be seen
        return [Working(plain(self.phrase("working_label")), blocks)] if blocks else []

    def _picture(self, figure: Figure) -> list[Block]:
        if not (self.shelf.draws() and figures.can_draw(figure)):
            return []
        self._pictures += 1
        return [Picture(figure, f"figure-{self._pictures}", plain(self.phrase("figure", type(figure).__name__)))]

    def _table(self, table: Tabulated) -> list[Block]:
        def cell(markup: str) -> Runs | Item:
            value = self._taken(alone[1]) if (alone := TOKEN.fullmatch(markup.strip())) else None
            return value if isinstance(value, Expr | Claim | Statement) else self.runs(markup, "cell")

        header = tuple(self.runs(each, "line") for each in table.header)
        blocks, definitions = fitted_table([[cell(each) for each in row] for row in table.rows], header, self.layout)
        return [*blocks, *self._laid(Laid((), definitions))]


def _as_text(words: str) -> str:
    return r"\text{" + re.sub(r"([%&#_${}])", r"\\\1", re.sub(r"[\\^~]", " ", words)) + "}"


def strong(runs: Iterable[Run]) -> Strong:
    flat = (inner for run in runs for inner in (run.runs if isinstance(run, Strong) else (run,)))
    return Strong(tuple(run for run in tidied(flat) if not isinstance(run, Strong)))


def run_in(title: Runs, blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The title in bold, at the start of the first paragraph."""
    if blocks and isinstance(blocks[0], Paragraph):
        return (Paragraph(tidied((strong(title), Text(" "), *blocks[0].runs))), *blocks[1:])
    return (Paragraph((strong(title),)), *blocks)


def paragraphs(pieces: Iterable[Run | Block]) -> list[Block]:
    """Runs gathered into paragraphs, between the blocks. Punctuation left over after a display is dropped."""
    blocks: list[Block] = []
    runs: list[Run] = []
    for piece in (*pieces, None):
        if isinstance(piece, Run):
            after_display = blocks and isinstance(piece, Text) and not tidied(runs)
            runs.append(Text(piece.text.lstrip(" \n.,;:")) if after_display and isinstance(piece, Text) else piece)
            continue
        if line := tidied(runs):
            blocks.append(Paragraph(line))
        runs = []
        if piece is not None:
            blocks.append(piece)
    return blocks


def tidied(runs: Iterable[Run]) -> Runs:
    """With neighbouring texts joined, single spaces, and none at the ends."""
    joined: list[Run] = []
    for run in runs:
        if isinstance(run, Text) and joined and isinstance(joined[-1], Text):
            joined[-1] = Text(joined[-1].text + run.text)
        elif run != Strong(()):
            joined.append(run)
    tidy: list[Run] = []
    for index, run in enumerate(joined):
        if isinstance(run, Text):
            text = re.sub(r" (?=[.,](?: |$))", "", re.sub(r"[ \t\r\n]+", " ", run.text))
            text = text.lstrip(" ") if index == 0 else text
            run = Text(text.rstrip(" ") if index == len(joined) - 1 else text)
        if run != Text(""):
            tidy.append(run)
    return tuple(tidy)
