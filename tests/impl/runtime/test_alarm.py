"""Work past its deadline is stopped, but only where that is safe."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from impl.runtime.alarm import OutOfTime, in_time
from impl.runtime.deadline import Deadline
from tests.endless import endless


def test_it_stops_the_work_in_any_thread_and_leaves_none_behind():
    threads, work = set(threading.enumerate()), partial(in_time, endless, Deadline.after(0), 0)
    with pytest.raises(OutOfTime):
        work()
    with ThreadPoolExecutor(1) as pool:
        assert isinstance(pool.submit(work).exception(), OutOfTime)
    assert set(threading.enumerate()) <= threads


def test_code_that_is_not_the_products_runs_to_its_end():
    def users_own():
        end = time.process_time() + 0.2
        while time.process_time() < end:
            pass
        return "whole"

    assert in_time(users_own, Deadline.after(0), 0) == "whole"


def test_a_deadline_may_be_moved_while_the_work_runs():
    deadline, moved = Deadline.after(3600), threading.Event()

    def bring_forward():
        moved.set()
        deadline.reserve(3600)

    threading.Timer(0.1, bring_forward).start()
    with pytest.raises(OutOfTime):
        in_time(endless, deadline, 0)
    assert moved.is_set()


def test_waiting_uses_none_of_the_grace():
    module = {"__name__": "impl.waiting", "time": time}
    assert in_time(eval("lambda: time.sleep(0.4) or 'whole'", module), Deadline.after(0), 0.3) == "whole"


@pytest.mark.skipif(not hasattr(time, "pthread_getcpuclockid"), reason="one clock serves all threads here")
def test_another_threads_work_uses_none_of_the_grace():
    module = {"__name__": "impl.waiting", "time": time}
    with ThreadPoolExecutor(1) as pool:
        pool.submit(in_time, endless, Deadline.after(0), 0.5)
        assert in_time(eval("lambda: time.sleep(0.5) or 'whole'", module), Deadline.after(0), 0.1) == "whole"
