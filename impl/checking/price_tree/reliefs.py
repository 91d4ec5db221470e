"""The order in which a machine's knapsack takes its jobs, and the most relief that a bundle can then give.

Any order is sound. For chores, one by cost is exact: the last job of a bundle is the one that is dropped.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from impl.checking.price_tree.cases import Pairs, are_pairs, lists_jobs, uses
from impl.checking.price_tree.prices import lists_bundle
from impl.checking.price_tree.views import drops, relief, worth
from impl.contracts import assumes, equals, ghost, invariant, promises
from impl.spec.numbers import Assignment, Costs, Number, all_schedules, largest, smallest
from impl.spec.rivals import Fairness

Rows: TypeAlias = Sequence[Sequence[Number]]


@ghost
def _weighted(weights: Sequence[Number], rows: Rows, columns: Sequence[int], count: int) -> list[Number]:
    return [sum(weights[i] * rows[i][column] for i in range(count)) for column in columns]


@assumes(lambda weights, rows: len(weights) == len(rows))
@assumes(lambda rows, columns: all(0 <= column < len(row) for row in rows for column in columns), "columns")
@equals(lambda weights, rows, columns: _weighted(weights, rows, columns, len(weights)))
def weighted(weights: Sequence[Number], rows: Rows, columns: Sequence[int]) -> list[Number]:
    """These columns' sums, with a weight for each row. Most weights are 0.

    >>> weighted([10, 0, 1], [[1, 2], [3, 4], [5, 6]], [1, 0])
    [26, 15]
    """
    sums: list[Number] = [0] * len(columns)
    for i, weight in enumerate(weights):
        if TYPE_CHECKING:
            invariant(lambda: list(sums) == list(_weighted(weights, rows, columns, i)), "the rows so far")
        if weight != 0:
            row = rows[i]
            sums = [sums[at] + weight * row[column] for at, column in enumerate(columns)]
    return sums


@assumes(lambda costs, weights: len(weights) == len(costs))
@assumes(lambda costs, jobs: lists_jobs(len(costs[0]), jobs), "jobs")
@promises(
    lambda jobs, result: len(result) == len(jobs) and all(job in result for job in jobs), "all the jobs"
)
@promises(lambda costs, result: all(0 <= job < len(costs[0]) for job in result), "only jobs")
@promises(
    lambda result: all(
        result[a] != result[b] for a in range(len(result)) for b in range(len(result)) if a < b
    ),
    "none twice",
)
def in_dropping_order(
    costs: Costs, fairness: Fairness, weights: Sequence[Number], jobs: Sequence[int]
) -> list[int]:
    """By weighted cost, so that the item that is dropped comes last: the largest, or for EFX the smallest."""
    sums = weighted(weights, costs, jobs)
    keys = sums if fairness.efx == fairness.goods else [-each for each in sums]
    return [jobs[at] for at in sorted(range(len(jobs)), key=keys.__getitem__)]


@ghost
def _marks(
    marked: Sequence[bool], costs: Costs, pairs: Pairs, machine: int, count: int, more: Sequence[int]
) -> bool:
    """Just the jobs that another of the first so many machines may get, and some more."""
    return len(marked) == len(costs[0]) and all(
        is_marked == (job in more or any(i != machine and job in pairs[i] for i in range(count)))
        for job, is_marked in enumerate(marked)
    )


@assumes(lambda costs, pairs: are_pairs(costs, pairs), "pairs")
@assumes(lambda costs, machine: 0 <= machine < len(costs))
@promises(lambda costs, result: len(result) == len(costs[0]), "one for each job")
@promises(
    lambda costs, pairs, machine, result: all(
        all(result[job] or owner == machine for job, owner in enumerate(schedule))
        for schedule in all_schedules(len(costs), len(costs[0]))
        if uses(pairs, schedule)
    ),
    "the rest are on the machine",
)
def may_go_elsewhere(costs: Costs, pairs: Pairs, machine: int) -> list[bool]:
    """For each job, whether another machine may get it. If not, it is *placed*."""
    elsewhere = [False] * len(costs[0])
    for i, jobs in enumerate(pairs):
        if TYPE_CHECKING:
            invariant(lambda: _marks(elsewhere, costs, pairs, machine, i, []), "the machines so far")
        if i != machine:
            for at, job in enumerate(jobs):
                if TYPE_CHECKING:
                    invariant(
                        lambda: _marks(elsewhere, costs, pairs, machine, i, jobs[:at]), "the jobs so far"
                    )
                elsewhere[job] = True
    return elsewhere


@ghost
def is_last(order: Sequence[int], at: int, machine: int, schedule: Assignment) -> bool:
    return schedule[order[at]] == machine and all(
        schedule[order[later]] != machine for later in range(len(order)) if later > at
    )


@assumes(lambda costs, i: 0 <= i < len(costs))
@assumes(lambda costs, order: all(0 <= job < len(costs[0]) for job in order), "jobs")
@assumes(lambda costs, placed: all(0 <= job < len(costs[0]) for job in placed), "placed jobs")
@promises(lambda order, result: len(result) == len(order), "one for each job")
@promises(
    lambda costs, fairness, i, k, order, placed, result: all(
        all(
            relief(costs[i], fairness, schedule, i, k) <= result[at]
            for at in range(len(order))
            if is_last(order, at, k, schedule)
        )
        for schedule in all_schedules(len(costs), len(costs[0]))
        if lists_bundle(order, k, schedule) and all(schedule[job] == k for job in placed)
    ),
    "no relief is larger",
)
def most_reliefs(
    costs: Costs, fairness: Fairness, i: int, k: int, order: Sequence[int], placed: Sequence[int]
) -> list[Number]:
    """For each job, the most that i drops of a bundle of k's that ends with it and has the `placed` jobs."""
    if not drops(fairness, i, k):
        return [0] * len(order)
    row, goods = costs[i], fairness.goods
    worths = [worth(goods, row[job]) for job in order]
    if fairness.efx:
        if not placed:
            return worths
        least = smallest(worth(goods, row[job]) for job in placed)
        return [each if each < least else least for each in worths]
    reliefs: list[Number] = []
    most: Number = 0
    for done, each in enumerate(worths):
        if TYPE_CHECKING:
            invariant(lambda: len(reliefs) == done and most == largest([0, *worths[:done]]))
            invariant(lambda: all(reliefs[at] == largest([0, *worths[: at + 1]]) for at in range(done)))
        most = each if each > most else most
        reliefs.append(most)
    return reliefs
