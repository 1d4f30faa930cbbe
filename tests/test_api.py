"""The public names, which later releases must keep."""

import doctest
import inspect
from importlib import import_module
from typing import get_args, get_type_hints

import pytest
import sympy

import symctrl
from symctrl.solvers import registry


@pytest.mark.parametrize("name", registry.TASKS)
def test_every_task_has_a_function_with_its_keys_and_methods(name):
    task, function = registry.load(name), getattr(symctrl, name.replace("-", "_"))
    assert function.__name__ in symctrl.__all__
    assert set(inspect.signature(function).parameters) - {"method", "common"} == {*task.required, *task.optional}
    if task.methods:
        assert set(get_args(get_args(get_type_hints(function)["method"])[0])) == {*task.methods, "all"}


@pytest.mark.parametrize("module", sorted({getattr(symctrl, name).__module__ for name in symctrl.__all__}))
def test_the_docstring_examples_run(module):
    assert doctest.testmod(import_module(module)).failed == 0


def test_a_solution_gives_sympy_objects_and_its_cases():
    solution = symctrl.expm([[-1, 1], [0, "-a"]])
    t = sympy.Symbol("t")
    assert solution.answer["Phi"][0, 0] == sympy.exp(-t)
    [(when, answer)] = solution.cases
    assert (when, answer["Phi"][0, 1]) == ("a == 1", t * sympy.exp(-t))
    assert solution.steps[0].kind == "expm_question"


def test_a_file_keeps_its_failures(tmp_path):
    path = tmp_path / "sheet.yaml"
    path.write_text("problems:\n- {task: expm, A: 1}\n- {task: expm}\n")
    sheet = symctrl.solve_file(path)
    assert [solution.label for solution in sheet.solutions] == ["1"] and "needs A" in sheet.errors["2"]
    sheet.save(tmp_path / "key.tex", detail="brief")
    assert (tmp_path / "key.tex").read_text("utf-8") == sheet.render("latex", detail="brief")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: symctrl.expm("[1 2]"), "square"),
        (lambda: symctrl.expm(1, timeout="20"), "seconds"),
        (lambda: symctrl.expm(1).render(detial="brief"), "no option 'detial'"),
        (lambda: symctrl.solve("exmp", A=1), "expm"),
    ],
)
def test_bad_arguments_raise_an_input_error(call, message):
    with pytest.raises(symctrl.InputError, match=message):
        call()
