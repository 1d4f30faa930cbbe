"""A sheet from a file, which holds either problems to solve or a saved trace."""

from __future__ import annotations

import re
from contextlib import nullcontext
from pathlib import Path
from typing import BinaryIO

from symctrl.problems import limits
from symctrl.problems.decoding import decoded, opened
from symctrl.trace.solution import Sheet

_SAVED_TRACE = re.compile(r'\s*\{(?:\s*"\w+"\s*:\s*(?:\d+|"(?:[^"\\]|\\.)*")\s*,)*\s*"solutions"\s*:')


def sheet_from(source: Path | BinaryIO, timeout: float = 0) -> Sheet:
    name = str(source) if isinstance(source, Path) else "standard input"
    with opened(source) if isinstance(source, Path) else nullcontext(source) as stream:
        data = stream.read(limits.FILE_BYTES + 1)
        if is_saved := _is_saved_trace(data):
            data += stream.read()  # the limit is for problem files
    if is_saved:
        from symctrl.trace.restoring import load

        return load(decoded(data, name).lstrip("\ufeff"))
    from symctrl.problems.file import parse_sheet
    from symctrl.runner import solve_sheet

    return solve_sheet(parse_sheet(data, name), timeout)


def _is_saved_trace(data: bytes) -> bool:
    opening = data[: 1 << 14].replace(b"\0", b"").decode("ascii", "ignore")  # whatever the encoding
    return bool(_SAVED_TRACE.match(opening))
