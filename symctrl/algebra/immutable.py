"""Small values that are made by the thousand."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def immutable(cls: type[T]) -> type[T]:
    """A dataclass that only the type checker keeps frozen: one frozen at run time is three times slower to make."""
    return dataclass(slots=True, unsafe_hash=True)(cls)
