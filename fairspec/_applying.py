"""Apply one mechanism of the catalogue to a user's table, with no solver and no bound."""

from dataclasses import dataclass
from fractions import Fraction

from fairspec._checking.verdicts import worst_violation
from fairspec._reading import as_instance
from fairspec._schedules import forbidden_use
from fairspec._shared.options import true_or_false
from fairspec._solving.posing import pose, valid_start
from impl.bounds.exact_search import is_small
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS
from impl.mechanisms.reallocation import Step
from impl.payment_schemes import needs_jobs, payments_for
from impl.problem import Problem
from impl.scheduling.planning import assigned, methods
from impl.scheduling.repair import run_mechanism


@dataclass(frozen=True)
class Outcome:
    """A machine's index for each job, and the money that each machine receives.

    Each of the `steps` has a `kind` and `moves`, which are pairs of a bundle and its new machine. Bundle k is
    what machine k had in the start. The objective is within `factor` of the start's, or of OPT if there was
    no start. `factor` is None where no theorem applies.
    """

    __module__ = "fairspec.mechanisms"

    assignment: tuple[int, ...]
    payments: tuple[Fraction, ...]
    steps: tuple[Step, ...]
    factor: Fraction | None


def apply(
    name: str, costs: object, start: object = None, *, alpha: object = 1, goods: bool = False
) -> Outcome:
    mechanism, method = MECHANISMS[name], methods()[name]
    problem = pose(as_instance(costs), method, None, alpha, true_or_false(goods, "goods"))
    if start is None and mechanism.assign:
        if not (mechanism.picks_cheapest or (is_small(problem) and not problem.has_forbidden)):
            raise InputError(
                f"the method {name} needs a start, unless the table is small and forbids no pair"
            )
        plan = assigned(problem, mechanism)
        carried = plan.carried
        assignment, factor, first, steps = plan.assignment, plan.base_factor, None, tuple[Step, ...]()
    else:
        first = valid_start(problem, method, start.assignment if isinstance(start, Outcome) else start)
        assignment, repair, carried = run_mechanism(problem, mechanism, first)
        factor, steps = repair.factor, repair.steps
    ledger = problem.ledger(assignment, needs_jobs("paper", mechanism))
    outcome = Outcome(assignment, tuple(payments_for(ledger, "paper", mechanism, carried)), steps, factor)
    if fault := _broken_promise(problem, first, outcome):
        raise AssertionError(f"a fault in fairspec: {name} broke its contract: {fault}")
    return outcome


def _broken_promise(problem: Problem, start: tuple[int, ...] | None, outcome: Outcome) -> str | None:
    """The mechanism's own contracts speak of bundles, and `python -O` turns them off."""
    if fault := forbidden_use(problem.instance, outcome.assignment):
        return fault
    if violation := worst_violation(problem.ledger(outcome.assignment), outcome.payments):
        return violation.text
    if (
        start
        and outcome.factor
        and problem.makespan(outcome.assignment) > outcome.factor * problem.makespan(start)
    ):
        return f"the objective is not within {outcome.factor} of the start's"
    return None
