"""Read one value, text or nested lists, in the shape that is wanted."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from symctrl.algebra.expression import Expr, Grid, Product, Quotient, Symbol
from symctrl.problems import grids
from symctrl.problems.integers import integer_grid
from symctrl.problems.parser import Parser, Spacing
from symctrl.problems.source import Fault, Text, Value, counted, texts
from symctrl.problems.spelling import LETTER, Spelling
from symctrl.problems.trees import ONE, ZERO, from_coefficients, names_in, replaced
from symctrl.problems.words import Context, ascii_name


def read_scalar(value: Value, context: Context) -> Expr:
    grid = _grid(value, context, Spacing())
    if grids.shape(grid) != (1, 1):
        raise Fault(f"one value is wanted here, not {len(grids.entries(grid))} (the decimal mark is a point)")
    _refuse_other_variable(grid, context)
    return grid.rows[0][0]


def read_matrix(key: str, value: Value, context: Context, rows: int | None, columns: int | None) -> Grid:
    """The first reading of the spaces that gives a matrix of the right size."""
    if isinstance(value, str) and value.strip() in ("eye", "identity"):
        value = Text("I", value.line)
    if rows and columns and (value == [] or (isinstance(value, str) and "".join(value.split()) == "[]")):
        value = Text("0")  # as for D in MATLAB
    faults = []
    for spacing in _spacings(value, context):
        attempt = replace(context, readings=[])
        try:
            grid = _fitted(key, _grid(value, attempt, spacing), context, rows, columns)
        except Fault as fault:
            faults.append(fault)
        else:
            context.readings.extend(attempt.readings)
            _refuse_other_variable(grid, context)
            return grid
    return _coefficient_pair(value, context, faults[0])


def _coefficient_pair(value: Value, context: Context, fault: Fault) -> Grid:
    """`([1, 5], [1, 3, 2])` cannot be a matrix, and is how SciPy takes a transfer function."""
    typed = re.fullmatch(r"\s*[(\[]?(\[[^][]*\]),\s*(\[[^][]*\])[)\]]?\s*", value) if isinstance(value, str) else None
    pair: Value = [Text(part) for part in typed.groups()] if typed else value
    if isinstance(pair, list) and len(pair) == 2:
        with suppress(Fault):
            top, bottom = (_grid(part, context, Spacing()) for part in pair)
            if 0 < len(grids.entries(top)) < len(grids.entries(bottom)) and not names_in(top) & {*context.variables}:
                understood = grids.ratio(top, bottom, context.variables)
                lists = (f"[{', '.join(texts(part)).strip('[]')}]" for part in pair)
                context.readings.append((", ".join(lists), understood))
                return grids.as_grid(understood)
    raise fault


def _refuse_other_variable(tree: Expr, context: Context) -> None:
    """With no s in it, 1/(S + 1) would pass for a constant gain."""
    if "s" not in context.variables or "s" in names_in(tree) or context.in_answer:
        return
    below = {name for node in tree.walk() if isinstance(node, Quotient) for name in names_in(node.denominator)}
    for name in sorted(below & {"S", "p", "z"} - context.vocabulary.declared):
        wanted = "this task is in continuous time" if name == "z" else "the variable must be a lower-case s"
        raise Fault(f"{wanted}; if {name} is a parameter, list it under 'positive'")


def read_list(key: str, value: Value, context: Context) -> list[Expr]:
    if isinstance(value, list) and value:
        return [entry for item in value for entry in _item(key, item, context)]
    grid = read_matrix(key, value, context, None, None)
    if 1 not in grids.shape(grid):
        raise Fault("a list is wanted here, not a matrix")
    return grids.entries(grid)


def _item(key: str, item: Value, context: Context) -> list[Expr]:
    return grids.entries(_grid(item, context, Spacing())) if isinstance(item, str) else read_list(key, item, context)


def read_polynomial(key: str, value: Value, context: Context) -> Expr:
    variable = context.variables[0]
    if isinstance(value, str):
        value = Text(re.sub(r"=\s*0\s*$", "", value), value.line, value.follows_lines, value.names)
    listed = read_list(key, value, context)
    if len(listed) == 1:
        eigenvalue = Symbol("lambda")
        if variable in names_in(listed[0]) or eigenvalue.name not in names_in(listed[0]):
            return listed[0]
        understood = replaced(listed[0], {eigenvalue: Symbol(variable)})
        context.readings.append((" ".join(texts(value)), understood))
        return understood
    if any(variable in names_in(entry) for entry in listed):
        raise Fault(f"give either one expression in {variable} or a list of constant coefficients")
    return from_coefficients(listed, variable)


def read_names(value: Value) -> list[str]:
    names = []
    for text in texts(value):
        spelling = Spelling(text)
        spelling.replace(r"\(t\)|(?<=\])(?:'|\^T)", "")
        spelling.replace(r"_\{(\w+)\}", lambda m: "_" + m[1])
        for match in re.finditer(r"[^\s,;()\[\]{}]+", spelling.text):
            if not re.fullmatch(rf"{LETTER}(?:{LETTER}|[0-9_])*'*", match[0]):
                raise Fault("a list of names is wanted here, such as [R, L, C]", text, spelling.origins[match.start()])
            names.append(ascii_name(match[0]))
    return names


def _spacings(value: Value, context: Context) -> list[Spacing]:
    """The ways to read the spaces, the likeliest first. MATLAB's rule leads, unless the text is plainly not MATLAB."""
    text = value.strip() if isinstance(value, str) else ""
    commas_first = context.kind == "complex" or context.variables or re.search(r"[\[{]\s*[\[{]", text)
    order = (False, True) if commas_first else (True, False)
    spaced = [Spacing(bare=True, beside_commas=choice) for choice in order]
    unspaced = [Spacing(bare=False, beside_commas=choice) for choice in order]
    if re.search(r"\[|\\begin", text) or (context.variables and not re.search(r"[\n\t]", text)):
        return unspaced + spaced
    return spaced + unspaced if context.variables or isinstance(value, list) else spaced


def _grid(value: Value, context: Context, spacing: Spacing) -> Grid:
    if grid := integer_grid(value, context):
        return grid
    if isinstance(value, dict):
        if set(value) == {"num", "den"}:
            top, bottom = (_grid(value[part], context, Spacing(bare=True)) for part in ("num", "den"))
            return grids.as_grid(grids.ratio(top, bottom, context.variables))
        raise Fault("a mathematical value is wanted here, not keys and values")
    if isinstance(value, str):
        return grids.as_grid(Parser(value, context, spacing).value())
    items = [_grid(item, context, spacing if isinstance(item, str) else Spacing()) for item in value]
    typed_as_rows = any(isinstance(item, list) or re.fullmatch(r"\s*\[[^][]*\]\s*", str(item)) for item in value)
    if not typed_as_rows and all(grids.shape(item) == (1, 1) for item in items):
        return grids.rectangle([[item.rows[0][0] for item in items]])
    return grids.rectangle([row for item in items for row in item.rows])


def _fitted(key: str, grid: Grid, context: Context, rows: int | None, columns: int | None) -> Grid:
    def fits(candidate: Grid) -> bool:
        height, width = grids.shape(candidate)
        return rows in (None, height) and columns in (None, width)

    height, width = grids.shape(grid)
    lone, size = grids.unwrapped(grid), rows or columns
    if lone == ZERO:
        return grids.rectangle([[ZERO] * (columns or 1)] * (rows or 1))
    if size and size > 1 and lone in (Symbol(f"I_{size}"), Symbol(f"I{size}")):
        lone = Symbol("I")
    if size and (columns or size) == size and _is_multiple_of_identity(lone, size, context):
        identity = grids.diagonal([ONE] * size)
        return grids.as_grid(grids.flattened(replaced(lone, {Symbol("I"): identity}), ()))
    if fits(grid):
        return grid
    if 1 in (height, width) and fits(grids.transposed(grid)):
        return grids.transposed(grid)
    wanted = [counted(count, noun) for count, noun in ((rows, "row"), (columns, "column")) if count is not None]
    raise Fault(f"{key} must have {' and '.join(wanted)}, but it has {described(height, width)}")


def _is_multiple_of_identity(lone: Expr, size: int, context: Context) -> bool:
    if context.vocabulary.declares("I"):
        return False
    scaled = isinstance(lone, Product) and lone.factors[-1] == Symbol("I") and lone.factors.count(Symbol("I")) == 1
    return lone == Symbol("I") or (scaled and size > 1)


def described(height: int, width: int) -> str:
    return f"{counted(height, 'row')} and {counted(width, 'column')}"
