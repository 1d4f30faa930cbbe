"""Objects that exist once, so that identity is equality. Each is forgotten when nothing uses it any more."""

import os
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, TypeVar, TypeVarTuple
from weakref import WeakValueDictionary

T = TypeVar("T")
Ts = TypeVarTuple("Ts")
_existing: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
_storing = Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_storing.acquire, after_in_parent=_storing.release, after_in_child=_storing.release)


def unique(kind: Callable[[*Ts], T], identity: Hashable, *arguments: *Ts) -> T:
    """The object of this kind and identity. It is made from the arguments if there is none yet."""
    found: T | None = _existing.get((kind, identity))
    if found is None:
        made = kind(*arguments)
        with _storing:  # another thread may have made it too
            found = _existing.setdefault((kind, identity), made)
    return found
