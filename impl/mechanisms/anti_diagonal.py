"""The Anti-Diagonal Mechanism (Algorithm 1, Theorem 1)."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.contracts import assumes, ensure, ghost, invariant, require
from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import Assignment, Costs, Number, every
from impl.spec.schedules import is_nonnegative, is_schedule, makespan


class SettledPair(NamedTuple):
    """Who ends up with bundle i and with bundle j, and the swaps and merges that led there."""

    owners: tuple[int, int]
    steps: tuple[Step, ...]


@assumes(lambda table, machine: 0 <= machine < len(table))
@assumes(lambda table, bundles: all(0 <= bundle < len(table[0]) for bundle in bundles))
def _cost(table: Costs, machine: int, bundles: Sequence[int]) -> Number:
    return sum(table[machine][bundle] for bundle in bundles)


@assumes(lambda table, i, j: is_square(table) and 0 <= i < len(table) and 0 <= j < len(table))
@require(lambda table, i, j: every(table[a][b] >= 0 for a in (i, j) for b in (i, j)))
@require(lambda table, i, j, longest: every(table[a][a] <= longest for a in (i, j)), "loads of at most M")
@ensure(lambda i, j, result: all(owner in (i, j) for owner in result.owners), "the bundles stay in the pair")
@ensure(
    lambda table, i, j, result: (
        table[result.owners[0]][i] + table[result.owners[1]][j] <= table[i][j] + table[j][i]
    ),
    "the pair costs no more than on the anti-diagonal",
)
@ensure(
    lambda table, i, j, longest, result: every(
        2 * (table[a][i] if result.owners[0] == a else 0)
        + 2 * (table[a][j] if result.owners[1] == a and i != j else 0)
        <= 3 * longest
        for a in (i, j)
    ),
    "both loads are at most 3M/2",
)
def settle_pair(table: Costs, i: int, j: int, longest: Number) -> SettledPair:
    """The two turns of the loop that touch machines i and j, who begin with each other's bundles.

    i may equal j. Strict comparisons leave such a machine alone: merged with itself, it would lose its jobs.
    """
    of_a: tuple[int, ...]
    of_b: tuple[int, ...]
    of_a, of_b = (j,), (i,)
    steps = []
    for a, b in ((i, j), (j, i)):
        if _cost(table, a, of_b) + _cost(table, b, of_a) < _cost(table, a, of_a) + _cost(table, b, of_b):
            of_a, of_b = of_b, of_a
            steps.append(Step("swap", (*((bundle, a) for bundle in of_a), *((bundle, b) for bundle in of_b))))
        merged = _cost(table, a, of_a) + _cost(table, a, of_b)
        if _cost(table, a, of_b) < _cost(table, b, of_b) and 2 * merged <= 3 * longest:
            steps.append(Step("merge", tuple((bundle, a) for bundle in of_b)))
            of_a, of_b = (*of_a, *of_b), ()
        of_a, of_b = of_b, of_a
    return SettledPair((i if i in of_a else j, i if j in of_a else j), tuple(steps))


@ghost
def _is_settled(table: Costs, owner: Assignment, i: int, j: int, longest: Number) -> bool:
    """What `settle_pair` ensures of machine i, whose partner is j."""
    load = (table[i][i] if owner[i] == i else 0) + (table[i][j] if owner[j] == i and i != j else 0)
    cost = table[owner[i]][i] + table[owner[j]][j]
    return owner[i] in (i, j) and cost <= table[i][j] + table[j][i] and 2 * load <= 3 * longest


@require(lambda table: is_square(table))
@require(lambda table: is_nonnegative(table))
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@ensure(
    lambda table, result: is_mean_efficient(table, result.assignment), "payments can make it proportional"
)
@ensure(
    lambda table, result: 2 * makespan(table, result.assignment) <= 3 * start_makespan(table),
    "the makespan is at most 3M/2",
)
def anti_diagonal(table: Costs) -> Reallocation:
    """Make any schedule mean-efficient, at no more than 3/2 of its makespan.

    The m anti-diagonals cover the table once, so the cheapest is mean-efficient. It pairs the machines off,
    and within a pair a swap or a merge lowers the total and brings down any long load. The pairs are
    disjoint, so taking a pair's two turns together changes nothing. `proportional_payments` is the last line.

    >>> anti_diagonal([[4, 5], [2, 4]]).assignment
    (1, 1)
    """
    m, longest = len(table), start_makespan(table)
    k = min(range(m), key=lambda k: sum(row[(k - i) % m] for i, row in enumerate(table)))
    partner = [(k - i) % m for i in range(m)]
    owner = list(partner)
    steps = [Step("diagonal", tuple((j, i) for i, j in enumerate(partner)))]
    for i, j in enumerate(partner):
        invariant(
            lambda: all(
                _is_settled(table, owner, a, b, longest) for a, b in enumerate(partner) if a < i or b < i
            ),
            "the pairs so far are settled",
        )
        if i <= j:
            pair = settle_pair(table, i, j, longest)
            owner[i], owner[j] = pair.owners
            steps.extend(pair.steps)
    return Reallocation(tuple(owner), tuple(steps))
