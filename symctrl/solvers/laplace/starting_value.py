"""The closing check of a Laplace transform pair, by the initial value theorem."""

from __future__ import annotations

from symctrl.algebra.build import named, number, s, t
from symctrl.algebra.calculus import substitute
from symctrl.algebra.exact import ZERO
from symctrl.algebra.expression import At, Limit, Name, Transform
from symctrl.algebra.integration import laplace
from symctrl.algebra.show import show
from symctrl.algebra.show_constant import has_named_roots
from symctrl.solvers.laplace.forward_transform import smooth_parts, table_form
from symctrl.solvers.shared.forms import INFINITY, size_of
from symctrl.solvers.shared.writing import define, scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Check


class StartingValueCheck(Check):
    """`pair` is the part that is checked, where the whole has impulses or delays."""

    pair: tuple[Equal, ...]
    in_time: Equal
    in_s: Equal


class ImpulseCheck(Check):
    work: Equal


def pair_check(f: Name, F: Name) -> Check:
    part = next(iter(smooth_parts(scalar_of(f)).values()), None)
    if part is None:
        return ImpulseCheck(equal(Transform(show(scalar_of(f))), F))
    pair: tuple[Equal, ...] = ()
    if (transform := laplace(part)) != scalar_of(F):
        f, F = named("w", part, of=(t,)), named("W", transform, of=(s,))
        forms = [show(transform)] if has_named_roots(part) else [show(transform), table_form(part)]
        pair = (define(f), equal(F, Transform(f), min(forms, key=size_of)))
    start = show(substitute(part, {"t": ZERO}))
    limit = Limit(s * F, s, INFINITY)
    return StartingValueCheck(pair, equal(At(f, t, number(0)), start), equal(limit, start))
