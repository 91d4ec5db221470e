"""An envy-freeable schedule within a logarithmic factor of any start."""

from collections.abc import Sequence

from impl.contracts import assumes, ensure, promises, require
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.mechanisms.matching import (
    NOBODY,
    Matching,
    cheapest_matching,
    is_certificate,
    is_matching,
    is_within,
    largest_entry,
)
from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.envy import envy_arcs
from impl.spec.numbers import Costs
from impl.spec.schedules import is_nonnegative, is_schedule, makespan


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
        rounds += 1
    return 2 * rounds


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
def _round(table: Costs, waiting: Sequence[bool]) -> Matching:
    """Match the waiting bundles, set aside those that cost more than 2M, and match the rest again.

    The first matching costs at most M a bundle, and each bundle set aside saves over 2M. So half stay.
    """
    limit, anything = 2 * start_makespan(table), largest_entry(table)
    matching = cheapest_matching(table, waiting, anything)
    while not is_within(table, matching.owners, limit):
        staying = [i != NOBODY and table[i][bundle] <= limit for bundle, i in enumerate(matching.owners)]
        matching = cheapest_matching(table, staying, anything)
    return matching


@require(lambda table: is_square(table))
@require(lambda table: is_nonnegative(table))
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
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
    owners = [NOBODY] * len(table)
    steps: list[Step] = []
    while NOBODY in owners:
        matching = _round(table, [i == NOBODY for i in owners])
        moves = tuple((bundle, i) for bundle, i in enumerate(matching.owners) if i != NOBODY)
        owners = [new if old == NOBODY else old for old, new in zip(owners, matching.owners, strict=True)]
        steps.append(Step("round", moves))
    return Reallocation(tuple(owners), tuple(steps))
