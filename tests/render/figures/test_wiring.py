import random

import numpy as np

from symctrl.render.figures.diagram import INTEGRATOR
from symctrl.render.figures.wiring import crossings, integrator_diagram
from symctrl.render.options import Options


def gain(tex):
    numerator, _, denominator = tex.replace(r"\frac{", "").replace(r"\tfrac{", "").rstrip("}").partition("}{")
    return float(numerator) / float(denominator or 1)


def read_back(diagram, order):
    """[A B; C D] as a student would get it from the picture alone, by following the wires."""

    def state(integrator):
        label = min(diagram.labels, key=lambda label: abs(label.x - integrator.x - 0.45) + abs(label.y - integrator.y))
        return int(label.tex.strip("x_{}")) - 1

    def entering(part):
        feeds = [start for start, end in diagram.wires if end == part]
        assert len(feeds) <= 1 or part.kind == "sum"
        return sum((leaving(start) for start in feeds), np.zeros(order + 1))

    def leaving(part):
        if part.tex == INTEGRATOR:
            return np.eye(order + 1)[state(part)]
        if part == min(diagram.parts, key=lambda other: other.x):
            return np.eye(order + 1)[order]
        return entering(part) * (gain(part.tex) if part.kind == "block" else 1)

    integrators = sorted((part for part in diagram.parts if part.tex == INTEGRATOR), key=state)
    (output,) = (part for part in diagram.parts if part.kind == "terminal")
    return np.array([entering(part) for part in (*integrators, output)])


def assert_faithful(figure, diagram):
    A, B, C, D = ([[float(x.value) for x in row] for row in m.rows] for m in (figure.A, figure.B, figure.C, figure.D))
    assert np.array_equal(
        read_back(diagram, len(A)), np.block([[np.array(A), np.array(B)], [np.array(C), np.array(D)]])
    )
    for start, end in diagram.wires:
        assert (start.x == end.x) != (start.y == end.y)
        for part in set(diagram.parts) - {start, end}:
            across, up = part.reach
            within_x = min(start.x, end.x) - across <= part.x <= max(start.x, end.x) + across
            within_y = min(start.y, end.y) - up <= part.y <= max(start.y, end.y) + up
            assert not (within_x and within_y), "a wire runs through a part"


def test_a_standard_form_is_drawn_faithfully(standard_form):
    diagram = integrator_diagram(standard_form, Options())
    assert_faithful(standard_form, diagram)
    assert crossings(diagram) <= 1


def test_whatever_is_drawn_is_faithful(realization):
    chance = random.Random(2)

    def matrix(rows, columns):
        return ";".join(
            " ".join(chance.choices(["0", "1", "-3", "12345"], [5, 2, 2, 1], k=columns)) for _ in range(rows)
        )

    drawn = 0
    for _ in range(120):
        n = chance.randint(1, 4)
        figure = realization(matrix(n, n), matrix(n, 1), matrix(1, n), matrix(1, 1))
        if diagram := integrator_diagram(figure, Options()):
            assert_faithful(figure, diagram)
            drawn += 1
    assert drawn > 60


def test_a_tangle_is_not_drawn(realization):
    full = realization(";".join(["1 2 3 4 5"] * 5), "1; 2; 3; 4; 5", "1 2 3 4 5", "0")
    assert integrator_diagram(full, Options()) is None
