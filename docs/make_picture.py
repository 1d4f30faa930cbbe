"""Make page.png, the picture in the README: the first two pages of an answer key, as the PDF has them.

python docs/make_picture.py
"""

from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import typst
from PIL import Image, ImageOps

import symctrl

SHEET = """
title: Homework 2
course: Modern Control Theory
problems:
  - task: expm
    A: [0 1; -4 -4]
    method: cayley-hamilton
  - task: realize
    ode: y''' + 6y'' + 11y' + 6y = 2u
"""
GAP = 24


def pages() -> list[Image.Image]:
    with TemporaryDirectory() as folder:
        file = Path(folder) / "homework.yaml"
        file.write_text(SHEET)
        source = symctrl.solve_file(file).render("typst")
    # Drawn large and then reduced, since lines as thin as a pixel can drop out.
    files = typst.compile(source.encode(), format="png", ppi=330, ignore_system_fonts=True)
    pictures = (Image.open(BytesIO(png)).convert("RGB").reduce(3) for png in files)
    return [ImageOps.expand(picture, border=1, fill="#bbbbbb") for picture in pictures]


def main() -> None:
    left, right, *_ = pages()
    picture = Image.new("RGB", (2 * left.width + GAP, left.height), "white")
    picture.paste(left, (0, 0))
    picture.paste(right, (left.width + GAP, 0))
    picture.quantize(64, Image.Quantize.MAXCOVERAGE).save(Path(__file__).with_name("page.png"), optimize=True)


if __name__ == "__main__":
    main()
