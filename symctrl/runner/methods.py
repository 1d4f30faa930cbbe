"""Solving one problem by the method it names, by the usual one, or by all."""

from __future__ import annotations

from dataclasses import replace

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.build import number
from symctrl.algebra.expression import Expr
from symctrl.algebra.notation import Notation, writing
from symctrl.algebra.show import show
from symctrl.errors import CheckFailed, Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.problems.source import unknown
from symctrl.runner.cases import split
from symctrl.solvers import registry
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Task
from symctrl.trace.checking import check
from symctrl.trace.claims import Equal, Statement
from symctrl.trace.solution import Heading, Trace
from symctrl.trace.step import Question, Record, Step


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
        raise problem.error("task", unknown("task", problem.task, registry.TASKS))
    task = registry.load(problem.task)
    return task, problem.checked_against(problem.task, task.required, task.optional, task.methods)


def solve_problem(problem: Problem, memory: Memory | None = None) -> list[Trace]:
    """One trace, or one for each method that applies under `method: all`. Raises only SymctrlError."""
    try:
        task, problem = checked(problem)
        memory = memory or Memory()
        if problem.method == "all":
            return _by_all_methods(task, problem, memory)
        return [_by_one_method(task, problem, problem.method, memory)]
    except SymctrlError:
        raise
    except Exception as error:
        raise CheckFailed(f"symctrl could not finish this problem ({error!r}); please report it") from error


def _by_one_method(task: Task, problem: Problem, method: str, memory: Memory) -> Trace:
    choice = None
    if not method and task.choose:
        with assuming(Assumptions(problem.assumptions())):
            choice = task.choose(problem)
    method = choice.method if choice else method
    found = split(task, problem, method, memory)
    question, *rest = found.generic.steps
    steps = (question, *_understood(problem), *([choice] if choice else []), *rest)
    answer, passed = found.generic.answer, found.checks_passed
    return Trace(
        heading_of(problem), problem.task, method, steps, answer, passed, found.conditions, found.cases, found.summary
    )


def _understood(problem: Problem) -> list[Step]:
    with writing(Notation(problem.uses_decimals)):
        facts = [Statement(show(value), relation, number(0)) for value, relation in problem.assumptions()]  # type: ignore[arg-type]
    readings = [Reading(typed, understood) for typed, understood in problem.readings]
    return [Understood(tuple(facts), tuple(readings))] if facts or readings else []


def _by_all_methods(task: Task, problem: Problem, memory: Memory) -> list[Trace]:
    traces, refusals = [], {}
    for method in task.methods:
        trial = memory.for_part(memory.part)
        try:
            traces.append(_by_one_method(task, problem, method, trial))
            memory.findings = trial.findings
        except Refusal as refusal:
            refusals[method] = refusal
    if not traces:
        raise next(iter(refusals.values()))
    step, passed = _agreement(task, problem, traces, tuple(refusals))
    last = traces[-1]
    return [*traces[:-1], replace(last, summary=(*last.summary, step), checks_passed=last.checks_passed + passed)]


def _agreement(task: Task, problem: Problem, traces: list[Trace], skipped: tuple[str, ...]) -> tuple[Step, int]:
    alike = []
    keys = [key for key in task.agree_on if all(key in trace.answer for trace in traces)]
    for key in keys:
        results = [trace.answer[key] for trace in traces]
        if all(isinstance(result, Expr) for result in results):
            alike.append(Equal(tuple(result for result in results if isinstance(result, Expr))))
        elif any(result != results[0] for result in results):
            raise CheckFailed(f"the methods disagree on '{key}', so no solution is given; please report it")
    with assuming(Assumptions(problem.assumptions())):
        passed = check(claim for claim in alike if len(claim.sides) > 1)
    return MethodsAgree(tuple(trace.method for trace in traces), skipped, bool(keys)), passed
