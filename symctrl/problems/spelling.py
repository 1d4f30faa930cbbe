"""Bring Unicode, LaTeX, MATLAB, NumPy and Mathematica spellings to one plain form, and keep each character's place."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from symctrl.problems import limits
from symctrl.problems.source import Fault

# fmt: off
GREEK = dict(zip(
    "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    ("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
     "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
     "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"),
))
# fmt: on
LETTER = f"[A-Za-z{''.join(GREEK)}]"
NAME = rf"{LETTER}{{1,20}}\d{{0,3}}(?:_(?:\w{{1,20}}|\{{\w{{1,20}}\}}))?"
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
    "《": "<", "》": ">", "和": ",",
}  # fmt: skip
_COMMANDS = {
    **{name: letter for letter, name in GREEK.items()},
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "displaystyle", "hline", "rm"), ""),
    **dict.fromkeys(("bigg", "Bigg", "textstyle", "nonumber", "notag", "bf"), ""),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), r"\frac"),
    "varepsilon": "ε", "vartheta": "θ", "varphi": "φ", "ell": "l", "cdot": "*", "times": "*", "div": "/", "pm": "±",
    "mp": "∓", "le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "lt": "<", "gt": ">",
    "top": "T", "intercal": "T", "prime": "'", "quad": " ", "qquad": " ", "lbrack": "[", "rbrack": "]", "sqrt": "√",
    "circ": "°", "ast": "*", "in": "∈",
    **{name: BREAK + name + BREAK for name in ("sin", "cos", "tan", "sinh", "cosh", "exp", "ln", "log")},
}  # fmt: skip

_DECIMAL = re.compile(r"(?<![\d.])(\d*)[.。](\d+)(?:[eE]([-+−]?\d{1,3}))?|(?<![\w.])(\d+)()[eE]([-−]\d{1,3})")
_ALREADY_PLAIN = re.compile(r"(?:[-0-9 ;,/()\[\]]|\+(?!/)|[A-WYZa-wyz](?![A-Za-z]))*+")
"""Whole numbers, single letters and signs, to which none of the rules applies."""
_FONT = r"\\(?:math(?:rm|bf|it|bb|sf)|text(?:rm|bf|it)?|operatorname|boldsymbol|bm|vec)"
_CALLS = {
    **dict.fromkeys(("asarray", "tensor", "sym", "MatrixForm"), "array"),
    "IdentityMatrix": "eye", "DiagonalMatrix": "diag", "HeavisideTheta": "step", "TransferFunction": "tf",
}  # fmt: skip


class Spelling:
    """`text` is the plain form, and `origins[i]` the position in the typed text that its character i came from."""

    def __init__(self, typed: str) -> None:
        if len(typed) > limits.VALUE_LENGTH:
            raise limits.too_large("the number of characters", limits.VALUE_LENGTH)
        self.typed, self.text, self.origins = typed, str(typed), list(range(len(typed) + 1))
        self.whole_names: set[str] = set()
        if _ALREADY_PLAIN.fullmatch(typed):
            return
        self.replace("\r\n", "\n")
        if typed.lstrip()[:1] in ("“", "‘", '"', "'"):  # from a word processor, or a shell that keeps quotes
            self.replace(r"""\A\s*.|[”“’"']\Z""", "")
        self.replace(r"(?m)(?:^|(?<=[\s;\]]))(?:#.*|%[ %]*\S.*)", "")
        if not typed.isascii():
            self._unicode()
        self.replace(r"[\r\"`]", lambda m: _plain(m[0]))
        if "\\" in self.text or "$" in self.text:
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

    def fault(self, message: str, position: int) -> Fault:
        return Fault(message, self.typed, self.origins[position])

    def _unicode(self) -> None:
        self.replace("……", "^")  # what that key gives on a Chinese keyboard
        self.replace(rf"([¨˙])({LETTER})", lambda m: m[2] + _plain(m[1]).strip())  # a PDF puts the dots first
        self.replace("[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵃᵇᵏˢᵗ]+", _superscript)
        self.replace("[ₐ-ₜᵢᵣᵤᵥⱼ]+", lambda m: "_{" + unicodedata.normalize("NFKC", m[0]) + "}")
        self.replace(r"[^\x00-\x7f]", lambda m: _plain(m[0]))
        self.replace(r"■\d?\(([^■]*)\)(?=\s*[])]|\s*$)", lambda m: OPEN_ROWS + m[1].replace("@", ";") + CLOSE_ROWS)

    def _latex(self) -> None:
        self.replace(r"\\\[([A-Z][a-z]+)\]", lambda m: _COMMANDS.get(m[1].lower(), m[0]))  # Mathematica's \[Omega]
        self.replace(r"\$|\\(?:begin|end)\{(?:equation|align|gather|cases|split)\w*\*?\}", "")
        self.replace(r"\\\\(?:\[[\d.]+(?:pt|ex|em|mm)\])?|\\cr\b", ";")
        if r"\right." in self.text:
            self.replace(r"\\left\\\{", "")
        self.replace(r"\\[][()!]|\\(?:left|right)\.|\\(?:[hv]?phantom|hspace|tag|label)\*?\{[^{}]*\}", "")
        self.replace(r"\\[,;: ]|~", " ")
        self.replace(r"\\(?=[{}_])", "")
        columns = r"\{(?:[lcr| ]*|\*\{\d+\}\{?[lcr]\}?)\}"
        self.replace(rf"\\begin\{{(?:[bpB]?(?:small)?matrix\*?\}}(?:\[[lcr]\])?|array\}}\s*{columns})", OPEN_ROWS)
        self.replace(r"\\end\{(?:[bpB]?(?:small)?matrix\*?|array)\}", CLOSE_ROWS)
        self.replace(r"\{\\(?:rm|bf|it)(?: +|\{)(\w+)(?:(?<=\{\w)\})?\}", lambda m: "\\mathrm{" + m[1] + "}")
        self.replace(r"\\([A-Za-z]+)", lambda m: _COMMANDS.get(m[1], m[0]))
        self.replace(rf"{_FONT}\s*\{{([^{{}}]*)\}}", lambda m: m[1])
        self.replace(rf"{_FONT}(?![A-Za-z]) *", "")
        self.replace(r"\^\{( *'[' ]*)\}|\^(')", lambda m: (m[1] or m[2]).replace(" ", ""))
        self.replace(r"\^\{?°\}?", "°")
        self.replace(r"\\frac ?([A-Za-z\d]) ?([A-Za-z\d])(?!_)", lambda m: rf"\frac{{{m[1]}}}{{{m[2]}}}")
        self.replace(r"\{([^{}\\]*)\\over(?![a-z])([^{}]*)\}", lambda m: rf"{{\frac{{{m[1]}}}{{{m[2]}}}}}")

    def _code(self) -> None:
        self.replace(r"\.\.\.[ \t]*\n", " ")
        self.replace(r"(?<!\d)\.(?=[*/^'])|(?<![\d.])\.(?=\s*\Z)", "")
        self.replace(r"\*\*", "^")
        self.replace(r"\+/-", "±")
        self.replace(r"(?<=[\d.])\*\^(?=-?\d)", "e")
        self.replace(r"(?<![\w.])([\d.]+) ?°", lambda m: f"({m[1]}*π/180)")
        if not re.search("[A-Za-z]", self.text):
            return
        self.replace(r"\b(?:np|numpy|sp|sym|sympy|math|torch|ct|control|signal)\.(?=[A-Za-z])", "")
        self.replace(r",\s*(?:dtype=\w+|float|int)(?=\))|//\s*MatrixForm|\b(?:float|int)(?:32|64)(?=\()", "")
        self.replace(rf"\b(?:{'|'.join(_CALLS)})(?=[(\[])", lambda m: _CALLS[m[0]])
        self.replace(r"\b(?:matrix|array)\('{1,2}([^'()]*)'{1,2}\)", lambda m: f"[{m[1]}]")
        self.replace(r"\b(?:Rational|Fraction)\((-?\d+), ?(\d+)\)", lambda m: f"({m[1]}/{m[2]})")
        self.replace(r"\bzpk\(\[ *\],", "zpk(")
        self.replace(r"(?<=[])])\.T\b", "'")
        self.replace(r"(?<=\d) ?[xX] ?(?=10\^)", "*")
        self.replace(r",? and ", ",")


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
