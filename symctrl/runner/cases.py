"""The conditions that a solution with parameters rests on."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import number
from symctrl.algebra.show import show
from symctrl.problems.problem import Problem
from symctrl.runner.working import Working, work
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Task
from symctrl.trace.claims import Statement
from symctrl.trace.solution import Case
from symctrl.trace.step import Step


@dataclass(frozen=True)
class Split:
    generic: Working
    checks_passed: int
    conditions: tuple[Statement, ...] = ()
    cases: tuple[Case, ...] = ()
    summary: tuple[Step, ...] = ()


def split(task: Task, problem: Problem, method: str, memory: Memory) -> Split:
    generic = work(task, problem, method, problem.assumptions(), memory)
    state = generic.assumptions
    conditions = [Statement(show(value), ">", number(0)) for value in state.guessed_positive]
    conditions += [Statement(show(value), "!=", number(0)) for value in state.nonzero if value not in problem.divisors]
    return Split(generic, generic.checks_passed, tuple(conditions))
