"""What the exact search walks through, and the words that its contracts and invariants are written in."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.checking.rivals import has_payments_up_to_one
from impl.contracts import ghost
from impl.spec.numbers import Assignment, Costs, Number, all_schedules, largest
from impl.spec.portions import paced_costs
from impl.spec.rivals import Allowed, Fairness, is_allowed
from impl.spec.terms import is_distinct


class Space(NamedTuple):
    """`options[j]` lists job j's machines, and `free` the jobs that have more than one.

    `times` are the costs, each times its machine's pace. The loads here are sums of those.
    `excesses[at][i][k]` is how much more than its least the job `free[at]` weighs in cut k, on machine i.
    """

    costs: Costs
    times: Costs
    fairness: Fairness
    paces: Sequence[int]
    allowed: Allowed
    options: Sequence[Sequence[int]]
    free: Sequence[int]
    excesses: Sequence[Sequence[Sequence[Number]]]
    first_copies: Sequence[int]


class Best(NamedTuple):
    """The largest load and, if that is below the ceiling, the machine of each free job."""

    makespan: Number
    choices: Sequence[int]


@ghost
def lists_the_options(space: Space) -> bool:
    """The tables are of one size, and a job's options are just its allowed machines."""
    m, n = len(space.costs), len(space.costs[0])
    return (
        len(space.allowed) == len(space.times) == len(space.paces) == m
        and len(space.first_copies) <= len(space.allowed[0]) == len(space.times[0]) == len(space.options) == n
        and all(0 <= i < m and space.allowed[i][job] for job in range(n) for i in space.options[job])
        and all(i in space.options[job] for job in range(n) for i in range(m) if space.allowed[i][job])
    )


@ghost
def lists_the_free_jobs(space: Space) -> bool:
    """They are in order, and each other job has one option."""
    free, options = space.free, space.options
    return (
        all(0 <= job < len(options) and len(options[job]) > 1 for job in free)
        and all(len(machines) == 1 or job in free for job, machines in enumerate(options))
        and all(free[a] < free[b] for a in range(len(free)) for b in range(len(free)) if a < b)
    )


@ghost
def are_choices(space: Space, choices: Sequence[int]) -> bool:
    """Each free job has a machine that may run it."""
    return len(choices) == len(space.free) and all(
        0 <= choices[at] < len(space.costs) and space.allowed[choices[at]][job]
        for at, job in enumerate(space.free)
    )


@ghost
def makes(space: Space, schedule: Assignment, choices: Sequence[int], start: int) -> bool:
    """The schedule makes these choices, for the free jobs from `start` on."""
    return all(schedule[job] == choices[at] for at, job in enumerate(space.free) if at >= start)


@ghost
def hope(space: Space, machine: int, job: int) -> Number:
    """The least that this job can add to the machine's load."""
    return min(space.times[machine][job], 0) if space.allowed[machine][job] else 0


@ghost
def is_lowered(
    lowered: Sequence[Number], space: Space, job: int, loads: Sequence[Number], count: int
) -> bool:
    """The first `count` of the job's options no longer hope for it."""
    done = space.options[job][:count]
    return all(lowered[i] == load - (hope(space, i, job) if i in done else 0) for i, load in enumerate(loads))


@ghost
def final_loads(space: Space, schedule: Assignment, left: int, loads: Sequence[Number]) -> list[Number]:
    """The loads once the first `left` free jobs are where the schedule has them."""
    return [
        load
        + sum(
            (space.times[i][job] if schedule[job] == i else 0) - hope(space, i, job)
            for job in space.free[:left]
        )
        for i, load in enumerate(loads)
    ]


@ghost
def final_slacks(space: Space, schedule: Assignment, left: int, slacks: Sequence[Number]) -> list[Number]:
    """The slacks then."""
    return [
        slack - sum(space.excesses[at][schedule[space.free[at]]][k] for at in range(left))
        for k, slack in enumerate(slacks)
    ]


@ghost
def passes_at_the_leaf(space: Space, schedule: Assignment) -> bool:
    """It can be made EF1 or EFX, if that is asked for."""
    return has_payments_up_to_one(paced_costs(space.costs, schedule, space.paces), schedule, space.fairness)


@ghost
def _holds_against(best: Best, makespan: Number, passes: bool, is_tried: bool, is_named: bool) -> bool:
    """What `is_best` says of one schedule."""
    return (not (passes and is_tried) or best.makespan <= makespan) and (
        not is_named or (passes and best.makespan == makespan)
    )


@ghost
def is_best(
    best: Best,
    tried: Sequence[int],
    space: Space,
    left: int,
    choices: Sequence[int],
    loads: Sequence[Number],
    slacks: Sequence[Number],
    ceiling: Number,
) -> bool:
    """Of the schedules below this node that pass, none with the next job on a `tried` machine is shorter.

    It is the ceiling, or else it names such a schedule and has its makespan.
    """
    return (
        are_choices(space, best.choices)
        and all(best.choices[at] == machine for at, machine in enumerate(choices) if at >= left)
        if best.makespan < ceiling
        else best.makespan == ceiling
    ) and all(
        _holds_against(
            best,
            largest(final_loads(space, schedule, left, loads)),
            all(slack >= 0 for slack in final_slacks(space, schedule, left, slacks))
            and is_distinct(space.first_copies, schedule)
            and passes_at_the_leaf(space, schedule),
            is_tried=left == 0 or schedule[space.free[left - 1]] in tried,
            is_named=best.makespan < ceiling and makes(space, schedule, best.choices, 0),
        )
        for schedule in all_schedules(len(space.costs), len(space.costs[0]))
        if is_allowed(schedule, space.allowed) and makes(space, schedule, choices, left)
    )
