"""Solving a draw, to see whether it is fit to hand out and what kind of work it is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from symctrl.algebra import expression as ex
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show
from symctrl.errors import CheckFailed, InputError, Refusal
from symctrl.problems.file import parse_sheet, unused_keys
from symctrl.problems.problem import Problem
from symctrl.problems.trees import ZERO
from symctrl.runner.budget import within_budget
from symctrl.runner.methods import checked, solve_problem
from symctrl.runner.working import nodes_of, parts_of
from symctrl.solvers.shared.eigenvalues import RootList
from symctrl.solvers.shared.memory import Memory
from symctrl.teaching.variants.draws import Rejected, hashed
from symctrl.teaching.variants.plan import Plan
from symctrl.teaching.variants.structure import Structure, Traits
from symctrl.trace.solution import Trace
from symctrl.trace.step import Result

LARGEST_NUMERATOR, LARGEST_DENOMINATOR = 100, 30
"""Of a number in an answer that still counts as small."""


@dataclass(frozen=True, order=True)
class Difficulty:
    """Two draws are as hard as each other if this is the same for both."""

    trivial: bool
    """A is diagonal, or a ratio has a factor to cancel."""
    roughness: int
    """0 for small fractions throughout; more for large numbers, for surds, and most for rounded decimals."""
    outline: str

    @property
    def flaws(self) -> tuple[bool, int]:
        return self.trivial, self.roughness

    @property
    def is_flawless(self) -> bool:
        return not any(self.flaws)


def judged(plan: Plan, text: str, timeout: float) -> tuple[Difficulty, int]:
    """The difficulty of a draw, and a fingerprint of its mathematics.

    Raises Rejected. Running out of time is an error instead, or a slower machine would choose other draws.
    """
    memory, traces, outline = Memory(), [], []
    try:
        parts = [checked(problem)[1] for problem in parse_sheet(text).problems]
        if stray := unused_keys([part for part in parts if part.part]):
            raise stray[0]
        traits = [Traits(part) for part in parts]
        for rule in plan.rules:
            _enforce(rule.wanted, traits if rule.part is None else [traits[rule.part]], built=rule.size is None)
        for part, own in zip(parts, traits):
            memory = memory.for_part(part.part)
            solved = within_budget(partial(solve_problem, part, memory), timeout)
            for trace in solved if plan.rules else ():
                _refuse_oddities(part, own, trace)
            traces += solved
            outline += [_outline(trace, own) for trace in solved]
        trivial = any(map(_is_trivial, parts, traits))
    except (InputError, Refusal, CheckFailed) as error:
        cause = re.sub(r"^line \d+[,:] ", "", str(error).splitlines()[0])  # a line of the draw, not of the user's file
        raise Rejected(f"are refused ({cause})") from None
    difficulty = Difficulty(trivial, max(map(_roughness, traces)), "" if plan.mixed else repr(outline))
    return difficulty, _fingerprint(parts)


def _is_trivial(problem: Problem, traits: Traits) -> bool:
    if traits.A is not None:
        return traits.A.height > 1 and not _full_sides(traits.A)
    ratios = (problem.typed_matrix(key, variables="s") for key in "FGH" if key in problem)
    return any(_cancels(entry) for ratio in ratios for row in ratio.rows for entry in row)


def _cancels(ratio: ex.Expr) -> bool:
    if isinstance(ratio, ex.Negative):
        return _cancels(ratio.operand)
    if not isinstance(ratio, ex.Quotient):
        return False
    below = as_scalar(evaluate(ratio.denominator))
    return "s" in (below.numerator / as_scalar(evaluate(ratio)).denominator).numerator.symbols


def _fingerprint(parts: list[Problem]) -> int:
    """Blind to wording, and to the order of poles and of the factors of a ratio."""

    def meaning(part: Problem, key: str) -> object:
        if key.endswith("poles"):
            return sorted(map(repr, part.values(key)))
        if key in ("F", "G", "H"):
            return [show(entry) for entry in part.matrix(key, variables="s")]
        return part.raw(key)

    return hashed([(key, meaning(part, key)) for part in parts for key in sorted(part.keys()) if key != "text"])


def _enforce(wanted: Structure, parts: list[Traits], built: bool) -> None:
    """Each word is put to the first part that has such a thing: only some may use B, or C.

    What was built to order need not show its structure, as Φ(t) does not.
    """
    for word, value in wanted.asked.items():
        concerned = [traits for traits in parts if traits.has(word)]
        if concerned or not built:
            (concerned or parts)[0].enforce(word, value)


def _refuse_oddities(problem: Problem, traits: Traits, trace: Trace) -> None:
    if trace.conditions or any(case.steps or case.refusal for case in trace.cases):
        raise Rejected("split into special cases; give each letter a range, or list it under 'positive'")
    if any(matrix is not None and matrix.is_zero for matrix in (traits.A, traits.B, traits.C)):
        raise Rejected("have a zero matrix")
    numbers = list(nodes_of([*trace.answer.values()]))
    is_zero = numbers and all(isinstance(node, ex.Grid) or node == ZERO for node in numbers)
    if is_zero and problem.task != "limits" and not any(_verdicts([*trace.answer.values()])):
        raise Rejected("have the answer 0")


def _outline(trace: Trace, traits: Traits) -> object:
    """The method, the verdicts, the order and ranks, the pattern of any roots found, and the modes of the answer."""
    roots = {tuple(sorted(root.multiplicity for root in found.roots)) for found in _root_lists(trace)}
    verdicts = {key: [*_verdicts(value)] for key, value in trace.answer.items() if key != "states"}
    calls = {node for node in nodes_of([*trace.answer.values()]) if isinstance(node, ex.Call)}
    pattern = traits.eigenvalues if roots else None
    modes = sum(call.function == "exp" for call in calls), any(call.function in ("sin", "cos") for call in calls)
    ranks = traits.order, traits.controllable, traits.observable
    return trace.method, verdicts, ranks, _full_sides(traits.A), pattern, sorted(roots), modes


def _full_sides(A: Matrix | None) -> int:
    """0 for a diagonal matrix and 1 for a triangular one, which give their eigenvalues away."""
    sides = () if A is None else (A, A.T)
    return sum(any(side[i, j] for i in range(side.height) for j in range(i)) for side in sides)


def _verdicts(result: Result) -> Iterator[str]:
    """The words, counts and truth values in an answer, whatever their order."""
    if isinstance(result, list | tuple):
        yield from sorted(verdict for item in result for verdict in _verdicts(item))
    elif not isinstance(result, ex.Expr):
        yield str(result)


def _root_lists(trace: Trace) -> list[RootList]:
    return [part for part in parts_of(trace.steps) if isinstance(part, RootList)]


def _roughness(trace: Trace) -> int:
    roots = [root.value.sides[-1] for found in _root_lists(trace) for root in found.roots if root.value]
    return max(map(_roughness_of, nodes_of([*trace.answer.values(), *roots])), default=0)


def _roughness_of(node: ex.Expr) -> int:
    match node:
        case ex.Rounded():
            return 3
        case ex.Call("sqrt" | "acos"):
            return 2
        case ex.Number(value, True):
            return int((value * 10**4).denominator > 1)
        case ex.Number(value):
            return int(abs(value.numerator) > LARGEST_NUMERATOR or value.denominator > LARGEST_DENOMINATOR)
        case ex.Quotient(_, ex.Number(value)):
            return int(value > LARGEST_DENOMINATOR)
    return 0
