"""When the default method lends a core to HiGHS, and how many pairs HiGHS gets."""

from impl.runtime.deadline import Deadline
from impl.scheduling.milp.runs import Milp

_FIRST_TURN_SECONDS = 0.5
_MAX_MACHINES = 64
_SPARE_PAIRS_PER_MACHINE = 8
_LEAST_SPARE_PAIRS = 300
_PASSES_TO_BUILD = 7


class MilpTurns:
    """Each turn is twice as long as the last, and is followed by a rest of twice its length.

    A model that closes within its turn is followed by one with twice the pairs, up to the whole problem.
    """

    def __init__(self, milp: Milp) -> None:
        self.milp, self.incumbent = milp, milp.incumbent
        self._turn = self._turn_and_rest = Deadline.after(0)
        self._seconds = _FIRST_TURN_SECONDS
        self._spare_pairs = max(
            _LEAST_SPARE_PAIRS, _SPARE_PAIRS_PER_MACHINE * self.incumbent.problem.shape[0]
        )

    def tend(self, stalled: bool) -> None:
        """End, continue or begin a turn. One begins only while the local search is stalled."""
        milp = self.milp
        milp.collect(0)
        if self._turn.left:
            if not milp.running and milp.closed and self._spare_pairs < milp.reduced.table.size:
                self._spare_pairs *= 2
                self.begin()
        elif milp.running:
            milp.close()
        elif stalled and not self._turn_and_rest.left and not milp.process.broken:
            self._turn, self._turn_and_rest = Deadline.after(self._seconds), Deadline.after(3 * self._seconds)
            self._seconds *= 2
            self.begin()

    def begin(self) -> None:
        """Start a model, if it can do any good. Outside a turn it runs until the next `tend`."""
        incumbent = self.incumbent
        in_time = incumbent.deadline.left > _FIRST_TURN_SECONDS and incumbent.can_afford(_PASSES_TO_BUILD)
        if in_time and not incumbent.settled and incumbent.problem.shape[0] <= _MAX_MACHINES:
            self.milp.begin(self._spare_pairs)
