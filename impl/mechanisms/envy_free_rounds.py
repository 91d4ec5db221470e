"""An envy-freeable schedule within a logarithmic factor of any start."""

from impl.contracts import ensure, require
from impl.mechanisms.heaviest_paths import has_payments
from impl.mechanisms.matching import cheapest_matching
from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.envy import envy_arcs
from impl.spec.numbers import Costs
from impl.spec.schedules import is_nonnegative, is_schedule, makespan


def rounds_factor(machines: int) -> int:
    """2(⌊log₂ m⌋ + 1)."""
    return 2 * machines.bit_length()


@require(lambda table: is_square(table) and is_nonnegative(table))
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@ensure(
    lambda table, result: has_payments(envy_arcs(table, result.assignment)),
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

    A round's first matching costs at most M a bundle, so fewer than half are set aside for the next.
    Each round is locally efficient, and so is their union.

    >>> envy_free_rounds([[4, 5], [2, 4]]).assignment
    (1, 0)
    """
    limit = 2 * start_makespan(table)
    owner: dict[int, int] = {}
    steps = []
    while waiting := [bundle for bundle in range(len(table)) if bundle not in owner]:
        while True:
            matched = cheapest_matching(table, waiting)
            waiting = [bundle for bundle, machine in matched.items() if table[machine][bundle] <= limit]
            if len(waiting) == len(matched):
                break
        owner.update(matched)
        steps.append(Step("round", tuple(matched.items())))
    return Reallocation(tuple(owner[bundle] for bundle in range(len(table))), tuple(steps))
