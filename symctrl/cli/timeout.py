"""The --timeout option."""

from __future__ import annotations

import argparse

DEFAULT_SECONDS = 60.0


def add_timeout_option(parser: argparse.ArgumentParser) -> None:
    explanation = f"the time allowed for each problem (default {DEFAULT_SECONDS:g}; 0 for no limit)"
    parser.add_argument("--timeout", type=_seconds, default=DEFAULT_SECONDS, metavar="SECONDS", help=explanation)


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < 10**6:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"a number of seconds is wanted, not '{text}'")
