"""e^{At} as the inverse Laplace transform of the resolvent (3.2.17)."""

from __future__ import annotations

from itertools import product

from symctrl.algebra.build import named, s
from symctrl.algebra.evaluate import as_matrix, as_scalar
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Grid, Inverse, InverseTransform
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.show import show
from symctrl.solvers.exponential.common import exponential_of
from symctrl.solvers.shared.characteristic import ResolventParts, resolvent, shifted
from symctrl.solvers.shared.eigenvalues import Eigenvalue, remember_eigenvalues, roots_of
from symctrl.solvers.shared.laplace_table import in_time, sum_of_modes, table_pairs
from symctrl.solvers.shared.partial_fractions import (
    Expansion,
    RewrittenFraction,
    partial_fractions,
    said_once,
    without_common_factors,
)
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Step

LARGEST_BY_ENTRIES = 2


class LaplacePlan(Step):
    pass


class ResolventFractions(Step):
    """Without a `numerator` that stands for the whole adjugate, the entries are split one by one.

    Those that are `ready` need no splitting.
    """

    numerator: Equal | None
    poles: Step
    ready: tuple[Equal, ...]
    expansions: tuple[Step, ...]


class ResolventInTime(Step):
    table: Step
    work: Equal


def by_laplace(A: Matrix) -> Derivation[Matrix]:
    yield LaplacePlan()
    parts = yield from resolvent(A)
    poles, roots = roots_of(parts.determinant, "s", "pole")
    remember_eigenvalues(A, roots)
    short = all(root.factor.degree == 1 or (root.side and not A.symbols) for root in roots)
    by_entries = A.height <= LARGEST_BY_ENTRIES and short
    return (yield from (_by_entries if by_entries else _all_at_once)(A, parts, poles, roots))


def _by_entries(A: Matrix, parts: ResolventParts, poles: Step, roots: list[Eigenvalue]) -> Derivation[Matrix]:
    steps, ready, expansions = list[Step](), list[Equal](), dict[Exact, Expansion]()
    known, first = set[str](), 1
    for i, j in product(range(A.height), repeat=2):
        if (entry := parts.value[i, j]) and entry not in expansions:
            top, left = without_common_factors(Polynomial.of(parts.adjugate[i, j], "s"), roots)
            name = named("Phi", entry, f"{i + 1}{j + 1}", of=(s,))
            step, expansions[entry] = partial_fractions(name, top.in_terms_of("s"), left, explained=False, first=first)
            if isinstance(step, RewrittenFraction) and not step.squared:
                ready.append(step.work)
            else:
                steps.append(said_once(step, known))
                first += len(expansions[entry].terms)
    yield ResolventFractions(None, poles, tuple(ready), tuple(steps))
    phi = parts.value.map(lambda entry: as_scalar(in_time(expansions[entry])) if entry else entry)
    split = Grid(tuple(tuple(expansions[e].written if e else show(e) for e in row) for row in parts.value.rows))
    work = equal(exponential_of(A, phi), InverseTransform(split, witness=phi))
    yield ResolventInTime(table_pairs(list(expansions.values())), work)
    return phi


def _all_at_once(A: Matrix, parts: ResolventParts, poles: Step, roots: list[Eigenvalue]) -> Derivation[Matrix]:
    written: Expr = shifted(named("A", A), s)
    adjugate = named("N", parts.adjugate, of=(s,))
    step, expansion = partial_fractions(Inverse(written, parts.value), parts.adjugate, list(roots), written=adjugate)
    yield ResolventFractions(equal(adjugate, Call("adj", written)), poles, (), (step,))
    phi = as_matrix(in_time(expansion))
    yield ResolventInTime(
        table_pairs([expansion]), equal(exponential_of(A, phi), sum_of_modes(expansion, lettered=True))
    )
    return phi
