"""From what a search established to a result that says so, and why."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from fairspec._checking.verdicts import judge
from fairspec._searching.question import Question
from fairspec._searching.result import SearchResult
from fairspec._searching.subjects import BuiltIn
from fairspec._shared.text import counted, notion_text
from impl.checking.ledger import verified_ledgers
from impl.model.instance import Instance
from impl.model.request import Request
from impl.spec.numbers import Costs
from impl.spec.schedules import makespan
from proofs.search.basis import of_ceiling, of_paths
from proofs.search.evaluation import with_all_jobs
from proofs.search.price.bracketing import PriceSearch
from proofs.search.price.ceilings import Z3
from proofs.search.price.witnesses import PriceWitness, Ray
from proofs.search.setting import Schedule, SearchSetting

if TYPE_CHECKING:
    from proofs.search.faults.examining import FaultFindings
    from proofs.search.faults.outcomes import Trial

_SHOWN_JOBS = 30


def _rows(setting: SearchSetting, costs: Costs) -> tuple[tuple[Fraction, ...], ...]:
    """The numbers as the user writes them: goods have values."""
    return tuple(tuple(Fraction(abs(cost)) for cost in row) for row in with_all_jobs(setting, costs))


def _listed(schedule: Schedule) -> str:
    return f"[{', '.join(map(str, schedule[:_SHOWN_JOBS]))}{', …' if len(schedule) > _SHOWN_JOBS else ''}]"


def _length(setting: SearchSetting, costs: Costs, schedule: Schedule) -> str:
    return f"{'least value' if setting.goods else 'makespan'} {abs(makespan(costs, schedule))}"


def _unfairness(setting: SearchSetting, costs: Costs, schedule: Schedule, payments: Any = None) -> str:
    """The words of `fairspec check`, which thereby confirms the verdict."""
    instance = Instance.from_rows([[abs(cost) for cost in row] for row in costs])
    ledgers = verified_ledgers(Request(instance, setting.fairness, setting.alpha, setting.goods))
    verdict = judge(ledgers(schedule), payments)
    if verdict.witness is None:
        raise AssertionError(f"a fault in fairspec: the checker finds {schedule} fair on {costs}")
    return verdict.witness.text


def _filled(setting: SearchSetting, schedule: Schedule) -> Schedule:
    return (*schedule, *[0] * (setting.jobs - len(schedule)))


def _why_witness(setting: SearchSetting, witness: PriceWitness) -> str:
    costs, notion = witness.costs, notion_text(setting.fairness, setting.alpha)
    if witness.ratio == 1:
        return "Here a best schedule can be made fair, so the ratio is 1."
    return (
        f"The best schedule, {_listed(witness.optimal)}, has {_length(setting, costs, witness.optimal)}, "
        f"but no payments make it {notion}: {_unfairness(setting, costs, witness.optimal)}. "
        f"The best that they can, {_listed(witness.fair)}, has {_length(setting, costs, witness.fair)}. "
        f"The ratio is {'infinite' if witness.ratio == math.inf else witness.ratio}."
    )


def from_price(question: Question, search: PriceSearch, witness: PriceWitness, ray: Ray) -> SearchResult:
    setting, restricted = search.setting, search.region is not None
    if search.exceeds is None:
        status = "exact" if search.decided else "bounds"
    else:
        status = "found" if search.found else "none" if search.decided else "unknown"
    bounds: dict[str, Any] = {
        "lower": search.best.limit,
        "upper": search.ceiling.ratio,
        "proof": search.ceiling.proof,
        **of_ceiling(setting, search.ceiling.proof, restricted=restricted)._asdict(),
    }
    if status in ("none", "unknown"):
        return SearchResult(**question.fields, status=status, **bounds)
    # Jobs are missing only for the notions that cannot tell where a job of no cost is.
    witness = PriceWitness(
        with_all_jobs(setting, witness.costs),
        _filled(setting, witness.optimal),
        _filled(setting, witness.fair),
        witness.ratio,
    )
    return SearchResult(
        **question.fields,
        status=status,
        **bounds,
        instance=_rows(setting, witness.costs),
        ratio=witness.ratio,
        optimal=witness.optimal,
        assignment=witness.fair,
        ray=None if restricted else (_rows(setting, ray.base), _rows(setting, ray.nudge)),
        reason=_why_witness(setting, witness),
    )


def _why_fault(setting: SearchSetting, trial: "Trial") -> str:
    if trial.schedule is None:
        return f"It {'raises' if trial.fault == 'raises' else 'returns no valid outcome:'} {trial.detail}."
    returned, notion = f"It returns {_listed(trial.schedule)}", notion_text(setting.fairness, setting.alpha)
    if trial.fault == "unfair":
        why = _unfairness(setting, trial.costs, trial.schedule, trial.payments)
        if trial.payments is None:
            return f"{returned}, which no payments make {notion}: {why}."
        paid = ", ".join(map(str, trial.payments))
        return f"{returned} with payments [{paid}], which is not {notion}: {why}."
    assert trial.optimal is not None
    return (
        f"{returned}, with {_length(setting, trial.costs, trial.schedule)}, "
        f"where {_listed(trial.optimal)} has {_length(setting, trial.costs, trial.optimal)}. "
        f"The ratio is {'infinite' if trial.ratio == math.inf else trial.ratio}."
    )


def from_examination(question: Question, account: "FaultFindings") -> SearchResult:
    setting, subject, trial = question.setting, question.subject, account.finding
    assert subject is not None
    notes = []
    if account.doubt:
        notes.append(
            f"The mechanism could not be decided on symbolic numbers, since {account.doubt}. "
            f"Hypothesis tried {counted(account.samples, 'instance')} instead, "
            "which can find a fault but never rule one out."
        )
    if subject.rule(setting):
        notes.append("The mechanism starts from a shortest schedule.")
    found: dict[str, Any] = {}
    if account.proved:
        if isinstance(subject, BuiltIn) and not setting.notion.asks_nothing:
            notes.append("Its own payments are not examined: some payments make its schedule fair.")
        found = of_paths(
            setting, on_bundles=bool(subject.rule(setting)) and not question.restriction
        )._asdict()
    if trial:
        found = {"instance": _rows(setting, trial.costs), "ratio": trial.ratio, "optimal": trial.optimal}
        found |= {"assignment": trial.schedule, "payments": trial.payments, "fault": trial.fault}
        found["reason"] = _why_fault(setting, trial)
    return SearchResult(
        **question.fields,
        status="found" if trial else "none" if account.proved else "unknown",
        proof=Z3 if account.proved else None,
        paths=account.paths,
        samples=account.samples,
        notes=tuple(notes),
        **found,
    )
