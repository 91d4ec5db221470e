"""Say why there is no schedule. "None exists" is said only once a verified checker has shown it."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from fairspec._output.words import TableWords
from fairspec._shared.text import counted, notion_text, some_names
from impl.checking.arguments import question_of
from impl.checking.record import CertificateRecord, NoBound
from impl.checking.rivals import longest_possible
from impl.errors import NoSchedule
from impl.model.notions import EF1, NONE
from impl.runtime.alarm import OutOfTime, in_time
from impl.runtime.deadline import Deadline
from impl.scheduling.job_limits import Conflict, first_conflict
from impl.scheduling.outcome import NothingFound
from impl.scheduling.problem import Problem

_CAUSES = {True: "the pins", False: "the forbidden pairs"}
_APART = "nobody may take two copies of one job (distinct)"
_GRACE = 0.3
_LONGER = "a longer limit (--time-limit)"
_UNCONFIRMED = f"The verified check of that needs {_LONGER}."


def require_compatible_terms(problem: Problem, deadline: Deadline) -> None:
    """The terms and the forbidden pairs must leave some schedule, fair or not."""
    if not problem.team.restricts:
        return
    anything = replace(problem, fairness=NONE.name, alpha=Fraction(1), money=True)
    try:
        conflict = in_time(lambda: first_conflict(anything), deadline, _GRACE)
    except OutOfTime:
        message = f"No schedule that keeps to these terms was found within the limit; {_LONGER} may find one."
        raise NoSchedule(message, False, _counted_terms(problem)) from None
    if conflict:
        is_shown = _shows_none(anything, conflict.certificate(anything), deadline)
        if is_shown is False:
            raise AssertionError("a fault in fairspec: its reason why the terms conflict failed the check")
        terms, reason = _explained(problem, conflict)
        if is_shown:
            raise NoSchedule(f"No schedule meets these terms: {reason}.", True, terms)
        raise NoSchedule(f"No schedule seems to meet these terms: {reason}. {_UNCONFIRMED}", False, terms)


def unfinished(method: str) -> NoSchedule:
    return NoSchedule(
        f"The method {method} did not finish within the limit. Give it {_LONGER}, "
        "or take the method auto, which can stop at any time."
    )


def _counted_terms(problem: Problem) -> tuple[str, ...]:
    return tuple(
        name for name in problem.team.given if name in ("min_jobs", "max_jobs", "pinned", "distinct")
    )


def unfair_terms(problem: Problem, outcome: NothingFound, deadline: Deadline) -> NoSchedule:
    """For terms that some schedule meets, when no fair one was found."""
    team, notion = problem.team, notion_text(problem.fairness, problem.alpha)
    named = (
        ["the limits on jobs"] * team.has_limits
        + ["the pins"] * bool(team.pinned)
        + ["the rule on copies"] * team.distinct
    )
    schedule = f"schedule that keeps to {' and '.join(named)}" if named else "schedule"
    fair = f"can be made {notion} by payments" if problem.money else f"is {notion} without money"
    remedies = [
        *([] if problem.money else ["allow money (--payments needed)"]),
        *([f"loosen {' or '.join(named)}"] if named else []),
        f"ask for less (--fairness {'none' if problem.notion is EF1 else 'ef1 or none'})",
    ]
    advice = f"You could {', or '.join(remedies)}."
    conflict = (*_counted_terms(problem), "fairness", *([] if problem.money else ["payments"]))
    is_shown = outcome.certificate is not None and _shows_none(problem, outcome.certificate, deadline)
    if is_shown:
        return NoSchedule(f"Fairness is the obstacle: no {schedule} {fair}. {advice}", True, conflict)
    if is_shown is None:
        return NoSchedule(f"It seems that no {schedule} {fair}. {_UNCONFIRMED} {advice}", False, conflict)
    stopped = "before the search was interrupted" if outcome.interrupted else "within the limit"
    return NoSchedule(
        f"No {schedule} was found {stopped} that {fair}. Whether there is one is unknown; {_LONGER} "
        f"may settle it. {advice}",
        False,
        conflict,
    )


def _shows_none(problem: Problem, certificate: CertificateRecord, deadline: Deadline) -> bool | None:
    """None if the time ran out."""

    def check() -> bool:
        costs, _, _, terms, paces = question_of(problem)
        bound = certificate.bound(problem)
        return not isinstance(bound, NoBound) and bound > longest_possible(costs, terms, paces)

    try:
        return in_time(check, deadline, _GRACE)
    except OutOfTime:
        return None


def _nowhere_to_go(problem: Problem, jobs: tuple[int, ...]) -> tuple[tuple[str, ...], str]:
    """For a job, or copies of one, with too few machines."""
    instance, first = problem.instance, jobs[0]
    able = [name for name, may in zip(instance.machines, instance.allowed[:, first], strict=True) if may]
    if len(jobs) > len(able):
        reason = (
            f"{instance.copy_of[first]} has {len(jobs):,} copies, but only {some_names(able)} may take it"
        )
        return ("copies", "distinct"), f"{reason}, and {_APART}"
    pin = problem.terms.pinned[first]
    if not instance.allowed[pin, first]:
        reason = (
            f"{instance.jobs[first]} is pinned to {instance.machines[pin]}, but the table forbids that pair"
        )
        return ("pinned",), reason
    alike = some_names([instance.jobs[job] for job in jobs if problem.terms.pinned[job] == pin])
    return ("pinned", "distinct"), f"{alike} are pinned to {instance.machines[pin]}, but {_APART}"


def _explained(problem: Problem, conflict: Conflict) -> tuple[tuple[str, ...], str]:
    """The keywords in conflict, and the reason in words."""
    instance, terms, n = problem.instance, problem.terms, problem.shape[1]
    group, count = list(conflict.overfull or conflict.underfull), len(conflict.jobs)
    jobs = some_names([instance.jobs[job] for job in conflict.jobs] or [""])
    if not group:
        return _nowhere_to_go(problem, conflict.jobs)
    who, job = (
        some_names([instance.machines[i] for i in group]),
        TableWords(instance, problem.goods, problem.team).job,
    )
    most, least = (sum(limits[i] for i in group) for limits in (terms.max_jobs, terms.min_jobs))
    together = " together" * (len(group) > 1)
    too_many = f"{who} may have at most {counted(most, job)}{together} (max_jobs)"
    too_few = f"{who} must have at least {counted(least, job)}{together} (min_jobs)"
    if conflict.overfull and conflict.underfull:
        return ("min_jobs", "max_jobs"), f"{too_few}, and at most {most} (max_jobs)"
    if any(conflict.outside):
        pins = ("pinned",) * bool(problem.team.pinned)
        if conflict.overfull:
            originals = some_names(list(dict.fromkeys(instance.copy_of[each] for each in conflict.jobs)))
            reason = (
                f"{too_many}, but must take {counted(count - sum(conflict.outside), 'copy')} of {originals}"
            )
            return ("max_jobs", *pins, "distinct"), f"{reason}, as {_APART}"
        reason = f"{too_few}, but can get only {count + sum(conflict.outside):,}, as {_APART}"
        return ("min_jobs", *pins, "distinct"), reason
    # The pins count if they are what keeps a job in this group, or out of it.
    if conflict.overfull:
        if len(group) == problem.shape[0]:
            return ("max_jobs",), f"{too_many}, but there are {n:,}"
        by_pins = bool(np.delete(instance.allowed, group, axis=0)[:, conflict.jobs].any())
        limit, reason = (
            "max_jobs",
            f"{too_many}, but {_CAUSES[by_pins]} leave nobody else for {count:,}: {jobs}",
        )
    else:
        if count == n:
            return ("min_jobs",), f"{too_few}, but there are only {n:,}"
        by_pins = int(instance.allowed[group].any(axis=0).sum()) > count
        left = f"only {count:,}: {jobs}" if count else "none"
        limit, reason = "min_jobs", f"{too_few}, but {_CAUSES[by_pins]} leave {left}"
    return (limit, "pinned") if by_pins else (limit,), reason
