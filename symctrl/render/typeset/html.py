"""A sheet as one HTML file that needs no network: MathML, with its font and figures inside."""

from base64 import b64encode
from functools import partial
from importlib.resources import files

from jinja2 import Environment

from symctrl.render import figures
from symctrl.render.document import Document, Picture
from symctrl.render.options import Options
from symctrl.render.typeset.mathml import mathml
from symctrl.render.typeset.skins import render_skin


def render_html(document: Document, options: Options, environment: Environment) -> str:
    image = partial(_image, options=options)
    return render_skin("html", document, options, environment, math=mathml, image=image, font=_font)


def _image(picture: Picture, options: Options) -> str:
    drawing = figures.draw(picture.figure, "svg", options)
    return _data_url("image/svg+xml", drawing) if drawing else ""


def _font(name: str) -> str:
    """Brackets stretch only in a font made for mathematics, and many phones and Linux desktops have none."""
    # Looked up in a listing, so that a skin cannot pass a path.
    fonts = {file.name: file for file in (files("symctrl.templates") / "skins/font").iterdir()}
    return _data_url("font/woff2", fonts[f"symctrl-{name}.woff2"].read_bytes())


def _data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"
