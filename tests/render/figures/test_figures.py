from fractions import Fraction

import numpy as np
import pytest

from symctrl.algebra.expression import Call, Name, Number, Rounded, Symbol
from symctrl.errors import SymctrlError
from symctrl.render import figures
from symctrl.render.figures.characters import sketch
from symctrl.render.figures.sampling import sample
from symctrl.render.options import Options
from symctrl.trace.figures import FeedbackLoop, PoleZeroMap, TimePlot

t, two = Symbol("t"), Number(Fraction(2))


def plot(curve):
    return TimePlot((Name("y", arguments=(t,)),), (curve,), 0.0, 5.0)


def test_samples_are_the_values_of_the_printed_curve():
    curve = t**2 * Call("exp", Rounded("-0.75") * t) * Call("cos", t / two) - Call("step", t - two) * Call("sqrt", two)
    samples = sample(plot(curve))
    x = np.array(samples.times)
    assert np.allclose(samples.curves[0], x**2 * np.exp(-0.75 * x) * np.cos(x / 2) - (x >= 2) * np.sqrt(2))


@pytest.mark.parametrize("curve", [Symbol("k") * t, Call("impulse", t), two / t, Call("exp", t**9), Call("sqrt", -t)])
def test_a_curve_with_no_honest_picture_is_skipped(curve):
    assert not figures.can_draw(plot(curve))
    assert figures.draw(plot(curve), "svg") is None


@pytest.mark.parametrize(
    ("figure", "format", "signature"),
    [
        (plot(Call("exp", -t)), "svg", b"<?xml"),
        (PoleZeroMap(((-1.0, 0.0), (-1.0, 0.0)), ((0.0, 0.0),)), "pdf", b"%PDF"),
        (FeedbackLoop(-1), "png", b"\x89PNG"),
    ],
)
def test_a_drawing_has_the_same_bytes_whatever_the_style_in_force(figure, format, signature):
    import matplotlib

    first = figures.draw(figure, format)
    with matplotlib.rc_context({"lines.linewidth": 5, "text.color": "red"}):
        assert figures.draw(figure, format) == first
        assert matplotlib.rcParams["text.color"] == "red"
    assert first.startswith(signature)


def test_a_missing_extra_gives_the_line_that_installs_it(monkeypatch):
    monkeypatch.setattr(figures, "find_spec", lambda name: None)
    with pytest.raises(SymctrlError, match="pip install matplotlib"):
        figures.draw(FeedbackLoop(-1), "svg")


def test_a_sketch_keeps_a_slightly_unstable_pole_right_of_the_axis():
    lines = sketch(PoleZeroMap(((-100.0, 0.0), (0.01, 0.0))), 60, Options())
    assert any("┼×" in line for line in lines)


def test_a_sketch_names_every_state_and_fits_or_is_left_out(standard_form):
    text = "\n".join(sketch(standard_form, 120, Options()))
    assert text.count("[∫]") == text.count("x") == len(standard_form.A.rows)
    assert sketch(standard_form, 15, Options()) == []
