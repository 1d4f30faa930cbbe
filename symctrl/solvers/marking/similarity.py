"""Answers that are right up to a change of state: a P that gives a form, and a realization of a transfer function."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TypeAlias

from symctrl.problems.problem import Problem
from symctrl.problems.system import System
from symctrl.solvers.marking.numbers import (
    Number,
    Numbers,
    characteristic,
    close,
    is_invertible,
    mp,
    places,
    resolvent_parts,
    times,
)
from symctrl.solvers.marking.rules import Equation, Jointly, Key, Shape, Slip, Test, Value, claim
from symctrl.solvers.marking.scene import Scene, size_of
from symctrl.solvers.shared.similarity import NEW_FROM_OLD, OLD_FROM_NEW, convention

Matrices: TypeAlias = Mapping[str, Numbers]
Form: TypeAlias = Callable[[Scene, Matrices, bool], Iterable[Equation]]
"""What the new A, B and C must satisfy. The flag tells whether the new basis is in the columns of P."""


def matrices_of(scene: Scene, system: System) -> dict[str, Numbers]:
    matrices = {"A": system.A, "B": system.B, "C": system.C, "D": system.D}
    return {letter: scene.given(matrix) for letter, matrix in matrices.items() if matrix is not None}


def transformed(old: Matrices, basis: Numbers) -> dict[str, Numbers]:
    inverse = basis**-1
    new = {"A": inverse * old["A"] * basis}
    if "B" in old:
        new["B"] = inverse * old["B"]
    if "C" in old:
        new["C"] = old["C"] * basis
    return new


def renumbered(scene: Scene, letter: str, order: Numbers, name: str) -> Equation:
    """That a typed A, B or C is the solver's, with the states in this order."""
    right = scene.solved(letter) if letter == "C" else order * scene.solved(letter)
    return Equation(name, scene.typed(letter), right if letter == "B" else right * order, letter, "entry")


def feedthrough() -> Value:
    """No change of state touches D, so it may be left out."""
    return Value("D", needed=False, slips=[Slip("forgotten_D", lambda scene: scene.solved("D") * 0)])


def change_of_state(problem: Problem, system: System, default: str, form: Form, alone: Test | None = None) -> Jointly:
    """Any P that gives the form, under either convention unless the problem names one. `alone` serves without a P."""

    def test(meaning: str, scene: Scene, *, swapped: str = "", transposed: bool = False) -> Iterator[Equation]:
        """The keywords are for slips: the letters in which P and P⁻¹ have changed places, or Pᵀ typed for P."""
        if "P" not in scene:
            yield from alone(scene) if alone else ()
            return
        P = scene.typed("P")
        yield claim("invertible", is_invertible(P), ["P"])
        if not is_invertible(P):
            return
        P = P.T if transposed else P
        old, basis = matrices_of(scene, system), P if meaning == OLD_FROM_NEW else P**-1
        new = transformed(old, basis)
        yield from form(scene, new, meaning == OLD_FROM_NEW)
        mistaken = transformed(old, basis**-1) if swapped else new
        for letter in new:
            if letter in scene and not transposed:
                right = mistaken[letter] if letter in swapped else new[letter]
                yield Equation(f"{letter} under {meaning}", scene.typed(letter), right, [letter], "entry")

    def out_of_step(meaning: str, scene: Scene) -> Iterator[Equation]:
        """P and the new A are each right, but do not belong together."""
        equations = list(test(meaning, scene))
        yield from (each for each in equations if "P" in each.keys)
        yield from alone(scene) if alone else ()
        of_A = (each for each in equations if "A" in each.keys)
        yield claim("", any(not close(each.left[at], each.right[at]) for each in of_A for at in places(each.left)), [])

    first = convention(problem, default)
    other = OLD_FROM_NEW if first == NEW_FROM_OLD else NEW_FROM_OLD
    meanings = [first] if "convention" in problem else [first, other]
    ports = ("B" if system.B else "") + ("C" if system.C else "")
    mixtures = dict.fromkeys([*ports, ports, "A" + ports] if ports else [])
    slips: list[tuple[str, Test]] = [("inverse_swapped", partial(test, other))]
    slips += [("inverse_swapped", partial(test, each, swapped=some)) for each in meanings for some in mixtures]
    slips += [("P_transposed", partial(test, each, transposed=True)) for each in meanings]
    slips += [("out_of_step", partial(out_of_step, each)) for each in meanings if alone]
    return Jointly([Key(letter) for letter in "PABC"], [partial(test, each) for each in meanings], slips)


def transfer_polynomials(model: Matrices) -> tuple[list[Number], list[list[Number]]]:
    """The denominator det(sI − A), and the numerator of each entry of G(s) over it."""
    below, adjugates = resolvent_parts(model["A"])
    strict = [model["D"] * 0, *(model["C"] * adjugate * model["B"] for adjugate in adjugates)]
    return below, [[top[at] + model["D"][at] * c for top, c in zip(strict, below)] for at in places(model["D"])]


def realization(*, order: str = "", same_modes: bool = False, form: Test | None = None) -> Jointly:
    """Any A, B, C and D with the solver's transfer function. With the name of an `order`, of the solver's size too."""

    def test(scene: Scene) -> Iterator[Equation]:
        D = scene.typed("D") if "D" in scene else scene.solved("D") * 0
        yield Equation("at_infinity", D, scene.solved("D"), ["D"], "entry")
        if not all(letter in scene for letter in "ABC"):
            return
        ours = {letter: scene.solved(letter) for letter in "ABCD"}
        theirs = {letter: scene.typed(letter) for letter in "ABC"} | {"D": D}
        if same_modes and theirs["A"].rows == ours["A"].rows:
            yield Equation("same_modes", characteristic(theirs["A"]), characteristic(ours["A"]), ["A"])
        (our_poles, our_tops), (their_poles, their_tops) = map(transfer_polynomials, (ours, theirs))
        for our_top, their_top in zip(our_tops, their_tops):
            yield Equation("same_transfer", times(their_top, our_poles), times(our_top, their_poles), "ABC")
        if order:
            yield claim(order, theirs["A"].rows == ours["A"].rows, ["A"])
        yield from form(scene) if form else ()

    def shape(letter: str, scene: Scene) -> Shape:
        outputs, inputs = size_of(scene.solution["D"])
        states = size_of(scene.answer.get("A"))[0] or None
        return {"A": (states, states), "B": (states, inputs), "C": (outputs, states)}[letter]

    def has_states(scene: Scene) -> bool:
        return scene.solution["A"] is not None

    keys = [Key(letter, shape=partial(shape, letter), needed=has_states) for letter in "ABC"]
    D = Key("D", needed=lambda scene: not has_states(scene))
    return Jointly([*keys, D], [test], [("forgotten_D", _without_D)])


def _without_D(scene: Scene) -> Iterator[Equation]:
    yield claim("", bool(mp.mnorm(scene.solved("D"), 1)), [])
    yield claim("", "D" not in scene or not mp.mnorm(scene.typed("D"), 1), [])
