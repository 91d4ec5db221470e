"""The checker of a tree of job prices: the `price-tree` claim.

Each step takes the last open case, and either splits it or prices its jobs. If a rival beat the bound, some
schedule in question would lie in an open case after every step.
"""

from collections.abc import Sequence

from impl.checking.copies import apart_from_pins
from impl.checking.cuts import cuts_for, touches
from impl.checking.dual_bound.checker import is_on_grid
from impl.checking.price_tree.cases import (
    Case,
    Setting,
    TreeStep,
    first_case,
    hold_one,
    is_case,
)
from impl.checking.price_tree.fees import steps_for, steps_for_trades
from impl.checking.price_tree.steps import follow
from impl.checking.price_tree.views import envy_of
from impl.checking.rivals import IntegerCosts, Ruling, accept, implies_mean_efficiency, refuse, within_pins
from impl.contracts import assumes, invariant, promises, require
from impl.spec.numbers import Costs
from impl.spec.rivals import Allowed, Fairness, is_trade, no_rival_beats
from impl.spec.terms import Terms, are_paced_terms

TOO_LONG = "its check takes too many steps"
_NO_PERMUTATION = "a trade does not give each bundle a taker of its own"
_NO_PAIR = "a trade does not name two machines, of which the first looks at the second"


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
@promises(
    lambda costs, allowed, fairness, terms, paces, result: (
        not result.accepted or no_rival_beats(result.bound, costs, allowed, fairness, terms, paces)
    ),
    "no rival beats an accepted bound",
)
def check_tree(
    costs: IntegerCosts,
    allowed: Allowed,
    fairness: Fairness,
    terms: Terms,
    paces: Sequence[int],
    trades: Sequence[Sequence[int]],
    tree: Sequence[TreeStep],
    grid: int,
    limits: Sequence[int],
    bound: int,
    steps: int,
) -> Ruling:
    """Accept the bound if the tree closes every case of a fair schedule below it, within so many steps.

    The bound is on the largest pace·(busy + load), which without terms is the makespan. `limits` has the most
    that each machine's load can be in such a schedule.
    One of `steps` is at most about a microsecond, for numbers of up to 128 bits. Reading the table is free.

    Two machines cannot each hold two of these three jobs in less than 20:

    >>> costs, allowed = [[10, 10, 10], [10, 11, 11]], [[True] * 3] * 2
    >>> asked = Fairness(False, False, False, 1, 1), Terms([1, 1], [0, 0], [0, 0], [3, 3], [-1] * 3), [1, 1]
    >>> tree = [TreeStep(0, 0, prices=[1, 1, 1], multipliers=[], slopes=[0, 0], profits=[1, 1])]
    >>> [check_tree(costs, allowed, *asked, [], tree, 1, [b - 1] * 2, b, 999).accepted for b in (20, 21)]
    [True, False]
    """
    m = len(costs)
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
    setting = Setting(costs, cuts, limits, terms.first_copies, envy_of(fairness, paces))
    reaches = [sum(1 for i in range(m) if touches(cut, i)) for cut in cuts]
    usable = apart_from_pins(within_pins(allowed, terms.pinned), terms.first_copies, terms.pinned)
    first = first_case(setting, usable)
    cases: list[Case] = [first]
    for step in tree:
        invariant(lambda: all(is_case(costs, each) for each in cases), "they are cases")
        invariant(lambda: not hold_one(setting, [first]) or hold_one(setting, cases), "one stays open")
        if len(cases) == 0:
            return refuse("the tree goes on after its last case")
        case = cases[len(cases) - 1]
        fee = steps_for(step, case.pairs, len(cases), reaches)
        steps -= fee
        if steps < 0:
            return refuse(TOO_LONG)
        finding, left, fault = follow(setting, step, case, steps)
        steps = finding.steps_left
        if not finding.shown:
            return refuse(TOO_LONG if steps < 0 else fault)
        cases = [*cases[: len(cases) - 1], *left]
    return accept(bound) if len(cases) == 0 else refuse("the tree leaves a case open")
