"""The time that is left."""

import copy
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Self


@dataclass
class Deadline:
    """A moment on the monotonic clock. At infinity it never comes.

    >>> run = Deadline.after(60)
    >>> 14 < run.share(1 / 4).left <= 15, run.within(3600) == run, run.within(0).left
    (True, True, 0.0)
    """

    end: float

    @classmethod
    def after(cls, seconds: float) -> Self:
        return cls(time.monotonic() + seconds)

    @property
    def left(self) -> float:
        return max(0.0, self.end - time.monotonic())

    def within(self, seconds: float) -> Self:
        """A copy of this deadline, which ends `seconds` from now if that is sooner."""
        sooner = copy.copy(self)
        sooner.end = min(self.end, time.monotonic() + seconds)
        return sooner

    def share(self, part: float) -> Self:
        """The deadline for a stage that may take this part of the time that is left."""
        return self.within(part * self.left)

    def postpone(self, seconds: float) -> None:
        self.end += seconds

    def reserve(self, seconds: float) -> None:
        """End this much earlier, to leave time for what must follow."""
        self.end -= seconds

    @contextmanager
    def reserving(self, seconds: float) -> Iterator[None]:
        """End this much earlier during the block only."""
        self.reserve(seconds)
        try:
            yield
        finally:
            self.postpone(seconds)
