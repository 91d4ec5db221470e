"""A cost table, held exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from impl.errors import InputError

INT64_ROOM = 2**62


def exact_array(integers: NDArray[Any], headroom: int) -> NDArray[Any]:
    """The array as int64 if `headroom` times any entry fits there, and as Python integers if not."""
    magnitude = max(int(integers.max()), -int(integers.min()), 1)
    return integers.astype(np.int64 if magnitude * headroom < INT64_ROOM else object, copy=False)


def common_divisor(integers: NDArray[Any], divisor: int = 0) -> int:
    """The greatest common divisor of all entries and `divisor`. It is usually 1 after a single row."""
    for row in integers:
        if divisor == 1:
            break
        divisor = math.gcd(divisor, *row.tolist())
    return divisor


@dataclass(frozen=True)
class LeftOut:
    """A row or column of a file that has content, and was read neither as costs nor as names or terms."""

    kind: Literal["row", "column"]
    # As in the file, or else its position, such as "column 3".
    name: str
    # A short phrase, such as "its heading says that it is an ID", or the flag that asked for it.
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A table of costs (or of values, for goods) with a row for each machine and a column for each job.

    `machines` and `jobs` hold the names, and `rows()` gives the numbers. The other fields are internal:
    a cost is `units[i, j] / denominator`, and a forbidden pair has `allowed[i, j]` false and 0 units.
    """

    units: NDArray[Any]
    denominator: int
    allowed: NDArray[np.bool_]
    machines: tuple[str, ...]
    jobs: tuple[str, ...]
    # Whether the costs were written as durations, which a reader of the result should be told.
    in_seconds: bool = False
    # The sign or code that the costs were written with, such as €.
    currency: str = ""
    # What the table's headings call a machine and a job, such as "person" and "chore".
    machine_word: str = ""
    job_word: str = ""
    # Where some jobs occur more than once, the name of the job that each column is a copy of.
    copy_of: tuple[str, ...] = ()
    # The jobs that have no copies, and so no column.
    skipped: tuple[str, ...] = ()
    # Terms that stood in the table, by their keyword in `solve`: an entry for each machine or job, in order.
    # An empty cell is None, a pin is a machine's name, and `busy` is in the same unit as the costs.
    listed_terms: tuple[tuple[str, tuple[Fraction | str | None, ...]], ...] = ()
    left_out: tuple[LeftOut, ...] = ()

    @classmethod
    def from_units(
        cls,
        units: NDArray[Any],
        denominator: int = 1,
        allowed: NDArray[np.bool_] | None = None,
        machines: Sequence[str] | None = None,
        jobs: Sequence[str] | None = None,
    ) -> Instance:
        """Validate and copy a two-dimensional array of integers over one denominator."""
        m, n = units.shape
        if not m or not n:
            raise InputError(f"the table has {m} machines and {n} jobs; it needs at least one of each")
        machines = tuple(machines or (f"machine {i}" for i in range(m)))
        jobs = tuple(jobs or (f"job {j}" for j in range(n)))
        allowed = np.ones((m, n), dtype=np.bool_) if allowed is None else allowed.copy()
        units = exact_array(np.ascontiguousarray(np.where(allowed, units, 0)), n)
        if units.min() < 0:
            i, j = np.argwhere(units < 0)[0]
            cost = Fraction(int(units[i, j]), denominator)
            raise InputError(f"the cost of {jobs[j]!r} on {machines[i]!r} is negative ({cost})")
        if (stranded := np.flatnonzero(~allowed.any(axis=0))).size:
            raise InputError(f"no machine may run {jobs[stranded[0]]!r}: every one of its costs is forbidden")
        # Lowest terms, so that a table has one form however its numbers were spelled.
        if (common := common_divisor(units, denominator)) > 1:
            units, denominator = exact_array(exact_array(units, common) // common, n), denominator // common
        units.flags.writeable = allowed.flags.writeable = False
        return cls(units, denominator, allowed, machines, jobs)

    @classmethod
    def from_rows(
        cls,
        rows: Sequence[Sequence[Fraction | int | None]],
        machines: Sequence[str] | None = None,
        jobs: Sequence[str] | None = None,
    ) -> Instance:
        """Build from rows of equal length. None is a forbidden pair."""
        denominator = math.lcm(*{cost.denominator for row in rows for cost in row if cost})
        units = [[c.numerator * (denominator // c.denominator) if c else 0 for c in row] for row in rows]
        allowed = np.array([[cost is not None for cost in row] for row in rows], dtype=np.bool_, ndmin=2)
        return cls.from_units(np.array(units, dtype=object, ndmin=2), denominator, allowed, machines, jobs)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of machines and of jobs."""
        return len(self.machines), len(self.jobs)

    def rows(self) -> list[list[Fraction | float]]:
        """The exact costs, with `math.inf` for a forbidden pair."""
        return [
            [Fraction(unit, self.denominator) if ok else math.inf for unit, ok in zip(*row, strict=True)]
            for row in zip(self.units.tolist(), self.allowed.tolist(), strict=True)
        ]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        same = (self.machines, self.jobs, self.denominator) == (other.machines, other.jobs, other.denominator)
        return (
            same and np.array_equal(self.units, other.units) and np.array_equal(self.allowed, other.allowed)
        )

    def __hash__(self) -> int:
        return hash((self.machines, self.jobs, self.denominator))

    def __repr__(self) -> str:
        return f"<Instance: {len(self.machines)} machines, {len(self.jobs)} jobs>"
