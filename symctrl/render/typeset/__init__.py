"""Typesetting without TeX: a layout tree for the math, and the PDF, HTML and terminal output built on it."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symctrl.render.document import Document
    from symctrl.render.options import Options


def typeset(document: Document, format: str, options: Options) -> str | bytes:
    """The document as `text`, `html`, `typst` or `pdf`."""
    from symctrl.render.library import library

    if format == "text":
        from symctrl.render.typeset.terminal import render_text

        return render_text(document, options)
    skins = library(options.templates).skins
    if format == "html":
        from symctrl.render.typeset.html import render_html

        return render_html(document, options, skins)
    from symctrl.render.typeset.pdf import render_pdf, render_typst

    return (render_pdf if format == "pdf" else render_typst)(document, options, skins)
