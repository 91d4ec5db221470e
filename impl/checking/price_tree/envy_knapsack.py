"""What one machine can earn in a step that prices envy.

Each machine's envy of each is at most 0, and each level is at least its floor. Multiples of these add up to
one inequality, in which every view has a *rate*. A machine earns the prices of its jobs, and each view of its
bundle times that rate.
"""

from impl.checking.cuts import fits
from impl.checking.price_tree.cases import (
    Case,
    Setting,
    TreeStep,
    is_case,
    keeps_apart,
    keeps_to,
    lies_in,
)
from impl.checking.price_tree.copies import kinds_of
from impl.checking.price_tree.knapsack import Finding
from impl.checking.price_tree.ordered_knapsack import earns_at_most
from impl.checking.price_tree.prices import is_priced, shortfall_of, surpluses_of
from impl.checking.price_tree.reliefs import in_dropping_order, may_go_elsewhere, most_reliefs, weighted
from impl.checking.price_tree.views import Envy, drops, looks, view
from impl.contracts import assumes, ghost, promises
from impl.spec.numbers import Assignment, Number, all_schedules, largest


def prices_envy(setting: Setting, step: TreeStep) -> bool:
    """Only envy that the notion rules out is priced. Where there is money, the payments cancel."""
    m, fairness, envies = len(setting.costs), setting.envy.fairness, step.envies
    return (
        len(envies) == len(step.floors) == len(setting.envy.own) == len(setting.envy.other) == m
        and all(len(row) == m for row in envies)
        and all(multiplier >= 0 for multiplier in step.floors)
        and all(
            envies[i][k] == 0 or (envies[i][k] > 0 and looks(fairness, m, i, k))
            for i in range(m)
            for k in range(m)
        )
        and all(not fairness.money or sum(envies[i]) == sum(envies[k][i] for k in range(m)) for i in range(m))
    )


@assumes(lambda step, i, k: 0 <= i < len(step.envies) == len(step.floors) and 0 <= k < len(step.envies[i]))
@assumes(lambda envy, i, k: i < len(envy.own) and k < len(envy.other))
def rate(envy: Envy, step: TreeStep, i: int, k: int) -> Number:
    return step.floors[i] - sum(step.envies[i]) * envy.own[i] if i == k else step.envies[i][k] * envy.other[k]


@ghost
def gain(setting: Setting, step: TreeStep, k: int, schedule: Assignment) -> Number:
    """What machine k earns from the views of its bundle."""
    costs, envy = setting.costs, setting.envy
    return sum(rate(envy, step, i, k) * view(costs, envy.fairness, schedule, i, k) for i in range(len(costs)))


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, step: prices_envy(setting, step), "envies")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@assumes(lambda setting, machine: 0 <= machine < len(setting.costs))
@promises(
    lambda setting, step, case, machine, result: all(
        gain(setting, step, machine, schedule) <= shortfall_of(setting, step, machine, schedule)
        for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
        if result.shown
        and keeps_to(setting.limits, setting.costs, schedule)
        and keeps_apart(setting, schedule)
        and lies_in(setting, case, schedule)
    ),
    "it earns no more",
)
def check_knapsack(setting: Setting, step: TreeStep, case: Case, machine: int, steps: int) -> Finding:
    """Whether the machine earns at most its profit, with any bundle that the case allows it."""
    costs, fairness, m = setting.costs, setting.envy.fairness, len(setting.costs)
    row, slope, most = costs[machine], step.slopes[machine], step.profits[machine]
    limit, ceiling = setting.limits[machine], case.ceilings[machine]
    rates = [rate(setting.envy, step, i, machine) for i in range(m)]
    # What a unit of relief earns at most. It lowers the machine's own view, and raises another's.
    signed = [-each if i == machine else each for i, each in enumerate(rates)]
    bonuses = [each if each > 0 and drops(fairness, i, machine) else 0 for i, each in enumerate(signed)]
    weights = [each + 1 if i == machine else each for i, each in enumerate(bonuses)]
    order = in_dropping_order(costs, fairness, weights, case.pairs[machine])
    elsewhere = may_go_elsewhere(costs, case.pairs, machine)
    placed = [job for job in order if not elsewhere[job]]
    places, nothing = range(len(order)), [0] * len(order)
    reliefs = [
        most_reliefs(costs, fairness, i, machine, order, placed) if weight != 0 else nothing
        for i, weight in enumerate(weights)
    ]
    surpluses, seen = surpluses_of(setting, step, machine, order), weighted(rates, costs, order)
    on_top, dropped = weighted(bonuses, reliefs, places), reliefs[machine]
    profits = [surpluses[at] + slope * row[job] + seen[at] for at, job in enumerate(order)]
    # A placed job earns so much more that no bundle without it can earn too much.
    premium = abs(most) + sum(abs(each) for each in profits) + sum(on_top)
    premiums = [0 if elsewhere[job] else premium for job in order]
    most += sum(premiums)
    if limit >= 0 and ceiling > 0 and most < 0:
        return Finding(False, steps)
    items = [(row[job], profits[at] + premiums[at], on_top[at], dropped[at]) for at, job in enumerate(order)]
    heaviest = min(limit, ceiling + largest([0, *dropped]))
    return earns_at_most(items, kinds_of(setting.first_copies, order), slope, heaviest, ceiling, most, steps)
