"""symctrl's whole solution (solved, checked and rendered as LaTeX) beside the bare answers of SymPy and Lcapy."""

import warnings
from collections import Counter
from collections.abc import Iterable
from functools import partial
from statistics import geometric_mean

import sympy
from problems import problems
from timing import seconds

import symctrl

s, t = sympy.Symbol("s"), sympy.Symbol("t", positive=True)


def resolvent(A: sympy.Matrix) -> sympy.Matrix:
    return (s * sympy.eye(A.rows) - A).inv()


def by_lcapy(A: sympy.Matrix) -> object:
    """Entry by entry, since `StateSpace.phi` of Lcapy 1.26 raises an error under SymPy 1.14."""
    import lcapy

    return [lcapy.sexpr(entry.subs(s, lcapy.s.sympy))(lcapy.t, causal=True) for entry in resolvent(A)]


def ours(task: str, A: sympy.Matrix) -> str:
    return symctrl.solve(task, A=A).render("latex")


PEERS = {
    "expm": {
        "Matrix.exp": lambda A: (A * t).exp(),
        "inverse_laplace": lambda A: resolvent(A).applyfunc(lambda F: sympy.inverse_laplace_transform(F, s, t)),
        "Lcapy": by_lcapy,
    },
    "jordan": {"jordan_form": lambda A: A.jordan_form()},
}


def outcome(call, limit: float) -> float | str:
    try:
        return seconds(call, limit) or "time-out"
    except Exception:
        return "error"


def in_milliseconds(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value * 1000:.{int(value < 0.01)}f}"


def speed_ups(rows: list[dict[str, float | str]], task: str, peers: Iterable[str], limit: float) -> list[float]:
    """One for each problem that some peer finishes. If symctrl does not, it is charged the limit."""
    found = []
    for row in rows:
        own = row[f"symctrl {task}"]
        if finished := [row[name] for name in peers if isinstance(row[name], float)]:
            found.append(min(finished) / (own if isinstance(own, float) else limit))
    return found


def main(limit: float) -> None:
    warnings.filterwarnings("ignore", module="lcapy")
    calls = {f"symctrl {task}": partial(ours, task) for task in PEERS}
    calls |= {name: call for peers in PEERS.values() for name, call in peers.items()}
    for call in calls.values():  # imports and templates are not part of the race
        call(sympy.Matrix([[0, 1, 0], [0, 0, 1], [-12, -19, -8]]))
    print(f"| kind | order | {' | '.join(calls)} |\n|{'---|' * (len(calls) + 2)}")
    rows = []
    for kind, order, A in problems():
        rows.append({name: outcome(partial(call, A), limit) for name, call in calls.items()})
        print(f"| {kind} | {order} | {' | '.join(map(in_milliseconds, rows[-1].values()))} |", flush=True)
    print(f"\nMilliseconds of processor time; the limit is {limit:g} s.\n")
    ratios = {task: speed_ups(rows, task, peers, limit) for task, peers in PEERS.items()}
    ratios["both tasks"] = ratios["expm"] + ratios["jordan"]
    ratios["expm against any of the four"] = speed_ups(rows, "expm", PEERS["expm"] | PEERS["jordan"], limit)
    for label, found in ratios.items():
        print(f"{label}: {geometric_mean(found):.2f} times as fast as the fastest peer, on {len(found)} problems")
    misses = Counter((name, value) for row in rows for name, value in row.items() if isinstance(value, str))
    for (name, what), count in sorted(misses.items()):
        print(f"{name}: {what} on {count}")
