"""Z3's answer to a script, from a process of its own.

While Z3 multiplies huge numbers it heeds no interruption, so only the end of its process is sure to stop it.
"""

import math
import queue
import threading
from collections.abc import Callable
from functools import lru_cache

import z3

from impl.runtime.processes.worker import Lost, Reply, Worker
from proofs.trusted.logic import limits

_ATTEMPTS = 2


def _decide(send: Callable[[str], None], script: str, steps: int, seconds: float, megabytes: int) -> str:
    # In a context of its own, the answer does not depend on what was asked before.
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(rlimit=steps, ctrl_c=False)

    def query() -> z3.CheckSatResult:
        solver.from_string(script)
        return solver.check()

    return limits.Limits(seconds, megabytes, on_reaching=send).answer(solver.ctx, query)


class _Process:
    """It starts with the first question, and serves until one ends with anything but Z3's own answer."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.lock = threading.RLock()
        self._renew()

    def _renew(self) -> None:
        self.inbox = queue.SimpleQueue[Reply]()
        self.worker, self.is_asked = Worker(self.inbox), False

    def close(self) -> None:
        with self.lock:
            worker = self.worker
            self._renew()
            worker.close()

    def ask(self, script: str, steps: int) -> str:
        return self.run(_decide, script, steps, limits.seconds_for(steps), limits.MEGABYTES)

    def run(self, work: Callable[..., str], *arguments: object, seconds: float = math.inf) -> str:
        with self.lock:
            # A reply that is still to come must never be taken for the next question's.
            if self.is_asked:
                self.close()
            self.is_asked = True
            try:
                self.worker.submit(work, *arguments, seconds=seconds)
                reply = self.inbox.get()
                reply.raise_if_bad()
                self.is_asked = reply.kind != "done"
                return str(reply.content)
            finally:
                if self.is_asked:
                    self.close()


PROCESS = _Process()
limits.in_a_fork(PROCESS.reset)


@lru_cache(maxsize=20_000)
def _remembered(script: str, steps: int) -> str:
    return PROCESS.ask(script, steps)


def answer(script: str, steps: int) -> str:
    """sat, unsat, unknown, or why there is none. A question whose process is lost gets a second attempt."""
    for _ in range(_ATTEMPTS):
        try:
            return _remembered(script, steps)
        except Lost as loss:
            why = f"nothing, since {loss},"
    return why
