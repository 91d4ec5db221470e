"""A *case* lists, for each machine, the jobs that it may get. A step of the tree may split one in two."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from impl.checking.cuts import Cut, fits, meets_cuts
from impl.contracts import assumes, ghost, promises
from impl.spec.numbers import Assignment, Costs, Number, all_schedules
from impl.spec.rivals import Allowed, is_allowed
from impl.spec.schedules import loads

Case: TypeAlias = Sequence[Sequence[int]]


class TreeStep(NamedTuple):
    """Without prices, the job goes to the machine in one case. In the next, it and its `siblings` do not.

    With them, a job earns its price, less its weight in each cut times that cut's `multipliers` entry. No
    bundle is to earn machine i more than `profits[i]`, and `slopes[i]` makes that quick to check.
    """

    job: int
    machine: int
    prices: Sequence[int]
    multipliers: Sequence[int]
    slopes: Sequence[int]
    profits: Sequence[int]
    siblings: Sequence[int] = ()


class Setting(NamedTuple):
    """The schedules in question meet the cuts, and have no load above its machine's limit."""

    costs: Costs
    cuts: Sequence[Cut]
    limits: Sequence[Number]


def lists_jobs(n: int, jobs: Sequence[int]) -> bool:
    count = len(jobs)
    return all(0 <= job < n for job in jobs) and all(
        jobs[a] < jobs[b] for a in range(count) for b in range(count) if a < b
    )


def is_case(costs: Costs, case: Case) -> bool:
    return len(case) == len(costs) and all(lists_jobs(len(costs[0]), jobs) for jobs in case)


@ghost
def lies_in(case: Case, schedule: Assignment) -> bool:
    return all(job in case[machine] for job, machine in enumerate(schedule))


@ghost
def keeps_to(limits: Sequence[Number], costs: Costs, schedule: Assignment) -> bool:
    return all(load <= limits[i] for i, load in enumerate(loads(costs, schedule)))


@ghost
def is_in_question(setting: Setting, schedule: Assignment) -> bool:
    return meets_cuts(setting.costs, schedule, setting.cuts) and keeps_to(
        setting.limits, setting.costs, schedule
    )


@ghost
def hold_one(setting: Setting, cases: Sequence[Case]) -> bool:
    """Some schedule in question lies in one of the cases."""
    return any(
        is_in_question(setting, schedule) and any(lies_in(case, schedule) for case in cases)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
    )


@assumes(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@assumes(lambda costs, limits: len(limits) == len(costs))
@promises(lambda costs, result: is_case(costs, result), "a case")
@promises(
    lambda costs, allowed, limits, result: all(
        lies_in(result, schedule)
        for schedule in all_schedules(len(costs), len(costs[0]))
        if is_allowed(schedule, allowed) and keeps_to(limits, costs, schedule)
    ),
    "a schedule within the limits lies in it",
)
def first_case(costs: Costs, allowed: Allowed, limits: Sequence[Number]) -> Case:
    """The allowed pairs, but for each chore that passes the limit even beside all its machine's goods."""
    rooms = [limit - sum(cost for cost in row if cost < 0) for row, limit in zip(costs, limits, strict=True)]
    return [
        [job for job, cost in enumerate(row) if may[job] and (cost < 0 or cost <= room)]
        for row, may, room in zip(costs, allowed, rooms, strict=True)
    ]


@assumes(lambda costs, case: len(case) == len(costs))
@assumes(lambda costs, step: 0 <= step.job < len(costs[0]) and 0 <= step.machine < len(costs))
def is_sibling(costs: Costs, case: Case, step: TreeStep, other: int) -> bool:
    """If the other job is on the step's machine, it can swap with the step's job at no cost to anyone.

    So a schedule with a sibling on that machine is as good as one with the job there, and can be left out.
    """
    return (
        0 <= other < len(costs[0])
        and step.job in case[step.machine]
        and all(
            row[other] == row[step.job] and (other in case[i] or step.job not in case[i])
            for i, row in enumerate(costs)
        )
    )


@ghost
def _is_on_side(step: TreeStep, goes_there: bool, schedule: Assignment) -> bool:
    is_there = schedule[step.job] == step.machine
    return (
        is_there
        if goes_there
        else not is_there and all(schedule[job] != step.machine for job in step.siblings)
    )


@assumes(lambda costs, case: is_case(costs, case), "a case")
@promises(lambda costs, result: is_case(costs, result), "a case is left")
@promises(
    lambda costs, case, step, goes_there, result: all(
        lies_in(result, schedule)
        for schedule in all_schedules(len(costs), len(costs[0]))
        if lies_in(case, schedule) and _is_on_side(step, goes_there, schedule)
    ),
    "a schedule on this side stays",
)
def decided(costs: Costs, case: Case, step: TreeStep, goes_there: bool) -> Case:
    """The part of the case in which the step's job goes to its machine, or that in which no sibling does."""
    return [
        [
            job
            for job in case[i]
            if (
                (i == step.machine or job != step.job)
                if goes_there
                else (i != step.machine or (job != step.job and job not in step.siblings))
            )
        ]
        for i in range(len(costs))
    ]


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@assumes(
    lambda setting, step: 0 <= step.job < len(setting.costs[0]) and 0 <= step.machine < len(setting.costs)
)
@assumes(
    lambda setting, case, step: all(is_sibling(setting.costs, case, step, job) for job in step.siblings),
    "siblings",
)
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result), "cases")
@promises(
    lambda setting, case, result: not hold_one(setting, [case]) or hold_one(setting, result), "one stays"
)
def split(setting: Setting, step: TreeStep, case: Case) -> list[Case]:
    """The two sides. The schedule that stays may be another, in which two siblings have swapped."""
    return [decided(setting.costs, case, step, False), decided(setting.costs, case, step, True)]
