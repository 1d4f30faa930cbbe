"""The structure that is asked of a system, and the structure that a system has."""

from __future__ import annotations

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any

from symctrl.algebra.elimination import rank
from symctrl.algebra.evaluate import as_scalar, evaluate
from symctrl.algebra.exact import Exact
from symctrl.algebra.matrix import Matrix
from symctrl.algebra.polynomial import Polynomial
from symctrl.algebra.roots import Zero, zeros
from symctrl.algebra.signs import sign
from symctrl.problems.problem import Problem
from symctrl.problems.source import keyword
from symctrl.teaching.variants.draws import Rejected

PATTERNS = ("distinct", "repeated", "defective", "complex")
_LIMITS = {"order": (2, 6), "multiplicity": (2, 6), "inputs": (1, 3), "outputs": (1, 3), "largest": (2, 99)}
_STABILITY = {"true": "stable", "yes": "stable", "false": "unstable", "no": "unstable", "marginal": "marginal"}


@dataclass(frozen=True)
class Structure:
    """None is left open. A rank is a number, or true for the full rank and false for less."""

    order: int | None = None
    eigenvalues: str | None = None
    multiplicity: int | None = None
    stable: str | None = None
    controllable: int | bool | None = None
    observable: int | bool | None = None
    inputs: int | None = None
    outputs: int | None = None
    largest: int | None = None

    @property
    def asked(self) -> dict[str, Any]:
        return {word: value for word, value in vars(self).items() if value is not None}


WORDS = tuple(slot.name for slot in fields(Structure))


def read_structure(request: Problem) -> Structure:
    def count(word: str) -> int | None:
        least, most = _LIMITS[word]
        if word in request and not least <= request.integer(word) <= most:
            raise request.error(word, f"a number from {least} to {most} is wanted here")
        return request.integer(word) or None

    def reach(word: str) -> int | bool | None:
        if word not in request:
            return None
        return request.flag(word) if keyword(str(request.raw(word))).isalpha() else request.integer(word)

    pattern, stable = request.choice("eigenvalues", PATTERNS), _STABILITY.get(request.choice("stable", _STABILITY))
    if "multiplicity" in request and pattern not in ("repeated", "defective"):
        raise request.error("multiplicity", "this goes with repeated or defective eigenvalues")
    return Structure(
        order=count("order"),
        eigenvalues=pattern or None,
        multiplicity=count("multiplicity"),
        stable=stable,
        controllable=reach("controllable"),
        observable=reach("observable"),
        inputs=count("inputs"),
        outputs=count("outputs"),
        largest=count("largest"),
    )


def is_discrete(problem: Problem) -> bool:
    return problem.is_discrete or problem.flag("discrete")


class Traits:
    """Of a checked problem, under the names of `Structure`. None where it has no such thing, or has it in letters."""

    def __init__(self, problem: Problem) -> None:
        self._discrete = is_discrete(problem)
        system = problem.system() if "A" in problem else None
        found = (system.A, system.B, system.C) if system and not system.A.symbols else (None, None, None)
        self.A, self.B, self.C = (None if matrix is None or matrix.symbols else matrix for matrix in found)
        self._polynomial = self.A.characteristic() if self.A is not None else _denominator(problem, self._discrete)
        self.order = self._polynomial.degree if self._polynomial else None
        self.inputs = None if self.B is None else self.B.width
        self.outputs = None if self.C is None else self.C.height

    def has(self, word: str) -> bool:
        return getattr(self, word) is not None

    def enforce(self, word: str, wanted: object) -> None:
        found = getattr(self, word)
        if found is None:
            raise Rejected(f"have nothing in numbers that '{word}' applies to")
        if isinstance(wanted, bool):
            found = found == self.order
        is_met = found <= wanted if word == "largest" else found == wanted
        if not is_met:
            raise Rejected(f"do not meet '{word}'")

    @cached_property
    def _roots(self) -> list[Zero]:
        return zeros(self._polynomial) if self._polynomial else []

    @property
    def eigenvalues(self) -> str | None:
        if any(root.side for root in self._roots):
            return "complex"
        if self.multiplicity in (None, 1):
            return "distinct" if self._roots else None
        return "defective" if self.A is not None and any(map(self._is_defective, self._roots)) else "repeated"

    @property
    def multiplicity(self) -> int | None:
        return max((root.multiplicity for root in self._roots), default=None)

    @property
    def stable(self) -> str | None:
        sides = [sign(r.sigma**2 + r.omega**2 - 1 if self._discrete else r.sigma) for r in self._roots]
        if any(side > 0 or (side == 0 and self._is_defective(root)) for side, root in zip(sides, self._roots)):
            return "unstable"
        return "marginal" if 0 in sides else "stable" if sides else None

    @cached_property
    def controllable(self) -> int | None:
        return None if self.A is None or self.B is None else _reach(self.A, self.B)

    @cached_property
    def observable(self) -> int | None:
        return None if self.A is None or self.C is None else _reach(self.A.T, self.C.T)

    @property
    def largest(self) -> Fraction | None:
        given = [matrix for matrix in (self.A, self.B, self.C) if matrix is not None]
        return max((abs(entry.rational or Fraction()) for matrix in given for entry in matrix), default=None)

    def _is_defective(self, root: Zero) -> bool:
        if root.multiplicity == 1 or self.A is None:
            return root.multiplicity > 1
        return rank(self.A.plus_diagonal(-root.value)) > self.A.height - root.multiplicity


def _reach(A: Matrix, B: Matrix) -> int:
    blocks = [B]
    while len(blocks) < A.height:
        blocks.append(A * blocks[-1])
    return rank(Matrix.beside(blocks))


def _denominator(problem: Problem, discrete: bool) -> Polynomial | None:
    """Of a single ratio in lowest terms, so that a cancellation shows as a lower order."""
    variable = "z" if discrete else "s"
    key = next((key for key in "GF" if key in problem), "")
    if "polynomial" in problem and problem.task.endswith("stability"):
        value = as_scalar(evaluate(problem.polynomial("polynomial", variable)))
    elif key and (matrix := problem.matrix(key, variables=variable)).shape == (1, 1):
        ratio = matrix[0, 0] * Exact.symbol("s") if problem.task == "limits" else matrix[0, 0]  # sF(s) decides there
        value = ratio.denominator
    else:
        return None
    is_plain = value.symbols == {variable} and len(value.atoms) == 1
    return Polynomial.of(value, variable) if is_plain else None
