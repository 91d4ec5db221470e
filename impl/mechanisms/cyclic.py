"""The Cyclic Mechanism (Algorithm 2, Theorem 9), with α = 1 − ε."""

from impl.contracts import assumes, ensure, equals, ghost, invariant, promises, require, variant
from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.envy import is_cyclic_envy_free
from impl.spec.numbers import Assignment, Costs, Number, Truth
from impl.spec.schedules import is_nonnegative, is_schedule, loads, makespan

# A sharp factor may have m times the digits of α, and soon gains nothing on the plain one.
MACHINES_FOR_A_SHARP_FACTOR = 8


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def cyclic_payments(costs: Costs, assignment: Assignment, alpha: Number) -> list[Number]:
    """The last line of Algorithm 2: each machine is paid α times its load. Fair only after `cyclic`."""
    return [alpha * load for load in loads(costs, assignment)]


@assumes(lambda machines: machines >= 0)
@equals(lambda machines, alpha: sum(alpha**hops for hops in range(machines)))
def cyclic_factor(machines: int, alpha: Number) -> Number:
    """1 + α + … + α^(m−1), which is (1 − (1−ε)^m)/ε and so below the paper's 1/ε."""
    factor: Number = 0
    for hops in range(machines):
        invariant(lambda: factor == sum(alpha**fewer for fewer in range(hops)), "the powers so far")
        invariant(lambda: 1 + alpha * factor == factor + alpha**hops, "a turn adds the next power")
        factor = 1 + alpha * factor
    return factor


@ghost
def _has_shrunk(table: Costs, alpha: Number, bundle: int, at: int) -> Truth:
    """Each move on the way to machine `at` has cut the bundle's cost by α."""
    m = len(table)
    return 0 <= at < m and table[at][bundle] <= alpha ** ((at - bundle) % m) * table[bundle][bundle]


@ghost
def _has_stopped(table: Costs, alpha: Number, bundle: int, at: int) -> Truth:
    """It has shrunk, and one more move would not do so."""
    stays = table[(at + 1) % len(table)][bundle] >= alpha * table[at][bundle]
    return _has_shrunk(table, alpha, bundle, at) and stays


@require(lambda table: is_square(table))
@require(lambda table: is_nonnegative(table))
@require(lambda alpha: 0 < alpha < 1)
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@ensure(
    lambda table, alpha, result: is_cyclic_envy_free(
        table, result.assignment, cyclic_payments(table, result.assignment, alpha), alpha
    ),
    "no machine α-envies the one before it",
)
@ensure(
    lambda table, alpha, result: (
        makespan(table, result.assignment) <= cyclic_factor(len(table), alpha) * start_makespan(table)
    ),
    "the makespan is at most (1 + α + … + α^(m−1))·M ≤ M/ε",
)
@promises(
    lambda table, result: len(result.steps) <= len(table) * (len(table) - 1),
    "there are at most m(m − 1) moves",
)
def cyclic(table: Costs, alpha: Number) -> Reallocation:
    """Pass a bundle on to the next machine for as long as that cuts its cost below α times the present one.

    Whether a bundle moves depends on no other bundle, so each is walked to its end in turn.

    >>> from fractions import Fraction
    >>> cyclic([[4, 5], [1, 4]], Fraction(1, 2)).assignment
    (1, 1)
    """
    m = len(table)
    owner = list(range(m))
    steps: list[Step] = []
    for bundle in range(m):
        invariant(
            lambda: all(_has_stopped(table, alpha, k, owner[k]) for k in range(bundle)), "each has stopped"
        )
        invariant(lambda: len(steps) <= bundle * (m - 1))
        at = bundle
        while table[(at + 1) % m][bundle] < alpha * table[at][bundle]:
            invariant(lambda: _has_shrunk(table, alpha, bundle, at), "it has shrunk")
            invariant(lambda: len(steps) <= bundle * (m - 1) + (at - bundle) % m, "each move is a step")
            variant(lambda: m - (at - bundle) % m)
            at = (at + 1) % m
            steps.append(Step("move", ((bundle, at),)))
        owner[bundle] = at
    return Reallocation(tuple(owner), tuple(steps))
