"""A *case* lists, for each machine, the jobs that it may get. A step of the tree may split one in two."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from impl.checking.copies import are_copies, has_copies
from impl.checking.cuts import Cut, fits, meets_cuts
from impl.contracts import assumes, ghost, promises
from impl.spec.numbers import Assignment, Costs, Number, all_schedules
from impl.spec.rivals import Allowed, is_allowed
from impl.spec.schedules import loads
from impl.spec.terms import is_distinct

Case: TypeAlias = Sequence[Sequence[int]]


class TreeStep(NamedTuple):
    """Without prices, the job goes to the machine in one case. In the next, it and its `siblings` do not.
    Where copies are kept apart, the job's others stay off the machine in the first.

    With prices, a job earns its price, less its weight in each cut times that cut's `multipliers` entry. No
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
    """The schedules in question meet the cuts, keep copies apart, and have no load above its limit."""

    costs: Costs
    cuts: Sequence[Cut]
    limits: Sequence[Number]
    first_copies: Sequence[int]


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
def keeps_apart(setting: Setting, schedule: Assignment) -> bool:
    return is_distinct(setting.first_copies, schedule)


@ghost
def is_in_question(setting: Setting, schedule: Assignment) -> bool:
    return (
        meets_cuts(setting.costs, schedule, setting.cuts)
        and keeps_to(setting.limits, setting.costs, schedule)
        and keeps_apart(setting, schedule)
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


@assumes(lambda setting, case: len(case) == len(setting.costs))
@assumes(
    lambda setting, step: 0 <= step.job < len(setting.costs[0]) and 0 <= step.machine < len(setting.costs)
)
def is_sibling(setting: Setting, case: Case, step: TreeStep, other: int) -> bool:
    """If the other job is on the step's machine, it can swap with the step's job at no cost to anyone.

    So a schedule with a sibling on that machine is as good as one with the job there, and can be left out.
    """
    costs, firsts = setting.costs, setting.first_copies
    return (
        0 <= other < len(costs[0])
        and (
            are_copies(firsts, step.job, other)
            or not (has_copies(firsts, step.job) or has_copies(firsts, other))
        )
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


@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@assumes(lambda setting, step: 0 <= step.job < len(setting.costs[0]))
@promises(lambda setting, result: is_case(setting.costs, result), "a case is left")
@promises(
    lambda setting, case, step, goes_there, result: all(
        lies_in(result, schedule)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
        if lies_in(case, schedule)
        and _is_on_side(step, goes_there, schedule)
        and keeps_apart(setting, schedule)
    ),
    "a schedule on this side stays",
)
def decided(setting: Setting, case: Case, step: TreeStep, goes_there: bool) -> Case:
    """The part of the case in which the step's job goes to its machine, or that in which no sibling does."""
    return [
        [
            job
            for job in case[i]
            if (
                (
                    i == step.machine
                    if job == step.job
                    else i != step.machine or not are_copies(setting.first_copies, job, step.job)
                )
                if goes_there
                else (i != step.machine or (job != step.job and job not in step.siblings))
            )
        ]
        for i in range(len(case))
    ]


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@assumes(
    lambda setting, step: 0 <= step.job < len(setting.costs[0]) and 0 <= step.machine < len(setting.costs)
)
@assumes(
    lambda setting, case, step: all(is_sibling(setting, case, step, job) for job in step.siblings),
    "siblings",
)
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result), "cases")
@promises(
    lambda setting, case, result: not hold_one(setting, [case]) or hold_one(setting, result), "one stays"
)
def split(setting: Setting, step: TreeStep, case: Case) -> list[Case]:
    """The two sides. The schedule that stays may be another, in which two siblings have swapped."""
    return [decided(setting, case, step, False), decided(setting, case, step, True)]
