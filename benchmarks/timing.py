"""Timing one call from empty caches."""

import gc
import signal
import sys
import time
from collections.abc import Callable
from functools import cache

from sympy.core.cache import clear_cache

KEPT = ("symctrl.render.library", "symctrl.render.prose.general_formula", "symctrl.algebra.numeric._context")
"""Compiled templates, the general formulas that stand in them, and mpmath's contexts."""
CACHED = type(cache(print))
ENOUGH_SECONDS = 3.0


class OutOfTime(BaseException):
    """Not an Exception, so that no library catches it."""


def clear_caches() -> None:
    clear_cache()
    for name, module in list(sys.modules.items()):
        for thing in list(vars(module).values()) if name.startswith(("symctrl.", "lcapy.")) else ():
            if name.startswith("lcapy.") and type(thing).__name__.endswith("Transformer"):
                thing.clear_cache()
            owned = isinstance(thing, type) and thing.__module__ == name
            for member in [getattr(each, "__func__", each) for each in vars(thing).values()] if owned else [thing]:
                if type(member) is CACHED and not f"{member.__module__}.{member.__name__}".startswith(KEPT):
                    member.cache_clear()
    gc.collect()


def seconds(call: Callable[[], object], limit: float, repeats: int = 7) -> float | None:
    """The best processor time of a few runs, or None past the limit. A slow call is run once."""

    def stop(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGALRM, stop)
    times: list[float] = []
    while len(times) < repeats and sum(times) < ENOUGH_SECONDS:
        clear_caches()
        start = time.process_time()
        try:
            signal.setitimer(signal.ITIMER_REAL, limit, 0.5)
            call()
        except OutOfTime:
            return None
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
        times.append(time.process_time() - start)
    return min(times)
