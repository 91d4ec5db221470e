"""What a checker may conclude where nobody takes two copies of one job. See `Terms.first_copies`."""

from collections.abc import Sequence

from impl.contracts import assumes, promises
from impl.spec.numbers import all_schedules
from impl.spec.rivals import Allowed, is_allowed
from impl.spec.terms import is_distinct


def has_copies(first_copies: Sequence[int], job: int) -> bool:
    return 0 <= job < len(first_copies) and first_copies[job] >= 0


def are_copies(first_copies: Sequence[int], job: int, other: int) -> bool:
    """Unless they are one, they must be on different machines."""
    return (
        has_copies(first_copies, job)
        and has_copies(first_copies, other)
        and first_copies[job] == first_copies[other] <= min(job, other)
    )


@assumes(lambda first_copies, pinned, machines: len(first_copies) <= len(pinned) and machines >= 0)
def taken_by_pins(first_copies: Sequence[int], pinned: Sequence[int], machines: int, job: int) -> list[int]:
    """The pins of the job's other copies. Of more copies than machines, it looks at only so many."""
    if not has_copies(first_copies, job):
        return []
    first = first_copies[job]
    return [
        pinned[other] if other != job and are_copies(first_copies, job, other) else -1
        for other in range(first, first + machines)
    ]


@assumes(lambda usable, first_copies, pinned: len(first_copies) <= len(pinned) == len(usable[0]))
@promises(lambda usable, result: len(result) == len(usable) and len(result[0]) == len(usable[0]), "its size")
@promises(
    lambda usable, first_copies, pinned, result: all(
        result[i][job] == (may and i not in taken_by_pins(first_copies, pinned, len(usable), job))
        for i, row in enumerate(usable)
        for job, may in enumerate(row)
    ),
    "the pairs",
)
@promises(
    lambda usable, first_copies, pinned, result: all(
        is_allowed(schedule, result)
        for schedule in all_schedules(len(usable), len(usable[0]))
        if is_allowed(schedule, usable)
        and all(pin < 0 or schedule[job] == pin for job, pin in enumerate(pinned))
        and is_distinct(first_copies, schedule)
    ),
    "a schedule within the terms keeps its pairs",
)
def apart_from_pins(usable: Allowed, first_copies: Sequence[int], pinned: Sequence[int]) -> Allowed:
    """The usable pairs, but for those whose machine has another copy of the job pinned to it."""
    if len(first_copies) == 0 or all(pin < 0 for pin in pinned):
        return usable
    taken = [taken_by_pins(first_copies, pinned, len(usable), job) for job in range(len(pinned))]
    return [[may and i not in taken[job] for job, may in enumerate(row)] for i, row in enumerate(usable)]
