"""Drawing the figures that steps offer. Matplotlib is imported only to draw."""

from importlib.util import find_spec
from typing import Literal

from symctrl.errors import SymctrlError
from symctrl.render.options import Options
from symctrl.trace.figures import FeedbackLoop, Figure, IntegratorDiagram, PoleZeroMap, TimePlot

INSTALL = "figures need matplotlib: pip install matplotlib"


def available() -> bool:
    return find_spec("matplotlib") is not None


def can_draw(figure: Figure) -> bool:
    """Whether there is a readable drawing of the figure. This does not need matplotlib."""
    from symctrl.render.figures import sampling, wiring

    match figure:
        case TimePlot():
            return sampling.sample(figure) is not None
        case PoleZeroMap():
            return bool(figure.poles or figure.zeros)
        case IntegratorDiagram():
            return wiring.integrator_diagram(figure, Options()) is not None
    return isinstance(figure, FeedbackLoop)


def draw(figure: Figure, format: Literal["svg", "pdf", "png"], options: Options | None = None) -> bytes | None:
    """The figure as a file, the same bytes every time, or None if it cannot be drawn."""
    if not available():
        raise SymctrlError(INSTALL)
    if not can_draw(figure):
        return None
    from symctrl.render.figures import canvas

    return canvas.draw(figure, format, options or Options())
