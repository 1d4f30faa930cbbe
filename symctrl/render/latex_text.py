"""Text in LaTeX: special characters escaped, and other scripts marked for an engine that has their fonts."""

from __future__ import annotations

import re
import unicodedata

from symctrl.render.notices import notify
from symctrl.render.typeset.commands import SPELLINGS

_ESCAPES = str.maketrans({
    "\\": r"\textbackslash{}", "{": r"\{", "}": r"\}", "$": r"\$", "&": r"\&", "#": r"\#", "%": r"\%", "_": r"\_",
    "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}", ">": r"\textgreater{}",
    "|": r"\textbar{}", "[": "{[}", "]": "{]}", "`": r"\textasciigrave{}", "\n": " ",
})  # fmt: skip
_SPECIAL = re.compile(r"[^A-Za-z0-9 .,:;()']|,,|''")
_COMPARISON = re.compile(r"\\\\|\\([lg])t(?![A-Za-z])")
_LIGATURE = re.compile(r"([-',])(?=\1)")
_LONG_WORD = re.compile(r"[!-~]{30,}")

_LATIN = "\u00a0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017eȘșȚț–—‘’‚“”„†‡•…‰‹›€™"
"""What pdflatex reads by itself."""
_BEYOND_LATIN = re.compile(f"[^\x00-\x7f{_LATIN}]+")
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": ".",
    "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d", "\u0327": "c", "\u0331": "b",
}  # fmt: skip
_MARK_AFTER = re.compile("([A-Za-z])([" + "".join(_ACCENTS) + "])")
_GREEK_WORD = re.compile("[\u0370-\u03ff]{3}")
_VIETNAMESE = re.compile("[ƠơƯư\u1ea0-\u1ef9]+")
_SIGNS = {"′": "{}'", "″": "{}''", "⁻": "{}^{-}", "\u2009": r"\,", "\u202f": r"\,", "\u200b": "{}", "√": r"\surd"}
_SCRIPT_NAMES = {"cjk": "Chinese, Japanese or Korean", "latin": "Vietnamese", "other": "Greek or another script"}


class Escaper:
    def __init__(self) -> None:
        self.scripts: dict[str, str] = {}
        """A sample of each script that pdflatex cannot set."""

    def text(self, text: str) -> str:
        if not _SPECIAL.search(text) and (len(text) < 30 or not _LONG_WORD.search(text)):
            return text
        breakable = _LONG_WORD.sub(lambda found: "\0".join(re.findall(".{1,10}", found[0])), text)
        escaped = _LIGATURE.sub(r"\1{}", breakable.translate(_ESCAPES)).replace("\0", r"\allowbreak{}")
        return escaped if escaped.isascii() else self._unicode(escaped)

    def math(self, tex: str) -> str:
        if r"\lt" in tex or r"\gt" in tex:
            tex = _COMPARISON.sub(lambda found: {"l": "<", "g": ">"}.get(found[1], found[0]), tex)
        return tex if tex.isascii() else self._unicode(tex)

    def report(self) -> None:
        for script, sample in sorted(self.scripts.items()):
            notify(
                f'"{sample}" is {_SCRIPT_NAMES[script]}, which pdflatex cannot set: '
                "compile the document with xelatex or lualatex"
            )

    def _unicode(self, text: str) -> str:
        text = _MARK_AFTER.sub(lambda found: rf"\{_ACCENTS[found[2]]}{{{found[1]}}}", text)
        return _BEYOND_LATIN.sub(lambda found: self._stretch(found[0]), text)

    def _stretch(self, signs: str) -> str:
        """Signs and a few Greek letters are mathematics; a word needs a font."""
        spelt = [_spelt(sign) for sign in signs]
        if all(spelt) and not _GREEK_WORD.search(signs):
            return "".join(spelt)
        if _VIETNAMESE.fullmatch(signs):
            self.scripts.setdefault("latin", signs)
            return signs  # the usual font has these
        script = "cjk" if any(unicodedata.east_asian_width(sign) in "WF" for sign in signs) else "other"
        self.scripts.setdefault(script, signs[:12])
        # These scripts put no spaces between words, so a line may end after any character.
        shown = re.sub(r"(?<=\w)(?=\w)", r"\\allowbreak{}", signs) if script == "cjk" and len(signs) > 8 else signs
        return rf"\{script}text{{{shown}}}"


def _spelt(sign: str) -> str:
    """The sign in commands that pdflatex has, or nothing."""
    if tex := _SIGNS.get(sign) or SPELLINGS.get(sign):
        return rf"\ensuremath{{{tex.strip()}}}"
    style, _, code = unicodedata.decomposition(sign).partition(" ")
    if style in ("<sub>", "<super>") and (letter := chr(int(code.split()[0], 16))).isascii():
        return rf"\text{style[1:-1]}script{{{letter}}}"
    letter, *marks = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return ""
