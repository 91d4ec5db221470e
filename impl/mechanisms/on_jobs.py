"""Each mechanism from a table of jobs to a schedule with payments, as `fairspec.mechanisms` runs it.

The contracts are all that a user's proof knows of these calls.
"""

from fractions import Fraction
from typing import NamedTuple

from impl.contracts import assumes, ensure, promises
from impl.mechanisms.anti_diagonal import anti_diagonal
from impl.mechanisms.auction import auction, default_rho
from impl.mechanisms.cyclic import MACHINES_FOR_A_SHARP_FACTOR, cyclic, cyclic_factor, cyclic_payments
from impl.mechanisms.envy_free_rounds import envy_free_rounds, rounds_factor
from impl.mechanisms.falling_reserves import falling_reserves
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.normalized import normalized_repair
from impl.mechanisms.payments import proportional_payments
from impl.mechanisms.plans import best_plan, is_small_factor, plan_factor
from impl.mechanisms.reallocation import Step
from impl.spec.efficiency import each_job_is_cheapest, is_mean_efficient
from impl.spec.envy import envy_arcs, is_cyclic_envy_free, is_envy_free
from impl.spec.numbers import Assignment, Costs, Number, Payments
from impl.spec.proportionality import is_proportional
from impl.spec.schedules import (
    bundle_table,
    egalitarian_welfare,
    is_nonnegative,
    is_normalized,
    is_schedule,
    makespan,
    optimal_makespan,
    signed,
)


class Outcome(NamedTuple):
    """A machine's index for each job, and the money that each machine receives.

    Each of the `steps` has a `kind` and `moves`, which are pairs of a bundle and its new machine. Bundle k is
    what machine k had in the start. The objective is within `factor` of the start's, or of OPT if there was
    no start. `factor` is a `Fraction`, or None where no theorem applies.
    """

    assignment: tuple[int, ...]
    payments: tuple[Fraction, ...]
    steps: tuple[Step, ...]
    factor: Number


Outcome.__module__ = "fairspec.mechanisms"


@assumes(lambda start, owners: all(0 <= bundle < len(owners) for bundle in start))
def _moved(start: Assignment, owners: Assignment) -> tuple[int, ...]:
    """Each job goes where its bundle does."""
    return tuple(owners[bundle] for bundle in start)


def _exact(payments: Payments) -> tuple[Fraction, ...]:
    return tuple(Fraction(payment) for payment in payments)


@assumes(lambda costs: is_nonnegative(costs))
@assumes(lambda costs, start: is_schedule(costs, start))
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@ensure(lambda costs, result: is_proportional(costs, result.assignment, result.payments), "proportional")
@ensure(
    lambda costs, start, result: 2 * makespan(costs, result.assignment) <= 3 * makespan(costs, start),
    "the makespan is at most 3M/2",
)
@promises(lambda costs, result: is_mean_efficient(costs, result.assignment), "mean-efficient")
@promises(lambda result: result.factor == Fraction(3, 2), "the factor is 3/2")
def anti_diagonal_on_jobs(costs: Costs, start: Assignment) -> Outcome:
    table = bundle_table(costs, start)
    owners, steps, _ = anti_diagonal(table)
    return Outcome(_moved(start, owners), _exact(proportional_payments(table, owners)), steps, Fraction(3, 2))


@assumes(lambda costs: is_nonnegative(costs))
@assumes(lambda costs, start: is_schedule(costs, start))
@assumes(lambda alpha: 0 < alpha < 1)
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, alpha, result: is_cyclic_envy_free(costs, result.assignment, result.payments, alpha),
    "α-cyclic envy-free",
)
@promises(
    lambda costs, start, alpha, result: (
        makespan(costs, result.assignment) <= cyclic_factor(len(costs), alpha) * makespan(costs, start)
    ),
    "the makespan is at most (1 + α + … + α^(m−1))·M",
)
@promises(
    lambda costs, start, alpha, result: (
        (1 - alpha) * makespan(costs, result.assignment) <= makespan(costs, start)
    ),
    "the makespan is at most M/(1 − α)",
)
@promises(
    lambda costs, alpha, result: (
        result.factor
        == (
            cyclic_factor(len(costs), alpha)
            if len(costs) <= MACHINES_FOR_A_SHARP_FACTOR
            else Fraction(1, 1 - alpha)
        )
    ),
    "the factor is the first of these for few machines, and else the second",
)
@ensure(
    lambda costs, start, result: makespan(costs, result.assignment) <= result.factor * makespan(costs, start),
    "the makespan is within the factor",
)
def cyclic_on_jobs(costs: Costs, start: Assignment, alpha: Number) -> Outcome:
    table = bundle_table(costs, start)
    owners, steps, _ = cyclic(table, alpha)
    assignment, m = _moved(start, owners), len(costs)
    factor = cyclic_factor(m, alpha) if m <= MACHINES_FOR_A_SHARP_FACTOR else Fraction(1, 1 - alpha)
    return Outcome(assignment, _exact(cyclic_payments(costs, assignment, alpha)), steps, Fraction(factor))


@assumes(lambda costs: is_nonnegative(costs))
@assumes(lambda costs, start: is_schedule(costs, start))
@assumes(lambda alpha: 0 < alpha < 1)
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, alpha, result: is_envy_free(costs, result.assignment, result.payments, alpha), "α-envy-free"
)
@promises(lambda alpha, result: result.factor == Fraction(21, 20 * (1 - alpha)), "the factor is 1.05/(1 − α)")
@ensure(
    lambda costs, start, result: makespan(costs, result.assignment) <= result.factor * makespan(costs, start),
    "the makespan is within the factor",
)
def auction_on_jobs(costs: Costs, start: Assignment, alpha: Number) -> Outcome:
    table = bundle_table(costs, start)
    owners, steps, payments = auction(table, alpha, default_rho(alpha))
    return Outcome(_moved(start, owners), _exact(payments), steps, Fraction(21, 20 * (1 - alpha)))


@assumes(lambda costs: is_nonnegative(costs))
@assumes(lambda costs, start: is_schedule(costs, start))
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@ensure(lambda costs, result: is_envy_free(costs, result.assignment, result.payments), "envy-free")
@ensure(lambda result: all(payment >= 0 for payment in result.payments), "nobody pays")
@ensure(
    lambda costs, start, result: makespan(costs, result.assignment) <= result.factor * makespan(costs, start),
    "the makespan is within the factor",
)
@promises(lambda costs, result: result.factor == rounds_factor(len(costs)), "the factor is 2(⌊log₂ m⌋ + 1)")
@promises(lambda costs, result: is_proportional(costs, result.assignment, result.payments), "proportional")
@promises(lambda costs, result: is_mean_efficient(costs, result.assignment), "mean-efficient")
def envy_free_rounds_on_jobs(costs: Costs, start: Assignment) -> Outcome:
    table = bundle_table(costs, start)
    owners, steps, _ = envy_free_rounds(table)
    paths, factor = heaviest_paths(envy_arcs(table, owners)), rounds_factor(len(costs))
    return Outcome(_moved(start, owners), _exact(paths.payments), steps, Fraction(factor))


@assumes(lambda costs: is_nonnegative(costs))
@assumes(lambda costs, start: is_schedule(costs, start))
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@ensure(lambda costs, result: is_envy_free(costs, result.assignment, result.payments), "envy-free")
@ensure(
    lambda costs, start, result: makespan(costs, result.assignment) <= result.factor * makespan(costs, start),
    "the makespan is within the factor",
)
@promises(lambda costs, result: is_proportional(costs, result.assignment, result.payments), "proportional")
@promises(lambda costs, result: is_mean_efficient(costs, result.assignment), "mean-efficient")
@promises(lambda costs, result: is_small_factor(result.factor, len(costs)), "the factor is 2 up to m = 5, …")
def falling_reserves_on_jobs(costs: Costs, start: Assignment) -> Outcome:
    table, plan = bundle_table(costs, start), best_plan(len(costs))
    owners, steps, payments = falling_reserves(table, plan)
    return Outcome(_moved(start, owners), _exact(payments), steps, Fraction(plan_factor(plan)))


@assumes(lambda costs: is_nonnegative(costs))
@assumes(lambda costs: is_normalized(costs))
@assumes(lambda costs, start: is_schedule(costs, start))
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, goods, result: is_proportional(signed(costs, goods), result.assignment, result.payments),
    "proportional",
)
@ensure(
    lambda costs, start, goods, result: (
        egalitarian_welfare(costs, result.assignment) >= egalitarian_welfare(costs, start)
        if goods
        else makespan(costs, result.assignment) <= makespan(costs, start)
    ),
    "the objective is no worse than the start's",
)
@promises(
    lambda costs, goods, result: is_mean_efficient(signed(costs, goods), result.assignment), "mean-efficient"
)
@promises(lambda result: result.factor == 1, "the factor is 1")
def normalized_on_jobs(costs: Costs, start: Assignment, goods: bool = False) -> Outcome:
    table = bundle_table(signed(costs, goods), start)
    owners, steps, _ = normalized_repair(table)
    return Outcome(_moved(start, owners), _exact(proportional_payments(table, owners)), steps, Fraction(1))


@assumes(lambda costs: is_nonnegative(costs))
@ensure(lambda costs, result: is_schedule(costs, result.assignment), "every job is assigned once")
@ensure(lambda costs, result: len(result.payments) == len(costs), "each machine has a payment")
@promises(lambda costs, result: each_job_is_cheapest(costs, result.assignment), "each job is cheapest")
@ensure(lambda costs, result: is_envy_free(costs, result.assignment, result.payments), "envy-free")
@promises(lambda costs, result: is_proportional(costs, result.assignment, result.payments), "proportional")
@promises(lambda costs, result: is_mean_efficient(costs, result.assignment), "mean-efficient")
@promises(lambda costs, result: result.factor == min(len(costs), len(costs[0])), "the factor is min(m, n)")
@promises(
    lambda costs, result: makespan(costs, result.assignment) <= result.factor * optimal_makespan(costs),
    "the makespan is within the factor of OPT",
)
def min_work_on_jobs(costs: Costs) -> Outcome:
    assignment, factor = min_work(costs), min(len(costs), len(costs[0]))
    return Outcome(assignment, _exact(second_price_payments(costs, assignment)), (), Fraction(factor))
