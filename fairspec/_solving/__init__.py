"""`fairspec.solve`: find a short fair schedule, find its payments, and have the checker pass it."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fairspec._certificate import as_certificate
from fairspec._checking.verdicts import worst_violation
from fairspec._output.fields import Repair, RoundedPayments, transfers_for
from fairspec._reading import as_instance
from fairspec._reading.rate import as_rent, at_rate
from fairspec._schedules.documents import as_start
from fairspec._schedules.earlier import EarlierPlan
from fairspec._shared.options import NumberLike, holds_values, one_of, seconds, true_or_false, whole_number
from fairspec._shared.progress import Progress, require_listener
from fairspec._shared.text import notion_text
from fairspec._shared.units import Units
from fairspec._solving.auditing import confirmed
from fairspec._solving.function import function_method
from fairspec._solving.guarantees import guarantee, left_with_nothing
from fairspec._solving.largest_total import largest_total_notes
from fairspec._solving.posing import notion_for, pose, valid_start
from fairspec._solving.refusing import require_compatible_terms, unfair_terms, unfinished
from fairspec._solving.renting import no_rents, one_room_each, require_rent_options, with_dues
from fairspec._solving.result import Result
from fairspec._solving.starting import changes
from fairspec._solving.workload import Workload, count_entries
from fairspec._terms import with_terms
from impl.checking.ledger import Ledger
from impl.checking.paying import in_cents, needs_jobs, payments_for
from impl.errors import InputError, NoSchedule
from impl.model.notions import ENVY_FREE
from impl.model.payment_schemes import MAXIMIN, NO_MONEY, OWN_SCHEME, SCHEMES
from impl.model.team import TERMS
from impl.runtime.alarm import OutOfTime
from impl.runtime.deadline import Deadline
from impl.scheduling.fast_ledger import fast_ledger
from impl.scheduling.outcome import Listener, NothingFound, RunLimits, Update
from impl.scheduling.planning import Method, Plan, best_bound, by_matching, methods
from impl.scheduling.problem import TIES, Problem


def solve(
    costs: Any,
    fairness: str | None = None,
    alpha: NumberLike = 1,
    goods: bool | None = None,
    payments: str | None = None,
    method: str | Callable[[Any], Any] = "auto",
    start: Any = None,
    time_limit: float = 2,
    seed: int = 0,
    *,
    workers: int | None = None,
    work_limit: int | None = None,
    cents: bool = False,
    progress: Callable[[Progress], None] | None = None,
    portions: Any = None,
    busy: Any = None,
    min_jobs: Any = None,
    max_jobs: Any = None,
    pinned: Any = None,
    copies: Any = None,
    distinct: bool = False,
    ties: str = "even",
    rate: NumberLike | None = None,
    rent: NumberLike | None = None,
) -> Result:
    """Find a short schedule, and payments that make it fair.

    `costs` has a row for each machine and a column for each job; `inf` forbids a pair. `fairness` is
    `proportional` unless the method has a notion of its own. `work_limit` replaces `time_limit`, and makes
    the answer the same for the same seed. `cents` adds rounded payments. `rate` is the money for each unit of
    cost, or for each hour of a table of durations, and may have a currency: `"€15"`.

    With `goods=True` the table holds values. A table of money could hold either, so it needs `True` or
    `False`. `payments` defaults to `needed`, so nobody pays if the schedule is fair as it stands.

    With a `rent`, the table says what each room is worth to each person. Each gets one room, and pays their
    entry of `dues`. Nobody envies another, and the worst off is as well off as that allows.

    A team's terms are `portions`, `busy`, `min_jobs`, `max_jobs`, `pinned` and `copies`. Each is a list in
    the table's order, a dict by name or index, or one number for all. With `distinct=True` nobody takes two
    copies of one job. With `payments="none"` a schedule must be fair as it stands. If no fair schedule within
    the terms is found, that is a `NoSchedule`. Among the shortest, `ties` picks the most `even` one or the
    `cheapest`.

    `start` may be an earlier result or any plan by name, even if machines or jobs have come or gone since.
    The `notes` then say what changed.

    `method` may be a function of the costs, or `FILE.py:FUNCTION`, that returns a machine for each job or
    `(assignment, payments)`. If no payments can make its schedule fair, that is an `InputError`.

    >>> result = solve([[4, 5], [2, 4]])
    >>> result.assignment, result.objective, result.status
    ((1, 0), Fraction(5, 1), 'optimal')
    """
    limit = seconds(time_limit)
    work = None if work_limit is None else whole_number(work_limit, "the work limit", 1)
    limit = limit if work is None else math.inf
    deadline = Deadline.after(limit)
    scheme = "needed" if payments is None else one_of(payments, SCHEMES, "payments")
    chosen = _method(method)
    cents = true_or_false(cents, "cents")
    if rent is not None:
        require_rent_options(chosen, fairness, goods, payments, rate, alpha)
        chosen, fairness, goods, scheme, cents = by_matching(chosen), ENVY_FREE.name, True, MAXIMIN, False
    limits = RunLimits(
        deadline,
        work,
        seed=whole_number(seed, "the seed", 0),
        workers=None if workers is None else whole_number(workers, "the number of workers", 1),
    )
    table = as_instance(costs)
    goods = holds_values(goods, table.currency)
    given = dict(zip(TERMS, (portions, busy, min_jobs, max_jobs, pinned, copies, distinct), strict=True))
    entries = count_entries([*given.values(), *dict(table.listed_terms).values()], table.shape[0])
    money, with_jobs = scheme != NO_MONEY, needs_jobs(scheme, chosen.mechanism)
    workload = Workload(table, notion_for(table, chosen, fairness, money), money, cents, with_jobs, entries)
    workload.require_time(limit)
    instance, team = with_terms(table, dict(table.listed_terms), given)
    if distinct and copies is None and "copies" not in dict(table.listed_terms):
        raise InputError(
            "distinct keeps a job's copies apart, but no copies are given; add --copies or --copies-from"
        )
    total, units = (None, at_rate(instance, rate)) if rent is None else as_rent(instance, rent)
    if total:
        instance, team = one_room_each(instance, team)
    ties = one_of(ties, TIES, "ties")
    problem = pose(instance, chosen, fairness, alpha, goods, team=team, money=money, ties=ties)
    term_bits = max(problem.whole.multiple, problem.alpha.denominator, *map(abs, problem.starts)).bit_length()
    rate_bits = max(units.worth.as_integer_ratio()).bit_length()
    earlier = None if start is None else as_start(instance, start)
    compares = isinstance(earlier, EarlierPlan)
    workload = replace(
        workload,
        instance=instance,
        term_bits=term_bits,
        rate_bits=rate_bits,
        compares=compares,
        distinct=team.distinct,
    )
    workload.require_time(limit)
    audit_seconds = workload.audit_seconds(limit)
    listener = None if progress is None else _relay(problem, progress)

    try:
        plan = _planned(problem, chosen, earlier, limits, listener, workload.finishing + (audit_seconds or 0))
    except NoSchedule as refusal:
        raise (no_rents(problem, refusal) if total else refusal) from None
    ledger = fast_ledger(problem, plan.assignment, with_jobs)
    result = _result(problem, chosen, scheme, units, cents, plan, ledger)
    if total:
        result = with_dues(result, ledger, total, units)
    result = replace(result, notes=(*result.notes, *largest_total_notes(result, start is not None)))
    if isinstance(earlier, EarlierPlan):
        changed = changes(result._words, earlier, result.assignment)
        result = replace(result, notes=(*changed, *result.notes), _changes=changed)
    return confirmed(problem, result, ledger, None if audit_seconds is None else deadline)


def _planned(
    problem: Problem,
    method: Method,
    start: EarlierPlan | tuple[int, ...] | None,
    limits: RunLimits,
    listener: Listener | None,
    kept: float,
) -> Plan:
    """The method's plan, with so many seconds kept for what follows."""
    require_compatible_terms(problem, limits.deadline)
    first = None if start is None else valid_start(problem, method, start)
    try:
        with limits.deadline.reserving(kept):
            return method.plan(problem, first, limits, listener)
    except NothingFound as outcome:
        raise unfair_terms(problem, outcome, limits.deadline) from None
    except OutOfTime:
        raise unfinished(method.name) from None


def _method(given: object) -> Method:
    built_in = methods()
    return built_in[given] if isinstance(given, str) and given in built_in else function_method(given)


def _relay(problem: Problem, progress: Callable[[Progress], None]) -> Listener:
    require_listener(progress)

    def relay(update: Update) -> None:
        objective, bound = (
            None if x is None else problem.as_objective(x) for x in (update.makespan, update.bound)
        )
        progress(Progress(update.seconds, objective, bound, update.notice))

    return relay


def _payments(
    ledger: Ledger, method: Method, scheme: str, plan: Plan
) -> tuple[str, tuple[Fraction, ...], list[str]]:
    """The scheme as the result names it, fair payments, and a note on any that came with the plan."""
    notes = []
    if plan.payments is not None:
        violation = worst_violation(ledger, plan.payments)
        notion = notion_text(ledger.notion.name, ledger.alpha)
        fault = violation and f"that {method.name} returned are not {notion}: {violation.text}"
        if scheme == "paper":
            if fault:
                raise InputError(f"the payments {fault}")
            return OWN_SCHEME, plan.payments, []
        notes.append(
            f"The payments {fault}. Those shown replace them."
            if fault
            else f"The payments that {method.name} returned are not shown; the scheme paper keeps them."
        )
    return scheme, tuple(payments_for(ledger, scheme, method.mechanism, plan.carried)), notes


def _rounded(ledger: Ledger, payments: tuple[Fraction, ...], units: Units) -> RoundedPayments:
    money = tuple(in_cents(ledger, payments, units.worth))
    missed = ledger.shortfall(units.in_table(money))
    shortfall = missed.amount * units.worth if missed else Fraction(0)
    names = ledger.instance.machines
    who = names[missed.machines[0]] if missed else ""
    return RoundedPayments(money, shortfall, transfers_for(names, money), who)


def _result(
    problem: Problem, method: Method, scheme: str, units: Units, cents: bool, plan: Plan, ledger: Ledger
) -> Result:
    signed_loads = problem.loads(plan.assignment)
    loads, objective = (
        tuple(map(problem.in_money, signed_loads)),
        problem.as_objective(max(problem.finishes(signed_loads))),
    )
    signed_bound, certificate = best_bound(problem, plan)
    bound = problem.as_objective(signed_bound)
    scheme, payments, notes = _payments(ledger, method, scheme, plan)
    if plan.interrupted:
        notes.append("The search was interrupted; this is the best that it had found.")
    if plan.hurried:
        notes.append("The time limit left little or no time to search; a longer one is likely to do better.")
    if problem.goods and objective == 0 and not problem.team.binding:
        notes.append(left_with_nothing(problem, loads, bound))
    return Result(
        machines=problem.instance.machines,
        jobs=problem.instance.jobs,
        goods=problem.goods,
        fairness=problem.fairness,
        alpha=problem.alpha,
        method=method.name,
        assignment=plan.assignment,
        loads=loads,
        scheme=scheme,
        payments=payments,
        shares=ledger.shares(payments),
        rounded=_rounded(ledger, payments, units) if cents else None,
        objective=objective,
        bound=bound,
        certificate=as_certificate(problem, certificate),
        status="optimal" if objective == bound else "solver-optimal" if plan.solver_optimal else "feasible",
        guarantee=guarantee(problem, method, plan, optimal=objective == bound),
        repair=Repair(**vars(plan.repair)) if plan.repair else None,
        audited=True,
        notes=tuple(notes),
        terms=problem.team,
        needs_money=not ledger.needs_no_money,
        rate=units.rate,
        currency=units.currency,
        transfers=transfers_for(problem.instance.machines, units.in_money(payments)),
        _problem=problem,
    )
