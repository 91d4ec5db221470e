"""`fairspec.solve`: find a short fair schedule, find its payments, and have the checker pass it."""

import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fairspec._certificate import as_certificate
from fairspec._checking.claims import Audit
from fairspec._checking.verdicts import worst_unfairness
from fairspec._reading import as_instance
from fairspec._schedules import forbidden_use
from fairspec._schedules.documents import as_start
from fairspec._shared.options import NumberLike, one_of, seconds, true_or_false, whole_number
from fairspec._shared.progress import Progress, require_listener
from fairspec._solving.guarantees import guarantee, left_with_nothing
from fairspec._solving.posing import pose
from fairspec._solving.result import Repair, Result, RoundedPayments
from impl.errors import InputError
from impl.payment_schemes import SCHEMES, fair_shares, in_cents, payments_for
from impl.problem import Problem
from impl.scheduling.outcome import Limits, Listener, Update
from impl.scheduling.planning import Method, Plan, best_bound, methods


def solve(
    costs: Any,
    fairness: str | None = None,
    alpha: NumberLike = 1,
    goods: bool = False,
    payments: str = "balanced",
    method: str = "auto",
    start: Any = None,
    time_limit: float = 2,
    seed: int = 0,
    *,
    workers: int | None = None,
    work_limit: int | None = None,
    cents: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find a short schedule, and payments that make it fair.

    `costs` has a row for each machine and a column for each job; `inf` forbids a pair. `fairness` is
    `proportional` unless the method has a notion of its own. `work_limit` replaces `time_limit`, and makes
    the answer the same for the same seed. `cents` adds rounded payments.

    >>> result = solve([[4, 5], [2, 4]])
    >>> result.assignment, result.objective, result.status
    ((1, 0), Fraction(5, 1), 'optimal')
    """
    began = time.monotonic()
    scheme = one_of(payments, SCHEMES, "payments")
    chosen = _method(method)
    cents = true_or_false(cents, "cents")
    limits = Limits(
        seconds=seconds(time_limit),
        work=None if work_limit is None else whole_number(work_limit, "the work limit", 1),
        seed=whole_number(seed, "the seed", 0),
        workers=None if workers is None else whole_number(workers, "the number of workers", 1),
    )
    problem = pose(as_instance(costs), chosen, fairness, alpha, true_or_false(goods, "goods"))
    first = None if start is None else _valid_start(problem, chosen, start)
    limits = replace(limits, seconds=max(limits.seconds - (time.monotonic() - began), 0.001))

    plan = chosen.plan(problem, first, limits, None if progress is None else _relay(problem, progress))
    result = _result(problem, chosen, scheme, cents, plan)
    if faults := [claim for claim in Audit(problem, result.to_dict()).claims() if not claim.holds]:
        raise AssertionError(f"a fault in fairspec: its own result failed the check: {faults}")
    return result


def _method(given: object) -> Method:
    built_in = methods()
    return built_in[one_of(given, tuple(built_in), "method")]


def _valid_start(problem: Problem, method: Method, start: Any) -> tuple[int, ...]:
    if not method.takes_start:
        raise InputError(f"the method {method.name} builds its own schedule, and takes no start")
    assignment = as_start(problem.instance, start)
    if fault := forbidden_use(problem.instance, assignment):
        raise InputError(f"in the start, {fault}")
    return assignment


def _relay(problem: Problem, progress: Callable[[Progress], None]) -> Listener:
    require_listener(progress)

    def relay(update: Update) -> None:
        objective, bound = (
            None if x is None else problem.in_money(x) for x in (update.makespan, update.bound)
        )
        progress(Progress(update.seconds, objective, bound, update.notice))

    return relay


def _result(problem: Problem, method: Method, scheme: str, cents: bool, plan: Plan) -> Result:
    signed_loads = problem.loads(plan.assignment)
    loads, objective = tuple(map(problem.in_money, signed_loads)), problem.in_money(max(signed_loads))
    signed_bound, certificate = best_bound(problem, plan)
    bound = problem.in_money(signed_bound)
    payments = tuple(payments_for(problem, plan.assignment, scheme, method.mechanism))
    rounded = None
    if cents:
        whole_cents = tuple(in_cents(problem, plan.assignment, payments))
        unfairness = worst_unfairness(problem, plan.assignment, whole_cents)
        rounded = RoundedPayments(whole_cents, unfairness.amount if unfairness else Fraction(0))
    notes = ["The search was interrupted; this is the best that it had found."] if plan.interrupted else []
    if plan.hurried:
        notes.append("The time limit left little or no time to search; a longer one is likely to do better.")
    if problem.goods and objective == 0:
        notes.append(left_with_nothing(problem, loads, bound))
    return Result(
        machines=problem.instance.machines,
        jobs=problem.instance.jobs,
        goods=problem.goods,
        fairness=problem.fairness,
        alpha=problem.alpha,
        method=method.name,
        assignment=tuple(map(int, plan.assignment)),
        loads=loads,
        scheme=scheme,
        payments=payments,
        shares=fair_shares(problem, payments),
        rounded=rounded,
        objective=objective,
        bound=bound,
        certificate=as_certificate(problem, certificate),
        status="optimal" if objective == bound else "solver-optimal" if plan.solver_optimal else "feasible",
        guarantee=guarantee(problem, method, plan, optimal=objective == bound),
        repair=Repair(**vars(plan.repair)) if plan.repair else None,
        notes=tuple(notes),
        _problem=problem,
    )
