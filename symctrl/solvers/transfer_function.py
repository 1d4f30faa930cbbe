"""The transfer function of a state-space model (2.2)."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.algebra.build import det, named, over, plus, times
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Call, Expr, Inverse, Limit, Name, Product, Symbol
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.numeric import estimate
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.roots import zeros
from symctrl.algebra.show import grid, show, show_factors, show_plain, show_polynomial
from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.shared.characteristic import ResolventParts, factored, resolvent, shifted
from symctrl.solvers.shared.eigenvalues import roots_of
from symctrl.solvers.shared.forms import INFINITY, as_grid, matrix_over, plain_name, power_or_one, transfer_name
from symctrl.solvers.shared.memory import remember
from symctrl.solvers.shared.systems import has_feedthrough, is_single, ports
from symctrl.solvers.shared.values import has_parameters, multiplied_out
from symctrl.solvers.shared.writing import given_system, matrix_of
from symctrl.solvers.task import Task, rules_in
from symctrl.trace.claims import Equal, equal
from symctrl.trace.figures import PoleZeroMap
from symctrl.trace.step import Answer, Check, Derivation, Question, Record, Result, Step


class TransferQuestion(Question):
    single: bool
    feedthrough: bool
    matrices: tuple[Equal, ...]


class TransformStateEquation(Step):
    single: bool
    feedthrough: bool


class TransferProduct(Step):
    """With one state there is no adjugate to speak of, so only the `ratio` is given."""

    products: tuple[Equal, ...]
    with_feedthrough: Equal | None
    ratio: Equal


class Cancellation(Record):
    factor: Expr
    work: Equal


class Cancellations(Step):
    single: bool
    entries: tuple[Cancellation, ...]


class PolesAndRegularity(Step):
    """`roots` is None where the denominator holds parameters, or is 1."""

    single: bool
    denominator: Expr
    constant: bool
    roots: Step | None
    limit: Equal
    strict: bool
    figure: PoleZeroMap | None

    def holds(self) -> bool:
        return self.strict == matrix_of(self.limit.last).is_zero


class TransferAnswer(Answer):
    function: Equal

    def results(self) -> Mapping[str, Result]:
        return {"G": as_grid(self.function.last)}


class TransferCheck(Check):
    limit: Equal
    product: Equal


def solve(problem: Problem, _method: str) -> Derivation[None]:
    system = problem.system()
    single, feedthrough = is_single(system), has_feedthrough(system)
    yield TransferQuestion(single, feedthrough, given_system(system, scalar_gain=True))
    yield TransformStateEquation(single, feedthrough)
    name, denominator = yield from transfer_matrix(system)
    yield poles_and_regularity(name, denominator, system)
    yield TransferAnswer(equal(name, show_plain(matrix_of(name))))
    yield markov_check(name, system)


def transfer_matrix(system: System, variable: str = "s") -> Derivation[tuple[Name, Polynomial]]:
    """From the resolvent to G in lowest terms. Returns the name g(s) or G(s), and the entries' common denominator."""
    B, C, D = ports(system)
    parts = yield from resolvent(system.A, variable)
    determinant = parts.determinant.in_terms_of(variable)
    top = C * (parts.adjugate * B) + D * determinant
    G = top / determinant
    name = transfer_name(G, at=Symbol(variable))
    yield _product(system, parts, top, name)
    denominator = yield from _cancellations(top, parts, name)
    remember(("transfer matrix", system, variable), G)
    return name, denominator


def _product(system: System, parts: ResolventParts, top: Matrix, name: Name) -> TransferProduct:
    inputs, outputs, direct = ports(system)
    A, B, C, D = named("A", system.A), named("B", inputs), named("C", outputs), plain_name("D", direct)
    written = shifted(A, Symbol(parts.variable))
    strict = C * Inverse(written, parts.value) * B
    formula = strict if direct.is_zero else strict + D
    if system.order == 1:
        chain = Product((grid(outputs), parts.written, grid(inputs)))
        values = chain if direct.is_zero else chain + show_plain(direct)
        return TransferProduct((), None, equal(name, formula, values, show_plain(matrix_of(name))))

    adjugate, right = Call("adj", written), parts.adjugate * inputs
    whole = show_plain(outputs * right)
    products = (
        equal(adjugate * B, Product((grid(parts.adjugate), grid(inputs))), grid(right)),
        equal(C * adjugate * B, Product((grid(outputs), grid(right))), whole),
    )
    with_feedthrough = None
    if not direct.is_zero:
        added = times(show_plain(direct), show_polynomial(parts.determinant, parts.variable))
        with_feedthrough = equal(C * adjugate * B + D * det(written), plus([whole, added]), show_plain(top))
    ratio = matrix_over(top, factored(parts.determinant, parts.variable))
    return TransferProduct(products, with_feedthrough, equal(name, formula, ratio))


def _cancellations(top: Matrix, parts: ResolventParts, name: Name) -> Derivation[Polynomial]:
    variable, factors = parts.variable, irreducible_factors(parts.determinant)
    needed = {factor: 0 for factor, _ in factors}
    entries = []
    for i, j in ((i, j) for i in range(top.height) for j in range(top.width) if top[i, j]):
        rest, common = Polynomial.of(top[i, j], variable), []
        for factor, power in factors:
            shared = 0
            while shared < power and (rest % factor).degree < 0:
                rest, shared = rest // factor, shared + 1
            if shared:
                common.append((factor, shared))
            needed[factor] = max(needed[factor], power - shared)
        if common:
            value, cancelled = matrix_of(name)[i, j], show_factors(common, variable)
            entry = name if top.shape == (1, 1) else named("g", value, f"{i + 1}{j + 1}", of=name.arguments)
            before = over(times(show_polynomial(rest, variable), cancelled), show_factors(factors, variable))
            entries.append(Cancellation(cancelled, equal(entry, before, show(value))))
    if entries:
        yield Cancellations(top.shape == (1, 1), tuple(entries))
    return multiplied_out(needed.items())


def poles_and_regularity(
    name: Name, denominator: Polynomial, system: System, variable: str = "s"
) -> PolesAndRegularity:
    G, D = matrix_of(name), ports(system)[2]
    roots = figure = None
    if denominator.degree > 0 and not has_parameters(denominator):
        roots = roots_of(denominator, variable, "pole", "p")[0]
        if G.shape == (1, 1) and G.symbols == {variable}:
            numerator = Polynomial.of(G[0, 0] * denominator.in_terms_of(variable), variable)
            figure = PoleZeroMap(points(denominator), points(numerator), discrete=variable == "z")
    limit = equal(Limit(name, Symbol(variable), INFINITY), show_plain(D))
    return PolesAndRegularity(
        G.shape == (1, 1), factored(denominator, variable), denominator.degree < 1, roots, limit, D.is_zero, figure
    )


def points(polynomial: Polynomial) -> tuple[tuple[float, float], ...]:
    """The roots as points of the plane, for a figure."""
    found = [complex(estimate(zero.value) or 0) for zero in zeros(polynomial) for _ in range(zero.multiplicity)]
    return tuple((point.real, point.imag) for point in found)


def markov_check(name: Name, system: System, variable: str = "s") -> TransferCheck:
    """The first coefficient of G − D at infinity that is not zero is CAᵏB."""
    A, (B, C, D) = system.A, ports(system)
    k = next((k for k in range(A.height) if not (C * A**k * B).is_zero), 0)
    rest = name if D.is_zero else name - plain_name("D", D)
    value = show_plain(C * A**k * B)
    limit = Limit(times(show(Exact.symbol(variable) ** (k + 1)), rest), Symbol(variable), INFINITY)
    product = times(named("C", C), power_or_one(named("A", A), k), named("B", B))
    return TransferCheck(equal(limit, value), equal(product, value))


TASK = Task(solve, required=("A", "B", "C"), optional=("D",), marking=rules_in("transfer_function"))
