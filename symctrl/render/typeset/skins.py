"""What the HTML and Typst skins share."""

import re
from collections.abc import Callable

from jinja2 import Environment, TemplateSyntaxError

from symctrl.errors import InputError, SymctrlError
from symctrl.render.document import Document, plain
from symctrl.render.options import FONT_POINTS, MARGIN_MILLIMETRES, Options

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_APOSTROPHE = re.compile(r"(?<=[^\W\d]{2})'(?=[a-z])")


def without_controls(text: str) -> str:
    """Control characters have no glyph, and a terminal would obey them."""
    return _CONTROL.sub(" ", text)


def typographic(text: str) -> str:
    """With the apostrophe of a word curled, as TeX does. A prime, as in y', is left."""
    return _APOSTROPHE.sub("’", text)


def render_skin(
    name: str, document: Document, options: Options, environment: Environment, **printers: Callable[..., object]
) -> str:
    context = {"font_points": FONT_POINTS, "margin_millimetres": MARGIN_MILLIMETRES, **printers}
    context |= {"plain": plain, "typographic": typographic}
    try:
        skin = environment.get_template(f"skins/{name}.jinja")
        text = skin.render(context, document=document, options=options, kind=lambda node: type(node).__name__)
    except Exception as error:  # a template can fail in any way that Python can
        if options.templates is None or isinstance(error, SymctrlError):
            raise
        line = f", line {error.lineno} of {error.name}" if isinstance(error, TemplateSyntaxError) else ""
        raise InputError(f"the {name} skin in {options.templates}{line}: {error}") from error
    return without_controls(text).strip() + "\n"
