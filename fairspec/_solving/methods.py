"""The methods of `solve`: what each accepts, and how each finds its schedule and its bound."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from fairspec._shared.options import few_enough_to_pair, one_of, valid_alpha
from fairspec._shared.text import amount_text
from fairspec._solving.result import Repair
from impl.bounds.exact_search import best_by_enumeration, is_small
from impl.bounds.weights import Weights
from impl.errors import InputError
from impl.instance import Instance
from impl.mechanisms.normalized import shortest_then_cheapest
from impl.problem import Problem
from impl.scheduling.outcome import Limits, Listener
from impl.scheduling.repair import factor_of, guaranteed_mechanism, run_mechanism

NOTIONS = ("proportional", "envy-free", "cyclic", "none")


class _Method(NamedTuple):
    """The notions that a method delivers, its own first."""

    notions: tuple[str, ...] = NOTIONS
    for_goods: bool = True
    takes_start: bool = True


_ENVY_FIRST = ("envy-free", "proportional", "cyclic", "none")
METHODS = {
    "auto": _Method(),
    "exact": _Method(),
    "lp-rounding": _Method(for_goods=False, takes_start=False),
    "anti-diagonal": _Method(("proportional", "none"), for_goods=False),
    "normalized": _Method(("proportional", "none")),
    "envy-free-rounds": _Method(_ENVY_FIRST, for_goods=False),
    "cyclic": _Method(("cyclic", "none"), for_goods=False),
    "min-work": _Method(_ENVY_FIRST, takes_start=False),
}

# A mechanism alone answers at once, so the search for its bound is kept short.
_SECONDS_FOR_A_BOUND = 0.3
# What a mechanism and its payments take for each pair of machines, roughly.
_SECONDS_PER_PAIR, _SECONDS_PER_PAIR_FOR_ENVY = 5e-7, 8e-6


@dataclass(frozen=True)
class Plan:
    """A fair schedule. Without `weights`, its bound comes from the exact search.

    `base_factor` is how many times OPT the schedule, or the start of its repair, is known to be at most.
    """

    assignment: tuple[int, ...]
    weights: Weights | None = None
    repair: Repair | None = None
    base_factor: Fraction | None = None
    solver_optimal: bool = False
    interrupted: bool = False
    hurried: bool = False


def pose(instance: Instance, method: str, fairness: str | None, alpha: object, goods: bool) -> Problem:
    """The problem that these options describe, if the method can solve it."""
    accepts = METHODS[method]
    notion = accepts.notions[0] if fairness is None else one_of(fairness, NOTIONS, "fairness")
    problem = Problem(instance, notion, valid_alpha(alpha, notion, goods), goods)
    if notion not in accepts.notions:
        raise InputError(f"the method {method} gives {accepts.notions[0]} fairness, not {notion}")
    if goods and not accepts.for_goods:
        raise InputError(f"the method {method} is for chores only; for goods use auto, exact or normalized")
    if method == "cyclic" and problem.alpha == 1:
        raise InputError("the method cyclic needs an alpha below 1, as its factor is 1/(1 − alpha)")
    if method == "normalized" and not problem.is_normalized:
        other = next(i for i, total in enumerate(problem.row_sums) if total != problem.row_sums[0])
        sums = (
            f"{instance.machines[i]!r} has {amount_text(problem.in_money(problem.row_sums[i]))}"
            for i in (0, other)
        )
        raise InputError(f"the method normalized needs equal row sums, but {' and '.join(sums)}")
    if notion in ("envy-free", "cyclic") or method not in ("auto", "exact"):
        few_enough_to_pair(problem.shape[0], f"the method {method} with {notion} fairness")
    return problem


def make_plan(
    problem: Problem, method: str, start: tuple[int, ...] | None, limits: Limits, listener: Listener | None
) -> Plan:
    if method in ("auto", "exact"):
        return _search(problem, method, start, limits, listener)
    if method == "min-work":
        return _with_bound(
            problem, Plan(problem.cheapest_schedule(), base_factor=Fraction(problem.shape[0])), limits
        )
    if method == "lp-rounding":
        return _round_and_repair(problem, limits)
    if start is not None:
        return _with_bound(problem, _repaired(problem, method, Plan(start)), limits)
    if method == "normalized" and is_small(problem) and not problem.has_forbidden:
        return Plan(shortest_then_cheapest(problem.costs.tolist()), base_factor=Fraction(1))
    limits = _less_the_mechanism(problem, limits)
    shortest = _search(replace(problem, fairness="none", alpha=Fraction(1)), "auto", None, limits, listener)
    # The solver's word was about the start, and an exact search makes that start optimal.
    base = replace(shortest, solver_optimal=False, base_factor=None if shortest.weights else Fraction(1))
    return _repaired(problem, method, base)


def _less_the_mechanism(problem: Problem, limits: Limits) -> Limits:
    """The limits for finding a start, which leave time to repair it and to pay for the result."""
    per_pair = (
        _SECONDS_PER_PAIR_FOR_ENVY if problem.fairness in ("envy-free", "cyclic") else _SECONDS_PER_PAIR
    )
    return replace(limits, seconds=max(limits.seconds / 4, limits.seconds - per_pair * problem.shape[0] ** 2))


def _search(
    problem: Problem, method: str, start: tuple[int, ...] | None, limits: Limits, listener: Listener | None
) -> Plan:
    if is_small(problem):
        return Plan(best_by_enumeration(problem))
    # The solvers are imported here and below, as a small table is done before they would have loaded.
    if method == "exact":
        from impl.scheduling.milp.runs import milp_schedule as schedule
    else:
        from impl.scheduling.auto import best_fair_schedule as schedule
    found = schedule(problem, limits, start, listener)
    return Plan(
        found.assignment,
        found.weights,
        solver_optimal=found.solver_optimal,
        interrupted=found.interrupted,
        hurried=found.hurried,
    )


def _round_and_repair(problem: Problem, limits: Limits) -> Plan:
    from impl.scheduling.lp.rounding import lp_rounding

    assignment, weights, within_two = lp_rounding(problem, _less_the_mechanism(problem, limits))
    plan = Plan(
        assignment, None if is_small(problem) else weights, base_factor=Fraction(2) if within_two else None
    )
    mechanism = guaranteed_mechanism(problem)
    return (
        plan if mechanism is None or problem.can_be_fair(assignment) else _repaired(problem, mechanism, plan)
    )


def _repaired(problem: Problem, mechanism: str, base: Plan) -> Plan:
    assignment, steps, exact = run_mechanism(problem, mechanism, base.assignment)
    repair = Repair(mechanism, base.assignment, factor_of(problem, mechanism) if exact else None, steps)
    return replace(base, assignment=assignment, repair=repair)


def _with_bound(problem: Problem, plan: Plan, limits: Limits) -> Plan:
    if is_small(problem):
        return plan
    from impl.scheduling.lp.relaxation import bounding_weights

    seconds = min(limits.seconds, _SECONDS_FOR_A_BOUND) if limits.work is None else math.inf
    return replace(plan, weights=bounding_weights(problem, seconds))
