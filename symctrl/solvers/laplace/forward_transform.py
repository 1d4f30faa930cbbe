"""The Laplace transform of a signal, by the rows of the table and the rules that move them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import factorial

from symctrl.algebra.build import named, over, plus, put, s, t, times
from symctrl.algebra.calculus import derivative, substitute
from symctrl.algebra.complex_parts import imaginary_part, real_part
from symctrl.algebra.elementary import cos, exp, sin
from symctrl.algebra.exact import ZERO, Exact
from symctrl.algebra.expression import Call, Derivative, Expr, Name, Transform
from symctrl.algebra.gates import by_gate, impulse, not_before
from symctrl.algebra.integration import S, T, laplace
from symctrl.algebra.modes import modes
from symctrl.algebra.notation import notation
from symctrl.algebra.numeric import approximate
from symctrl.algebra.polynomial import Polynomial, linear
from symctrl.algebra.roots import mode_order
from symctrl.algebra.show import show, show_polynomial
from symctrl.algebra.terms import page_order
from symctrl.solvers.laplace.inverse_transform import delay_factor
from symctrl.solvers.shared.forms import size_of, terms_of
from symctrl.solvers.shared.signals import since
from symctrl.solvers.shared.values import has_exponentials
from symctrl.solvers.shared.writing import scalar_of
from symctrl.trace.claims import Equal, equal
from symctrl.trace.step import Derivation, Record, Step

RULES = ("constant", "power", "exponential", "sin", "cos", "impulse", "times-t", "shift")


class ExpandSignal(Step):
    work: Equal


class SwitchedParts(Step):
    work: Equal
    parts: tuple[Equal, ...]


class TransformRule(Record):
    """`rule` is one of RULES."""

    rule: str
    lines: tuple[Equal, ...]


class TransformTerms(Step):
    """`linear` is false where the signal is one row of the table as it stands."""

    rules: tuple[TransformRule, ...]
    linear: bool
    sums: tuple[Equal, ...]


class DelayTransforms(Step):
    work: Equal


@dataclass(frozen=True)
class Transformed:
    """F(s), and the sum of table entries that it was found as."""

    name: Name
    written: Expr

    @property
    def value(self) -> Exact:
        return scalar_of(self.name)


@dataclass(frozen=True)
class _Term:
    """weight·t^power·e^{σt}, times cos ωt or sin ωt if there is a `wave`."""

    weight: Exact
    power: int
    sigma: Exact
    wave: str = ""
    omega: Exact = ZERO

    @property
    def shape(self) -> Exact:
        wave = {"": Exact.of(1), "cos": cos(self.omega * T), "sin": sin(self.omega * T)}[self.wave]
        return T**self.power * exp(self.sigma * T) * wave

    def transform(self, weight: Exact | int = 1) -> Expr:
        """Of weight·shape, with s − σ left standing for s."""
        base = S**2 + self.omega**2 if self.wave else S
        top = Polynomial.of(laplace(replace(self, sigma=ZERO).shape) * base ** (self.power + 1), "s")
        front = top.lead * weight if self.wave else Exact.of(factorial(self.power)) * weight
        # A constant such as sin 1 has a denominator 2, which is not written.
        scale = Exact.of(1) if notation().decimals or has_exponentials(front) else front.denominator
        above = times(show(front * scale), show_polynomial(top.monic(), "s"))
        below = times(show(scale), show(base) ** (self.power + 1))
        offset = {"s": show_polynomial(linear(self.sigma), "s")}
        return over(put(above, offset), put(below, offset))


def forward_transform(f: Name, letter: str, written: Expr | None = None) -> Derivation[Transformed]:
    """The transform of f, in titled steps. It is called `letter`, with the subscript of f.

    `written` is f as the reader has last seen it.
    """
    value = scalar_of(f)
    written = written or show(value)
    parts, (kicks, kick_images, kick_lines) = smooth_parts(value), _impulses(value)
    terms = {delay: _table_terms(part) for delay, part in parts.items()}
    rules = _rules([term for group in terms.values() for term in group], kick_lines)
    combined = bool(kicks) or any(len(group) > 1 or group[0].weight != 1 for group in terms.values())
    F = named(letter, laplace(value), f.sub, of=(s,))
    if not any(parts):
        listed = terms.get(ZERO, [])
        expanded = plus([*kicks, _in_time(listed)])
        if _is_expansion(expanded, written):
            yield ExpandSignal(_on_the_half_line(f, expanded))
        result = plus([*kick_images, _in_s(listed)])
        yield TransformTerms(rules, combined, (equal(F, Transform(f), result),))
        return Transformed(F, result)
    pieces, definitions, sums, lettered, valued = [*kicks], [], [], [*kick_images], [*kick_images]
    for index, (delay, part) in enumerate(parts.items(), 1):
        sub = f"{f.sub},{index}" if f.sub else index
        late = named(f.letter, substitute(part, {"t": T - delay}), sub, of=(since(delay),))
        pieces.append(late * Call("step", since(delay)) if delay else late)
        advanced = _advanced(scalar_of(late), delay)
        definitions.append(equal(named(f.letter, part, sub, of=(t,)), advanced, _in_time(terms[delay])))
        image = named(letter, laplace(part), sub, of=(s,))
        sums.append(equal(image, _in_s(terms[delay])))
        lettered.append(times(delay_factor(delay), image))
        valued.append(times(delay_factor(delay), _in_s(terms[delay])))
    yield SwitchedParts(_on_the_half_line(f, plus(pieces)), tuple(definitions))
    yield TransformTerms(rules, combined, tuple(sums))
    yield DelayTransforms(equal(F, Transform(f), plus(lettered), plus(valued)))
    return Transformed(F, plus(valued))


def smooth_parts(f: Exact) -> dict[Exact, Exact]:
    """T → g, the earliest first, where f is Σ g(t − T)·1(t − T) for t ≥ 0, apart from its impulses."""
    parts: dict[Exact, Exact] = {}
    for gate, factor in by_gate(f).items():
        if not (gate and gate.order):
            delay = gate.delay if gate and not_before(gate.delay, ZERO) else ZERO
            parts[delay] = parts.get(delay, ZERO) + substitute(factor, {"t": T + delay})
    ordered = sorted(parts, key=lambda delay: (bool(delay), approximate(delay).real))
    return {delay: parts[delay] for delay in ordered if parts[delay]}


def table_form(function: Exact) -> Expr:
    """The transform of a function without steps and impulses, as a sum of table entries."""
    return _in_s(_table_terms(function))


def _on_the_half_line(f: Name, written: Expr) -> Equal:
    """f = written for t ≥ 0. A step that has opened by then is 1, so the two are compared by their transforms."""
    return equal(f, written) if scalar_of(written) == scalar_of(f) else equal(Transform(f), Transform(written))


def _advanced(factor: Exact, delay: Exact) -> Expr | None:
    """The factor of a step with t + T put for t, unless it was a simple function of t − T to begin with."""
    absolute, local = show(factor), show(substitute(factor, {"t": T + delay}))
    plain = size_of(local) <= size_of(absolute)
    return None if plain else put(absolute, {"t": plus([t, show(delay)])})


def _is_expansion(expanded: Expr, written: Expr) -> bool:
    """Whether the terms differ from those that were written, in more than their order and spelling."""

    def values(expr: Expr) -> list[Exact]:
        return list(map(scalar_of, terms_of(expr)))

    hyperbolic = any(isinstance(node, Call) and node.function in ("sinh", "cosh") for node in written.walk())
    return hyperbolic or {*values(expanded)} != {*values(written)}


def _table_terms(function: Exact) -> list[_Term]:
    terms = []
    found = modes(function, "t")
    for rate in sorted(found, key=mode_order):
        sigma, omega = real_part(rate), imaginary_part(rate)
        if omega.terms and _is_backwards(omega):
            continue  # the conjugate mode stands for both
        for power in reversed(range(found[rate].degree + 1)):
            weight = found[rate][power]
            if omega:
                terms.append(_Term(real_part(weight) * 2, power, sigma, "cos", omega))
                terms.append(_Term(imaginary_part(weight) * -2, power, sigma, "sin", omega))
            else:
                terms.append(_Term(weight, power, sigma))
    return [term for term in terms if term.weight]


def _is_backwards(omega: Exact) -> bool:
    """True for exactly one of ω and −ω."""
    return omega.terms[min(omega.terms, key=page_order)] < 0 if omega.symbols else approximate(omega).real < 0


def _in_time(terms: list[_Term]) -> Expr:
    return plus(times(show(term.weight), show(term.shape)) for term in terms)


def _in_s(terms: list[_Term]) -> Expr:
    return plus(term.transform(term.weight) for term in terms)


def _impulses(function: Exact) -> tuple[list[Expr], list[Expr], list[Equal]]:
    """The impulses from t = 0 on, their transforms, and the rows of the table that give those."""
    terms, images, lines = [], [], []
    for gate, weight in by_gate(function).items():
        if gate and gate.order and not_before(gate.delay, ZERO):
            pulse = show(derivative(impulse(T - gate.delay), "t", gate.order - 1))
            image = times(show(S ** (gate.order - 1)), delay_factor(gate.delay))
            terms.append(times(show(weight), pulse))
            images.append(times(show(weight), image))
            lines.append(equal(Transform(pulse), image))
    return terms, images, lines


def _rules(terms: list[_Term], impulses: list[Equal]) -> tuple[TransformRule, ...]:
    lines: dict[str, list[Equal]] = {rule: [] for rule in RULES} | {"impulse": impulses}

    def add(rule: str, term: _Term, working: Expr | None = None) -> None:
        lines[rule].append(equal(Transform(show(term.shape)), working, term.transform()))

    for term in terms:
        unshifted = replace(term, sigma=ZERO)
        if not term.wave and not term.power:
            add("exponential" if term.sigma else "constant", term)
            continue
        row = replace(unshifted, power=0) if term.wave else unshifted
        add(term.wave or "power", row)
        if term.wave and term.power:
            slope = Derivative(row.transform(), s, term.power)
            add("times-t", unshifted, -slope if term.power % 2 else slope)
        if term.sigma:
            add("shift", term)
    return tuple(TransformRule(rule, tuple(dict.fromkeys(found))) for rule, found in lines.items() if found)
