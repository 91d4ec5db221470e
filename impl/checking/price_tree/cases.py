"""A *case* lists the jobs that each machine may get, and bounds its level. A step may split one in two."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from impl.checking.copies import are_copies, has_copies
from impl.checking.cuts import Cut, fits, meets_cuts
from impl.checking.price_tree.views import Envy, can_be_content, lowest_level, view
from impl.contracts import assumes, ghost, promises
from impl.spec.numbers import Assignment, Costs, Number, all_schedules
from impl.spec.rivals import Allowed, is_allowed
from impl.spec.schedules import loads
from impl.spec.terms import is_distinct

Pairs: TypeAlias = Sequence[Sequence[int]]


class Case(NamedTuple):
    """Machine i gets only jobs in `pairs[i]`. Its level is at least its floor, and below its ceiling."""

    pairs: Pairs
    floors: Sequence[Number]
    ceilings: Sequence[Number]


class TreeStep(NamedTuple):
    """Without prices, the job goes to the machine in one case. In the next, it and its `siblings` do not.
    Where copies are kept apart, the job's others stay off the machine in the first. If a `level` is given,
    the machine's is below that in one case, and not in the next.

    With prices, a job earns its price, less its weight in each cut times that cut's `multipliers` entry. No
    bundle is to earn machine i more than `profits[i]`, and `slopes[i]` makes that quick to check. With
    `envies`, these and `floors` are multipliers too: see `envy_knapsack`. For `pivots`, see `check_profit`.
    """

    job: int
    machine: int
    prices: Sequence[int]
    multipliers: Sequence[int]
    slopes: Sequence[int]
    profits: Sequence[int]
    siblings: Sequence[int] = ()
    level: Sequence[int] = ()
    floors: Sequence[int] = ()
    envies: Sequence[Sequence[int]] = ()
    pivots: Sequence[Sequence[int]] = ()


class Setting(NamedTuple):
    """The schedules in question meet the cuts and the limits, keep copies apart, and can be rid of envy."""

    costs: Costs
    cuts: Sequence[Cut]
    limits: Sequence[Number]
    first_copies: Sequence[int]
    envy: Envy


def lists_jobs(n: int, jobs: Sequence[int]) -> bool:
    count = len(jobs)
    return all(0 <= job < n for job in jobs) and all(
        jobs[a] < jobs[b] for a in range(count) for b in range(count) if a < b
    )


def are_pairs(costs: Costs, pairs: Pairs) -> bool:
    return len(pairs) == len(costs) and all(lists_jobs(len(costs[0]), jobs) for jobs in pairs)


def is_case(costs: Costs, case: Case) -> bool:
    return are_pairs(costs, case.pairs) and len(case.floors) == len(case.ceilings) == len(costs)


@ghost
def uses(pairs: Pairs, schedule: Assignment) -> bool:
    return all(job in pairs[machine] for job, machine in enumerate(schedule))


@ghost
def has_levels(setting: Setting, case: Case, schedule: Assignment) -> bool:
    costs, fairness = setting.costs, setting.envy.fairness
    return all(
        case.floors[i] <= view(costs, fairness, schedule, i, i) < case.ceilings[i] for i in range(len(costs))
    )


@ghost
def lies_in(setting: Setting, case: Case, schedule: Assignment) -> bool:
    return uses(case.pairs, schedule) and has_levels(setting, case, schedule)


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
        and can_be_content(setting.costs, setting.envy, schedule)
    )


@ghost
def hold_one(setting: Setting, cases: Sequence[Case]) -> bool:
    """Some schedule in question lies in one of the cases."""
    return any(
        is_in_question(setting, schedule) and any(lies_in(setting, case, schedule) for case in cases)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
    )


@assumes(lambda setting, allowed: len(allowed) == len(setting.costs) == len(setting.limits))
@assumes(lambda setting, allowed: len(allowed[0]) == len(setting.costs[0]))
@promises(lambda setting, result: is_case(setting.costs, result), "a case")
@promises(
    lambda setting, allowed, result: all(
        lies_in(setting, result, schedule)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
        if is_allowed(schedule, allowed) and keeps_to(setting.limits, setting.costs, schedule)
    ),
    "a schedule within the limits lies in it",
)
def first_case(setting: Setting, allowed: Allowed) -> Case:
    """The allowed pairs, but for each chore that passes the limit even beside all its machine's goods."""
    costs, limits = setting.costs, setting.limits
    rooms = [limit - sum(cost for cost in row if cost < 0) for row, limit in zip(costs, limits, strict=True)]
    pairs = [
        [job for job, cost in enumerate(row) if may[job] and (cost < 0 or cost <= room)]
        for row, may, room in zip(costs, allowed, rooms, strict=True)
    ]
    return Case(pairs, [lowest_level(row) for row in costs], [limit + 1 for limit in limits])


@assumes(lambda setting, pairs: len(pairs) == len(setting.costs))
@assumes(
    lambda setting, step: 0 <= step.job < len(setting.costs[0]) and 0 <= step.machine < len(setting.costs)
)
def is_sibling(setting: Setting, pairs: Pairs, step: TreeStep, other: int) -> bool:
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
        and step.job in pairs[step.machine]
        and all(
            row[other] == row[step.job] and (other in pairs[i] or step.job not in pairs[i])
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


@assumes(lambda setting, pairs: are_pairs(setting.costs, pairs), "pairs")
@assumes(lambda setting, step: 0 <= step.job < len(setting.costs[0]))
@promises(lambda setting, result: are_pairs(setting.costs, result), "pairs are left")
@promises(
    lambda setting, pairs, step, goes_there, result: all(
        uses(result, schedule)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
        if uses(pairs, schedule)
        and _is_on_side(step, goes_there, schedule)
        and keeps_apart(setting, schedule)
    ),
    "a schedule on this side stays",
)
def decided(setting: Setting, pairs: Pairs, step: TreeStep, goes_there: bool) -> Pairs:
    """The pairs that are left if the step's job goes to its machine, or if no sibling does."""
    return [
        [
            job
            for job in pairs[i]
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
        for i in range(len(pairs))
    ]


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@assumes(
    lambda setting, step: 0 <= step.job < len(setting.costs[0]) and 0 <= step.machine < len(setting.costs)
)
@assumes(
    lambda setting, case, step: all(is_sibling(setting, case.pairs, step, job) for job in step.siblings),
    "siblings",
)
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result), "cases")
@promises(
    lambda setting, case, result: not hold_one(setting, [case]) or hold_one(setting, result), "one stays"
)
def split(setting: Setting, step: TreeStep, case: Case) -> list[Case]:
    """The two sides. The schedule that stays may be another, in which two siblings have swapped."""
    elsewhere, there = decided(setting, case.pairs, step, False), decided(setting, case.pairs, step, True)
    return [Case(elsewhere, case.floors, case.ceilings), Case(there, case.floors, case.ceilings)]


@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result), "cases")
@promises(
    lambda setting, case, result: not hold_one(setting, [case]) or hold_one(setting, result), "one stays"
)
def split_level(setting: Setting, machine: int, level: Number, case: Case) -> list[Case]:
    """The side on which the machine's level is at least this, and that on which it is below."""
    floors = [level if i == machine else floor for i, floor in enumerate(case.floors)]
    ceilings = [level if i == machine else ceiling for i, ceiling in enumerate(case.ceilings)]
    return [Case(case.pairs, floors, case.ceilings), Case(case.pairs, case.floors, ceilings)]
