"""The order in which a machine's knapsack takes its jobs, and the most relief that a bundle can then give.

Any order is sound. For chores, one by cost is exact: the last job of a bundle is the one that is dropped.
"""

from collections.abc import Sequence

from impl.checking.price_tree.cases import Pairs, are_pairs, lists_jobs, uses
from impl.checking.price_tree.prices import lists_bundle
from impl.checking.price_tree.views import drops, relief, worth
from impl.contracts import assumes, ghost, invariant, promises
from impl.spec.numbers import Assignment, Costs, Number, all_schedules, largest, smallest
from impl.spec.rivals import Fairness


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
    sign = 1 if fairness.efx == fairness.goods else -1
    return sorted(
        jobs, key=lambda job: sign * sum(weight * costs[i][job] for i, weight in enumerate(weights))
    )


@assumes(lambda costs, pairs: are_pairs(costs, pairs), "pairs")
@assumes(lambda costs, machine: 0 <= machine < len(costs))
@promises(lambda costs, result: all(0 <= job < len(costs[0]) for job in result), "only jobs")
@promises(
    lambda costs, pairs, machine, result: all(
        all(schedule[job] == machine for job in result)
        for schedule in all_schedules(len(costs), len(costs[0]))
        if uses(pairs, schedule)
    ),
    "they are on the machine",
)
def placed_on(costs: Costs, pairs: Pairs, machine: int) -> list[int]:
    """The jobs that no other machine may get."""
    return [
        job for job in pairs[machine] if all(i == machine or job not in jobs for i, jobs in enumerate(pairs))
    ]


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
    worths = [worth(fairness.goods, costs[i][job]) for job in order]
    if fairness.efx:
        if not placed:
            return worths
        least = smallest(worth(fairness.goods, costs[i][job]) for job in placed)
        return [each if each < least else least for each in worths]
    reliefs: list[Number] = []
    most: Number = 0
    for done, each in enumerate(worths):
        invariant(lambda: len(reliefs) == done and most == largest([0, *worths[:done]]))
        invariant(lambda: all(reliefs[at] == largest([0, *worths[: at + 1]]) for at in range(done)))
        most = each if each > most else most
        reliefs.append(most)
    return reliefs
