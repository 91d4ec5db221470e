"""A step of the tree may price the jobs of a case. That closes the case, or rules out some of its pairs."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from impl.checking.cuts import fits, touches, weight
from impl.checking.price_tree.cases import (
    Case,
    Setting,
    TreeStep,
    hold_one,
    is_case,
    keeps_apart,
    keeps_to,
    lists_jobs,
    uses,
)
from impl.checking.price_tree.copies import counted_once
from impl.checking.price_tree.knapsack import Finding, loses_at_least
from impl.contracts import assumes, equals, ghost, invariant, promises
from impl.spec.numbers import Assignment, Number, all_schedules


class Narrowed(NamedTuple):
    """If a machine's profit is shown, the jobs that it may still get."""

    finding: Finding
    jobs: Sequence[int]


class Priced(NamedTuple):
    """If all the profits are shown, what is left of a case: nothing, or a narrower one."""

    finding: Finding
    cases: Sequence[Case]


def is_priced(setting: Setting, step: TreeStep) -> bool:
    return (
        len(step.prices) == len(setting.costs[0])
        and len(step.slopes) == len(step.profits) == len(setting.limits) == len(setting.costs)
        and len(step.multipliers) == len(setting.cuts)
        and all(slope >= 0 for slope in step.slopes)
        and all(multiplier >= 0 for multiplier in step.multipliers)
    )


@ghost
def _earns(setting: Setting, step: TreeStep, machine: int, job: int, cuts: int) -> Number:
    """The job's price, less what the first so many cuts charge for it on this machine."""
    return step.prices[job] - sum(
        step.multipliers[k] * weight(setting.costs, setting.cuts[k], machine, job) for k in range(cuts)
    )


@ghost
def _surpluses(
    setting: Setting, step: TreeStep, machine: int, jobs: Sequence[int], cuts: int
) -> list[Number]:
    slope, row = step.slopes[machine], setting.costs[machine]
    return [_earns(setting, step, machine, job, cuts) - slope * row[job] for job in jobs]


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, machine: 0 <= machine < len(setting.costs))
@assumes(lambda setting, jobs: all(0 <= job < len(setting.costs[0]) for job in jobs), "jobs")
@equals(lambda setting, step, machine, jobs: _surpluses(setting, step, machine, jobs, len(setting.cuts)))
def surpluses_of(setting: Setting, step: TreeStep, machine: int, jobs: Sequence[int]) -> list[Number]:
    """What each job earns on this machine, less the slope times its cost."""
    prices, slope, row = step.prices, step.slopes[machine], setting.costs[machine]
    surpluses = [prices[job] - slope * row[job] for job in jobs]
    for k, multiplier in enumerate(step.multipliers):
        if TYPE_CHECKING:
            invariant(
                lambda: list(surpluses) == list(_surpluses(setting, step, machine, jobs, k)),
                "the cuts so far",
            )
        if multiplier != 0 and touches(setting.cuts[k], machine):
            cut = setting.cuts[k]
            own, other = multiplier * cut.own[machine], multiplier * cut.other[machine]
            flat, takers_row = multiplier * cut.flat[machine], setting.costs[cut.takers[machine]]
            surpluses = [
                surpluses[at] - own * row[job] + other * takers_row[job] - flat for at, job in enumerate(jobs)
            ]
    return surpluses


@ghost
def shortfall_of(setting: Setting, step: TreeStep, machine: int, schedule: Assignment) -> Number:
    """How much less than its claimed profit the machine earns."""
    cuts = len(setting.cuts)
    return step.profits[machine] - sum(
        _earns(setting, step, machine, job, cuts) for job, owner in enumerate(schedule) if owner == machine
    )


@assumes(lambda setting, step: is_priced(setting, step), "prices")
def slack_of(setting: Setting, step: TreeStep) -> Number:
    """The machines earn all the prices less the cuts' charges, so their profits have this much to spare."""
    charged = sum(step.multipliers[k] * cut.limit for k, cut in enumerate(setting.cuts))
    return sum(step.profits) + charged - sum(step.prices)


@ghost
def lists_bundle(jobs: Sequence[int], machine: int, schedule: Assignment) -> bool:
    return all(job in jobs for job, owner in enumerate(schedule) if owner == machine)


@ghost
def _is_narrowed(
    setting: Setting, step: TreeStep, machine: int, jobs: Sequence[int], slack: Number, schedule: Assignment
) -> bool:
    """The machine earns at most its profit. With a job that is not listed, less by over `slack`."""
    shortfall = shortfall_of(setting, step, machine, schedule)
    return shortfall >= 0 and (shortfall > slack or lists_bundle(jobs, machine, schedule))


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, machine: 0 <= machine < len(setting.costs))
@assumes(lambda setting, jobs: lists_jobs(len(setting.costs[0]), jobs), "jobs")
@promises(lambda setting, result: lists_jobs(len(setting.costs[0]), result.jobs), "jobs are left")
@promises(
    lambda setting, step, machine, jobs, slack, result: all(
        _is_narrowed(setting, step, machine, result.jobs, slack, schedule)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
        if result.finding.shown
        and keeps_to(setting.limits, setting.costs, schedule)
        and lists_bundle(jobs, machine, schedule)
        and keeps_apart(setting, schedule)
    ),
    "the machine is narrowed",
)
def narrow(
    setting: Setting, step: TreeStep, machine: int, jobs: Sequence[int], slack: Number, steps: int
) -> Narrowed:
    """Check one machine's profit, and drop each job with which it earns less than that by over `slack`."""
    slope, row, limit = step.slopes[machine], setting.costs[machine], setting.limits[machine]
    surpluses = surpluses_of(setting, step, machine, jobs)
    listed = [(row[job], surpluses[at]) for at, job in enumerate(jobs)]
    items = counted_once(setting.first_copies, jobs, listed)
    loss = slope * limit + sum(each for _, each in items if each > 0) - step.profits[machine]
    finding, least = loses_at_least(items, slope, limit, loss, steps), -loss - slack
    return Narrowed(finding, [job for at, job in enumerate(jobs) if surpluses[at] >= least])


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result.cases), "cases")
@promises(
    lambda setting, case, result: (
        not (result.finding.shown and hold_one(setting, [case])) or hold_one(setting, result.cases)
    ),
    "one stays",
)
def apply_prices(setting: Setting, step: TreeStep, case: Case, steps: int) -> Priced:
    """No machine can fall short of its profit by more than all have to spare."""
    slack = slack_of(setting, step)
    narrower: list[Sequence[int]] = []
    for machine, jobs in enumerate(case.pairs):
        invariant(
            lambda: (
                len(narrower) == machine and all(lists_jobs(len(setting.costs[0]), each) for each in narrower)
            ),
            "lists of jobs",
        )
        invariant(
            lambda: all(
                all(_is_narrowed(setting, step, i, narrower[i], slack, schedule) for i in range(machine))
                for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
                if keeps_to(setting.limits, setting.costs, schedule)
                and uses(case.pairs, schedule)
                and keeps_apart(setting, schedule)
            ),
            "the machines so far",
        )
        narrowed = narrow(setting, step, machine, jobs, slack, steps)
        if not narrowed.finding.shown:
            return Priced(narrowed.finding, [])
        steps = narrowed.finding.steps_left
        narrower.append(narrowed.jobs)
    return Priced(Finding(True, steps), [Case(narrower, case.floors, case.ceilings)] if slack >= 0 else [])
