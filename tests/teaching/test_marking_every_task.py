"""For every task, on its examples: answers that are equivalent to the solver's pass, and perturbed ones fail."""

import random
import re
from fractions import Fraction
from functools import cache

import pytest
from kit import EXAMPLES

from symctrl.algebra import expression as ex
from symctrl.problems.file import read_sheet
from symctrl.problems.trees import rewritten
from symctrl.render.answers import PythonPrinter
from symctrl.runner import solve_one
from symctrl.solvers.registry import TASKS
from symctrl.teaching.marking import mark_problem

NOT_ASKED = {"approximate", "range", "states:model"}
VERDICTS = ("asymptotically stable", "unstable")


@cache
def examples(task):
    problems = [problem for path in EXAMPLES for problem in read_sheet(path).problems if problem.task == task]
    return [problem.with_values(method=None) if problem.method == "all" else problem for problem in problems]


def spelt(result, change=lambda node: node):
    """A result as a student could type it, with `change` applied to each node."""

    def typed(node):
        return change(ex.Rounded(node.digits) if isinstance(node, ex.Rounded) else node)

    if isinstance(result, list | tuple):
        return [spelt(item, change) for item in result] or "none"
    if not isinstance(result, ex.Expr):
        return "none" if result is None else result
    return _in_our_grammar(PythonPrinter().result(rewritten(result, typed)))


def _in_our_grammar(source):
    if isinstance(source, list):
        return [_in_our_grammar(item) for item in source]
    source = re.sub(r"Heaviside\(([^,()]*), 1\)", r"step(\1)", source)
    source = re.sub(r"KroneckerDelta\(([^,()]*), 0\)", r"delta(\1)", source)
    return re.sub(r"DiracDelta\(([^,()]*), (\d)\)", lambda m: "delta" + "'" * int(m[2]) + f"({m[1]})", source)


def own_answer(trace, change=lambda node: node):
    def values(results):
        kept = (key for key in results if not {key, f"{key}:{trace.task}"} & NOT_ASKED)
        return {key: spelt(results[key], change) for key in kept if is_settled(key)}

    def is_settled(key):
        """A verdict that was not asked for is given only in some cases."""
        every = [trace.answer, *(case.answer for case in trace.cases if not case.refusal)]
        return key not in ("stabilizable", "detectable", "BIBO_stable") or all(a.get(key) is not None for a in every)

    def when(case):
        sides = ((spelt(each.left), each.relation, spelt(each.right)) for each in case.when)
        return " and ".join(" ".join(parts) for parts in sides)

    cases = [{"when": when(case), **values(case.answer)} for case in trace.cases if not case.refusal]
    return values(trace.answer) | ({"cases": cases} if cases else {})


def in_decimals(digits):
    """Every fraction, root and named root is rounded."""

    def change(node):
        match node:
            case ex.Number(value) if value.denominator != 1:
                number = float(value)
            case ex.Rounded(figures):
                number = float(figures)
            case ex.Call("sqrt", ex.Number(value)):
                number = float(value) ** 0.5
            case _:
                return node
        return ex.Rounded(f"{number:#.{digits}g}".replace(".e", "e"))

    return change


def respelt(rng):
    """The same values, written in other ways."""

    def change(node):
        match node:
            case ex.Call("exp", argument) if ex.Symbol("s") not in argument.walk():
                return ex.Call("exp", argument / ex.Number(Fraction(2))) ** 2
            case ex.Call("cos", argument):
                return ex.Call("sin", argument + ex.Constant("pi") / ex.Number(Fraction(2)))
            case ex.Quotient(above, below):
                factor = ex.Number(Fraction(rng.randint(2, 9)))
                return (factor * ex.Group(above)) / (factor * ex.Group(below))
        return node

    return change


def perturbed(value, rng):
    if isinstance(value, list):
        index = rng.randrange(len(value))
        return [perturbed(item, rng) if i == index else item for i, item in enumerate(value)]
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + 1
    if value.endswith(("stable", "inconclusive")):
        return next(verdict for verdict in VERDICTS if verdict != value)
    return "1" if value == "none" else f"{value} + {rng.choice([-1, 1]) * Fraction(1, rng.randint(7, 900))}"


def marked(problem, answer):
    return mark_problem(problem.with_values(answer=answer))


def exercise(problem, rng):
    [trace] = solve_one(problem)
    for change in (respelt(rng), in_decimals(rng.choice([4, 5, 6]))):
        answer = own_answer(trace, change)
        assert marked(problem, answer).outcome == "right", answer
    answer = own_answer(trace)
    for key in [key for key in answer if key != "cases"]:
        spoilt = answer | {key: perturbed(answer[key], rng)}
        yield key, spoilt, marked(problem, spoilt)


@pytest.mark.parametrize("task", TASKS)
def test_equivalent_answers_pass_and_perturbed_ones_fail(task):
    for key, answer, result in exercise(examples(task)[0], random.Random(task)):
        assert result.outcome == "wrong", (key, answer)
