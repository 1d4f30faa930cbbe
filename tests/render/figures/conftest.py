from fractions import Fraction

import pytest

from symctrl.algebra.expression import Grid, Number
from symctrl.trace.figures import IntegratorDiagram

FORMS = {
    "controllable": ("0 1 0; 0 0 1; -6 -11 -6", "0; 0; 1", "4 5 1", "2"),
    "all poles": ("0 1; -2 -3", "0; 3", "1 0", "0"),
    "observable": ("0 0 -6; 1 0 -11; 0 1 -6", "4; 5; 1/2", "0 0 1", "2"),
    "beta": ("0 1 0 0 0; 0 0 1 0 0; 0 0 0 1 0; 0 0 0 0 1; -1 -2 -3 -4 -5", "2; -7; 19; -43; 187", "1 0 0 0 0", "3"),
    "diagonal": ("-1 0 0; 0 0 0; 0 0 -3", "1; 1; 1", "1/2 -2 3/2", "1"),
    "jordan": ("-1 1 0 0; 0 -1 0 0; 0 0 0 1; 0 0 -5 -2", "0; 1; 0; 1", "2 -1 3 4", "0"),
    "series": ("-1 0 0; 3 -2 0; 3 4 -5", "1; 1; 1", "0 0 1", "0"),
    "modal": ("-1 2; -2 -1", "1; 3", "2 1", "0"),
    "first order": ("-2", "1", "1", "0"),
}


def grid(text):
    return Grid(tuple(tuple(Number(Fraction(entry)) for entry in row.split()) for row in text.split(";")))


@pytest.fixture
def realization():
    return lambda *matrices: IntegratorDiagram(*map(grid, matrices))


@pytest.fixture(params=FORMS)
def standard_form(request, realization):
    return realization(*FORMS[request.param])
