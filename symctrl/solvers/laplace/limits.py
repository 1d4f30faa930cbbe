"""The initial and final value theorems (2.2), each with its condition."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from symctrl.algebra.build import named, number, over, plus, s, t
from symctrl.algebra.calculus import derivative, limit, limit_at_infinity, substitute
from symctrl.algebra.exact import ZERO, Exact, product, total
from symctrl.algebra.expression import At, Call, Expr, InverseTransform, Limit, Name
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.integration import S, T
from symctrl.algebra.matrix import polynomial_at
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.rational import RationalFunction
from symctrl.algebra.roots import Zero
from symctrl.algebra.show import show, show_factors, show_polynomial
from symctrl.algebra.signs import rely_on_nonzero, sign
from symctrl.problems.problem import Problem
from symctrl.solvers.laplace.forward_transform import smooth_parts
from symctrl.solvers.laplace.inverse_transform import by_delay, inverse_transform
from symctrl.solvers.shared.eigenvalues import Eigenvalue, Roots, roots_of
from symctrl.solvers.shared.forms import INFINITY
from symctrl.solvers.shared.values import companion, has_parameters, hurwitz_minors
from symctrl.solvers.shared.writing import scalar_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Compare, Equal, equal
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step, collect


class LimitsQuestion(Question):
    transform: Equal


class InitialValue(Step):
    delayed: bool
    work: Equal


class ImpulseAtStart(Step):
    """`split` sets apart the polynomial, which stands for the impulse. `after` is f just after it."""

    split: Equal
    after: Equal

    def holds(self) -> bool:
        return _polynomial_part(by_delay(scalar_of(self.split.last)).get(ZERO, ZERO)).degree >= 0


class PoleSide(Record):
    """The sign of a pole's real part. With several delays, `removed` is the finite limit at a pole that cancels."""

    side: Compare
    removed: Equal | None


class FactorSides(Record):
    """Hurwitz's conditions on a factor with parameters, up to the first that fails."""

    factor: Expr
    degree: int
    conditions: tuple[Compare, ...]

    def holds(self) -> bool:
        return self.degree == Polynomial.of(scalar_of(self.factor), "s").degree


class FinalValueCondition(Step):
    product: Equal
    roots: Roots | None
    poles: tuple[PoleSide, ...]
    factors: tuple[FactorSides, ...]
    met: bool

    def holds(self) -> bool:
        listed = [factor.factor for factor in self.factors] + ([self.roots.found.polynomial] if self.roots else [])
        examined = irreducible_factors(Polynomial.of(product(map(scalar_of, listed)), "s"))
        needed = _factors(by_delay(scalar_of(self.product.last) / S))
        complete = product(f.in_terms_of("s") for f, _ in examined) == product(f.in_terms_of("s") for f in needed)
        roots = self.roots.found.roots if self.roots else ()
        each = [Call("re", root.name) for root in roots] == [pole.side.left for pole in self.poles]
        return complete and each and self.met == _met(self.poles, self.factors)


class FinalValue(Step):
    work: Equal


class LimitsAnswer(Answer):
    initial: Equal | None
    final: Equal | None

    def results(self) -> Mapping[str, Result]:
        return {key: line.last if line else None for key, line in (("initial", self.initial), ("final", self.final))}


class LimitsInTimeCheck(Check):
    """`tail` is f after its last switching, where that differs from f."""

    function: Equal
    start: Equal | None
    tail: Expr | None
    end: Equal | None
    settles: bool


class LimitsSplitCheck(Check):
    settles: bool
    work: Equal


def solve(problem: Problem, _method: str) -> Derivation[None]:
    F = named("F", problem.scalar("F", variables="s"), of=(s,))
    parts = by_delay(scalar_of(F))
    yield LimitsQuestion(equal(F, problem.expression("F", "s")))
    initial = yield from _initial_value(F, parts)
    condition = _condition(F, parts)
    yield condition
    final = None
    if condition.met:
        value = limit(scalar_of(F) * S, "s", ZERO)
        limits = (Limit(operand, s, number(0)) for operand in (s * F, condition.product.last))
        final = equal(named("f", value, of=(INFINITY,)), *limits, show(value))
        yield FinalValue(final)
    yield LimitsAnswer(initial and initial.ends, final and final.ends)
    numeric = not any(map(has_parameters, _factors(parts)))
    yield _check_in_time(F, initial, final) if numeric else _check_by_splitting(F, parts, final)


def _polynomial_part(value: Exact) -> Polynomial:
    ratio = RationalFunction.of(value)
    return ratio.numerator // ratio.denominator


def _at_infinity(value: Exact) -> Exact:
    found = limit_at_infinity(value, "s")
    assert found is not None
    return found


def _initial_value(F: Name, parts: dict[Exact, Exact]) -> Derivation[Equal | None]:
    for delay in parts:
        rely_on_nonzero(delay)
    for part in parts.values():
        rely_on_nonzero(Polynomial.of(part.denominator, "s").lead)
    polynomial = _polynomial_part(parts.get(ZERO, ZERO))
    rest = scalar_of(F) - polynomial.in_terms_of("s")
    value = _at_infinity(rest * S)
    start = named("f", value, of=(number(0),))
    if polynomial.degree < 0:
        work = equal(start, Limit(s * F, s, INFINITY), Limit(_as_fraction(rest * S), s, INFINITY), show(value))
        yield InitialValue(any(parts), work)
        return work
    rely_on_nonzero(polynomial.lead)
    yield ImpulseAtStart(
        equal(F, plus([show_polynomial(polynomial, "s"), show(rest)])),
        equal(Limit(_as_fraction(rest * S), s, INFINITY), show(value)),
    )
    return None


def _factors(parts: dict[Exact, Exact]) -> dict[Polynomial, int]:
    """Those of the least common denominator of s times the parts."""
    return dict(irreducible_factors(_common_denominator(parts)))


def _common_denominator(parts: dict[Exact, Exact]) -> Polynomial:
    whole = Polynomial([1])
    for part in parts.values():
        below = RationalFunction.of(part * S).denominator
        whole *= below // below.gcd(whole)
    return whole


def _condition(F: Name, parts: dict[Exact, Exact]) -> FinalValueCondition:
    solved, tested = Polynomial([1]), []
    for factor, power in _factors(parts).items():
        if factor.degree > 1 and has_parameters(factor):
            test = FactorSides(show_polynomial(factor, "s"), factor.degree, tuple(_hurwitz_conditions(factor)))
            stable = test.conditions[-1].relation == ">"
            if stable or len(parts) == 1:
                tested.append(test)
                if not stable:
                    _rely_on_no_cancelling(next(iter(parts.values())) * S, factor)
                continue
        solved *= factor**power
    roots, found = roots_of(solved, "s", "pole", "p") if solved.degree else (None, [])
    poles = tuple(_side(F, pole) for pole in found)
    return FinalValueCondition(
        equal(s * F, _as_fraction(scalar_of(F) * S)), roots, poles, tuple(tested), _met(poles, tested)
    )


def _met(poles: Sequence[PoleSide], factors: Sequence[FactorSides]) -> bool:
    left = all(pole.side.relation == "<" or pole.removed for pole in poles)
    return left and all(test.relation == ">" for factor in factors for test in factor.conditions)


def _as_fraction(value: Exact) -> Expr:
    """Delayed terms stay over one denominator, since they may have no limit apart."""
    if len(by_delay(value)) < 2:
        return show(value)
    factors = _factors(by_delay(value / S)).items()
    return over(show(value * product(f.in_terms_of("s") ** power for f, power in factors)), show_factors(factors, "s"))


def _side(F: Name, pole: Eigenvalue) -> PoleSide:
    side, real = sign(-pole.sigma), Call("re", pole.name)
    removed = None if side > 0 else _finite_limit(F, pole)
    return PoleSide(Compare(real, "<" if side > 0 else ">" if side else "=", number(0)), removed)


def _finite_limit(F: Name, pole: Zero) -> Equal | None:
    """Delayed terms can cancel a pole between them, as in (1 − e⁻ˢ)/s."""
    sF = scalar_of(F) * S
    if len(by_delay(sF)) == 1:
        _rely_on_no_cancelling(next(iter(by_delay(sF).values())), pole.factor)
        return None
    top = sF * _common_denominator(by_delay(scalar_of(F))).in_terms_of("s")
    for order in range(pole.multiplicity):
        if value := substitute(derivative(top, "s", order), {"s": pole.value}):
            rely_on_nonzero(value)
            return None
    return equal(Limit(s * F, s, show(pole.value)), show(limit(sF, "s", pole.value)))


def _rely_on_no_cancelling(ratio: Exact, factor: Polynomial) -> None:
    """The resultant of the numerator and the factor is zero where they share a root."""
    rely_on_nonzero(polynomial_at(RationalFunction.of(ratio).numerator, companion(factor)).det())


def _hurwitz_conditions(factor: Polynomial) -> Iterator[Compare]:
    """It stops at the first that fails."""
    tests = [show(factor[k]) for k in reversed(range(factor.degree))]
    tests += [show(corner.det()) for corner in hurwitz_minors(factor)]
    for test in dict.fromkeys(tests):
        positive = sign(scalar_of(test)) > 0
        yield Compare(test, ">" if positive else "<=", number(0))
        if not positive:
            return


def _check_in_time(F: Name, initial: Equal | None, final: Equal | None) -> Check:
    value = collect(inverse_transform(F, "f"))[1]
    f, pieces = named("f", value, of=(t,)), smooth_parts(value)
    tail = total(substitute(piece, {"t": T - delay}) for delay, piece in pieces.items())
    early = f if tail == value else show(pieces.get(ZERO, ZERO))
    late = f if tail == value else show(tail)
    return LimitsInTimeCheck(
        equal(f, InverseTransform(F, witness=value), show(value)),
        equal(At(early, t, number(0)), initial.last) if initial and "t" in scalar_of(early).symbols else None,
        None if tail == value else late,
        equal(Limit(late, t, INFINITY), final.last) if final and "t" in tail.symbols else None,
        final is not None,
    )


def _check_by_splitting(F: Name, parts: dict[Exact, Exact], final: Equal | None) -> Check:
    """With parameters in the poles, f(t) would need cases of its own."""
    if final:
        level = scalar_of(final.last) / S
        return LimitsSplitCheck(True, equal(F, plus([show(level), show(scalar_of(F) - level)])))
    polynomial = _polynomial_part(parts.get(ZERO, ZERO) * S)
    rest = scalar_of(F) * S - polynomial.in_terms_of("s")
    return LimitsSplitCheck(False, equal(s * F, plus([show_polynomial(polynomial, "s"), show(rest)])))


TASK = Task(solve, required=("F",), marking=rules_in("laplace:limits"))
