"""The mechanisms, each under a contract that is checked on every call. No solver is imported.

`costs` is any table that `solve` takes. `start` is a schedule in any form that `solve` takes, or an
`Outcome`, and M is its makespan. A broken precondition raises `InputError`.

The bounds on the makespan assume that no pair is forbidden. Where a mechanism chooses such a pair, the
outcome is another fair schedule, and its `factor` is None.

Lists of integers and fractions go straight to the verified function that `exposed` names, so code that you
prove may call these.
"""

from collections.abc import Iterable
from typing import Any

from fairspec._applying import apply
from fairspec._exposing import exposed
from fairspec._shared.options import NumberLike
from impl.mechanisms import on_jobs
from impl.mechanisms.on_jobs import Outcome

__all__ = [
    "Outcome",
    "anti_diagonal",
    "auction",
    "cyclic",
    "envy_free_rounds",
    "falling_reserves",
    "min_work",
    "normalized",
]


@exposed(on_jobs.anti_diagonal_on_jobs)
def anti_diagonal(costs: Any, start: Any) -> Outcome:
    """The Anti-Diagonal Mechanism (Algorithm 1, Theorem 1).

    Requires: no cost is negative, and `start` is a schedule.
    Ensures: the outcome is proportional, and its makespan is at most 3M/2.
    Pays: each machine's load, less 1/m of its row sum.

    >>> outcome = anti_diagonal([[4, 5], [2, 4]], [0, 1])
    >>> outcome.assignment, [str(payment) for payment in outcome.payments]
    ((1, 1), ['-9/2', '3'])
    """
    return apply("anti-diagonal", costs, start)


@exposed(on_jobs.cyclic_on_jobs)
def cyclic(costs: Any, start: Any, alpha: NumberLike) -> Outcome:
    """The Cyclic Mechanism (Algorithm 2, Theorem 9), with α = 1 − ε.

    Requires: no cost is negative, `start` is a schedule, and 0 < α < 1.
    Ensures: the outcome is α-cyclic envy-free, and its makespan is at most (1 + α + … + α^(m−1))·M.
    Pays: α times each machine's load.
    """
    return apply("cyclic", costs, start, alpha=alpha)


@exposed(on_jobs.auction_on_jobs)
def auction(costs: Any, start: Any, alpha: NumberLike) -> Outcome:
    """Auction the start's bundles. A machine whose load is above the cap K = 1.05·M/(1 − α) gives up a bundle
    for which another quotes less, or else goes up a level, which raises its quotes by a factor ρ.

    Requires: no cost is negative, `start` is a schedule, and 0 < α < 1.
    Ensures: the outcome is α-envy-free, and its makespan is at most K.
    Pays: α times each machine's load, and α(ρ − 1)K = M/20 for each of its levels.

    >>> outcome = auction([[9, 9, 9], [30, 10, 30], [30, 30, 10]], [0, 1, 2], "1/2")
    >>> outcome.assignment, [step.kind for step in outcome.steps]
    ((0, 1, 0), ['award', 'raise', 'raise', 'raise', 'move'])
    >>> [str(payment) for payment in outcome.payments]
    ['21/2', '5', '0']
    """
    return apply("auction", costs, start, alpha=alpha)


@exposed(on_jobs.falling_reserves_on_jobs)
def falling_reserves(costs: Any, start: Any, plan: Iterable[tuple[int, int]] | None = None) -> Outcome:
    """Hand out the start's bundles in rounds. A round (b, r) of the plan has b seats on each machine, and
    places bundles so that the sum of (cost − r·M) is least. The default plan has the least factor for m.

    Requires: no cost is negative, and `start` is a schedule.
        Over the rounds, the product of the numbers 1 + b + b² + … + b^r is above m.
    Ensures: the outcome is envy-free, and its makespan is at most K·M, where K is the largest product of a
        round's r and the seats up to that round. By default K is 2 up to 5 machines, and 4 up to 59.
    Pays: each machine's load, and for each round b times the fee at which its seats went.

    >>> outcome = falling_reserves([[2, 0, 9], [9, 2, 0], [9, 9, 2]], [0, 1, 2], plan=[(1, 1), (1, 1)])
    >>> outcome.assignment, [str(payment) for payment in outcome.payments], len(outcome.steps)
    ((0, 0, 1), ['4', '0', '0'], 2)
    """
    return apply("falling-reserves", costs, start, plan=plan)


@exposed(on_jobs.envy_free_rounds_on_jobs)
def envy_free_rounds(costs: Any, start: Any) -> Outcome:
    """Hand out the start's bundles in rounds of least-cost matchings.

    Requires: no cost is negative, and `start` is a schedule.
    Ensures: the outcome is envy-free, and its makespan is at most 2M(⌊log₂ m⌋ + 1).
    Pays: the least envy-free payments in which nobody pays.
    """
    return apply("envy-free-rounds", costs, start)


@exposed(on_jobs.normalized_on_jobs)
def normalized(costs: Any, start: Any = None, *, goods: bool = False) -> Outcome:
    """Proportionality at no loss (Theorems 3 and 5). Without a start: the cheapest of the shortest schedules.

    Requires: no cost is negative, the rows have equal sums, and `start` is a schedule.
        Without a start, there are at most 150,000 schedules and no pair is forbidden.
    Ensures: the outcome is proportional, and its makespan is at most M, or OPT without a start.
        For goods, its least value is at least the start's, or the best possible.
    Pays: each machine's load, less 1/m of its row sum. Goods count as negative costs.
    """
    return apply("normalized", costs, start, goods=goods)


@exposed(on_jobs.min_work_on_jobs)
def min_work(costs: Any, *, goods: bool = False) -> Outcome:
    """The MinWork mechanism of Nisan and Ronen: each job goes to the first of its cheapest machines.

    Requires: no cost is negative.
    Ensures: the outcome is envy-free, and its total cost is least, so its makespan is at most min(m, n)·OPT.
        For goods, the total value is greatest, and there is no factor.
    Pays: each job's second-lowest cost, which is truthful if there are at least two machines.
        Goods count as negative costs.
    """
    return apply("min-work", costs, goods=goods)
