"""A machine's knapsack, where it may take only one copy of each job."""

from collections.abc import Sequence

from impl.checking.copies import are_copies
from impl.checking.price_tree.knapsack import Item
from impl.contracts import assumes, equals


@assumes(lambda jobs, items, at: 0 <= at < len(jobs) == len(items))
def is_doubled(first_copies: Sequence[int], jobs: Sequence[int], items: Sequence[Item], at: int) -> bool:
    """The next in the list is a copy of this job, with the same cost and surplus."""
    return (
        at + 1 < len(jobs)
        and are_copies(first_copies, jobs[at], jobs[at + 1])
        and items[at][0] == items[at + 1][0]
        and items[at][1] == items[at + 1][1]
    )


@assumes(lambda jobs, items: len(jobs) == len(items))
def _once(first_copies: Sequence[int], jobs: Sequence[int], items: Sequence[Item]) -> list[Item]:
    return [(0, 0) if is_doubled(first_copies, jobs, items, at) else item for at, item in enumerate(items)]


@assumes(lambda jobs, items: len(jobs) == len(items))
@equals(lambda first_copies, jobs, items: _once(first_copies, jobs, items))
def counted_once(first_copies: Sequence[int], jobs: Sequence[int], items: Sequence[Item]) -> Sequence[Item]:
    """A machine takes at most one of a run of equal copies. So the last stands for all, and the rest are 0.

    >>> counted_once([0, 0, -1], [0, 1, 2], [(6, 1)] * 3)
    [(0, 0), (6, 1), (6, 1)]
    """
    return _once(first_copies, jobs, items) if first_copies else items


def kinds_of(first_copies: Sequence[int], jobs: Sequence[int]) -> Sequence[int]:
    """A number for each job, which it shares only with its copies.

    >>> kinds_of([0, 0, -1], [1, 0, 2])
    [0, 0, -3]
    """
    if not first_copies:
        return jobs
    return [first_copies[job] if are_copies(first_copies, job, job) else -1 - job for job in jobs]
