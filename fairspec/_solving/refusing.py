"""Say why there is no schedule. "None exists" is said only once a verified checker has shown it."""

from dataclasses import replace
from fractions import Fraction

from fairspec._shared.text import counted, notion_text
from fairspec._terms.wording import some_names
from impl.bounds.checkers.rivals import longest_possible
from impl.bounds.record import CertificateRecord, NoBound, question_of
from impl.errors import NoSchedule
from impl.notions import EF1, NONE
from impl.problem import Problem
from impl.scheduling.limits import Conflict, first_conflict
from impl.scheduling.outcome import NothingFound


def require_compatible_terms(problem: Problem) -> None:
    """The limits, pins and forbidden pairs must leave some schedule, fair or not."""
    anything = replace(problem, fairness=NONE.name, alpha=Fraction(1), money=True)
    if conflict := first_conflict(anything):
        if not _shows_none(anything, conflict.certificate(anything)):
            raise AssertionError("a fault in fairspec: its reason why the terms conflict failed the check")
        terms, reason = _explained(problem, conflict)
        raise NoSchedule(f"No schedule meets these terms: {reason}.", True, terms)


def unfair_terms(problem: Problem, outcome: NothingFound) -> NoSchedule:
    """For terms that some schedule meets, when no fair one was found."""
    team, notion = problem.team, notion_text(problem.fairness, problem.alpha)
    terms = tuple(name for name in team.given if name in ("min_jobs", "max_jobs", "pinned"))
    named = ["the limits on jobs"] * team.has_limits + ["the pins"] * bool(team.pinned)
    schedule = f"schedule that keeps to {' and '.join(named)}" if named else "schedule"
    fair = f"can be made {notion} by payments" if problem.money else f"is {notion} without money"
    remedies = [
        *([] if problem.money else ["allow money (--payments needed)"]),
        *([f"loosen {' or '.join(named)}"] if named else []),
        f"ask for less (--fairness {'none' if problem.notion is EF1 else 'ef1 or none'})",
    ]
    advice = f"You could {', or '.join(remedies)}."
    conflict = (*terms, "fairness", *([] if problem.money else ["payments"]))
    if outcome.certificate and _shows_none(problem, outcome.certificate):
        return NoSchedule(f"Fairness is the obstacle: no {schedule} {fair}. {advice}", True, conflict)
    stopped = "before the search was interrupted" if outcome.interrupted else "within the limit"
    return NoSchedule(
        f"No {schedule} was found {stopped} that {fair}. Whether there is one is unknown; a longer limit "
        f"(--time-limit) may settle it. {advice}",
        False,
        conflict,
    )


def _shows_none(problem: Problem, certificate: CertificateRecord) -> bool:
    costs, _, _, terms, paces = question_of(problem)
    bound = certificate.bound(problem)
    return not isinstance(bound, NoBound) and bound > longest_possible(costs, terms, paces)


def _explained(problem: Problem, conflict: Conflict) -> tuple[tuple[str, ...], str]:
    instance, terms, (m, n) = problem.instance, problem.terms, problem.shape
    word, over, under = instance.job_word or "job", conflict.overfull, conflict.underfull
    who = some_names([instance.machines[i] for i in over or under] or [""])
    together = " together" if len(over or under) > 1 else ""
    most, least = sum(terms.max_jobs[i] for i in over), sum(terms.min_jobs[i] for i in under)
    jobs = some_names([instance.jobs[job] for job in conflict.jobs] or ["none"])
    if over and under:
        return (
            "min_jobs",
            "max_jobs",
        ), f"{who} must have at least {counted(least, word)} (min_jobs), and at most {most} (max_jobs)"
    if not (over or under):
        pin = instance.machines[terms.pinned[conflict.jobs[0]]]
        return ("pinned",), f"{jobs} is pinned to {pin}, but the table forbids that pair"
    # The pins count if they are what keeps a job in this group, or out of it.
    if over:
        others = [i for i in range(m) if i not in over]
        by_pins = instance.allowed[others][:, conflict.jobs].any()
    else:
        by_pins = instance.allowed[list(under)].any(axis=0).sum() > len(conflict.jobs)
    cause = "the pins" if by_pins else "the forbidden pairs"
    count = len(conflict.jobs)
    if over:
        rest = (
            f"there are {n:,}"
            if count == n and len(over) == m
            else f"{cause} leave nobody else for {count:,}: {jobs}"
        )
        limit, reason = (
            "max_jobs",
            f"{who} may have at most {counted(most, word)}{together} (max_jobs), but {rest}",
        )
    else:
        rest = (
            f"there are only {n:,}"
            if count == n
            else f"{cause} leave only {count:,}" + f": {jobs}" * bool(count)
        )
        limit, reason = (
            "min_jobs",
            f"{who} must have at least {counted(least, word)}{together} (min_jobs), but {rest}",
        )
    return (limit, "pinned") if by_pins else (limit,), reason
