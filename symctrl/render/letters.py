"""Symbols and names in LaTeX: Greek, subscripts, accents and dots."""

from __future__ import annotations

import re
from functools import lru_cache

from symctrl.algebra.expression import Name
from symctrl.errors import InputError

_GREEK_WORDS = """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho
    sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"""
GREEK = frozenset(_GREEK_WORDS.split())
_SYMBOL = re.compile(r"([A-Za-z]+)_?([A-Za-z0-9_]*)")
_SUFFIXED = re.compile(r"[A-Za-z](?:[A-Za-z]|in|out|ref|max|min)[0-9]*")
_DECORATED = re.compile(r"([A-Za-z]+?)(ddot|dot|bar|hat|tilde)")
_SUBSCRIPT = re.compile(r"[A-Za-z0-9_,+\-() ]*")


@lru_cache(maxsize=1024)
def symbol_tex(name: str, order: int = 0) -> str:
    """`omega_n` is ω with a subscript n, `R1` is R₁, `Kp` is Kₚ, and `thetadot` has its dot."""
    letters, sub = _parts(name)
    decorated = _DECORATED.fullmatch(letters)
    if decorated and _is_letter(decorated[1]):
        return _scripted(rf"\{decorated[2]}{{{_letter(decorated[1])}}}", sub, order)
    return _scripted(_letter(letters), sub, order)


def _parts(name: str) -> tuple[str, str]:
    """The letters and the subscript."""
    parts = _SYMBOL.fullmatch(name)
    if not parts:
        raise InputError(f"{name!r} cannot be printed as a symbol")
    if name in ("omegan", "omegad"):
        return "omega", name[-1]
    if _SUFFIXED.fullmatch(name) and parts[1] not in GREEK:
        return name[0], name[1:]
    return parts[1], parts[2]


def name_tex(name: Name, bold: bool) -> str:
    """The name without its arguments."""
    if not (name.letter.isascii() and name.letter.isalnum()):
        raise InputError(f"{name.letter!r} cannot be printed as a name")
    letter, sub = (name.letter, name.sub) if name.sub or name.bold or name.letter.isdigit() else _parts(name.letter)
    return _decorated(letter, sub, bold and name.bold, name.accent, name.primes, name.star, name.order)


@lru_cache(maxsize=1024)
def _decorated(letter: str, sub: str, bold: bool, accent: str, primes: int, star: bool, order: int) -> str:
    base = embolden(letter) if bold else _letter(letter)
    if accent:
        base = rf"\{accent}{{{base}}}"
    if 0 < primes <= 3 and not star and order <= 2:
        return _scripted(base, sub, order) + "'" * primes
    return _scripted(base, sub, order, (r"\prime" * primes if primes <= 3 else f"({primes})") + "*" * star)


def embolden(letter: str) -> str:
    return rf"\boldsymbol{{\{letter}}}" if letter in GREEK else rf"\mathbf{{{letter}}}"


def script(tex: str) -> str:
    """A subscript or superscript, in braces unless it is one character."""
    return tex if len(tex) == 1 else f"{{{tex}}}"


def _is_letter(word: str) -> bool:
    return len(word) == 1 or word in GREEK


def _letter(word: str) -> str:
    if word in GREEK:
        return "\\" + word
    return word if len(word) == 1 else rf"\mathrm{{{word}}}"


def _scripted(base: str, sub: str, order: int, marks: str = "") -> str:
    if order in (1, 2) and base in ("i", "j") and not marks:  # these have a dot already
        power = "^2" * (order == 2)
        return rf"\frac{{d{power}{_scripted(base, sub, 0)}}}{{dt{power}}}"
    if order in (1, 2):
        base = rf"\{'d' * order}ot{{{base}}}"
    elif order:
        marks += f"({order})"
    if sub:
        base += "_" + script(_subscript(sub))
    return f"{base}^{{{marks}}}" if marks else base


def _subscript(sub: str) -> str:
    if sub.isascii() and sub.isdigit():
        return sub
    if not _SUBSCRIPT.fullmatch(sub):
        raise InputError(f"{sub!r} cannot be printed as a subscript")
    return re.sub("[A-Za-z]+", _subscript_word, sub.replace("_", ",")).strip()


def _subscript_word(found: re.Match[str]) -> str:
    word = found[0]
    if word in GREEK:
        return rf"\{word} "
    if "bar" in word:  # the parts of a Kalman decomposition: cbar, cobar, cbarobar
        return re.sub("([A-Za-z])bar", r"\\bar{\1}", word)
    return word if len(word) <= 2 else rf"\mathrm{{{word}}}"
