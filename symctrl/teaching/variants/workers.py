"""Running jobs on all cores, with the results in order and only a few of them held at a time."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Self, TypeVar

from symctrl.errors import SymctrlError

T = TypeVar("T")
R = TypeVar("R")
_AHEAD = 3
"""Jobs under way for each worker."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """One worker is this process itself. More are spawned afresh, as they would be on macOS and Windows."""

    def __init__(self, count: int = 1) -> None:
        self._count = min(count, 60)  # all that Windows can wait for
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPoolExecutor(self._count, context, _start) if count > 1 else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def map(self, job: Callable[[T], R], items: Iterable[T]) -> Generator[R, None, None]:
        if not self._pool:
            yield from map(job, items)
            return
        pending: deque[Future[R]] = deque()
        try:
            for item in items:
                with _interrupts_held():
                    pending.append(self._pool.submit(job, item))
                if len(pending) >= _AHEAD * self._count:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BrokenExecutor:
            raise SymctrlError("a worker was stopped, perhaps for lack of memory; try fewer with --jobs") from None
        finally:
            for future in pending:
                future.cancel()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that starts in here does not hear Ctrl-C while it is still importing."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
