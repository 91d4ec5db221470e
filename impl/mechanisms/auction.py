"""An auction of the start's bundles, which is α-envy-free within a constant factor.

Each machine has a level h, at first 0, and quotes ρ^h times its cost for each bundle. The cap is
K = M/(1 − αρ).

    give each bundle to a machine with the lowest quote
    while some machine's load is above K:
        if it holds a bundle with a lower quote elsewhere: move that to a machine with the lowest
        else: raise its level by one
    pay each machine α·(load + (ρ − 1)·K·level)
"""

from fractions import Fraction

from impl.contracts import assumes, ensure, invariant, promises, require, variant
from impl.mechanisms.auction_invariants import (
    are_full,
    are_in_range,
    are_near,
    follow_levels,
    headroom,
    misplaced,
)
from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.envy import is_envy_free
from impl.spec.numbers import Assignment, Costs, Number, smallest
from impl.spec.schedules import is_nonnegative, is_schedule, loads, makespan


@assumes(lambda alpha, rho: alpha * rho < 1)
def auction_factor(alpha: Number, rho: Number) -> Number:
    """K/M, which falls to 1/(1 − α) as ρ falls to 1."""
    return Fraction(1, 1 - alpha * rho)


@assumes(lambda alpha: alpha > 0)
def default_rho(alpha: Number) -> Number:
    """The ρ whose factor is 1.05/(1 − α). One nearer to 1 takes more levels.

    >>> half = Fraction(1, 2)
    >>> default_rho(half), auction_factor(half, default_rho(half))
    (Fraction(22, 21), Fraction(21, 10))
    """
    return Fraction(1 + 20 * alpha, 21 * alpha)


@assumes(lambda table, machine: 0 <= machine < len(table))
def _quotes(table: Costs, machine: int, markup: Number, longest: Number) -> list[Number]:
    """A machine never asks more than M for the bundle it started with, so no lowest quote is above M."""
    return [
        smallest((markup * cost, longest)) if bundle == machine else markup * cost
        for bundle, cost in enumerate(table[machine])
    ]


@assumes(lambda quotes, bundle: 0 <= bundle < len(quotes[0]))
@promises(lambda quotes, result: 0 <= result < len(quotes), "it is a machine")
@promises(
    lambda quotes, bundle, result: all(quotes[result][bundle] <= row[bundle] for row in quotes),
    "no quote is lower",
)
@promises(
    lambda quotes, bundle, result: all(quotes[result][bundle] < quotes[i][bundle] for i in range(result)),
    "it is the first such",
)
def _lowest_bidder(quotes: Costs, bundle: int) -> int:
    return min(range(len(quotes)), key=lambda machine: quotes[machine][bundle])


@assumes(lambda quotes, machine, bundle: 0 <= machine < len(quotes) and 0 <= bundle < len(quotes[0]))
def _is_outbid(quotes: Costs, machine: int, bundle: int) -> bool:
    return any(row[bundle] < quotes[machine][bundle] for row in quotes)


@assumes(lambda quotes, owner, machine: len(owner) == len(quotes[0]) and 0 <= machine < len(quotes))
@promises(lambda owner, result: 0 <= result <= len(owner), "it is a bundle, or their number")
@promises(
    lambda quotes, owner, machine, result: (
        result == len(owner) or (owner[result] == machine and _is_outbid(quotes, machine, result))
    ),
    "the machine holds it and is outbid",
)
@promises(
    lambda quotes, owner, machine, result: all(
        not _is_outbid(quotes, machine, bundle) for bundle in range(result) if owner[bundle] == machine
    ),
    "it is the first such",
)
def _first_outbid(quotes: Costs, owner: Assignment, machine: int) -> int:
    """A bundle of this machine with a lower quote elsewhere, or the number of bundles if it has none."""
    for bundle, holder in enumerate(owner):
        invariant(
            lambda: not any(owner[k] == machine and _is_outbid(quotes, machine, k) for k in range(bundle))
        )
        if holder == machine and _is_outbid(quotes, machine, bundle):
            return bundle
    return len(owner)


@require(lambda table: is_square(table))
@require(lambda table: is_nonnegative(table))
@require(lambda alpha, rho: 0 < alpha < 1 < rho and alpha * rho < 1)
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@ensure(lambda table, result: len(result.payments) == len(table), "every machine is paid")
@ensure(
    lambda table, alpha, rho, result: (
        makespan(table, result.assignment) <= auction_factor(alpha, rho) * start_makespan(table)
    ),
    "the makespan is at most M/(1 − αρ)",
)
@ensure(
    lambda table, alpha, result: is_envy_free(table, result.assignment, result.payments, alpha),
    "its payments are α-envy-free",
)
def auction(table: Costs, alpha: Number, rho: Number) -> Reallocation:
    """Make any schedule α-envy-free, at no more than 1/(1 − αρ) of its makespan.

    A machine above the cap raises its quotes until others outbid it. It then stays almost full, and is paid
    for each level. Here machine 0 wins all four bundles, and gives up one after a rise.

    >>> table = [[3, 3, 3, 3], [9, 4, 9, 9], [9, 9, 4, 9], [9, 9, 9, 4]]
    >>> result = auction(table, Fraction(2, 5), Fraction(3, 2))
    >>> result.assignment, [step.kind for step in result.steps], [str(each) for each in result.payments]
    ((0, 1, 0, 0), ['award', 'raise', 'move'], ['28/5', '8/5', '0', '0'])
    """
    m, longest = len(table), start_makespan(table)
    cap = auction_factor(alpha, rho) * longest
    level = [0] * m
    quotes = [_quotes(table, machine, 1, longest) for machine in range(m)]
    owner = [_lowest_bidder(tuple(quotes), bundle) for bundle in range(m)]
    steps = [Step("award", tuple(enumerate(owner)))]
    while makespan(table, owner) > cap:
        invariant(lambda: are_in_range(table, level, quotes, owner), "all are in range")
        invariant(lambda: follow_levels(table, rho, level, quotes), "the quotes follow the levels")
        invariant(
            lambda: are_near(table, rho, level, owner) and are_full(table, rho, level, owner, cap),
            "holders ask little, and those that rose are almost full",
        )
        invariant(lambda: all(room >= 0 for room in headroom(alpha, rho, level)), "the levels are bounded")
        variant(lambda: (sum(headroom(alpha, rho, level)), misplaced(quotes, owner)))
        load = loads(table, tuple(owner))
        busiest = max(range(m), key=lambda machine: load[machine])
        outbid = _first_outbid(quotes, owner, busiest)
        if outbid < m:
            owner[outbid] = winner = _lowest_bidder(quotes, outbid)
            steps.append(Step("move", ((outbid, winner),)))
        else:
            level[busiest] += 1
            quotes[busiest] = _quotes(table, busiest, rho ** level[busiest], longest)
            steps.append(Step("raise", tuple((k, busiest) for k in range(m) if owner[k] == busiest)))
    load = loads(table, tuple(owner))
    payments = tuple(alpha * (load[i] + (rho - 1) * cap * level[i]) for i in range(m))
    return Reallocation(tuple(owner), tuple(steps), payments)
