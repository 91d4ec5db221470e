"""The checker of an exact search: the `exact-search` claim.

It places the jobs that have a choice, one by one, and keeps the best that can still happen: each load if
its machine gets every remaining good and no remaining chore, and each cut's slack if the rest weigh least.
"""

from collections.abc import Sequence
from typing import NamedTuple

from impl.bounds.checkers.cuts import Cut, cuts_for, fits, is_trade, weight
from impl.bounds.checkers.rivals import Allowed, Fairness, every_job_has_a_machine
from impl.contracts import assumes, equals, require
from impl.spec.numbers import Costs, Number


class Shortest(NamedTuple):
    """A makespan and, if it is below the ceiling, the machine of each job that has a choice, in order."""

    makespan: Number
    machines: Sequence[int]


class Space(NamedTuple):
    """`options[j]` lists job j's machines, and `least[j][k]` is its least weight in cut k."""

    costs: Costs
    allowed: Allowed
    options: Sequence[Sequence[int]]
    free: Sequence[int]
    cuts: Sequence[Cut]
    least: Sequence[Sequence[Number]]


def lists_the_options(space: Space) -> bool:
    m, n = len(space.costs), len(space.costs[0])
    return (
        len(space.allowed) == m
        and len(space.allowed[0]) == len(space.options) == n
        and all(0 <= i < m and space.allowed[i][job] for job in range(n) for i in space.options[job])
        and all(i in space.options[job] for job in range(n) for i in range(m) if space.allowed[i][job])
    )


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(lambda space, job, loads: 0 <= job < len(space.costs[0]) and len(loads) == len(space.costs))
@equals(
    lambda space, job, loads: [
        load - (min(space.costs[i][job], 0) if space.allowed[i][job] else 0) for i, load in enumerate(loads)
    ]
)
def without(space: Space, job: int, loads: Sequence[Number]) -> list[Number]:
    """The loads once no machine hopes for this job."""
    lowered = list(loads)
    for machine in space.options[job]:
        lowered[machine] = loads[machine] - min(space.costs[machine][job], 0)
    return lowered


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(
    lambda space: all(0 <= job < len(space.options) and len(space.options[job]) > 0 for job in space.free),
    "free jobs",
)
@assumes(lambda space: all(fits(len(space.costs), cut) for cut in space.cuts), "cuts that fit")
@assumes(
    lambda space: (
        len(space.least) == len(space.options) and all(len(row) == len(space.cuts) for row in space.least)
    ),
    "a least weight for each job and cut",
)
@assumes(
    lambda space: all(
        space.least[job][k] <= weight(space.costs, cut, i, job)
        for job in range(len(space.options))
        for k, cut in enumerate(space.cuts)
        for i in range(len(space.costs))
        if space.allowed[i][job]
    ),
    "no weight below the least",
)
@assumes(lambda space, left: 0 <= left <= len(space.free))
@assumes(lambda space, loads, slacks: len(loads) == len(space.costs) and len(slacks) == len(space.cuts))
def place(
    space: Space, left: int, loads: Sequence[Number], slacks: Sequence[Number], ceiling: Number
) -> Shortest:
    """The best way to place the first `left` free jobs that meets the cuts and stays below the ceiling."""
    best, longest = Shortest(ceiling, ()), max(loads)
    if longest >= ceiling or any(slack < 0 for slack in slacks):
        return best
    if left == 0:
        return Shortest(longest, ())
    costs, job = space.costs, space.free[left - 1]
    bare = without(space, job, loads)
    neediest = max(space.options[job], key=lambda machine: bare[machine])
    for machine in space.options[job]:
        load = bare[machine] + costs[machine][job]
        # Looking at two loads first spares most copies of them all.
        if load < best.makespan and (machine == neediest or bare[neediest] < best.makespan):
            placed = [*bare[:machine], load, *bare[machine + 1 :]]
            remaining = [
                slack + least - weight(costs, cut, machine, job)
                for slack, least, cut in zip(slacks, space.least[job], space.cuts, strict=True)
            ]
            found = place(space, left - 1, placed, remaining, best.makespan)
            if found.makespan < best.makespan:
                best = Shortest(found.makespan, (*found.machines, machine))
    return best


@require(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@require(lambda allowed: every_job_has_a_machine(allowed), "a machine for each job")
@require(lambda fairness: fairness.denominator > 0)
@require(lambda costs, trades: all(is_trade(len(costs), takers) for takers in trades), "trades")
def search_below(
    costs: Costs, allowed: Allowed, fairness: Fairness, trades: Sequence[Sequence[int]], ceiling: Number
) -> Shortest:
    """The shortest schedule that meets `cuts_for`, or the ceiling if that is less. No fair schedule beats it.

    The cuts decide every notion but envy-freeness, for which they rule out only the trades that are named.

    >>> costs, allowed = [[4, 4], [5, 7]], [[True, True], [True, True]]
    >>> search_below(costs, allowed, Fairness(True, False, False, 1, 1), [], 8)
    Shortest(makespan=5, machines=(1, 0))
    """
    m, n = len(costs), len(costs[0])
    options = [[i for i in range(m) if allowed[i][job]] for job in range(n)]
    free = [job for job in range(n) if len(options[job]) > 1]
    cuts = cuts_for(costs, fairness, trades)
    least = [[min(weight(costs, cut, i, job) for i in options[job]) for cut in cuts] for job in range(n)]
    loads = [
        sum(row[job] for job in range(n) if may[job] and (row[job] < 0 or len(options[job]) == 1))
        for row, may in zip(costs, allowed, strict=True)
    ]
    slacks = [cut.limit - sum(row[k] for row in least) for k, cut in enumerate(cuts)]
    return place(Space(costs, allowed, options, free, cuts, least), len(free), loads, slacks, ceiling)
