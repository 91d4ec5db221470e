"""The methods of `solve`: how each finds its schedule, and the certificate of its bound."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from impl.checking.counting_bound.record import Counting
from impl.checking.dual_bound.record import Weights
from impl.checking.exact_search.record import ExactSearch, is_small
from impl.checking.price_tree.record import PriceTree
from impl.checking.record import CertificateRecord
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.mechanisms.matching import cheapest_matching
from impl.model.notions import NONE, PROPORTIONAL, Notion
from impl.model.team import Team
from impl.runtime.alarm import OutOfTime, in_time
from impl.scheduling.enumeration import best_by_enumeration
from impl.scheduling.fast_bounds import counting_bound, fast_bound
from impl.scheduling.outcome import Found, Listener, NothingFound, RunLimits
from impl.scheduling.outliers import without_outliers
from impl.scheduling.problem import Problem
from impl.scheduling.repair import RepairWork, guaranteed_mechanism, on_allowed_pairs, run_mechanism
from impl.spec.numbers import Number

# A mechanism alone answers at once, so the search for its bound is kept short.
_SECONDS_FOR_A_BOUND = 0.3
# A mechanism gets so long for each square or cube of the number of machines, up to this part of the limit.
_SECONDS_PER_SQUARE, _SECONDS_PER_CUBE, _MOST_SHARE_FOR_A_MECHANISM = 1.5e-6, 2e-7, 0.75
# The exact search of a small table may take this part of the limit, and leaves the rest to other means.
_SHARE_FOR_AN_EXACT_SEARCH = 0.75
# The look for outliers may take this part.
_SHARE_FOR_OUTLIERS = 0.25
# These are short as a rule, and even the shortest limit allows them this long.
_GRACE = 0.3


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
    repair: RepairWork | None = None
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
    plan: Callable[[Problem, Start, RunLimits, Listener | None], Plan]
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

    def refused_terms(self, team: Team) -> list[str]:
        """To give each free job to its cheapest machine is a rule under any terms that limit nothing else."""
        kept = ("portions", "busy", "pinned") if self.mechanism and self.mechanism.picks_cheapest else ()
        return [] if self.takes_terms else [name for name in team.binding if name not in kept]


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
    mechanism: Mechanism, problem: Problem, start: Start, limits: RunLimits, listener: Listener | None
) -> Plan:
    if start is not None:
        return with_bound(problem, _repaired(problem, mechanism, Plan(start), limits), limits)
    if not mechanism.reallocate:
        plan = assigned(problem, mechanism)
        if problem.team.pinned and not problem.can_be_fair(plan.assignment):
            # This ends in `NothingFound` if the pins leave no fair schedule at all.
            _searched(_local_search, problem, None, limits, listener)
            raise InputError(
                f"with these pins, no payments make what {mechanism.name} chooses {problem.fairness}. "
                "Drop a pin, or give --method auto, which finds a fair way to keep them"
            )
        return with_bound(problem, plan, limits)
    if mechanism.assign and is_small(problem) and not problem.has_forbidden:
        with suppress(OutOfTime):
            share = limits.deadline.share(_SHARE_FOR_AN_EXACT_SEARCH)
            return with_bound(problem, in_time(partial(assigned, problem, mechanism), share, _GRACE), limits)
    unconstrained = replace(problem, fairness=NONE.name, alpha=Fraction(1), ties=None)
    with _keeping_time_for(mechanism, problem, limits):
        shortest = _searched(_local_search, unconstrained, None, limits, listener)
    is_optimal = best_bound(unconstrained, shortest)[0] == problem.makespan(shortest.assignment)
    # The solver's word was about the start.
    base = replace(shortest, solver_optimal=False, base_factor=Fraction(1) if is_optimal else None)
    plan = _repaired(problem, mechanism, base, limits)
    return plan if plan.relaxed else with_bound(problem, plan, limits)


def assigned(problem: Problem, mechanism: Mechanism) -> Plan:
    assert mechanism.assign is not None
    # NumPy finds the cheapest machines much faster, and breaks ties away from forbidden pairs.
    chosen = (
        problem.cheapest_schedule if mechanism.picks_cheapest else mechanism.assign(problem.costs.tolist())
    )
    assignment, factor = on_allowed_pairs(problem, mechanism, chosen)
    return Plan(assignment, base_factor=factor)


def _repaired(problem: Problem, mechanism: Mechanism, base: Plan, limits: RunLimits) -> Plan:
    """Half a mechanism's work is worth nothing, so if the time runs out, that is an `OutOfTime`."""
    work = partial(run_mechanism, problem, mechanism, base.assignment)
    assignment, repair, carried = in_time(work, limits.deadline, _GRACE)
    return replace(base, assignment=assignment, repair=repair, carried=carried)


def _keeping_time_for(
    mechanism: Mechanism | None, problem: Problem, limits: RunLimits
) -> AbstractContextManager[None]:
    m = problem.shape[0] if mechanism else 0
    seconds = _SECONDS_PER_SQUARE * m**2 if mechanism and mechanism.is_quadratic else _SECONDS_PER_CUBE * m**3
    return limits.deadline.reserving(min(seconds, _MOST_SHARE_FOR_A_MECHANISM * limits.deadline.left))


def _is_enumerated(problem: Problem, limits: RunLimits) -> bool:
    """Whether the table is small, and its exact search has ended in time. That keeps its answer."""
    if is_small(problem):
        with suppress(OutOfTime):
            share = limits.deadline.share(_SHARE_FOR_AN_EXACT_SEARCH)
            in_time(partial(best_by_enumeration, problem), share, _GRACE)
            return True
    return False


def with_bound(problem: Problem, plan: Plan, limits: RunLimits) -> Plan:
    """Add a certificate to a plan whose schedule was found without one."""
    if _is_enumerated(problem, limits):
        return plan
    # The solvers are imported here and below, as a small table is done before they would have loaded.
    from impl.scheduling.lp.relaxation import quick_certificate

    deadline = limits.deadline if limits.work else limits.deadline.within(_SECONDS_FOR_A_BOUND)
    return replace(plan, relaxed=quick_certificate(problem, deadline))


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


def _searched(
    search: Callable[[Problem, RunLimits, Start, Listener | None], Found],
    problem: Problem,
    start: Start,
    limits: RunLimits,
    listener: Listener | None,
) -> Plan:
    """By the exact search if the table is small, and otherwise first among the schedules with no outlier."""
    if _is_enumerated(problem, limits):
        if (schedule := best_by_enumeration(problem)) is None:
            raise NothingFound(ExactSearch())
        return Plan(schedule)
    nearer = None
    with suppress(OutOfTime):
        nearer = in_time(
            partial(without_outliers, problem), limits.deadline.share(_SHARE_FOR_OUTLIERS), _GRACE
        )
    if nearer:
        try:
            return Plan(**vars(search(nearer, limits, start, listener)))
        except NothingFound as outcome:
            if outcome.interrupted:
                raise
    return Plan(**vars(search(problem, limits, start, listener)))


def by_matching(method: Method) -> Method:
    """For envy-freeness with one job each, where only a matching of least cost will do, and any such."""

    def plan(problem: Problem, start: Start, limits: RunLimits, listener: Listener | None) -> Plan:
        if not is_small(problem):
            barred = 1 + sum(map(abs, problem.row_sums))
            table = np.where(problem.allowed, problem.costs.astype(object), barred).tolist()
            owners = cheapest_matching(table, [True] * len(table), barred).owners
            if problem.can_be_fair(owners):
                return with_bound(problem, Plan(owners), limits)
        return method.plan(problem, start, limits, listener)

    return replace(method, plan=plan) if method.name == "auto" else method


def _local_search(problem: Problem, limits: RunLimits, start: Start, listener: Listener | None) -> Found:
    from impl.scheduling.auto import best_fair_schedule

    return best_fair_schedule(problem, limits, start, listener)


def _milp(problem: Problem, limits: RunLimits, start: Start, listener: Listener | None) -> Found:
    from impl.scheduling.milp.solving import milp_schedule

    return milp_schedule(problem, limits, start, listener)


def _round_and_repair(problem: Problem, start: Start, limits: RunLimits, listener: Listener | None) -> Plan:
    from impl.scheduling.lp.rounding import lp_rounding

    mechanism = guaranteed_mechanism(problem)
    with _keeping_time_for(mechanism, problem, limits):
        assignment, weights, within_two = lp_rounding(problem, limits)
    plan = Plan(assignment, weights, base_factor=Fraction(2) if within_two else None)
    if mechanism and not problem.can_be_fair(assignment):
        plan = _repaired(problem, mechanism, plan, limits)
    return replace(plan, relaxed=None) if _is_enumerated(problem, limits) else plan


SCHEDULERS = (
    Method("auto", partial(_searched, _local_search)),
    Method("exact", partial(_searched, _milp)),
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
