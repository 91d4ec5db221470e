"""Limits on time and memory, and Ctrl-C, that hold inside Z3."""

import math
import threading
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field

import z3

from impl.runtime.deadline import Deadline
from impl.runtime.interrupts import interrupts_deferred
from proofs.symbolic.turns import start_helper, z3_turn
from proofs.trusted.logic.limits import OUT_OF_MEMORY, Limits, is_out_of_memory

MEGABYTES = 4096


class Undecided(BaseException):
    """The work must stop undecided. It is no `Exception`, so that `explore` lets it pass."""


@dataclass
class _Switch:
    limits: Limits = field(default_factory=lambda: Limits(math.inf, MEGABYTES))
    stopped: bool = False
    is_out_of_memory: bool = False


@dataclass
class Z3Deadline(Deadline):
    """A deadline that holds inside Z3.

    `supervise` can end it early, with all that were cut from it, and so does Z3's limit on memory.
    """

    switch: _Switch = field(default_factory=_Switch)

    @property
    def left(self) -> float:
        return 0.0 if self.switch.stopped else super().left

    def check(self) -> None:
        if not self.left:
            raise Undecided

    def satisfiable(self, solver: z3.Solver | z3.Optimize, *assumptions: z3.BoolRef) -> bool:
        """Z3's verdict. "Unknown" never passes for either answer: it raises `Undecided`."""
        self.check()
        solver.set(timeout=int(min(1000 * self.left + 1, 2**31)))
        if (answer := self.switch.limits.check(solver, *assumptions)) == OUT_OF_MEMORY:
            self.switch.stopped = self.switch.is_out_of_memory = True
        if answer not in ("sat", "unsat"):
            raise Undecided
        return answer == "sat"

    def model(self, solver: z3.Solver, *conditions: z3.BoolRef) -> z3.ModelRef | None:
        """The solver then forgets the conditions. It would keep assumptions, and slow down with each."""
        solver.push()
        try:
            solver.add(*conditions)
            return solver.model() if self.satisfiable(solver) else None
        finally:
            solver.pop()


def supervise(
    work: Callable[[Z3Deadline], None], seconds: float, tick: Callable[[], None] = lambda: None
) -> bool:
    """Run `work` until it ends, the time is up or Ctrl-C is pressed, calling `tick` meanwhile.

    It runs on a thread of its own, because Python does not notice Ctrl-C inside Z3. It must check its
    deadline often, and leave what it has learnt where the caller can see. The result says whether the work
    ran out of memory.
    """
    errors: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            work(deadline)
        except Undecided:
            pass
        except BaseException as error:
            if is_out_of_memory(error):
                deadline.switch.is_out_of_memory = True
            else:
                errors.append(error)
        finally:
            done.set()

    def stop(helper: threading.Thread) -> None:
        with interrupts_deferred():
            deadline.switch.stopped, deadline.switch.limits.seconds = True, 0
            helper.join()

    with z3_turn(), ExitStack() as leaving:
        deadline = Z3Deadline.after(seconds)
        with interrupts_deferred():
            leaving.callback(stop, start_helper(run))
        while deadline.left and not done.wait(0.05):
            tick()
    if errors:
        raise errors[0]
    return deadline.switch.is_out_of_memory
