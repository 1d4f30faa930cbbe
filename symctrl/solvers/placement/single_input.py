"""Making one input do the work of several, or one output."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from symctrl.algebra.build import named
from symctrl.algebra.elimination import independent_columns
from symctrl.algebra.expression import Inverse, Name
from symctrl.algebra.matrix import Matrix
from symctrl.solvers.shared.forms import name_in, written_out
from symctrl.solvers.shared.inverse import invert
from symctrl.solvers.shared.writing import define, matrix_of
from symctrl.solvers.structure.duality import Pair
from symctrl.solvers.structure.krylov import krylov_blocks
from symctrl.solvers.structure.new_state import completion
from symctrl.trace.claims import Equal
from symctrl.trace.step import Derivation, Record, Step


class FirstFeedback(Record):
    """Heymann's construction: a chain of independent states, the inputs that it took, and the gain that gives those."""

    rule: tuple[Equal, ...]
    chain: Equal
    inputs: Equal
    gain: Equal
    matrix: Equal


class OneInputSuffices(Step):
    dual: bool
    weights: Equal
    port: Equal
    first: FirstFeedback | None


class GainForAllInputs(Step):
    dual: bool
    gain: Equal


@dataclass(frozen=True)
class SingleInput:
    """With the gain k of `pair`, the whole gain is first + weights·k."""

    pair: Pair
    weights: Name
    first: Name | None

    def whole_gain(self, single: Name, gain: Name) -> Derivation[Name]:
        formula = self.pair.times(self.weights, single)
        if self.first:
            formula = self.first + formula
        found = replace(gain, value=matrix_of(formula))
        yield GainForAllInputs(self.pair.dual, define(found, formula, written_out(formula)))
        return found


def single_input(pair: Pair, gain: Name) -> Derivation[SingleInput]:
    """For a pair of full rank."""
    mixes = list(_mixes(pair.B.width))
    enough = (mix for mix in mixes if _controls_all(pair.A, pair.B * mix))
    mix, dynamics, first = next(enough, None), pair.dynamics, None
    alone = mix is not None
    weights = pair.named("q", mix or next(mix for mix in mixes if not (pair.B * mix).is_zero))
    port = named("c" if pair.dual else "b", matrix_of(pair.times(pair.port, weights)))
    if not alone:
        first = _first_feedback(pair, port, gain)
        dynamics = name_in(first.matrix)
    yield OneInputSuffices(pair.dual, define(weights), define(port, pair.times(pair.port, weights)), first)
    return SingleInput(replace(pair, dynamics=dynamics, port=port), weights, name_in(first.gain) if first else None)


def _mixes(count: int) -> Iterator[Matrix]:
    yield from Matrix.identity(count).columns()
    yield from (Matrix.column_of(base**k for k in range(count)) for base in (1, -1, 2))


def _controls_all(A: Matrix, b: Matrix) -> bool:
    return len(independent_columns(Matrix.beside(krylov_blocks(Pair.of(A, b))))) == A.height


def _first_feedback(pair: Pair, port: Name, gain: Name) -> FirstFeedback:
    A, B = pair.A, pair.B
    none = Matrix.zeros(B.width, 1)
    chain, inputs, rule = [pair.named("v", pair.value(port), 1)], [], []
    rule.append(define(chain[0], port))
    while len(chain) < pair.order:
        states = list(map(pair.value, chain))
        u = next(u for u in (none, *Matrix.identity(B.width).columns()) if completion(states, [A * states[-1] + B * u]))
        formula = pair.times(pair.dynamics, chain[-1])
        inputs.append(u)
        chain.append(pair.named("v", A * states[-1] + B * u, len(chain) + 1))
        rule.append(define(chain[-1], formula if u.is_zero else formula + pair.times(pair.port, pair.grid(u))))
    X, U = named("X", matrix_of(pair.joined(chain))), pair.named("U", Matrix.beside([*inputs, none]))
    formula = -pair.times(U, Inverse(X, invert(matrix_of(X))))
    first = named(gain.letter, matrix_of(formula), 0)
    closed = pair.closed_by(first)
    matrix = define(named("A", matrix_of(closed), 0), closed)
    return FirstFeedback(tuple(rule), define(X, pair.joined(chain)), define(U), define(first, formula), matrix)
