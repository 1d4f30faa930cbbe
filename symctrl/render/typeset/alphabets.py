"""The bold, script and double-struck letters of Unicode."""

import unicodedata

from symctrl.render.typeset.tree import Font

_VARIANT_NAMES = {"ϵ": "EPSILON SYMBOL", "ϑ": "THETA SYMBOL", "ϕ": "PHI SYMBOL", "ϱ": "RHO SYMBOL", "ϖ": "PI SYMBOL"}


def styled_letter(letter: str, font: Font) -> str:
    """Unicode's own character for a letter in a mathematical alphabet, or the letter if it has none."""
    name = _VARIANT_NAMES.get(letter) or unicodedata.name(letter).replace("LETTER ", "")
    name = name.removeprefix("LATIN ").removeprefix("GREEK ")
    alphabet = font.upper().replace("BOLD-", "BOLD ")
    for candidate in (f"MATHEMATICAL {alphabet} {name}", f"{alphabet} {name}"):
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return letter
