"""symctrl's whole solution (solved, checked and rendered as LaTeX) beside the bare answers of SymPy and Lcapy."""

from collections import Counter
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


def main(limit: float) -> None:
    calls = {f"symctrl {task}": partial(ours, task) for task in PEERS}
    calls |= {name: call for peers in PEERS.values() for name, call in peers.items()}
    for call in calls.values():  # imports and templates are not part of the race
        call(sympy.Matrix([[0, 1, 0], [0, 0, 1], [-12, -19, -8]]))
    ratios: dict[str, list[float]] = {task: [] for task in (*PEERS, "expm against any of the four")}
    misses: Counter[tuple[str, str]] = Counter()
    print(f"| kind | order | {' | '.join(calls)} |\n|{'---|' * (len(calls) + 2)}")
    for kind, order, A in problems():
        row = {name: outcome(partial(call, A), limit) for name, call in calls.items()}
        cells = (f"{value * 1000:.0f}" if isinstance(value, float) else value for value in row.values())
        print(f"| {kind} | {order} | {' | '.join(cells)} |", flush=True)
        misses.update((name, value) for name, value in row.items() if isinstance(value, str))
        for label, found in ratios.items():
            rivals = PEERS.get(label) or [name for peers in PEERS.values() for name in peers]
            own = row[f"symctrl {label.split()[0]}"]
            if finished := [row[name] for name in rivals if isinstance(row[name], float)]:
                found.append(min(finished) / (own if isinstance(own, float) else limit))
    print(f"\nMilliseconds of processor time; the limit is {limit:g} s.\n")
    for label, found in ratios.items():
        print(f"{label}: {geometric_mean(found):.2f} times as fast as the fastest peer, on {len(found)} problems")
    for (name, what), count in sorted(misses.items()):
        print(f"{name}: {what} on {count}")
