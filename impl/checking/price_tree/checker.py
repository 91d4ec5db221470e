"""The checker of a tree of job prices: the `price-tree` claim.

A *case* lists, for each machine, the jobs that it may get. Each step takes the last open case, and either
splits it in two or prices its jobs. Prices close the case, or rule out some of its pairs.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from impl.checking.cuts import Cut, cuts_for, fits, is_trade, touches, weight
from impl.checking.dual_bound.checker import is_on_grid
from impl.checking.price_tree.knapsack import Finding, loses_at_least
from impl.checking.rivals import (
    IntegerCosts,
    Verdict,
    accept,
    are_paced_terms,
    implies_mean_efficiency,
    refuse,
    within_pins,
)
from impl.contracts import assumes, equals, promises, require
from impl.spec.numbers import Costs, Number
from impl.spec.rivals import Allowed, Fairness
from impl.spec.terms import Terms

Case: TypeAlias = Sequence[Sequence[int]]

TOO_LONG = "its check takes too many steps"
_NO_PERMUTATION = "a trade does not give each bundle a taker of its own"
_NO_PAIR = "a trade does not name two machines, of which the first looks at the second"


class Step(NamedTuple):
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


class Narrowed(NamedTuple):
    """If a machine's profit is shown, the jobs that it may still get."""

    finding: Finding
    jobs: Sequence[int]


class Priced(NamedTuple):
    """If all the profits are shown, what is left of a case: nothing, or a narrower one."""

    finding: Finding
    cases: Sequence[Case]


def lists_jobs(n: int, jobs: Sequence[int]) -> bool:
    count = len(jobs)
    return all(0 <= job < n for job in jobs) and all(
        jobs[a] < jobs[b] for a in range(count) for b in range(count) if a < b
    )


def is_case(costs: Costs, case: Case) -> bool:
    return len(case) == len(costs) and all(lists_jobs(len(costs[0]), jobs) for jobs in case)


def is_priced(setting: Setting, step: Step) -> bool:
    return (
        len(step.prices) == len(setting.costs[0])
        and len(step.slopes) == len(step.profits) == len(setting.limits) == len(setting.costs)
        and len(step.multipliers) == len(setting.cuts)
        and all(slope >= 0 for slope in step.slopes)
        and all(multiplier >= 0 for multiplier in step.multipliers)
    )


@assumes(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@assumes(lambda costs, limits: len(limits) == len(costs))
@promises(lambda costs, result: is_case(costs, result), "a case")
def first_case(costs: Costs, allowed: Allowed, limits: Sequence[Number]) -> Case:
    """The allowed pairs, but for each chore that passes the limit even beside all its machine's goods."""
    rooms = [limit - sum(cost for cost in row if cost < 0) for row, limit in zip(costs, limits, strict=True)]
    return [
        [job for job, cost in enumerate(row) if may[job] and (cost < 0 or cost <= room)]
        for row, may, room in zip(costs, allowed, rooms, strict=True)
    ]


@assumes(lambda costs, case: len(case) == len(costs))
@assumes(lambda costs, step: 0 <= step.job < len(costs[0]) and 0 <= step.machine < len(costs))
def is_sibling(costs: Costs, case: Case, step: Step, other: int) -> bool:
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


@assumes(lambda costs, case: is_case(costs, case), "a case")
@promises(lambda costs, result: is_case(costs, result), "a case is left")
def decided(costs: Costs, case: Case, step: Step, goes_there: bool) -> Case:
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
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, machine: 0 <= machine < len(setting.costs))
@assumes(lambda setting, jobs: lists_jobs(len(setting.costs[0]), jobs), "jobs")
@equals(
    lambda setting, step, machine, jobs: [
        step.prices[job]
        - step.slopes[machine] * setting.costs[machine][job]
        - sum(
            step.multipliers[k] * weight(setting.costs, cut, machine, job)
            for k, cut in enumerate(setting.cuts)
        )
        for job in jobs
    ]
)
def surpluses_of(setting: Setting, step: Step, machine: int, jobs: Sequence[int]) -> list[Number]:
    """What each job earns on this machine, less the slope times its cost."""
    prices, slope, row = step.prices, step.slopes[machine], setting.costs[machine]
    surpluses = [prices[job] - slope * row[job] for job in jobs]
    for multiplier, cut in zip(step.multipliers, setting.cuts, strict=True):
        if multiplier != 0 and touches(cut, machine):
            own, other = multiplier * cut.own[machine], multiplier * cut.other[machine]
            flat, takers_row = multiplier * cut.flat[machine], setting.costs[cut.takers[machine]]
            surpluses = [
                surpluses[at] - own * row[job] + other * takers_row[job] - flat for at, job in enumerate(jobs)
            ]
    return surpluses


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, machine: 0 <= machine < len(setting.costs))
@assumes(lambda setting, jobs: lists_jobs(len(setting.costs[0]), jobs), "jobs")
@promises(lambda setting, result: lists_jobs(len(setting.costs[0]), result.jobs), "jobs are left")
def narrow(
    setting: Setting, step: Step, machine: int, jobs: Sequence[int], slack: Number, steps: int
) -> Narrowed:
    """Check one machine's profit, and drop each job with which it earns less than that by over `slack`."""
    slope, row, limit = step.slopes[machine], setting.costs[machine], setting.limits[machine]
    surpluses = surpluses_of(setting, step, machine, jobs)
    loss = slope * limit + sum(each for each in surpluses if each > 0) - step.profits[machine]
    items = [(row[job], surpluses[at]) for at, job in enumerate(jobs)]
    finding, least = loses_at_least(items, slope, limit, loss, steps), -loss - slack
    return Narrowed(finding, [job for at, job in enumerate(jobs) if surpluses[at] >= least])


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result.cases), "cases")
def apply_prices(setting: Setting, step: Step, case: Case, steps: int) -> Priced:
    """The machines earn all the prices less the cuts' charges, so their profits have `slack` to spare."""
    charged = sum(step.multipliers[k] * cut.limit for k, cut in enumerate(setting.cuts))
    slack = sum(step.profits) + charged - sum(step.prices)
    narrower: list[Sequence[int]] = []
    for machine, jobs in enumerate(case):
        narrowed = narrow(setting, step, machine, jobs, slack, steps)
        if not narrowed.finding.shown:
            return Priced(narrowed.finding, [])
        steps = narrowed.finding.steps_left
        narrower.append(narrowed.jobs)
    return Priced(Finding(True, steps), [narrower] if slack >= 0 else [])


def steps_for_trades(m: int, trades: int) -> int:
    return trades * (8 + m // 2 + m * m // 64)


@assumes(lambda case: len(case) >= 1)
def steps_for(step: Step, case: Case, open_cases: int, reaches: Sequence[int]) -> int:
    """What a step takes apart from its knapsacks' choices. That covers the memory of a split too.

    `reaches` says how many machines each cut touches.
    """
    m, pairs, cuts = len(case), sum(len(jobs) for jobs in case), len(step.multipliers)
    widest = max(len(jobs) for jobs in case)
    used = sum(
        m + min(pairs, reach * widest) // 4
        for k, reach in enumerate(reaches)
        if k < cuts and step.multipliers[k] != 0
    )
    return (
        10
        + 8 * m
        + pairs
        + used
        + len(step.siblings) * (m + pairs // 4)
        + cuts * (m + 8) // 16
        + (len(step.prices) + open_cases) // 32
    )


@assumes(lambda costs, terms, paces: are_paced_terms(costs, terms, paces), "terms")
@assumes(lambda costs, machine: 0 <= machine < len(costs))
def is_too_much(
    costs: Costs, fairness: Fairness, terms: Terms, paces: Sequence[int], bound: int, machine: int, load: int
) -> bool:
    """With this load or more the machine reaches the bound, or passes a share that no money can offset."""
    return paces[machine] * (terms.busy[machine] + load) >= bound or (
        implies_mean_efficiency(fairness)
        and not fairness.money
        and sum(terms.portions) * load > terms.portions[machine] * sum(costs[machine])
    )


@require(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@require(lambda costs, terms, paces: are_paced_terms(costs, terms, paces), "terms")
@require(lambda fairness: fairness.denominator > 0)
def check_tree(
    costs: IntegerCosts,
    allowed: Allowed,
    fairness: Fairness,
    terms: Terms,
    paces: Sequence[int],
    trades: Sequence[Sequence[int]],
    tree: Sequence[Step],
    grid: int,
    limits: Sequence[int],
    bound: int,
    steps: int,
) -> Verdict:
    """Accept the bound if the tree closes every case of a fair schedule below it, within so many steps.

    The bound is on the largest pace·(busy + load), which without terms is the makespan. `limits` has the most
    that each machine's load can be in such a schedule.
    One of `steps` is at most about a microsecond, for numbers of up to 128 bits. Reading the table is free.

    Two machines cannot each hold two of these three jobs in less than 20:

    >>> costs, allowed = [[10, 10, 10], [10, 11, 11]], [[True] * 3] * 2
    >>> asked = Fairness(False, False, False, 1, 1), Terms([1, 1], [0, 0], [0, 0], [3, 3], [-1] * 3), [1, 1]
    >>> tree = [Step(0, 0, prices=[1, 1, 1], multipliers=[], slopes=[0, 0], profits=[1, 1])]
    >>> [check_tree(costs, allowed, *asked, [], tree, 1, [b - 1] * 2, b, 999).accepted for b in (20, 21)]
    [True, False]
    """
    m, n = len(costs), len(costs[0])
    if not (is_on_grid(costs, grid) and all(limit // grid * grid == limit for limit in limits)):
        return refuse("the costs and the limits do not lie on one grid")
    if len(limits) != m or not all(
        is_too_much(costs, fairness, terms, paces, bound, i, limit + grid) for i, limit in enumerate(limits)
    ):
        return refuse("a machine may have more than its limit")
    steps -= steps_for_trades(m, len(trades))
    if steps < 0:
        return refuse(TOO_LONG)
    if not all(is_trade(m, fairness, trade) for trade in trades):
        return refuse(_NO_PERMUTATION if fairness.money else _NO_PAIR)
    cuts = cuts_for(costs, fairness, terms, paces, trades)
    setting = Setting(costs, cuts, limits)
    reaches = [sum(1 for i in range(m) if touches(cut, i)) for cut in cuts]
    usable = within_pins(allowed, terms.pinned)
    cases: list[Case] = [first_case(costs, usable, setting.limits)]
    for step in tree:
        if len(cases) == 0:
            return refuse("the tree goes on after its last case")
        case = cases[len(cases) - 1]
        fee = steps_for(step, case, len(cases), reaches)
        steps -= fee
        if steps < 0:
            return refuse(TOO_LONG)
        if len(step.prices) == 0:
            if not (0 <= step.job < n and 0 <= step.machine < m):
                return refuse("a split names no pair of the table")
            if not all(is_sibling(costs, case, step, other) for other in step.siblings):
                return refuse("a split names a sibling that cannot swap with its job")
            left: Sequence[Case] = [decided(costs, case, step, False), decided(costs, case, step, True)]
        else:
            if not is_priced(setting, step):
                return refuse("a step has too many or too few numbers, or a negative slope or multiplier")
            finding, left = apply_prices(setting, step, case, steps)
            steps = finding.steps_left
            if not finding.shown:
                return refuse(TOO_LONG if steps < 0 else "a machine can earn more than is claimed")
        cases = [*cases[: len(cases) - 1], *left]
    return accept(bound) if len(cases) == 0 else refuse("the tree leaves a case open")
