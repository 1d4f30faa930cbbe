import multiprocessing
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from symctrl.algebra.assumptions import Assumptions, assuming, current
from symctrl.errors import LimitExceeded
from symctrl.problems.file import parse_sheet
from symctrl.runner import budget, solve_sheet
from symctrl.runner.budget import within_budget
from symctrl.solvers import registry
from symctrl.solvers.task import Task


def forever(*_):
    while True:
        with suppress(Exception):
            sum(range(100))


def hoard():
    heap = []
    for _ in range(2000):
        heap.append(b"x" * (1 << 17))
        threading.Event().wait(0.001)


def test_a_job_within_its_budget_returns_and_its_watch_ends():
    assert within_budget(lambda: 7, 100) == 7
    for thread in threading.enumerate():
        if thread.name == "symctrl-budget":
            thread.join(30)
            assert not thread.is_alive()


def stopped_without_an_alarm():
    with ThreadPoolExecutor() as pool:
        assert isinstance(pool.submit(within_budget, forever, 0.01).exception(), LimitExceeded)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*")
def test_a_forked_process_gets_a_watch_of_its_own():
    within_budget(lambda: 7, 100)
    child = multiprocessing.get_context("fork").Process(target=stopped_without_an_alarm, daemon=True)
    child.start()
    child.join(30)
    child.kill()
    assert child.exitcode == 0


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_watch_that_fails_does_not_lift_the_limit_for_later_jobs(monkeypatch):
    def outlast_the_watch():
        for thread in threading.enumerate():
            if thread.name == "symctrl-budget":
                thread.join(30)

    with monkeypatch.context() as patch:
        patch.setattr(budget, "bytes_in_use", lambda: 1 / 0)
        within_budget(outlast_the_watch, 100)
    monkeypatch.setattr(budget, "MOST_MEBIBYTES", 20)
    with pytest.raises(LimitExceeded, match="memory limit"):
        within_budget(hoard, 0)


def test_an_endless_job_is_stopped_in_any_thread():
    with pytest.raises(LimitExceeded, match=r"time limit of 0\.01 s"):
        within_budget(forever, 0.01)
    with ThreadPoolExecutor() as pool:
        endless, quick = pool.submit(within_budget, forever, 0.01), pool.submit(within_budget, lambda: 7, 100)
        assert isinstance(endless.exception(), LimitExceeded)
        assert quick.result() == 7


def test_a_swallowed_interruption_is_repeated():
    def stubborn():
        with suppress(BaseException):
            forever()
        forever()

    with pytest.raises(LimitExceeded):
        within_budget(stubborn, 0.01)


def test_an_import_is_allowed_to_finish(tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text("import time\nfor _ in range(20): time.sleep(0.01)\nloaded = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(LimitExceeded):
        within_budget(lambda: forever(__import__("slow_to_load")), 0.01)
    assert sys.modules.pop("slow_to_load").loaded


def test_a_stopped_job_leaves_no_assumptions_behind():
    scope = assuming(Assumptions(variables={"left over"}))
    with pytest.raises(LimitExceeded):
        within_budget(lambda: forever(scope.__enter__()), 0.01)
    assert "left over" not in current().variables
    with suppress(ValueError):
        scope.__exit__(None, None, None)


def test_runaway_memory_is_stopped_without_a_time_limit(monkeypatch):
    monkeypatch.setattr(budget, "MOST_MEBIBYTES", 20)
    with pytest.raises(LimitExceeded, match="memory limit"):
        within_budget(hoard, 0)


def test_the_other_problems_are_still_solved(monkeypatch):
    sheet = parse_sheet("problems:\n- {task: jordan, A: '[1]'}\n- {task: expm, A: '[0 1; -2 -3]'}\n", "sheet")
    load = registry.load
    monkeypatch.setattr(registry, "load", lambda name: Task(forever, ("A",)) if name == "jordan" else load(name))
    solve_sheet(parse_sheet("{task: expm, A: '[0 1; -2 -3]'}", "loads the modules"))
    stopped, other = solve_sheet(sheet, timeout=1).entries
    assert "time limit of 1 s" in stopped.error
    assert "Phi" in other.answer


@pytest.mark.skipif(sys.platform == "win32", reason="there is no alarm")
def test_one_operation_on_huge_integers_is_stopped(monkeypatch):
    monkeypatch.setattr(budget, "SECONDS_OF_GRACE", 0.05)
    with pytest.raises(LimitExceeded, match="time limit"):
        within_budget(lambda: pow(3, 10**9), 0.01)
    assert (signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)) == (signal.SIG_DFL, (0, 0))
