"""Reading what a wording template wrote into the blocks of a document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from symctrl.algebra.expression import Expr
from symctrl.algebra.immutable import immutable
from symctrl.errors import InputError
from symctrl.render import figures
from symctrl.render.document import Block, Math, Picture, Run, Runs, Strong, Text, Working, plain
from symctrl.render.layout import Between, Item, Laid, Layout, System
from symctrl.render.library import Library
from symctrl.render.paragraphs import paragraphs, run_in, strong, tidied
from symctrl.render.precedence import ENDS_IN_COMMAND, Typeset
from symctrl.render.printer import Printer, Style
from symctrl.render.shapes import is_too_big_for_a_line
from symctrl.render.tables import fitted_table
from symctrl.render.typeset.parse import MathError, parse, spelt_out
from symctrl.render.vocabulary import TOKEN, Aside, Shelf, Shown, Tabulated, unmasked, written
from symctrl.trace.claims import Claim, RowReduction, Statement
from symctrl.trace.figures import Figure
from symctrl.trace.step import Step

FRAME = "sheet.jinja"
_PIECES = re.compile(r"\$\$(.+?)\$\$|\$([^$]+)\$|(\*\*)|\x02(\d+)\x03", re.DOTALL)
"""A display, an inline formula, a mark of bold, or a token."""
_IMAGINARY_UNIT = re.compile(r"\\ii(?![A-Za-z])")
_BOLD = re.compile(r"\\(?:mathbf|boldsymbol)(?![A-Za-z])")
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
        pieces = self._pieces(markup, style)
        runs = [piece for piece in pieces if isinstance(piece, (Text, Math, Strong))]
        if len(runs) < len(pieces):
            raise MathError("a display cannot stand in a title or a table")
        return tidied(runs)

    def blocks(self, markup: str) -> tuple[Block, ...]:
        blocks: list[Block] = []
        for paragraph in filter(None, _BLANK_LINE.split(markup)):
            if title := _TITLE.match(paragraph):
                paragraph = f"**{title[1].rstrip('. ')}.** {paragraph[title.end() :]}"
            blocks += paragraphs(self._pieces(paragraph))
        return tuple(blocks)

    def _frame(self, macro: str, arguments: Sequence[object]) -> str:
        return str(self.library.call(FRAME, macro, *map(self._shelved, arguments)))

    def _shelved(self, argument: object) -> object:
        """Runs go to a template as a token, which it prints like any string."""
        are_runs = isinstance(argument, tuple) and argument and isinstance(argument[0], Run)
        return self.shelf.token(argument) if are_runs else argument

    def _pieces(self, markup: str, inline_style: Style | None = None) -> list[Run | Block]:
        """With an `inline_style`, a formula stays in its line whatever its size."""
        if "&" in markup:
            markup = _ENTITY.sub(lambda found: _ENTITIES[found[0]], markup)
        text, *parts = _PIECES.split(markup)
        pieces: list[Run | Block] = [Text(unmasked(text))] if text else []
        bold_from: int | None = None
        for start in range(0, len(parts), 5):  # the pattern's four groups, and the text after them
            display, math, bold, token, text = parts[start : start + 5]
            style = inline_style or (None if bold_from is None else "line")
            if token:
                pieces += self._value(self._taken(token), style)
            elif bold and bold_from is None:
                bold_from = len(pieces)
            elif bold:
                pieces[bold_from:] = _emboldened(pieces[bold_from:])
                bold_from = None
            else:
                pieces += self._display(display) if display else self._math(math, style)
            if text:
                pieces.append(Text(unmasked(text)))
        if bold_from is not None:
            pieces[bold_from:] = _emboldened(pieces[bold_from:])
        return pieces

    def _display(self, source: str) -> list[Block]:
        if alone := TOKEN.fullmatch(source.strip()):
            return self._shown(Shown((self._taken(alone[1]),)))
        return [self.layout.formula(self._formula(source)[0])]

    def _math(self, source: str, inline_style: Style | None) -> list[Run | Block]:
        tex, too_big = self._formula(source)
        return [self.layout.formula(tex) if too_big and not inline_style else Math(tex)]

    def _taken(self, place: str) -> object:
        if int(place) >= len(self.shelf.values):
            raise MathError("the text holds control characters")
        return self.shelf.values[int(place)]

    def _value(self, value: object, inline_style: Style | None) -> Iterable[Run | Block]:
        match value:
            case Shown():
                return self._shown(value)
            case Expr() | Claim() | Statement() | System() | Between():
                tex = self.layout.inline(value, inline_style or "line")
                if not inline_style and (isinstance(value, RowReduction) or is_too_big_for_a_line(tex)):
                    return self._shown(Shown((value,)))
                return [Math(tex)]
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

    def _formula(self, source: str) -> tuple[str, bool]:
        """LaTeX from a template, with the values put in, and whether it is too big for a line."""
        if "\x02" not in source:
            return general_formula(source, self.options.imaginary, self.options.bold)
        tex = ""
        for index, part in enumerate(TOKEN.split(_in_notation(source, self.options.imaginary, self.options.bold))):
            piece = self.layout.inline(self._item(self._taken(part))) if index % 2 else part
            if piece[:1].isalpha() and ENDS_IN_COMMAND.search(tex[-20:]):
                tex += " "
            tex += piece
        return _vetted(tex)

    def _item(self, value: object) -> Item:
        if isinstance(value, System):
            items = tuple(map(self._item, value.items))
            return items[0] if len(items) == 1 else System(items)
        if isinstance(value, (Expr, Claim, Statement, Between)):
            return value
        if not isinstance(value, (str, int)):
            raise MathError(f"a {type(value).__name__} cannot stand in a formula")
        markup = written(value).strip()
        if alone := TOKEN.fullmatch(markup):
            return self._item(self._taken(alone[1]))
        runs = self.runs(markup)
        words = (run.tex if isinstance(run, Math) else _as_text(plain((run,))) for run in runs)
        return Typeset(markup if markup.isdigit() else " ".join(words))

    def _shown(self, shown: Shown) -> list[Block]:
        items = [self._item(item) for item in shown.items if not _is_blank(item)]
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
            return value if isinstance(value, (Expr, Claim, Statement)) else self.runs(markup, "cell")

        header = tuple(self.runs(each, "line") for each in table.header)
        blocks, definitions = fitted_table([[cell(each) for each in row] for row in table.rows], header, self.layout)
        return [*blocks, *self._laid(Laid((), definitions))]


@lru_cache(maxsize=1 << 10)
def general_formula(source: str, imaginary: str, bold: bool) -> tuple[str, bool]:
    """A formula that stands whole in a template, and so is the same in every solution."""
    return _vetted(_in_notation(source, imaginary, bold))


def _in_notation(source: str, imaginary: str, bold: bool) -> str:
    source = _IMAGINARY_UNIT.sub(" " + imaginary, source)
    return unmasked(spelt_out(source if bold else _BOLD.sub(" ", source)))


def _vetted(tex: str) -> tuple[str, bool]:
    tex = " ".join(tex.split())
    parse(tex)
    return tex, is_too_big_for_a_line(tex)


def _is_blank(item: object) -> bool:
    return (isinstance(item, str) and not item) or (isinstance(item, System) and not item.items)


def _emboldened(pieces: list[Run | Block]) -> list[Run | Block]:
    """The runs as one bold run, after any blocks among them."""
    runs = [piece for piece in pieces if isinstance(piece, Run)]
    return [*(piece for piece in pieces if not isinstance(piece, Run)), strong(runs)]


def _as_text(words: str) -> str:
    return r"\text{" + re.sub(r"([%&#_${}])", r"\\\1", re.sub(r"[\\^~]", " ", words)) + "}"
