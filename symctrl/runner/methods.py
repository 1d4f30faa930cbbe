"""Solving one problem by the method it names, by the usual one, or by all."""

from __future__ import annotations

from dataclasses import replace

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.expression import Expr
from symctrl.algebra.inequalities import possible
from symctrl.algebra.notation import Notation, writing
from symctrl.errors import CheckFailed, Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.problems.source import unknown
from symctrl.runner.agreement import compare
from symctrl.runner.cases import Split, split
from symctrl.runner.statements import as_given
from symctrl.solvers import registry
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Choice, Task
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Heading, Trace
from symctrl.trace.step import Question, Record, Step

_OTHER_NAMES = {
    "tf": "transfer-function", "ss2tf": "transfer-function", "tf2ss": "realize", "ctrb": "controllability",
    "obsv": "observability", "c2d": "discretize", "ilaplace": "inverse-laplace", "pole-placement": "place",
    "acker": "place", "routh": "stability", "minreal": "minimal", "state-transition-matrix": "expm",
}  # fmt: skip


class Reading(Record):
    typed: str
    understood: Expr


class Understood(Question):
    assumptions: tuple[Statement, ...]
    readings: tuple[Reading, ...]


class MethodsAgree(Step):
    methods: tuple[str, ...]
    skipped: tuple[str, ...]
    compared: bool


def heading_of(problem: Problem) -> Heading:
    return Heading(problem.number, problem.part, problem.text, problem.part_text, problem.points)


def checked(problem: Problem) -> tuple[Task, Problem]:
    """The problem's task, and the problem with its keys checked against it."""
    if problem.fault:
        raise problem.fault
    if not problem.task:
        raise problem.error("", "the key 'task' is missing; write a line such as 'task: expm'")
    if problem.task not in registry.TASKS:
        raise problem.error("task", unknown_task(problem.task))
    task = registry.load(problem.task)
    return task, problem.checked_against(problem.task, task.required, task.optional, task.methods)


def unknown_task(typed: str) -> str:
    """The words of a task's summary count too, so that 'matrix exponential' leads to expm."""
    words = typed.replace("-", " ")
    fitting = [name for name, (_, summary) in registry.TASKS.items() if words in summary.lower() and " " in words]
    if meant := _OTHER_NAMES.get(typed) or next(iter(fitting), ""):
        return f"unknown task '{typed}'; did you mean '{meant}'?"
    return unknown("task", typed, registry.TASKS)


def solve_problem(problem: Problem, memory: Memory | None = None) -> list[Trace]:
    """One trace, or one for each method that applies under `method: all`. Raises only SymctrlError."""
    try:
        task, problem = checked(problem)
        if not possible(problem.assumptions()):
            raise problem.error("assume", "no real values of the parameters meet all the assumptions")
        memory = memory or Memory()
        if problem.method == "all":
            return _by_all_methods(task, problem, memory)
        return [_by_one_method(task, problem, problem.method, memory)]
    except (SymctrlError, MemoryError):
        raise
    except Exception as error:
        raise CheckFailed(f"symctrl could not finish this problem ({error!r}); please report it") from error


def _by_one_method(task: Task, problem: Problem, method: str, memory: Memory) -> Trace:
    choice = None
    if not method and task.choose:
        with assuming(Assumptions(problem.assumptions())):
            choice = task.choose(problem)
    method = choice.method if choice else method
    return _trace(problem, method, split(task, problem, method, memory), choice)


def _trace(problem: Problem, method: str, found: Split, choice: Choice | None = None) -> Trace:
    question, *rest = found.generic.steps
    steps = (question, *_understood(problem), *([choice] if choice else []), *rest)
    answer, passed = found.generic.answer, found.checks_passed
    return Trace(
        heading_of(problem), problem.task, method, steps, answer, passed, found.conditions, found.cases, found.summary
    )


def _understood(problem: Problem) -> list[Step]:
    with writing(Notation(problem.uses_decimals)):
        facts = as_given([fact for fact in problem.assumptions() if fact[0].symbols])
    readings = [Reading(typed, understood) for typed, understood in problem.readings]
    return [Understood(facts, tuple(readings))] if facts or readings else []


def _by_all_methods(task: Task, problem: Problem, memory: Memory) -> list[Trace]:
    traces, splits, refusals = [], [], {}
    for method in task.methods:
        try:
            splits.append(split(task, problem, method, memory))
            traces.append(_trace(problem, method, splits[-1]))
        except Refusal as refusal:
            refusals[method] = refusal
    if not traces:
        raise next(iter(refusals.values()))
    compared = [compare(splits[0], other, task.agree_on, problem.assumptions()) for other in splits[1:]]
    step = MethodsAgree(tuple(trace.method for trace in traces), tuple(refusals), all(compared))
    last = traces[-1]
    return [
        *traces[:-1],
        replace(last, summary=(*last.summary, step), checks_passed=last.checks_passed + sum(compared)),
    ]
