"""Which answers are right for controllability and observability. Any method's results may be given."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symctrl.problems.problem import Problem
from symctrl.solvers.marking import Equation, Key, Marking, Scene, Value, Verdict
from symctrl.solvers.marking.orders import in_any_order
from symctrl.solvers.marking.working import eigenvalue_working, krylov_working, posed_as


def marking(problem: Problem, _method: str) -> Marking:
    dual, A = problem.task == "observability", problem.square("A")
    port = problem.matrix("C", columns=A.height) if dual else problem.matrix("B", rows=A.height)
    verdict = "observable" if dual else "controllable"
    weaker, asking = ("detectable", "detectability") if dual else ("stabilizable", "stabilizability")

    def posed(**changes: str) -> Callable[[Problem], Problem]:
        return posed_as(problem.task, "A", "B", "C", "t1", **changes)

    return [
        *eigenvalue_working(A),
        krylov_working(A, port, dual=dual),
        gramian(posed(method="gramian")),
        Value("rank", needed=False),
        in_any_order(Key("modes", form="list", needed=False, via=posed(method="pbh")), repeats=False),
        Verdict(verdict),
        Verdict(weaker, needed=problem.flag(asking), via=posed(**{asking: "true"})),
    ]


def output(_problem: Problem, _method: str) -> Marking:
    return [Value("rank", needed=False), Verdict("output_controllable")]


def gramian(via: Callable[[Problem], Problem]) -> Value:
    def symmetric(scene: Scene) -> Iterator[Equation]:
        yield Equation("symmetric", scene.typed("W"), scene.typed("W").T)

    return Value("W", needed=False, via=via, properties=symmetric)
