"""Expressions in LaTeX. A tree is printed as it stands, with only the brackets that it needs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, get_args

from symctrl.algebra import expression as node
from symctrl.algebra.expression import Expr
from symctrl.errors import InputError
from symctrl.render import shapes
from symctrl.render.letters import name_tex, script, symbol_tex
from symctrl.render.numerals import exact_decimal, rounded_decimal, rounded_digits
from symctrl.render.options import Options
from symctrl.render.precedence import (
    MINUS_ONE,
    ONE,
    TRIGONOMETRIC,
    Typeset,
    bracket,
    flattened,
    fraction_parts,
    is_atom,
    is_doublet,
    is_loose,
    is_plain_argument,
    is_trigonometric,
    joint_between,
)

Style = Literal["line", "cell", "roomy", "flat"]
"""How fractions are set. In a `cell` one term over a number is small, in a `roomy` one none is, and in an
exponent they are `flat`, as a/b."""

_OPERATORS = {
    "sin": r"\sin", "cos": r"\cos", "tan": r"\tan", "sinh": r"\sinh", "cosh": r"\cosh", "log": r"\ln",
    "det": r"\det", "adj": r"\mathrm{adj}", "rank": r"\mathrm{rank}", "trace": r"\mathrm{tr}",
    "re": r"\mathrm{Re}", "im": r"\mathrm{Im}", "acos": r"\arccos",
}  # fmt: skip
_SIGNALS = {"step": "1", "impulse": r"\delta", "discrete_step": "1", "discrete_impulse": r"\delta"}
_TRANSFORMS = {"laplace": r"\mathcal{L}", "z": r"\mathcal{Z}"}
_OPEN_ENDED = (node.Derivative, node.Limit, node.Integral)
_MAY_SWALLOW = (node.Call, node.Power, node.Negative, *_OPEN_ENDED)
_MAY_BE_LOOSE = (node.Sum, Typeset)


class Printer:
    def __init__(self, options: Options) -> None:
        self.options = options
        self._roundings = 0
        self._exact: dict[Style, dict[int, str]] = {style: {} for style in get_args(Style)}
        """What has been printed, by the id of its tree."""
        self._rounded: dict[tuple[int, Style], str] = {}
        """The same for the trees in which a number had to be rounded."""
        self._printed: list[Expr] = []
        """Holding on to a tree keeps its id from being used again."""

    def forget(self) -> None:
        self._exact = {style: {} for style in self._exact}
        self._rounded.clear()
        self._printed.clear()

    def side(self, expr: Expr, style: Style = "line") -> tuple[str, bool]:
        """The LaTeX, and whether a number in it had to be rounded."""
        before = self._roundings
        return self.tex(expr, style), self._roundings > before

    def tex(self, expr: Expr, style: Style = "line") -> str:
        if tex := self._exact[style].get(id(expr)):
            return tex
        if self._rounded and (tex := self._rounded.get((id(expr), style))):
            self._roundings += 1
            return tex
        before = self._roundings
        tex = self._tex(expr, style)
        if self._roundings == before:
            self._exact[style][id(expr)] = tex
        else:
            self._rounded[id(expr), style] = tex
        self._printed.append(expr)
        return tex

    def _tex(self, expr: Expr, style: Style) -> str:
        match expr:
            case node.Product():
                return self._flat(expr) if style == "flat" else self.product(expr.factors, style)
            case node.Sum():
                return " ".join(signed([self.tex(term, style) for term in expr.terms])) or "0"
            case node.Name():
                tex = name_tex(expr, self.options.bold)
                if not expr.arguments:
                    return tex
                return tex + shapes.parentheses(", ".join([self.tex(argument, "flat") for argument in expr.arguments]))
            case node.Number():
                return self._number(expr, style)
            case node.Grid():
                return shapes.matrix(self.cells(expr.rows), expr.split)
            case node.Symbol():
                return symbol_tex(expr.name, expr.order)
            case node.Negative():
                operand = self.tex(expr.operand, style)
                bare = not is_loose(expr.operand) and not operand.startswith("-")
                return "-" + (operand if bare else bracket(operand, expr.operand))
            case node.Call():
                return self._call(expr, style)
            case node.Power():
                return self._power(expr.base, self.tex(expr.exponent, "flat"), style)
            case node.Quotient() if style == "flat":
                return self._flat(expr)
            case node.Quotient():
                simple = isinstance(expr.denominator, node.Number) and not is_loose(expr.numerator)
                large = style == "roomy" or (style == "cell" and not simple)
                inner: Style = "cell" if large or style == "line" else "line"
                above = self.tex(expr.numerator, "flat" if isinstance(expr.numerator, node.Number) else inner)
                return rf"\{'d' * large}frac{{{above}}}{{{self.tex(expr.denominator, inner)}}}"
            case node.Blocks():
                return shapes.matrix(self.cells(expr.rows))
            case node.Group():
                return bracket(self.tex(expr.inner, style), expr.inner)
            case node.Rounded():
                self._roundings += 1
                return rounded_digits(expr.digits, self.options.digits)
            case node.Constant():
                return {"pi": r"\pi", "i": self.options.imaginary, "infinity": r"\infty"}[expr.name]
            case node.Transpose():
                return self._power(expr.matrix, r"\mathrm{T}", style)
            case node.Inverse():
                return self._power(expr.matrix, "-1", style)
            case node.MatrixExp():
                return self._matrix_exp(expr)
            case Typeset():
                return expr.tex
        return self._calculus(expr, style)

    def cells(self, rows: Sequence[Sequence[Expr]]) -> list[list[str]]:
        cells = self._entries(rows, "cell")
        body = "".join(map("".join, cells))
        return self._entries(rows, "roomy") if r"\dfrac" in body and r"\frac" in body else cells

    def _entries(self, rows: Sequence[Sequence[Expr]], style: Style) -> list[list[str]]:
        known = self._exact[style].get
        return [[known(id(entry)) or self.tex(entry, style) for entry in row] for row in rows]

    def product(self, factors: Sequence[Expr], style: Style = "line") -> str:
        return "".join(map("".join, self.factors(factors, style))) or "1"

    def factors(self, factors: Sequence[Expr], style: Style = "line") -> list[tuple[str, str]]:
        """Each factor, after what joins it to the one before."""
        kinds = set(map(type, factors))
        if node.Product in kinds or node.Power in kinds:
            factors = self._without_ones(flattened(factors))
        printed: list[tuple[str, str]] = []
        last, left = len(factors) - 1, ""
        for index, factor in enumerate(factors):
            # A minus after the first factor is about to get brackets, which close it.
            if index < last and isinstance(factor, _MAY_SWALLOW) and not (index and isinstance(factor, node.Negative)):
                tex = self._closed(factor, factors[index + 1], style)
            else:
                tex = self.tex(factor, style)
            if (index and tex.startswith("-")) or (last and isinstance(factor, _MAY_BE_LOOSE) and is_loose(factor)):
                tex = bracket(tex, factor)
            printed.append((joint_between(factors[index - 1], left, factor, tex) if index else "", tex))
            left = tex
        return printed

    def _without_ones(self, factors: list[Expr]) -> list[Expr]:
        kept = [factor for factor in factors if not _rounds_to_one(factor)]
        if not 0 < len(kept) < len(factors):
            return factors
        self._roundings += 1
        return [node.Group(factor) if is_loose(factor) else factor for factor in kept]

    def _closed(self, factor: Expr, following: Expr, style: Style) -> str:
        """A factor that must not swallow the next one, as sin t would in sin t · x."""
        if isinstance(factor, node.Call) and factor.function == "exp":
            return self.tex(factor, style)
        if isinstance(factor, node.Call):
            return self._call(factor, style, closed=not is_trigonometric(following))
        if isinstance(factor, node.Power):
            return self._power(factor.base, self.tex(factor.exponent, "flat"), style, closed=True)
        if isinstance(factor, node.Negative) and not isinstance(factor.operand, (node.Number, node.Sum)):
            inner = self.factors((factor.operand, following), style)[: len(flattened([factor.operand]))]
            if inner and not inner[0][1].startswith("-"):
                return "-" + "".join(joint + tex for joint, tex in inner)
        tex = self.tex(factor, style)
        return bracket(tex, factor) if isinstance(factor, _OPEN_ENDED) and not is_doublet(factor) else tex

    def _number(self, number: node.Number, style: Style) -> str:
        value = number.value
        top, bottom = value.as_integer_ratio()
        if bottom == 1:
            return str(top)
        if number.decimal:
            exact = exact_decimal(value, self.options.digits)
            self._roundings += exact is None
            return exact or rounded_decimal(value, self.options.digits)
        if style == "flat":
            return str(value)
        return rf"{'-' * (top < 0)}\{'d' * (style == 'roomy')}frac{{{abs(top)}}}{{{bottom}}}"

    def _flat(self, expr: Expr) -> str:
        """A product or quotient on one level, such as −3t/2."""
        above, below = fraction_parts(expr)
        sign = ""
        if len(above) > 1 and below and above[0] in (ONE, MINUS_ONE):
            sign = "-" * (above.pop(0) == MINUS_ONE)
        top = self.product([node.Group(part) if below and is_loose(part) else part for part in above], "flat")
        if sign:
            top = sign + (shapes.parentheses(top) if top.startswith("-") else top)
        if not below:
            return top
        if len(below) > 1:
            below = [node.Group(part) if fraction_parts(part)[1] else part for part in below]
        bottom = self.product(below, "flat")
        single = len(below) == 1 and (is_atom(below[0], bottom) or isinstance(below[0], (node.Power, node.Call)))
        return f"{top}/{bottom if single else shapes.parentheses(bottom)}"

    def _power(self, base: Expr, exponent: str, style: Style, closed: bool = False) -> str:
        if isinstance(base, node.Call) and base.function in TRIGONOMETRIC and exponent.isdigit():
            return self._call(base, style, closed, power="^" + script(exponent))
        tex = self.tex(base, style)
        if not is_atom(base, tex):
            tex = bracket(tex, base)
        return f"{tex}^{script(exponent)}"

    def _call(self, call: node.Call, style: Style, closed: bool = False, power: str = "") -> str:
        function, argument = call.function, call.argument
        if function == "exp":
            return "e" if argument == ONE else f"e^{{{self.tex(argument, 'flat')}}}"
        if function == "det" and isinstance(argument, node.Grid):
            return shapes.matrix(self.cells(argument.rows), argument.split, determinant=True)
        tex = self.tex(argument, "line" if function == "sqrt" and style != "flat" else style)
        if function == "sqrt":
            return rf"\sqrt{{{tex}}}"
        if function == "abs":
            return rf"\left|{tex}\right|"
        if function == "factorial":
            return (tex if is_atom(argument, tex) else bracket(tex, argument)) + "!"
        if function in _SIGNALS:
            return _SIGNALS[function] + shapes.parentheses(tex)
        operator = _OPERATORS[function] + power
        if isinstance(argument, (node.Grid, node.Blocks, node.Group)):
            return operator + tex
        if not closed and is_plain_argument(argument, function in TRIGONOMETRIC) and r"\times" not in tex:
            return operator + (r"\," if operator.startswith(r"\mathrm") else " ") + tex
        return operator + bracket(tex, argument)

    def _matrix_exp(self, expr: node.MatrixExp) -> str:
        factors = (expr.matrix,) if expr.time == ONE else (expr.matrix, expr.time)
        if isinstance(expr.time, node.Negative):
            exponent: Expr = node.Negative(node.Product((expr.matrix, expr.time.operand)))
        elif isinstance(expr.time, node.Number) and expr.time != ONE:
            exponent = node.Negative(expr.matrix) if expr.time == MINUS_ONE else node.Product(factors[::-1])
        else:
            exponent = node.Product(factors)
        tex = self.tex(exponent, "flat")
        return r"\mathrm{exp}" + shapes.parentheses(self.tex(exponent)) if r"\begin" in tex else f"e^{{{tex}}}"

    def _calculus(self, expr: Expr, style: Style) -> str:
        match expr:
            case node.Derivative():
                return self._derivative(expr, style)
            case node.Integral():
                limits = f"_{{{self.tex(expr.lower, 'flat')}}}^{{{self.tex(expr.upper, 'flat')}}}"
                return rf"\int{limits} {self._operand(expr.integrand, style)}\,d{self.tex(expr.variable)}"
            case node.At(lower=None):
                point = f"{self.tex(expr.variable)} = {self.tex(expr.point, 'flat')}"
                return rf"\left.{self._operand(expr.operand, style)}\right|_{{{point}}}"
            case node.At(lower=Expr() as lower):
                start = f"{self.tex(expr.variable)} = {self.tex(lower, 'flat')}"
                operand = self.tex(expr.operand, style)
                tall = shapes.is_tall(operand)
                enclosed = rf"\left[{operand}\right]" if tall else rf"\Bigl[{operand}\Bigr]"
                if isinstance(expr.operand, node.Grid):
                    enclosed = rf"\left.{operand}\right|"
                return f"{enclosed}_{{{start}}}^{{{self.tex(expr.point, 'flat')}}}"
            case node.Limit():
                approach = rf"{self.tex(expr.variable)} \to {self.tex(expr.point, 'flat')}"
                return rf"\lim_{{{approach}}} {self._operand(expr.operand, style)}"
            case node.Transform() | node.InverseTransform():
                inverse = "^{-1}" * isinstance(expr, node.InverseTransform)
                operand = self.tex(expr.operand, style)
                enclosed = operand if isinstance(expr.operand, (node.Grid, node.Blocks)) else rf"\left[{operand}\right]"
                return _TRANSFORMS[expr.kind] + inverse + enclosed
        raise InputError(f"{type(expr).__name__} cannot be printed")

    def _derivative(self, expr: node.Derivative, style: Style) -> str:
        if isinstance(expr.operand, node.Call) and is_doublet(expr):
            marks = "'" * expr.order if expr.order <= 3 else f"^{{({expr.order})}}"
            return rf"\delta{marks}{shapes.parentheses(self.tex(expr.operand.argument, style))}"
        d = r"\partial " if expr.partial else "d"
        power = "^" + script(str(expr.order)) if expr.order != 1 else ""
        fraction = r"\dfrac" if style in ("cell", "roomy") else r"\frac"
        below = d + self._power(expr.variable, str(expr.order), style) if power else d + self.tex(expr.variable)
        operand = self.tex(expr.operand, style)
        if isinstance(expr.operand, (node.Symbol, node.Name)):
            return f"{fraction}{{{d}{power} {operand}}}{{{below}}}"
        if isinstance(expr.operand, (node.Sum, node.Negative, node.Product, node.Quotient, node.Number)):
            operand = bracket(operand, expr.operand)
        return f"{fraction}{{{d.strip()}{power}}}{{{below}}}{operand}"

    def _operand(self, expr: Expr, style: Style) -> str:
        tex = self.tex(expr, style)
        return bracket(tex, expr) if is_loose(expr) or tex.startswith("-") else tex


def signed(terms: Sequence[str]) -> list[str]:
    """The terms of a sum, each but the first with its sign in front."""
    return [*terms[:1], *["- " + term[1:] if term[:1] == "-" else "+ " + term for term in terms[1:]]]


def _rounds_to_one(factor: Expr) -> bool:
    """A power of what is 1 in all its digits, such as the modulus of a root on the unit circle."""
    return isinstance(factor, node.Power) and isinstance(factor.base, node.Rounded) and factor.base.digits == "1.0"
