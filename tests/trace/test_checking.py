"""Every kind of step is worded, occurs in an example, and fails its check once it is corrupted."""

import re
from dataclasses import replace
from functools import cache

import pytest
from kit import EXAMPLES, ROOT, records_in, step_kinds

import symctrl
from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.build import det, named, number, s, t
from symctrl.algebra.elementary import exp
from symctrl.algebra.evaluate import as_matrix, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Blocks, Expr, Grid, Inverse, InverseTransform, MatrixExp, Rounded
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.radicals import sqrt
from symctrl.algebra.show import grid, show
from symctrl.errors import CheckFailed, Refusal, SymctrlError
from symctrl.problems.file import read_sheet
from symctrl.runner.methods import checked
from symctrl.runner.working import work
from symctrl.solvers.shared.memory import Memory
from symctrl.trace.checking import check
from symctrl.trace.claims import Compare, Equal, RowOperation, RowReduction, RowStage, Statement, equal
from symctrl.trace.step import Record

OPPOSITE = {"=": "!=", "!=": "=", "<": ">", ">": "<", "<=": ">", ">=": "<"}


@cache
def specimens():
    """Each record of the examples' generic cases, by type, with the assumptions that it was checked under."""
    found = {}
    for path in EXAMPLES:
        memory = Memory()
        for problem in read_sheet(path).problems:
            if "variants" in problem:
                continue
            task, problem = checked(problem)
            memory = memory.for_part(problem.part) if problem.part > "a" else Memory(problem.part)
            with assuming(Assumptions(problem.assumptions())):
                usual = task.choose(problem).method if task.choose and not problem.method else problem.method
            for method in task.methods if usual == "all" else [usual]:
                state = Assumptions(problem.assumptions())
                try:
                    steps = work(task, problem, method, state, memory).steps
                except Refusal:
                    continue
                for record in records_in(steps):
                    found.setdefault(type(record), []).append((record, state))
    return found


def off_by_one(expr):
    if isinstance(expr, Rounded):
        return replace(expr, digits="1" + expr.digits.lstrip("-"))
    value = as_matrix(evaluate(expr))
    return expr + grid(Matrix([[1] * value.width] * value.height))


def corrupted(part):
    """A false twin of a claim, or of the first claim in a tuple; None if there is no claim."""
    match part:
        case Equal(sides):
            return Equal((*sides[:-1], off_by_one(sides[-1])))
        case Compare():
            return replace(part, relation=OPPOSITE[part.relation])
        case RowReduction(_, (*stages, last)):
            return replace(part, stages=(*stages, replace(last, result=off_by_one(last.result))))
        case tuple():
            twins = ((k, corrupted(item)) for k, item in enumerate(part))
            return next(((*part[:k], twin, *part[k + 1 :]) for k, twin in twins if twin is not None), None)
    return None


def altered(part):
    """Ways to change a plain fact."""
    match part:
        case bool():
            return [not part]
        case int():
            return [part + 1]
        case str():
            return [part + " not", ""]
        case Expr():
            return [number(77)]
        case Record():
            return [replace(part, **{name: twin}) for name, value in vars(part).items() for twin in altered(value)]
        case Statement():
            return [replace(part, right=off_by_one(part.right))]
        case Equal():
            return [equal(number(0), number(0)), equal(number(77), number(77))]
        case (first, *rest):
            return [tuple(rest), *((twin, *rest) for twin in altered(first))]
    return []


def is_rejected(record, state):
    with assuming(state):
        try:
            check([record])
        except SymctrlError:
            return True
    return False


def test_every_step_kind_has_one_template_and_one_class():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "templates" / "steps").glob("*.jinja"))
    macros = re.findall(r"{%-? macro (\w+)\(step\)", sources)
    kinds = [kind.kind for kind in step_kinds()]
    assert [kind for kind in kinds if macros.count(kind) != 1 or kinds.count(kind) != 1] == []


def test_every_step_kind_with_claims_occurs_in_an_example():
    claiming = [
        kind
        for kind in step_kinds()
        if kind.__module__.startswith("symctrl.solvers")
        and re.search("Equal|Compare|RowRed", str(kind.__annotations__))
    ]
    assert [kind.__name__ for kind in claiming if kind not in specimens()] == []


def test_a_corrupted_claim_fails_in_every_field_of_every_kind():
    tried, survivors = set(), []
    for kind, records in specimens().items():
        for record, state in records:
            for name, value in vars(record).items():
                with assuming(state):
                    twin = None if (kind, name) in tried else corrupted(value)
                if twin is not None:
                    tried.add((kind, name))
                    assert not is_rejected(record, state)
                    if not is_rejected(replace(record, **{name: twin}), state):
                        survivors.append(f"{kind.__name__}.{name}")
    assert len(tried) > 100
    assert survivors == []


def test_every_rule_for_plain_facts_can_fail():
    def can_fail(record, state):
        with assuming(state):
            for twin in altered(record):
                try:
                    if not twin.holds():
                        return True
                except Exception:  # an alteration that makes no sense proves nothing
                    continue
        return False

    ruled = {kind: records for kind, records in specimens().items() if kind.holds is not Record.holds}
    assert [kind.__name__ for kind, records in ruled.items() if not any(can_fail(*each) for each in records)] == []


A = Matrix([[0, 1], [0, 0]])
T = Exact.symbol("t")


@pytest.mark.parametrize(
    "claim",
    [
        equal(MatrixExp(named("A", A), t, Matrix([[1, T * 2], [0, 1]])), grid(Matrix([[1, T * 2], [0, 1]]))),
        equal(MatrixExp(named("A", A), t, Matrix([[2, T * 2], [0, 2]])), grid(Matrix([[2, T * 2], [0, 2]]))),
        equal(Inverse(grid(A), A), grid(A)),
        equal(InverseTransform(number(1) / (s + number(1)), witness=exp(T)), show(exp(T))),
        equal(Rounded("1.5", value=sqrt(Exact.of(2))), show(sqrt(Exact.of(2)))),
        RowReduction(grid(A), (RowStage((RowOperation("scale", 1, 0, number(0)),), grid(Matrix.zeros(2, 2))),)),
        Compare(show(Exact.symbol("a")), ">", number(0)),
    ],
    ids=["slope", "start", "inverse", "transform", "digits", "scaling by zero", "unknown sign"],
)
def test_a_false_witness_is_not_trusted(claim):
    with pytest.raises(CheckFailed):
        check([claim])


ROW, SHORT_ROW = (number(1), number(2)), (number(1),)


@pytest.mark.parametrize(
    "claim",
    [
        equal(Grid((SHORT_ROW, ROW)) + Grid((SHORT_ROW, SHORT_ROW)), grid(Matrix([[2], [2]]))),
        equal(Blocks(((Grid((SHORT_ROW,)),), (Grid((ROW,)),))).T, grid(Matrix([[1, 1]]))),
        equal(det(grid(Matrix([[5], [3]]))), number(3)),
        equal(grid(A) + number(0), grid(A)),
    ],
    ids=["ragged rows", "ragged blocks", "oblong determinant", "matrix plus number"],
)
def test_a_line_whose_sizes_do_not_fit_is_refused(claim):
    with pytest.raises(CheckFailed, match=r"size|length"):
        check([claim])


def test_a_faulty_solver_gives_an_error_and_no_output(monkeypatch):
    from symctrl.solvers.exponential import similarity

    right = similarity.block_exponential
    monkeypatch.setattr(similarity, "block_exponential", lambda cell, size: right(cell * 2, size))
    with pytest.raises(CheckFailed, match="no solution is given"):
        symctrl.expm("[1 2; 0 3]", method="transform")
