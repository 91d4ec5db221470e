"""Apply one mechanism of the catalogue to a user's table, with no solver and no bound."""

from dataclasses import replace

from fairspec._checking.verdicts import worst_violation
from fairspec._reading import as_instance
from fairspec._schedules import forbidden_use
from fairspec._schedules.documents import whole_start
from fairspec._shared.options import listed, true_or_false, whole_number
from fairspec._solving.posing import pose, valid_start
from impl.checking.exact_search.record import is_small
from impl.checking.paying import needs_jobs, payments_for
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS
from impl.mechanisms.on_jobs import Outcome
from impl.mechanisms.plans import Round, places_all, plan_factor, total_thinning
from impl.mechanisms.reallocation import Step
from impl.scheduling.planning import assigned, methods
from impl.scheduling.problem import Problem
from impl.scheduling.repair import run_mechanism

# Each round at least halves the waiting bundles, so no table needs nearly as many.
_MAX_ROUNDS, _MAX_SEATS = 64, 10_000


def apply(
    name: str,
    costs: object,
    start: object = None,
    *,
    alpha: object = 1,
    goods: bool = False,
    plan: object = None,
) -> Outcome:
    mechanism, method = MECHANISMS[name], methods()[name]
    problem = pose(as_instance(costs), method, None, alpha, true_or_false(goods, "goods"))
    if plan is not None:
        rounds = _valid_plan(plan, problem.shape[0])
        mechanism = replace(mechanism, tuning=lambda *_: rounds, factor=lambda *_: plan_factor(rounds))
    if start is None and mechanism.assign:
        if not (mechanism.picks_cheapest or (is_small(problem) and not problem.has_forbidden)):
            raise InputError(
                f"the method {name} needs a start, unless the table is small and forbids no pair"
            )
        chosen = assigned(problem, mechanism)
        carried = chosen.carried
        assignment, factor, first, steps = chosen.assignment, chosen.base_factor, None, tuple[Step, ...]()
    else:
        given = start.assignment if isinstance(start, Outcome) else start
        first = valid_start(problem, method, whole_start(problem.instance, given))
        assignment, repair, carried = run_mechanism(problem, mechanism, first)
        factor, steps = repair.factor, repair.steps
    ledger = problem.ledger(assignment, needs_jobs("paper", mechanism))
    outcome = Outcome(assignment, tuple(payments_for(ledger, "paper", mechanism, carried)), steps, factor)
    if fault := _broken_promise(problem, first, outcome):
        raise AssertionError(f"a fault in fairspec: {name} broke its contract: {fault}")
    return outcome


def _valid_plan(given: object, machines: int) -> list[Round]:
    pairs = [listed(each, "a round of the plan") for each in listed(given, "the plan")]
    if not 1 <= len(pairs) <= _MAX_ROUNDS or any(len(pair) != 2 for pair in pairs):
        raise InputError(f"the plan must have 1 to {_MAX_ROUNDS} rounds, each a pair (seats, reserve)")
    plan = [Round(whole_number(b, "a number of seats", 1), whole_number(r, "a reserve", 1)) for b, r in pairs]
    if any(seats > _MAX_SEATS for seats, _ in plan):
        raise InputError(f"a round may have at most {_MAX_SEATS:,} seats")
    if not places_all(plan, machines):
        most = total_thinning(plan, machines) - 1
        raise InputError(
            f"the plan serves at most {most:,} of the {machines:,} machines; add a round, or raise a reserve"
        )
    return plan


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
