"""What the solvers share while they work on one problem."""

from impl.scheduling.clock import Clock
from impl.scheduling.incumbent import Incumbent
from impl.scheduling.lower_bound import LowerBound
from impl.scheduling.lp.relaxation import Relaxation
from impl.scheduling.outcome import Listener, RunLimits, Update
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Scaled

_SECONDS_BETWEEN_UPDATES = 0.1


class Attempt:
    """The solvers shorten the `incumbent` and raise the `bound`, until they meet or the `clock` runs out."""

    def __init__(self, problem: Problem, limits: RunLimits, listener: Listener | None = None) -> None:
        self.problem, self.limits, self._listener = problem, limits, listener
        self.clock = Clock(limits.deadline)
        self.scaled = Scaled(problem)
        self.relaxation = Relaxation(self.scaled)
        self.incumbent = Incumbent(self.scaled, self.clock)
        self.clock.note_first_pass()
        self.bound = LowerBound(self.relaxation, self.clock)
        self.solver_optimal = self.searched = False
        self._last_update = -_SECONDS_BETWEEN_UPDATES

    @property
    def proved(self) -> bool:
        return self.incumbent.makespan <= self.bound.value

    @property
    def settled(self) -> bool:
        """Whether nothing better is left to find."""
        return self.solver_optimal or self.proved

    def report(self, notice: str = "") -> None:
        now = self.clock.elapsed
        if self._listener and (notice or now >= self._last_update + _SECONDS_BETWEEN_UPDATES):
            self._last_update = now
            self._listener(Update(now, self.incumbent.makespan, self.bound.value, notice))
