"""A step of the tree may price envy as well as jobs. That closes the case, or leaves it as it is.

Each machine's envy of each is at most 0, and each level is at least its floor. Multiples of these add up to
one inequality, in which every view has a *rate*. A machine earns the prices of its jobs, and each view of its
bundle times that rate.
"""

from impl.checking.cuts import fits
from impl.checking.price_tree.cases import (
    Case,
    Pairs,
    Setting,
    TreeStep,
    are_pairs,
    decided,
    hold_one,
    is_case,
    keeps_apart,
    keeps_to,
    lies_in,
    uses,
)
from impl.checking.price_tree.fees import steps_for_part
from impl.checking.price_tree.knapsack import Finding
from impl.checking.price_tree.ordered_knapsack import earns_at_most
from impl.checking.price_tree.prices import Priced, is_priced, shortfall_of, slack_of, surpluses_of
from impl.checking.price_tree.reliefs import in_dropping_order, most_reliefs, placed_on, weighted
from impl.checking.price_tree.views import Envy, drops, looks, view
from impl.contracts import assumes, ghost, invariant, promises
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
    placed = placed_on(costs, case.pairs, machine)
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
    premiums = [premium if job in placed else 0 for job in order]
    most += sum(premiums)
    if limit >= 0 and ceiling > 0 and most < 0:
        return Finding(False, steps)
    items = [(row[job], profits[at] + premiums[at], on_top[at], dropped[at]) for at, job in enumerate(order)]
    heaviest = min(limit, ceiling + largest([0, *dropped]))
    return earns_at_most(items, slope, heaviest, ceiling, most, steps)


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
def check_profit(setting: Setting, step: TreeStep, case: Case, machine: int, steps: int) -> Finding:
    """`check_knapsack`, part by part. For goods that is sharper, since each who looks drops another item.

    A *pivot* is a job. It parts the last open part into the bundles that have it, which come next, and those
    that do not. A negative number in its place has that part checked.
    """
    parts: list[Pairs] = [case.pairs]
    pivots = step.pivots[machine] if machine < len(step.pivots) else [-1]
    for pivot in pivots:
        invariant(lambda: all(are_pairs(setting.costs, each) for each in parts), "they are pairs")
        invariant(
            lambda: all(
                any(uses(each, schedule) for each in parts)
                for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
                if gain(setting, step, machine, schedule) > shortfall_of(setting, step, machine, schedule)
                and keeps_to(setting.limits, setting.costs, schedule)
                and keeps_apart(setting, schedule)
                and lies_in(setting, case, schedule)
            ),
            "a bundle that earns more is in an open part",
        )
        if len(parts) == 0 or pivot >= len(setting.costs[0]):
            return Finding(False, steps)
        pairs = parts.pop()
        steps -= steps_for_part(pairs, machine)
        if steps < 0:
            return Finding(False, steps)
        if pivot >= 0:
            named = TreeStep(pivot, machine, [], [], [], [])
            parts.extend([decided(setting, pairs, named, False), decided(setting, pairs, named, True)])
        else:
            finding = check_knapsack(setting, step, Case(pairs, case.floors, case.ceilings), machine, steps)
            if not finding.shown:
                return finding
            steps = finding.steps_left
    return Finding(len(parts) == 0, steps)


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: is_priced(setting, step), "prices")
@assumes(lambda setting, step: prices_envy(setting, step), "envies")
@assumes(lambda setting, case: is_case(setting.costs, case), "a case")
@promises(lambda setting, result: all(is_case(setting.costs, each) for each in result.cases), "cases")
@promises(
    lambda setting, case, result: (
        not (result.finding.shown and hold_one(setting, [case])) or hold_one(setting, result.cases)
    ),
    "one stays",
)
def apply_envies(setting: Setting, step: TreeStep, case: Case, steps: int) -> Priced:
    """The views earn at least the floors times their multipliers. If the slack is less, the case closes."""
    for machine in range(len(setting.costs)):
        invariant(
            lambda: all(
                all(
                    gain(setting, step, k, schedule) <= shortfall_of(setting, step, k, schedule)
                    for k in range(machine)
                )
                for schedule in all_schedules(len(setting.costs), len(setting.costs[0]))
                if keeps_to(setting.limits, setting.costs, schedule)
                and keeps_apart(setting, schedule)
                and lies_in(setting, case, schedule)
            ),
            "the machines so far",
        )
        finding = check_profit(setting, step, case, machine, steps)
        if not finding.shown:
            return Priced(finding, [])
        steps = finding.steps_left
    least = sum(step.floors[i] * case.floors[i] for i in range(len(setting.costs)))
    return Priced(Finding(True, steps), [case] if slack_of(setting, step) >= least else [])
