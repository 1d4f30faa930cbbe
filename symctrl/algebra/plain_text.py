"""An expression as one would type it, for error messages, which no template words."""

from __future__ import annotations

from symctrl.algebra import expression as ex


def typed(expr: ex.Expr, tight: bool = False) -> str:
    """With `tight`, it stands inside a product or a power and may need brackets."""
    match expr:
        case ex.Sum(terms):
            text = " + ".join(map(typed, terms)).replace("+ -", "- ")
        case ex.Negative(operand):
            text = "-" + typed(operand, isinstance(operand, ex.Sum))
        case ex.Product(factors):
            text = "*".join(typed(factor, True) for factor in factors)
        case ex.Quotient(above, below):
            text = f"{typed(above, True)}/{typed(below, True)}"
        case ex.Power(base, exponent):
            return f"{typed(base, True)}^{typed(exponent, True)}"
        case ex.Call(function, argument):
            return f"{function}({typed(argument)})"
        case ex.Number(value, decimal):
            text = f"{float(value):.6g}" if decimal else str(value)
            tight = tight and (value < 0 or "/" in text)
        case ex.Rounded(digits):
            return f"{float(digits):.6g}"
        case _:
            return str(getattr(expr, "name", None) or getattr(expr, "letter", "?"))
    return f"({text})" if tight else text
