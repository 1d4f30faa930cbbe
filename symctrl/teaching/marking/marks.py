"""What marking finds. The words for it are in the templates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Status = Literal["right", "unmarked", "missing", "wrong"]
SEVERITY: tuple[Status, ...] = ("right", "unmarked", "missing", "wrong")
Outcome = Literal["right", "wrong", "incomplete", "unanswered", "error"]


@dataclass(frozen=True)
class Mark:
    """The finding on one key of an answer. Rows and columns count from 1."""

    key: str
    status: Status
    reason: Literal["", "size", "undefined", "none", "exists", "refused"] = ""
    """`none`: there is no such thing. `exists`: there is one, though the answer says not."""
    entries: tuple[tuple[int, int], ...] = ()
    """A 0 stands for a whole row or column."""
    violates: str = ""
    slip: str = ""
    when: str = ""
    """The values of the parameters that the finding is for."""
    rounded: bool = False
    size: tuple[int, int] | None = None
    wanted_size: tuple[int | None, int | None] | None = None
    strangers: tuple[str, ...] = ()
    """Names that the answer uses and the problem does not."""
    together: tuple[str, ...] = ()
    """Other keys that are judged with this one, so that the fault may lie in any of them."""
    detail: str = ""


@dataclass(frozen=True)
class Marked:
    """One problem or part, with its marks in the order of the working."""

    label: str
    task: str
    outcome: Outcome
    marks: tuple[Mark, ...] = ()
    error: str = ""

    @property
    def first_wrong(self) -> str | None:
        return next((mark.key for mark in self.marks if mark.status == "wrong"), None)
