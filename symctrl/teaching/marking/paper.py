"""One answer from end to end: solve the problem, read what was typed, and run each rule in every situation."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr
from symctrl.algebra.inequalities import Fact
from symctrl.errors import Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.runner.methods import checked, solve_problem
from symctrl.runner.working import nodes_of, question_of, symbols_in
from symctrl.solvers.marking.rules import Key, Marking, Names, Rule, keys_of
from symctrl.teaching.marking.conditions import Condition
from symctrl.teaching.marking.judging import Judge
from symctrl.teaching.marking.marks import SEVERITY, Mark
from symctrl.teaching.marking.reading import Typed, TypedAnswer, named, read_answer
from symctrl.teaching.marking.situations import Situation, situations

VARIABLES = {"s", "t"}
TIMES = ("T", "t1")
"""Keys whose value is positive without saying so."""


class Solved:
    """A problem with its solution, and the values that its parameters may have."""

    def __init__(self, problem: Problem) -> None:
        self.task, self.problem = checked(problem)
        [self.trace] = solve_problem(problem.with_values(method=None) if problem.method == "all" else problem)
        question = question_of(self.task, self.problem, self.trace.method)  # reading the data notes their divisors
        self.domain: list[Fact] = [*self.problem.assumptions(), *((each, "!=") for each in self.problem.divisors)]
        periods = [self.problem.scalar(key) for key in TIMES if key in self.problem]
        self.domain += [(period, ">") for period in periods if period.symbols]
        self.answers = [self.trace.answer, *(case.answer for case in self.trace.cases if not case.refusal)]
        self.names = symbols_in([question, [list(answer.values()) for answer in self.answers]]) | {"t1"}

    def has(self, key: str) -> bool:
        return any(key in answer for answer in self.answers)

    def situations(self, answer: TypedAnswer) -> list[Situation]:
        contents = [typed.content for typed in answer.values]
        conditions = [*dict(answer.cases), *(each for each in contents if isinstance(each, Condition))]
        comparisons = [each for condition in conditions for each in condition.comparisons]
        variables = VARIABLES | ({"z"} if self.problem.is_discrete else set())
        variables |= {typed.key.variable for typed in answer.values}
        names = symbols_in([contents, [each.gap for each in comparisons], [each.when for each in self.trace.cases]])
        names = (names | symbols_in([list(self.trace.answer.values()), self.trace.conditions])) - variables
        found = situations(self.trace, self.domain, comparisons, names, _signed(contents, variables))
        if not found:
            raise Refusal("no values of the parameters were found at which to mark this answer")
        return found


def _signed(contents: object, variables: set[str]) -> list[Exact]:
    """The values whose sign matters to an answer, since it takes their modulus or their root."""
    even = [node for node in nodes_of(contents) if isinstance(node, Call) and node.function in ("abs", "sqrt")]
    letters = [Exact.symbol(name) for name in sorted(symbols_in(even) - variables - {"t1"})]
    inside = (call.argument for call in even if call.function == "abs" and not symbols_in(call) & variables)
    return [*letters, *(as_scalar(evaluate(argument)) for argument in inside if symbols_in(argument))]


def marks_of(problem: Problem, *, partly: bool) -> list[Mark]:
    """A mark for each key that is given and, unless `partly`, for each that is needed."""
    solved = Solved(problem)
    with assuming(Assumptions(solved.problem.assumptions())):
        marking = solved.task.marking(solved.problem, solved.trace.method)
        keys = {key.name: key for rule in marking for key in keys_of(rule)}
        keys = {name: key for name, key in keys.items() if key.extra or key.via or solved.has(name)}
        answer = _read(solved, keys)
        for name, typed in answer.usual.items():
            if isinstance(typed.key, Names) and name not in solved.problem:
                return _with_own_choice(problem, typed, partly=partly)
        groups = _by_source(solved, marking, answer)
        marks = [mark for source, rules in groups for mark in _marks(source, rules, answer)]
    marks = [mark for mark in marks if not partly or mark.status != "missing"]
    by_key = ([mark for mark in marks if mark.key == name] for name in keys)
    worst = (max(found, key=lambda mark: SEVERITY.index(mark.status)) for found in by_key if found)
    return [_with_strangers(mark, answer, solved) for mark in worst]


def _read(solved: Solved, keys: Mapping[str, Key]) -> TypedAnswer:
    judge = Judge(solved.problem, solved.situations(TypedAnswer({}))[0], {})
    needed = [name for name, key in keys.items() if judge.is_needed(key)]
    deciding = symbols_in([solved.trace.conditions, [case.when for case in solved.trace.cases]])
    return read_answer(solved.problem, keys, needed, min(deciding) if len(deciding) == 1 else "")


def _with_own_choice(problem: Problem, typed: Typed, *, partly: bool) -> list[Mark]:
    """Mark the answer against the problem with the student's states put into it."""
    try:
        chosen = problem.with_values(**{typed.key.name: named(typed.source.raw(typed.spelt))})
        Solved(chosen)
    except SymctrlError as error:
        return [Mark(typed.key.name, "wrong", "refused", detail=str(error).splitlines()[0])]
    return marks_of(chosen, partly=partly)


def _by_source(solved: Solved, marking: Marking, answer: TypedAnswer) -> Iterator[tuple[Solved, list[Rule]]]:
    """The rules, grouped by the problem whose solution they need."""
    given = {typed.key.name for typed in answer.values}
    groups: dict[Callable[[Problem], Problem] | None, list[Rule]] = {None: []}
    for rule in marking:
        first = keys_of(rule)[0]
        elsewhere = first.via and first.name in given and not all(first.name in each for each in solved.answers)
        groups.setdefault(first.via if elsewhere else None, []).append(rule)
    for via, rules in groups.items():
        yield Solved(via(solved.problem)) if via else solved, rules


def _marks(solved: Solved, rules: Sequence[Rule], answer: TypedAnswer) -> Iterator[Mark]:
    for situation in solved.situations(answer):
        own = next((given for condition, given in answer.cases if condition.holds(situation.points[0])), {})
        typed = {**answer.usual, **own}
        judge = Judge(solved.problem, situation, typed)
        anywhere = {each.key.name for each in answer.values}
        for rule in rules:
            for key in keys_of(rule):
                if key.name not in typed and judge.is_needed(key):
                    when = situation.when or (situation.example if key.name in anywhere else "")
                    yield Mark(key.name, "missing", when=when)
            for mark in judge.marks(rule):
                yield _in_its_case(mark, situation, typed.get(mark.key), claimed=bool(own))


def _in_its_case(mark: Mark, situation: Situation, typed: Typed | None, *, claimed: bool) -> Mark:
    """A general answer that fails only in a special case is not wrong: it lacks that case."""
    if mark.status != "wrong":
        return mark
    if typed and isinstance(typed.content, Condition):
        return replace(mark, when=situation.example)
    if claimed:
        return replace(mark, when=situation.when or situation.example)
    return Mark(mark.key, "missing", when=situation.when) if situation.special else mark


def _with_strangers(mark: Mark, answer: TypedAnswer, solved: Solved) -> Mark:
    own = [typed for typed in answer.values if typed.key.name == mark.key and isinstance(typed.content, Expr)]
    names = symbols_in([typed.content for typed in own]) - solved.names - {typed.key.variable for typed in own}
    return replace(mark, strangers=tuple(sorted(names))) if mark.status == "wrong" and not mark.reason else mark
