"""The checker of an exact search: the `exact-search` claim.

It places the jobs that have a choice, one by one, and keeps the best that can still happen: each load if
its machine gets every remaining good and no remaining chore, and each cut's slack if the rest weigh least.
"""

from collections.abc import Sequence
from typing import NamedTuple

from impl.bounds.checkers.cuts import Cut, cuts_for, fits, is_trade, weight
from impl.bounds.checkers.rivals import Allowed, Fairness, are_paced_terms, every_job_has_a_machine
from impl.contracts import assumes, equals, require
from impl.mechanisms.heaviest_paths import has_payments
from impl.spec.envy import ef1_arcs, efx_arcs
from impl.spec.numbers import Assignment, Costs, Number
from impl.spec.portions import paced_costs
from impl.spec.schedules import is_schedule
from impl.spec.terms import Terms
from impl.verdicts import usable_pairs, worst_envy


class Shortest(NamedTuple):
    """The largest pace·(busy + load) and, if that is below the ceiling, the schedule."""

    makespan: Number
    schedule: Assignment


class Space(NamedTuple):
    """`options[j]` lists job j's machines, and `least[j][k]` is its least weight in cut k.

    `times` are the costs, each times its machine's pace. The loads here are sums of those.
    """

    costs: Costs
    times: Costs
    fairness: Fairness
    paces: Sequence[int]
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
        load - (min(space.times[i][job], 0) if space.allowed[i][job] else 0) for i, load in enumerate(loads)
    ]
)
def without(space: Space, job: int, loads: Sequence[Number]) -> list[Number]:
    """The loads once no machine hopes for this job."""
    lowered = list(loads)
    for machine in space.options[job]:
        lowered[machine] = loads[machine] - min(space.times[machine][job], 0)
    return lowered


@assumes(lambda costs, schedule: is_schedule(costs, schedule))
@assumes(lambda costs, paces: len(paces) == len(costs))
def fails_up_to_one(costs: Costs, fairness: Fairness, paces: Sequence[int], schedule: Assignment) -> bool:
    """Whether EF1 or EFX is asked for and cannot be had. No cuts decide those."""
    if not (fairness.ef1 or fairness.efx):
        return False
    table = paced_costs(costs, schedule, paces)
    graph = (
        efx_arcs(table, schedule, fairness.goods)
        if fairness.efx
        else ef1_arcs(table, schedule, fairness.goods)
    )
    return not has_payments(graph) if fairness.money else worst_envy(graph, [0] * len(costs), 1).scaled > 0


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
    space: Space,
    left: int,
    schedule: Assignment,
    loads: Sequence[Number],
    slacks: Sequence[Number],
    ceiling: Number,
) -> Shortest:
    """The best way to place the first `left` free jobs that meets the cuts and stays below the ceiling."""
    best, longest = Shortest(ceiling, ()), max(loads)
    if longest >= ceiling or any(slack < 0 for slack in slacks):
        return best
    if left == 0:
        fails = fails_up_to_one(space.costs, space.fairness, space.paces, schedule)
        return best if fails else Shortest(longest, schedule)
    costs, job = space.costs, space.free[left - 1]
    bare = without(space, job, loads)
    neediest = max(space.options[job], key=lambda machine: bare[machine])
    for machine in space.options[job]:
        load = bare[machine] + space.times[machine][job]
        # Looking at two loads first spares most copies of them all.
        if load < best.makespan and (machine == neediest or bare[neediest] < best.makespan):
            placed = [*bare[:machine], load, *bare[machine + 1 :]]
            remaining = [
                slack + least - weight(costs, cut, machine, job)
                for slack, least, cut in zip(slacks, space.least[job], space.cuts, strict=True)
            ]
            moved = [*schedule[:job], machine, *schedule[job + 1 :]]
            found = place(space, left - 1, moved, placed, remaining, best.makespan)
            if found.makespan < best.makespan:
                best = found
    return best


@require(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@require(lambda costs, terms, paces: are_paced_terms(costs, terms, paces), "terms")
@require(lambda fairness: fairness.denominator > 0)
@require(
    lambda costs, fairness, trades: all(is_trade(len(costs), fairness, each) for each in trades), "trades"
)
def search_below(
    costs: Costs,
    allowed: Allowed,
    fairness: Fairness,
    terms: Terms,
    paces: Sequence[int],
    trades: Sequence[Sequence[int]],
    ceiling: Number,
) -> Shortest:
    """The shortest schedule that meets `cuts_for`, or the ceiling if that is less. No fair schedule beats it.

    Where envy needs `trades`, only those that are named are ruled out. Every other notion is decided.

    >>> costs, allowed = [[4, 4], [5, 7]], [[True, True], [True, True]]
    >>> terms = Terms([1, 1], [0, 0], [0, 0], [2, 2], [-1, -1])
    >>> search_below(costs, allowed, Fairness(True, False, False, 1, 1), terms, [1, 1], [], 8)
    Shortest(makespan=5, schedule=[1, 0])
    """
    m, n = len(costs), len(costs[0])
    usable = usable_pairs(allowed, terms.pinned)
    if not every_job_has_a_machine(usable):
        return Shortest(ceiling, ())
    options = [[i for i in range(m) if usable[i][job]] for job in range(n)]
    free = [job for job in range(n) if len(options[job]) > 1]
    cuts = cuts_for(costs, fairness, terms, paces, trades)
    least = [[min(weight(costs, cut, i, job) for i in options[job]) for cut in cuts] for job in range(n)]
    times = [[paces[i] * cost for cost in row] for i, row in enumerate(costs)]
    loads = [
        paces[i] * terms.busy[i]
        + sum(row[job] for job in range(n) if usable[i][job] and (row[job] < 0 or len(options[job]) == 1))
        for i, row in enumerate(times)
    ]
    slacks = [cut.limit - sum(row[k] for row in least) for k, cut in enumerate(cuts)]
    space = Space(costs, times, fairness, paces, usable, options, free, cuts, least)
    return place(space, len(free), [machines[0] for machines in options], loads, slacks, ceiling)
