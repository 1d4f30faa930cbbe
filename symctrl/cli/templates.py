"""`symctrl templates DIR`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")


def run(arguments: argparse.Namespace) -> int:
    from symctrl.render import copy_templates

    copies = copy_templates(arguments.folder)
    print(f"symctrl: {len(copies)} templates are in {arguments.folder}; keep those that you change", file=sys.stderr)
    return 0
