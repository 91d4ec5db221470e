"""Apply one mechanism of the catalogue to a user's table, with no solver and no bound."""

from fairspec._checking.verdicts import worst_violation
from fairspec._reading import as_instance
from fairspec._schedules import forbidden_use
from fairspec._shared.options import true_or_false
from fairspec._solving.posing import pose, valid_start
from impl.checking.exact_search.record import is_small
from impl.checking.paying import needs_jobs, payments_for
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS
from impl.mechanisms.on_jobs import Outcome
from impl.mechanisms.reallocation import Step
from impl.scheduling.planning import assigned, methods
from impl.scheduling.problem import Problem
from impl.scheduling.repair import run_mechanism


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
    """The contracts of the catalogue's functions speak of bundles, and know of no forbidden pair."""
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
