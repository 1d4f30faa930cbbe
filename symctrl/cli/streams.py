"""Standard output, which may be a full disk or a pipe that nobody reads."""

import os
import sys

from symctrl.errors import InputError


def write_out(content: str | bytes) -> None:
    try:
        if isinstance(content, bytes):
            sys.stdout.buffer.write(content)
        else:
            sys.stdout.write(content)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        abandon_output()
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def abandon_output() -> None:
    """Or Python tries again on exit, and complains."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
