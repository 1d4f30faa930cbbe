"""What the HTML and Typst skins share."""

import re
from collections.abc import Callable

from jinja2 import Environment

from symctrl.render.document import Document, plain
from symctrl.render.options import FONT_POINTS, MARGIN_MILLIMETRES, Options

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Control characters have no glyph, and a terminal would obey them."""
    return _CONTROL.sub(" ", text)


def render_skin(
    name: str, document: Document, options: Options, environment: Environment, **printers: Callable[..., object]
) -> str:
    text = environment.get_template(f"skins/{name}.jinja").render(
        document=document,
        options=options,
        font_points=FONT_POINTS,
        margin_millimetres=MARGIN_MILLIMETRES,
        kind=lambda node: type(node).__name__,
        plain=plain,
        **printers,
    )
    return printable(text).strip() + "\n"
