"""The functions of MATLAB and NumPy that build a value: `eye(2)`, `diag(1, 2)`, `tf([1], [1 2])`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from symctrl.algebra.expression import Expr, Grid, Negative, Number, Quotient, Symbol
from symctrl.problems import grids, limits
from symctrl.problems.source import Fault
from symctrl.problems.trees import ONE, ZERO, negated, product, times, total


def built(name: str, arguments: list[Expr], variables: Sequence[str]) -> Expr:
    first = grids.as_grid(arguments[0])
    listed = grids.entries(first) if len(arguments) == 1 else arguments
    match name, len(arguments):
        case "eye" | "identity" | "zeros" | "ones", _:
            return _filled(name, listed)
        case "diag", 2 if isinstance(arguments[0], Grid) and isinstance(arguments[1], Number | Negative):
            raise Fault("diag(v, k) is not supported; give the entries, or use blkdiag for blocks")
        case "diag", 1 if 1 in grids.shape(first):
            return grids.diagonal(listed)
        case "diag" | "blkdiag", count if count > 1:
            return grids.diagonal(arguments)
        case "array" | "matrix", 1:
            return first
        case "transpose", 1:
            return grids.transposed(first)
        case "tf", 2:
            return grids.ratio(arguments[0], arguments[1], variables)
        case "zpk", 2 | 3:
            return _from_roots(arguments[:-1], arguments[-1], variables)
        case "conv", 2:
            return _convolved(first, grids.as_grid(arguments[1]))
    raise Fault(f"{name} cannot take these arguments")


def _filled(name: str, sizes: Sequence[Expr]) -> Grid:
    """`eye`, `zeros` or `ones`."""
    counts = [int(n.value) for n in sizes if isinstance(n, Number) and n.value.denominator == 1 and n.value > 0]
    if len(counts) != len(sizes) or len(counts) > 2:
        raise Fault(f"{name} takes one or two whole numbers, as in {name}(2, 3)")
    limits.check_dimension(max(counts))
    on, off = ZERO if name == "zeros" else ONE, ONE if name == "ones" else ZERO
    return grids.rectangle([[on if i == j else off for j in range(counts[-1])] for i in range(counts[0])])


def _from_roots(lists: Sequence[Expr], gain: Expr, variables: Sequence[str]) -> Expr:
    """A transfer function from its zeros, if it has any, its poles, and a gain."""
    variable = next((Symbol(name) for name in variables if name in ("s", "z")), None)
    if variable is None or isinstance(gain := grids.unwrapped(gain), Grid):
        raise Fault("zpk gives a transfer function, from a list of zeros, a list of poles and a gain")
    roots = (grids.entries(grids.as_grid(each)) for each in lists)
    *above, below = (product([total([variable, negated(root)]) for root in each]) for each in roots)
    return Quotient(reduce(times, above, gain), below)


def _convolved(left: Grid, right: Grid) -> Grid:
    """The coefficients of the product of two polynomials."""
    if len(left.rows) > 1 or len(right.rows) > 1:
        raise Fault("conv takes two rows of coefficients")
    [a], [b] = left.rows, right.rows
    places = range(len(a) + len(b) - 1)
    row = [total([times(a[i], b[k - i]) for i in range(len(a)) if 0 <= k - i < len(b)]) for k in places]
    if sum(1 for entry in row for _ in entry.walk()) > limits.TERMS:
        raise limits.too_large("the number of terms, multiplied out,", limits.TERMS)
    return grids.rectangle([row])
