"""An envy-freeable schedule within a logarithmic factor of any start."""

from collections.abc import Sequence

from impl.contracts import assumes, ensure, ghost, invariant, promises, require, variant
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.mechanisms.matching import (
    Matching,
    cheapest_matching,
    is_certificate,
    is_matching,
    is_within,
    largest_entry,
)
from impl.mechanisms.reallocation import NOBODY, Reallocation, Step, is_square, start_makespan
from impl.spec.envy import envy_arcs, is_envy_free
from impl.spec.numbers import Costs, Number, all_payments
from impl.spec.schedules import held_by, is_nonnegative, is_schedule, makespan


@assumes(lambda machines: machines >= 1)
@promises(lambda result: result >= 2 and result == 2 * (result // 2), "it is even")
@promises(lambda machines, result: machines < 2 ** (result // 2) <= 2 * machines, "half is ⌊log₂ m⌋ + 1")
def rounds_factor(machines: int) -> int:
    """2(⌊log₂ m⌋ + 1).

    >>> [rounds_factor(machines) for machines in (1, 2, 3, 4)]
    [2, 4, 4, 6]
    """
    rounds = 1
    while 2**rounds <= machines:
        invariant(lambda: rounds >= 1 and 2 <= 2**rounds <= 2 * machines)
        variant(lambda: machines - 2**rounds)
        rounds += 1
    return 2 * rounds


@ghost
def _overspent(table: Costs, waiting: Sequence[bool], owners: Sequence[int]) -> Number:
    """What the waiting bundles cost beyond M each, if one that is set aside costs 2M."""
    longest = start_makespan(table)
    return sum(longest if i == NOBODY else table[i][k] - longest for k, i in enumerate(owners) if waiting[k])


@ghost
def _is_on_budget(table: Costs, waiting: Sequence[bool], owners: Sequence[int]) -> bool:
    """Nothing is overspent, and something is saved once a bundle has been set aside."""
    overspent = _overspent(table, waiting, owners)
    return overspent < 0 or (overspent == 0 and all(i != NOBODY for k, i in enumerate(owners) if waiting[k]))


@assumes(lambda table, waiting: is_square(table) and len(waiting) == len(table))
@assumes(lambda table: is_nonnegative(table))
@promises(lambda table, result: is_matching(len(table), result.owners), "no machine has two bundles")
@promises(lambda table, result: len(result.potentials) == len(table), "each machine has a potential")
@promises(
    lambda waiting, result: all(waiting[k] for k, i in enumerate(result.owners) if i != NOBODY),
    "only waiting bundles are placed",
)
@promises(
    lambda table, result: is_within(table, result.owners, 2 * start_makespan(table)), "no entry is above 2M"
)
@promises(lambda table, result: is_certificate(table, result, largest_entry(table)), "it is a cheapest one")
@promises(
    lambda waiting, result: 2 * sum(i != NOBODY for i in result.owners) >= sum(waiting),
    "at least half of the waiting bundles are placed",
)
def _round(table: Costs, waiting: Sequence[bool]) -> Matching:
    """Match the waiting bundles, set aside those that cost more than 2M, and match the rest again.

    The first matching costs at most M a bundle, and each bundle set aside saves over 2M. So half stay.
    """
    limit, anything = 2 * start_makespan(table), largest_entry(table)
    matching = cheapest_matching(table, waiting, anything)
    while not is_within(table, matching.owners, limit):
        invariant(lambda: is_matching(len(table), matching.owners), "it is a matching")
        invariant(
            lambda: len(matching.potentials) == len(table) and is_certificate(table, matching, anything)
        )
        invariant(
            lambda: all(waiting[k] for k, i in enumerate(matching.owners) if i != NOBODY), "they waited"
        )
        invariant(lambda: _is_on_budget(table, waiting, matching.owners), "it is on budget")
        variant(lambda: sum(i != NOBODY for i in matching.owners))
        staying = [i != NOBODY and table[i][bundle] <= limit for bundle, i in enumerate(matching.owners)]
        matching = cheapest_matching(table, staying, anything)
    return matching


@ghost
def _has_payments(table: Costs, owners: Sequence[int]) -> bool:
    """Some payments remove all envy of the bundles that have been placed."""
    machines = range(len(table))
    cost = [[held_by(k, owners, row) for k in machines] for row in table]
    return any(
        all(cost[i][i] - paid[i] <= cost[i][k] - paid[k] for i in machines for k in machines)
        for paid in all_payments(len(table))
    )


@require(lambda table: is_square(table))
@require(lambda table: is_nonnegative(table))
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@promises(
    lambda table, result: any(
        is_envy_free(table, result.assignment, paid) for paid in all_payments(len(table))
    ),
    "some payments are envy-free",
)
@ensure(
    lambda table, result: not heaviest_paths(envy_arcs(table, result.assignment)).cycle,
    "payments can make it envy-free",
)
@ensure(
    lambda table, result: (
        makespan(table, result.assignment) <= rounds_factor(len(table)) * start_makespan(table)
    ),
    "the makespan is at most 2M(⌊log₂ m⌋ + 1)",
)
def envy_free_rounds(table: Costs) -> Reallocation:
    """Hand out the bundles in rounds, each a least-cost matching in which no bundle costs more than 2M.

    Each round places at least half of those that wait. A machine's load plus its potentials from all rounds
    is an envy-free payment.

    >>> envy_free_rounds([[4, 5], [2, 4]]).assignment
    (1, 0)
    """
    m = len(table)
    owners = [NOBODY] * m
    steps: list[Step] = []
    while NOBODY in owners:
        invariant(lambda: len(owners) == m and all(NOBODY <= i < m for i in owners), "they are machines")
        invariant(
            lambda: 1 <= 2 ** len(steps) <= 2 * m and owners.count(NOBODY) * 2 ** len(steps) <= m,
            "each round has halved the waiting",
        )
        invariant(
            lambda: all(
                held_by(i, owners, table[i]) <= 2 * start_makespan(table) * len(steps) for i in range(m)
            ),
            "each round has added at most 2M",
        )
        invariant(lambda: _has_payments(table, owners), "some payments remove the envy")
        variant(lambda: owners.count(NOBODY))
        matching = _round(table, [i == NOBODY for i in owners])
        moves = tuple((bundle, i) for bundle, i in enumerate(matching.owners) if i != NOBODY)
        owners = [new if old == NOBODY else old for old, new in zip(owners, matching.owners, strict=True)]
        steps.append(Step("round", moves))
    return Reallocation(tuple(owners), tuple(steps))
