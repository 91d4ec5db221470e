"""HiGHS in place of the exact solver, on a small table that it cannot take, such as one of long floats."""

from impl.runtime.deadline import Deadline
from impl.scheduling.milp.solving import Milp
from impl.scheduling.price_tree.prover import Prover

# HiGHS seldom closes a larger table, and its process needs time to start.
_MAX_CELLS = 500
_LEAST_SECONDS = 0.7
_SHARE = 0.5


class StandIn(Milp):
    """It runs once, for a part of the time that is left. Under a work limit it never does."""

    def __init__(self, prover: Prover) -> None:
        super().__init__(prover.attempt)
        self._prover = prover
        self._deadline: Deadline | None = None

    def tend(self) -> None:
        """Begin once the exact solver has given up, and end when the time is used."""
        attempt, deadline = self.attempt, self.attempt.clock.deadline
        if self._deadline is None:
            suits = attempt.problem.costs.size <= _MAX_CELLS and attempt.limits.work is None
            if suits and self._prover.is_spent and deadline.left > _LEAST_SECONDS:
                self._deadline = deadline.share(_SHARE)
                self.begin()
        elif not self._deadline.left:
            self.collect(0)
            self.close()
