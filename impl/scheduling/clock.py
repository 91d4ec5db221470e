"""The time that a search has left, less what is kept for the work that follows it."""

import copy
import time

from impl.runtime.deadline import Deadline


class Reserve:
    """Time that is kept from the search for one later piece of work."""

    def __init__(self, deadline: Deadline, seconds: float = 0.0) -> None:
        self._deadline, self.seconds = deadline, 0.0
        self.keep(seconds)

    def keep(self, seconds: float) -> None:
        """Keep this much, in place of what was kept."""
        self._deadline.reserve(seconds - self.seconds)
        self.seconds = seconds


class Clock:
    """The search ends at `deadline`, and all that follows it is `due` later.

    Work is priced in passes over the table and checks of fairness, as long as they have taken so far.
    """

    def __init__(self, due: Deadline) -> None:
        self._began, self.due, self.deadline = time.monotonic(), due, copy.copy(due)
        self.whole_seconds = due.left
        self.pass_seconds = self.check_seconds = 0.0
        self._for_checks = Reserve(self.deadline)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def refund(self, seconds: float) -> None:
        """Do not count this much of the time that has passed."""
        self._began += seconds
        self.deadline.postpone(seconds)
        self.due.postpone(seconds)

    def note_first_pass(self) -> None:
        """All the time so far went on one pass."""
        self.pass_seconds, self.whole_seconds = self.elapsed, self.due.left
        # The last step of the search may end a few passes late.
        self.deadline.reserve(3 * self.pass_seconds)

    def note_check(self, seconds: float) -> None:
        self.check_seconds = max(self.check_seconds, seconds)
        # One more schedule is checked at the end, and its payments cost as much.
        self._for_checks.keep(2 * self.check_seconds)

    def can_afford(self, passes: int = 0, checks: int = 0) -> bool:
        return self.deadline.left > passes * self.pass_seconds + checks * self.check_seconds
