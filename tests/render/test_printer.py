import random
import re
from fractions import Fraction

import pytest
from render_kit import A, exp, grid, num, s, t, x, y

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Call, Name, Product, Rounded, Sum, Symbol
from symctrl.render import Options
from symctrl.render.answers import PythonPrinter
from symctrl.render.printer import Printer
from symctrl.render.to_sympy import to_sympy
from symctrl.render.typeset.parse import parse

root3 = Call("sqrt", num(3))
PRINTED = [
    (s + num(-3), "s - 3"),
    (s + num(-3) * x, "s - 3x"),
    (s + Rounded("-0.37431"), "s - 0.3743"),
    (s - Product((node.Power(Rounded("1.0"), t), x + y)), "s - (x + y)"),
    (Product((num(2), node.Power(Rounded("1.0"), t), x)), "2x"),
    (Product((node.Power(Rounded("1.00001"), t), x)), "1.000^t x"),
    (Rounded("-9.99999e-434294482"), r"-1.000 \times 10^{-434294481}"),
    (s - num(-3), "s - (-3)"),
    (s - (x + y), "s - (x + y)"),
    (s - num(-3) * x, "s - (-3x)"),
    (num(-2) * num(-3), "-2(-3)"),
    (num(2) * num(3), r"2 \cdot 3"),
    (num(2) * num("1/2"), r"2 \cdot \frac{1}{2}"),
    (num("3/2") / s, r"\frac{3/2}{s}"),
    (x / (s + x / y), r"\frac{x}{s + \dfrac{x}{y}}"),
    (grid([num("1/2") + x / y]), r"\begin{bmatrix} \dfrac{1}{2} + \dfrac{x}{y} \end{bmatrix}"),
    (Symbol("Kp") * Symbol("mu") * Symbol("mass"), r"K_p\mu\,\mathrm{mass}"),
    (Name("iR1", order=1) * Symbol("Vin"), r"\frac{di_{R1}}{dt}V_{in}"),
    (x * Symbol("i", 2) + Symbol("i", 1) ** 2, r"x\frac{d^2i}{dt^2} + \left(\frac{di}{dt}\right)^2"),
    (node.Derivative((s + x) * (s + y), s), r"\frac{d}{ds}\left[(s + x)(s + y)\right]"),
    (num(2) * exp(num(1)), "2e"),
    (num(1) * s, r"1 \cdot s"),
    (x * (x * (x - num(4)) + num(5)), r"x\left[x(x - 4) + 5\right]"),
    (num(-2) ** 2, "(-2)^2"),
    (num("1/2") ** 2, r"\left(\frac{1}{2}\right)^2"),
    ((x**2) ** 3, "(x^2)^3"),
    (exp(t) ** 2, "(e^{t})^2"),
    (exp(num("-1/2") * t), "e^{-t/2}"),
    (exp(-(num("3/2") * t)), "e^{-3t/2}"),
    (exp(-(x / (s * y) * t)), "e^{-xt/(sy)}"),
    (exp(num("1/2") * (t - num(1))), "e^{(t - 1)/2}"),
    (exp(-t) * Call("sin", num(2) * t), r"e^{-t}\sin 2t"),
    (Call("sin", t) * x, r"\sin(t)x"),
    (-Call("sin", t) * x, r"-\sin(t)x"),
    (x * -Call("sin", t) * y, r"x(-\sin t)y"),
    (Call("sin", t) * Call("cos", t), r"\sin t\cos t"),
    (Call("cos", t) ** 2, r"\cos^2 t"),
    (Call("cos", root3 * t), r"\cos(\sqrt{3}\,t)"),
    (exp(t) * Call("step", t - num(2)), r"e^{t} \cdot 1(t - 2)"),
    (node.Derivative(Call("impulse", t), t), r"\delta'(t)"),
    (Symbol("omega_n") * t, r"\omega_n t"),
    (Symbol("R1") * Symbol("lambda") * t, r"R_1\lambda t"),
    (Symbol("y", 2) + Symbol("y", 3), r"\ddot{y} + y^{(3)}"),
    (Name("v", "1", primes=2, bold=True), r"\mathbf{v}_1''"),
    (Name("Phi", arguments=(t,), bold=True), r"\boldsymbol{\Phi}(t)"),
    (Name("x", accent="bar", order=1, bold=True), r"\dot{\bar{\mathbf{x}}}"),
    (Name("alpha", star=True, arguments=(s,)), r"\alpha^{*}(s)"),
    (node.Inverse(A).T, r"(\mathbf{A}^{-1})^{\mathrm{T}}"),
    (node.MatrixExp(A, -t), r"e^{-\mathbf{A}t}"),
    (node.MatrixExp(A, t - s), r"e^{\mathbf{A}(t - s)}"),
    (Call("det", grid([1, 2], [3, 4])), r"\begin{vmatrix} 1 & 2 \\ 3 & 4 \end{vmatrix}"),
    (grid(["1/2"], [1]), r"\begin{bmatrix} \frac{1}{2} \\[3pt] 1 \end{bmatrix}"),
    (grid([1, 2], split=1), r"\left[\begin{array}{c|c} 1 & 2 \end{array}\right]"),
    (node.Integral(x + y, s, num(0), t), r"\int_{0}^{t} (x + y)\,ds"),
    (node.At(x + s, s, num(-1)), r"\left.(x + s)\right|_{s = -1}"),
    (node.Limit(s * x, s, node.Constant("infinity")), r"\lim_{s \to \infty} sx"),
    (node.Derivative(x + y, x, partial=True), r"\frac{\partial}{\partial x}(x + y)"),
    (node.InverseTransform(x), r"\mathcal{L}^{-1}\left[x\right]"),
    (num("0.313", True), "0.313"),
    (num("1234.5678", True), "1234.5678"),
    (num("2/3", True), "0.6667"),
    (Rounded("0.99999"), "1.000"),
    (Rounded("123456.7"), "123457"),
    (Rounded("0.000000000012345"), r"1.235 \times 10^{-11}"),
    (Rounded("2e-9") ** 2, r"(2.000 \times 10^{-9})^2"),
]


@pytest.mark.parametrize(("expr", "tex"), PRINTED)
def test_printed_as_people_write(expr, tex):
    assert Printer(Options()).tex(expr) == tex
    parse(tex)


def test_notation_follows_the_options():
    expr = Rounded("3.14159265") * node.Constant("i") * A
    assert Printer(Options(bold=False, imaginary="j", digits=6)).tex(expr) == "3.14159jA"


def random_tree(chance, depth):
    if not depth or chance.random() < 0.15:
        return chance.choice([x, y, num(2), num(-3), num(1), num(-1), num("1/2"), num("-5/3"), num("0.25", True)])
    parts = tuple(random_tree(chance, depth - 1) for _ in range(chance.randint(2, 3)))
    return chance.choice(
        [
            Sum(parts),
            Product(parts),
            Product(parts),
            -parts[0],
            parts[0] / parts[1],
            parts[0] ** 2,
            node.Group(parts[0]),
        ]
    )


def value(expr):
    match expr:
        case node.Number():
            return expr.value
        case Symbol():
            return VALUES[expr.name]
        case Sum():
            return sum(map(value, expr.terms))
        case Product():
            return value(expr.factors[0]) * (value(Product(expr.factors[1:])) if expr.factors[1:] else 1)
        case node.Negative():
            return -value(expr.operand)
        case node.Quotient():
            return value(expr.numerator) / value(expr.denominator)
        case node.Power():
            return value(expr.base) ** value(expr.exponent)
    return value(expr.inner)


VALUES = {"x": Fraction(7, 11), "y": Fraction(-13, 17)}


def read_python(source):
    return eval(re.sub(r"[0-9.]+", r"F('\g<0>')", source), {"F": Fraction, **VALUES})


def read_latex(tex):
    """As a person reads it: factors side by side are multiplied, and a/bc is not to be trusted."""
    assert not re.search(r"[-+] -|--|/[0-9.]*[xy0-9] ?[xy(]", tex)
    tex = re.sub(r"\\left|\\right| ", "", tex).replace("dfrac", "frac").replace(r"\cdot", "*").replace("}{", ")/(")
    while (start := tex.find(r"\frac")) >= 0:
        depths = [tex[start:end].count("{") - tex[start:end].count("}") for end in range(start + 6, len(tex) + 1)]
        end = start + 6 + depths.index(0)
        tex = f"{tex[:start]}({tex[start + 5 : end]}){tex[end:]}"
    tex = tex.translate(str.maketrans("{[]}", "(())"))
    return read_python(re.sub(r"(?<=[0-9xy)])(?=[xy(])", "*", tex).replace("^", "**"))


def test_what_is_printed_has_the_value_of_the_tree():
    chance = random.Random(1)
    for index in range(1200):
        tree = random_tree(chance, 3)
        try:
            expected = value(tree)
        except ZeroDivisionError:
            continue
        assert read_latex(Printer(Options()).tex(tree)) == expected, tree
        assert read_latex(Printer(Options()).tex(tree, "flat")) == expected, tree
        assert read_python(PythonPrinter().source(tree)) == expected, tree
        if index < 60:
            assert to_sympy(tree).subs(VALUES) == expected
