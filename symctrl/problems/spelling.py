"""Bring Unicode, LaTeX, MATLAB and NumPy spellings to one plain form, keeping track of where each character was."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from symctrl.problems import limits

# fmt: off
GREEK = dict(zip(
    "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    ("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
     "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
     "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"),
))
# fmt: on
LETTER = f"[A-Za-z{''.join(GREEK)}]"
BRANCH_SIGNAL = "[iuv][RLC]"  # the current in a circuit element, or the voltage across it
BREAK = "\u2063"  # ends a word without being a space
OPEN_ROWS, CLOSE_ROWS = "⟦", "⟧"  # a LaTeX matrix, in which only & and \\ separate
D_DT = "∂"

_CHARACTERS = {
    **dict.fromkeys("−‐‑‒–—―﹣˗", "-"),
    **dict.fromkeys("×·⋅∙•∗✕・", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("′’‘´ʹʼ`", "'"),
    **dict.fromkeys('″”“"＂', "''"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad\u2061\u200e\u200f", ""),
    **dict.fromkeys("\r\u2028\u2029\x85", "\n"),
    **dict.fromkeys("\u2062⟦⟧", BREAK),
    **dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " "),
    "‴": "'''", "⁗": "''''", "、": ",", "。": ".", "【": "[", "】": "]", "〔": "[", "〕": "]", "〖": "(", "〗": ")",
    "≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "!=", "ᵀ": "^T", "⊤": "T", "ˆ": "^", "∆": "Δ", "…": "...",
}  # fmt: skip
_COMMANDS = {
    **{name: letter for letter, name in GREEK.items()},
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "displaystyle", "hline", "rm"), ""),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), r"\frac"),
    "varepsilon": "ε", "vartheta": "θ", "varphi": "φ", "ell": "l", "cdot": "*", "times": "*", "div": "/", "pm": "±",
    "mp": "∓", "le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "lt": "<", "gt": ">",
    "top": "T", "intercal": "T", "prime": "'", "quad": " ", "qquad": " ", "lbrack": "[", "rbrack": "]", "sqrt": "√",
    **{name: BREAK + name + BREAK for name in ("sin", "cos", "tan", "sinh", "cosh", "exp", "ln", "log")},
}  # fmt: skip

_DECIMAL = re.compile(r"(?<![\d.])(\d*)[.。](\d+)(?:[eE]([-+−]?\d{1,3}))?|(?<![\w.])(\d+)()[eE]([-−]\d{1,3})")
_NAME = rf"{LETTER}{{1,20}}\d{{0,3}}(?:_(?:\w{{1,20}}|\{{\w{{1,20}}\}}))?"
_SUBSCRIPT = r"(?:\d{1,3}|_\d{1,3}|_[A-Za-z]{1,9}|_\{\w{1,20}\})?"
_ORDER = r"(?:\^?[{(]?(\d{1,3})[})]?)?"
_DT_ORDER = r"(?:\^?(\d{1,3})|\^[{(](\d{1,3})[})])?"


class Spelling:
    """`text` is the plain form, and `origins[i]` the position in the typed text that its character i came from."""

    def __init__(self, typed: str) -> None:
        if len(typed) > limits.VALUE_LENGTH:
            raise limits.too_large("the number of characters", limits.VALUE_LENGTH)
        self.text, self.origins = typed, list(range(len(typed) + 1))
        self.whole_names: set[str] = set()
        self.replace("\r\n", "\n")
        if typed.lstrip()[:1] in ("“", "‘", '"', "'"):  # from a word processor, or a shell that keeps quotes
            self.replace(r"""\A\s*.|[”“’"']\Z""", "")
        self.replace(r"(?m)(?:^|(?<=[\s;\]]))(?:#.*|%[ %]*\S.*)", "")
        self.replace("[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵃᵇᵏˢᵗ]+", _superscript)
        self.replace("[ₐ-ₜᵢᵣᵤᵥⱼ]+", lambda m: "_{" + unicodedata.normalize("NFKC", m[0]) + "}")
        self.replace(r"[^\x00-\x7f]|[\r\"`]", lambda m: _plain(m[0]))
        self._latex()
        self._code()

    def replace(self, pattern: str, new: str | Callable[[re.Match[str]], str]) -> None:
        pieces, origins, done = [], [], 0
        for match in re.finditer(pattern, self.text):
            piece = new if isinstance(new, str) else new(match)
            pieces += [self.text[done : match.start()], piece]
            origins += self.origins[done : match.start()]
            kept = piece[:1] == match[0][:1] and len(piece) <= len(match[0])
            start = match.start()
            origins += self.origins[start : start + len(piece)] if kept else [self.origins[start]] * len(piece)
            done = match.end()
        if pieces:
            self.text, self.origins = "".join(pieces) + self.text[done:], origins + self.origins[done:]

    def _latex(self) -> None:
        self.replace(
            r"\$|\\begin\{(?:equation|align|gather|cases)\w*\*?\}|\\end\{(?:equation|align|gather|cases)\w*\*?\}", ""
        )
        self.replace(r"\\\\(?:\[[\d.]+(?:pt|ex|em|mm)\])?|\\cr\b", ";")
        if "\\" not in self.text:
            return
        self.replace(r"\\[][()!]|\\(?:left|right)\.", "")
        self.replace(r"\\[,;: ]|~", " ")
        self.replace(r"\\(?=[{}_])", "")
        self.replace(r"\\begin\{(?:[bpB]?(?:small)?matrix\*?\}(?:\[[lcr]\])?|array\}\s*\{[lcr| ]*\})", OPEN_ROWS)
        self.replace(r"\\end\{(?:[bpB]?(?:small)?matrix\*?|array)\}", CLOSE_ROWS)
        self.replace(r"\\([A-Za-z]+)", lambda m: _COMMANDS.get(m[1], m[0]))
        fonts = r"\\(?:math(?:rm|bf|it|bb|sf)|text(?:rm|bf|it)?|operatorname|boldsymbol|bm)\s*\{([^{}]*)\}"
        self.replace(fonts, lambda m: m[1])
        self.replace(r"\^\{('+)\}|\^(')", lambda m: m[1] or m[2])
        self.replace(r"\\frac ?(\d) ?(\d)", lambda m: rf"\frac{{{m[1]}}}{{{m[2]}}}")

    def _code(self) -> None:
        self.replace(r"\.\.\.[ \t]*\n", " ")
        self.replace(r"\b(?:np|numpy|sp|sym|sympy|math|ct|control)\.(?=[A-Za-z])", "")
        self.replace(r",\s*dtype=\w+", "")
        self.replace(r"(?<=[])])\.T\b", "'")
        self.replace(r"(?<!\d)\.(?=[*/^'])", "")
        self.replace(r"\*\*", "^")
        self.replace(r"\+/-", "±")
        self.replace(r",? and ", ",")
        self.replace(r"■\(([^■]*)\)(?=\s*[])]|\s*$)", lambda m: OPEN_ROWS + m[1].replace("@", ";") + CLOSE_ROWS)
        self.replace(r"(?i)\bunit[ _-]?(?=step|impulse|ramp)", "")

    def drop_label(self) -> None:
        """Remove a leading `A =` or `G(s) =`, and undo the way MATLAB prints a scale factor or a fraction."""
        self.replace(rf"\A\s*(?:>> *)?{_NAME}(?: ?\((?:[a-z]|0|t_?0)\))?\s*:?=(?!=)", "")
        self.replace(r"\A\s*(?:[A-Z]\([sz]\) ?/ ?[A-Z]\([sz]\)|\\frac(?:\{[A-Z]\([sz]\)\}){2})\s*=", "")
        self.replace(r"\A\s*([\d.]+e[+-]\d+) \*[ \t]*\n([^][]*)\Z", lambda m: f"{m[1]}*[{m[2]}]")
        self.replace(
            r"\A\s*(\S.*)\n[ \t]*-{3,}[ \t]*\n(.+)\s*(?:Continuous-time.*\s*)?\Z", lambda m: f"({m[1]})/({m[2]})"
        )

    def join_lines(self) -> None:
        """A line that ends in an operator goes on."""
        self.replace(r"(?<=[-+*/=])[ \t]*\n\s*", " ")

    def use_pole_notation(self) -> None:
        """Allow `s1 = -1 and s_{2,3} = -2 +- j3`."""
        self.replace(r"\+-", "±")
        self.replace(r"(?<![\w.])(?:[spλμ]|lambda)(?:_?\{?\d(?:, ?\d){0,3}\}?)?\*? ?=", "")
        self.replace(r"(?<![A-Za-z_])[ij](?=\.?[0-9])", lambda m: m[0] + "*")

    def use_primes(self) -> None:
        """Write every derivative of a name with primes."""
        self.replace(r"&", "")
        self.replace(rf"\\(d{{1,4}})ot\s*(?:\{{\s*({_NAME})\s*\}}|({LETTER}))({_SUBSCRIPT})", self._dotted)
        self.replace(rf"([\u0307\u0308\u20db\u20dc])({_SUBSCRIPT})", lambda m: m[2] + "'" * _DOTS[m[1]])
        self.replace(rf"(?<=\w)(?<!\\)(?<!\\d)(?<!\\dd)_?(d{{1,4}})ot({_SUBSCRIPT})", lambda m: m[2] + "'" * len(m[1]))
        self.replace(
            rf"\b(?:diff|Derivative)\(({_NAME})(?:\(t\))?(?:, ?\(?t)?(?:, ?(\d{{1,3}}))?\)??\)(?<!\(t\))", self._diff
        )
        self.use_operators(rf" ?({_NAME})?(?:\(t\))?")

    def use_operators(self, target: str = "()") -> None:
        """Read d/dt, with any name that matches `target` standing above the line."""
        self.replace(rf"\\frac\s*\{{\s*d{_ORDER}{target}\s*\}}\s*\{{\s*d ?t{_DT_ORDER}\s*\}}", self._leibniz)
        self.replace(rf"(?<![a-z_])d{_ORDER}{target} ?/ ?dt{_DT_ORDER}(?![A-Za-z])", self._leibniz)
        self.replace(rf"(?<=[a-z])d{_ORDER}{target} ?/ ?dt{_DT_ORDER}(?![A-Za-z])", self._leibniz)
        self.replace(rf"\(({D_DT}+)\)", lambda m: m[1])

    def signals(self) -> set[str]:
        """The names that are differentiated, once `use_primes` has run. In `Ty'` that is y, in `vel'` the word."""
        primed = re.findall(r"(?<![A-Za-z_])([A-Za-z]{1,20})(\d*)'", self.text)
        words = {
            (run if len(run) > 2 and run.islower() else run[-1]) + digits
            for run, digits in primed
            if not re.fullmatch(BRANCH_SIGNAL, run) and not any(name in run for name in GREEK.values() if len(name) > 2)
        }
        return words | self.whole_names

    def _primed(self, name: str, order: int) -> str:
        if order > limits.ORDER:
            raise limits.too_large("the order of the derivative", limits.ORDER)
        self.whole_names.add(name)
        return BREAK + name + "'" * order

    def _dotted(self, match: re.Match[str]) -> str:
        return self._primed((match[2] or match[3]) + match[4], len(match[1]))

    def _leibniz(self, match: re.Match[str]) -> str:
        above, below = int(match[1] or 1), int(match[3] or match[4] or 1)
        if above != below:
            return "¿"
        return self._primed(match[2], above) if match[2] else D_DT * above

    def _diff(self, match: re.Match[str]) -> str:
        surplus = match[0].count("(") - match[0].count(")")
        return "(" * surplus + self._primed(match[1], int(match[2] or 1))


_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3, "\u20dc": 4}


def has_decimal(text: str) -> bool:
    """Whether a decimal that is not a whole number is typed."""
    for match in _DECIMAL.finditer(re.sub(r"\s[#%].*", "", unicodedata.normalize("NFKC", text[: limits.VALUE_LENGTH]))):
        whole, fraction, exponent = match.groups("")[:3] if match[2] else match.groups("")[3:]
        digits = whole + fraction
        if digits.strip("0") and len(digits.rstrip("0")) > len(whole) + int(exponent.replace("−", "-") or 0):
            return True
    return False


def _superscript(match: re.Match[str]) -> str:
    return "^{" + unicodedata.normalize("NFKC", match[0]) + "}"


def _plain(character: str) -> str:
    if character in _CHARACTERS:
        return _CHARACTERS[character]
    plain = unicodedata.normalize("NFKD", character)
    if unicodedata.decomposition(character).startswith("<fraction>"):
        return f"({plain.replace('⁄', '/')})"
    return "".join(_CHARACTERS.get(c, c) for c in plain)
