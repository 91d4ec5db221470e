"""The work of `solve` that no deadline can cut short, estimated from the size of the question alone.

So one question with one limit is always treated alike. The rates are microseconds on the machine of
docs/performance.md, and `benchmarks/awkward.py` tests them.
"""

import math
from collections.abc import Iterable, Sized
from dataclasses import dataclass
from functools import cached_property

from fairspec._shared.text import counted
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.notions import Notion

# A call may pass its limit by a second. The estimate may use this much of that.
_ALLOWED_OVERRUN = 0.5
# The audit may take this part of the limit, or these seconds whatever the limit.
_SHARE_FOR_THE_AUDIT, _SECONDS_ALWAYS_AUDITED = 0.25, 0.15


def count_entries(terms: Iterable[object], machines: int) -> int:
    """How many values these terms have. One value for all counts once for each machine."""
    given = [term for term in terms if not isinstance(term, bool | None)]
    return sum(
        len(each) if isinstance(each, Sized) and getattr(each, "shape", 1) != () else machines
        for each in given
    )


@dataclass(frozen=True)
class Workload:
    """The size of a question, and what its parts take."""

    instance: Instance
    notion: Notion
    money: bool
    cents: bool
    # The payments look at each cell, in plain Python.
    pays_by_job: bool
    # The values in all the terms.
    entries: int
    # The longest term or α in whole units, and the rate of money.
    term_bits: int = 0
    rate_bits: int = 0
    # The check compares each pair with that of the next copy.
    distinct: bool = False
    # The result is compared with an earlier plan.
    compares: bool = False

    @cached_property
    def _cost_kilobits(self) -> float:
        """Zero where 64 bits hold every sum, so that NumPy is fast."""
        if self.instance.units.dtype != object and self.instance.denominator.bit_length() < 64:
            return 0
        return max(int(self.instance.units.max()), self.instance.denominator).bit_length() / 1000

    def _seconds(self, machine: float, job: float, cell: float, pair: float) -> float:
        """From the rates for each machine, job, cell and pair of machines, with more for long numbers."""
        (m, n), costs, terms = self.instance.shape, self._cost_kilobits, self.term_bits / 1000
        machine += machine * (costs + self.rate_bits / 1000) + 8 * terms
        cell += 0.35 + 0.6 * costs if costs else 0
        pair *= (3 + costs / 2 if costs else 1) + 0.35 * terms + 0.15 * terms**2
        return (machine * m + job * n + cell * m * n + pair * m * m) / 1e6

    @property
    def _pairs(self) -> float:
        """How much of a look at every pair of machines the notion takes."""
        return 1 if self.notion.compares_all_pairs else 0.25 * self.notion.on_ring

    @property
    def preparing(self) -> float:
        """To read the terms, and to have a first schedule."""
        picks = not self.money
        return self.entries * 12e-6 + self._seconds(
            3, 0.2 + 2 * picks, 0.015 + 0.03 * picks, 0.08 * self._pairs
        )

    @property
    def finishing(self) -> float:
        """To find the bound and the payments of the last schedule, and to check them by the faster code."""
        machine, by_job = 25 if self.notion.asks_nothing else 100, self.pays_by_job
        pair = 0.25 * (self._pairs * (1 + self.cents) + by_job)
        job = 0.25 + 2 * by_job + 1.5 * self.compares
        return self._seconds(machine + 40 * self.cents, job, 0.035 + 0.25 * by_job, pair)

    def audit_seconds(self, limit: float) -> float | None:
        """The time to keep for the verified check, or None if the limit has no room for it."""
        seconds = self._seconds(130, 3, 0.4 + 0.4 * self.distinct, 0.5 * self._pairs)
        return seconds if seconds <= max(_SHARE_FOR_THE_AUDIT * limit, _SECONDS_ALWAYS_AUDITED) else None

    def require_time(self, limit: float) -> None:
        """Refuse at once what would run well past the limit."""
        if (seconds := self.preparing + self.finishing) <= limit + _ALLOWED_OVERRUN:
            return
        m, n = self.instance.shape
        raise InputError(
            f"{counted(m, 'machine')} and {counted(n, 'job')} take about {seconds:,.1f} s before any search, "
            f"and the time limit is {limit:g} s; allow more, as with --time-limit {math.ceil(2 * seconds)}"
            + "; if the table's rows are jobs, say so (--jobs-in-rows)"
            * (m > n)
        )
