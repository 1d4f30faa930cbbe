"""Make page.png, the picture in the README: the first page of each of two solutions, as the PDF has them.

python docs/make_picture.py
"""

from io import BytesIO
from pathlib import Path

import typst
from PIL import Image, ImageOps

import symctrl

PROBLEMS = [
    {"task": "expm", "A": "[0 1; -4 -4]", "method": "cayley-hamilton"},
    {"task": "realize", "G": "(2s + 5)/(s^3 + 6s^2 + 11s + 6)", "method": "controllable"},
]
GAP = 24


def first_page(task: str, **keys: str) -> Image.Image:
    source = symctrl.solve(task, **keys).render("typst").encode()
    pages = typst.compile(source, format="png", ppi=110, ignore_system_fonts=True)
    page = Image.open(BytesIO(pages[0] if isinstance(pages, list) else pages))
    return ImageOps.expand(page.convert("RGB"), border=1, fill="#bbbbbb")


def main() -> None:
    pages = [first_page(**problem) for problem in PROBLEMS]
    width, height = pages[0].size
    picture = Image.new("RGB", ((width + GAP) * len(pages) - GAP, height), "white")
    for index, page in enumerate(pages):
        picture.paste(page, ((width + GAP) * index, 0))
    picture.quantize(64, Image.Quantize.MAXCOVERAGE).save(Path(__file__).with_name("page.png"), optimize=True)


if __name__ == "__main__":
    main()
