"""Proving every claim of a trace, on the very trees that will be printed."""

from __future__ import annotations

from collections.abc import Iterable

from symctrl.algebra.assumptions import current
from symctrl.algebra.elimination import Operation, applied
from symctrl.algebra.evaluate import Evaluator, same
from symctrl.algebra.exact import ONE
from symctrl.algebra.expression import Call, Expr, Rounded
from symctrl.algebra.numeric import decimal_digits, numeric_det
from symctrl.algebra.signs import certainly_positive, known_sign, rely_on_nonzero
from symctrl.errors import CheckFailed
from symctrl.trace.claims import Claim, Compare, Equal, RowOperation, RowReduction
from symctrl.trace.step import Record


def check(steps: Iterable[Record | Claim]) -> int:
    """The number of checks passed. Raises CheckFailed at the first that is not."""
    checker = _Checker()
    for step in steps:
        checker.visit(step, step, "")
    return checker.passed


class _Checker:
    def __init__(self) -> None:
        self.evaluator = Evaluator()
        self.passed = 0

    def visit(self, part: object, owner: object, field: str) -> None:
        if isinstance(part, Claim):
            self._prove(part, owner, field)
        elif isinstance(part, (tuple, list)):
            for item in part:
                self.visit(item, owner, field)
        elif isinstance(part, Record):
            for name, value in vars(part).items():
                self.visit(value, part, name)
            if type(part).holds is not Record.holds:
                self._prove(part, part, "")

    def _prove(self, part: Claim | Record, owner: object, field: str) -> None:
        try:
            true = part.holds() if isinstance(part, Record) else self._is_true(part)
            reason = "it is false"
        except (CheckFailed, ZeroDivisionError, ValueError, IndexError) as error:
            true, reason = False, str(error)
        if not true:
            place = f"{type(owner).__name__}.{field}".rstrip(".")
            raise CheckFailed(f"a line failed its check, so no solution is given ({place}: {reason}); please report it")
        self.passed += len(part.sides) - 1 if isinstance(part, Equal) else 1

    def _is_true(self, claim: Claim) -> bool:
        match claim:
            case Equal(sides):
                return len(sides) > 1 and all(map(self._equal, sides, sides[1:]))
            case Compare():
                return self._compares(claim)
            case RowReduction():
                return self._reduces(claim)
        return False

    def _equal(self, left: Expr, right: Expr) -> bool:
        if isinstance(right, Rounded) and right.value is None and isinstance(left, Call) and left.function == "det":
            # The one figure that is shown without its exact form, which can have thousands of terms.
            found = numeric_det(self.evaluator.matrix(left.argument).rows)
            return found is not None and decimal_digits(found) == right.digits
        return same(self.evaluator.value(left), self.evaluator.value(right))

    def _compares(self, claim: Compare) -> bool:
        if claim.relation == "=":
            return self._equal(claim.left, claim.right)
        left, right = self.evaluator.matrix(claim.left), self.evaluator.matrix(claim.right)
        difference = left if right.is_zero else left - right
        if claim.relation == "!=":
            entries = [entry for entry in difference if entry]
            if entries:
                rely_on_nonzero(min(entries, key=lambda entry: len(entry.numerator.symbols - current().variables)))
            return bool(entries)
        [gap] = difference if ">" in claim.relation else -difference
        return known_sign(gap) in (0, 1) if "=" in claim.relation else certainly_positive(gap)

    def _reduces(self, claim: RowReduction) -> bool:
        matrix = self.evaluator.matrix(claim.start)
        for stage in claim.stages:
            operations = list(map(self._operation, stage.operations))
            for operation in operations:
                if not operation.reversible:
                    return False
                if operation.action == "scale":
                    rely_on_nonzero(operation.factor)
            matrix = applied(operations, matrix)
            if matrix != self.evaluator.matrix(stage.result):
                return False
        return True

    def _operation(self, written: RowOperation) -> Operation:
        factor = ONE if written.factor is None else self.evaluator.scalar(written.factor)
        return Operation(written.action, written.row - 1, written.other - 1, factor)
