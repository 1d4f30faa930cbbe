"""The pulse transfer function of a discrete-time model."""

from __future__ import annotations

from symctrl.algebra.expression import Symbol
from symctrl.algebra.show import show_plain
from symctrl.problems.problem import Problem
from symctrl.solvers.shared.letters import time_index
from symctrl.solvers.shared.systems import has_feedthrough, is_single
from symctrl.solvers.shared.writing import given_system, matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.solvers.transfer_function import TransferAnswer, markov_check, poles_and_regularity, transfer_matrix
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Question, Step


class PulseTransferQuestion(Question):
    single: bool
    feedthrough: bool
    matrices: tuple[Equal, ...]
    time: Symbol


class TransformDifferenceEquation(Step):
    single: bool
    feedthrough: bool


def solve(problem: Problem, _method: str) -> Derivation[None]:
    system = problem.system()
    single, feedthrough = is_single(system), has_feedthrough(system)
    time = time_index(system.A, system.B, system.C, system.D)
    yield PulseTransferQuestion(single, feedthrough, given_system(system), time)
    yield TransformDifferenceEquation(single, feedthrough)
    name, denominator = yield from transfer_matrix(system, "z")
    yield poles_and_regularity(name, denominator, system, "z")
    yield TransferAnswer(equal(name, show_plain(matrix_of(name))))
    yield markov_check(name, system, "z")


TASK = Task(solve, required=("A", "B", "C"), optional=("D",), marking=rules_in("transfer_function"))
