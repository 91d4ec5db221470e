"""The time that a run has left."""

import math
import time

from impl.scheduling.outcome import Limits


class Clock:
    """Counts from its creation. Under a limit on work it never runs out."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._origin = time.monotonic()

    @classmethod
    def of(cls, limits: Limits) -> "Clock":
        return cls(limits.seconds if limits.work is None else math.inf)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._origin

    @property
    def left(self) -> float:
        return max(0.0, self.seconds - self.elapsed)

    def share(self, fraction: float) -> "Clock":
        """A clock for one stage, which may take this part of what is left."""
        return Clock(fraction * self.left)

    def refund(self, seconds: float) -> None:
        """Do not count this much of the time that has passed."""
        self._origin += seconds

    def reserve(self, seconds: float) -> None:
        """Run out this much earlier."""
        self.seconds -= seconds
