"""Timing one call from empty caches."""

import gc
import signal
import sys
import time
from collections.abc import Callable

from sympy.core.cache import clear_cache

KEPT = ("symctrl.render.library", "symctrl.render.prose.general_formula", "symctrl.algebra.numeric._context")
"""Compiled templates, the general formulas that stand in them, and mpmath's contexts."""
ENOUGH_SECONDS = 1.0


class OutOfTime(BaseException):
    """Not an Exception, so that no library catches it."""


def clear_caches() -> None:
    clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith(("symctrl.", "lcapy.")):
            for thing in list(vars(module).values()):
                owner = f"{getattr(thing, '__module__', '')}.{getattr(type(thing), '__name__', '')}"
                if owner.startswith("lcapy.") and owner.endswith("Transformer"):
                    thing.clear_cache()
                elif owner.endswith("_lru_cache_wrapper") and not f"{thing.__module__}.{thing.__name__}".startswith(
                    KEPT
                ):
                    thing.cache_clear()
    gc.collect()


def seconds(call: Callable[[], object], limit: float, repeats: int = 5) -> float | None:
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
