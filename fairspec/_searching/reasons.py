"""From what a search established to a result that says so, and why."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from fairspec._checking.verdicts import judge
from fairspec._output.layout import nouns
from fairspec._searching.question import Question
from fairspec._searching.result import SearchResult
from fairspec._searching.subjects import BuiltIn
from fairspec._shared.text import counted, notion_text
from impl.checking.ledger import verified_ledgers
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.request import Request
from impl.spec.numbers import Costs
from impl.spec.schedules import makespan
from proofs.search.basis import of_ceiling, of_paths
from proofs.search.evaluation import with_all_jobs
from proofs.search.faults.deciding import Findings
from proofs.search.faults.following import shown
from proofs.search.faults.outcomes import MAXIMIZE, Trial
from proofs.search.price.bracketing import PriceSearch
from proofs.search.price.ceilings import Z3
from proofs.search.price.witnesses import PriceWitness, Ray
from proofs.search.setting import Schedule, SearchSetting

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
    names = [f"{nouns(setting.goods)[0]} {i}" for i in range(setting.machines)]
    instance = Instance.from_rows([[abs(cost) for cost in row] for row in costs], names)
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


def _outcome(trial: Trial) -> str:
    paid = f" with payments [{', '.join(map(str, trial.payments))}]" if trial.payments else ""
    return f"{_listed(trial.schedule or ())}{paid}"


def _returned(trial: Trial) -> str:
    start = f"From the start {_listed(trial.start)} it" if trial.start else "It"
    return f"{start} returns {_outcome(trial)}"


def _why_ratio(question: Question, trial: Trial) -> str:
    setting, schedule, optimal = question.setting, trial.schedule or (), trial.optimal or ()
    best = f"The best fair schedule is {_listed(schedule)}" if question.is_a_price else _returned(trial)
    beside = f"where {_listed(optimal)} has {_length(setting, trial.costs, optimal)}"
    return (
        f"{best}, with {_length(setting, trial.costs, schedule)}, "
        f"{'which is OPT' if trial.ratio == 1 else beside}. "
        f"The ratio is {'infinite' if trial.ratio == math.inf else trial.ratio}."
    )


def _why_lie(question: Question, trial: Trial, lying: Trial, liar: int) -> str:
    who, row = f"{nouns(question.setting.goods)[0]} {liar}", ", ".join(str(abs(x)) for x in lying.costs[liar])
    start = f" from the start {_listed(lying.start)}" if lying.start else ""
    runs = f"{_returned(trial)}. If {who} reports [{row}], it returns {_outcome(lying)}{start}."
    if trial.payments or not question.money:
        return f"{runs} By its true row, {who} then gains {trial.gain}."
    return (
        f"{runs} Whatever the payments, this lie and its reverse, from that row to the true one, "
        f"together gain {trial.gain}. So one of them pays."
    )


def _why_unfair(question: Question, trial: Trial) -> str:
    setting, notion = question.setting, notion_text(question.setting.fairness, question.setting.alpha)
    payments = trial.payments if question.money else [Fraction(0)] * setting.machines
    why = _unfairness(setting, trial.costs, trial.schedule or (), payments)
    fails = (
        f"is not {notion}{' without money' * (not question.money)}"
        if payments
        else f"no payments make {notion}"
    )
    advice = " For the ratio alone, give fairness none." * question.maximizes
    return f"{_returned(trial)}, which {fails}: {why}.{advice}"


def _why(question: Question, trial: Trial) -> str:
    """What makes the table a witness, in the question's own terms."""
    name = question.own.name if question.own else ""
    if trial.fault in ("raises", "invalid"):
        return f"It {'raises' if trial.fault == 'raises' else 'returns no valid outcome:'} {trial.detail}."
    if trial.lying and trial.choices.liar is not None:
        return _why_lie(question, trial, trial.lying, trial.choices.liar)
    if trial.optimal and trial.fault in (None, "exceeds"):
        return _why_ratio(question, trial)
    if not question.own:
        return _why_unfair(question, trial)
    where = f"{_returned(trial)}, and there" if trial.schedule else "Here"
    return f"{where} {name} is {'False' if trial.fault else trial.ratio}."


def _witness(question: Question, trial: Trial) -> dict[str, Any]:
    setting, liar = question.setting, trial.choices.liar if trial.lying else None
    other = _rows(setting, trial.other) if trial.other and (trial.lying or not question.truthful) else None
    return {
        "instance": _rows(setting, trial.costs),
        "other": other,
        "machine": liar,
        "lie": other[liar] if other and liar is not None else None,
        "assignment": trial.schedule,
        "reason": _why(question, trial),
        **{name: getattr(trial, name) for name in ("ratio", "optimal", "start", "payments", "fault", "gain")},
    }


def _status(question: Question, account: Findings) -> str:
    if account.finding or account.empty:
        return "found" if account.finding else "empty"
    if not question.maximizes:
        return "none" if account.proved else "unknown"
    if account.lower is None or (account.doubt and not account.is_cut_short):
        return "unknown"
    return "exact" if account.proved or account.lower == math.inf else "bounds"


def _advice(question: Question, account: Findings) -> str:
    """What the user can do about the doubt, where that does not follow from it."""
    if account.is_cut_short and not account.finding:
        fewer = ", or fewer paths (docs/search.md#fewer-paths)" * (account.paths > 1)
        return f" Try more time or a smaller size{fewer}."
    if question.maximizes and "must be linear" in (account.doubt or ""):
        way = "as a conjecture" if question.own and question.own.role == MAXIMIZE else "with exceeds"
        return f" A given bound can still be tested, {way}."
    return ""


def _notes(question: Question, account: Findings) -> Iterator[str]:
    subject = question.subject
    if account.doubt:
        names = [*["the mechanism"] * bool(subject), *([question.own.name] if question.own else [])]
        yield (
            f"No proof was reached for {' with '.join(names) or 'the price'}, since it {account.doubt}."
            f"{_advice(question, account)} The search tried {counted(account.samples, 'sample')} instead, "
            "which can find a witness but never rule one out."
        )
    if account.is_one_draw and (account.finding or account.best):
        yield "This is one draw of a random function. Another may differ, and nothing is said of its mean."
    if subject and subject.rule(question.setting):
        yield "The mechanism starts from a shortest schedule."
    asks_for_money = question.money and (question.truthful or not question.setting.notion.asks_nothing)
    if account.proved and isinstance(subject, BuiltIn) and asks_for_money:
        yield "Its own payments are not examined."


def _refuse_own_error(question: Question, trial: Trial | None) -> None:
    """A question that raises an error has no answer there. `found` would pass a typo off as a refutation."""
    if question.own and trial and trial.is_own_error:
        tables = " and ".join(shown(table) for table in (trial.costs, trial.other) if table)
        advice = "; write a <= 2 * b for a / b <= 2" * trial.detail.startswith("ZeroDivisionError")
        raise InputError(f"on {tables}, {question.own.name} raises {trial.detail}{advice}")


def from_examination(question: Question, account: Findings) -> SearchResult:
    _refuse_own_error(question, account.finding)
    status, fields = _status(question, account), question.fields
    trial = account.finding or account.best if question.maximizes else account.finding
    if account.proved and account.lower != math.inf:
        by_monotonicity = question.truthful and account.has_unpaid_outcome and not account.empty
        basis = of_paths(
            question.setting,
            on_bundles=account.is_reduced,
            is_sorted=account.is_sorted,
            by_monotonicity=by_monotonicity,
        )
        fields |= {"proof": Z3, **basis._asdict()}
    if question.maximizes and account.lower is not None and not account.finding:
        fields |= {"lower": account.lower, "upper": account.lower if account.proved else math.inf}
    if fields["money"] == "any" and (
        trial.payments if account.finding and trial else not account.has_unpaid_outcome
    ):
        fields["money"] = "own"
    return SearchResult(
        **fields,
        **(_witness(question, trial) if trial else {}),
        status=status,
        paths=account.paths,
        samples=account.samples,
        notes=tuple(_notes(question, account)),
    )
