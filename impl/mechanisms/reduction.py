"""Lemma 4.2: normalized instances are no easier for envy-freeness than general ones.

The paper's instance has row sums 1 and entries η·c. This one is that instance times `total` = 1/η, which
changes no ratio and no verdict, and leaves the original costs and payments as they are.
"""

from fractions import Fraction

from impl.contracts import assumes, ensure, equals, require
from impl.spec.envy import is_envy_free
from impl.spec.numbers import Assignment, Costs, Number, Payments, Truth, every, largest
from impl.spec.schedules import is_nonnegative, is_normalized, is_schedule, makespan


def separates(costs: Costs, total: Number, longest: Number) -> Truth:
    """The paper's two conditions on η: within makespan `longest`, old and new cannot mix."""
    return every([len(costs[0]) * longest < total, every(longest + sum(row) < total for row in costs)])


@require(lambda costs, longest: every([is_nonnegative(costs), longest >= 0]))
@ensure(lambda costs, longest, result: separates(costs, result, longest), "old and new cannot mix")
def separating_total(costs: Costs, longest: Number) -> Number:
    """A row sum large enough for makespans up to `longest`, which is β times any upper bound on OPT."""
    return 1 + largest([len(costs[0]) * longest, longest + largest(sum(row) for row in costs)])


def _can_embed(costs: Costs, total: Number) -> Truth:
    return every([len(costs[0]) >= 1, is_nonnegative(costs), every(sum(row) <= total for row in costs)])


@require(lambda costs, total: _can_embed(costs, total))
@equals(
    lambda costs, total: [
        [
            (costs[i][j] if j < len(costs[0]) else total - sum(costs[i]))
            if i < len(costs)
            else (total * Fraction(1, len(costs[0])) if j < len(costs[0]) else 0)
            for j in range(len(costs[0]) + 1)
        ]
        for i in range(len(costs) + 1)
    ]
)
@ensure(lambda result: every([is_nonnegative(result), is_normalized(result)]), "a normalized instance")
def embed(costs: Costs, total: Number) -> list[list[Number]]:
    """Add a job that fills each row up to `total`, and a machine that runs only that job cheaply.

    >>> [[str(cost) for cost in row] for row in embed([[1, 2], [3, 1]], 10)]
    [['1', '2', '7'], ['3', '1', '6'], ['5', '5', '0']]
    """
    jobs = len(costs[0])
    return [*([*row, total - sum(row)] for row in costs), [*[total * Fraction(1, jobs)] * jobs, 0]]


@assumes(lambda costs, total: _can_embed(costs, total))
@assumes(lambda costs, total, assignment: is_schedule(embed(costs, total), assignment), "a schedule there")
@assumes(lambda costs, payments: len(payments) == len(costs) + 1)
@require(
    lambda costs, total, assignment: separates(costs, total, makespan(embed(costs, total), assignment)),
    "the outcome is short enough",
)
@require(
    lambda costs, total, assignment, payments, alpha: is_envy_free(
        embed(costs, total), assignment, payments, alpha
    ),
    "α-envy-free there",
)
@ensure(lambda costs, result: is_schedule(costs, result[0]), "every job is assigned once")
@ensure(lambda costs, result: len(result[1]) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, alpha, result: is_envy_free(costs, result[0], result[1], alpha),
    "α-envy-free on the original",
)
@ensure(
    lambda costs, total, assignment, result: (
        makespan(costs, result[0]) == makespan(embed(costs, total), assignment)
    ),
    "the makespan is kept",
)
def map_back(
    costs: Costs, total: Number, assignment: Assignment, payments: Payments, alpha: Number
) -> tuple[tuple[int, ...], list[Number]]:
    """Turn a short α-envy-free outcome on `embed(costs, total)` into one on `costs`."""
    return tuple(assignment[: len(costs[0])]), list(payments[: len(costs)])
