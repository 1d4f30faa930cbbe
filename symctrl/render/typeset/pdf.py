"""A sheet as Typst source, and as the PDF that the `typst` package makes of it."""

import tempfile
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import Any

from jinja2 import Environment

from symctrl.errors import SymctrlError
from symctrl.render import figures
from symctrl.render.document import Display, Document, Picture
from symctrl.render.options import FONT_POINTS, MARGIN_MILLIMETRES, Options
from symctrl.render.typeset.measure import TEXT, box, width
from symctrl.render.typeset.parse import parse
from symctrl.render.typeset.skins import render_skin
from symctrl.render.typeset.typst_math import quoted, typst_math

_LINE = (210 - 2 * MARGIN_MILLIMETRES) / 25.4 * 72 / FONT_POINTS  # of A4, in em
_FRAME = 1.1  # what a box adds to the width, in em
_CJK_SCRIPTS = {"CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH"}


def render_typst(document: Document, options: Options, environment: Environment) -> str:
    printers: dict[str, Callable[..., object]] = {
        "math": typst_math, "display": _display, "size": _size, "is_tall": _is_tall, "quoted": quoted,
        "drawing": partial(_drawing, options=options),
    }  # fmt: skip
    return render_skin("typst", document, options, environment, **printers)


def render_pdf(document: Document, options: Options, environment: Environment) -> bytes:
    try:
        import typst
    except ImportError:
        raise SymctrlError("PDF output needs the typst package: pip install typst") from None
    source = render_typst(document, options, environment)
    unusual = "".join(sorted(sign for sign in set(source) if _needs_a_glyph(sign)))
    # Typst's own fonts give the same bytes on every machine, so the system's are opened only for what those lack.
    fonts = typst.Fonts(include_system_fonts=False)
    if not _covers(typst, fonts, unusual):
        fonts = typst.Fonts()
        if not _covers(typst, fonts, unusual):
            raise SymctrlError(_missing_font([sign for sign in unusual if not _covers(typst, fonts, sign)]))
    try:
        return _compile(typst, fonts, source)
    except typst.TypstError as error:
        suspect = f" (check skins/typst.jinja in {options.templates})" if options.templates else ""
        raise SymctrlError(f"Typst could not set the document: {error.message}{suspect}") from None


def _compile(typst: Any, fonts: Any, source: str, **settings: object) -> bytes:
    # An empty root keeps a skin from reading the files around it, as Jinja's sandbox does.
    with tempfile.TemporaryDirectory() as root:
        return bytes(typst.compile(source.encode(), root=root, font_paths=fonts, timestamp=0, **settings))


def _needs_a_glyph(sign: str) -> bool:
    invisible = unicodedata.category(sign) in ("Cf", "Zs") or "VARIATION SELECTOR" in unicodedata.name(sign, "")
    return not (sign.isascii() or invisible)


def _covers(typst: Any, fonts: Any, signs: str) -> bool:
    """Typst prints an empty box for a glyph that it lacks, except in PDF/A, where that is an error."""
    try:
        _compile(typst, fonts, "#" + quoted(" ".join(signs)), pdf_standards="a-2b")
    except typst.TypstError:
        return False
    return True


def _missing_font(signs: list[str]) -> str:
    names = [unicodedata.name(sign, "") for sign in signs]
    scripts = [name.split()[0] for name in names if name]
    listed = ", ".join(f"{sign} (U+{ord(sign):04X})" for sign in signs[:5]) + (" and more" if len(signs) > 5 else "")
    if _CJK_SCRIPTS.intersection(scripts):
        advice = "install Noto Serif CJK (Debian and Ubuntu: apt install fonts-noto-cjk)"
    elif scripts and unicodedata.category(signs[0])[0] in "LM":
        advice = f"install a font for this script, such as Noto Sans {scripts[0].title()}"
    else:
        advice = "install a font that has it, such as Noto Sans Symbols or Noto Emoji"
    return f"no font on this machine has {listed}: {advice}, or write HTML instead"


def _display(display: Display) -> str:
    """The rows of one equation, between which Typst may break the page."""
    rows = ([typst_math(("{}" if index else "") + cell) for index, cell in enumerate(row)] for row in display.rows)
    return " \\\n  ".join(" & ".join(row) for row in rows)


def _size(display: Display) -> float:
    """1, but for a formula that could not be broken to fit: small type is better than a lost end."""
    return round(min(1.0, _LINE / (width(display.tex) + (_FRAME if display.boxed else 0))), 2)


def _is_tall(tex: str) -> bool:
    """Whether a formula in a sentence must push the lines apart, which Typst does not see for itself."""
    _, height, depth = box(parse(tex), TEXT)
    return height > 1.05 or depth > 0.4


def _drawing(picture: Picture, options: Options) -> str:
    return (figures.draw(picture.figure, "svg", options) or b"").decode()
