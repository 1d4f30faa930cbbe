"""Writing output files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING
from zlib import crc32

from symctrl.errors import InputError

if TYPE_CHECKING:
    from symctrl.render import Options
    from symctrl.trace.solution import Sheet

FORMAT_OF_SUFFIX = {
    ".md": "markdown",
    ".markdown": "markdown",
    ".tex": "latex",
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".typ": "typst",
    ".txt": "text",
    ".json": "json",
}


def format_for(path: Path) -> str:
    if (found := FORMAT_OF_SUFFIX.get(path.suffix.lower())) is None:
        raise InputError(
            f"the format of {path} is not known; name a format, or end it in {', '.join(FORMAT_OF_SUFFIX)}"
        )
    return found


def save_sheet(sheet: Sheet, path: Path, format: str, options: Options) -> None:
    """The document, and in a folder beside it the figures that LaTeX or Markdown refers to."""
    from symctrl.render import render_with_files

    options = replace(options, figure_folder=_figure_folder(path))
    rendered = render_with_files(sheet, format or format_for(path), options)
    for name, data in rendered.files.items():
        write_atomically(path.parent / name, data)
    write_atomically(path, rendered.content)


def _figure_folder(path: Path) -> str:
    """In ASCII, which any TeX can open. A checksum stands for other letters, or two documents would share figures."""
    checksum = "" if path.stem.isascii() else f"-{crc32(os.fsencode(path.stem)):08x}"
    return re.sub(r"[^A-Za-z0-9-]+", "-", f"{path.stem}{checksum}-figures").lstrip("-")


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives the place to write. A reader of `path` sees the old file or the new one, never a part of either."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.getpid()}-{target.name[:100]}.tmp")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            yield path
            return
        target.parent.mkdir(exist_ok=True)
        yield draft
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
