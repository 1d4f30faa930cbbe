"""The choices that change how a sheet looks. None of them changes the mathematics."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from symctrl.errors import InputError

Detail = Literal["answer", "brief", "full"]
Mode = Literal["key", "answers", "worksheet"]
Paper = Literal["a4", "letter"]
Imaginary = Literal["i", "j"]

FONT_POINTS = 11
MARGIN_MILLIMETRES = 22
LINE_WIDTH = 42.0
"""The room for a formula, in ems: a line of A4, the narrower paper, with a little to spare."""
MOST_DIGITS = 20


@dataclass(frozen=True)
class Options:
    detail: Detail = "full"
    mode: Mode = "key"
    fragment: bool = False
    """Leave out the preamble, for pasting into another document."""
    refs: bool = True
    """Cite the formula numbers of the course notes."""
    paper: Paper = "a4"
    bold: bool = True
    """Set matrices and vectors in bold."""
    imaginary: Imaginary = "i"
    digits: int = 4
    """Significant digits of a rounded number."""
    templates: Path | None = None
    """A folder of templates that take the place of the packaged ones."""
    figures: bool = True
    """Draw the figures that steps offer, where the `plots` extra is installed."""
    figure_folder: str = ""
    """Where LaTeX and Markdown find their figure files, relative to the document. With none, they have no figures."""

    def __post_init__(self) -> None:
        for name, choices in (("detail", Detail), ("mode", Mode), ("paper", Paper), ("imaginary", Imaginary)):
            if getattr(self, name) not in get_args(choices):
                raise InputError(f"{name} must be one of {', '.join(get_args(choices))}, not {getattr(self, name)!r}")
        if not isinstance(self.digits, int) or not 1 <= self.digits <= MOST_DIGITS:
            raise InputError(f"digits must be a whole number from 1 to {MOST_DIGITS}, not {self.digits!r}")
