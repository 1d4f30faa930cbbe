"""The import layers of docs/architecture.md."""

import ast

import pytest
from kit import ROOT

CORE = {"algebra", "trace", "problems", "solvers"}
MAY_IMPORT = {
    "algebra": set(),
    "trace": {"algebra"},
    "problems": {"algebra"},
    "solvers": CORE,
    "runner": CORE,
    "render": {"algebra", "trace", "templates"},
    "teaching": CORE | {"runner", "render", "files"},
}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    files = list((ROOT / "symctrl" / layer).rglob("*.py"))
    allowed = MAY_IMPORT[layer] | {layer, "errors"}
    modules = [(path.name, name) for path in files for name in imported_modules(path) if name.startswith("symctrl.")]
    assert files
    assert [(file, name) for file, name in modules if name.split(".")[1] not in allowed] == []


def test_no_text_is_ever_evaluated():
    banned = {"eval", "exec", "sympify", "parse_expr", "simplify"}
    for path in (ROOT / "symctrl").rglob("*.py"):
        calls = (node.func for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call))
        assert not banned & {getattr(call, "id", getattr(call, "attr", "")) for call in calls}, path
