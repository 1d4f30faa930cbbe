"""Bring the many ways to write a derivative to one: a prime on a name, or an operator before an expression."""

from __future__ import annotations

import re
from functools import partial

from symctrl.problems import limits
from symctrl.problems.spelling import BRANCH_SIGNAL, BREAK, CLOSE_ROWS, D_DT, GREEK, LETTER, NAME, OPEN_ROWS, Spelling

_SUBSCRIPT = r"(?:\d{1,3}|_\d{1,3}|_[A-Za-z]{1,9}|_\{\w{1,20}\})?"
_ORDER = r"(?:\^?[{(]?(\d{1,3})[})]?)?"
_DT_ORDER = r"(?:\^?(\d{1,3})|\^[{(](\d{1,3})[})])?"
_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3, "\u20dc": 4}


def use_primes(spelling: Spelling) -> None:
    """Write every derivative of a name with primes."""
    _drop_layout(spelling)
    replace, primed = spelling.replace, partial(_primed, spelling)
    replace(
        rf"\\(d{{1,4}})ot\s*(?:\{{\s*({NAME})\s*\}}|({LETTER}))({_SUBSCRIPT})",
        lambda m: primed((m[2] or m[3]) + m[4], len(m[1])),
    )
    replace(rf" ?([{''.join(_DOTS)}])({_SUBSCRIPT})", lambda m: m[2] + "'" * _DOTS[m[1]])
    replace(rf"(?<![A-Za-z_])(d{{1,4}})ot\(({NAME})\)", lambda m: primed(m[2], len(m[1])))
    replace(rf"(?<=\w)(?<!\\)(?<!\\d)(?<!\\dd)_?(d{{1,4}})ot({_SUBSCRIPT})", lambda m: m[2] + "'" * len(m[1]))
    replace(rf"(?<={LETTER})('+)(_\d+|_[A-Za-z]+|_\{{\w+\}}|\d+(?![.\d(]))", lambda m: m[2] + m[1])
    replace(r"\^[{(]{1,2}(?:iv|IV)[})]{1,2}", "''''")
    replace(rf"({NAME})(?:\(t\))?\.diff\(", lambda m: f"diff({m[1]},")
    replace(rf"(?<![A-Za-z_])D\[({NAME})\(t\), ?(?:t|\{{t, ?(\d{{1,3}})\}})\]", lambda m: primed(m[1], int(m[2] or 1)))
    replace(
        rf"\b(?:diff|Derivative)\(({NAME})(?:\(t\))?(?:, ?\(t, ?(\d{{1,3}})\)|((?:, ?t)*)(?:, ?(\d{{1,3}}))?)\)",
        lambda m: primed(m[1], int(m[2] or m[4] or m[3].count("t") or 1)),
    )
    use_operators(spelling, rf" ?({NAME})?(?:\(t\))?")
    if other := re.search(rf"(?<![a-z_])d{_ORDER} ?[a-z](?: ?/ ?|\}}\{{)d([a-su-z])(?![A-Za-z])", spelling.text):
        raise spelling.fault("derivatives must be with respect to the time t", other.start(2))
    if "'" not in spelling.text:
        replace(r"(?<![A-Za-z_])D([2-9])(?=[yu](?![A-Za-z]))", lambda m: f"D^{m[1]} ")  # as in MATLAB's dsolve


def use_operators(spelling: Spelling, target: str = "()") -> None:
    """Read d/dt, with any name that matches `target` standing above the line."""
    if "d" not in spelling.text:
        return
    leibniz = partial(_leibniz, spelling)
    spelling.replace(r"\{([dt]\^\d)\}(?<!\^\{...\})", lambda m: m[1])  # MathType puts braces around everything
    spelling.replace(r"\{\{(d[^{}]*)\}\}", lambda m: "{" + m[1] + "}")
    spelling.replace(rf"\\frac\s*\{{\s*d{_ORDER}{target}\s*\}}\s*\{{\s*d ?t{_DT_ORDER}\s*\}}", leibniz)
    spelling.replace(r"\((d[\w^ ]{0,9}(?:\(t\))?)\)(?=/\(?dt)", lambda m: m[1])  # Word's linear form
    spelling.replace(r"(?<=/)\((dt(?:\^\d)?) ?\)", lambda m: m[1])
    spelling.replace(rf"(?<![a-z_])d{_ORDER}{target} ?/ ?dt{_DT_ORDER}(?![A-Za-z])", leibniz)
    spelling.replace(rf"(?<=[a-z])d{_ORDER}{target} ?/ ?dt{_DT_ORDER}(?![A-Za-z])", leibniz)
    spelling.replace(rf"\(({D_DT}+)\)", lambda m: m[1])


def signals_in(spelling: Spelling) -> set[str]:
    """The names that are differentiated, once `use_primes` has run. In `Ty'` that is y, in `vel'` the word."""
    primed = re.findall(r"(?<![A-Za-z_])([A-Za-z]{1,20})(\d*)'", spelling.text)
    words = {
        (run if (len(run) > 2 and run.islower()) or run == "th" else run[-1]) + digits
        for run, digits in primed
        if not re.fullmatch(BRANCH_SIGNAL, run) and not any(name in run for name in GREEK.values() if len(name) > 2)
    }
    return words | spelling.whole_names


def _drop_layout(spelling: Spelling) -> None:
    """Alignment, the numbers of equations, and the ways in which programs write x₁ and y(t)."""
    spelling.replace(rf"{OPEN_ROWS}([^{OPEN_ROWS}{CLOSE_ROWS}]*){CLOSE_ROWS}", lambda m: m[1] if "=" in m[1] else m[0])
    spelling.replace(rf"&(?![^{OPEN_ROWS}]*{CLOSE_ROWS})", "")
    spelling.replace(r"(?m)(?<=[^-+*/^=\s])[ \t]+\(\d{1,3}(?:[-.]\d{1,3}){0,2}[a-z]?\)[ \t]*$", "")
    spelling.replace(r"(?<=[\w'])\[t\]", "(t)")
    spelling.replace(r"(?<![A-Za-z_])(x(?:_?dot)?)\(([1-9]\d?)\)", lambda m: m[1] + m[2])


def _primed(spelling: Spelling, name: str, order: int) -> str:
    limits.check_derivative(order)
    spelling.whole_names.add(name)
    return BREAK + name + "'" * order


def _leibniz(spelling: Spelling, match: re.Match[str]) -> str:
    above, below = int(match[1] or 1), int(match[3] or match[4] or 1)
    if above != below:
        raise spelling.fault("the orders above and below the line of this derivative differ", match.start())
    return _primed(spelling, match[2], above) if match[2] else D_DT * above
