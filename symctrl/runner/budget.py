"""Stopping a problem that takes too much time or memory.

A signal would reach only the main thread, and not on Windows; a second process would double the cost of a small
problem. So a thread watches, and raises an exception in the one that works. What the algebra keeps between problems
is only ever stored when it is complete, so an interruption leaves nothing half done.

One operation on huge integers lets no other thread run, but it does heed signals. So where an alarm is to be had, it
backs the thread up.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from typing import TypeVar

from symctrl.errors import LimitExceeded
from symctrl.runner.memory_use import bytes_in_use

T = TypeVar("T")
MOST_MEBIBYTES = 400
"""What one problem may add to the memory of the process."""
SECONDS_BETWEEN_LOOKS = 0.05
LOOKS_BETWEEN_BLOWS = 10
IDLE_LOOKS = 20
SECONDS_OF_GRACE = 0.5


class _Stop(BaseException):
    """Not an Exception, so that no handler on the way takes it for a fault of its own."""


def within_budget(job: Callable[[], T], seconds: float) -> T:
    """The result of the job, or LimitExceeded. With 0 seconds, only memory is limited."""
    watch = _Watch(seconds)
    try:
        try:
            watch.start()
            return copy_context().run(_watched, job)
        finally:
            watch.finish()
    except (_Stop, MemoryError):
        watch.finish()
    # Raised out here, the error does not keep the job's frames, and their memory, alive.
    if watch.late:
        raise LimitExceeded(
            f"this problem was stopped at the time limit of {seconds:g} s; "
            "allow more with --timeout (timeout= in Python), or put numbers for some parameters"
        )
    raise LimitExceeded(
        f"this problem was stopped at the memory limit of {MOST_MEBIBYTES} MiB; "
        "put numbers for some parameters, or try another method"
    )


def _watched(job: Callable[[], T]) -> T:
    """Its frame marks the part of the stack that may be interrupted."""
    return job()


class _Watch:
    def __init__(self, seconds: float) -> None:
        self.late = False
        self._seconds, self._has_alarm = seconds, False
        self._deadline = time.monotonic() + seconds if seconds else float("inf")
        self._worker = threading.get_ident()
        self._finished = False
        self._striking = threading.Lock()
        self._ceiling, self._looks_to_skip = 0, 0

    def start(self) -> None:
        self._set_alarm()
        _watcher.take(self)

    def finish(self) -> None:
        with self._striking:
            self._finished = True
        _watcher.watches.discard(self)
        if sys.platform != "win32" and self._has_alarm:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            self._has_alarm = False

    def _set_alarm(self) -> None:
        """Only in the main thread, and only if the program has no use of its own for the alarm."""
        if sys.platform != "win32" and self._seconds and signal.getsignal(signal.SIGALRM) == signal.SIG_DFL:
            with suppress(ValueError, AttributeError, OverflowError):
                if not any(signal.getitimer(signal.ITIMER_REAL)):
                    signal.signal(signal.SIGALRM, self._on_alarm)
                    self._has_alarm = True
                    signal.setitimer(signal.ITIMER_REAL, self._seconds + SECONDS_OF_GRACE, SECONDS_OF_GRACE)

    def _on_alarm(self, *_: object) -> None:
        if self._can_be_interrupted():
            self.late = True
            raise _Stop

    def look(self) -> None:
        if self._looks_to_skip:
            self._looks_to_skip -= 1
            return
        used = bytes_in_use()
        self._ceiling = self._ceiling or used + (MOST_MEBIBYTES << 20)
        self.late = time.monotonic() > self._deadline
        # An exception can be lost, say in a finalizer, so the watch goes on.
        if (self.late or used > self._ceiling) and self._strike():
            self._looks_to_skip = LOOKS_BETWEEN_BLOWS

    def _strike(self) -> bool:
        import ctypes

        with self._striking:
            if self._finished or not self._can_be_interrupted():
                return False
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._worker), ctypes.py_object(_Stop))
            return True

    def _can_be_interrupted(self) -> bool:
        """Not during an import: a library that is half loaded would fail the problems that follow."""
        frame = sys._current_frames().get(self._worker)
        while frame and frame.f_code is not _watched.__code__:
            if frame.f_code.co_filename.startswith("<frozen importlib"):
                return False
            frame = frame.f_back
        return frame is not None


class _Watcher:
    """One thread for all jobs, since starting one costs a twentieth of a small problem. It ends when left idle."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.watches: set[_Watch] = set()
        self._thread: threading.Thread | None = None
        self._idle_looks = 0
        self._changing = threading.Lock()

    def take(self, watch: _Watch) -> None:
        with self._changing:
            self.watches.add(watch)
            self._idle_looks = 0
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._run, name="symctrl-budget", daemon=True)
                with suppress(RuntimeError):  # where there are no threads, as in a browser, there is no limit
                    self._thread.start()

    def _run(self) -> None:
        while True:
            time.sleep(SECONDS_BETWEEN_LOOKS)
            with self._changing:
                self._idle_looks = 0 if self.watches else self._idle_looks + 1
                if self._idle_looks > IDLE_LOOKS:
                    self._thread = None
                    return
            for watch in self.watches.copy():
                watch.look()


_watcher = _Watcher()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_watcher.forget)  # a child process has no threads
