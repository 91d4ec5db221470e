"""The methods of `solve`: how each finds its schedule, and the certificate of its bound."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from impl.bounds.counting import Counting
from impl.bounds.exact_search import ExactSearch, is_small
from impl.bounds.price_tree import PriceTree
from impl.bounds.record import CertificateRecord
from impl.bounds.weights import Weights
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.notions import NONE, PROPORTIONAL, Notion
from impl.problem import Problem
from impl.scheduling.enumeration import best_by_enumeration
from impl.scheduling.fast_bounds import counting_bound, fast_bound
from impl.scheduling.outcome import Found, Limits, Listener, NothingFound
from impl.scheduling.repair import Repair, guaranteed_mechanism, on_allowed_pairs, run_mechanism
from impl.spec.numbers import Number

# A mechanism alone answers at once, so the search for its bound is kept short.
_SECONDS_FOR_A_BOUND = 0.3
# What a mechanism and its payments take for each pair of machines, roughly.
_SECONDS_PER_PAIR, _SECONDS_PER_PAIR_FOR_ENVY = 5e-7, 8e-6


Start = tuple[int, ...] | None


@dataclass(frozen=True)
class Plan:
    """A fair schedule. `relaxed` certifies the LP's bound. For a small table the exact search does.

    `base_factor` is how many times OPT the schedule, or the start of its repair, is known to be at most.
    `payments` are those that came with the schedule, in the table's own money. `carried` are the
    repairing mechanism's, in the table's units.
    """

    assignment: tuple[int, ...]
    relaxed: CertificateRecord | None = None
    repair: Repair | None = None
    base_factor: Fraction | None = None
    payments: tuple[Fraction, ...] | None = None
    carried: tuple[Number, ...] = ()
    solver_optimal: bool = False
    interrupted: bool = False
    hurried: bool = False
    tree: PriceTree | None = None


@dataclass(frozen=True)
class Method:
    """A scheduler, which aims at whatever notion is asked, or a `mechanism`, which has its own."""

    name: str
    plan: Callable[[Problem, Start, Limits, Listener | None], Plan]
    mechanism: Mechanism | None = None
    takes_goods: bool = True
    takes_start: bool = True
    # It can keep to a team's terms, and do without money.
    takes_terms: bool = True
    # Its work grows with the square of the number of machines, whatever the notion.
    pairs_machines: bool = False
    # Whose theorem a scheduler's `base_factor` is.
    citation: str = ""
    # What to say of a plan with no factor. A method without this seeks the best fair schedule.
    disclaimer: str = ""

    @property
    def own_notion(self) -> Notion:
        return self.mechanism.notion if self.mechanism else PROPORTIONAL


def methods() -> dict[str, Method]:
    """The schedulers, and then the mechanisms of the catalogue."""
    return {each.name: each for each in (*SCHEDULERS, *map(_as_method, MECHANISMS.values()))}


def _as_method(mechanism: Mechanism) -> Method:
    return Method(
        mechanism.name,
        partial(_follow, mechanism),
        mechanism,
        takes_goods=mechanism.takes_goods,
        takes_start=mechanism.reallocate is not None,
        takes_terms=False,
        pairs_machines=True,
    )


def _follow(
    mechanism: Mechanism, problem: Problem, start: Start, limits: Limits, listener: Listener | None
) -> Plan:
    if start is not None:
        return with_bound(problem, _repaired(problem, mechanism, Plan(start)), limits)
    if not mechanism.reallocate or (mechanism.assign and is_small(problem) and not problem.has_forbidden):
        return with_bound(problem, assigned(problem, mechanism), limits)
    unconstrained = replace(problem, fairness=NONE.name, alpha=Fraction(1), ties=None)
    shortest = _auto(unconstrained, None, _less_the_mechanism(problem, limits), listener)
    is_optimal = best_bound(unconstrained, shortest)[0] == problem.makespan(shortest.assignment)
    # The solver's word was about the start.
    base = replace(shortest, solver_optimal=False, base_factor=Fraction(1) if is_optimal else None)
    return _repaired(problem, mechanism, base)


def assigned(problem: Problem, mechanism: Mechanism) -> Plan:
    assert mechanism.assign is not None
    # NumPy finds the cheapest machines much faster, and breaks ties away from forbidden pairs.
    chosen = (
        problem.cheapest_schedule() if mechanism.picks_cheapest else mechanism.assign(problem.costs.tolist())
    )
    assignment, factor = on_allowed_pairs(problem, mechanism, chosen)
    return Plan(assignment, base_factor=factor)


def _repaired(problem: Problem, mechanism: Mechanism, base: Plan) -> Plan:
    assignment, repair, carried = run_mechanism(problem, mechanism, base.assignment)
    return replace(base, assignment=assignment, repair=repair, carried=carried)


def _less_the_mechanism(problem: Problem, limits: Limits) -> Limits:
    """The limits for finding a start, which leave time to repair it and to pay for the result."""
    per_pair = _SECONDS_PER_PAIR_FOR_ENVY if problem.notion.is_envy else _SECONDS_PER_PAIR
    return replace(limits, seconds=max(limits.seconds / 4, limits.seconds - per_pair * problem.shape[0] ** 2))


def with_bound(problem: Problem, plan: Plan, limits: Limits) -> Plan:
    """Add a certificate to a plan whose schedule was found without one."""
    if is_small(problem):
        return plan
    # The solvers are imported here and below, as a small table is done before they would have loaded.
    from impl.scheduling.lp.relaxation import quick_certificate

    seconds = min(limits.seconds, _SECONDS_FOR_A_BOUND) if limits.work is None else math.inf
    return replace(plan, relaxed=quick_certificate(problem, seconds))


def best_bound(problem: Problem, plan: Plan) -> tuple[int, CertificateRecord]:
    """The highest bound at hand, and the first certificate that gives it. The audit confirms it."""
    own = plan.tree or plan.relaxed or ExactSearch()
    bound = fast_bound(own, problem)
    if (
        isinstance(plan.relaxed, Weights)
        and not problem.goods
        and (counted := counting_bound(problem)) > bound
    ):
        return counted, Counting()
    return bound, own


def _enumerated(problem: Problem) -> Plan:
    if (schedule := best_by_enumeration(problem)) is None:
        raise NothingFound(ExactSearch())
    return Plan(schedule)


def _auto(problem: Problem, start: Start, limits: Limits, listener: Listener | None) -> Plan:
    if is_small(problem):
        return _enumerated(problem)
    from impl.scheduling.auto import best_fair_schedule

    return _as_plan(best_fair_schedule(problem, limits, start, listener))


def _milp(problem: Problem, start: Start, limits: Limits, listener: Listener | None) -> Plan:
    if is_small(problem):
        return _enumerated(problem)
    from impl.scheduling.milp.runs import milp_schedule

    return _as_plan(milp_schedule(problem, limits, start, listener))


def _as_plan(found: Found) -> Plan:
    return Plan(
        found.assignment,
        found.relaxed,
        solver_optimal=found.solver_optimal,
        interrupted=found.interrupted,
        hurried=found.hurried,
        tree=found.tree,
    )


def _round_and_repair(problem: Problem, start: Start, limits: Limits, listener: Listener | None) -> Plan:
    from impl.scheduling.lp.rounding import lp_rounding

    assignment, weights, within_two = lp_rounding(problem, _less_the_mechanism(problem, limits))
    plan = Plan(
        assignment, None if is_small(problem) else weights, base_factor=Fraction(2) if within_two else None
    )
    mechanism = guaranteed_mechanism(problem)
    return (
        plan if mechanism is None or problem.can_be_fair(assignment) else _repaired(problem, mechanism, plan)
    )


SCHEDULERS = (
    Method("auto", _auto),
    Method("exact", _milp),
    Method(
        "lp-rounding",
        _round_and_repair,
        takes_goods=False,
        takes_start=False,
        takes_terms=False,
        pairs_machines=True,
        citation="Lenstra, Shmoys and Tardos",
        disclaimer="Only the bound: the rounding's factor 2 was not established within the limit.",
    ),
)
