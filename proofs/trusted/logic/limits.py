"""Limits on the time and memory of a query. Every query to Z3 is put through `Limits`.

Z3's own limits do not suffice. On products of unknowns it all but stops counting its steps, its cap on memory
is a setting of the whole process, and its timeout counts the time that a busy machine gives to others.
"""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import z3

OUT_OF_TIME, OUT_OF_MEMORY = "nothing within its time limit", "nothing within its memory limit"
MEGABYTES = 2048
_LEAST_SECONDS, _STEPS_A_SECOND = 60, 500_000
_SECONDS_BETWEEN_LOOKS = 0.05


def seconds_for(steps: int) -> float:
    """Far more CPU time than these steps take, as long as Z3 counts them."""
    return max(_LEAST_SECONDS, steps / _STEPS_A_SECOND)


def is_out_of_memory(error: BaseException) -> bool:
    # Z3's wrapper reports any error in making a model as "model is not available".
    says_so = "memory" in f"{error} {error.__context__}"
    return isinstance(error, MemoryError) or (isinstance(error, z3.Z3Exception) and says_so)


def tidy(context: z3.Context) -> None:
    """An empty query. Only a query makes Z3 forget an interruption, and free what other threads let go of."""
    with suppress(z3.Z3Exception):  # It may have no memory even for this.
        z3.SimpleSolver(ctx=context).check()
    z3.Z3_set_error(context.ref(), z3.Z3_OK)


class Limits:
    """CPU time for each query, and memory for all of them, beyond what Z3 holds now.

    At a limit, `on_reaching` is told, on another thread, and Z3 is interrupted.
    """

    def __init__(
        self, seconds: float, megabytes: int = MEGABYTES, on_reaching: Callable[[str], None] = lambda _: None
    ) -> None:
        self.seconds, self.on_reaching = seconds, on_reaching
        self.most_bytes = z3.Z3_get_estimated_alloc_size() + megabytes * 2**20

    def check(self, solver: z3.Solver | z3.Optimize, *assumptions: z3.BoolRef) -> str:
        return self.answer(solver.ctx, lambda: solver.check(*assumptions))

    def answer(self, context: z3.Context, query: Callable[[], z3.CheckSatResult]) -> str:
        """sat, unsat, unknown, `OUT_OF_TIME` or `OUT_OF_MEMORY`."""
        running = _Running(self, context)
        try:
            _watcher.add(running)
            answer = query()
        except (MemoryError, z3.Z3Exception) as error:
            if not (running.reached or is_out_of_memory(error)):
                raise
            return running.reached or OUT_OF_MEMORY
        finally:
            _watcher.remove(running)
        return running.reached or (
            "sat" if answer == z3.sat else "unsat" if answer == z3.unsat else "unknown"
        )


@dataclass(eq=False)
class _Running:
    limits: Limits
    context: z3.Context
    first_seen: tuple[float, float] | None = None
    reached: str | None = None

    def look(self) -> None:
        now = time.process_time(), time.perf_counter()
        self.first_seen = self.first_seen or now
        # The first clock also counts other threads, and the second other processes.
        seconds = min(end - start for start, end in zip(self.first_seen, now, strict=True))
        is_full = z3.Z3_get_estimated_alloc_size() > self.limits.most_bytes
        if not self.reached and (is_full or seconds > self.limits.seconds):
            self.reached = OUT_OF_MEMORY if is_full else OUT_OF_TIME
            self.limits.on_reaching(self.reached)
        if self.reached:
            with suppress(z3.Z3Exception):  # Its wrapper raises whatever error the query has just met.
                self.context.interrupt()


class _Watcher:
    """A thread that looks at the queries under way, and ends when there are none."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.lock, self.queries, self.is_awake = threading.Lock(), set[_Running](), False

    def add(self, query: _Running) -> None:
        with self.lock:
            self.queries.add(query)
            if not self.is_awake:
                threading.Thread(target=self._watch, name="fairspec-limits", daemon=True).start()
                self.is_awake = True

    def remove(self, query: _Running) -> None:
        with self.lock:
            self.queries.discard(query)
        if query.reached:
            tidy(query.context)

    def _watch(self) -> None:
        while True:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            with self.lock:
                if not self.queries:
                    self.is_awake = False
                    return
                for query in self.queries:
                    query.look()


def in_a_fork(forget: Callable[[], Any]) -> None:
    """A forked copy of this process has none of its threads."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=forget)


_watcher = _Watcher()
in_a_fork(_watcher.reset)
