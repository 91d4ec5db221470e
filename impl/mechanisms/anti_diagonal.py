"""The Anti-Diagonal Mechanism (Algorithm 1, Theorem 1)."""

from typing import NamedTuple

from icontract import ensure, require

from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import Costs, Number, every
from impl.spec.schedules import is_nonnegative, is_schedule, makespan


class SettledPair(NamedTuple):
    """The bundles that each machine of a pair holds, and the swaps and merges that led there."""

    held: dict[int, tuple[int, ...]]
    steps: tuple[Step, ...]


def _cost(table: Costs, machine: int, bundles: tuple[int, ...]) -> Number:
    return sum(table[machine][bundle] for bundle in bundles)


@require(lambda table, i, j: every(table[a][b] >= 0 for a in (i, j) for b in (i, j)))
@require(lambda table, i, j, longest: every(table[a][a] <= longest for a in (i, j)))
@ensure(
    lambda i, j, result: sorted(b for held in result.held.values() for b in held) == sorted({i, j}),
    "each of the pair's bundles is held once",
)
@ensure(
    lambda table, i, j, result: (
        _cost(table, i, result.held[i]) + _cost(table, j, result.held[j]) <= table[i][j] + table[j][i]
    ),
    "the pair costs no more than on the anti-diagonal",
)
@ensure(
    lambda table, i, j, longest, result: every(
        2 * _cost(table, a, result.held[a]) <= 3 * longest for a in (i, j)
    ),
    "both loads are at most 3M/2",
)
def settle_pair(table: Costs, i: int, j: int, longest: Number) -> SettledPair:
    """The two turns of the loop that touch machines i and j, who begin with each other's bundles.

    i may equal j. Strict comparisons leave such a machine alone: merged with itself, it would lose its jobs.
    """
    held: dict[int, tuple[int, ...]] = {i: (j,), j: (i,)}
    steps = []

    def cost(machine: int, holder: int) -> Number:
        return _cost(table, machine, held[holder])

    for a, b in ((i, j), (j, i)):
        if cost(a, b) + cost(b, a) < cost(a, a) + cost(b, b):
            held[a], held[b] = held[b], held[a]
            steps.append(Step("swap", tuple((bundle, to) for to in (a, b) for bundle in held[to])))
        if cost(a, b) < cost(b, b) and 2 * (cost(a, a) + cost(a, b)) <= 3 * longest:
            steps.append(Step("merge", tuple((bundle, a) for bundle in held[b])))
            held[a] += held[b]
            held[b] = ()
    return SettledPair(held, tuple(steps))


@require(lambda table: is_square(table) and is_nonnegative(table))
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
    m = len(table)
    k = min(range(m), key=lambda k: sum(row[(k - i) % m] for i, row in enumerate(table)))
    longest = start_makespan(table)
    steps = [Step("diagonal", tuple(((k - i) % m, i) for i in range(m)))]
    owner = {}
    for i in range(m):
        j = (k - i) % m
        if i <= j:
            pair = settle_pair(table, i, j, longest)
            owner.update({bundle: machine for machine, held in pair.held.items() for bundle in held})
            steps.extend(pair.steps)
    return Reallocation(tuple(owner[bundle] for bundle in sorted(owner)), tuple(steps))
