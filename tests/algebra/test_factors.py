"""Factoring and exact division, against SymPy."""

import random
import subprocess
import sys

import pytest
import sympy

from symctrl.algebra.dense_factors import factor_dense
from symctrl.algebra.exact import Exact, product

NAMES = sympy.symbols("x y z")


def drawn(draw, variables):
    """A polynomial with a constant term, in some of the variables."""
    used = draw.sample(variables, draw.randint(1, len(variables)))
    degree = draw.choice([1, 1, 2, 2, 2, 3, 4])
    monomials = [sympy.Mul(*draw.choices(used, k=draw.randint(1, degree))) for _ in range(draw.randint(1, 3))]
    terms = [draw.choice([-2, -1, 1, 1, 3]) * each for each in dict.fromkeys(monomials)]
    return draw.choice([-3, -1, 1, 2, 4, 1009]) + sum(terms)


def up_to_sign(factors):
    signed = [(factor, 1 if factor[max(factor)] > 0 else -1, power) for factor, power in factors]
    return sorted((sorted((key, int(c) * sign) for key, c in factor.items()), power) for factor, sign, power in signed)


@pytest.mark.parametrize("width", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_factors_are_those_of_sympy(width, seed):
    draw, variables = random.Random(seed), NAMES[:width]
    for _ in range(15):
        parts = [drawn(draw, variables) ** draw.choice([1, 1, 1, 2]) for _ in range(draw.randint(1, 3))]
        whole = sympy.Poly(sympy.Mul(*parts), *variables).primitive()[1]
        found = factor_dense({exponents: int(weight) for exponents, weight in whole.terms()})
        assert up_to_sign(found) == up_to_sign((dict(part.terms()), k) for part, k in whole.factor_list()[1]), whole


def test_a_quartic_and_a_parameter_do_not_load_sympy():
    script = "import symctrl, sys; symctrl.expm(sys.argv[1], positive='w'); assert 'sympy' not in sys.modules"
    for A in ("[0 1 0 0; 0 0 1 0; 0 0 0 1; -10 -14 -11 -4]", "[0 w 0; -w 0 0; 0 1 -1]"):
        subprocess.run([sys.executable, "-c", script, A], check=True)


@pytest.mark.parametrize("seed", range(10))
def test_a_quotient_is_in_lowest_terms(seed):
    draw, (x, y) = random.Random(seed), map(Exact.symbol, "xy")
    factors = [x, x + 1, x * 2 - 3, x * x + 1, x + y, x * y - 1, y * y + 2]
    above, below = (draw.choices(factors, k=4) for _ in range(2))
    left = list(below)
    for factor in above:
        if factor in left:
            left.remove(factor)
    assert (product(above) / product(below)).denominator == product(left)
