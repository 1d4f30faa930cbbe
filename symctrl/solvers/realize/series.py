"""The series form: g(s) as a chain of small real sections, each in controllable form."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.algebra.build import named, over, plus, s, times
from symctrl.algebra.exact import Exact
from symctrl.algebra.expression import Expr, Name, Product
from symctrl.algebra.factoring import irreducible_factors
from symctrl.algebra.integration import S
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial, linear
from symctrl.algebra.roots import mode_order, zeros
from symctrl.algebra.show import show, show_factors
from symctrl.problems.system import System
from symctrl.solvers.realize.plant import (
    Plant,
    Realization,
    controllable_system,
    equation,
    output_sum,
    siso,
    state_equations,
)
from symctrl.solvers.shared.letters import free_letter, numbered
from symctrl.solvers.shared.systems import ports
from symctrl.solvers.shared.typed_ratio import show_ratio
from symctrl.solvers.shared.values import has_parameters
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step


class SeriesFactors(Step):
    """`higher`: some section is of order 2 or more."""

    higher: bool
    work: Equal
    sections: tuple[Equal, ...]


class SeriesSection(Record):
    function: Equal
    source: Name
    result: Name
    equations: tuple[Equal, ...]


class SeriesSections(Step):
    sections: tuple[SeriesSection, ...]


class SeriesJoined(Step):
    links: tuple[Name, ...]
    equations: tuple[Equal, ...]
    output: Equal


@dataclass
class _Section:
    top: Polynomial
    bottom: Polynomial

    @property
    def room(self) -> int:
        return self.bottom.degree - self.top.degree

    @property
    def value(self) -> Exact:
        return self.top.in_terms_of("s") / self.bottom.in_terms_of("s")


def series_form(plant: Plant) -> Derivation[Realization]:
    sections = _sections(plant)
    names = [named("g", section.value, index, of=(s,)) for index, section in enumerate(sections, 1)]
    yield SeriesFactors(
        any(section.bottom.degree > 1 for section in sections),
        equal(plant.g, _in_factors(plant), Product(tuple(names)) if names[1:] else names[0]),
        tuple(equal(name, show_ratio(section.top, section.bottom)) for name, section in zip(names, sections)),
    )
    links, values = [plant.u], list[Exact]()
    letter = free_letter(("v", "w", "q", "xi"), numbered(plant.names))
    for index, section in enumerate(sections, 1):
        inner = (Polynomial.of(scalar_of(links[-1]), "s") // section.bottom).in_terms_of("s")
        values += [inner * S**k for k in range(section.bottom.degree)]
        passed = inner * section.top.in_terms_of("s")
        links.append(named(letter, passed, index) if index < len(sections) else plant.y)
    states, shown = plant.states(values), []
    whole = None
    for name, section, source, result in zip(names, sections, links, links[1:]):
        system = controllable_system(section.top, section.bottom)
        own = states[whole.order if whole else 0 :][: system.order]
        split = plus([show(section.top[system.order]), _proper_part(section)])
        lines = (*state_equations(system, own, source), equation(result, output_sum(system, own, source)))
        shown.append(SeriesSection(equal(name, split), source, result, lines))
        whole = _cascade(whole, system) if whole else system
    assert whole is not None
    yield SeriesSections(tuple(shown))
    if links[1:-1]:
        output = equation(plant.y, output_sum(whole, states, plant.u))
        yield SeriesJoined(tuple(links[1:-1]), state_equations(whole, states, plant.u), output)
    return Realization(whole, states)


def _proper_part(section: _Section) -> Expr:
    rest = section.top % section.bottom
    return show_ratio(rest, section.bottom) if rest.degree >= 0 else show(0)


def _real_factors(polynomial: Polynomial) -> list[Polynomial]:
    """With repeats. A quadratic is split if its roots are real numbers; a higher irreducible factor stays whole."""
    found = []
    for factor, power in irreducible_factors(polynomial):
        numeric = factor.degree == 2 and not has_parameters(factor)
        real = [linear(root.value) for root in zeros(factor) if not root.side] if numeric else []
        found += (real or [factor]) * power
    return sorted(found, key=lambda factor: (factor.degree, mode_order(-factor[0]), repr(factor)))


def _in_factors(plant: Plant) -> Expr:
    top, bottom = (
        show_factors({factor: found.count(factor) for factor in found}.items(), "s")
        for found in map(_real_factors, (plant.b, plant.a))
    )
    return over(times(show(plant.b.lead), top), bottom)


def _sections(plant: Plant) -> list[_Section]:
    """Each factor of the numerator joins the last section that has room for it; sections merge to make room."""
    sections = [_Section(Polynomial([1]), factor) for factor in _real_factors(plant.a)]
    for factor in reversed(_real_factors(plant.b)):
        while all(section.room < factor.degree for section in sections):
            first, second = [place for place, section in enumerate(sections) if section.room][-2:]
            other = sections.pop(second)
            sections[first] = _Section(sections[first].top * other.top, sections[first].bottom * other.bottom)
        fitting = [section for section in reversed(sections) if section.room >= factor.degree]
        min(fitting, key=lambda section: section.bottom == factor).top *= factor
    sections[0].top *= plant.b.lead
    return sections


def _cascade(first: System, second: System) -> System:
    (B1, C1, D1), (B2, C2, D2) = ports(first), ports(second)
    upper = Matrix.beside([first.A, Matrix.zeros(first.order, second.order)])
    A = Matrix.stacked([upper, Matrix.beside([B2 * C1, second.A])])
    return siso(A, [*B1, *B2 * D1], [*D2 * C1, *C2], (D2 * D1)[0, 0])
