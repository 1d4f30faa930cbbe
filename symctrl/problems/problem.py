"""One problem, whose values are read when a solver asks for them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Self

from symctrl.algebra.calculus import substitute
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Grid, Negative, Number, Power, Quotient, Symbol
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.show import show
from symctrl.errors import Refusal
from symctrl.problems import grids, keys, limits, reading, relations
from symctrl.problems.given import Given
from symctrl.problems.matrix_form import matrices_in
from symctrl.problems.source import Fault, Value, texts
from symctrl.problems.system import System, state_matrices
from symctrl.problems.trees import is_numeral, names_in, replaced
from symctrl.problems.words import Context


class Problem(Given):
    """A task and its values, from a file, the command line or Python.

        Problem({"task": "expm", "A": "[0 1; -2 -3]"}, number="2", part="a")

    A value may be text, a number, nested lists, a mapping, or a NumPy, SymPy, SciPy or python-control object; None
    counts as absent. The keywords `number`, `part`, `text`, `part_text` and `points` make the heading. A file adds
    `file`, `line`, the keys `inherited` from a parent, and any `fault` found so far. The constructor never raises:
    `checked_against` does.

    `readings` lists (typed, understood) for each spelling read so far that has two meanings, and `divisors` the
    expressions in the parameters that those values divide by. Copies share both lists, except that
    `checked_against` and `specialised` start afresh.
    """

    _substitutions: tuple[Mapping[str, Exact], ...] = ()
    _in_answer = False

    @cached_property
    def _matrices(self) -> dict[object, Matrix]:
        return {}

    def checked_against(
        self, task_name: str, required: Iterable[str], optional: Iterable[str] = (), methods: Iterable[str] = ()
    ) -> Self:
        """A copy whose keys are spelt as the task spells them. Its `ignored` are the inherited keys left over."""
        if self.fault:
            raise self.fault
        required = list(required)
        own = [*required, *optional]
        checked = self._in_keys_of(task_name, own, required)
        checked._check_method(task_name, list(methods))
        checked._declare_names()
        checked._unpack_system(own)
        if missing := [key for key in required if key not in checked]:
            verb = "are" if missing[1:] else "is"
            raise self.error("", f"{task_name} needs {' and '.join(missing)}, which {verb} missing")
        return checked

    def as_answer(self) -> Self:
        """A copy whose decimals are read as `Digits`, and whose values may be complex."""
        answer = copy(self)
        answer._in_answer = True
        return answer

    def specialised(self, substitution: Mapping[str, Exact]) -> Self:
        """A copy in which these parameters have these values."""
        special = copy(self)
        special._substitutions = (*self._substitutions, dict(substitution))
        special.readings, special.divisors = [], []
        return special

    def scalar(self, key: str, default: Exact | int | None = None, variables: Iterable[str] = ()) -> Exact:
        if key not in self and default is not None:
            return default if isinstance(default, Exact) else Exact.of(default)
        return self._exact(key, self.expression(key, variables))

    def expression(self, key: str, variables: Iterable[str] = ()) -> Expr:
        value, context = self._value(key), self._context(variables)
        with self._reading(key):
            return self._finished(reading.read_scalar(value, context), context)

    def polynomial(self, key: str, variable: str = "s") -> Expr:
        value, context = self._value(key), self._context([variable])
        with self._reading(key):
            return self._finished(reading.read_polynomial(key, value, context), context)

    def typed_matrix(
        self, key: str, rows: int | None = None, columns: int | None = None, variables: Iterable[str] = ()
    ) -> Grid:
        value, context = self._value(key), self._context(variables)
        with self._reading(key):
            grid = self._derived.get(key) or reading.read_matrix(key, value, context, rows, columns)
            limits.check_dimension(max(grids.shape(grid)))
            return grids.rectangle([[self._finished(entry, context) for entry in row] for row in grid.rows])

    def matrix(
        self, key: str, rows: int | None = None, columns: int | None = None, variables: Iterable[str] = ()
    ) -> Matrix:
        request = (key, rows, columns, variables := tuple(variables))
        if request in self._matrices:
            return self._matrices[request]
        grid = self.typed_matrix(key, rows, columns, variables)
        matrix = Matrix([[self._exact(key, entry) for entry in row] for row in grid.rows])
        # The value of an entry with a name in it may rest on the assumptions in force.
        if all(is_numeral(entry) or not names_in(entry) for entry in grids.entries(grid)):
            self._matrices[request] = matrix
        return matrix

    def square(self, key: str) -> Matrix:
        matrix = self.matrix(key)
        if matrix.height != matrix.width:
            raise self.error(key, f"{key} must be square, but it has {reading.described(matrix.height, matrix.width)}")
        return matrix

    def system(self) -> System:
        A = self.square("A")
        B = self.matrix("B", rows=A.height) if "B" in self else None
        C = self.matrix("C", columns=A.height) if "C" in self else None
        if B is not None and C is not None:
            D = self.matrix("D", C.height, B.width) if "D" in self else Matrix.zeros(C.height, B.width)
            return System(A, B, C, D)
        if "D" in self and not all(entry.is_zero for row in self.matrix("D").rows for entry in row):
            raise self.error("D", f"D has no meaning without {'B' if B is None else 'C'}")
        return System(A, B, C)

    def values(self, key: str) -> list[Exact]:
        """A list in which complex numbers and ± may occur."""
        return [self._exact(key, tree, real=False) for tree in self.typed_values(key)]

    def typed_values(self, key: str) -> list[Expr]:
        """I and J are the imaginary unit too, unless A, B or C has them as parameters."""
        others = texts([self._values.get(other, []) for other in "ABC"])
        taken = re.findall(r"(?<![A-Za-z_])[IJ](?![a-z_0-9])", " ".join(text for text in others if text.strip() != "I"))
        value = self._value(key)
        context = replace(self._context(), kind="complex", imaginary=tuple(c for c in "ijIJ" if c not in taken))
        with self._reading(key):
            return [self._finished(tree, context) for tree in reading.read_list(key, value, context)]

    def equations(self, key: str, discrete: bool = False) -> list[tuple[Expr, Expr]]:
        """Left and right sides. With `discrete`, x(k + 1) is the symbol x of order 1."""
        value, context = self._value(key), replace(self._context("t"), kind="difference" if discrete else "equation")
        with self._reading(key):
            found = relations.read_equations(value, context)
            return [(self._finished(left, context), self._finished(right, context)) for left, right in found]

    def functions(self, key: str) -> list[Expr]:
        """A list of expressions in any names, read as the sides of equations are."""
        value, context = self._value(key), replace(self._context("t"), kind="function")
        with self._reading(key):
            return [self._finished(tree, context) for tree in relations.read_functions(value, context)]

    def bindings(self, key: str) -> dict[str, Exact]:
        value, context = self._value(key), replace(self._context(), kind="equation")
        with self._reading(key):
            found = {name: self._finished(tree, context) for name, tree in relations.read_bindings(value, context)}
        return {name: self._exact(key, tree) for name, tree in found.items()}

    def assumptions(self) -> list[tuple[Exact, str]]:
        """Each pair says `value > 0`, `value >= 0` or `value != 0`."""
        positive = self.names("positive") if "positive" in self else []
        if vague := [name for name in positive if name.lower() in ("all", "true", "yes", "false", "none")]:
            raise self.error("positive", f"list the parameters by name, as in [R, L, C], not as '{vague[0]}'")
        positive += sorted({name for text in self._mathematics for name in text.positive} - {*positive})
        if not positive and "assume" not in self:
            return []
        with self._reading("assume"):
            differences = relations.read_inequalities(self._values.get("assume", []), self._context())
        found = [(Exact.symbol(self._vocabulary.name(name)), ">") for name in positive]
        found += [(self._exact("assume", difference), relation) for difference, relation in differences]
        for value, relation in found:
            if (n := value.rational) is not None and not {">": n > 0, ">=": n >= 0, "!=": n != 0}[relation]:
                raise self.error("assume", "this assumption can never hold")
        for substitution in self._substitutions:
            with self._reading("assume"):
                found = [(as_scalar(substitute(value, substitution)), relation) for value, relation in found]
        return found

    @property
    def is_discrete(self) -> bool:
        return self.task.startswith("discrete-") or self.task == "matrix-power"

    def _context(self, variables: Iterable[str] = ()) -> Context:
        return Context(self._vocabulary, tuple(variables), discrete=self.is_discrete, in_answer=self._in_answer)

    def _finished(self, tree: Expr, context: Context) -> Expr:
        """The tree with a special case's values put in. Its size is checked, and its readings and divisors noted."""
        while context.readings:
            if (said := context.readings.pop(0)) not in self.readings:
                self.readings.append(said)
        if is_numeral(tree):
            return tree
        self.names_met |= names_in(tree)
        for substitution in self._substitutions:
            if names_in(tree) & substitution.keys():
                tree = replaced(tree, {Symbol(name): show(value) for name, value in substitution.items()})
        limits.check_size(tree)
        for node in () if self._in_answer else tree.walk():
            if isinstance(node, Quotient):
                self._note_divisor(node.denominator, context)
            elif isinstance(node, Power) and isinstance(node.exponent, Negative):
                self._note_divisor(node.base, context)
        return tree

    def _note_divisor(self, tree: Expr, context: Context) -> None:
        try:
            inverse = Exact.of(1) / as_scalar(evaluate(tree))
        except Refusal:
            return  # left for the solver, which may never need the value
        for factor in inverse.denominator_factors() if inverse.symbols and not context.in_equation else []:
            if factor.symbols and not factor.symbols & {*context.variables} and factor not in self.divisors:
                self.divisors.append(factor)

    def _exact(self, key: str, tree: Expr, real: bool = True) -> Exact:
        if isinstance(tree, Number):
            return Exact.of(tree.value)
        if isinstance(tree, Negative):
            return -self._exact(key, tree.operand, real)
        with self._reading(key):
            value = as_scalar(evaluate(tree))
            if real and not value.is_real:
                raise Fault("this value must be real")
            return value

    def _unpack_system(self, own: Sequence[str]) -> None:
        """Supply A, B, C and D, or G, from `system` or from state equations."""
        for key in ("A", "G"):
            if isinstance(value := self._values.get(key), dict) and "A" in value and "system" not in self:
                self._values["system"], self._lines["system"] = self._values.pop(key), self._lines[key]
        for key in [key for key in keys.SYSTEM if key in self and key not in own]:
            parts = self._parts_of(key, takes_equations="A" in own)
            if not any(name in own for name in parts):
                wanted = "a transfer function" if "A" in parts else "a system in state space"
                raise self.error(key, f"this task takes {wanted}")
            for name in [name for name in parts if name in own]:
                if name in self and (key in self.inherited) == (name in self.inherited):
                    raise self.error(name, f"{name} is given twice, since '{key}' supplies it too")
                if name in self and key in self.inherited:  # a part's own matrix wins
                    self._derived.pop(name, None)
                else:
                    self._values[name], self._lines[name] = parts[name], self._lines[key]
            del self._values[key]

    def _parts_of(self, key: str, takes_equations: bool) -> dict[str, Value]:
        value = self._values[key]
        if isinstance(value, dict) and "A" in value:
            if stray := [name for name in value if name not in ("A", "B", "C", "D")]:
                raise self.error(key, f"a system has the keys A, B, C and D, but not '{stray[0]}'")
            return {name: value[name] for name in "ABCD" if name in value}
        if takes_equations and any(re.search(r"[=＝]|ss\(", text) for text in texts(value)):
            return self._from_equations(key)
        return {"G": value}

    def _from_equations(self, key: str) -> dict[str, Value]:
        value, discrete = self._values[key], self.is_discrete
        with self._reading(key):
            if parts := matrices_in(value, discrete):
                return parts
        inputs, states = (self.names(name) if name in self else [] for name in keys.BESIDE_EQUATIONS)
        equations = self.equations(key, discrete)
        with self._reading(key):
            self._derived = state_matrices(equations, inputs, states)
        return dict.fromkeys(self._derived, value)
