"""A step of the tree may price envy as well as jobs. That closes the case, or leaves it as it is."""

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
from impl.checking.price_tree.envy_knapsack import check_knapsack, gain, prices_envy
from impl.checking.price_tree.fees import steps_for_part, steps_for_pivot
from impl.checking.price_tree.knapsack import Finding
from impl.checking.price_tree.prices import Priced, is_priced, shortfall_of, slack_of
from impl.contracts import assumes, invariant, promises
from impl.spec.numbers import all_schedules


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
        steps -= steps_for_pivot(pairs) if pivot >= 0 else steps_for_part(setting, step, pairs, machine)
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
