"""From a file to its text."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from symctrl.errors import InputError
from symctrl.problems.source import place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def opened(path: str | Path) -> Iterator[BinaryIO]:
    """Only the reading belongs in the block, since any OSError or ValueError in it is blamed on the file."""
    try:
        with open(path, "rb") as file:
            yield file
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {getattr(error, 'strerror', error)}") from None


def decoded(data: bytes, name: str) -> str:
    """A legacy code page cannot be told from the bytes, so the file has to name it in a `# coding:` line."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "")
    if not encoding and b"\0" in data[:200]:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    if not encoding and (declared := re.match(rb"(?:.*\n)??[ \t]*#.{0,80}?coding[:=] *([-\w.]{1,30})", data[:400])):
        encoding = declared[1].decode()
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{place(name, line)}the file is not {encoding or 'UTF-8'} text; save it as UTF-8, or name its encoding "
            "in a first line such as '# coding: gbk' or '# coding: cp1252'"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{place(name, 1)}unknown encoding '{encoding}'") from None


def cleaned(text: str) -> str:
    """Plain line ends, and empty lines for the Markdown fences and // or % comments that come with a paste."""
    text = re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    return re.sub(r"(?m)^(?:```\w*[ \t]*$|//.*|%[ %].*)", "", text)
