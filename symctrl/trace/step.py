"""Steps: small records of claims, with no prose. A template of the same name supplies the words."""

from __future__ import annotations

import re
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal, TypeAlias, TypeVar, dataclass_transform

from symctrl.algebra.expression import Expr

if TYPE_CHECKING:
    from symctrl.trace.solution import Case

Role = Literal["question", "work", "answer", "check"]
Result: TypeAlias = "Expr | bool | int | str | Sequence[Result] | None"
T = TypeVar("T")


@dataclass_transform(frozen_default=True)
class Record:
    """A frozen dataclass that can be a field of a step.

    Its fields hold claims, statements, expressions, steps, records, figures, plain values, or tuples of these.
    Templates read fields only, since a saved trace has nothing else.
    """

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, repr=False, eq=False)(cls)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(vars(self))})"

    def holds(self) -> bool:
        """Whether the plain fields (a verdict, a count) agree with the claims. The checker calls this."""
        return True


class Step(Record):
    """`kind` is the class name in snake case, and names the template macro."""

    kind: ClassVar[str]
    role: ClassVar[Role] = "work"

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.kind = re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()


class Question(Step):
    """The first step: the problem as it was understood. A worksheet shows nothing else."""

    role: ClassVar[Role] = "question"


class Answer(Step):
    role: ClassVar[Role] = "answer"

    def results(self) -> Mapping[str, Result]:
        """The answer's keys, read from this step's own claims."""
        raise NotImplementedError

    def cases(self) -> tuple[Case, ...] | None:
        """The exceptions to `results`, if this step settles every value of the parameters by itself."""
        return None


class Check(Step):
    """A closing check that a student can repeat."""

    role: ClassVar[Role] = "check"


Derivation: TypeAlias = Generator[Step, None, T]
"""Yields its steps and returns what it found: `spectrum = yield from eigenvalues(A)`."""


def collect(derivation: Derivation[T]) -> tuple[tuple[Step, ...], T]:
    """Run a derivation to its end, to nest its steps inside another step."""
    steps = []
    while True:
        try:
            steps.append(next(derivation))
        except StopIteration as finished:
            return tuple(steps), finished.value
