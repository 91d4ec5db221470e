"""`fairspec.solve`: find a short fair schedule, price it, and have the checker pass it."""

import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fairspec._certificate import Certificate, from_weights
from fairspec._checking.claims import Audit
from fairspec._checking.verdicts import worst_unfairness
from fairspec._reading import as_instance
from fairspec._schedules import forbidden_use
from fairspec._schedules.documents import as_start
from fairspec._shared.options import NumberLike, one_of, seconds, true_or_false, whole_number
from fairspec._shared.progress import Progress, require_listener
from fairspec._solving.guarantees import guarantee, left_with_nothing
from fairspec._solving.methods import METHODS, Plan, make_plan, pose
from fairspec._solving.result import Result, RoundedPayments
from impl.bounds.counting import counting_bound
from impl.bounds.exact_search import best_by_enumeration
from impl.bounds.weights import certified_bound
from impl.errors import InputError
from impl.payment_schemes import SCHEMES, fair_shares, in_cents, payments_for
from impl.problem import Problem
from impl.scheduling.outcome import Limits, Listener, Update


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
    method = one_of(method, tuple(METHODS), "method")
    cents = true_or_false(cents, "cents")
    limits = Limits(
        seconds=seconds(time_limit),
        work=None if work_limit is None else whole_number(work_limit, "the work limit", 1),
        seed=whole_number(seed, "the seed", 0),
        workers=None if workers is None else whole_number(workers, "the number of workers", 1),
    )
    problem = pose(as_instance(costs), method, fairness, alpha, true_or_false(goods, "goods"))
    first = None if start is None else _valid_start(problem, method, start)
    limits = replace(limits, seconds=max(limits.seconds - (time.monotonic() - began), 0.001))

    plan = make_plan(problem, method, first, limits, None if progress is None else _relay(problem, progress))
    result = _price(problem, method, scheme, cents, plan)
    if faults := [claim for claim in Audit(problem, result.to_dict()).claims() if not claim.holds]:
        raise AssertionError(f"a fault in fairspec: its own result failed the check: {faults}")
    return result


def _valid_start(problem: Problem, method: str, start: Any) -> tuple[int, ...]:
    if not METHODS[method].takes_start:
        raise InputError(f"the method {method} builds its own schedule, and takes no start")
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


def _bound(problem: Problem, plan: Plan) -> tuple[Fraction, Certificate]:
    if plan.weights is None:
        return problem.in_money(problem.makespan(best_by_enumeration(problem))), Certificate("exact-search")
    bound = certified_bound(problem, plan.weights)
    if bound is None:
        raise AssertionError("a fault in fairspec: the scheduler's weights certify no bound")
    if not problem.goods and (counted := counting_bound(problem)) > bound:
        return problem.in_money(counted), Certificate("counting")
    return problem.in_money(bound), from_weights(problem, plan.weights)


def _price(problem: Problem, method: str, scheme: str, cents: bool, plan: Plan) -> Result:
    signed_loads = problem.loads(plan.assignment)
    loads, objective = tuple(map(problem.in_money, signed_loads)), problem.in_money(max(signed_loads))
    bound, certificate = _bound(problem, plan)
    payments = tuple(payments_for(problem, plan.assignment, scheme, method))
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
        method=method,
        assignment=tuple(map(int, plan.assignment)),
        loads=loads,
        scheme=scheme,
        payments=payments,
        shares=fair_shares(problem, payments),
        rounded=rounded,
        objective=objective,
        bound=bound,
        certificate=certificate,
        status="optimal" if objective == bound else "solver-optimal" if plan.solver_optimal else "feasible",
        guarantee=guarantee(problem, method, plan, optimal=objective == bound),
        repair=plan.repair,
        notes=tuple(notes),
        _problem=problem,
    )
