"""The scalar type against SymPy and mpmath."""

import random
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction
from functools import partial
from threading import Barrier, BrokenBarrierError

import mpmath
import pytest
import sympy

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.calculus import derivative, limit, limit_at_infinity, substitute
from symctrl.algebra.complex_parts import conjugate, imaginary_part, real_part
from symctrl.algebra.elementary import PI_VALUE, cos, exp, log, sin
from symctrl.algebra.evaluate import evaluate
from symctrl.algebra.exact import ONE, ZERO, Exact, I, product, total
from symctrl.algebra.gates import impulse, step
from symctrl.algebra.integration import integral, laplace
from symctrl.algebra.numeric import approximate, at_precision
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.roots import zeros
from symctrl.algebra.show import show, show_product
from symctrl.render.answers import PythonPrinter
from symctrl.render.to_sympy import to_sympy

a, b, s, t = map(Exact.symbol, "abst")
two, three = Exact.of(2), Exact.of(3)
POINT = {"a": Fraction(7, 5), "b": Fraction(2, 3), "s": Fraction(9, 4), "t": Fraction(3, 7)}
CONSTANTS = [(sqrt(two), 2**0.5), (sqrt(three), 3**0.5), (I, 1j), (two, 2), (Exact.of(-5), -5), (a, 1.4), (b, 2 / 3)]
IN_S = [(s, 2.25)]
IN_T = [(t, 3 / 7), (exp(-t), mpmath.exp(-3 / 7)), (sin(t * 2), mpmath.sin(6 / 7)), (cos(a * t), mpmath.cos(0.6))]


def drawn(draw, leaves, depth=3):
    """An exact value, and the same calculation in floating point."""
    if not depth:
        return draw.choice(leaves)
    (x, u), (y, v) = drawn(draw, leaves, depth - 1), drawn(draw, leaves, depth - 1)
    choices = [(x + y, u + v), (x - y, u - v), (x * y, u * v)]
    if y and "t" not in y.symbols and len(y.terms) <= 3 and draw.random() < 0.3:
        return x / y, u / v
    return draw.choice(choices)


@pytest.mark.parametrize("leaves", [CONSTANTS, CONSTANTS + IN_S, CONSTANTS + IN_T], ids=["constant", "s", "t"])
@pytest.mark.parametrize("seed", range(25))
def test_arithmetic_and_its_written_form_agree_with_floating_point(leaves, seed):
    value, expected = drawn(random.Random(seed), leaves)
    written = show(value)
    assert evaluate(written) == value
    at_point = to_sympy(written).subs({sympy.Symbol(name): number for name, number in POINT.items()})
    assert complex(at_point) == pytest.approx(complex(expected), abs=1e-9)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sqrt(two) * sqrt(three) * I * (sqrt(Exact.of(6)) * I), Exact.of(-6)),
        (sqrt(sqrt(two) * 2 + 3), sqrt(two) + 1),
        (sqrt(sqrt(two) + 2) * sqrt(2 - sqrt(two)), sqrt(two)),
        (sin(t) ** 2 + cos(t) ** 2, ONE),
        (cos(PI_VALUE / 3), ONE / 2),
        (exp(log(three) * 2), Exact.of(9)),
        ((exp(two) - 1) / (exp(ONE) - 1), exp(ONE) + 1),
        (sqrt((exp(two) - exp(ONE)) ** 2), exp(two) - exp(ONE)),
        (sqrt(I * 2), I + 1),
        (t * impulse(t - 2), impulse(t - 2) * 2),
        (step(t - 1) * step(t - 3), step(t - 3)),
    ],
)
def test_identities_are_recognised(left, right):
    assert left == right
    assert left != right + Fraction(1, 10**40)


@pytest.mark.parametrize(
    "ascending",
    [
        [1, 2, 3, 1],
        [1, -3, 0, 1],
        [1, 1, 1, 1, 1],
        [1, 0, 3, 0, 1],
        [2, 0, 1, 0, 1],
        [1, 0, 6, 0, 5, 0, 1],
        [3, 1, 0, 2, 1, 2],
    ],
)
def test_roots_match_mpmath_and_multiply_back_exactly(ascending):
    polynomial = Polynomial(ascending)
    found = zeros(polynomial)
    expected = mpmath.polyroots(ascending[::-1], maxsteps=200)
    assert len(found) == len(expected)
    for root in expected:
        assert min(abs(approximate(zero.value) - complex(root)) for zero in found) < 1e-12
    assert all(polynomial.at(zero.value).is_zero for zero in found)
    assert total(zero.value for zero in found) == -polynomial[polynomial.degree - 1] / polynomial.lead
    assert all(zero.value.is_real == (zero.side == 0) for zero in found)


def test_the_product_of_three_named_roots_needs_the_gcd_test():
    assert product(zero.value for zero in zeros(Polynomial([1, 2, 3, 1]))) == -1


def test_a_polynomial_with_surds_splits_over_them():
    found = zeros(Polynomial([-sqrt(two), 1]) ** 2 * Polynomial([sqrt(three), 1]))
    assert [(zero.value, zero.multiplicity) for zero in found] == [(sqrt(two), 2), (-sqrt(three), 1)]


def test_complex_parts():
    value = exp((I * 2 - 1) * t) * (I + 3)
    assert real_part(value) == exp(-t) * (cos(t * 2) * 3 - sin(t * 2))
    assert conjugate(value) == real_part(value) - imaginary_part(value) * I


def test_complex_parts_with_i_below_the_line():
    value = (I + 2) / (exp(ONE) * I + 1)
    expected = (1j + 2) / (mpmath.e * 1j + 1)
    assert approximate(real_part(value)) == pytest.approx(float(expected.real))
    assert approximate(imaginary_part(value)) == pytest.approx(float(expected.imag))


def test_calculus_against_mpmath():
    value = t**2 * exp(-t) * sin(t * 3) + t

    def function(x):
        return x**2 * mpmath.exp(-x) * mpmath.sin(3 * x) + x

    slope = substitute(derivative(value, "t"), {"t": two})
    assert approximate(slope) == pytest.approx(float(mpmath.diff(function, 2)))
    assert approximate(integral(value, "t", ONE, three)) == pytest.approx(float(mpmath.quad(function, [1, 3])))
    transform = mpmath.quad(lambda x: function(x) * mpmath.exp(-2 * x), [1, 5, 15, 40])
    assert approximate(substitute(laplace(value * step(t - 1)), {"s": two})) == pytest.approx(float(transform))


def test_limits():
    assert limit((s - sqrt(two)) / (s**2 - 2), "s", sqrt(two)) == sqrt(two) / 4
    assert limit_at_infinity((s * 3 + exp(-s)) / (s * 2 + 1), "s") == Fraction(3, 2)
    assert limit_at_infinity(s**2 / (s + 1), "s") is None
    with pytest.raises(ZeroDivisionError):
        limit(1 / s, "s", ZERO)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (exp(-t) * 2 - exp(-t * 2), "2*exp(-t) - exp(-2*t)"),
        (exp(t) * (-t * 2 - 2) + exp(t * 2), "-2*(t + 1)*exp(t) + exp(2*t)"),
        (exp(-t) * (cos(t * 2) + sin(t * 2) / 2), "exp(-t)*(cos(2*t) + 1/2*sin(2*t))"),
        ((s + 3) / (s**2 + s * 3 + 2), "(s + 3)/((s + 1)*(s + 2))"),
        (2 / (s * 3 + 1), "2/(3*s + 1)"),
        (1 / (s + sqrt(two)), "1/(s + sqrt(2))"),
        (a / sqrt(1 - a**2), "a/sqrt(1 - a**2)"),
        ((1 - exp(-a * t)) / a, "(1 - exp(-a*t))/a"),
        ((1 - exp(1 - t)) * step(t - 1), "(1 - exp(-(t - 1)))*Heaviside(t - 1)"),
    ],
)
def test_values_are_written_as_people_write_them(value, text):
    assert PythonPrinter().source(show(value)) == text


def test_a_parameter_expression_in_factors():
    assert PythonPrinter().source(show_product(b**2 - a**2 * b**2)) == "b**2*(1 - a**2)"


@pytest.mark.parametrize("x", [PI_VALUE, log(two), a], ids=["pi", "log", "parameter"])
def test_the_sign_of_a_factored_denominator(x):
    for value in (x**3 - x, x - x**3, (x - 1) * (2 - x), (s - x) * (s + 1)):
        assert approximate(1 / value) * approximate(value) == pytest.approx(1)


def test_a_square_root_is_positive_whatever_the_sign_of_its_denominator():
    value = sqrt((exp(ONE) + 1) / (1 - a))
    assert approximate(substitute(value, {"a": Exact.of(-3)})) == pytest.approx((mpmath.e + 1) ** 0.5 / 2)
    value = sqrt((exp(ONE) - 3) / (exp(ONE) - 4))
    assert approximate(value) == pytest.approx(((mpmath.e - 3) / (mpmath.e - 4)) ** 0.5)


def test_threads_that_make_the_same_value_share_its_atoms_and_divisors(monkeypatch):
    together, store = Barrier(2), weakref.KeyedRef

    def dawdling(*arguments):
        with suppress(BrokenBarrierError):
            together.wait(0.05)
        return store(*arguments)

    monkeypatch.setattr(weakref, "KeyedRef", dawdling)
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: exp(a * 7919) / (b + 7919), range(2))
    assert first == second
    assert first.divisors == second.divisors


def test_a_mode_is_not_written_by_the_assumptions_of_an_earlier_problem():
    value = exp(t / a + log(b * b) / 2)
    for facts, expected in ([(b, ">")], -3), ([], 3):
        with assuming(Assumptions(facts)):
            assert to_sympy(show(value)).subs({"b": -3, "t": 0}) == expected


@pytest.mark.parametrize("seed", range(40))
def test_quotients_of_exponentials_and_named_roots_agree_with_mpmath(seed):
    draw, with_mpmath = random.Random(seed), partial(at_precision, digits=60)
    root = zeros(Polynomial([1, 2, 3, 1]))[0].value
    leaves = [ONE, I, sqrt(two), root, exp(ONE), exp(I), sin(ONE), Exact.of(10**20), Exact.of(Fraction(1, 10**20))]
    w, x, y, z = draw.sample(leaves, 4)
    value, expected = (w + x) / (y - z), (with_mpmath(w) + with_mpmath(x)) / (with_mpmath(y) - with_mpmath(z))
    for part, number in (real_part(value), expected.real), (imaginary_part(value), expected.imag):
        assert abs(with_mpmath(part) - number) < abs(expected) / 10**30
    assert evaluate(show(value)) == value != value + leaves[-1]
