"""The time and peak memory of `symctrl variants` on the five-problem sheet: python benchmarks/variants.py [COUNT ...].

Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SHEET = Path(__file__).parent.parent / "examples" / "variants" / "sheet.yaml"
COUNTS = (200, 2000)
BYTES_IN_RUSAGE_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Measurement:
    count: int
    distinct: int
    seconds: float
    processor_seconds: float
    peak_mebibytes: float
    """Of the largest process, whether that is the main one or a worker."""


def measure(count: int, sheet: Path = SHEET, jobs: int = 2) -> Measurement:
    """A cold run of the command, to LaTeX with figures."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--count", str(count), "--seed", "7", "--jobs", str(jobs), "--format", "latex", "-o", folder]
        start = time.perf_counter()
        with subprocess.Popen([sys.executable, "-m", "symctrl", "variants", sheet, *options]) as process:
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status or len(list(Path(folder).glob("keys/*.tex"))) != count:
            raise RuntimeError(f"symctrl variants did not write {count} keys")
        distinct = _fewest_distinct(Path(folder))
    peak = usage.ru_maxrss * BYTES_IN_RUSAGE_UNIT / 2**20
    return Measurement(count, distinct, seconds, usage.ru_utime + usage.ru_stime, peak)


def _fewest_distinct(folder: Path) -> int:
    """Over the problems of the sheet, each counted on its own."""
    sheets = [path.read_text("utf-8").split("\n  - ")[1:] for path in folder.glob("problems/*.yaml")]
    return min(len(set(versions)) for versions in zip(*sheets))


def main(counts: tuple[int, ...] = COUNTS) -> None:
    print("| Variants | Distinct | Wall time | Processor time | Peak memory of a process |\n|--:|--:|--:|--:|--:|")
    for run in map(measure, counts):
        times = f"{run.seconds:.1f} s | {run.processor_seconds:.1f} s"
        print(f"| {run.count} | {run.distinct} | {times} | {run.peak_mebibytes:.0f} MiB |", flush=True)


if __name__ == "__main__":
    main(tuple(map(int, sys.argv[1:])) or COUNTS)
