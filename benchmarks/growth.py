"""Start-up, and growth with the order of a matrix and with the number of problems."""

import json
import os
import random
import subprocess
import sys
import time
from compileall import compile_dir
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from problems import KINDS
from timing import seconds

import symctrl
from symctrl.problems.limits import ORDER

METHODS = ("laplace", "cayley-hamilton", "transform")
ORDERS = (4, 6, 8, 10, 12, 16, ORDER)
COMMAND = str(Path(sys.executable).with_name("symctrl"))


def process(*command: str) -> tuple[float, float]:
    """Seconds on the clock, and peak memory in MiB."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def start_up() -> None:
    compile_dir(Path(symctrl.__file__).parent, quiet=1)  # as an install does, and has done for SymPy
    commands = {
        "import sympy": (sys.executable, "-c", "import sympy"),
        "symctrl expm, 2×2": (COMMAND, "expm", "-A", "[0 1; -2 -3]"),
        "symctrl --help": (COMMAND, "--help"),
    }
    rounds = [{name: process(*command)[0] for name, command in commands.items()} for _ in range(9)]
    best = {name: min(each[name] for each in rounds) for name in commands}
    for name, taken in best.items():
        print(f"{name}: {taken:.2f} s, {taken / best['import sympy']:.2f} times the import")


def with_order(limit: float = 15) -> None:
    def solve(A, method):
        return symctrl.expm(A, method=method).render("latex")

    print(f"| kind | order | {' | '.join(METHODS)} |\n|{'---|' * (len(METHODS) + 2)}")
    for kind in ("distinct", "irreducible"):
        times: list[float | None] = [limit] * len(METHODS)
        for order in ORDERS:  # a method that has run out of time is not tried at a higher order
            A = KINDS[kind](order)
            times = [before and seconds(partial(solve, A, method), limit) for before, method in zip(times, METHODS)]
            print(f"| {kind} | {order} | {' | '.join(f'{t:.2f}' if t else 'time-out' for t in times)} |", flush=True)


def with_count() -> None:
    print("| problems | seconds | MiB |\n|---|---|---|")
    for count in (10, 100, 1000):
        draw = random.Random(0)
        matrices = ([[draw.randint(-5, 5) for _ in range(2)] for _ in range(2)] for _ in range(count))
        with TemporaryDirectory() as folder:
            sheet = Path(folder, "sheet.json")
            sheet.write_text(json.dumps({"problems": [{"task": "expm", "A": A} for A in matrices]}))
            taken, memory = process(COMMAND, "solve", str(sheet), "--format", "latex")
        print(f"| {count} | {taken:.1f} | {memory:.0f} |", flush=True)
