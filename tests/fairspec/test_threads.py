"""`prove` and `search` from several threads. What could crash runs in a process of its own."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import fairspec
from proofs.search.deadline import supervise
from proofs.symbolic.turns import z3_turn

TOGETHER = """
from concurrent.futures import ThreadPoolExecutor
import fairspec, itertools, sys, threading

# Imports that overlap can deadlock.
importers, names = [], ["search", "prove", "Result", "solve"]
sys.addaudithook(lambda event, _: event == "import" and importers.append(threading.get_ident()))
with ThreadPoolExecutor(4) as pool:
    importers.clear()
    list(pool.map(lambda name: getattr(fairspec, name), names))
assert len(list(itertools.groupby(importers))) <= len(names)

def ask(number):
    if number % 4 == 0:
        return fairspec.prove("anti-diagonal", machines=3, jobs=2).status
    where = "identical" if number % 4 == 1 else None
    return fairspec.search(max(number % 4, 2), 2, where=where, time_limit=600).price

print(*ThreadPoolExecutor(4).map(ask, range(12)))
"""

GARBAGE = """
import threading, z3
from proofs.symbolic.turns import z3_turn

memory = z3.Z3_get_estimated_alloc_size
with z3_turn():
    garbage = [z3.SimpleSolver()]
    garbage[0].from_string("(declare-const y Real)(assert (< y 1))")
    garbage[0].check()
    z3.SimpleSolver().check()  # Z3 itself holds on to the last object that it made.
    z3.Real("x")
    held = memory()
    collector = threading.Thread(target=garbage.clear)
    collector.start()
    collector.join()
    print(memory() >= held)
print(memory() < held)
"""


def output_of(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


@pytest.mark.slow
def test_threads_get_right_answers_and_the_program_ends():
    assert output_of(TOGETHER) == ["proved", "1", "3/2", "4/3"] * 3


def test_another_threads_garbage_is_freed_only_by_the_thread_whose_turn_it_is():
    assert output_of(GARBAGE) == ["True", "True"]


def test_prove_and_search_wait_for_their_turn_which_costs_none_of_the_limit(monkeypatch):
    clock = time.monotonic
    with ThreadPoolExecutor(2) as pool:
        with z3_turn():
            proof = pool.submit(fairspec.prove, "normalized", machines=1, jobs=1)
            search = pool.submit(fairspec.search, 2, 2, time_limit=600)
            time.sleep(0.5)
            assert not proof.done() and not search.done()
            monkeypatch.setattr(time, "monotonic", lambda: clock() + 1000)
        assert proof.result().ok and search.result().price == Fraction(3, 2)


def test_a_callback_that_uses_z3_waits_for_the_search_that_called_it():
    events, called = [], threading.Event()

    def work(deadline):
        called.wait()
        time.sleep(0.1)
        events.append("search")

    def tick():
        called.set()
        with z3_turn():
            events.append("callback")

    supervise(work, 600, tick)
    assert events == ["search", "callback"]
