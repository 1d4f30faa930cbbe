"""Cut the Latin Modern fonts down to what an HTML page needs to carry. TeX's `kpsewhich` finds the originals.

pip install fonttools brotli
python docs/make_fonts.py
"""

import subprocess
from pathlib import Path

from fontTools import subset

from symctrl.render.typeset import commands
from symctrl.render.typeset.alphabets import styled_letter

FOLDER = Path(__file__).parent.parent / "templates/skins/font"
ASCII = set(map(chr, range(0x20, 0x7F)))
TEXT = ASCII | set(map(chr, range(0xA0, 0x180))) | set("–—‘’“”…−")


def mathematics() -> set[str]:
    signs = ASCII | set("\xa0−√˙¨ˉ˜ˆˇ⏞⏟ℎ") | set(commands.NEGATED.values())
    signs |= set("".join(node.text for node in (*commands.SYMBOLS.values(), *commands.OPERATORS.values())))
    letters = [sign for sign in signs if sign.isalnum()]
    capitals = [sign for sign in letters if sign.isupper()]
    signs |= {styled_letter(sign, font) for sign in letters for font in ("italic", "bold", "bold-italic")}
    return signs | {styled_letter(sign, font) for sign in capitals for font in ("script", "double-struck")}


def cut(original: str, name: str, characters: set[str], glyphs: dict[str, str] | None = None) -> None:
    path = subprocess.run(["kpsewhich", original], capture_output=True, text=True, check=True).stdout.strip()
    options = subset.Options(flavor="woff2", layout_features=["kern", "liga"], hinting=False, desubroutinize=True)
    font = subset.load_font(path, options, dontLoadGlyphNames=False)
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap.update({ord(sign): glyph for sign, glyph in (glyphs or {}).items()})
    cutter = subset.Subsetter(options)
    cutter.populate(text="".join(characters))
    cutter.subset(font)
    # The licence asks that a changed font take another name.
    for record in font["name"].names:
        if record.nameID in (1, 3, 4, 6):
            record.string = name
    font["CFF "].cff.fontNames = [name]
    subset.save_font(font, FOLDER / f"{name}.woff2", options)


if __name__ == "__main__":
    # The prime is the one cut for superscripts, which browsers do not pick unasked.
    cut("latinmodern-math.otf", "symctrl-math", mathematics(), {"′": "minute.st", "ˉ": "macron"})
    cut("lmroman10-regular.otf", "symctrl-regular", TEXT)
    cut("lmroman10-bold.otf", "symctrl-bold", TEXT)
