"""A sheet from a file, which holds either problems to solve or a saved trace."""

from __future__ import annotations

import re
from pathlib import Path
from typing import BinaryIO

from symctrl.errors import InputError
from symctrl.problems import limits
from symctrl.trace.solution import Sheet

_SAVED_TRACE = re.compile(r'\s*\{(?:\s*"\w+"\s*:\s*(?:\d+|"(?:[^"\\]|\\.)*")\s*,)*\s*"solutions"\s*:')


def sheet_from(source: Path | BinaryIO, timeout: float = 0) -> Sheet:
    if not isinstance(source, Path):
        return _sheet_from_stream(source, "standard input", timeout)
    try:
        stream = source.open("rb")
    except (OSError, ValueError) as error:
        raise InputError(f"{source}: cannot read the file: {getattr(error, 'strerror', error)}") from None
    with stream:
        return _sheet_from_stream(stream, str(source), timeout)


def _sheet_from_stream(stream: BinaryIO, name: str, timeout: float) -> Sheet:
    from symctrl.problems.decoding import decoded
    from symctrl.problems.file import parse_sheet
    from symctrl.runner import solve_sheet
    from symctrl.trace.saved import load

    data = stream.read(limits.FILE_BYTES + 1)
    opening = data[: 1 << 14].replace(b"\0", b"").decode("ascii", "ignore")  # whatever the encoding
    if _SAVED_TRACE.match(opening):
        return load(decoded(data + stream.read(), name).lstrip("\ufeff"))
    return solve_sheet(parse_sheet(data, name), timeout)
