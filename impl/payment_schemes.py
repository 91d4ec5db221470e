"""Payments for a fair schedule, in each scheme and in whole cents."""

import math
from collections.abc import Sequence
from fractions import Fraction

from impl.contracts import ensure
from impl.mechanisms.catalogue import Mechanism
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.mechanisms.payments import balanced, least_subsidy, proportional_payments
from impl.problem import Problem
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Assignment, Number
from impl.spec.proportionality import scaled_shares

SCHEMES = ("balanced", "subsidy", "paper")
# What a result calls the payments that a user's function returned.
OWN_SCHEME = "own"


def fair_shares(problem: Problem, payments: Sequence[Fraction]) -> tuple[Fraction, ...]:
    """The most that each machine should bear after its payment. For goods, the least it should have."""
    units = [payment * problem.instance.denominator for payment in payments]
    scaled = scaled_shares([[total] for total in problem.row_sums], units)
    return tuple(share * problem.in_money(1) / len(payments) for share in scaled)


def payments_for(
    problem: Problem, assignment: Assignment, scheme: str, mechanism: Mechanism | None
) -> list[Fraction]:
    """Fair payments in the table's own money, for a schedule that has some."""
    if scheme == "paper" and mechanism and mechanism.payments:
        # A mechanism that moves whole bundles has no need of their jobs.
        costs, held = (
            problem.compact(assignment) if mechanism.reallocate else (problem.costs.tolist(), assignment)
        )
        own = _in_money(problem, mechanism.payments(costs, held, problem.alpha))
        # They can fail where a forbidden pair overruled the mechanism.
        if _are_fair(problem, assignment, own):
            return own
    if problem.notion.asks_nothing:
        units: Sequence[Number] = [0] * problem.shape[0]
    elif problem.notion.has_shares:
        formula = least_subsidy if scheme == "subsidy" else proportional_payments
        units = formula(*problem.compact(assignment))
    else:
        units = _envy_payments(problem, assignment)
    money = _in_money(problem, units)
    return balanced(money) if scheme == "balanced" else money


def _in_money(problem: Problem, units: Sequence[Number]) -> list[Fraction]:
    return [Fraction(payment, problem.instance.denominator) for payment in units]


def _are_fair(problem: Problem, assignment: Assignment, payments: Sequence[Fraction]) -> bool:
    if problem.notion.has_shares:
        return max(problem.overloads(assignment, payments)) <= 0
    return problem.notion.asks_nothing or not problem.envy_amounts(assignment, payments)


def _envy_payments(problem: Problem, assignment: Assignment) -> list[Number]:
    paths = heaviest_paths(problem.envy_graph(assignment))
    if paths.cycle:
        raise AssertionError(f"no payments exist: machines {paths.cycle} form a positive cycle")
    return [Fraction(payment, problem.alpha.denominator) for payment in paths.payments]


@ensure(
    lambda payments, result: all(
        100 % new.denominator == 0 and 100 * abs(new - old) < 1
        for new, old in zip(result, payments, strict=True)
    ),
    "each payment moves to a neighbouring cent",
)
@ensure(lambda payments, result: 100 * sum(result) == round(100 * sum(payments)), "the sum is kept")
def in_cents(problem: Problem, assignment: Assignment, payments: Sequence[Fraction]) -> list[Fraction]:
    """Round by largest remainder, so that payments that summed to zero still do."""
    cents = [math.floor(100 * payment) for payment in payments]
    urgency = _closeness_to_envy(problem, assignment, payments)
    order = sorted(range(len(cents)), key=lambda i: (100 * payments[i] - cents[i], urgency[i]), reverse=True)
    for machine in order[: round(100 * sum(payments)) - sum(cents)]:
        cents[machine] += 1
    return [Fraction(amount, 100) for amount in cents]


def _closeness_to_envy(problem: Problem, assignment: Assignment, payments: Sequence[Fraction]) -> list[int]:
    """Ranks that put a machine above any that it is on the point of envying, so that it rounds up first."""
    if problem.notion.is_envy:
        units = [payment * problem.instance.denominator * problem.alpha.denominator for payment in payments]
        graph = problem.envy_graph(assignment)
        tight = [
            [k for k in graph.looks_at[i] if k != i and units[i] - units[k] == row[k]]
            for i, row in enumerate(graph.weights)
        ]
        ranks = heaviest_paths(EnvyGraph([[1] * len(tight)] * len(tight), tight))
        if not ranks.cycle:
            return list(ranks.payments)
    return [0] * len(payments)
